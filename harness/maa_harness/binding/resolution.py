"""Finding the functions and constructors that a driver file's calls name."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from typing import NamedTuple, TypeAlias

from maa_harness.binding import shapes
from maa_harness.binding.signatures import MESSAGE, SIGNATURES, WORD_BITS, bits_of
from maa_harness.binding.terms import SEQUENCE, WrittenCall
from maa_harness.compiler.core.program import Function, Program
from maa_harness.compiler.core.sorts import Constructor, DataSort, NumberSort, Origin, Sort
from maa_harness.compiler.source import CompileError, Position

Callee: TypeAlias = Function | Constructor


@dataclass(frozen=True)
class Input:
    """A word of the request, or its message, as a value of `sort`."""

    name: str
    sort: Sort


@dataclass(frozen=True)
class Applied:
    callee: Callee
    arguments: tuple["Input | Applied", ...]
    pick: int | None
    at: Position = field(repr=False)
    # Set if the only result is a sequence, which is to have this many words.
    length: int | None = None

    @property
    def outputs(self) -> list[Sort]:
        """The sorts of the results, with tuples flattened and the pick applied."""
        if self.length and (listed := shapes.list_shape(results_of(self.callee)[0])):
            return [listed.element] * self.length
        parts = [sort for result in results_of(self.callee) for _, sort in shapes.parts_of(result)]
        return parts if self.pick is None else parts[self.pick - 1 : self.pick]


def parameters_of(callee: Callee) -> tuple[Sort, ...]:
    if isinstance(callee, Constructor):
        return callee.fields
    return tuple(parameter.sort for parameter in callee.parameters)


def results_of(callee: Callee) -> tuple[Sort, ...]:
    return (callee.sort,) if isinstance(callee, Constructor) else callee.results


def spelling(name: str) -> str:
    """A name as it is compared: in any case, and without the underscores of an infix."""
    infix = len(name) > 2 and name[0] == name[-1] == "_"
    return (name[1:-1] if infix else name).lower()


def describe(callee: Callee) -> str:
    parameters = ", ".join(sort.name for sort in parameters_of(callee))
    results = ", ".join(sort.name for sort in results_of(callee))
    return f"{callee.name}({parameters}) -> {results or 'nothing'}"


class _Reading(NamedTuple):
    # Lower for words that fit their sorts exactly, and for the user's own functions.
    cost: float
    value: Input | Applied


# An argument, which gives its reading as a value of the sort that a callee wants.
_Taker: TypeAlias = Callable[[Sort], _Reading | None]
# Too little to outweigh anything else.
_OTHER_CASE = 1 / 1024


class Resolver:
    def __init__(self, program: Program, element_bits: int = WORD_BITS) -> None:
        self._element_bits = element_bits
        constructors = [
            constructor
            for sort in program.sorts
            if isinstance(sort, DataSort)
            for constructor in sort.constructors
        ]
        declared: list[Callee] = [*program.functions, *constructors]
        self._callees: dict[str, list[Callee]] = defaultdict(list)
        for callee in dict.fromkeys(declared):
            self._callees[spelling(callee.name)].append(callee)
        self._program_name = program.name

    def operation(self, name: str, terms: tuple[WrittenCall, ...]) -> tuple[Applied, ...]:
        """The calls whose results, one after another, are the operation's outputs."""
        inputs, outputs = SIGNATURES[name]
        length = len(outputs) if len(terms) == 1 < len(outputs) else None
        calls = tuple(self._outermost(term, inputs, name == "accepts", length) for term in terms)
        given = sum(len(call.outputs) for call in calls)
        if given != len(outputs):
            raise CompileError(
                terms[0].at,
                f"`{name}` needs {len(outputs)} ({', '.join(outputs)}), but this gives {given}",
            )
        return calls

    def named(self, term: WrittenCall) -> list[Callee]:
        """Everything that has the term's name and number of arguments."""
        callees = self._callees.get(spelling(term.name), [])
        if not callees:
            raise CompileError(term.at, f"{self._program_name} declares no {term.name!r}")
        fitting = [c for c in callees if len(parameters_of(c)) == len(term.arguments)]
        if not fitting:
            raise _mismatch(term, "takes that many arguments", callees)
        return fitting

    def _outermost(
        self, term: WrittenCall, inputs: tuple[str, ...], boolean: bool, length: int | None
    ) -> Applied:
        fits = shapes.truth_of if boolean else shapes.is_one_number
        readings = [
            (cost, replace(call, length=length) if _gives_sequence(call) else call)
            for cost, call in self._applications(term, inputs)
        ]
        usable = [(cost, call) for cost, call in readings if all(map(fits, call.outputs))]
        if not usable:
            wanted = "a Boolean" if boolean else "words"
            raise _mismatch(term, f"gives {wanted}", [call.callee for _, call in readings])
        return _cheapest(term, usable)[1]

    def _applications(
        self, term: WrittenCall, inputs: tuple[str, ...]
    ) -> list[tuple[float, Applied]]:
        callees = self.named(term)
        takers = [self._taker(argument, inputs) for argument in term.arguments]
        readings = []
        for callee in callees:
            found = [take(sort) for take, sort in zip(takers, parameters_of(callee), strict=True)]
            arguments = [reading for reading in found if reading]
            if len(arguments) == len(found):
                own = isinstance(callee, Constructor) or callee.origin is Origin.USER
                call = Applied(callee, tuple(a.value for a in arguments), term.pick, term.at)
                cost = sum(a.cost for a in arguments) + (not own)
                readings.append((cost + _OTHER_CASE * (callee.name != term.name), call))
        if not readings:
            raise _mismatch(term, "takes these arguments", callees)
        readings = [(cost, call) for cost, call in readings if call.outputs]
        if not readings:
            raise _mismatch(term, f"has a result number {term.pick or 1}", callees)
        return readings

    def _taker(self, term: WrittenCall, inputs: tuple[str, ...]) -> _Taker:
        if term.name == SEQUENCE:
            return partial(_as_sequence, term, [self._taker(it, inputs) for it in term.arguments])
        if name := _input_named(term, inputs):
            return partial(_as_input, name, self._element_bits)
        return partial(_as_sort, term, self._applications(term, inputs))


