"""Putting questions to the compiled program, which owes nothing to our reading of it as rules.

A question is a small Boolean function of the core. It builds its arguments as the text would, and
makes a call. All are compiled into one program, which answers each with a line.
"""

import os
import re
import signal
import subprocess
from collections.abc import Sequence
from dataclasses import replace
from typing import Literal, cast

from maa_harness.compiler.analysis.rules import Rule
from maa_harness.compiler.analysis.system import System
from maa_harness.compiler.analysis.terms import OpenTerm
from maa_harness.compiler.back import c
from maa_harness.compiler.core import expressions as e
from maa_harness.compiler.core import statements as s
from maa_harness.compiler.core.program import Function, Program
from maa_harness.compiler.core.sorts import BOOL, Constructor
from maa_harness.system.errors import HarnessError

Answer = Literal["yes", "no", "error", "too deep", "too long"]

_FALSE, _TRUE = map(e.Construct, BOOL.constructors)
_LIMITS = {"SPEC_STACK_MB": "16", "SPEC_HEAP_MB": "256"}
# The timer counts the program's own processor time, so a busy machine gives the same answers.
_DRIVER = r"""
#include <sys/time.h>

static void (*const spec_questions[])(question0_result_0 *) = {QUESTIONS};

static void spec_ask(void *number)
{
    question0_result_0 holds;
    spec_questions[*(size_t *)number](&holds);
    printf("\nanswer: %s\n", holds ? "yes" : "no");
}

int spec_main(int argc, char **argv)
{
    for (size_t n = atoi(argv[1]); n < sizeof spec_questions / sizeof *spec_questions; n++) {
        struct itimerval limit = {.it_value.tv_usec = 250000};
        setitimer(ITIMER_VIRTUAL, &limit, NULL);
        if (spec_try(spec_ask, &n))
            printf("\nanswer: %s\n", strstr(spec_error, "SPEC_STACK_MB sets") ? "too deep"
                : strstr(spec_error, "SPEC_HEAP_MB sets") ? "too long" : "error");
        fflush(stdout);
    }
    return 0;
}
"""


class CannotRun(Exception):
    """The program could not be built or started, as when there is no C compiler."""


def gives(system: System, call: OpenTerm, expected: OpenTerm | None = None) -> Function:
    """Does the call give this value? Without one: does it return?"""
    function = call.head
    assert isinstance(function, Function)
    arguments = tuple(_expression(each, as_the_text=True) for each in call.arguments)
    checks = [
        s.Assert(e.Call(test, (argument,)), function.at)
        for test, argument in zip(system.parameter_tests(function), arguments, strict=True)
        if test
    ]
    results = tuple(e.Variable("result", sort) for sort in function.results)
    holds: e.Expression = _TRUE
    if expected:
        parts = [expected] if len(results) == 1 else expected.arguments
        for result, part in zip(results, parts, strict=True):
            holds = e.Conditional(e.Equal(result, _expression(part)), holds, _FALSE)
    return _question(function, *checks, s.Invoke(function, arguments, results), s.Return((holds,)))


def agree(call: OpenTerm, one: Rule, other: Rule) -> Function:
    """Does the call give equal values, if it starts by the one rule and by the other?"""
    function = call.head
    assert isinstance(function, Function)
    (match,) = function.body
    assert isinstance(match, s.Match)
    arguments = tuple(_expression(each, as_the_text=True) for each in call.arguments)

    def by(rule: Rule) -> e.Call:
        arms = tuple(arm for arm in match.arms if arm.at is rule.at)
        return e.Call(replace(function, body=(replace(match, arms=arms),)), arguments)

    return _question(function, s.Return((e.Equal(by(one), by(other)),)))


def _question(about: Function, *body: s.Statement) -> Function:
    return Function("question", about.at, (), (BOOL,), body)


def _expression(value: OpenTerm, *, as_the_text: bool = False) -> e.Expression:
    if isinstance(value.head, int):
        return e.Number(value.head, value.sort)
    if isinstance(value.head, bytes):
        return e.Text(value.head, value.sort)
    assert isinstance(value.head, Constructor)
    parts = tuple(_expression(each, as_the_text=as_the_text) for each in value.arguments)
    if as_the_text and value.head.builder:
        return e.Call(value.head.builder, parts)
    return e.Construct(value.head, parts)


def ask(program: Program, questions: Sequence[Function]) -> list[Answer]:
    exports = {f"question{n}": question for n, question in enumerate(questions)}
    driver = {"driver.c": _DRIVER.replace("QUESTIONS", ", ".join(exports))}
    answers: list[Answer] = []
    try:
        built = c.build(program, None, exports=exports, driver=driver, optimise=False)
        while len(answers) < len(questions):
            done = subprocess.run(
                [built, str(len(answers))],
                stdin=subprocess.DEVNULL,
                capture_output=True,
                env=os.environ | _LIMITS,
                check=False,
            )
            lines = re.findall(rb"^answer: (.*)$", done.stdout, re.MULTILINE)
            answers += [cast("Answer", line.decode()) for line in lines]
            if len(answers) < len(questions):  # It was stopped, and starts again at the next.
                answers.append("too long" if done.returncode == -signal.SIGVTALRM else "error")
    except (HarnessError, OSError) as error:
        raise CannotRun(str(error).partition("\n")[0]) from None
    return answers[: len(questions)]
