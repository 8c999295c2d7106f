"""From a YAML document to typed records.

msgspec converts a good document in one step. If it refuses, the document is walked beside the
record's annotations, down through each part that does not fit, to the smallest such part. An empty
section found there is filled in; anything else is an error at that part's line.
"""

import difflib
import types
import typing
from collections.abc import Collection
from pathlib import Path
from typing import Annotated, Any, Literal, TypeVar

import msgspec

from maa_harness.system.errors import SetupError
from maa_harness.system.wording import quoted
from maa_harness.yaml_files.document import (
    Address,
    Dialect,
    Document,
    YamlError,
    parse_yaml,
    read_yaml_text,
)

MAX_SETTINGS_BYTES = 500_000

R = TypeVar("R", bound=msgspec.Struct)

_SHAPES: dict[type, str] = {dict: "lines of the form `name: value`", list: "a list, such as [a, b]"}
_SCALARS = {int: "a whole number", float: "a number", bool: "true or false"}


class FieldError(ValueError):
    """A record's `__post_init__` raises this to blame one of its fields."""

    def __init__(self, address: Address, cause: str) -> None:
        super().__init__(cause)
        self.address = address


def read_settings(path: Path, layout: type[R]) -> R:
    """Read a small file that sets up a run, such as a manifest. A mistake in it is bad set-up."""
    text = read_yaml_text(path, MAX_SETTINGS_BYTES)
    try:
        return decode(parse_yaml(path, text, Dialect(aliases=False)), layout)
    except YamlError as error:
        raise SetupError(str(error)) from None


def decode(document: Document, layout: type[R]) -> R:
    """A class with a `parse` method reads its own text, and raises ValueError with the cause."""
    document.check_format()
    record: R
    try:
        record = _convert(document.root, layout)
    except msgspec.ValidationError:
        record = _convert(_mended(document, (), document.root, layout), layout)
    return record


def is_blank(value: object) -> bool:
    return value in ("", "~", "null")


def unknown(kind: str, name: str, known: Collection[str]) -> str:
    """The complaint about a name, with the nearest known one or else all of them."""
    by_lower_case = {each.lower(): each for each in known}
    close = difflib.get_close_matches(name[:100].lower(), by_lower_case, n=1)
    hint = f"did you mean `{by_lower_case[close[0]]}`?" if close else f"use {_choice(known)}"
    return f"unknown {kind} {quoted(name)}: {hint}"


def _choice(names: Collection[str]) -> str:
    return ("one of " if len(names) > 1 else "") + ", ".join(names)


def _convert(value: object, kind: Any) -> Any:
    return msgspec.convert(value, kind, strict=False, dec_hook=_parse)


def _parse(kind: Any, value: object) -> object:
    if not isinstance(value, str):
        raise ValueError("expected one value, not a list or a mapping")
    return kind.parse(value)


def _refusal(value: object, kind: Any) -> msgspec.ValidationError | None:
    try:
        _convert(value, kind)
    except msgspec.ValidationError as error:
        return error
    return None


def _mended(document: Document, address: Address, value: Any, kind: Any) -> object:
    """`value` with its empty sections filled in, so that it fits `kind`."""
    if not _refusal(value, kind):
        return value
    members = _members(kind)
    if is_blank(value) and (empty := _shape(members[0])) is not str:
        value = empty()
    if member := next((each for each in members if isinstance(value, _shape(each))), None):
        value = _mended_parts(document, address, value, _bare(member))
    if not (refusal := _refusal(value, kind)):
        return value
    if isinstance(blame := refusal.__cause__, FieldError):
        raise document.error((*address, *blame.address), str(blame))
    cause = str(blame) if blame else _mismatch(value, [member] if member else members)
    field = [f"{step}: " for step in address if isinstance(step, str)][-1:]
    complain = document.error if member else document.layout_error
    raise complain(address, "".join(field) + cause)


def _mended_parts(document: Document, address: Address, value: Any, kind: Any) -> object:
    arguments = typing.get_args(kind)
    if _is_record(kind):
        return _mended_record(document, address, value, kind)
    if isinstance(value, dict):
        for name in value:
            if _refusal(name, arguments[0]):
                cause = _mismatch(name, [arguments[0]], "field")
                raise document.layout_error((*address, name), cause)
        return {k: _mended(document, (*address, k), v, arguments[1]) for k, v in value.items()}
    if isinstance(value, list):
        kinds = arguments if _fixed_length(kind) else arguments[:1] * len(value)
        if len(kinds) == len(value):
            return [_mended(document, (*address, n), v, kinds[n]) for n, v in enumerate(value)]
    return value


def _mended_record(document: Document, address: Address, value: Any, kind: Any) -> object:
    fields = {field.encode_name: field for field in msgspec.structs.fields(kind)}
    mended = {}
    for name, given in value.items():
        if name not in fields:
            raise document.layout_error((*address, name), unknown("field", name, fields))
        field = fields[name]
        # An empty setting keeps its default. An empty test value must not go unchecked.
        is_setting = not any(hasattr(each, "parse") for each in _members(field.type))
        if field.required or not (is_setting and is_blank(given) and _refusal(given, field.type)):
            mended[name] = _mended(document, (*address, name), given, field.type)
    for name, field in fields.items():
        if field.required and name not in value:
            raise document.error(address, f"missing field `{name}`")
    return mended


def _mismatch(value: object, kinds: list[Any], noun: str = "value") -> str:
    if isinstance(value, str) and typing.get_origin(kinds[0]) is Literal:
        return unknown(noun, value, [str(each) for each in typing.get_args(kinds[0])])
    found = quoted(value) if isinstance(value, str) else "a mapping"
    if isinstance(value, list):
        found = f"a list of {len(value)}"
    return f"expected {' or '.join(map(_described, kinds))}, not {found}"


def _described(kind: Any) -> str:
    bare = _bare(kind)
    limits = kind.__metadata__[0] if bare is not kind else msgspec.Meta()
    if limits.description:
        return str(limits.description)
    if length := _fixed_length(bare):
        return f"a list of {length}"
    words = _SHAPES.get(_shape(bare)) or _SCALARS.get(bare, "one value")
    bounds = {
        "above": limits.gt,
        "of at least": limits.ge,
        "of at most": limits.le,
        "whose length is at least": limits.min_length,
        "whose length is at most": limits.max_length,
    }
    return words + "".join(f" {how} {bound}" for how, bound in bounds.items() if bound is not None)


def _members(kind: Any) -> list[Any]:
    if typing.get_origin(kind) in (typing.Union, types.UnionType):
        return [each for each in typing.get_args(kind) if each is not types.NoneType]
    return [kind]


def _bare(kind: Any) -> Any:
    return typing.get_args(kind)[0] if typing.get_origin(kind) is Annotated else kind


def _shape(kind: Any) -> type:
    """What YAML must give for this annotation: a dict, a list or a str."""
    origin = typing.get_origin(_bare(kind))
    if origin is dict or _is_record(_bare(kind)):
        return dict
    return list if origin in (list, tuple) else str


def _is_record(kind: Any) -> bool:
    return isinstance(kind, type) and issubclass(kind, msgspec.Struct)


def _fixed_length(kind: Any) -> int:
    arguments = typing.get_args(kind)
    return len(arguments) if typing.get_origin(kind) is tuple and ... not in arguments else 0
