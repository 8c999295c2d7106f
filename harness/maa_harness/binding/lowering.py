"""Wrapping resolved calls in core functions whose parameters and results are plain numbers."""

from collections.abc import Iterable, Iterator

from maa_harness.binding import shapes
from maa_harness.binding.building import construct, from_number
from maa_harness.binding.resolution import Applied, Input, parameters_of, results_of, spelling
from maa_harness.binding.signatures import MESSAGE, SIGNATURES, WORD_BITS, bits_of
from maa_harness.compiler.core import expressions as ex
from maa_harness.compiler.core import numbering
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import BOOL, Constructor, NumberSort, Origin, Sort
from maa_harness.compiler.core.statements import Assert, Assign, If, Invoke, Return, Statement
from maa_harness.compiler.source import BUILT_IN, Position

WORD = NumberSort("word", BUILT_IN, 0, 2**WORD_BITS - 1, origin=Origin.DERIVED)
_OCTET = NumberSort("octet", BUILT_IN, 0, 255, origin=Origin.DERIVED)


def to_number(value: ex.Expression, sort: NumberSort, at: Position) -> ex.Expression:
    return from_number(numbering.to_number(value, at, shapes.ONE_FIRST), sort, at)


def parts(value: ex.Expression) -> Iterator[ex.Expression]:
    """The parts of a tuple, in the order of `shapes.parts_of`."""
    for path, _ in shapes.parts_of(value.sort):
        part = value
        for record, index in path:
            part = ex.Field(part, record, index)
        yield part


def inputs_of(call: Input | Applied) -> Iterator[Input]:
    if isinstance(call, Input):
        yield call
    else:
        for argument in call.arguments:
            yield from inputs_of(argument)


def operation_function(name: str, calls: tuple[Applied, ...], message: Sort) -> Function:
    """The operation, with its inputs in the protocol's order."""
    at = calls[0].at
    body = _Body(name, message, own=None if name == "mac" else _own_calls(name, calls))
    words = [to_number(output, WORD, at) for call in calls for output in body.outputs(call)]
    return _function(name, at, body.parameters, body.statements, words)


def accepts_function(accepts: Applied | None, mac: Applied, message: Sort) -> Function:
    """Takes the MAC's inputs, and gives 1 if it is to be called or 0 if they are refused.

    It fails if the driver accepts inputs that the MAC's own types rule out.
    """
    body = _Body("mac", message, own=None)
    refuse = (Return((ex.Number(0, WORD),)),)
    if accepts:
        body.statements += [If(test.condition, (), refuse) for test in body.input_tests(accepts)]
        body.statements.append(If(_is_true(body.outputs(accepts)[0]), (), refuse))
    body.statements += body.input_tests(mac)
    return _function("accepts", mac.at, body.parameters, body.statements, [ex.Number(1, WORD)])


def answer_function(accepts: Function, mac: Function) -> Function:
    """A whole request. It gives whether the message is accepted and, if so, its MAC."""
    inputs = tuple(ex.Variable(each.name, each.sort) for each in mac.parameters)
    no, yes = ex.Number(0, WORD), ex.Number(1, WORD)
    refusal = If(ex.Equal(ex.Call(accepts, inputs), no), (Return((no, no)),))
    return _function("answer", mac.at, inputs, [refusal], [yes, ex.Call(mac, inputs)])


def start_function(shape: shapes.ListShape, bits: int, at: Position) -> Function:
    """The innermost part of a message: nothing or, if it is never empty, one element."""
    parameters = tuple(ex.Variable("element", numbering.unsigned(bits)) for _ in shape.end.fields)
    fields = tuple(from_number(each, shape.element, at) for each in parameters)
    return _function("start_message", at, parameters, [], [construct(shape.end, fields)])


def extend_function(shape: shapes.ListShape, bits: int, at: Position) -> Function:
    element, rest = (
        ex.Variable("element", numbering.unsigned(bits)),
        ex.Variable("rest", shape.sort),
    )
    fields: list[ex.Expression] = [rest]
    fields.insert(shape.element_index, from_number(element, shape.element, at))
    longer = construct(shape.link, tuple(fields))
    return _function("extend_message", at, (element, rest), [], [longer])


def _number_sort(name: str) -> NumberSort:
    return WORD if bits_of(name) == WORD_BITS else _OCTET


def _is_true(condition: ex.Expression) -> ex.Expression:
    truth = shapes.truth_of(condition.sort)
    assert truth is not None, "resolution lets only Booleans through"
    return ex.Equal(condition, ex.Construct(truth))


def _is_made_of_inputs(argument: Input | Applied) -> bool:
    """Whether the driver puts the value together itself, with no function of the text."""
    if isinstance(argument, Input):
        return True
    is_constructed = isinstance(argument.callee, Constructor) and not argument.pick
    return is_constructed and all(map(_is_made_of_inputs, argument.arguments))


