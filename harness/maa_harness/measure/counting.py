"""Making a program count its own work.

The core is changed in place to call the functions of counters.h: on entry to each function, as each
cell is made, and around the MAC, the prelude and external C. It must then be compiled without
optimisation, so that nothing is shared, folded or looked up.
"""

import dataclasses
import functools
from collections.abc import Collection
from pathlib import Path

from maa_harness.binding.bound import Binding
from maa_harness.compiler.core import expressions as e
from maa_harness.compiler.core import statements as s
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import BOOL, Origin, Sort
from maa_harness.compiler.core.traverse import Node, callees, walk
from maa_harness.compiler.source import BUILT_IN
from maa_harness.measure.outline import closure

_COUNTERS = Path(__file__).with_name("counters.h")


def remove_checks(binding: Binding) -> None:
    """Assertions, preconditions and invariants check the work, and are no part of it."""
    for function in functions_run(binding):
        for node in walk(function.body):
            if isinstance(node, s.Assert):
                node.condition = e.Construct(BOOL.constructors[1])


def functions_run(binding: Binding) -> list[Function]:
    return closure([binding.answer], lambda each: () if each.written_in_c else callees(each))


def counted(binding: Binding, prelude: Collection[Function]) -> Binding:
    """The binding with its MAC alone, which prints its counts before its answer."""
    counter = _Counter(prelude)
    functions = [each for each in functions_run(binding) if not each.written_in_c]
    # A front end may use one node in several places.
    for node in dict.fromkeys(walk(it for each in functions for it in each.body)):
        counter.count_in(node)
    for function in functions:
        function.body = (counter.tick("call" if _is_declared(function) else "step"), *function.body)
    binding.program.c_function_files.append(_COUNTERS)
    mac = counter.bracketed(binding.operations["mac"], "mac")
    return dataclasses.replace(binding, operations={"mac": mac})


def _is_declared(function: Function) -> bool:
    """By the text or by a library that it names, as opposed to an operator of the language."""
    is_in_library = Path(function.at.source.name).parent.name == "library"
    return function.origin is Origin.USER or (function.origin is Origin.LIBRARY and is_in_library)


class _Counter:
    def __init__(self, prelude: Collection[Function]) -> None:
        self._prelude = prelude
        self.tick = functools.cache(self._tick)
        self.bracketed = functools.cache(self._bracketed)
        self._cell_counter = functools.cache(self._counting_identity)

    def count_in(self, node: Node) -> None:
        match node:
            case e.Construct(arguments=(first, *others)):
                node.arguments = (self._with_a_cell(first), *others)
            case e.Replace():
                node.replacement = self._with_a_cell(node.replacement)
            case s.Loop():
                node.body = (self.tick("step"), *node.body)
            case e.Call() | s.Invoke() if node.function.written_in_c:
                node.function = self.bracketed(node.function, "c")
            case e.Call() | s.Invoke() if node.function in self._prelude:
                node.function = self.bracketed(node.function, "prelude")

    def _tick(self, event: str) -> s.Invoke:
        name = f"maa_work_{event}"
        return s.Invoke(Function(name, BUILT_IN, (), (), c_name=name, external=True), (), ())

    def _bracketed(self, function: Function, region: str) -> Function:
        given = tuple(e.Variable("given", each.sort) for each in function.parameters)
        results = tuple(e.Variable("result", sort) for sort in function.results)
        call = s.Invoke(function, given, results)
        body = (self.tick(f"enter_{region}"), call, self.tick(f"leave_{region}"), s.Return(results))
        return Function(function.name, function.at, given, function.results, body)

    def _with_a_cell(self, field: e.Expression) -> e.Expression:
        """An expression has no room for a statement, so one field passes through a function."""
        return e.Call(self._cell_counter(field.sort), (field,))

    def _counting_identity(self, sort: Sort) -> Function:
        value = e.Variable("field", sort)
        return Function(
            "cell", BUILT_IN, (value,), (sort,), (self.tick("cell"), s.Return((value,)))
        )
