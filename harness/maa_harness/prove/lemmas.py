"""Lemmas: functions that a later proof replaces by their formulas, instead of entering them.

A lemma comes from a formula in the driver file, or from an operation that has been proved. Once
MUL1 is proved, a call of it in the prelude yields the reference's own term for MUL1. Both sides of
the prelude's proof then share that term, and the solver need not look inside it.

Each lemma carries the unproved formulas that it rests on, and a `Usage` gathers them as a proof
applies lemmas. They decide the verdict. Tested contracts of external C leave it "proved", with the
contracts named. A part that was only tested makes it "not proved".
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial

from maa_harness.binding import shapes
from maa_harness.binding.building import has_equations
from maa_harness.binding.resolution import Applied, Input
from maa_harness.binding.signatures import SIGNATURES, bits_of
from maa_harness.compiler.back.smt import logic, rewriting, values
from maa_harness.compiler.back.smt.calls import Arguments, Caller, Replacement
from maa_harness.compiler.back.smt.terms import Integer, Term
from maa_harness.compiler.back.smt.values import Data, Value
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import DataSort, NumberSort, Sort, bit_width, sorts_within
from maa_harness.prove.contracts import ContractedFunction, from_word
from maa_harness.prove.deciding import Execution
from maa_harness.prove.reference import Definition
from maa_harness.prove.verdicts import Verdict


@dataclass(frozen=True)
class Assumption:
    """A formula that is not proved. `verdict` is what testing it gave."""

    name: str
    external: bool
    verdict: Verdict


@dataclass(frozen=True)
class Use:
    """A call that a lemma about `operation` stood in for."""

    operation: str
    path: Integer
    inputs: tuple[Integer, ...]


@dataclass
class Usage:
    """What one proof made use of."""

    assumptions: set[Assumption] = field(default_factory=set)
    uses: list[Use] = field(default_factory=list)

    def verdict(self) -> tuple[Verdict, str]:
        """What a proof from these assumptions is worth, and why."""
        if doubtful := _names(a for a in self.assumptions if a.verdict != "tested"):
            return "not proved", f"it rests on the formula for {doubtful}, which failed its test"
        if parts := _names(a for a in self.assumptions if not a.external):
            return "not proved", f"it rests on {parts}, which passed its test but was not proved"
        contracts = _names(iter(self.assumptions))
        return "proved", f"given the contracts of {contracts}" if contracts else ""


@dataclass(frozen=True)
class _Output:
    """One flattened result of a function, known to be an output of an operation."""

    operation: str
    definition: Definition
    index: int
    # The operation's inputs, in the order of the function's parameters.
    parameters: tuple[str, ...]
    assumptions: frozenset[Assumption]
    run: Execution  # Its inputs, and those of them that are excluded.


class Lemmas:
    def __init__(self) -> None:
        self._formulas: dict[Function, tuple[ContractedFunction, frozenset[Assumption]]] = {}
        self._outputs: dict[Function, dict[int, _Output]] = {}

    def add_formula(self, contracted: ContractedFunction, assumptions: set[Assumption]) -> None:
        self._formulas[contracted.function] = contracted, frozenset(assumptions)

    def add_operation(
        self,
        name: str,
        calls: Sequence[Applied],
        definition: Definition,
        usage: Usage,
        run: Execution,
    ) -> None:
        """The operation equals its definition, so the functions that take its inputs do too."""
        first = 0
        for call in calls:
            inputs = tuple(each.name for each in call.arguments if isinstance(each, Input))
            direct = len(inputs) == len(call.arguments) == len(set(inputs))
            if isinstance(call.callee, Function) and direct and _has_plain_words(call.callee):
                known = self._outputs.setdefault(call.callee, {})
                for offset in range(len(call.outputs)):
                    known[call.pick - 1 if call.pick else offset] = _Output(
                        name, definition, first + offset, inputs, frozenset(usage.assumptions), run
                    )
            first += len(call.outputs)

    def contracts(self, usage: Usage) -> dict[Function, Replacement]:
        """Only those for C that could not be read."""
        return {f: formula for f, formula in self.replacements(usage).items() if f.external}

    def covers(self, *operations: str) -> bool:
        known = {it.operation for outputs in self._outputs.values() for it in outputs.values()}
        return known.issuperset(operations)

    def replacements(self, usage: Usage) -> dict[Function, Replacement]:
        found: dict[Function, Replacement] = {
            function: partial(_by_formula, contracted, assumptions, usage)
            for function, (contracted, assumptions) in self._formulas.items()
        }
        for function, known in self._outputs.items():
            if len(known) == sum(len(shapes.parts_of(sort)) for sort in function.results):
                outputs = [known[index] for index in sorted(known)]
                found.setdefault(function, partial(_by_definition, function, outputs, usage))
        return found


def _has_plain_words(function: Function) -> bool:
    """Whether each word that it takes and gives is its own ordinal, as a lemma supposes."""
    parts = [part for sort in function.results for _, part in shapes.parts_of(sort)]
    parts += [each.sort for each in function.parameters]
    return not any(map(has_equations, parts)) and all(
        isinstance(part, NumberSort)
        or (bit_width(part) and not any(it in shapes.ONE_FIRST for it in sorts_within(part)))
        for part in parts
    )


def _by_formula(
    contracted: ContractedFunction,
    assumptions: frozenset[Assumption],
    usage: Usage,
    caller: Caller,
    arguments: Arguments,
) -> Arguments:
    usage.assumptions |= assumptions
    return contracted.replacement(caller, arguments)


def _by_definition(
    function: Function, outputs: list[_Output], usage: Usage, caller: Caller, arguments: Arguments
) -> Arguments:
    numbers = [
        values.to_ordinal(argument, parameter.sort)
        for argument, parameter in zip(arguments, function.parameters, strict=True)
    ]
    words = []
    # Each call is to be noted on its own path, so none may be cached.
    caller.paths.effects += 1
    for output in outputs:
        given = {}
        for name, number in zip(output.parameters, numbers, strict=True):
            last = 2 ** bits_of(name) - 1
            caller.paths.require(logic.within(number, 0, last), "called outside its lemma")
            given[name] = logic.narrow(number, 0, last)
        # The result was proved for all values of the inputs that the function does not take.
        inputs = tuple(given.get(name, 0) for name in SIGNATURES[output.operation].inputs)
        values_of = {
            x: n for x, n in zip(output.run.inputs, inputs, strict=True) if isinstance(x, Term)
        }
        (excluded,) = rewriting.substitute([output.run.excluded], values_of)
        caller.paths.require(logic.negate(excluded), "precondition failed", is_precondition=True)
        usage.assumptions |= output.assumptions
        usage.uses.append(Use(output.operation, caller.paths.condition, inputs))
        words.append(output.definition(inputs)[output.index])
    remaining = iter(words)
    return tuple(_assemble(sort, remaining) for sort in function.results)


def _assemble(sort: Sort, words: Iterator[Integer]) -> Value:
    if shapes.is_word(sort):
        return from_word(next(words), sort)
    assert isinstance(sort, DataSort), "only tuples of words are bound"
    record = sort.constructors[0]
    return Data(record, tuple(_assemble(part, words) for part in record.fields))


def _names(assumptions: Iterator[Assumption]) -> str:
    return ", ".join(sorted(assumption.name for assumption in assumptions))
