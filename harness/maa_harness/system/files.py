"""Reading text as people save it, and telling whether files have changed."""

import codecs
import hashlib
import os
import stat
from collections.abc import Callable, Iterable
from pathlib import Path

from maa_harness.system import inputs
from maa_harness.system.errors import InputError, SetupError

# MS-DOS and CP/M end a text with this, and CP/M fills the last record with more.
_CTRL_Z = "\x1a"


def read_bytes(path: Path, limit: int, *, is_input: bool = True) -> bytes:
    """Read a file, refusing it as soon as it proves longer than `limit` bytes."""
    if is_input:
        inputs.note(path)
    try:
        with path.open("rb") as stream:
            data = stream.read(limit + 1)
    except OSError as error:
        raise SetupError(f"{path}: cannot read: {error.strerror}") from None
    if len(data) > limit:
        raise InputError(f"{path}: larger than the limit of {limit:,} bytes")
    return data


def read_text(path: Path, limit: int, fallback: str = "latin-1") -> str:
    return text_of(
        read_bytes(path, limit), str(path), lambda data: data.decode(fallback, "replace")
    )


def text_of(data: bytes, name: str, fallback: Callable[[bytes], str]) -> str:
    """UTF-8, UTF-16 or else `fallback`, with any byte-order mark, line ending or final Ctrl-Z."""
    encoding = _encoding_of(data)
    if encoding != "utf-8-sig" and len(data) % 2:
        data = data.removesuffix(_CTRL_Z.encode())  # `copy` adds one byte, whatever the encoding.
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        if encoding != "utf-8-sig":
            raise InputError(f"{name}: starts like {encoding} text, but is not") from None
        text = fallback(data.removeprefix(codecs.BOM_UTF8))
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    end = len(text.rstrip(_CTRL_Z + "\n"))
    return text[:end] + text[end:].partition(_CTRL_Z)[0]


def _encoding_of(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    # Without a mark, UTF-16 shows in the null half of the first two (ASCII) characters.
    nulls = [byte == 0 for byte in data[:4]]
    if nulls == [False, True, False, True]:
        return "utf-16-le"
    if nulls == [True, False, True, False]:
        return "utf-16-be"
    return "utf-8-sig"


def find_in_any_case(folder: Path, name: str) -> Path | None:
    """The file with just that name, or else the only one whose name differs from it in case."""
    try:
        found = [it for it in folder.iterdir() if it.name.lower() == name.lower() and it.is_file()]
    except OSError:
        found = [folder / name] if os.path.isfile(folder / name) else []
    found = [it for it in found if it.name == name] or sorted(found)
    if rival := next((it for it in found[1:] if not it.samefile(found[0])), None):
        raise InputError(f"{folder / name}: may be {found[0].name} or {rival.name}; rename one")
    return next(iter(found), None)


def digest_of_folders(*folders: Path) -> str:
    return digest_of_files(
        (path.relative_to(folder), path)
        for folder in folders
        for path in sorted(folder.rglob("*"))
        if path.is_file() and path.suffix != ".pyc"
    )


def digest_of_files(named_files: Iterable[tuple[Path, Path]]) -> str:
    """Of each file's given name, its run bit and its content, or else why it cannot be read."""
    digest = hashlib.sha256()
    for name, path in named_files:
        try:
            with path.open("rb") as stream:
                content = hashlib.file_digest(stream, "sha256").hexdigest()
            state = f"{path.stat().st_mode & stat.S_IXUSR} {content}"
        except OSError as error:
            state = f"error {error.errno}"
        digest.update(bytes(name) + f"\0{state}\0".encode())
    return digest.hexdigest()[:32]
