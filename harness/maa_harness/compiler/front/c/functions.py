"""Giving the specification's external functions the bodies that their C has."""

import contextlib
import functools
from collections.abc import Sequence

from maa_harness.compiler.back import c
from maa_harness.compiler.back.c import probe
from maa_harness.compiler.core.program import Function, Program
from maa_harness.compiler.core.sorts import DataSort, ExternalSort, NumberSort, Sort, sorts_within
from maa_harness.compiler.core.statements import Return
from maa_harness.compiler.front.c import values
from maa_harness.compiler.front.c.as_built import require_as_read
from maa_harness.compiler.front.c.calls import Reader
from maa_harness.compiler.front.c.declarations import Declarations
from maa_harness.compiler.front.c.file import File
from maa_harness.compiler.front.c.linking import known_names
from maa_harness.compiler.front.c.preprocessing import Files, preprocessed
from maa_harness.compiler.front.c.values import Unreadable
from maa_harness.system import store, toolchain
from maa_harness.system.errors import HarnessError


def read(program: Program, functions: Sequence[Function]) -> None:
    try:
        _read_and_confirm(program, functions)
    except (Unreadable, HarnessError) as error:
        reason = str(error) if isinstance(error, Unreadable) else "it could not be built to be run"
        for function in functions:
            _decline(function, function.unread_because or reason)


def interference(program: Program, built: Files) -> str | None:
    """Why the C of a build might not be what was read, or might act without being called."""
    comparers = [sort.comparer for sort in program.sorts if sort.comparer]
    in_c = [each for each in (*program.functions, *comparers) if each.written_in_c]
    try:
        readable = probe.readable(program, in_c)
        require_as_read(built, readable, declared := _file(readable).declared)
        defined = {name for each in declared.definitions() for name in each.function_names}
        for sort in program.sorts:
            if sort.c_comparer in defined and not sort.comparer:
                return f"it defines {sort.c_comparer} in a form that was not noticed, nor used"
    except (Unreadable, HarnessError) as reason:
        return str(reason)
    return None


def _read_and_confirm(program: Program, functions: Sequence[Function]) -> None:
    readable = probe.readable(program, functions)
    file = _file(readable)
    for name, sort in readable.meanings.items():
        with contextlib.suppress(Unreadable):
            if type(sort) is ExternalSort and isinstance(it := file.named(name), values.Int):
                sort.become_integers(it.sort.low, it.sort.high)
    for function in functions:
        try:
            _read_call(file, function, readable.calls.get(function))
        except Unreadable as reason:
            _decline(function, str(reason))
            file.being_read.clear()
    if not (bodied := [function for function in functions if function.read_from_c]):
        return
    runnable = probe.runnable(program, bodied)
    key = toolchain.find_c_compiler(), file.declared.text, runnable
    compare = functools.partial(_objections, bodied, runnable)
    for function, objection in zip(
        bodied, store.cached("read-c", key, list[str | None], compare), strict=True
    ):
        if objection:
            _decline(function, objection)


def _objections(functions: Sequence[Function], runnable: Files) -> list[str | None]:
    from maa_harness.compiler.front.c.agreement import objections  # Late: z3 is slow to load.

    return objections(functions, toolchain.build_c(runnable, c.flags(optimise=True)))


def _file(readable: probe.Readable) -> File:
    """A program may be built with optimisation or without, and the preprocessor can tell which."""
    generated = readable.files.keys() - readable.users_files
    (optimised,), (plain,) = (
        preprocessed(readable.files, c.flags(optimise=it), generated) for it in (True, False)
    )
    if objection := readable.objection_to([*optimised.macros, *plain.macros]):
        raise Unreadable(objection)
    others = [] if plain.own_part() == optimised.own_part() else [Declarations(plain)]
    declared = Declarations(optimised, others)
    known = known_names([declared, *others], c.flags(optimise=True))
    return File(declared, known, readable.meanings)


def _read_call(file: File, function: Function, caller: str | None) -> None:
    if caller is None:
        raise Unreadable("no C file beside the text defines it")
    if not function.results:
        raise Unreadable("it has no result")
    for sort in (*function.results, *(each.sort for each in function.parameters)):
        if part := next((it for it in sorts_within(sort) if not _has_samples(it)), None):
            raise Unreadable(f"it passes a {part.name}, which is no integer or term of the text")
    reader = Reader(file)
    result = reader.enter(caller, [values.from_core(each) for each in function.parameters])
    function.body = (*reader.statements, Return((values.to_core(result, function.results[0]),)))
    function.external, function.read_from_c = False, True


def _has_samples(sort: Sort) -> bool:
    if isinstance(sort, NumberSort):
        return isinstance(values.type_of(sort), values.Int)
    return isinstance(sort, DataSort) and bool(sort.constructors)


def _decline(function: Function, reason: str) -> None:
    function.body, function.unread_because = (), reason
    function.external, function.read_from_c = True, False
