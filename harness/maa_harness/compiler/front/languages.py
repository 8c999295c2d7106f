"""Choosing a front end by file suffix."""

import importlib
from collections.abc import Sequence
from pathlib import Path

from maa_harness.compiler.core.program import Specification
from maa_harness.compiler.front.c import read_external_c
from maa_harness.compiler.language import Language
from maa_harness.compiler.nesting import with_deep_stack
from maa_harness.compiler.source import Source
from maa_harness.system.errors import SetupError

# Each language is a package here, with `load(path, include_folders) -> Specification` and a
# `language.LANGUAGE`. It is imported only when it is needed, as that takes time.
LANGUAGE_OF_SUFFIX = {
    ".lnt": "lnt",
    ".lotos": "lotos",
    ".lot": "lotos",
    ".lib": "lotos",
    ".rec": "rec",
    ".vdmsl": "vdm",
    ".vdm": "vdm",
    ".tex": "z",
}
NAMES = tuple(dict.fromkeys(LANGUAGE_OF_SUFFIX.values()))


@with_deep_stack
def load(
    path: Path, include_folders: Sequence[Path] = (), dialect: str | None = None
) -> Specification:
    """Parse and check a specification, with everything that it imports.

    `dialect` is the year of the LNT that the text is written in. Other languages ignore it.
    """
    language = language_of(path)
    front_end = importlib.import_module(f"maa_harness.compiler.front.{language.name}")
    options = {"dialect": dialect} if language.has_dialects else {}
    specification: Specification = front_end.load(path, tuple(include_folders), **options)
    if specification.program.c_type_files or specification.program.c_function_files:
        read_external_c(specification.program)
    return specification


def named(name: str) -> Language:
    """One of NAMES."""
    record = importlib.import_module(f"maa_harness.compiler.front.{name}.language")
    language: Language = record.LANGUAGE
    return language


def language_of(path: Path) -> Language:
    language = LANGUAGE_OF_SUFFIX.get(path.suffix.lower())
    if language is None:
        known = ", ".join(LANGUAGE_OF_SUFFIX)
        raise SetupError(f"{path}: cannot tell the language: the name must end in one of {known}")
    is_literate_vdm = language == "z" and r"\begin{vdm_al}" in Source.read(path).text
    return named("vdm" if is_literate_vdm else language)
