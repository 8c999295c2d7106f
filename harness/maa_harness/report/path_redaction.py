"""Taking this machine's paths out of a report before it is written: reports get published."""

import re
import sys
import tempfile
from pathlib import Path
from typing import Any

import msgspec

from maa_harness.study.model import Report
from maa_harness.system import locations

_ELLIPSIS = "..."
# These fields of the model are shown as they are.
_SOURCE_TEXT = ("pieces", "typeset")
# The folders of an absolute path, but not of a URL, a relative path or a fraction.
_FOLDERS = re.compile(
    r"(?<![\w./<>)*:])(?:/[^\s/'\"`:,()]+)+(?=/[^\s/])|(?<=\.\.\.)(?:/[^\s/'\"`:]+)+(?=/)"
)


def without_paths(report: Report) -> Report:
    """Keeps the last part of each path. Names that become alike are numbered."""
    # These are known by name, so they go even if they have spaces in them.
    known = {Path.cwd(), Path.home(), Path(tempfile.gettempdir()), Path(sys.prefix)}
    known.add(locations.cache())
    folders = sorted((str(path) for path in known if path.name), key=len, reverse=True)
    prefix = re.compile(rf"(?<![\w./])(?:{'|'.join(map(re.escape, folders))})(?![\w-])")

    def clean(value: Any) -> Any:
        if isinstance(value, str):
            return _FOLDERS.sub(_folders_left_out, prefix.sub(_ELLIPSIS, value))
        if isinstance(value, dict):
            return {
                key: item if key in _SOURCE_TEXT else clean(item) for key, item in value.items()
            }
        return [clean(item) for item in value] if isinstance(value, list | tuple) else value

    document = clean(msgspec.to_builtins(report))
    names: list[str] = []
    for entry in document["implementations"]:
        names.append(entry["name"])
        if (repeats := names.count(entry["name"])) > 1:
            entry["name"] += f" ({repeats})"
    return msgspec.convert(document, Report)


def _folders_left_out(found: re.Match[str]) -> str:
    return "" if found.string.endswith(_ELLIPSIS, 0, found.start()) else _ELLIPSIS
