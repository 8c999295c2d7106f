"""The front end for the sequential part of LNT.

`parser` makes a syntax tree of each module, and `checker` takes it from there: names and types
first, then each body, which is typed, lowered to the core and analysed for its flow in one walk.
"""

import functools
from collections.abc import Sequence
from pathlib import Path

from maa_harness.compiler.core.program import Specification
from maa_harness.compiler.front.lnt.checker import Checker
from maa_harness.compiler.front.lnt.dialect import evident, named
from maa_harness.compiler.front.lnt.modules import read_units
from maa_harness.compiler.front.lnt.overloads import Overloads
from maa_harness.compiler.front.lnt.terms import read_term
from maa_harness.compiler.nesting import with_deep_stack


def load(
    path: Path, include_folders: Sequence[Path] = (), dialect: str | None = None
) -> Specification:
    units = read_units(path, include_folders)
    main = units[-1]
    signs = (sign for unit in units if not unit.is_library for sign in unit.module.signs)
    checker = Checker(main, evident(signs) if dialect is None else named(dialect))
    for unit in units:
        checker.check(unit)
    checker.link_virtual_routines()
    overloads = Overloads(checker.scopes[main], checker.predefined)
    reader = functools.partial(read_term, overloads=overloads, warnings=checker.warnings)
    sources = [unit.source for unit in units]
    return Specification(
        checker.program, checker.warnings, with_deep_stack(reader), sources, checker.refusal()
    )
