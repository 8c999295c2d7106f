"""Finding vector files, and loading them into one set."""

import dataclasses
import functools
import os
from collections.abc import Iterable, Sequence
from pathlib import Path

from maa_harness.system import locations
from maa_harness.system.errors import InputError, SetupError
from maa_harness.vectors import schema
from maa_harness.vectors.document import read_document
from maa_harness.vectors.model import Case, Erratum, Origin, Parameters, VectorSet
from maa_harness.vectors.parts import Assembler
from maa_harness.vectors.rows import RowReader
from maa_harness.yaml_files import Document, decode

PARAMETERS_FILE = "parameters.yaml"


@functools.cache
def load_parameters() -> Parameters:
    document = read_document(locations.shipped("vectors") / PARAMETERS_FILE)
    file = decode(document, schema.ParametersFile)
    for name in ("segment_blocks", "max_blocks"):
        if getattr(file, name) == 0:
            raise document.error((name,), f"{name}: must be at least 1")
    values = file.A, file.B, file.C, file.D, file.segment_blocks, file.max_blocks
    return Parameters(*map(int, values))


@functools.cache
def shipped_vectors() -> VectorSet:
    """The shipped vectors alone, the same on every machine: no message folder is consulted."""
    return load_documents(map(read_document, vector_files(locations.shipped("vectors"))), [])


def load_vectors(extra: Sequence[Path] = (), messages: Path | None = None) -> VectorSet:
    """The shipped vectors, then those in the `extra` files and folders.

    Message files are looked for in `messages` or else $MAA_MESSAGES, and beside the vector file.
    """
    folders = message_folders(messages)
    if not extra and not folders:
        return shipped_vectors()
    return load_files([locations.shipped("vectors"), *extra], folders)


def load_files(roots: Sequence[Path], folders: Sequence[Path]) -> VectorSet:
    """The vectors in these files and folders. A file counts once, however often it is named."""
    paths: dict[Path, Path] = {}
    for root in roots:
        for path in vector_files(root):
            paths.setdefault(path.resolve(), path)
    read = set(paths)
    vectors = load_documents(map(read_document, paths.values()), folders, read)
    passed_over = [
        path
        for root in roots
        if root.is_dir() and root.resolve() != locations.shipped("vectors")
        for path in _files_under(root)
        if path.resolve() not in read
    ]
    return dataclasses.replace(vectors, passed_over=tuple(dict.fromkeys(passed_over)))


def message_folders(messages: Path | None) -> list[Path]:
    if messages is None and os.environ.get("MAA_MESSAGES"):
        messages = Path(os.environ["MAA_MESSAGES"])
    if messages is not None and not messages.is_dir():
        raise SetupError(f"{messages}: no such folder of messages")
    return [messages] if messages else []


def vector_files(root: Path) -> list[Path]:
    """`root` itself, or the YAML files under it: a folder's own before those of its folders."""
    if not root.is_dir():
        if not root.exists():
            raise SetupError(f"{root}: no such vector file or folder")
        return [root]
    others = _files_under(root)
    found = [path for path in others if _holds_vectors(path)]
    if not found:
        hint = f"; passed over {others[0].relative_to(root)}" if others else ""
        raise SetupError(f"{root}: holds no vector files (*.yaml){hint}")
    return found


def _files_under(root: Path) -> list[Path]:
    """Hidden files and folders, such as .git, are left out."""
    found = [
        path
        for path in root.rglob("*")
        if not path.is_dir()
        and not any(part.startswith(".") for part in path.relative_to(root).parts)
    ]
    return sorted(found, key=lambda path: (len(path.parts), path.parts))


def _holds_vectors(path: Path) -> bool:
    if path.name != PARAMETERS_FILE:
        return path.suffix.lower() in (".yaml", ".yml")
    # The name alone settles nothing: it may be a copy of our parameters, or a user's vectors.
    fields = {name[0] for name in read_document(path).names if name}
    return not fields <= set(schema.ParametersFile.__struct_fields__)


def load_documents(
    documents: Iterable[Document], folders: Sequence[Path], read: set[Path] | None = None
) -> VectorSet:
    """Published cases come first; otherwise the order is that of the files.

    The message files that they name are added to `read`.
    """
    parameters = load_parameters()
    cases: dict[str, Case] = {}
    errata: list[Erratum] = []
    for document in documents:
        file = decode(document, schema.VectorFile)
        assembler = Assembler([*folders, document.path.parent], set() if read is None else read)
        reader = RowReader(document, file, parameters, assembler)
        for case in reader.cases():
            if (first := cases.setdefault(case.id, case)) is not case:
                cause = f"duplicate id {case.id!r}, first at {first.location}"
                raise InputError(f"{case.location}: {cause}")
        errata += reader.errata()
    ordered = sorted(cases.values(), key=lambda case: case.origin is not Origin.PUBLISHED)
    return VectorSet(parameters, tuple(ordered), tuple(errata))
