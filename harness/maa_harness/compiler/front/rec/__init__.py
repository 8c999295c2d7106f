"""The front end for REC-2017, the language of the Rewrite Engines Competition."""

from collections.abc import Sequence
from pathlib import Path

from maa_harness.compiler.core.program import Function, Specification
from maa_harness.compiler.front.rec.lowering import lower_system, printer
from maa_harness.compiler.front.rec.reader import Reader
from maa_harness.compiler.front.rec.scope import Scope
from maa_harness.compiler.front.rule_warnings import rule_warnings
from maa_harness.compiler.nesting import with_deep_stack
from maa_harness.compiler.source import Position, Source


def load(path: Path, include_folders: Sequence[Path] = ()) -> Specification:
    source = Source.read(path)
    reader = Reader(source, include_folders)
    system = reader.system()
    scope = Scope(system)
    name = system.name.text if system.name else path.stem
    program = lower_system(system, scope, name, Position(source, 1, 1))

    @with_deep_stack
    def read_term(text: Source) -> Function:
        return printer([Reader(text).term()], scope, Position(text, 1, 1))

    warnings = [*scope.warnings, *rule_warnings(program)]
    return Specification(program, warnings, read_term, reader.sources, reader.refusal)
