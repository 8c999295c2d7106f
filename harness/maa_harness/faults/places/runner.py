"""Running the core as Python, with its steps counted.

A function is translated when it is first called. It runs as the optimiser's proved shortcut, if it
has one and nothing that it calls is being changed. A relation runs as the optimiser solves it.
Both are kept by what the functions say, so they serve the next parse of the text too.
"""

import contextlib
import dataclasses
import itertools
import operator
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field
from typing import Any

from maa_harness.compiler.core import expressions as e
from maa_harness.compiler.core import statements as s
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.traverse import Node, reachable, walk
from maa_harness.compiler.passes.improvements import Improvements
from maa_harness.compiler.passes.optimiser import optimise
from maa_harness.faults.places.translation import (
    Ranges,
    Translated,
    inputs_of,
    outputs_of,
    translate,
)
from maa_harness.faults.places.values import Value

# What other work costs, in steps. A step is a call, or a turn of a loop.
_CHARACTERS_A_STEP = 1
_STEPS_TO_PLAN, _STEPS_TO_SOLVE = 6_000, 160_000
_MAX_BITS = 256
# How a changed function goes wrong: it may read a variable that is not set, or a missing field.
_MISHAPS = (ArithmeticError, LookupError, NameError, TypeError, ValueError)


class Failure(Exception):
    """The text fails, at this node if one is known."""

    def __init__(self, node: Node | None = None) -> None:
        self.node = node


class NoResult(Exception):
    """The run is too long, or needs what only another back end can run."""


@dataclass(slots=True, eq=False)
class Frame:
    """A call that was watched. Its result is None if it never returned."""

    call: e.Call | s.Invoke
    function: Function
    arguments: tuple[Value, ...]
    result: Value = None
    inner: list["Frame"] = field(default_factory=list)


@dataclass
class Workshop:
    """What the runners of all versions of one text share."""

    steps: int = 0
    limit: int = 0  # The count at which a search gives up.
    shortcuts: dict[int, Function] = field(default_factory=dict)
    solutions: dict[int, Function | None] = field(default_factory=dict)


