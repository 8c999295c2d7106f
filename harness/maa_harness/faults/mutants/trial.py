"""Putting every mutant of a module to the published and the derived vectors."""

import ast
from collections.abc import Iterator, Sequence

from maa_harness.faults.catch_records import Catch
from maa_harness.faults.mutants.equivalence import why_equivalent
from maa_harness.faults.mutants.mutation import mutations
from maa_harness.faults.mutants.running import Program
from maa_harness.faults.search import SHORT_BLOCKS
from maa_harness.system.errors import InputError
from maa_harness.vectors import Case, Check, Demand

_Calls = list[tuple[str, Check]]


def try_mutants(source: str, published: Sequence[Case], derived: Sequence[Case]) -> Iterator[Catch]:
    module = ast.parse(source)
    first = _calls(published)
    short = [call for call in _calls(derived) if call[1].blocks <= SHORT_BLOCKS]
    # The longest come first: refusing takes no time, and little else is left to catch by then.
    long = [call for call in reversed(_calls(derived)) if call[1].blocks > SHORT_BLOCKS]
    original = Program(module)
    if failed := _catcher(original, first + short + long):
        raise InputError(f"mutants cannot be judged: the module itself fails {failed[0]}")
    reached = original.functions_called([check for _, check in first + short])
    for number, mutation in enumerate(list(mutations(module, reached)), start=1):
        with mutation.applied():
            mutant = Program(module)
        by_published, by_derived = _catcher(mutant, first), _catcher(mutant, short)
        reason = None
        if not by_published and not by_derived:
            reason = why_equivalent(module, mutation, reached)
        if not by_derived and not reason:
            by_derived = _catcher(mutant, long)
        yield Catch(
            name=f"mutant-{number}",
            kind="mutant",
            group=mutation.kind,
            description=f"line {mutation.line}: {mutation.change}",
            published=by_published[0] if by_published else None,
            derived=by_derived[0] if by_derived else None,
            strict_only=bool(by_derived and by_derived[1].demand is not Demand.RESULT),
            equivalent=reason,
        )


def _calls(cases: Sequence[Case]) -> _Calls:
    calls = [(case.id, check) for case in cases for check in case.checks]
    return sorted(calls, key=lambda call: call[1].blocks or SHORT_BLOCKS)


def _catcher(program: Program, calls: _Calls) -> tuple[str, Check] | None:
    return next((call for call in calls if not program.passes(call[1])), None)
