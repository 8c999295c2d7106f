"""The LOTOS front end: data types as CADP runs them, and behaviours that only print."""

import re
from collections.abc import Sequence
from pathlib import Path

from maa_harness.compiler.core.program import Function, Program, Specification
from maa_harness.compiler.core.sorts import Origin
from maa_harness.compiler.core.statements import Print
from maa_harness.compiler.front.lotos.behaviour import Behaviours
from maa_harness.compiler.front.lotos.declarations import declare
from maa_harness.compiler.front.lotos.equations import Rules, resolve_equations
from maa_harness.compiler.front.lotos.functions import define_functions
from maa_harness.compiler.front.lotos.libraries import Libraries, find_file
from maa_harness.compiler.front.lotos.model import Model
from maa_harness.compiler.front.lotos.overloading import Resolver
from maa_harness.compiler.front.lotos.parser import parse_file, parse_term, reserved_words
from maa_harness.compiler.front.lotos.scopes import Declared
from maa_harness.compiler.front.lotos.syntax import Group
from maa_harness.compiler.front.lotos.terms import lower_term
from maa_harness.compiler.front.rule_warnings import rule_warnings
from maa_harness.compiler.nesting import with_deep_stack
from maa_harness.compiler.source import Source

_LONG_NATURALS = re.compile(
    r"""^[ \t]*(?: \#[ \t]*define[ \t]+ADT_NAT[ \t][ \t\w]*\b(?:long|uint64_t)\b
                | \#[ \t]*define[ \t]+ADT_BITS_NAT[ \t]+(?:3[3-9]|[4-6]\d)\b
                | typedef[ \t\w]*\b(?:long|uint64_t)\b[ \t\w]*\bADT_NAT\b )""",
    re.MULTILINE | re.VERBOSE,
)


def load(path: Path, include_folders: Sequence[Path] = ()) -> Specification:
    libraries = Libraries([path.parent, *include_folders], reserved_words())
    file = libraries.open(path)
    tree = parse_file(libraries.expand(file), file)
    c_types, c_functions = _beside(path, ".t"), _beside(path, ".f")

    declared, scopes = declare(tree)
    rules = resolve_equations(declared)
    model = Model(declared, rules, _natural_bits(libraries, c_types), has_c_types=bool(c_types))
    unsupported = define_functions(model, rules)
    behaviours = Behaviours(model, scopes)
    program = Program(
        tree.name.text,
        list(model.sorts.values()),
        list(model.functions.values()),
        behaviours.main(tree),
        c_types,
        c_functions,
        _equations_left_out(declared, rules),
    )

    @with_deep_stack
    def read_term(source: Source) -> Function:
        term = parse_term(source)
        value = lower_term(Resolver(scopes[tree], any_numeral=True).term(term, {}), {}, model)
        return Function("main", term.name.at, (), (), (Print(value),), origin=Origin.DERIVED)

    sources = [each.source for each in libraries.files.values()]
    warnings = [*declared.warnings, *unsupported, *rule_warnings(program)]
    warnings.sort(key=lambda each: (sources.index(each.at.source), each.at.line, each.at.column))
    return Specification(program, warnings, read_term, sources, refusal=behaviours.refusal)


def _equations_left_out(declared: Declared, rules: Rules) -> list[str]:
    """Those of the user's that became no rule, as in a type that is never actualised."""
    heads = {rule.left.name.at for own in rules.values() for rule in own}
    parts = (part for definition in declared.types for part in definition.equations)
    return [
        f"The equation on line {it.left.name.at.line}"
        for part in parts
        if isinstance(part, Group)
        for it in part.equations
        if not it.left.name.file.shipped and heads.isdisjoint((it.left.name.at, it.right.name.at))
    ]


def _beside(path: Path, suffix: str) -> list[Path]:
    found = find_file(path.stem + suffix, path.parent)
    return [found] if found else []


def _natural_bits(libraries: Libraries, c_types: list[Path]) -> int:
    """X_NATURAL's numbers are C's unsigned int, unless the user's C chooses a wider type."""
    widened = any(_LONG_NATURALS.search(Source.read(each).text) for each in c_types)
    return 32 if libraries.includes_shipped("X_NATURAL") and not widened else 64
