"""Evaluating the calls of a driver file in a loaded Maude module."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from maa_harness.binding import shapes
from maa_harness.binding.bound import bind
from maa_harness.binding.driver_file import MessageForm, read_driver
from maa_harness.binding.resolution import Applied, Input, results_of
from maa_harness.binding.signatures import MESSAGE, SIGNATURES
from maa_harness.conformance.engines.maude.interpreter import Interpreter
from maa_harness.conformance.engines.maude.values import (
    Value,
    application,
    value_of_number,
    value_of_result,
)
from maa_harness.system.errors import InputError

# Maude's parser is slow and recursive on deep terms, so a message is given in linked parts.
_BLOCKS_IN_PART = 32
_MESSAGE_MODULE = "HARNESS-MESSAGE"


class BoundModule:
    """`milliseconds` is how long Maude says that it rewrote for the last call of `answer`."""

    def __init__(self, interpreter: Interpreter, driver: Path) -> None:
        self._maude = interpreter
        self._binding = bind(interpreter.signature(), read_driver(driver))
        if self._binding.driver.message != MessageForm() or not self._binding.message.may_be_empty:
            raise InputError(f"{driver}: the engine `maude` needs a plain list of blocks")
        self._module = interpreter.module
        self._message = ""
        self.milliseconds = 0

    def offers(self, operation: str) -> bool:
        return operation in self._binding.calls

    def set_message(self, blocks: Sequence[int]) -> None:
        shape = self._binding.message
        self._module, self._message = self._maude.module, shape.end.name
        parts = []
        for count, block in enumerate(reversed(blocks)):
            if count and count % _BLOCKS_IN_PART == 0:
                name = f"harness-part-{count}"
                parts.append(f"op {name} : -> {shape.sort.name} . eq {name} = {self._message} .")
                self._message = name
            fields = [self._message]
            fields.insert(shape.element_index, str(value_of_number(block, shape.element)))
            self._message = application(shape.link.name, fields)
        if parts:
            self._module = _MESSAGE_MODULE
            self._maude.run(
                f"mod {self._module} is protecting {self._maude.module} . {' '.join(parts)} endm"
            )

    def accepts_message(self) -> bool:
        if not self.offers("accepts"):
            return True
        (verdict,) = self._outputs(self._binding.calls["accepts"][0], {})
        return verdict.constructor is shapes.truth_of(verdict.constructor.sort)

    def answer(self, operation: str, words: Sequence[int]) -> list[int]:
        names = [name for name in SIGNATURES[operation].inputs if name != MESSAGE]
        inputs = dict(zip(names, words, strict=True))
        self.milliseconds = 0
        calls = self._binding.calls[operation]
        return [value.number() for call in calls for value in self._outputs(call, inputs)]

    def _outputs(self, call: Applied, inputs: Mapping[str, int]) -> list[Value]:
        term, milliseconds = self._maude.reduce(self._call(call, inputs), self._module)
        self.milliseconds += milliseconds
        (sort,) = results_of(call.callee)
        result = value_of_result(term, sort)
        parts = []
        for path, _ in shapes.parts_of(sort):
            part = result
            for _, index in path:
                part = part.fields[index]
            parts.append(part)
        return parts if call.pick is None else [parts[call.pick - 1]]

    def _call(self, call: Applied, inputs: Mapping[str, int]) -> str:
        return application(call.callee.name, [self._term(each, inputs) for each in call.arguments])

    def _term(self, argument: Input | Applied, inputs: Mapping[str, int]) -> str:
        if isinstance(argument, Applied):
            if argument.pick is None:
                return self._call(argument, inputs)
            return str(self._outputs(argument, inputs)[0])
        if argument.name == MESSAGE:
            return self._message
        return str(value_of_number(inputs[argument.name], argument.sort))
