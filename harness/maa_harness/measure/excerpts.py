"""The sections of a specification, cut from its text to be read side by side."""

import itertools
import textwrap
from collections import defaultdict
from collections.abc import Iterator, Sequence

from maa_harness.compiler.nesting import with_deep_stack
from maa_harness.measure.declarations import language_named
from maa_harness.measure.landmarks import landmarks_of
from maa_harness.measure.outline import Declaration, Outline, Piece, Text
from maa_harness.measure.records import Excerpt
from maa_harness.measure.sections import sections_of
from maa_harness.measure.text_size import TextSize, read_source
from maa_harness.measure.whole_text import WholeText
from maa_harness.subjects.implementation import Implementation
from maa_harness.system import store

_MAX_TYPESET = 300_000
# A longer excerpt is shortened, though all of it is counted: nobody reads it side by side.
_MAX_LINES = 400


def excerpts_of(implementation: Implementation) -> list[Excerpt]:
    if not language_named(implementation.manifest.language):
        return []
    key = (implementation.digest(), implementation.manifest.sections)
    return store.cached("excerpts", key, list[Excerpt], lambda: _excerpts(implementation))


def typeset_text(implementation: Implementation) -> str | None:
    """The whole of a Z specification in its mathematical symbols, without the prose."""
    language = language_named(implementation.manifest.language)
    if not language or not language.typeset:
        return None
    return language.typeset(read_source(implementation.main_file())[:_MAX_TYPESET])


@with_deep_stack
def _excerpts(implementation: Implementation) -> list[Excerpt]:
    whole, named = WholeText.of(implementation), implementation.manifest.sections
    outline = whole.outline()
    sections = {section: _declared(outline, names) for section, names in named.items()}
    if whole.binding:
        landmarks = landmarks_of(whole.binding)
        sections = sections_of(outline, landmarks, sections)
    found = []
    for section, declarations in sections.items():
        pieces = [piece for each in declarations for piece in outline.pieces.get(each, ())]
        if pieces := pieces + _frames(outline, named.get(section, ())):
            found.append(_excerpt(section, pieces, outline))
    return found


def _declared(outline: Outline, names: Sequence[str]) -> list[Declaration]:
    return [
        declaration
        for name in names
        for declaration, pieces in outline.pieces.items()
        if _plain(pieces[0].name) == _plain(name)
    ]


def _frames(outline: Outline, names: Sequence[str]) -> list[Piece]:
    """A manifest may name a whole LOTOS type, if no operation shares the name."""
    wanted = {_plain(name) for name in names if not _declared(outline, [name])} - {""}
    return [it for text in outline.texts for it in text.frames if _plain(it.name) in wanted]


def _excerpt(section: str, pieces: Sequence[Piece], outline: Outline) -> Excerpt:
    numbers: dict[Text, set[int]] = defaultdict(set)
    for text, _, lines in pieces:
        numbers[text].update(range(_start_of_comments(text, lines.start), lines.stop))
    sizes = {text: text.size(numbers[text]) for text in outline.texts if text in numbers}
    runs: list[str] = []
    room = _MAX_LINES
    for text in sizes:
        runs += map(textwrap.dedent, _runs(text, sorted(numbers[text])[: max(room, 0)]))
        room -= len(numbers[text])
    main = max(sizes, key=lambda text: sizes[text].tokens)
    if typeset := outline.language.typeset:
        runs = [typeset("\n".join(runs))]
    size = sum(sizes.values(), TextSize())
    names = list(dict.fromkeys(piece.name.replace("\\_", "_").strip("_") for piece in pieces))
    return Excerpt(
        section, main.path.name, runs, size.lines, size.tokens, room < 0, bool(typeset), names
    )


def _start_of_comments(text: Text, number: int) -> int:
    """The first of the lines just above this one that hold only comments."""
    while number > 0 and text.lines[number - 1].strip() and not text.code_lines[number - 1].strip():
        number -= 1
    return number


def _runs(text: Text, numbers: Sequence[int]) -> Iterator[str]:
    """Lines that only blank lines separate stay together."""
    run = [text.lines[number] for number in numbers[:1]]
    for previous, number in itertools.pairwise(numbers):
        if any(line.strip() for line in text.lines[previous + 1 : number]):
            yield "\n".join(run)
            run = []
        elif number > previous + 1:
            run.append("")
        run.append(text.lines[number])
    if run:
        yield "\n".join(run)


def _plain(name: str) -> str:
    """Without the case, the infix marks and the escapes that differ from language to language."""
    return name.replace("\\", "").strip("_").replace("-", "_").casefold()
