"""The size of one file, and of an implementation with its roles counted apart."""

from collections.abc import Sequence
from pathlib import Path

import msgspec

from maa_harness import store
from maa_harness.compiler.core.program import Program
from maa_harness.compiler.front import languages
from maa_harness.compiler.source import CompileError
from maa_harness.errors import HarnessError
from maa_harness.implementation import Implementation, Role
from maa_harness.measure.records import ByRole, FileSize, Size
from maa_harness.measure.structure import is_specification, structure_of
from maa_harness.measure.text_size import TextSize, size_of_file


def measure_file(name: str, include_folders: Sequence[Path] = ()) -> FileSize:
    path = Path(name)
    text = size_of_file(path)
    if not is_specification(path):
        return FileSize(name, text.lines, text.tokens)
    try:
        program = languages.load(path, include_folders).program
        external = _total([*program.c_type_files, *program.c_function_files]).lines
    except HarnessError as error:
        reason = f"{error.at}: {error.message}" if isinstance(error, CompileError) else error
        return FileSize(name, text.lines, text.tokens, note=f"not parsed: {reason}")
    structure = structure_of(program, [path])
    return FileSize(
        name, text.lines, text.tokens, structure, external, _share(external, text.lines)
    )


def measure_implementation(implementation: Implementation) -> Size:
    """Cached by content: counting a self-test takes longer than checking most implementations."""
    return store.cached("sizes", implementation.digest(), Size, lambda: _measure(implementation))


def _measure(implementation: Implementation) -> Size:
    roles: tuple[Role, ...] = ("specification", "external", "self_test", "driver")
    sizes = [_total(implementation.files(role)) for role in roles]
    lines = ByRole(*(size.lines for size in sizes))
    program = _parsed(implementation)
    return Size(
        **msgspec.structs.asdict(lines),
        tokens=ByRole(*(size.tokens for size in sizes)),
        external_share=_share(lines.external, lines.specification),
        structure=structure_of(program, implementation.files("specification")) if program else None,
    )


def _parsed(implementation: Implementation) -> Program | None:
    try:
        return implementation.load().program
    except HarnessError:
        # Another language, or a faulty text, which the build reports.
        return None


def _total(paths: Sequence[Path]) -> TextSize:
    return sum(map(size_of_file, paths), TextSize())


def _share(external: int, own: int) -> float:
    return round(external / (external + own), 3) if external else 0.0
