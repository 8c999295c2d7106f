"""Reading driver.yaml. Scalars stay text, and every error has a position."""

from collections.abc import Collection
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from maa_harness.binding.signatures import SIGNATURES
from maa_harness.binding.terms import WrittenCall, parse_term
from maa_harness.compiler.source import CompileError, Position, Source
from maa_harness.yaml_files import (
    Address,
    Dialect,
    Document,
    YamlError,
    is_blank,
    parse_yaml,
    read_yaml_text,
    unknown,
)

MAX_DRIVER_BYTES = 64 * 1024
MAX_EXTERNAL_BITS = 64
_FIELDS = (
    "format",
    "operations",
    "message",
    "preconditions",
    "contracts",
    "external_sorts",
    "parts",
)

ELEMENT_BITS = {"blocks": 32, "bytes": 8, "bits": 1}
MOST_FIRST, LEAST_FIRST = "most-first", "least-first"


@dataclass(frozen=True)
class MessageForm:
    of: str = "blocks"
    outermost: str = "first"  # Which element the outermost constructor of the list holds.
    bit_order: str = MOST_FIRST  # Within each block of a message of bits.

    @property
    def bits(self) -> int:
        return ELEMENT_BITS[self.of]


@dataclass(frozen=True)
class Contract:
    """What a function is said to compute: `head` is `Name(X, Y)`."""

    head: WrittenCall
    formula: str
    at: Position = field(repr=False)


@dataclass(frozen=True)
class ExternalWidth:
    """A sort written in C is taken to be the unsigned integers of this many bits."""

    name: str
    bits: int
    at: Position = field(repr=False)


@dataclass(frozen=True)
class DriverFile:
    operations: dict[str, tuple[WrittenCall, ...]]
    contracts: tuple[Contract, ...]
    external_sorts: tuple[ExternalWidth, ...]
    # Contracts on the specification's own functions, which are to be proved.
    parts: tuple[Contract, ...]
    message: MessageForm = MessageForm()
    # Whether what a precondition or a type rules out is refused, as opposed to an error.
    preconditions_refuse: bool = False


def read_driver(path: Path) -> DriverFile:
    source = Source(str(path), read_yaml_text(path, MAX_DRIVER_BYTES))
    try:
        return _Reader(source, parse_yaml(path, source.text, Dialect())).driver()
    except YamlError as error:
        raise CompileError(Position(source, *error.place), error.cause) from None


class _Reader:
    def __init__(self, source: Source, document: Document) -> None:
        self._source = source
        self._document = document

    def driver(self) -> DriverFile:
        self._document.check_format()
        fields = self._entries((), "field", _FIELDS)
        for required in ("format", "operations"):
            if required not in fields:
                raise self._document.error((), f"missing field `{required}`")
        if self._text(("format",)) != "1":
            raise self._document.error(("format",), "format: this version reads format 1 only")
        operations = {
            name: self._calls(address)
            for name, address in self._entries(("operations",), "operation", SIGNATURES).items()
            if self._value(address) != ""
        }
        if "mac" not in operations:
            raise self._document.error(("operations", "mac"), "the operation `mac` is missing")
        widths = tuple(
            ExternalWidth(name, self._bits(address), self._name_at(address))
            for name, address in self._entries(("external_sorts",), "sort").items()
        )
        contracts, parts = self._contracts("contracts"), self._contracts("parts")
        self._entries(("message",), "field", ("of", "outermost", "bit_order"))
        message = MessageForm(
            self._choice(("message", "of"), tuple(ELEMENT_BITS)),
            self._choice(("message", "outermost"), ("first", "last")),
            self._choice(("message", "bit_order"), (MOST_FIRST, LEAST_FIRST)),
        )
        if message.bit_order == LEAST_FIRST and message.of != "bits":
            raise self._document.error(("message", "bit_order"), "`least-first` needs `of: bits`")
        refuse = self._choice(("preconditions",), ("fail", "refuse")) == "refuse"
        return DriverFile(operations, contracts, widths, parts, message, refuse)

    def _choice(self, address: Address, choices: tuple[str, ...]) -> str:
        """The first choice is the default."""
        if is_blank(self._value(address[:-1])):
            return choices[0]
        if (text := self._text(address) or choices[0]) not in choices:
            raise self._document.error(address, unknown("value", text, choices))
        return text

    def _contracts(self, section: str) -> tuple[Contract, ...]:
        return tuple(
            Contract(
                parse_term(head, self._name_at(address)), self._text(address), self._at(address)
            )
            for head, address in self._entries((section,), "function").items()
        )

    def _entries(
        self, address: Address, kind: str, known: Collection[str] | None = None
    ) -> dict[str, Address]:
        """The address of each entry of a section, by its name."""
        section = self._value(address)
        if is_blank(section):
            return {}
        if not isinstance(section, dict):
            cause = f"expected lines of the form `{kind}: value`"
            raise self._document.layout_error(address, cause)
        for name in section:
            if known is not None and name not in known:
                raise self._document.layout_error((*address, name), unknown(kind, name, known))
        return {name: (*address, name) for name in section}

    def _calls(self, address: Address) -> tuple[WrittenCall, ...]:
        items = self._value(address)
        if not isinstance(items, list):
            return (parse_term(self._text(address), self._at(address)),)
        if not items:
            raise self._document.error(address, "expected at least one call")
        # YAML cuts `[XY(J, K), VW(J, K)]` at every comma, so join the pieces of each call again.
        calls = []
        pieces: list[Address] = []
        for index in range(len(items)):
            pieces.append((*address, index))
            text = ", ".join(map(self._text, pieces))
            if text.count("(") <= text.count(")") or index == len(items) - 1:
                calls.append(parse_term(text, self._at(pieces[0])))
                pieces = []
        return tuple(calls)

    def _bits(self, address: Address) -> int:
        text = self._text(address)
        if text not in map(str, range(1, MAX_EXTERNAL_BITS + 1)):
            raise self._document.error(
                address, f"expected a width of 1 to {MAX_EXTERNAL_BITS} bits"
            )
        return int(text)

    def _text(self, address: Address) -> str:
        if not isinstance(text := self._value(address), str):
            raise self._document.error(address, "expected one line of text")
        return text

    def _value(self, address: Address) -> object:
        """A field that is left out counts as empty."""
        value: Any = self._document.root
        for step in address:
            value = value.get(step, "") if isinstance(value, dict) else value[step]
        return value

    def _at(self, address: Address) -> Position:
        return Position(self._source, *self._document.value_place(address))

    def _name_at(self, address: Address) -> Position:
        return Position(self._source, *self._document.name_place(address))
