"""Functions that a driver file states a formula for: external C, and parts of the specification."""

import contextlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from maa_harness.binding import shapes
from maa_harness.binding.bound import Binding
from maa_harness.binding.driver_file import MAX_EXTERNAL_BITS, Contract
from maa_harness.binding.lowering import to_number
from maa_harness.binding.resolution import Resolver, describe, spelling
from maa_harness.compiler.back.smt import logic, values
from maa_harness.compiler.back.smt.calls import Arguments, Caller
from maa_harness.compiler.back.smt.induction.formulas import Formula, FormulaError, word
from maa_harness.compiler.back.smt.terms import Integer, variable
from maa_harness.compiler.core import expressions as e
from maa_harness.compiler.core import numbering
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import ExternalSort, NumberSort, Origin, Sort
from maa_harness.compiler.core.statements import Return
from maa_harness.compiler.source import CompileError, Position

Range = tuple[int, int]


class StatedFormula:
    """It is on plain numbers, and calls nothing."""

    def __init__(self, contract: Contract) -> None:
        self._at = contract.at
        self._names = [argument.name for argument in contract.head.arguments]
        for argument in contract.head.arguments:
            if argument.arguments or argument.pick or self._names.count(argument.name) > 1:
                raise CompileError(argument.at, "expected a name of its own for each parameter")
        with self._placing_errors():
            self._formula = Formula(contract.formula)
        self.text = f"{contract.head.name}({', '.join(self._names)}) = {self._formula.text}"

    def value(self, arguments: Sequence[Integer]) -> Integer:
        with self._placing_errors():
            return word(self._formula.value(dict(zip(self._names, arguments, strict=True)), {}))

    @contextlib.contextmanager
    def _placing_errors(self) -> Iterator[None]:
        try:
            yield
        except FormulaError as error:
            column = self._at.column + max(error.column - 1, 0)
            raise CompileError(self._at._replace(column=column), str(error)) from None


@dataclass(frozen=True)
class ContractedFunction:
    """A function with a formula for its result. The formula sees records of bits as numbers."""

    function: Function
    formula: StatedFormula
    inputs: tuple[Range, ...]
    output: Range

    def replacement(self, caller: Caller, arguments: Arguments) -> Arguments:
        """It numbers values just as `on_numbers` does, as that is what is tested."""
        function, at = self.function, self.function.at
        given = dict(zip(function.parameters, arguments, strict=True))
        numbers = (numbering.to_number(each, at, shapes.ONE_FIRST) for each in given)
        number = self.formula.value([values.integer(caller.evaluate(x, given)) for x in numbers])
        caller.paths.require(logic.within(number, *self.output), "called outside its contract")
        result = e.Variable("result", _number_sort(function.results[0], self.output, at))
        value = numbering.from_number(result, function.results[0], at, shapes.ONE_FIRST)
        return (caller.evaluate(value, {result: logic.narrow(number, *self.output)}),)

    def on_numbers(self) -> Function:
        """The function, with numbers in place of records of bits."""
        function, at = self.function, self.function.at
        parameters = tuple(
            e.Variable(parameter.name, _number_sort(parameter.sort, limits, at))
            for parameter, limits in zip(function.parameters, self.inputs, strict=True)
        )
        arguments = [
            numbering.from_number(number, parameter.sort, at, shapes.ONE_FIRST)
            for number, parameter in zip(parameters, function.parameters, strict=True)
        ]
        result: e.Expression = e.Call(function, tuple(arguments))
        if isinstance(sort := _number_sort(result.sort, self.output, at), NumberSort):
            result = to_number(result, sort, at)
        body = (Return((result,)),)
        return Function(function.name, at, parameters, (sort,), body, origin=Origin.DERIVED)


def contracted_functions(
    binding: Binding,
) -> tuple[list[ContractedFunction], list[ContractedFunction]]:
    """The driver file's contracts, and its parts."""
    resolver, widths = Resolver(binding.program), _external_widths(binding)
    return (
        [
            _resolve_contract(each, resolver, widths, external=True)
            for each in binding.driver.contracts
        ],
        [
            _resolve_contract(each, resolver, widths, external=False)
            for each in binding.driver.parts
        ],
    )


def _resolve_contract(
    contract: Contract, resolver: Resolver, widths: dict[Sort, int], *, external: bool
) -> ContractedFunction:
    head = contract.head
    functions = [
        callee
        for callee in resolver.named(head)
        if isinstance(callee, Function)
        and callee.written_in_c == external
        and len(callee.results) == 1
    ]
    if not functions:
        kind = "written in C" if external else "defined by the specification"
        raise CompileError(head.at, f"{head.name!r} is not a function with one result {kind}")
    if len(functions) > 1:
        choices = " or ".join(map(describe, functions))
        raise CompileError(head.at, f"{head.name!r} is ambiguous: it may be {choices}")
    (function,) = functions
    inputs = tuple(_range_of(parameter.sort, widths, head.at) for parameter in function.parameters)
    formula = StatedFormula(contract)
    # Evaluating the formula on variables reports a mistake in it before any proof starts.
    formula.value([variable("", *limits) for limits in inputs])
    return ContractedFunction(
        function, formula, inputs, _range_of(function.results[0], widths, head.at)
    )


def _external_widths(binding: Binding) -> dict[Sort, int]:
    sorts = {spelling(s.name): s for s in binding.program.sorts if isinstance(s, ExternalSort)}
    widths: dict[Sort, int] = {}
    for declared in binding.driver.external_sorts:
        if spelling(declared.name) not in sorts:
            raise CompileError(declared.at, f"{declared.name!r} is not a sort written in C")
        widths[sorts[spelling(declared.name)]] = declared.bits
    return widths


def _range_of(sort: Sort, widths: dict[Sort, int], at: Position) -> Range:
    if type(sort) is ExternalSort and sort not in widths:
        raise CompileError(at, f"give the width of {sort.name} under `external_sorts`")
    if (
        isinstance(sort, NumberSort)
        and widths.get(sort, sort.high.bit_length()) != sort.high.bit_length()
    ):
        raise CompileError(
            at, f"its C gives {sort.name} {sort.high.bit_length()} bits, not {widths[sort]}"
        )
    width = widths.get(sort) or (values.width_in_bits(sort) if values.is_packed(sort) else None)
    if width is not None and width <= MAX_EXTERNAL_BITS:
        return 0, 2**width - 1
    if isinstance(sort, NumberSort) and 0 <= sort.low <= sort.high < 2**MAX_EXTERNAL_BITS:
        return sort.low, sort.high
    problem = (
        f"{sort.name} is not a natural or a record of bits, of at most {MAX_EXTERNAL_BITS} bits"
    )
    raise CompileError(at, problem)


def _number_sort(sort: Sort, limits: Range, at: Position) -> Sort:
    if isinstance(sort, NumberSort | ExternalSort):
        return sort
    return NumberSort("number", at, *limits, origin=Origin.DERIVED)