class Runner:
    """If it is `watched`, `frames` holds the outermost calls of the last run."""

    def __init__(self, workshop: Workshop, *, watched: bool = False) -> None:
        self._workshop, self._watched = workshop, watched
        self.frames: list[Frame] = []
        self.failed_at: Node | None = None
        self.last_steps, self.met_unread_c = 0, False
        self._names: dict[Function, str] = {}
        self._plain: dict[Function, Translated] = {}
        self._relations: dict[s.Solve, Function | None] = {}
        self._changing: Collection[Function] = ()
        self._affected: Collection[Function] = ()
        self._open = self.frames
        self.globals: dict[str, Any] = {
            **{each.__name__[1:]: each for each in _HELPERS},
            "watch": self._watch,
            "solve": self._solve,
        }

    def learn_shortcuts(self, improvements: Improvements) -> None:
        """They may be those of another parse."""
        for function, shortcut in improvements.shortcuts.items():
            self._workshop.shortcuts[self._meaning(function)] = shortcut

    def run(self, work: Callable[[Callable[..., Value]], Value], limit: int) -> Value:
        """Give `work` a way to call functions, for `limit` steps in all."""
        fuel = itertools.repeat(None, limit)
        self.globals["tick"] = fuel.__next__
        self.frames = self._open = []
        self.failed_at = None
        try:
            return work(lambda function, arguments: self._code(function)(*arguments))
        except (StopIteration, RecursionError, MemoryError, SyntaxError):
            raise NoResult from None
        except Failure as failure:
            self.failed_at = failure.node
            raise
        except _MISHAPS:
            raise Failure from None
        finally:
            self.last_steps = limit - operator.length_hint(fuel)
            self._workshop.steps += self.last_steps

    @contextlib.contextmanager
    def changing(self, functions: Collection[Function], callers: set[Function]) -> Iterator[None]:
        """Meanwhile `reload` follows changes to the functions, and no caller takes a shortcut."""
        self._changing, self._affected = functions, {*functions, *callers}
        kept = {name: self.globals[name] for name in map(self._name, self._affected)}
        for function in self._affected:
            self._forget(function)
        try:
            yield
        finally:
            self.reload()
            self._changing = self._affected = ()
            self.globals.update(kept)
            for function in functions:
                self._forget(function)

    def reload(self) -> None:
        self._relations.clear()
        for function in self._changing:
            self._plain.pop(function, None)
            self._forget(function)

    def _code(self, function: Function) -> Callable[..., Value]:
        code: Callable[..., Value] = self.globals[self._name(function)]
        return code

    def _name(self, function: Function) -> str:
        if function not in self._names:
            self._names[function] = f"f{len(self._names)}"
            self._forget(function)
        return self._names[function]

    def _forget(self, function: Function) -> None:
        self.globals[self._name(function)] = lambda *arguments: self._load(function)(*arguments)

    def _load(self, function: Function) -> Callable[..., Value]:
        if function.external:
            self.met_unread_c = True
            raise NoResult
        name, shortcuts = self._names[function], self._workshop.shortcuts
        ranges = Ranges.IGNORED if function in self._changing else Ranges.CHECKED
        may_be_short = shortcuts and function not in self._affected
        if may_be_short and (shortcut := shortcuts.get(self._meaning(function))):
            # The shortcut may come from another parse, and so has parameters of its own.
            passed = tuple(map(s.Assign, function.parameters, shortcut.parameters))
            body = shortcut.body
            if not isinstance(body[-1], s.Return):
                body += passed + function.body
            function = dataclasses.replace(shortcut, body=body)
        template, called, nodes = translate(function, ranges, watched=self._watched)
        self._workshop.steps += len(template) // _CHARACTERS_A_STEP
        self.globals[f"{name}_nodes"] = nodes
        # Only names and numbers of our own making are in the source.
        exec(template.format(name, *map(self._name, called)), self.globals)
        code: Callable[..., Value] = self.globals[name]
        return code

    def _meaning(self, function: Function) -> int:
        """The same for two functions that say the same, and call such functions in turn."""
        order, said = {function: 0}, []
        pending = [function]
        for each in pending:
            if each not in self._plain:
                self._plain[each] = translate(each, Ranges.CHECKED, watched=False)
                self._workshop.steps += len(self._plain[each].template) // (4 * _CHARACTERS_A_STEP)
            template, called, _ = self._plain[each]
            for callee in called:
                if callee not in order:
                    order[callee] = len(order)
                    pending.append(callee)
            said.append((template, *map(order.get, called)))
        return hash(tuple(said))

    def _solve(self, relation: s.Solve) -> Callable[..., Value]:
        if relation not in self._relations:
            self._relations[relation] = self._solution(relation)
        if (solution := self._relations[relation]) is None:
            raise NoResult
        return self._code(solution)

    def _solution(self, relation: s.Solve) -> Function | None:
        outputs, known = tuple(outputs_of(relation)), self._workshop.solutions
        sorts, end = tuple(each.sort for each in outputs), s.Return(outputs)
        # A plan is kept by its relation, which may have changed since: so a copy is solved.
        copy = dataclasses.replace(relation)
        asked = Function("", relation.at, tuple(inputs_of(relation)), sorts, (copy, end))
        if (meaning := self._meaning(asked)) in known:
            return known[meaning]
        solved, solutions = None, optimise([asked], arithmetic=False).solutions
        is_plain = copy in solutions and not any(it.function for it in solutions.values())
        self._workshop.steps += _STEPS_TO_PLAN if is_plain else _STEPS_TO_SOLVE
        if solution := solutions.get(copy):
            unset = (s.Assign(each, e.Number(0, each.sort)) for each in outputs)
            solved = dataclasses.replace(asked, body=(*unset, *solution.statements, end))
        # A solution shares nodes with its relation, and a change to those is soon undone.
        changed = any(node is relation for it in self._changing for node in walk(it.body))
        if not changed and set(reachable([asked])).isdisjoint(self._changing):
            known[meaning] = solved
        return solved

    def _watch(self, call: e.Call | s.Invoke, code: Callable[..., Value], *given: Value) -> Value:
        frame, outer = Frame(call, call.function, given), self._open
        outer.append(frame)
        self._open = frame.inner
        frame.result = code(*given)
        self._open = outer
        return frame.result


def _fail(node: Node) -> None:
    raise Failure(node)


def _divide(x: int, y: int) -> int:
    return abs(x) // abs(y) * (1 if (x < 0) == (y < 0) else -1)


def _remainder(x: int, y: int) -> int:
    return x - y * _divide(x, y)


def _power(base: int, exponent: int) -> int:
    if exponent < 0 or exponent * (abs(base).bit_length() - 1) > _MAX_BITS:
        raise Failure
    return int(base**exponent)


def _character_at(text: bytes, index: int) -> int:
    if index < 0:
        raise Failure
    return text[index]


_HELPERS = (_fail, _divide, _remainder, _power, _character_at)
