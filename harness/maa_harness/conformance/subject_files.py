"""The files that a subject is made of, so that no report is written over one."""

import os
from collections.abc import Iterable, Iterator
from pathlib import Path

from maa_harness.conformance.subject import Subject

# What an earlier report may have left among a subject's files.
_REPORT_SUFFIXES = (".xml", ".json", ".html", ".md", ".csv", ".tex", ".svg")


def files_of(subject: Subject) -> Iterator[Path]:
    """What another's program opens is not known, so the files near it count as well."""
    if implementation := subject.implementation:
        yield from implementation.files_read()
        if not implementation.manifest.is_parsed:
            near = implementation.folder.rglob("*")
            yield from (path for path in near if path.suffix.lower() not in _REPORT_SUFFIXES)
        words = (*implementation.manifest.command, *implementation.manifest.build)
        yield from _named(words, implementation.folder)
    elif subject.arguments[:1] == ("--python",):
        module = subject.arguments[1].rpartition(":")[0]
        path = Path(module if module.endswith(".py") else module.replace(".", os.sep) + ".py")
        yield from (*path.parent.glob("*.py"), *path.with_suffix("").rglob("*.py"))
    else:
        yield from _named(subject.prepare().command, Path())


def _named(words: Iterable[str], folder: Path) -> Iterator[Path]:
    for word in words:
        named = (folder / word, folder / word.partition("=")[2])
        yield from filter(os.path.isfile, named)
