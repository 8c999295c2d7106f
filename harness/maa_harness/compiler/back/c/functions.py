"""Whole functions: external ones, those with a shortcut, and the rest."""

from maa_harness.compiler.back.c import tables
from maa_harness.compiler.back.c.frame import CALLER, Frame
from maa_harness.compiler.back.c.sequences import write_claim
from maa_harness.compiler.back.c.statements import TAIL_CALLS_LEFT, StatementWriter
from maa_harness.compiler.back.c.terms import TermTable, is_closed_print
from maa_harness.compiler.back.c.unit import Unit, reports_at_caller
from maa_harness.compiler.back.c.writer import Writer
from maa_harness.compiler.core import expressions as e
from maa_harness.compiler.core import statements as s
from maa_harness.compiler.core.c_names import function_name
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.traverse import walk

# Longer code without rules or loops is a script, such as a test or a table: optimising it would
# take the C compiler far longer than running it.
_MAX_CALLS, _MAX_NODES = 150, 3000
_NEVER_INLINED = "__attribute__((noinline)) static"


def write_function(
    unit: Unit, function: Function, terms: TermTable, prototypes: Writer, definitions: Writer
) -> None:
    frame = Frame(unit, function)
    names = [frame.variable(parameter) for parameter in function.parameters]
    kind, tabled = "static inline" if unit.inlining.allows(function) else _NEVER_INLINED, False
    replacement = unit.improvements.shortcuts.get(function)
    shortcut = replacement.body if replacement else ()
    if shortcut and isinstance(shortcut[-1], s.Return):
        StatementWriter(frame, terms, {}).block(shortcut)
    elif function.written_in_c:
        StatementWriter(frame, terms, {}).block(shortcut)
        _call_external(frame, names)
    else:
        # A tail call changes the parameters, and jumps to after the shortcut.
        with frame.scope():
            StatementWriter(frame, terms, {}).block(shortcut)
        _write_body(frame, terms)
        tabled = not shortcut and tables.is_worth_a_table(unit, function)
        if _is_script(function):
            kind = "SPEC_RUNS_ONCE static"
        elif unit.calls.is_recursive(function) and kind != _NEVER_INLINED:
            kind = "static"

    declared = [f"{unit.layouts.c_type(v.sort)} {name}" for v, name in frame.variables.items()]
    parameters, body = declared[: len(names)], Writer()
    for declaration in declared[len(names) :]:
        body.line(f"{declaration};")
    body.include(frame.out)
    if reports_at_caller(function):
        parameters.append(f"const char *{CALLER}")
        names.append(CALLER)

    def define(kind: str, name: str, body: Writer) -> None:
        result = unit.result_type(function.results)
        head = f"{kind} {result} {name}({', '.join(parameters) or 'void'})"
        prototypes.line(f"{head};")
        definitions.line()
        with definitions.block(head):
            definitions.include(body)

    if tabled:
        computation = unit.names.fresh("compute_", function.name)
        define(_NEVER_INLINED, computation, body)
        body = Writer()
        tables.write_lookup(body, unit, function, names, f"{computation}({', '.join(names)})")
    claim = unit.improvements.on_lists.get(function)
    if claim and claim.list_sort(function) in unit.layouts.arrayed:
        as_written = unit.names.fresh("as_written_", function.name)
        define(_NEVER_INLINED, as_written, body)
        kind, body = "SPEC_INLINE", Writer()
        write_claim(body, unit.layouts, function, claim, names, frame.where(function.at))
        body.line(f"return {as_written}({', '.join(names)});")
    define(kind, unit.name_of(function), body)


def _call_external(frame: Frame, arguments: list[str]) -> None:
    name = function_name(frame.function)
    if frame.unit.external.mentions(name):
        call = f"{frame.unit.external_calls.of(frame.function)}({', '.join(arguments)})"
        frame.out.line(f"return {call};" if frame.function.results else f"{call};")
    else:
        frame.out.line(frame.fail(f"it is external, and no C file beside it defines {name}"))


def _write_body(frame: Frame, terms: TermTable) -> None:
    unit, function = frame.unit, frame.function
    loop = unit.calls.tail_loop(function) if unit.optimise else ()
    entries = {member: frame.names.fresh("start_", member.name) for member in loop}
    if unit.calls.is_recursive(function):
        frame.out.line(f"SPEC_CHECK_STACK({frame.where()});")
    if loop:
        frame.out.line(f"uint64_t {TAIL_CALLS_LEFT} = spec_max_tail_calls;")
    writer = StatementWriter(frame, terms, entries)
    for member in loop:
        frame.function, frame.at = member, member.at
        with frame.block(f"{entries[member]}:"):
            writer.block(member.body)
            if not member.results:
                frame.out.line("return;")
    if not loop:
        writer.block(function.body)


def _is_script(function: Function) -> bool:
    nodes = list(walk(statement for statement in function.body if not is_closed_print(statement)))
    if any(isinstance(node, s.Loop) for node in nodes):
        return False
    if function.parameters:
        return len(nodes) > _MAX_NODES and not any(isinstance(node, s.Match) for node in nodes)
    calls = sum(isinstance(node, e.Call | s.Invoke) for node in nodes)
    return calls > _MAX_CALLS or len(nodes) > _MAX_NODES
