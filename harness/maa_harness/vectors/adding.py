"""Adding a case to a vector file, and leaving the rest of its text as it is."""

import hashlib
from pathlib import Path

from maa_harness.system import outputs
from maa_harness.system.errors import InputError
from maa_harness.vectors import schema
from maa_harness.vectors.document import MAX_FILE_BYTES, parse_document
from maa_harness.vectors.loading import load_documents
from maa_harness.vectors.message import bytes_of
from maa_harness.vectors.model import Case, Check, Origin
from maa_harness.vectors.writing import row, vector_file
from maa_harness.yaml_files import Document, decode, read_yaml_text


def default_id(check: Check) -> str:
    """The same for the same key and message, so that adding a case twice is noticed."""
    data = check.message.data if check.message else b""
    return f"added-{hashlib.sha256(bytes_of(*check.inputs) + data).hexdigest()[:8]}"


def holds_cases(path: Path) -> bool:
    """An empty file, a pipe or a device has none to keep, and gets a whole new vector file."""
    return outputs.descriptor_of(path) is None and bool(outputs.start_of(path, 1))


def add_case(path: Path, case: Case) -> None:
    if not holds_cases(path):
        text = vector_file([case], {})
        load_documents([parse_document(path, text)], [])  # Never write what cannot be read back.
        outputs.write_file(path, text)
        return
    text = read_yaml_text(path, MAX_FILE_BYTES)
    document = parse_document(path, text)
    if (origin := decode(document, schema.VectorFile).origin) != Origin.USER.value:
        raise InputError(f"{path}: holds {origin} vectors; add to a file of your own")
    before = {old.id: old for old in load_documents([document], []).cases}
    if case.id in before:
        raise InputError(f"{before[case.id].location}: the id {case.id!r} is already taken")
    text = _with_row(document, text, row(case))
    if len(text.encode()) > MAX_FILE_BYTES:
        raise InputError(f"{path}: would pass the limit of {MAX_FILE_BYTES:,} bytes")
    try:
        after = {
            new.id: new.checks for new in load_documents([parse_document(path, text)], []).cases
        }
    except InputError:
        after = {}
    if after != {each.id: each.checks for each in (*before.values(), case)}:
        raise InputError(f"{path}: cannot add here: write `cases` with one `-` to an item")
    outputs.write_file(path, text, updates=True)


def _with_row(document: Document, text: str, new: list[str]) -> str:
    lines = text.rstrip("\n").split("\n")
    sections = {name: place[0] for name, place in document.names.items() if len(name) == 1}
    start = sections.get(("cases",))
    if start is None:
        return "\n".join([*lines, "", "cases:", *(f"  {line}" for line in new)]) + "\n"
    later = [line for line in sections.values() if line > start]
    end = min(later, default=len(lines) + 1) - 1
    while end > start and (not lines[end - 1] or lines[end - 1].startswith("#")):
        end -= 1
    dashes = (line.index("-") for line in lines[start:end] if line.lstrip().startswith("-"))
    indent = " " * next(dashes, 2)
    lines[end:end] = [indent + line for line in new]
    return "\n".join(lines) + "\n"
