"""The cache: records and folders that are slow to make.

An entry is found by its kind and its key. The `repr` of the key must tell everything that decides
the entry, except the harness, Python and the libraries, which are added here. A record is also
stored with a seal, a digest of its name and content; a folder's seal is such a record. What does
not match its seal counts as absent, so a cut, changed, swapped or half-written entry is made again.
"""

import contextlib
import fcntl
import functools
import hashlib
import os
import re
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TypeVar

import msgspec

from maa_harness.system import locations
from maa_harness.system.errors import SetupError
from maa_harness.system.files import digest_of_folders
from maa_harness.system.stopping import scratch_folder

Value = TypeVar("Value")

# An installed library's version is in the name of its metadata, which is far quicker to list.
_LIBRARY = re.compile(r"(?i)(jinja2|lark|msgspec|pycparser|pygments|pyyaml|z3.solver)-.*-info")


def recall(kind: str, key: object, value_type: type[Value]) -> Value | None:
    return _read(place_of(kind, key), value_type)


def keep(kind: str, key: object, value: object) -> None:
    """A cache that cannot be written costs only time."""
    with contextlib.suppress(OSError):
        _write(place_of(kind, key), value)


def cached(kind: str, key: object, value_type: type[Value], compute: Callable[[], Value]) -> Value:
    if (value := recall(kind, key, value_type)) is None:
        keep(kind, key, value := compute())
    return value


def folder(kind: str, key: object, fill: Callable[[Path], object]) -> Path:
    """A folder that nobody may change. If it is not there, `fill` is given an empty one."""
    place = place_of(kind, key)
    if is_intact(place):
        return place
    with writing_in(place.parent), scratch_folder(place.parent) as scratch:
        (new := scratch / "new").mkdir()
        fill(new)
        with locked(place.parent):  # Another process may have made it meanwhile, and be using it.
            if not is_intact(place):
                if os.path.lexists(place):
                    place.rename(scratch / "damaged")
                _write(_seal_of(place), digest_of_folders(new))
                new.rename(place)
    return place


def is_intact(place: Path) -> bool:
    """Whether a folder of the store holds what it was given, with the same run bits."""
    with contextlib.suppress(OSError):
        return place.is_dir() and _read(_seal_of(place), str) == digest_of_folders(place)
    return False


def place_of(kind: str, key: object) -> Path:
    return locations.cache() / kind / _digest(repr((_surroundings(), key)).encode()).decode()


@contextlib.contextmanager
def writing_in(parent: Path) -> Iterator[None]:
    """Make a folder of the cache, and report a failure to write there as bad set-up."""
    try:
        parent.mkdir(parents=True, exist_ok=True)
        yield
    except OSError as error:
        raise SetupError(
            f"{parent}: cannot write: {error.strerror}; set MAA_CACHE to a writable folder"
        ) from None


@contextlib.contextmanager
def locked(parent: Path) -> Iterator[None]:
    """Wait until no other thread or process holds this folder of the cache."""
    with (parent / "lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield


@functools.cache
def _surroundings() -> tuple[str, str, list[str]]:
    package = locations.PACKAGE
    product = digest_of_folders(package, *map(locations.shipped, ("generators", "vectors")))
    libraries: list[str] = []
    for entry in sys.path:
        with contextlib.suppress(OSError):
            libraries += sorted(filter(_LIBRARY.fullmatch, os.listdir(entry)))
    return product, sys.version, list(dict.fromkeys(libraries))


def _read(place: Path, value_type: type[Value]) -> Value | None:
    with contextlib.suppress(OSError, msgspec.MsgspecError):
        seal, _, content = place.read_bytes().partition(b"\n")
        if seal == _digest(place.name.encode() + content):
            return msgspec.json.decode(content, type=value_type)
    return None


def _write(place: Path, value: object) -> None:
    content = msgspec.json.encode(value)
    place.parent.mkdir(parents=True, exist_ok=True)
    with scratch_folder(place.parent) as scratch:
        (scratch / "new").write_bytes(_digest(place.name.encode() + content) + b"\n" + content)
        (scratch / "new").replace(place)


def _seal_of(place: Path) -> Path:
    return place.with_name(f"{place.name}.seal")


def _digest(data: bytes) -> bytes:
    return hashlib.sha256(data).hexdigest()[:32].encode()
