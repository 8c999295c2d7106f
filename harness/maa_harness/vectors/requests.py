"""Requests as they are typed on a command line, to replay a failure.

They are lines of the adapter protocol, except that a long message may be written as parts joined
by `+`, each of them hex or `make:BLOCKS:INIT:INCREMENT`.
"""

from collections.abc import Sequence

from maa_harness.system.errors import SetupError
from maa_harness.system.wording import quoted
from maa_harness.vectors.message import Message, Recipe
from maa_harness.vectors.model import Case, Check, Demand, Parameters
from maa_harness.vectors.operations import OPERATIONS
from maa_harness.vectors.parts import check_size
from maa_harness.vectors.reference import Reference
from maa_harness.vectors.spelling import parse_bytes, parse_count, parse_hex

_MAKE = "make:"


def computed_check(
    operation: str, inputs: Sequence[int], message: Message | None, parameters: Parameters
) -> Check:
    """A check whose expected values come from the reference definition."""
    demand = Demand.for_length(message.block_count, parameters) if message else Demand.RESULT
    answer = Reference(parameters).answer(Check(operation, tuple(inputs), (), message))
    return Check(operation, tuple(inputs), answer or (None,), message, demand)


def case_of_requests(lines: Sequence[str], parameters: Parameters) -> Case:
    checks = []
    for line in lines:
        try:
            checks.append(_parse_request(line, parameters))
        except ValueError as error:
            raise SetupError(f"bad request {quoted(line)}: {error}") from None
    return Case("replay", "the command line", tuple(checks))


def spell_request(check: Check) -> str:
    words = [check.operation, *OPERATIONS[check.operation].spell_inputs(check.inputs)]
    if check.message is not None:
        words.append("+".join(map(_spell_part, check.message.parts)) or "-")
    return " ".join(words)


def parse_recipe(text: str) -> Recipe:
    """BLOCKS:INIT:INCREMENT, the first in decimal and the others in hex."""
    fields = text.split(":")
    if len(fields) != 3:
        raise ValueError(f"expected BLOCKS:INIT:INCREMENT, not {quoted(text)}")
    recipe = Recipe(parse_count(fields[0]), parse_hex(fields[1]), parse_hex(fields[2]))
    check_size(Message.of(recipe).size)
    return recipe


def _parse_request(line: str, parameters: Parameters) -> Check:
    name, *words = line.split() or [""]
    if not (operation := OPERATIONS.get(name.lower())):
        raise ValueError(f"it must start with one of {', '.join(OPERATIONS)}")
    names = [*operation.inputs, *["BYTES"] * (operation.name == "mac")]
    if len(words) != len(names):
        raise ValueError(f"expected `{operation.name} {' '.join(names)}`")
    inputs = list(map(parse_hex, words, operation.input_digits))
    message = _parse_message(words[-1]) if operation.name == "mac" else None
    return computed_check(operation.name, inputs, message, parameters)


def _parse_message(text: str) -> Message:
    parts = [
        parse_recipe(part.removeprefix(_MAKE)) if part.startswith(_MAKE) else parse_bytes(part)
        for part in ([] if text == "-" else text.split("+"))
    ]
    message = Message.of(*parts)
    check_size(message.size)
    return message


def _spell_part(part: bytes | Recipe) -> str:
    if isinstance(part, Recipe):
        return f"{_MAKE}{part.blocks}:{part.init:08X}:{part.increment:08X}"
    return part.hex().upper()