def _own_calls(operation: str, calls: tuple[Applied, ...]) -> list[Applied]:
    """Those of a function with the operation's name, or else the outermost calls of functions."""

    def below(parts: Iterable[Input | Applied], *, enters: bool) -> Iterator[Applied]:
        for call in (each for each in parts if isinstance(each, Applied)):
            if isinstance(call.callee, Function):
                yield call
            if enters or isinstance(call.callee, Constructor):
                yield from below(call.arguments, enters=enters)

    named = [it for it in below(calls, enters=True) if spelling(it.callee.name) == operation]
    # A function of nothing but another's result may only be converting it.
    return named or [
        it
        for it in below(calls, enters=False)
        if len(it.arguments) != 1 or _is_made_of_inputs(it.arguments[0])
    ]


def _one_call_further(function: Function, at: Position) -> Function:
    """A proof takes the precondition of what an operation calls directly for its own."""
    given = tuple(ex.Variable(each.name, each.sort) for each in function.parameters)
    results = tuple(ex.Variable("result", sort) for sort in function.results)
    call = Invoke(function, given, results)
    return _function(f"call of {function.name}", at, given, [call], [*results])


def _function(
    name: str,
    at: Position,
    parameters: tuple[ex.Variable, ...],
    statements: list[Statement],
    results: list[ex.Expression],
) -> Function:
    body = (*statements, Return(tuple(results)))
    sorts = tuple(result.sort for result in results)
    return Function(name, at, parameters, sorts, body, origin=Origin.DERIVED)


class _Body:
    """Gathers the statements that make the calls, innermost first.

    Only the preconditions of a primitive's `own` calls may narrow what is claimed of it. The MAC
    has none such, and `accepts_function` tests the types of its inputs, off the clock.
    """

    def __init__(self, operation: str, message: Sort, *, own: list[Applied] | None) -> None:
        self._own = own
        self._inputs = {
            name: ex.Variable(name, message if name == MESSAGE else _number_sort(name))
            for name in SIGNATURES[operation].inputs
        }
        self.parameters = tuple(self._inputs.values())
        self.statements: list[Statement] = []

    def input_tests(self, call: Applied) -> Iterator[Assert]:
        """That each value which the driver makes has the type that its callee declares."""
        for index, argument in enumerate(call.arguments):
            if _is_made_of_inputs(argument):
                yield from _type_test(call, index, self._argument(call, index), narrows=True)
            elif isinstance(argument, Applied):
                yield from self.input_tests(argument)

    def outputs(self, call: Applied) -> list[ex.Expression]:
        if call.length:
            return self._elements(self._results(call)[0], call.length, call.at)
        found = [part for result in self._results(call) for part in parts(result)]
        return found if call.pick is None else [found[call.pick - 1]]

    def _elements(self, sequence: ex.Expression, length: int, at: Position) -> list[ex.Expression]:
        shape, elements = shapes.list_shape(sequence.sort), []
        assert shape is not None
        message = f"the result is not a sequence of {length} words"
        for index in range(length + 1):
            ends = ex.Equal(sequence, ex.Construct(shape.end))
            due = ex.Construct(BOOL.constructors[index == length])
            self.statements.append(Assert(ex.Equal(ends, due), at, message))
            elements.append(ex.Field(sequence, shape.link, 0))
            sequence = ex.Field(sequence, shape.link, 1)
        return [*elements[:length]]

    def _results(self, call: Applied) -> tuple[ex.Expression, ...]:
        arguments = tuple(self._argument(call, index) for index in range(len(call.arguments)))
        if isinstance(call.callee, Constructor) and _is_made_of_inputs(call):
            return (construct(call.callee, arguments),)
        targets = tuple(ex.Variable("result", sort) for sort in results_of(call.callee))
        if isinstance(call.callee, Constructor):
            self.statements.append(Assign(targets[0], construct(call.callee, arguments)))
            return targets
        is_own = self._own is None or call in self._own
        for index, argument in enumerate(call.arguments):
            is_input = _is_made_of_inputs(argument)
            if self._own is not None or not is_input:
                narrows = is_own and is_input
                self.statements += _type_test(call, index, arguments[index], narrows=narrows)
        callee = call.callee if is_own else _one_call_further(call.callee, call.at)
        self.statements.append(Invoke(callee, arguments, targets))
        return targets

    def _argument(self, call: Applied, index: int) -> ex.Expression:
        argument = call.arguments[index]
        if isinstance(argument, Input):
            value: ex.Expression = self._inputs[argument.name]
        else:
            value = (self.outputs if argument.pick else self._results)(argument)[0]
        return from_number(value, parameters_of(call.callee)[index], call.at)


def _type_test(call: Applied, index: int, value: ex.Expression, *, narrows: bool) -> list[Assert]:
    """A type may be narrower than its sort, and a function relies on its callers to check that."""
    callee = call.callee
    if isinstance(callee, Constructor) or not callee.parameter_tests:
        return []
    if not (test := callee.parameter_tests()[index]):
        return []
    message = f"an argument of {callee.name} is not of type {test.name}"
    holds = ex.Call(test, (value,))
    return [Assert(holds, callee.at, message, rules_out=True, is_precondition=narrows)]
