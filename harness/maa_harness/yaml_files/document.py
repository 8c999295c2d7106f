"""YAML read as text, lists and mappings, with the line of each value.

No scalar is ever resolved to a number or a Boolean: YAML would take 00000100 for octal, 55555555
for decimal, and a function called `no` for false.
"""

import contextlib
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml

from maa_harness.system import files
from maa_harness.system.errors import InputError
from maa_harness.system.wording import quoted
from maa_harness.yaml_files.syntax import NO_BREAK_SPACE, explain, has_no_break_layout

MAX_VALUES = 2_000_000
MAX_ALIASED_BYTES = 4 << 20

Address = tuple[str | int, ...]
Place = tuple[int, int]  # A line and a column, counting from 1.

_LIBYAML = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_HARMLESS_TAGS = (None, "!", *(f"tag:yaml.org,2002:{name}" for name in ("str", "seq", "map")))
_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x84\x86-\x9f\ufffe\uffff]")
# What a value costs against MAX_ALIASED_BYTES, beside its text.
_VALUE_BYTES = 16


@dataclass(frozen=True)
class Dialect:
    """What one kind of file may hold."""

    max_depth: int = 8
    aliases: bool = True
    ignores_tags: bool = True
    large: bool = False  # Too large for the parser that is written in Python.


class YamlError(InputError):
    def __init__(self, path: Path, place: Place, cause: str) -> None:
        super().__init__(f"{path}:{place[0]}: {cause}")
        self.place = place
        self.cause = cause


@dataclass(frozen=True)
class Document:
    path: Path
    text: str
    root: object
    names: dict[Address, Place]  # Where each field's name, or each item of a list, starts.
    values: dict[Address, Place]

    def name_place(self, address: Address) -> Place:
        return self.names[self._written(address)]

    def value_place(self, address: Address) -> Place:
        return self.values[self._written(address)]

    def location(self, address: Address) -> str:
        return f"{self.path}:{self.name_place(address)[0]}"

    def error(self, address: Address, cause: str) -> YamlError:
        return YamlError(self.path, self.name_place(address), cause)

    def layout_error(self, address: Address, cause: str) -> YamlError:
        """An error of shape, which a no-break space causes without being seen."""
        lines = self.text.split("\n")
        for line, column in (self.name_place(address), self.value_place(address)):
            if any(map(has_no_break_layout, lines[line - 1 : line])):
                return YamlError(self.path, (line, column), NO_BREAK_SPACE)
        return self.error(address, cause)

    def check_format(self) -> None:
        """This comes before any other check, since a newer format may have other fields."""
        stated = self.root.get("format") if isinstance(self.root, dict) else None
        if isinstance(stated, str) and re.fullmatch("[2-9]|[1-9][0-9]{1,8}", stated):
            cause = f"this version reads format 1, and {stated} is newer: upgrade maa-harness"
            raise self.error(("format",), f"format: {cause}")

    def _written(self, address: Address) -> Address:
        """What is missing, or comes from an alias, has the place of what holds it."""
        while address not in self.names:
            address = address[:-1]
        return address


def read_yaml_text(path: Path, limit: int) -> str:
    return files.read_text(path, limit, fallback="cp1252")


def parse_yaml(path: Path, text: str, dialect: Dialect) -> Document:
    if control := _CONTROL.search(text):
        line = text.count("\n", 0, control.start()) + 1
        cause = f"control character {control[0]!r}; is this a text file?"
        raise YamlError(path, (line, 1), cause)
    parser = _LIBYAML if dialect.large else yaml.BaseLoader
    try:
        return _Reader(path, text, dialect, parser).document()
    except yaml.MarkedYAMLError as error:
        if parser is not _LIBYAML:
            # Each parser takes a few forms that the other refuses, such as a tab after a colon.
            with contextlib.suppress(yaml.YAMLError):
                return _Reader(path, text, dialect, _LIBYAML).document()
        line, cause = explain(error, text, parser)
        raise YamlError(path, (line, 1), f"not valid YAML: {cause}") from None
    except (ValueError, OverflowError):  # The Python parser's answer to an escape past Unicode.
        line = text.count("\n", 0, max(text.find("\\U"), 0)) + 1
        raise YamlError(path, (line, 1), "not valid YAML: an escape names no character") from None


