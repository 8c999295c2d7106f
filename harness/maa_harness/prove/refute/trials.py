"""Testing a stated formula against the compiled function, external C included.

The functions are compiled into one C program, which reads arguments and prints results. It is run
on sample inputs, or on a counterexample from the solver, and each result is compared with the
formula's.
"""

import subprocess
from collections.abc import Sequence

from maa_harness.compiler.back import c
from maa_harness.compiler.core.program import Program
from maa_harness.prove.contracts import ContractedFunction
from maa_harness.prove.refute.samples import samples
from maa_harness.prove.verdicts import Finding, Verdict

SAMPLES = 5_000
_SECONDS = 60

# Run as `program INDEX`: reads the arguments of one call after another, and prints each result.
_MAIN = """
#include <stdio.h>
#include <stdlib.h>

int spec_main(int argc, char **argv) {
    int index = argc > 1 ? atoi(argv[1]) : 0, more;
    while (scanf("%d", &more) == 1) {
        if (spec_try(trial_functions[index], NULL)) puts("a run-time failure");
        fflush(stdout);
        spec_release();
    }
    return 0;
}
"""
_READ = """
#include <stdio.h>

static unsigned long long trial_read(void) {
    unsigned long long number = 0;
    return scanf("%llu", &number) == 1 ? number : 0;
}
"""


class Trials:
    """One program for all the stated functions, built when the first is tried."""

    def __init__(self, program: Program, contracted: Sequence[ContractedFunction]) -> None:
        self._program = program
        self._contracted = list(contracted)
        self._command: str | None = None

    def test(
        self, contracted: ContractedFunction, inputs: Sequence[tuple[int, ...]] = ()
    ) -> Finding:
        """Try these inputs, or else the usual samples: those on which the formula is in range."""
        low, high = contracted.output
        pairs = (
            (x, contracted.formula.value(x)) for x in inputs or samples(contracted.inputs, SAMPLES)
        )
        expected = {x: y for x, y in pairs if isinstance(y, int) and low <= y <= high}

        def found(verdict: Verdict, detail: str) -> Finding:
            return Finding(contracted.function.name, contracted.formula.text, verdict, detail)

        if not expected:
            return found("not proved", "the formula is outside the result's sort on every sample")
        try:
            answers = self._run(contracted, list(expected))
        except subprocess.TimeoutExpired:
            return found("not proved", f"the compiled function ran for over {_SECONDS} s")
        for (given, wanted), answer in zip(expected.items(), answers, strict=False):
            if answer != f"{wanted:X}":
                call = f"{contracted.function.name}({', '.join(f'{x:X}' for x in given)})"
                return found("refuted", f"{call} gives {answer}, and the formula {wanted:X} (hex)")
        return found("tested", f"on {len(expected):,} inputs")

    def _run(self, contracted: ContractedFunction, inputs: list[tuple[int, ...]]) -> list[str]:
        self._command = self._command or self._build()
        done = subprocess.run(
            [self._command, str(self._contracted.index(contracted))],
            input="".join(f"1 {' '.join(map(str, given))}\n" for given in inputs),
            capture_output=True,
            text=True,
            errors="replace",
            timeout=_SECONDS,
            check=False,
        )
        return [*done.stdout.splitlines(), "a crash"]

    def _build(self) -> str:
        exports = {f"stated_{i}": each.on_numbers() for i, each in enumerate(self._contracted)}
        lines = [_READ]
        for name, function in exports.items():
            indexes = range(len(function.parameters))
            lines += [
                f"static void trial_{name}(void *unused) {{",
                *(f"    {name}_parameter_{i} a{i} = trial_read();" for i in indexes),
                f"    {name}_result_0 result;",
                f"    {name}({''.join(f'a{i}, ' for i in indexes)}&result);",
                '    printf("%llX\\n", (unsigned long long)result);',
                "}",
            ]
        table = ", ".join(f"trial_{name}" for name in exports)
        lines += [f"static void (*const trial_functions[])(void *) = {{{table}}};", _MAIN]
        driver = {"driver.c": "\n".join(lines)}
        return str(c.build(self._program, None, exports=exports, driver=driver))
