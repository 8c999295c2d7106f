"""What the search found, as places and as paragraphs of preformatted text."""

import itertools
import os
from collections.abc import Iterator, Sequence
from pathlib import Path

from maa_harness.compiler.core.sorts import Origin
from maa_harness.compiler.source import Position, Source
from maa_harness.conformance.results import Place
from maa_harness.faults.places import callers, panel
from maa_harness.faults.places.draft import MAX_STEPS_A_RUN, Draft, Outcome
from maa_harness.faults.places.inquest import Inquest
from maa_harness.faults.places.judging import Judgement
from maa_harness.faults.places.search import Search
from maa_harness.faults.places.sites import sites_of
from maa_harness.faults.places.suspects import reached
from maa_harness.faults.places.tokens import C, Edit, File, diff, edited, key_of
from maa_harness.faults.places.vocabulary import Vocabulary
from maa_harness.prove.check.mac import MOST_UNROLLED
from maa_harness.system.wording import count, printable, series
from maa_harness.vectors.requests import spell_request

Told = tuple[tuple[Place, ...], tuple[str, ...]]

_REQUEST_WIDTH = 60
_FAILURES_RUN_AGAIN = 60


def of_repairs(search: Search, ways: Sequence[Judgement]) -> Told:
    places: dict[Place, None] = {}
    paragraphs = list(_chain(search))
    for number, way in enumerate(ways):
        lines = _by_line(search, way.draft)
        for edits in lines:
            place, lead = _place(search, edits, is_offered=True), "or " * bool(number)
            if place not in places:
                paragraphs.append(_explained(search, way.draft, edits, place, lead))
            places[place] = None
        counts = way.result.counts
        which = "this repair" if len(lines) == 1 else f"these {len(lines)} repairs"
        verdict = f"With {which}{' instead' * bool(number)}, the text was built again, and passes "
        verdict += f"the {count(counts.passed, 'case')} that it supports"
        verdict += f" ({counts.not_run} not run)" * bool(counts.not_run)
        proof = _with_own_paths(search, _proof(way))
        paragraphs.append(f"{verdict}.\n{proof}\n{_diff(search, way.draft.all_edits)}".rstrip("\n"))
    return tuple(places), tuple(map(_safe, paragraphs))


def _proof(way: Judgement) -> str:
    if not (proofs := way.proofs):
        return "No proof of it was tried."
    for finding in (*proofs.findings, *proofs.parts):
        if finding.verdict == "refuted":
            return f"But the prover finds it still wrong: {finding.detail}."
    if way.is_out_of_time and not (proofs.mac_lengths and proofs.mac_lengths[1] > MOST_UNROLLED):
        return f"It was not proved in {way.seconds_to_prove} s; `maa prove` would try for longer."
    return f"Of the mended text: {proofs.summary}"


def without_repair(search: Search) -> Told:
    """An edit that mends a whole operation gives a place, but is not offered while cases fail."""
    draft, paragraphs = search.furthest, list(_chain(search))
    places = [_place(search, edits, is_offered=False) for edits in _by_line(search, draft)]
    for place, edits in zip(places, _by_line(search, draft), strict=True):
        paragraphs.append(_explained(search, draft, edits, place, ""))
    if places:
        paragraphs.append("Cases still fail after that, so no repair is offered.")
    elif inquest := search.inquests.get(draft):
        paragraphs.append("No small edit was found that mends the text, so no line is named.")
        paragraphs += _last_call(search, inquest)
    return tuple(places), tuple(map(_safe, paragraphs))


def _safe(paragraph: str) -> str:
    return "\n".join(map(printable, paragraph.expandtabs().split("\n")))


def _by_line(search: Search, draft: Draft) -> list[list[Edit]]:
    def line_of(edit: Edit) -> tuple[Path, int]:
        return edit.file, _position(search, edit).line

    return [list(edits) for _, edits in itertools.groupby(sorted(draft.all_edits), line_of)]


def _position(search: Search, edit: Edit) -> Position:
    before = (text := search.scratch.files[edit.file].text)[: edit.offset]
    column = len(before) - before.rfind("\n")
    return Position(Source(_name(edit.file), text), before.count("\n") + 1, column)


def _name(path: Path) -> str:
    return os.path.relpath(path) if path.is_relative_to(Path.cwd()) else str(path)


def _diff(search: Search, edits: Sequence[Edit]) -> str:
    return "".join(
        diff(_name(path), file.text, edited(file.text, (it for it in edits if it.file == path)))
        for path, file in search.scratch.files.items()
    )


