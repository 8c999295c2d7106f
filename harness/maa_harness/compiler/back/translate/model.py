"""A checked rewrite system, with what the templates need to know about it."""

import itertools
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from maa_harness.compiler.core.statements import Match
from maa_harness.compiler.core.traverse import reachable
from maa_harness.compiler.front.rec.lowering import lower_system
from maa_harness.compiler.front.rec.reader import Reader
from maa_harness.compiler.front.rec.scope import Scope
from maa_harness.compiler.front.rec.syntax import RecTerm, Rule, Signature, System
from maa_harness.compiler.source import Position, Source


def symbols(terms: Iterable[RecTerm]) -> Iterator[str]:
    """Every name in the terms, from left to right."""
    pending = list(terms)[::-1]
    while pending:
        term = pending.pop()
        yield term.name
        pending.extend(reversed(term.arguments))


def boolean_sort(system: System) -> str | None:
    """The sort whose constructors are just the constants `true` and `false`, if there is one."""
    sorts = {each.result.text for each in system.constructors if each.name.text == "true"}
    found = [each for each in system.constructors if each.result.text in sorts]
    shapes = sorted((each.name.text, len(each.parameters)) for each in found)
    return sorts.pop() if shapes == [("false", 0), ("true", 0)] else None


class Model:
    def __init__(self, source: Source, include_folders: Sequence[Path]) -> None:
        reader = Reader(source, include_folders)
        self.system = system = reader.system()
        if reader.refusal:
            raise reader.refusal
        self._lines = {read: read.text.split("\n") for read in reader.sources}
        self._source = source
        self._program = lower_system(system, Scope(system), "", Position(source, 1, 1))
        self._functions = {function.name: function for function in self._program.functions}
        self.variables = {name.text: sort.text for name, sort in system.variables}
        self._sorts = self.variables | {
            name.text: result.text for name, _, result in [*system.constructors, *system.operations]
        }
        self.rules: dict[str, list[Rule]] = {each.name.text: [] for each in system.operations}
        for rule in system.rules:
            self.rules[rule.left.name].append(rule)
        self.boolean_sort = boolean_sort(system)
        stem = Path(source.name).stem
        declared = system.name.text if system.name else stem
        self.name = declared
        self.file_name = declared if declared.lower() == stem.lower() else stem

    def sort_of(self, term: RecTerm) -> str:
        return self._sorts[term.name]

    def is_value(self, term: RecTerm) -> bool:
        """Whether it is made of constructors alone."""
        return not any(name in self.rules or name in self.variables for name in symbols([term]))

    def match_of(self, operation: str) -> Match:
        """The operation's rules, as the core has them."""
        (match,) = self._functions[operation].body
        assert isinstance(match, Match)
        return match

    def constructors_by_sort(self) -> dict[str, list[Signature]]:
        groups: dict[str, list[Signature]] = {sort.text: [] for sort in self.system.sorts}
        for constructor in self.system.constructors:
            groups[constructor.result.text].append(constructor)
        return groups

    def variables_by_sort(self, rules: Iterable[Rule]) -> dict[str, list[str]]:
        """The variables that the rules use, in the order of their declarations."""
        used = set(symbols(rule.left for rule in rules))
        groups: dict[str, list[str]] = {}
        for name, sort in self.variables.items():
            if name in used:
                groups.setdefault(sort, []).append(name)
        return groups

    def runs_of_rules(self) -> list[tuple[str, list[Rule]]]:
        """The rules in their order, cut wherever the sort changes."""
        runs = itertools.groupby(self.system.rules, lambda rule: self.sort_of(rule.left))
        return [(sort, list(rules)) for sort, rules in runs]

    def sorts_tested_for_difference(self) -> list[str]:
        conditions = (condition for rule in self.system.rules for condition in rule.conditions)
        return list(dict.fromkeys(self.sort_of(c.left) for c in conditions if not c.equal))

    def sorts_under(self, terms: Iterable[RecTerm]) -> dict[str, list[Signature]]:
        """The sorts of the terms and of all their fields, each with its constructors."""
        constructors = self.constructors_by_sort()
        found = list(dict.fromkeys(map(self.sort_of, terms)))
        for sort in found:
            fields = (field.text for each in constructors[sort] for field in each.parameters)
            found += [field for field in dict.fromkeys(fields) if field not in found]
        return {sort: constructors[sort] for sort in found}

    def spare_library_operations(self) -> set[str]:
        """Included operations that EVAL does not need. In a single file they would look unused."""
        if self._program.main is None:
            return set()
        spare = set(self._program.functions).difference(reachable([self._program.main]))
        return {function.name for function in spare if function.at.source is not self._source}

    def comment_above(self, rule: Rule) -> list[str]:
        """The comment lines between a rule and the line of code before it."""
        source, number, _ = rule.left.at
        above = (self._lines[source][index].strip() for index in range(number - 2, -1, -1))
        lines = list(itertools.takewhile(lambda line: line[:1] in ("", "%", "#"), above))
        texts = ("".join(c if c.isprintable() else " " for c in line) for line in reversed(lines))
        return [text.strip("%# ") for text in texts if any(map(str.isalnum, text))]
