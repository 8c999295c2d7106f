"""The spelling of C: indentation, identifiers and literals."""

import contextlib
import re
from collections.abc import Iterator

_MAX_NAME_LENGTH = 40
_MAX_INDENT = 24


class Writer:
    """Collects lines of C. It alone knows about indentation."""

    def __init__(self) -> None:
        self._lines: list[tuple[int, str]] = []
        self._depth = 0

    def __bool__(self) -> bool:
        return bool(self._lines)

    def line(self, text: str = "") -> None:
        self._lines.append((self._depth, text))

    def include(self, other: "Writer") -> None:
        self._lines += [(self._depth + depth, text) for depth, text in other._lines]

    @contextlib.contextmanager
    def block(self, head: str, tail: str = "") -> Iterator[None]:
        self.line(f"{head} {{".lstrip())
        self._depth += 1
        yield
        self._depth -= 1
        self.line("}" + tail)

    def text(self) -> str:
        return "".join(f"{'    ' * min(d, _MAX_INDENT)}{text}\n" for d, text in self._lines)


class Names:
    """Hands out distinct identifiers that recall the names in the specification."""

    def __init__(self) -> None:
        self._taken: set[str] = set()
        self._suffixes: dict[str, int] = {}

    def fresh(self, prefix: str, name: str = "") -> str:
        stem = prefix + re.sub(r"[^A-Za-z0-9_]", "_", name)[:_MAX_NAME_LENGTH]
        identifier = stem if name else f"{stem}1"
        while identifier in self._taken:
            suffix = self._suffixes[stem] = self._suffixes.get(stem, 1) + 1
            identifier = f"{stem}_{suffix}" if name else f"{stem}{suffix}"
        self._taken.add(identifier)
        return identifier


class Constant(str):
    """The text of an integer literal that remembers its value, so that constants can fold."""

    value: int

    @staticmethod
    def of(value: int, *, hexadecimal: bool = False) -> "Constant":
        if value < -(2**63) + 1 or value >= 2**64:
            high, low = divmod(value, 2**64)
            text = f"((spec_wide)(int64_t){high % 2**64:#x}u * ((spec_wide)1 << 64) + {low:#x}u)"
        elif value < 0:
            text = f"({value})"
        elif hexadecimal and value > 9:
            text = f"0x{value:X}u"
        else:
            # It must be signed: beside an unsigned constant, C would make a negative one unsigned.
            text = f"((spec_wide){value}u)" if value >= 2**63 else str(value)
        constant = Constant(text)
        constant.value = value
        return constant


def string_literal(text: str | bytes) -> str:
    data = text.encode(errors="replace") if isinstance(text, str) else text
    # Octal escapes have a fixed length, and a question mark could start a trigraph.
    plain = (chr(b) if 32 <= b < 127 and b not in b'"\\?' else f"\\{b:03o}" for b in data)
    return f'"{"".join(plain)}"'
