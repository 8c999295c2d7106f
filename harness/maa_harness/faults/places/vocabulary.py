"""What a text could have said instead: its functions, its constants, and the algorithm's."""

import contextlib
import functools
from collections import Counter, defaultdict
from collections.abc import Sequence

from maa_harness.compiler.core.expressions import Number, Variable
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import DataSort, NumberSort, Origin, Sort
from maa_harness.compiler.core.traverse import walk
from maa_harness.compiler.source import Position
from maa_harness.faults.places.draft import Draft
from maa_harness.faults.places.numbers import Numbers
from maa_harness.faults.places.runner import Failure, NoResult
from maa_harness.faults.places.sites import Site, name_of
from maa_harness.faults.places.tokens import C, File, key_of, undecorated
from maa_harness.faults.places.values import Value
from maa_harness.vectors import Parameters

_MAX_STEPS_FOR_A_CONSTANT = 300
_MOST_UNNAMED_IN_A_ROW = 32

# The operators that one might write for another.
_COMPARISONS = "< <= > >="
_FAMILIES = {
    "lnt": (
        "+ - * div mod **",
        f"{_COMPARISONS} == != <>",
        "lt le gt ge eq ne",
        "and or xor",
        "and_then or_else",
        "true false",
    ),
    "lotos": (
        "+ - * div mod **",
        f"{_COMPARISONS} == <>",
        "lt le gt ge eq ne",
        "and or xor",
        "true false",
    ),
    "rec": ("-><- ->/<-", "= <>"),
    "vdm": ("+ - * div mod **", f"{_COMPARISONS} = <>", "and or", "hd tl", "union inter \\"),
    "z": (
        r"+ - * \div \mod",
        r"< \leq > \geq = \neq",
        r"\land \lor",
        r"\cap \cup \setminus",
        r"\in \notin",
        "head last",
        "tail front",
    ),
    C: ("+ - * / %", f"{_COMPARISONS} == !=", "<< >>", "& | ^", "&& ||", "+= -= &= |= ^="),
}


def family_of(operator: str, language: str) -> list[str]:
    """The other operators of its kind."""
    families = (family.split() for family in _FAMILIES[language])
    return [it for family in families if operator in family for it in family if it != operator]


def are_alike(one: Sort, other: Sort) -> bool:
    return one is other or (isinstance(one, NumberSort) and isinstance(other, NumberSort))


class Vocabulary:
    def __init__(self, draft: Draft, parameters: Parameters) -> None:
        self._draft = draft
        self.numbers = Numbers(parameters)
        nodes = walk(statement for function in draft.functions for statement in function.body)
        self.uses = Counter(getattr(node, "function", node) for node in nodes)
        tokens = [token for file in draft.files.values() for token in file.tokens]
        self._keys = Counter(it.key if it.number is None else str(it.number) for it in tokens)
        self.functions = list(dict.fromkeys([*draft.binding.program.functions, *draft.functions]))
        self._applied = {key_of(it.name) for it in self.functions if it.parameters}
        self._applied |= {key_of(it.name) for it in draft.binding.program.sorts}
        self.constants: dict[Function, Value] = {}
        for function in self.functions:
            if not function.parameters and len(function.results) == 1:
                with contextlib.suppress(Failure, NoResult):
                    self.constants[function] = self._value_of(function)
        # Some front ends put a constant's value in place of its name.
        self.names_of: defaultdict[int, list[str]] = defaultdict(list)
        for function, value in self.constants.items():
            if function.origin is Origin.USER and isinstance(function.results[0], NumberSort):
                self.names_of[value].append(function.name)

    def _value_of(self, function: Function) -> Value:
        return self._draft.runner.run(lambda call: call(function, ()), _MAX_STEPS_FOR_A_CONSTANT)

    def numbers_for(self, old: int) -> list[int]:
        """The numbers that `old` may be a slip for, the nearest first."""
        found = {*self.numbers.near(old), *self.names_of}
        return sorted((it for it in found - {old} if it >= 0), key=lambda it: (abs(it - old), it))

    @functools.cached_property
    def variables(self) -> dict[str, set[Sort]]:
        """The sorts that go by each name, as a variable."""
        found: dict[str, set[Sort]] = defaultdict(set)
        for node in self.uses:
            if isinstance(node, Variable):
                found[key_of(node.name)].add(node.sort)
                found[key_of(undecorated(node.name))].add(node.sort)
        return dict(found)

    @functools.cached_property
    def _signatures(self) -> dict[str, list[tuple[Sort, ...]]]:
        found: dict[str, list[tuple[Sort, ...]]] = defaultdict(list)
        for key, own in self.variables.items():
            found[key] += [(sort,) for sort in own]
        for function in self.functions:
            sorts = (*(each.sort for each in function.parameters), *function.results)
            found[key_of(function.name)].append(sorts)
        for sort in self._draft.binding.program.sorts:
            for maker in sort.constructors if isinstance(sort, DataSort) else ():
                found[key_of(maker.name)].append((*maker.fields, sort))
        return dict(found)

    def fit(self, one: str, other: str) -> float:
        """How well one name may stand for another: 1 with a like signature, 0 if not at all."""
        ours, theirs = self._signatures.get(one), self._signatures.get(other)
        if not ours or not theirs:  # A type, or a variable that the front end has done away with.
            return 0.7 if not ours and not theirs else 0.4 * (len((ours or theirs or [()])[0]) == 1)
        pairs = [(a, b) for a in ours for b in theirs if len(a) == len(b)]
        return 1 if any(all(map(are_alike, *pair)) for pair in pairs) else 0.2 * bool(pairs)

    def start_of(self, function: Function, at: Position) -> tuple[File, int] | None:
        """The token at a position in a function, if that is in one of the user's files."""
        if file := self._draft.file_of(at.source):
            return file, file.index_at(at.line, at.column)
        if function.origin is not Origin.DERIVED or at.source.text:
            return None
        # What is read from C has no position, but it keeps its name.
        for file in self._draft.files.values():
            for index, token in enumerate(file.tokens if file.language == C else ()):
                if token.text == function.name and _starts_definition(file, index):
                    return file, index
        return None

    def is_written(self, function: Function) -> bool:
        """Whether the user wrote its body, as opposed to a front end or a library."""
        if not (start := self.start_of(function, function.at)):
            return False
        if function.origin is Origin.USER or function.written_in_c:
            return function.written_in_c == (start[0].language == C)
        return any(getattr(it, "at", None) not in (None, function.at) for it in walk(function.body))

    def is_function(self, key: str) -> bool:
        """Whether a name is that of a function with parameters, or of a sort."""
        return key in self._applied

    def has_name(self, name: str) -> bool:
        return self._times_written(name) > 0

    def _times_written(self, name: str) -> int:
        return sum(self._keys[key] for key in {key_of(name), key_of(undecorated(name))})

    def spellable(self, sites: Sequence[Site]) -> list[Site]:
        """Without most of those that a front end has made, as when it unrolls a test on a set."""
        seen, kept = Counter[object](), []
        for site in sites:
            most, name = _MOST_UNNAMED_IN_A_ROW, name_of(site.node)
            if isinstance(site.node, Number):
                names = (name, *self.names_of.get(site.node.value, ()))
                most = sum(map(self._times_written, names))
            elif self.has_name(name):
                most = self._times_written(name)
            seen[key := (site.anchor.line, site.anchor.column, type(site.node), name)] += 1
            kept += [site] * (seen[key] <= most)
        return kept


def _starts_definition(file: File, index: int) -> bool:
    before = [token.text for token in file.tokens[:index]]
    return before.count("{") == before.count("}") and before[-1:] not in (["("], [","])
