"""Hex and decimal numbers as people type them. Each parser raises ValueError with the cause."""

import re

from maa_harness.system.errors import SetupError
from maa_harness.system.wording import quoted

_HEX_GROUP = re.compile(r"(?:0[xX])?([0-9A-Fa-f]+)")
_COUNT = re.compile(r"[0-9]{1,12}|[0-9]{1,3}(?:[,_ ][0-9]{3}){1,3}")


def parse_bytes(text: str, digits: int | None = None) -> bytes:
    """Hex in either case, in groups of whole bytes, each with or without `0x`."""
    groups = []
    for group in text.split():
        if not (match := _HEX_GROUP.fullmatch(group)):
            raise ValueError(f"{quoted(group)} is not hex")
        groups.append(match[1])
    found = sum(map(len, groups))
    if digits is not None and found != digits:
        raise ValueError(f"expected {digits} hex digits, but {quoted(text)} has {found}")
    for group in groups:
        if len(group) % 2:
            raise ValueError(f"{quoted(group)} is not whole bytes: write two hex digits to a byte")
    return bytes.fromhex("".join(groups))


def parse_hex(text: str, digits: int = 8) -> int:
    return int.from_bytes(parse_bytes(text, digits))


def parse_count(text: str) -> int:
    if not _COUNT.fullmatch(text.strip()):
        raise ValueError(f"expected a decimal number of at most 12 digits, not {quoted(text)}")
    return int(re.sub(r"\D", "", text))


def parse_key(text: str) -> tuple[int, int]:
    """J and K from a key on the command line. A bad one is a usage error."""
    try:
        return divmod(parse_hex(text, 16), 1 << 32)
    except ValueError as error:
        raise SetupError(f"bad key: {error}") from None
