"""What a text could have said instead: its functions, its constants, and the algorithm's."""

import contextlib
from collections import Counter, defaultdict

from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import NumberSort, Origin, Sort
from maa_harness.compiler.core.traverse import walk
from maa_harness.compiler.source import Position
from maa_harness.faults.places.draft import Draft
from maa_harness.faults.places.runner import Failure, NoResult
from maa_harness.faults.places.tokens import C, File, key_of
from maa_harness.faults.places.values import Value
from maa_harness.vectors import Parameters

_MAX_STEPS_FOR_A_CONSTANT = 300
_SMALL = 10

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
        masks = (parameters.A, parameters.B, parameters.C, parameters.D)
        # The numbers that the algorithm is made of, in the forms in which texts write them.
        self.numbers = [
            *masks,
            *(2**bits - less for bits in (8, 16, 24, 31, 32) for less in (0, 1)),
            *(2**32 - 2, parameters.segment_blocks + 1, 4 * parameters.segment_blocks),
            *(parameters.max_blocks, 0, 1, 2, 4, 8, 16, 24, 31, 32, 128),
        ]
        self.parts = [
            mask >> low & 2**bits - 1
            for mask in masks
            for bits in (8, 16)
            for low in range(0, 32, bits)
        ]
        self.parameters = (*masks, parameters.segment_blocks)
        nodes = walk(statement for function in draft.functions for statement in function.body)
        self.uses = Counter(getattr(node, "function", node) for node in nodes)
        self.keys = {token.key for file in draft.files.values() for token in file.tokens}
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
        close = {old - 1, old + 1, 2 * old, old // 2, *range(_SMALL if old < 4 * _SMALL else 0)}
        found = {*close, *self.numbers, *self.parts, *self.names_of} - {old, -1}
        return sorted(found, key=lambda new: (abs(new - old), new))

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
        return key_of(name) in self.keys


def _starts_definition(file: File, index: int) -> bool:
    before = [token.text for token in file.tokens[:index]]
    return before.count("{") == before.count("}") and before[-1:] not in (["("], [","])
