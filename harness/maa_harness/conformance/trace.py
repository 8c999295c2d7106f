"""One MAC worked out step by step, each value coming from the implementation itself."""

from collections.abc import Callable, Iterator

from maa_harness.conformance.protocol import Request
from maa_harness.system.errors import InputError
from maa_harness.vectors import Parameters
from maa_harness.vectors.message import blocks_of

Ask = Callable[[Request], tuple[int, ...]]


def trace(
    ask: Ask, key: tuple[int, int], message: bytes, mac: int, parameters: Parameters
) -> Iterator[str]:
    """The lines of the trace, which must arrive at `mac`."""
    j1, k1 = ask(Request("byt", key))
    (p,) = ask(Request("pat", key))
    x0, y0, v0, w, s, t = ask(Request("prelude", key))
    yield "prelude"
    yield f"  {_named(J=key[0], K=key[1], J1=j1, K1=k1)}  P={p:02X}"
    yield f"  {_named(X0=x0, Y0=y0, V0=v0, W=w, S=s, T=t)}"
    blocks, size = blocks_of(message), parameters.segment_blocks
    chained: list[tuple[int | str, int]] = []
    for first in range(0, len(blocks), size):
        yield f"segment {first // size + 1}"
        x, y, v = x0, y0, v0
        numbered = enumerate(blocks[first : first + size], first + 1)
        for label, m in [*chained, *numbered, ("S", s), ("T", t)]:
            x, y, v = ask(Request("step", (x, y, v, w, m)))
            yield f"  {label:>7}  {_named(M=m, X=x, Y=y, V=v)}"
        yield f"  {'':7}  {_named(Z=x ^ y)}"
        chained = [("Z", x ^ y)]
    if chained != [("Z", mac)]:
        raise InputError(f"the implementation's MAC, {mac:08X}, is not what its own steps give")


def _named(**words: int) -> str:
    return "  ".join(f"{name}={word:08X}" for name, word in words.items())
