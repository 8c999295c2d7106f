"""The size of a whole text, and of an implementation with its roles counted apart."""

from collections.abc import Sequence
from pathlib import Path

import msgspec

from maa_harness.binding.discovery import discover
from maa_harness.compiler.front import languages
from maa_harness.compiler.nesting import with_deep_stack
from maa_harness.compiler.source import CompileError
from maa_harness.measure.landmarks import functions_called
from maa_harness.measure.outline import Outline
from maa_harness.measure.records import ByRole, FileSize, Size
from maa_harness.measure.structure import is_specification, structure_of
from maa_harness.measure.text_size import TextSize, size_of_file
from maa_harness.measure.whole_text import WholeText
from maa_harness.subjects.implementation import Implementation
from maa_harness.subjects.text_files import files_of
from maa_harness.system import store
from maa_harness.system.errors import HarnessError


@with_deep_stack
def measure_file(name: str, include_folders: Sequence[Path] = ()) -> FileSize:
    path = Path(name)
    own = size_of_file(path)
    alone = FileSize(name, own.lines, own.tokens, specification=own.lines, unreached=0)
    if not is_specification(path):
        return alone
    try:
        loaded = languages.load(path, include_folders)
        read = files_of(loaded, include_folders)
        imported = [each for each in read.specification if each != path.resolve()]
        whole, external = own + _total(imported), _total(read.external).lines
    except HarnessError as error:
        reason = f"{error.at}: {error.message}" if isinstance(error, CompileError) else error
        return msgspec.structs.replace(alone, note=f"not parsed: {reason}")
    paths, unreached = [path, *imported], 0
    if (found := discover(loaded.program)).macs:
        outline = Outline(paths, languages.language_of(path), loaded.program.functions)
        unreached = outline.unreached(
            it.function for it in (*found.macs, *found.bound.values())
        ).lines
    return FileSize(
        name,
        whole.lines,
        whole.tokens,
        structure_of(loaded.program, paths),
        external,
        _share(external, whole.lines - unreached),
        specification=whole.lines - unreached,
        unreached=unreached,
    )


def measure_implementation(implementation: Implementation) -> Size:
    """Cached by content: counting a self-test takes longer than checking most implementations."""
    return store.cached("sizes", implementation.digest(), Size, lambda: _measure(implementation))


@with_deep_stack
def _measure(implementation: Implementation) -> Size:
    whole, unreached = WholeText.of(implementation), TextSize()
    # A manifest that lists its tests has said what the specification is.
    if whole.binding and not implementation.files("self_test"):
        bound = [call for calls in whole.binding.calls.values() for call in calls]
        unreached = whole.outline().unreached(functions_called(bound))
    sizes = [
        _total(whole.specification) - unreached,
        _total(whole.external),
        _total(implementation.files("self_test")),
        _total(implementation.files("driver")),
        unreached,
    ]
    lines = ByRole(*(size.lines for size in sizes))
    return Size(
        **msgspec.structs.asdict(lines),
        tokens=ByRole(*(size.tokens for size in sizes)),
        external_share=_share(lines.external, lines.specification),
        structure=structure_of(whole.program, whole.specification) if whole.program else None,
    )


def _total(paths: Sequence[Path]) -> TextSize:
    return sum(map(size_of_file, paths), TextSize())


def _share(external: int, own: int) -> float:
    return round(external / (external + own), 3) if external else 0.0