def _place(search: Search, edits: Sequence[Edit], *, is_offered: bool) -> Place:
    at = _position(search, edits[0])
    function = _function_at(search, search.original.files[edits[0].file], at.line)
    return Place(at.source.name, at.line, function, _diff(search, edits) if is_offered else None)


def _function_at(search: Search, file: File, line: int) -> str:
    """The function that has a position last before the end of the line."""
    vocabulary = Vocabulary(search.original, search.parameters)
    first = file.tokens[file.index_at(line, 1)].key
    starts = []
    for function in filter(vocabulary.is_written, vocabulary.functions):
        if function in vocabulary.constants and key_of(function.name) == first:
            return function.name
        if function.origin is Origin.USER or file.language == C or "_" in function.name:
            anchors = {function.at, *(site.anchor for site in sites_of(function))}
            if function.origin is not Origin.USER and file.language != C:
                anchors.remove(function.at)  # A precondition has the position of its function.
            for at in anchors:
                start = vocabulary.start_of(function, at)
                if start and start[0] is file and start[1] < file.index_at(line + 1, 1):
                    starts.append((start[1], function.name))
    return max(starts, default=(0, ""))[1]


def _explained(search: Search, end: Draft, edits: Sequence[Edit], place: Place, lead: str) -> str:
    at = _position(search, edits[0])
    steps = (it for it in end.lineage if set(edits) <= set(it.all_edits))
    symptom = _symptom(search, next(steps))
    changes = series(dict.fromkeys(f"{edit.new} for {edit.old}" for edit in edits))
    where = f"in {place.function}, " * bool(place.function)
    marks = ""
    for edit in edits:
        marks = marks.ljust(edit.offset - edits[0].offset) + "^" * len(edit.old)
    advice = f"try {changes}" if place.repair else f"with {changes}, more cases pass"
    return f"{lead}{at}: {where}{symptom}\n{at.excerpt()}{marks[1:]} {advice}"


def _symptom(search: Search, step: Draft) -> str:
    """What the edit puts right: if it can be named, the first of the reference's values."""
    if not step.parent or not (inquest := search.inquests.get(step.parent)):
        return "only the longest messages fail"
    request = _request(inquest)
    if step.parent.outcome(inquest.focus) is Outcome.FAILS:
        return f"`{request}` ends in a failure"
    step.attempt(inquest.focus, step.watcher, MAX_STEPS_A_RUN)
    milestones = inquest.milestones
    gained = reached(step.watcher.frames, milestones) - reached(inquest.frames, milestones)
    if first := next((name for it, name in milestones.names.items() if it in gained and name), ""):
        return f"{first} is the first value that is wrong, on `{request}`"
    return f"`{request}` gives a wrong result"


def _request(inquest: Inquest) -> str:
    request = spell_request(inquest.focus)
    if len(request) <= _REQUEST_WIDTH:
        return request
    return f"{request[:_REQUEST_WIDTH]}... ({count(inquest.focus.blocks, 'block')})"


def _chain(search: Search) -> Iterator[str]:
    """For the simplest request that ends in a failure."""
    draft = search.original
    for check in panel.simplest_first(search.failures)[:_FAILURES_RUN_AGAIN]:
        if check.operation in draft.binding.operations and draft.outcome(check) is Outcome.FAILS:
            draft.attempt(check, draft.watcher, MAX_STEPS_A_RUN)
            root = draft.binding.operations[check.operation]
            if lines := callers.chain(root, draft.watcher.frames, search.scratch.language):
                head = f"`{spell_request(check)[:_REQUEST_WIDTH]}` fails"
                yield _with_own_paths(search, "\n  ".join([head, *lines]))
                return


def _last_call(search: Search, inquest: Inquest) -> Iterator[str]:
    """Where the trail ends. That is something seen, and not a claim that the fault is there."""
    calls = [it for it in inquest.trail if it.function.origin is Origin.USER]
    if calls and calls[-1].result is not None:
        lines = callers.lines_of(inquest.root, inquest.trail, search.scratch.language)
        head = f"On `{_request(inquest)}`, the first value that the reference lacks is computed"
        yield _with_own_paths(search, "\n  ".join([head, *lines]))


def _with_own_paths(search: Search, text: str) -> str:
    for path in search.scratch.files:
        text = text.replace(str(search.scratch.copy_of(path)), _name(path))
    return text
