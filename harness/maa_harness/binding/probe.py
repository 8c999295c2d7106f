"""Finding the order in which a bare file takes the bits of a block.

The standard does not settle it, and no signature shows it. So the text is run once, on one block
given most significant bit first. It gives the MAC of that block, or that of its mirror image, or
else it is wrong in either order.
"""

import time

from maa_harness import maa
from maa_harness.binding.bound import bind
from maa_harness.binding.driver_file import LEAST_FIRST, MOST_FIRST, DriverFile
from maa_harness.binding.readings import Reading
from maa_harness.binding.terms import parse_term
from maa_harness.compiler.back.smt.machine import Machine
from maa_harness.compiler.back.smt.values import Value
from maa_harness.compiler.core.program import Program
from maa_harness.system.errors import HarnessError

_KEY = (0xE6A12F07, 0x9D15C437)
_BLOCK = f"{0x1B4E72C5:032b}"
# Only a text that never ends comes near this.
_SECONDS = 30.0


def bit_order_of(program: Program, mac: Reading) -> str | None:
    """None if the answer fits neither order, or if there is no answer."""
    operations = {"mac": tuple(parse_term(call, mac.function.at) for call in mac.calls)}
    machine = Machine(deadline=time.monotonic() + _SECONDS)
    try:
        binding = bind(program, DriverFile(operations, (), (), (), mac.message))
        bits: list[Value] = [*map(int, _BLOCK)]
        message = binding.message_of(bits, lambda *call: machine.run(*call)[0])
        (answer,) = machine.run(binding.operations["mac"], (*_KEY, message))
    except HarnessError:
        return None
    orders = {_mac_of(_BLOCK): MOST_FIRST, _mac_of(_BLOCK[::-1]): LEAST_FIRST}
    return orders.get(answer) if isinstance(answer, int) else None


def _mac_of(bits: str) -> int:
    key = b"".join(word.to_bytes(4) for word in _KEY)
    return int.from_bytes(maa.mac(key, int(bits, 2).to_bytes(4)))
