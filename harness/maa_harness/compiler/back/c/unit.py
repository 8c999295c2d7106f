"""What the parts of one C file share: names, layouts, analyses, and the functions to write."""

from collections import deque
from collections.abc import Sequence

from maa_harness.compiler.back.c.external_calls import ExternalCalls
from maa_harness.compiler.back.c.inlining import Inlining
from maa_harness.compiler.back.c.layouts import Boxed
from maa_harness.compiler.back.c.representation import Representation
from maa_harness.compiler.back.c.sequences import held_in_arrays
from maa_harness.compiler.back.c.structural import Structural
from maa_harness.compiler.back.c.writer import Names, Writer
from maa_harness.compiler.core.calls import CallGraph
from maa_harness.compiler.core.external_code import ExternalCode
from maa_harness.compiler.core.program import Function, Program
from maa_harness.compiler.core.sorts import Origin, Sort, is_finite, sorts_within
from maa_harness.compiler.passes.improvements import Improvements


def is_entry(function: Function) -> bool:
    """It stands for a term or for a file's claims, and no text declares it."""
    return function.origin is Origin.DERIVED and not function.parameters and not function.results


def reports_at_caller(function: Function) -> bool:
    """A failure inside a library is the caller's, so the function is told where it was called."""
    return function.origin is not Origin.USER and not is_entry(function)


class Unit:
    def __init__(
        self, program: Program, *, optimise: bool, improvements: Improvements | None = None
    ) -> None:
        self.optimise = optimise
        self.improvements = improvements or Improvements()
        self.keeps_constants = optimise and improvements is not None  # Not in a build as written.
        self.names = Names()
        self.external = ExternalCode(program)
        arrayed = held_in_arrays(self.improvements.on_lists, program, self.external)
        self.layouts = Representation(self.names, optimise=optimise, arrayed=arrayed)
        self.external_calls = ExternalCalls(self.layouts, self.names)
        self.structural = Structural(self.layouts, self.external, self.external_calls)
        self.calls = CallGraph()
        self.inlining = Inlining(self.improvements.code_of)
        self.result_structures = Writer()
        # Only what is called is compiled: naming a function puts it here.
        self.unwritten: deque[Function] = deque()
        self._function_names: dict[Function, str] = {}
        self._result_types: dict[tuple[Sort, ...], str] = {}

    @property
    def lends_values_to_c(self) -> bool:
        """Whether unread C may keep a value of the heap where the collector cannot see it."""
        unread = [each for each in self._function_names if each.external]
        sorts = [
            sort for each in unread for sort in (*each.results, *(p.sort for p in each.parameters))
        ]
        return any(
            isinstance(self.layouts.of(part), Boxed) or not is_finite(part)
            for sort in sorts
            for part in sorts_within(sort)
        )

    def name_of(self, function: Function) -> str:
        if function not in self._function_names:
            self._function_names[function] = self.names.fresh("fn_", function.name)
            self.unwritten.append(function)
        return self._function_names[function]

    def call(self, function: Function, arguments: Sequence[str], where: str) -> str:
        extra = [where] if reports_at_caller(function) else []
        return f"{self.name_of(function)}({', '.join([*arguments, *extra])})"

    def result_type(self, results: tuple[Sort, ...]) -> str:
        """Several results are returned together, as the members r0, r1, ... of a structure."""
        if len(results) < 2:
            return self.layouts.c_type(results[0]) if results else "void"
        if results not in self._result_types:
            name = self._result_types[results] = self.names.fresh("results")
            members = (f"{self.layouts.c_type(sort)} r{i};" for i, sort in enumerate(results))
            self.result_structures.line(f"typedef struct {{ {' '.join(members)} }} {name};")
        return self._result_types[results]

    def results(self, sorts: tuple[Sort, ...], values: Sequence[str]) -> str:
        """The operand of a `return`."""
        joined = ", ".join(values)
        return f"({self.result_type(sorts)}){{{joined}}}" if len(sorts) > 1 else joined
