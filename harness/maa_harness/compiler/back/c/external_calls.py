"""Each call of the user's C, as a small function of its own.

The user's name may be a macro, so the call must follow the user's files, with their macros in
force. Nothing else that we generate does. These functions are also what the C front end reads.
"""

from collections.abc import Sequence

from maa_harness.compiler.back.c.representation import Representation
from maa_harness.compiler.back.c.writer import Names, Writer
from maa_harness.compiler.core.c_names import function_name
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import BOOL, Sort

CALLS_FILE = "external_calls.h"
CALL_PREFIX = "spec_call_"


class ExternalCalls:
    def __init__(self, layouts: Representation, names: Names) -> None:
        self._layouts, self._names = layouts, names
        self._made: dict[tuple[object, ...], str] = {}
        self.prototypes, self.definitions = Writer(), Writer()

    def of(self, function: Function) -> str:
        sorts = [parameter.sort for parameter in function.parameters]
        return self.named(function_name(function), sorts, *function.results)

    def named(self, name: str, parameters: Sequence[Sort | str], result: Sort | None = None) -> str:
        """The function that calls `name`. A parameter is given by its sort, or by its C type."""
        if (key := (name, *parameters, result)) not in self._made:
            self._made[key] = self._names.fresh(CALL_PREFIX, name)
            self._write(self._made[key], name, parameters, result)
        return self._made[key]

    def _write(
        self, caller: str, name: str, parameters: Sequence[Sort | str], result: Sort | None
    ) -> None:
        c_type = self._layouts.c_type
        arguments = [f"spec_argument_{index}" for index in range(len(parameters))]
        declared = ", ".join(
            f"{it if isinstance(it, str) else c_type(it)} {argument}"
            for it, argument in zip(parameters, arguments, strict=True)
        )
        head = (
            f"static inline {c_type(result) if result else 'void'} {caller}({declared or 'void'})"
        )
        call = f"{name}({', '.join(arguments)})"
        self.prototypes.line(f"{head};")
        # A macro that uses __LINE__ then means the same in every build.
        self.definitions.line("#line 1")
        with self.definitions.block(head):
            # To C, any value but zero is true.
            value = f"({call}) != 0" if result is BOOL else call
            self.definitions.line(f"return {value};" if result else f"{call};")