def _gives_sequence(call: Applied) -> bool:
    results = results_of(call.callee)
    listed = shapes.list_shape(results[0]) if len(results) == 1 and not call.pick else None
    return listed is not None and listed.may_be_empty and listed.element_index == 0


def _as_sequence(term: WrittenCall, takers: list[_Taker], sort: Sort) -> _Reading | None:
    if not (shape := shapes.list_shape(sort, bits=1)):
        return None
    elements = [reading for take in takers if (reading := take(shape.element))]
    if len(elements) < len(takers):
        return None
    # The constructors read from left to right, whichever side the element is on.
    values = [each.value for each in elements][:: 1 if shape.element_index else -1]
    built = Applied(shape.end, () if shape.may_be_empty else (values.pop(0),), None, term.at)
    for value in values:
        fields = (built, value) if shape.element_index else (value, built)
        built = Applied(shape.link, fields, None, term.at)
    return _Reading(sum(each.cost for each in elements), built)


def _input_named(term: WrittenCall, inputs: tuple[str, ...]) -> str | None:
    if term.arguments or term.pick:
        return None
    return next((name for name in inputs if name.lower() == term.name.lower()), None)


def _as_input(name: str, element_bits: int, sort: Sort) -> _Reading | None:
    if name == MESSAGE:
        shape = shapes.list_shape(sort, element_bits)
        wider = shape and (shapes.word_bits(shape.element) or 0) > element_bits < WORD_BITS
        return _Reading(int(bool(wider)), Input(name, sort)) if shape else None
    spare = (shapes.word_bits(sort) or 0) - bits_of(name)
    # A library's naturals may be just as wide as the specification's own blocks.
    cost = 2 * min(spare, WORD_BITS) + isinstance(sort, NumberSort)
    return _Reading(cost, Input(name, sort)) if spare >= 0 else None


def _as_sort(
    term: WrittenCall, calls: list[tuple[float, Applied]], wanted: Sort
) -> _Reading | None:
    fitting = []
    for cost, call in calls:
        sorts = call.outputs if call.pick else list(results_of(call.callee))
        if sorts == [wanted]:
            fitting.append((cost, call))
        elif len(sorts) == 1 and all(isinstance(s, NumberSort) for s in (sorts[0], wanted)):
            fitting.append((cost + 1, call))
    return _Reading(*_cheapest(term, fitting)) if fitting else None


def _cheapest(term: WrittenCall, readings: list[tuple[float, Applied]]) -> tuple[float, Applied]:
    least = min(cost for cost, _ in readings)
    best = [call for cost, call in readings if cost == least]
    if len(best) > 1:
        choices = " or ".join(describe(call.callee) for call in best)
        raise CompileError(term.at, f"{term.name!r} is ambiguous: it may be {choices}")
    return least, best[0]


def _mismatch(term: WrittenCall, wanted: str, callees: list[Callee]) -> CompileError:
    declared = "; ".join(describe(callee) for callee in callees[:6])
    return CompileError(term.at, f"no {term.name!r} {wanted}: there is {declared}")
