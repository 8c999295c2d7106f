"""The LOTOS front end: data types as CADP runs them, and behaviours that only print."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from maa_harness.compiler.core.program import Function, Program, Specification
from maa_harness.compiler.core.sorts import Origin
from maa_harness.compiler.core.statements import Print
from maa_harness.compiler.front.lotos.behaviour import Behaviours
from maa_harness.compiler.front.lotos.declarations import declare
from maa_harness.compiler.front.lotos.equations import Rules, resolve_equations
from maa_harness.compiler.front.lotos.functions import define_functions
from maa_harness.compiler.front.lotos.libraries import Libraries
from maa_harness.compiler.front.lotos.model import Model
from maa_harness.compiler.front.lotos.natural_width import chosen_bits
from maa_harness.compiler.front.lotos.overloading import Resolver
from maa_harness.compiler.front.lotos.parser import parse_file, parse_term, reserved_words
from maa_harness.compiler.front.lotos.scopes import Declared
from maa_harness.compiler.front.lotos.syntax import Equation, Forall, Group
from maa_harness.compiler.front.lotos.terms import lower_term
from maa_harness.compiler.front.rule_warnings import rule_warnings
from maa_harness.compiler.nesting import with_deep_stack
from maa_harness.compiler.source import Position, Source
from maa_harness.system.files import find_in_any_case


def load(path: Path, include_folders: Sequence[Path] = ()) -> Specification:
    libraries = Libraries([path.parent, *include_folders], reserved_words())
    file = libraries.open(path)
    tree = parse_file(libraries.expand(file), file)
    c_types, c_functions = _beside(path, ".t"), _beside(path, ".f")

    declared, scopes = declare(tree)
    rules = resolve_equations(declared)
    bits, doubts = chosen_bits(c_types) if libraries.includes_shipped("X_NATURAL") else (64, [])
    model = Model(declared, rules, bits, has_c_types=bool(c_types))
    unsupported = define_functions(model, rules)
    behaviours = Behaviours(model, scopes)
    left_out = _equations_left_out(declared, rules)
    program = Program(
        tree.name.text,
        list(model.sorts.values()),
        list(model.functions.values()),
        behaviours.main(tree),
        c_types,
        c_functions,
        [f"The equation on line {at.line}" for at in left_out],
        unenforced=[*left_out, *_equations_not_run(declared, rules, model)],
        doubts=[*doubts, *declared.doubts],
        synonyms=_synonyms(declared, model),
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


def _synonyms(declared: Declared, model: Model) -> list[tuple[str, Function]]:
    seen = (it for signature in declared.signatures.values() for it in signature.all_operations())
    renamed = dict.fromkeys(it for it in seen if it.renames in model.functions)
    return [(it.name.text, model.functions[it.original]) for it in renamed]


def _equations_left_out(declared: Declared, rules: Rules) -> list[Position]:
    """Those of the user's that became no rule, as in a type that is never actualised."""
    heads = {rule.left.name.at for own in rules.values() for rule in own}
    return [
        it.left.name.at
        for definition in declared.types
        for it in _users_equations(definition.equations)
        if heads.isdisjoint((it.left.name.at, it.right.name.at))
    ]


def _equations_not_run(declared: Declared, rules: Rules, model: Model) -> Iterator[Position]:
    """Formal equations, and those of an operation that C defines."""
    for definition in declared.types:
        yield from (it.left.name.at for it in _users_equations(definition.formal_equations))
    for operation, function in model.functions.items():
        heads = (rule.left.name for rule in rules.get(operation, ()) if function.external)
        yield from (name.at for name in heads if not name.file.shipped)


def _users_equations(parts: Sequence[Forall | Group]) -> list[Equation]:
    equations = (it for part in parts if isinstance(part, Group) for it in part.equations)
    return [it for it in equations if not it.left.name.file.shipped]


def _beside(path: Path, suffix: str) -> list[Path]:
    found = find_in_any_case(path.parent, path.stem + suffix)
    return [found] if found else []