def _place(event: Any) -> Place:
    """A quoted value starts after its quote."""
    in_quotes = getattr(event, "style", None) in ("'", '"')
    return event.start_mark.line + 1, event.start_mark.column + 1 + in_quotes


class _Reader:
    def __init__(self, path: Path, text: str, dialect: Dialect, parser: Any) -> None:
        self._path = path
        self._text = text
        self._dialect = dialect
        self._events: Iterator[Any] = yaml.parse(text, parser)
        self._names: dict[Address, Place] = {}
        self._values: dict[Address, Place] = {}
        self._anchors: dict[str, tuple[object, int]] = {}
        self._size = 0
        self._aliased = 0

    def document(self) -> Document:
        root = None
        for event in self._events:
            if not isinstance(event, yaml.DocumentStartEvent):
                continue
            value = self._value(next(self._events), ())
            if root and value:
                raise self._error(event, "a second YAML document; keep one to a file")
            root = root or value
        if not root:
            raise YamlError(self._path, (1, 1), "the file holds nothing")
        return Document(self._path, self._text, root, self._names, self._values)

    def _value(self, event: Any, address: Address) -> object:
        self._names.setdefault(address, self._values.setdefault(address, _place(event)))
        if isinstance(event, yaml.AliasEvent):
            return self._alias(event)
        if len(address) > self._dialect.max_depth:
            raise self._error(event, f"nested more than {self._dialect.max_depth} deep")
        if len(self._names) > MAX_VALUES:
            raise self._error(event, f"more than {MAX_VALUES:,} values in one file")
        if event.tag not in _HARMLESS_TAGS and not self._dialect.ignores_tags:
            raise self._error(event, f"the YAML tag {quoted(event.tag)} has no meaning here")
        size_before = self._size
        self._size += _VALUE_BYTES
        value: object
        if isinstance(event, yaml.ScalarEvent):
            value = event.value
            self._size += len(event.value)
        elif isinstance(event, yaml.SequenceStartEvent):
            items = enumerate(self._until(yaml.SequenceEndEvent))
            value = [self._value(item, (*address, index)) for index, item in items]
        else:
            value = self._mapping(address)
        if event.anchor:
            self._anchors[event.anchor] = value, self._size - size_before
        return value

    def _mapping(self, address: Address) -> dict[str, object]:
        fields: dict[str, object] = {}
        for key in self._until(yaml.MappingEndEvent):
            name = self._name(key)
            here = (*address, name)
            if name in fields:
                first = self._names[here][0]
                raise self._error(key, f"duplicate key {quoted(name)}, first on line {first}")
            self._names[here] = _place(key)
            fields[name] = self._value(next(self._events), here)
        if isinstance(merged := fields.get("<<"), dict):
            del fields["<<"]
            return merged | fields
        return fields

    def _name(self, event: Any) -> str:
        name = self._alias(event) if isinstance(event, yaml.AliasEvent) else None
        if isinstance(event, yaml.ScalarEvent):
            name = event.value
            if event.anchor:
                self._anchors[event.anchor] = name, len(event.value)
        if not isinstance(name, str):
            raise self._error(event, "the name of a field must be plain text")
        return name

    def _alias(self, event: Any) -> object:
        if not self._dialect.aliases:
            raise self._error(event, "aliases are not allowed here: quote a value that starts `*`")
        if event.anchor not in self._anchors:
            raise self._error(event, f"the alias {quoted(event.anchor)} has no anchor before it")
        value, size = self._anchors[event.anchor]
        self._size += size
        self._aliased += size
        if self._aliased > MAX_ALIASED_BYTES:
            raise self._error(event, f"aliases expand to more than {MAX_ALIASED_BYTES:,} bytes")
        return value

    def _until(self, end: type) -> Iterator[Any]:
        while not isinstance(event := next(self._events), end):
            yield event

    def _error(self, event: Any, cause: str) -> YamlError:
        return YamlError(self._path, _place(event), cause)
