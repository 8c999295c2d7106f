"""The whole-message vectors in other people's formats, in the order in which they are asked."""

import enum
import hashlib
import itertools
import json
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import jinja2

from maa_harness.vectors.message import Message, Recipe, bytes_of
from maa_harness.vectors.model import Case, Demand

_HEADER = (
    "Test vectors for the Message Authenticator Algorithm, written by `maa vectors export`.",
    "The MAA is broken and was withdrawn in 2002: never protect anything with it.",
)
# The message of ISO 8730 Annex E is not ours to give away, so it is known by its length and digest.
_ANNEX_E_BYTES = 334
_ANNEX_E_SHA256 = "1a72cbdc7b362f328da6d8223c9475fecfb153ae5be56934d46b6de0b04bc392"


class Format(enum.StrEnum):
    JSON = "json"
    RSP = "rsp"
    C = "c"


@dataclass(frozen=True)
class Vector:
    number: int
    """Its place among all the loaded vectors, which no selection changes."""
    id: str
    case: Case
    key: bytes
    message: Message
    mac: bytes
    """Empty if a refusal is expected."""
    demand: Demand


def flatten(cases: Iterable[Case]) -> list[Vector]:
    """One vector for each `mac` check. The ids of a sequence's checks end in .1, .2 and so on."""
    vectors = []
    numbers = itertools.count(1)
    for case in cases:
        if case.missing:
            next(numbers)  # The others keep their numbers when its message is supplied.
        vectors += [
            Vector(
                next(numbers),
                f"{case.id}.{place}" if len(case.checks) > 1 else case.id,
                case,
                bytes_of(*check.inputs),
                check.message,
                bytes_of(*(z for z in check.expected if z is not None)),
                check.demand,
            )
            for place, check in enumerate(case.checks, start=1)
            if check.message is not None
        ]
    return vectors


def holds_annex_e(vector: Vector) -> bool:
    starts = (part[:_ANNEX_E_BYTES] for part in vector.message.parts if isinstance(part, bytes))
    return any(hashlib.sha256(start).hexdigest() == _ANNEX_E_SHA256 for start in starts)


def export(vectors: list[Vector], format: Format) -> str:
    return {Format.JSON: _wycheproof, Format.RSP: _rsp, Format.C: _c_header}[format](vectors)


def _wycheproof(vectors: list[Vector]) -> str:
    results = {
        Demand.RESULT: ("valid", []),
        Demand.RESULT_OR_REFUSAL: ("acceptable", ["LargestLength"]),
        Demand.REFUSAL: ("invalid", ["UndefinedLength"]),
    }
    groups = [
        {
            "type": "MacTest",
            "source": {"name": source or "unstated", "version": "1"},
            "keySize": 64,
            "tagSize": 32,
            "tests": [
                {
                    "tcId": vector.number,
                    "comment": ": ".join(filter(None, (vector.id, vector.case.purpose))),
                    "flags": results[vector.demand][1],
                    "key": vector.key.hex(),
                    "msg": vector.message.data.hex(),
                    "tag": vector.mac.hex(),
                    "result": results[vector.demand][0],
                }
                for vector in group
            ],
        }
        for source, group in itertools.groupby(vectors, lambda vector: vector.case.source)
    ]
    notes = {
        "LargestLength": "The sources disagree: give this MAC, or refuse the message.",
        "UndefinedLength": "No MAC is defined for this length. A refusal is recommended.",
    }
    document = {
        "algorithm": "MAA",
        "schema": "mac_test_schema_v1.json",
        "numberOfTests": len(vectors),
        "header": _HEADER,
        "notes": {flag: {"bugType": "EDGE_CASE", "description": notes[flag]} for flag in notes},
        "testGroups": groups,
    }
    return json.dumps(document, indent=2) + "\n"


def _rsp(vectors: list[Vector]) -> str:
    results = {Demand.RESULT: "P", Demand.RESULT_OR_REFUSAL: "A", Demand.REFUSAL: "F"}
    lines = [f"# {line}" for line in _HEADER]
    lines += [
        "# format: 1",
        "# Len is in bits; where it is 0, Msg = 00 stands for no bytes.",
        "# Result: P, the MAC is required; A, a refusal passes too; F, a refusal is recommended.",
        "",
        "[Klen = 8]",
        "[Tlen = 4]",
    ]
    for count, vector in enumerate(vectors):
        lines += ["", f"# {vector.id}", f"Count = {count}", f"Len = {8 * vector.message.size}"]
        lines += [f"Key = {vector.key.hex()}", f"Msg = {vector.message.data.hex() or '00'}"]
        lines += [f"Mac = {vector.mac.hex()}"] if vector.mac else []
        lines += [f"Result = {results[vector.demand]}"]
    return "\n".join(lines) + "\n"


def _c_header(vectors: list[Vector]) -> str:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters["octets"] = lambda data: ", ".join(f"0x{byte:02X}" for byte in data)
    environment.tests["recipe"] = lambda part: isinstance(part, Recipe)
    return environment.get_template("vectors.h.j2").render(header=_HEADER, vectors=vectors)
