"""Assembling a message from the parts that a vector file names."""

import codecs
import hashlib
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from maa_harness.system import files
from maa_harness.system.errors import SetupError
from maa_harness.system.wording import quoted
from maa_harness.vectors import schema
from maa_harness.vectors.message import Message, Recipe, padded
from maa_harness.vectors.spelling import parse_bytes

_CTRL_Z = b"\x1a"
MAX_MESSAGE_BYTES = 16 << 20
MAX_TOTAL_BYTES = 256 << 20

_LETTER_BEYOND_HEX = re.compile(r"[^\W\dA-Fa-fXx_]")


class MissingMessage(Exception):
    """A message file was not supplied. The text says how to supply it."""


@dataclass
class Assembler:
    """For the messages of one vector file."""

    folders: Sequence[Path]
    """Where message files are looked for."""
    files_read: set[Path] = field(default_factory=set)
    _total: int = 0

    def message(self, parts: schema.Parts) -> Message:
        """Raises ValueError for a bad part, and MissingMessage."""
        pieces: list[bytes | Recipe] = []
        size = 0
        for part in parts if isinstance(parts, list) else [parts]:
            pieces.append(self._piece(part))
            size += Message.of(pieces[-1]).size
            check_size(size)
        self._total += size
        if self._total > MAX_TOTAL_BYTES:
            raise ValueError(f"more than {MAX_TOTAL_BYTES:,} bytes of messages in one file")
        return Message.of(*pieces)

    def _piece(self, part: str | schema.Part) -> bytes | Recipe:
        match part:
            case str(digits) if _LETTER_BEYOND_HEX.search(digits):
                raise ValueError(f"{quoted(digits)} is not hex; write text as {{text: ...}}")
            case str(digits) | schema.Part(hex=str(digits), text=None, make=None, file=None):
                return parse_bytes(digits)
            case schema.Part(hex=None, text=str(text), make=None, file=None):
                return text.encode()
            case schema.Part(hex=None, text=None, make=schema.MakeMessage() as make, file=None):
                return Recipe(int(make.blocks), int(make.init), int(make.increment))
            case schema.Part(hex=None, text=None, make=None, file=schema.MessageFile() as file):
                check_size(file.bytes * (file.copies or 1))
                data = self._file(file)
                return data if file.copies is None else padded(data) * file.copies
        raise ValueError("give exactly one of hex, text, make and file; a list joins several")

    def _file(self, file: schema.MessageFile) -> bytes:
        found = [path for folder in self.folders for path in _named(file.name, folder)]
        if not found:
            obtain = f" ({file.obtain})" if file.obtain else ""
            raise MissingMessage(
                f"needs {file.name}{obtain}; give its folder with --messages or MAA_MESSAGES"
            )
        self.files_read.add(found[0].resolve())
        data = files.read_bytes(found[0], MAX_MESSAGE_BYTES)
        for original in _before_saving(data):
            if len(original) == file.bytes and int(_digest(original), 16) == file.sha256:
                return original
        raise SetupError(
            f"{found[0]}: not the message that the vectors name: expected {file.bytes} bytes "
            f"with SHA-256 {file.sha256:064x}, found {len(data)} with {_digest(data)}"
        )


def _named(name: str, folder: Path) -> list[Path]:
    """The file with exactly this name, or else those whose names differ only in case."""
    path = folder / name
    if path.is_file():
        return [path]
    try:
        others = sorted(path.parent.iterdir())
    except OSError:
        return []
    return [each for each in others if each.name.lower() == path.name.lower() and each.is_file()]


def _before_saving(data: bytes) -> Iterator[bytes]:
    """What a file may have held before an editor or a transfer changed it."""
    yield data
    data = data.removesuffix(_CTRL_Z) if len(data) % 2 else data
    yield data
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        data = data.decode("utf-16", errors="replace").encode()
    data = data.removeprefix(codecs.BOM_UTF8).rstrip(_CTRL_Z)
    unix = data.replace(b"\r\n", b"\n")
    for text in (data, unix, unix.replace(b"\r", b"\n")):
        yield from (text, text.removesuffix(b"\n"), text.rstrip(b"\r\n"), text + b"\n")


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def check_size(size: int) -> None:
    if size > MAX_MESSAGE_BYTES:
        raise ValueError(f"{size:,} bytes is over the limit of {MAX_MESSAGE_BYTES:,} for a vector")
