"""A study file: the subjects of a comparison, under the names that its author gives them."""

import dataclasses
import os
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated, Literal

import msgspec

from maa_harness.conformance.subject import Subject, of_implementation
from maa_harness.generate.generator import is_generator
from maa_harness.study import paper
from maa_harness.subjects.implementation import Implementation
from maa_harness.subjects.resolve import HowToRead, resolve
from maa_harness.system.errors import HarnessError, SetupError
from maa_harness.system.wording import quoted
from maa_harness.yaml_files import (
    Dialect,
    Document,
    FieldError,
    YamlError,
    decode,
    parse_yaml,
    read_yaml_text,
)
from maa_harness.yaml_files.records import MAX_SETTINGS_BYTES

MAX_SUBJECTS = 100

_Words = Annotated[str, msgspec.Meta(max_length=100, description="up to 100 characters")]
_Title = Annotated[str, msgspec.Meta(max_length=300, description="up to 300 characters")]
_Place = Annotated[str, msgspec.Meta(min_length=1, max_length=4096, description="a name or a path")]


class _Listed(msgspec.Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    subject: _Place
    name: _Words = ""
    style: _Words = ""
    group: _Words = ""
    include: tuple[_Place, ...] | str = ()
    dialect: _Words = ""

    @property
    def folders(self) -> tuple[str, ...]:
        if isinstance(self.include, str):
            return (self.include,) if _said(self.include) else ()
        return self.include


class _StudyFile(msgspec.Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    format: Literal[1]
    title: _Title = ""
    subjects: tuple[_Listed, ...]

    def __post_init__(self) -> None:
        if not 1 <= len(self.subjects) <= MAX_SUBJECTS:
            cause = f"subjects: a study has 1 to {MAX_SUBJECTS}, not {len(self.subjects):,}"
            raise FieldError(("subjects",), cause)


@dataclass(frozen=True)
class Label:
    """What a study says of a subject. Where it says nothing, the manifest stands."""

    style: str | None = None
    group: str | None = None


@dataclass(frozen=True)
class Study:
    subjects: Sequence[Subject] = ()
    title: str = ""
    labels: dict[str, Label] = field(default_factory=dict)  # By the subject's name.

    def joined_by(self, others: Sequence[Subject]) -> "Study":
        """With those of `others` that it does not list already."""
        listed = {each.implementation.folder for each in self.subjects if each.implementation}
        new = [s for s in others if not (s.implementation and s.implementation.folder in listed)]
        return dataclasses.replace(self, subjects=[*self.subjects, *map(self._named_apart, new)])

    def _named_apart(self, subject: Subject) -> Subject:
        """A file or a folder whose name is taken goes by its path."""
        given = subject.implementation
        if subject.name in self.labels and given and not (given.built_in or given.generators):
            subject = dataclasses.replace(subject, name=os.path.join(os.curdir, given.argument))
        if subject.name in self.labels:
            raise SetupError(
                f"the study has a subject called {quoted(subject.name)}, and so has the "
                "command line: give the study's another `name`"
            )
        return subject


def read_study(path: Path, generators: Sequence[Path], how: HowToRead) -> Study:
    """`how` holds the command line's options, which each bare file gets after its own."""
    text = read_yaml_text(path, MAX_SETTINGS_BYTES)
    try:
        document = parse_yaml(path, text, Dialect(aliases=False))
        written = decode(document, _StudyFile)
    except YamlError as error:
        raise SetupError(str(error)) from None
    # Reading a text takes seconds, so what can be refused without that is refused first.
    _refuse_twins([_said(each.name) for each in written.subjects], document)
    places = [_place(each, n, document, generators) for n, each in enumerate(written.subjects)]
    found = []
    for index, (listed, (argument, folders)) in enumerate(
        zip(written.subjects, places, strict=True)
    ):
        reading = HowToRead([*folders, *how.include], _said(listed.dialect) or how.dialect)
        try:
            found.append(resolve(argument, generators, reading))
        except HarnessError as error:
            refusal = HarnessError(f"{document.location(('subjects', index, 'subject'))}: {error}")
            refusal.exit_status = error.exit_status
            raise refusal from None
    names = _names(written.subjects, found, path.parent)
    _refuse_twins(names, document)
    subjects, labels = [], {}
    for name, listed, implementation in zip(names, written.subjects, found, strict=True):
        subjects.append(dataclasses.replace(of_implementation(implementation), name=name))
        style = _said(listed.style)
        labels[name] = Label(
            paper.style_called(style) or style or None, _said(listed.group) or None
        )
    return Study(subjects, _said(written.title), labels)


def _said(text: str) -> str:
    """A label on one line. YAML's words for nothing say nothing."""
    return "" if text in ("~", "null") else " ".join(unicodedata.normalize("NFC", text).split())


def _place(
    listed: _Listed, index: int, document: Document, generators: Sequence[Path]
) -> tuple[str, list[Path]]:
    """The subject as the command line would name it, and its include folders."""

    def refusal(cause: str, *address: str | int) -> SetupError:
        where = document.location(("subjects", index, *address))
        return SetupError(f"{where}: {address[0]}: {cause}")

    def located(written: str) -> Path:
        path = document.path.parent / os.path.expanduser(written)
        # A path that was typed on Windows.
        return path if os.path.exists(path) else document.path.parent / written.replace("\\", "/")

    path, is_name = located(listed.subject), is_generator(listed.subject, generators)
    if not is_name and not os.path.exists(path):
        if any(mark in listed.subject for mark in "/\\.") or os.path.exists(listed.subject):
            raise refusal(f"there is no {path}; paths start at the study's own folder", "subject")
        is_name = True  # A slip in a NAME, which `resolve` explains.
    for name, given in (("include", listed.folders), ("dialect", _said(listed.dialect))):
        if given and (is_name or os.path.isdir(path)):
            raise refusal("this is for a bare file; a folder has it in its manifest", name)
    folders = [located(each) for each in listed.folders]
    for number, folder in enumerate(folders):
        if not os.path.isdir(folder):
            raise refusal(f"{folder} is not a folder", "include", number)
    if is_name:
        return listed.subject, folders
    # A folder that is spelled like one of our names must not be taken for it.
    return os.path.join(os.curdir, path) if len(path.parts) == 1 else str(path), folders


def _names(listed: Sequence[_Listed], found: Sequence[Implementation], home: Path) -> list[str]:
    """Without a `name`, a subject has its own, or its path where two would be alike."""

    def path_of(subject: str) -> str:
        # A report would cut an absolute path down to the very name that two share.
        return os.path.relpath(subject, home) if os.path.isabs(subject) else subject

    wanted = [_said(each.name) or it.name for each, it in zip(listed, found, strict=True)]
    return [
        name if _said(each.name) or wanted.count(name) == 1 else path_of(each.subject)
        for name, each in zip(wanted, listed, strict=True)
    ]


def _refuse_twins(names: Sequence[str], document: Document) -> None:
    for index, name in enumerate(names):
        if name and (first := names.index(name)) < index:
            line = document.name_place(("subjects", first, "name"))[0]
            raise SetupError(
                f"{document.location(('subjects', index, 'name'))}: the subject on line {line} is "
                f"called {quoted(name)} too: give one another `name`"
            )
