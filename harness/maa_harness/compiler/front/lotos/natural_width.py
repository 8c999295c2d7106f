"""How wide the library's numbers are: C's unsigned int under X_NATURAL, unless the C chooses."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from maa_harness.compiler.source import CompileWarning, Position, Source

_COMMENT = re.compile(r"/\*.*?\*/|//(?:\\\n|[^\n])*", re.DOTALL)
_NOTABLE = re.compile(
    r"""\#[ \t]*(?: (?P<open>if) | (?P<close>endif) | include[ \t]*"(?P<header>[^"\n]+)"
                  | (?:define|undef)[ \t]+ADT_(?P<bits>BITS_)?NAT\b(?P<value>.*) )
      | \btypedef\b(?P<type>[\w\s]{0,200})\bADT_NAT\b""",
    re.VERBOSE,
)
_BITS_OF_TYPE = {"long": 64, "uint64_t": 64, "short": 16, "char": 8, "unsigned": 32, "uint32_t": 32}


def chosen_bits(c_types: Sequence[Path]) -> tuple[int, list[CompileWarning]]:
    """The width, which is 32 or 64, and each line of the C that may mean another."""
    choices = [each for path in c_types for each in _choices(path, set(), 0)]
    bits = 64 if any(width > 32 for _, width, _ in choices) else 32
    message = f"Nat is taken to have {bits} bits, and this line may give it others"
    return bits, [CompileWarning(at, message) for at, it, sure in choices if it != bits or not sure]


def _choices(path: Path, seen: set[Path], depth: int) -> Iterator[tuple[Position, int, bool]]:
    """Each width that is chosen, or 0 if it cannot be told, and whether it surely applies."""
    seen.add(path.resolve())
    source = Source.read(path)
    text = _COMMENT.sub(lambda found: " " + "\n" * found[0].count("\n"), source.text)
    for found in _NOTABLE.finditer(text):
        if found["open"] or found["close"]:
            depth += 1 if found["open"] else -1
        elif found["header"]:
            if (header := path.parent / found["header"]).is_file() and header.resolve() not in seen:
                yield from _choices(header, seen, depth)
        else:
            at = Position(source, text.count("\n", 0, found.start()) + 1, 1)
            written = (found["value"] or found["type"] or "").strip()
            if found["bits"]:
                yield at, int(written) if re.fullmatch("[0-9]{1,3}", written) else 0, depth == 0
            else:
                width = next((n for it, n in _BITS_OF_TYPE.items() if it in written.split()), 0)
                yield at, width, depth == 0 and bool(re.search(r"\bu(nsigned|int)", written))
