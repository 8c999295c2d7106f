"""Regrouping rules as LNT wants them: a function for each operation, with linear patterns."""

from collections import Counter
from dataclasses import dataclass, field

from maa_harness.compiler.back.translate.model import Model, symbols
from maa_harness.compiler.back.translate.names import Names
from maa_harness.compiler.front.rec.syntax import RecTerm, Rule, Signature


@dataclass
class Branch:
    rule: Rule
    # These are in the target's names. A repeated variable becomes a copy that must equal it.
    patterns: list[RecTerm] = field(default_factory=list)
    copies: list[tuple[str, str]] = field(default_factory=list)


@dataclass
class Function:
    """All in the target's names. A function without `subjects` may still need a `case`."""

    name: str
    result: str
    needs_case: bool
    parameters: list[tuple[str, str]] = field(default_factory=list)
    subjects: list[str] = field(default_factory=list)
    unread: list[str] = field(default_factory=list)
    # The variables of the patterns, by sort.
    variables: dict[str, list[str]] = field(default_factory=dict)
    branches: list[Branch] = field(default_factory=list)


def functions_of(model: Model, names: Names) -> list[Function]:
    return [
        _function(signature, model.rules[signature.name.text], model, names)
        for signature in model.system.operations
    ]


def _function(signature: Signature, rules: list[Rule], model: Model, names: Names) -> Function:
    passed = _passed_variables(rules, model)
    plain = len(rules) == 1 and not rules[0].conditions and len(passed) == len(signature.parameters)
    if not plain and len(passed) == len(signature.parameters):
        passed = {}  # Guards need a `case`, and a `case` needs a subject.
    function = Function(names[signature.name.text], names[signature.result.text], not plain)
    read = {name for rule in rules for name in _read_by(rule)}
    for column, sort in enumerate(signature.parameters):
        variable = passed.get(column)
        name = names[variable] if variable else names.added(f"{sort.text}_{column + 1}")
        function.parameters.append((name, names[sort.text]))
        if variable is None and rules:
            function.subjects.append(name)
        elif variable not in read:
            function.unread.append(name)
    for rule in rules:
        writer = _PatternWriter(function, rule, model, names)
        matched = (term for column, term in enumerate(rule.left.arguments) if column not in passed)
        writer.branch.patterns.extend([writer.pattern(term) for term in matched])
        function.branches.append(writer.branch)
    return function


def _passed_variables(rules: list[Rule], model: Model) -> dict[int, str]:
    """The columns in which every rule has the same variable, and has it nowhere else."""
    counts = Counter(symbols(rule.left for rule in rules))
    columns = zip(*(rule.left.arguments for rule in rules), strict=True)
    return {
        column: name
        for column, terms in enumerate(columns)
        if (name := terms[0].name) in model.variables
        and counts[name] == len(rules)
        and all(term.name == name for term in terms)
    }


def _read_by(rule: Rule) -> set[str]:
    sides = (side for condition in rule.conditions for side in (condition.left, condition.right))
    return set(symbols([rule.right, *sides]))


class _PatternWriter:
    def __init__(self, function: Function, rule: Rule, model: Model, names: Names) -> None:
        self.branch = Branch(rule)
        self._function = function
        self._model = model
        self._names = names
        repeated = {name for name, count in Counter(symbols([rule.left])).items() if count > 1}
        self._needed = _read_by(rule) | repeated
        self._seen: Counter[str] = Counter()

    def pattern(self, term: RecTerm) -> RecTerm:
        name = self._names[term.name]
        if term.name not in self._model.variables:
            return RecTerm(name, term.at, tuple([self.pattern(part) for part in term.arguments]))
        if term.name not in self._needed:
            return RecTerm("any", term.at)
        self._seen[name] += 1
        if self._seen[name] > 1:
            original, name = name, self._names.added(f"{name}_copy{self._seen[name]}")
            self.branch.copies.append((original, name))
        declared = self._function.variables.setdefault(self._names[self._model.sort_of(term)], [])
        if name not in declared:
            declared.append(name)
        return RecTerm(name, term.at)
