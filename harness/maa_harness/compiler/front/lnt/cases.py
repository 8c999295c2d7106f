"""Checking a `case` statement."""

from collections.abc import Callable, Iterator, Sequence

from maa_harness.compiler.core import coverage
from maa_harness.compiler.core.expressions import Expression
from maa_harness.compiler.core.statements import Arm, Assign, Block, Match
from maa_harness.compiler.front.lnt import expressions
from maa_harness.compiler.front.lnt import syntax as s
from maa_harness.compiler.front.lnt.frame import Frame
from maa_harness.compiler.front.lnt.inference import Inference
from maa_harness.compiler.front.lnt.patterns import Option, Patterns
from maa_harness.compiler.source import CompileError


def lower_case(
    frame: Frame, case: s.CaseStatement, lower_block: Callable[[s.Block], Block]
) -> Match:
    flow = frame.flow
    values = [expressions.value(frame, Inference(frame).infer(each)) for each in case.subjects]
    types = [type for _, type in values]
    start, ends, arms = flow.front, [], []
    patterns = Patterns(frame)
    with frame.declaring(case.variables):
        for arm in case.arms:
            heads, entries = [], []
            for row in _rows(arm.rows, len(types)):
                flow.front = start
                for option in patterns.row(row.patterns, types):
                    flow.front = start
                    heads.append((option, _guards(frame, option, row.guard), row.patterns[0].at))
                    entries += flow.front
            flow.front = entries
            body = lower_block(arm.body)
            ends += flow.front
            for option, guards, at in heads:
                arms.append(Arm(option.patterns, guards, _assignments(option) + body, at))
    flow.front = list(dict.fromkeys(ends))
    match = Match(tuple(value for value, _ in values), tuple(arms), case.at)
    if missing := coverage.missing_case(match):
        frame.warn(case.at, f"this case misses values, such as {missing}")
    for unreachable in coverage.unreachable_arms(match):
        frame.warn(unreachable.at, "this pattern is never reached: earlier ones match first")
    return match


def _guards(frame: Frame, option: Option, guard: s.LntTerm | None) -> tuple[Expression, ...]:
    for local, (at, _) in option.bound.items():
        frame.flow.store(local, at)
    frame.matched = {local: value for local, (_, value) in option.bound.items()}
    terms = (*option.guards, guard) if guard else option.guards
    guards = tuple(expressions.condition(frame, term) for term in terms)
    frame.matched = {}
    return option.tests + guards


def _assignments(option: Option) -> Block:
    return tuple(
        Assign(local.variable, value)
        for local, (_, value) in option.bound.items()
        if value is not local.variable
    )


def _rows(rows: Sequence[s.Row], width: int) -> Iterator[s.Row]:
    """The alternatives of one arm, each with a pattern for every subject.

    `A, B | C, D` is two rows for two subjects. For three, `B | C` is the second pattern of one.
    A guard belongs to its own row alone.
    """
    first, last = rows[0].patterns[0], rows[-1]
    one_guard = not any(row.guard for row in rows[:-1])
    if len(rows) == 1 and len(last.patterns) == 1 and isinstance(first, s.Anything):
        yield s.Row([first] * width, last.guard)
    elif (
        one_guard
        and not (last.guard and width == 1)
        and sum(len(row.patterns) - 1 for row in rows) == width - 1
    ):
        columns = list(rows[0].patterns)
        for row in rows[1:]:
            columns[-1:] = [
                s.Either(columns[-1].at, columns[-1], row.patterns[0]),
                *row.patterns[1:],
            ]
        yield s.Row(columns, last.guard)
    else:
        for row in rows:
            if len(row.patterns) != width:
                message = f"expected {width} pattern{'s' * (width > 1)}, found {len(row.patterns)}"
                raise CompileError(row.patterns[0].at, message)
            yield row
