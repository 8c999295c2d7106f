"""The result model as JSON, and back."""

import itertools
import json
from pathlib import Path
from typing import Any

import msgspec

from maa_harness.study.model import Entry, Report
from maa_harness.system.errors import InputError
from maa_harness.system.files import read_bytes, text_of

_MAX_BYTES = 256_000_000
_LINE_WIDTH = 100
# Records that come by the hundred take one line each, however long.
_RECORD_KEY = "id"


def to_json(report: Report) -> str:
    document = msgspec.to_builtins(report)
    if report.run is None:
        document = _before("run", document)
        document["implementations"] = [_before("size", e) for e in document["implementations"]]
    return _laid_out(document, "") + "\n"


def _before(field: str, record: dict[str, Any]) -> dict[str, Any]:
    """The fields of a record that come before `field`: those that `maa check` fills in."""
    return dict(itertools.takewhile(lambda item: item[0] != field, record.items()))


def _laid_out(value: Any, indent: str) -> str:
    """Indented, but with small records on one line, so that two reports compare well."""
    flat = json.dumps(value)
    if not isinstance(value, dict | list | tuple) or len(indent + flat) <= _LINE_WIDTH:
        return flat
    inner = indent + " "
    if not isinstance(value, dict):
        items = [inner + _laid_out(item, inner) for item in value]
        return "[\n" + ",\n".join(items) + f"\n{indent}]"
    if _RECORD_KEY in value:
        return flat
    items = [f"{inner}{json.dumps(key)}: {_laid_out(item, inner)}" for key, item in value.items()]
    return "{\n" + ",\n".join(items) + f"\n{indent}}}"


def read_report(path: Path) -> Report:
    """Reads report.json, or what `maa check --json` printed."""
    data = read_bytes(path, _MAX_BYTES, is_input=False)
    try:
        report = msgspec.json.decode(text_of(data, str(path), bytes.decode), type=Report)
    except (msgspec.DecodeError, UnicodeDecodeError, RecursionError) as error:
        raise InputError(f"{path}: not a report of format 1: {error}") from None
    return msgspec.structs.replace(
        report,
        implementations=list(map(_with_completeness, report.implementations)),
        variants=list(map(_with_completeness, report.variants)),
    )


def _with_completeness(entry: Entry) -> Entry:
    """A report without the field `complete` shows by its cases what the clock left unrun."""
    was_cut_short = any(case.detail.startswith("too slow") for case in entry.exceptions)
    return msgspec.structs.replace(entry, complete=False) if was_cut_short else entry
