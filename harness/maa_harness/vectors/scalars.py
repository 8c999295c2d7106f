"""The kinds of text in a vector file: how each is parsed, and how JSON Schema describes it."""

import re
from typing import Any, ClassVar, Self

from maa_harness.system.wording import quoted
from maa_harness.vectors.spelling import parse_count, parse_hex


class Number(int):
    @classmethod
    def parse(cls, text: str) -> Self:
        return cls(parse_count(text))

    @classmethod
    def json_schema(cls) -> dict[str, Any]:
        return {"type": ["integer", "string"], "minimum": 0, "pattern": "^[0-9][0-9,_ ]*$"}


class Format(Number):
    @classmethod
    def parse(cls, text: str) -> Self:
        if text != "1":
            raise ValueError(f"this version reads format 1, not {quoted(text)}")
        return cls(1)

    @classmethod
    def json_schema(cls) -> dict[str, Any]:
        return {"enum": [1, "1"]}


class Word(Number):
    digits: ClassVar[int] = 8

    @classmethod
    def parse(cls, text: str) -> Self:
        return cls(parse_hex(text, cls.digits))

    @classmethod
    def json_schema(cls) -> dict[str, Any]:
        # An editor's YAML parser takes unquoted digits for a number before it validates them.
        byte = r"\s*(0[xX])?[0-9A-Fa-f]{2}"
        return {"type": ["string", "number"], "pattern": rf"^({byte}){{{cls.digits // 2}}}\s*$"}


class Octet(Word):
    digits = 2


class Key(Word):
    digits = 16


class Digest(Word):
    digits = 64


class Name(str):
    """An id or a tag. It is safe in a file name, a command and any language's comments."""

    _PATTERN = r"^(?=.{1,80}$)[A-Za-z0-9]+([._-][A-Za-z0-9]+)*$"

    @classmethod
    def parse(cls, text: str) -> Self:
        if not re.fullmatch(cls._PATTERN, text):
            raise ValueError(
                f"{quoted(text)} is not a name: use letters and digits, joined by single "
                "'-', '_' or '.', and 80 characters at most"
            )
        return cls(text)

    @classmethod
    def json_schema(cls) -> dict[str, Any]:
        return {"type": ["string", "number"], "pattern": cls._PATTERN}
