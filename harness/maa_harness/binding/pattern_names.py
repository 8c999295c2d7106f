"""The names that a text gives to the words of a tuple, wherever it takes the tuple apart.

A pair of pairs has no names of its own. So a value is followed from where it appears, through
variables, patterns and calls, and each variable that comes to stand for one of its words gives
that word a name. The nearest names come first.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import TypeAlias

from maa_harness.binding import shapes
from maa_harness.compiler.core import expressions as e
from maa_harness.compiler.core import patterns as p
from maa_harness.compiler.core import statements as s
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.traverse import walk

# Which parameter or result, and which part of it.
Place: TypeAlias = tuple[int, shapes.FieldPath]
Names: TypeAlias = dict[Place, list[str]]
# The expressions of one function that are known to stand for a place.
_Known: TypeAlias = dict[e.Expression, Place]

_MAX_DEPTH = 8


def of_parameters(function: Function) -> Names:
    return _follow([(function, _numbered(function.parameters))])


def of_results(function: Function, callers: Iterable[Function]) -> Names:
    starts = []
    for caller in callers:
        for node in walk(caller.body):
            if isinstance(node, e.Call | s.Invoke) and node.function is function:
                results = _numbered(node.targets if isinstance(node, s.Invoke) else [node])
                starts.append((caller, results))
    return _follow(starts)


def _numbered(values: Iterable[e.Expression]) -> _Known:
    return {value: (index, ()) for index, value in enumerate(values)}


def _follow(pending: list[tuple[Function, _Known]]) -> Names:
    names: Names = defaultdict(list)
    seen = set()
    for function, known in pending:  # The list grows as it is read.
        for node in walk(function.body):
            match node:
                case s.Assign(variable, value) | e.Let(variable, value):
                    if place := _place(value, known):
                        known.setdefault(variable, place)
                case s.Match():
                    for arm in node.arms:
                        for subject, pattern in zip(node.subjects, arm.patterns, strict=True):
                            if place := _place(subject, known):
                                known.update(_bound(pattern, place))
                case e.Call() | s.Invoke():
                    passed = _passed(node, known)
                    if passed and (visit := (node.function, *passed.items())) not in seen:
                        seen.add(visit)
                        pending.append((node.function, passed))
        for expression, place in known.items():
            if isinstance(expression, e.Variable):
                names[place].append(expression.name)
    return names


def _passed(call: e.Call | s.Invoke, known: _Known) -> _Known:
    """Only tuples: what a callee calls a single word says nothing of the word's role."""
    return {
        parameter: place
        for parameter, argument in zip(call.function.parameters, call.arguments, strict=True)
        if not shapes.is_one_number(argument.sort) and (place := _place(argument, known))
    }


def _place(value: e.Expression, known: _Known) -> Place | None:
    if not isinstance(value, e.Field):
        return known.get(value)
    whole = _place(value.value, known)
    if whole is None or len(whole[1]) >= _MAX_DEPTH:
        return None
    return whole[0], (*whole[1], (value.constructor, value.index))


def _bound(pattern: p.Pattern, place: Place) -> Iterator[tuple[e.Variable, Place]]:
    root, path = place
    if isinstance(pattern, p.Bind):
        yield pattern.variable, place
        yield from _bound(pattern.inner, place)
    elif isinstance(pattern, p.Destructure) and len(path) < _MAX_DEPTH:
        for index, part in enumerate(pattern.arguments):
            yield from _bound(part, (root, (*path, (pattern.constructor, index))))
