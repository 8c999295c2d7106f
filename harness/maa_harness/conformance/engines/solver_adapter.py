"""The solver engine's adapter: `python -m ...solver_adapter FOLDER`."""

import re
import struct
import sys
import time
from collections.abc import Sequence
from pathlib import Path

from maa_harness.binding import open_padding
from maa_harness.binding.bound import Binding
from maa_harness.binding.signatures import PRIMITIVES, bits_of, to_hex
from maa_harness.compiler.back.smt.calls import TooDeep
from maa_harness.compiler.back.smt.machine import Machine
from maa_harness.compiler.back.smt.paths import RuledOut, RunError
from maa_harness.compiler.back.smt.values import Value
from maa_harness.compiler.nesting import with_deep_stack
from maa_harness.maa import MAX_BLOCKS
from maa_harness.subjects.binding import load_binding
from maa_harness.subjects.implementation import load_implementation
from maa_harness.system.errors import HarnessError, InputError

# The adapter's own limit, well beyond the longest message that a specification should accept.
_MAX_BLOCKS = 2**22


class Server:
    def __init__(self, binding: Binding) -> None:
        self._binding = binding
        self._machine = Machine()

    @with_deep_stack
    def answer(self, line: str) -> str:
        operation, *words = line.split() or [""]
        # No request profits from the results of an earlier one: `time` would be a lie.
        self._machine.forget()
        try:
            return self._answer(operation, words)
        except TooDeep as limit:
            return f"unsupported {limit}"
        except InputError as error:
            return f"error {' '.join(str(error).split())}"

    def _answer(self, operation: str, words: list[str]) -> str:
        if operation == "mac":
            key = _numbers(words[:-1], ("J", "K"))
            return self._mac(key, _bytes(words[-1]), timed=False)
        if operation == "time":
            *key, count, first, increment = _numbers(words, ("J", "K", "N", "INIT", "INCREMENT"))
            _check_length(count)
            blocks = [(first + index * increment) % 2**32 for index in range(count)]
            return self._mac(key, struct.pack(f">{count}I", *blocks), timed=True)
        if operation not in PRIMITIVES or operation not in self._binding.operations:
            return "unsupported"
        inputs, outputs = PRIMITIVES[operation]
        results = self._run(operation, *_numbers(words, inputs))
        return " ".join(["ok", *map(to_hex, outputs, results)])

    def _mac(self, key: list[int], data: bytes, *, timed: bool) -> str:
        binding, blocks = self._binding, -(-len(data) // 4)
        refusal = f"refused the specification does not accept a message of {blocks} blocks"
        if not data and not binding.message.may_be_empty:
            return refusal
        elements: Sequence[Value] = _elements(data, binding.driver.message.bits)
        try:
            message = binding.message_of(elements, lambda *call: self._machine.run(*call)[0])
            if self._machine.run(binding.accepts, (*key, message)) == (0,):
                return refusal
            started = time.perf_counter_ns()
            (result,) = self._run("mac", *key, message)
        except RuledOut:
            if binding.driver.preconditions_refuse and not 0 < blocks < MAX_BLOCKS:
                return refusal
            raise
        except RunError as error:
            is_partial = len(elements) * binding.driver.message.bits % 32
            if is_partial and str(error).endswith(open_padding.IMPLICIT):
                return f"unsupported {open_padding.UNSUPPORTED}"
            raise
        elapsed = time.perf_counter_ns() - started
        return f"ok {result:08X} {elapsed:016X}" if timed else f"ok {result:08X}"

    def _run(self, operation: str, *arguments: Value) -> list[int]:
        results = self._machine.run(self._binding.operations[operation], arguments)
        return [result for result in results if isinstance(result, int)]


def _numbers(words: list[str], names: tuple[str, ...]) -> list[int]:
    shape = " ".join(f"[0-9A-Fa-f]{{{bits_of(name) // 4}}}" for name in names)
    if not re.fullmatch(shape, " ".join(words)):
        raise InputError(f"expected {' '.join(names)} in hex")
    return [int(word, 16) for word in words]


def _bytes(word: str) -> bytes:
    try:
        data = b"" if word == "-" else bytes.fromhex(word)
    except ValueError:
        raise InputError("the message is not whole bytes of hex") from None
    _check_length(-(-len(data) // 4))
    return data


def _elements(data: bytes, bits: int) -> Sequence[int]:
    """Only blocks are padded."""
    if bits == 32:
        data += bytes(-len(data) % 4)
        return struct.unpack(f">{len(data) // 4}I", data)
    return [byte >> low & 2**bits - 1 for byte in data for low in range(8 - bits, -1, -bits)]


def _check_length(blocks: int) -> None:
    if blocks > _MAX_BLOCKS:
        raise InputError("the message is longer than the adapter holds")


def main() -> None:
    try:
        server = Server(load_binding(load_implementation(Path(sys.argv[1]))))
    except HarnessError as error:
        sys.exit(str(error))
    for line in sys.stdin.buffer:
        print(server.answer(line.decode("latin-1")), flush=True)


if __name__ == "__main__":
    main()
