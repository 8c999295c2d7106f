"""The adapter: `python -m maa_harness.conformance.engines.maude SPECIFICATION DRIVER MAUDE...`."""

import contextlib
import re
import resource
import sys
from collections.abc import Sequence
from pathlib import Path

from maa_harness.binding.signatures import PRIMITIVES, bits_of
from maa_harness.conformance.engines.maude.answers import BoundModule
from maa_harness.conformance.engines.maude.interpreter import Interpreter
from maa_harness.conformance.protocol import format_results
from maa_harness.system.errors import HarnessError, InputError

# Maude needs gigabytes to read a longer message, and then many minutes.
MAX_BLOCKS = 100_000

_INPUTS = {name: signature.inputs for name, signature in PRIMITIVES.items()} | {
    "mac": ("J", "K"),
    "time": ("J", "K", "N", "INIT", "INCREMENT"),
}


def _reply(module: BoundModule, operation: str, texts: list[str]) -> str:
    if operation not in _INPUTS or not (operation == "time" or module.offers(operation)):
        return "unsupported"
    if operation == "mac":
        key, data = _words(texts[:-1], _INPUTS[operation]), _bytes(texts[-1])
        padded = (data[at : at + 4].ljust(4, b"\0") for at in range(0, len(data), 4))
        return _mac(module, key, [int.from_bytes(block) for block in padded])
    words = _words(texts, _INPUTS[operation])
    if operation != "time":
        return f"ok {format_results(operation, module.answer(operation, words))}"
    *key, count, init, increment = words
    blocks = [(init + n * increment) % 2**32 for n in range(min(count, MAX_BLOCKS + 1))]
    reply = _mac(module, key, blocks)
    return f"{reply} {module.milliseconds * 10**6:016X}" if reply.startswith("ok") else reply


def _mac(module: BoundModule, key: Sequence[int], blocks: Sequence[int]) -> str:
    if len(blocks) > MAX_BLOCKS:
        return f"unsupported on Maude: more than {MAX_BLOCKS:,} blocks"
    module.set_message(blocks)
    if not module.accepts_message():
        return "refused the specification does not accept this message"
    return f"ok {format_results('mac', module.answer('mac', key))}"


def _words(texts: list[str], names: Sequence[str]) -> list[int]:
    if not re.fullmatch(
        " ".join(f"[0-9A-Fa-f]{{{bits_of(name) // 4}}}" for name in names), " ".join(texts)
    ):
        raise InputError(f"expected {' '.join(names)} in hex")
    return [int(text, 16) for text in texts]


def _bytes(text: str) -> bytes:
    try:
        return b"" if text == "-" else bytes.fromhex(text)
    except ValueError:
        raise InputError("expected the message in hex, two digits to a byte") from None


def _serve(specification: str, driver: str, *maude: str) -> None:
    # Maude recurses along a message, and inherits this limit.
    with contextlib.suppress(ValueError, OSError):
        _, most = resource.getrlimit(resource.RLIMIT_STACK)
        resource.setrlimit(resource.RLIMIT_STACK, (most, most))
    with Interpreter(maude, Path(specification)) as interpreter:
        module = BoundModule(interpreter, Path(driver))
        for line in sys.stdin.buffer:
            operation, *texts = line.decode("latin-1").split() or [""]
            try:
                reply = _reply(module, operation, texts)
            except InputError as error:
                reply = f"error {error}"
            print(*reply.split(), flush=True)


if __name__ == "__main__":
    try:
        _serve(*sys.argv[1:])
    except HarnessError as problem:
        sys.exit(str(problem))
    except (KeyboardInterrupt, BrokenPipeError):
        sys.exit(1)
