"""The small changes that one node of the core allows."""

import dataclasses
import itertools
import math
from collections.abc import Iterator
from difflib import SequenceMatcher
from typing import NamedTuple

from maa_harness.compiler.core import expressions as e
from maa_harness.compiler.core import patterns as p
from maa_harness.compiler.core import statements as s
from maa_harness.compiler.core.expressions import Operator
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import BOOL, DataSort, NumberSort, Origin, Sort
from maa_harness.compiler.core.traverse import Node
from maa_harness.faults.places.sites import Site, name_of
from maa_harness.faults.places.vocabulary import Vocabulary, are_alike

# The tokens that may stand for each operator, in any of the languages.
SPELLINGS = {
    Operator.ADD: "+ +=",
    Operator.SUBTRACT: "- -=",
    Operator.MULTIPLY: "* <<",
    Operator.DIVIDE: r"div \div / >>",
    Operator.MODULO: r"mod \mod %",
    Operator.REMAINDER: "rem %",
    Operator.POWER: "**",
    Operator.BIT_AND: r"& &= \cap",
    Operator.BIT_OR: r"| |= \cup",
    Operator.BIT_XOR: r"^ ^= \setminus",
}
_COMPARISONS = r"< <= > >= = == != <> \leq \geq \neq lt le gt ge eq ne -><- ->/<-"
_CONNECTIVES = r"and or and_then or_else \land \lor && ||"
_BITWISE = {Operator.BIT_AND, Operator.BIT_OR, Operator.BIT_XOR}
# Of a sort with more constants than this, only the likely ones are tried.
_FEW_CONSTANTS = 16
_MAX_ARGUMENTS_SWAPPED = 6
_LARGE = 100
# What a front end calls a parameter whose name is in a pattern, or that it has made.
UNNAMED = ("argument", "operand")


class Change(NamedTuple):
    node: Node
    # For an operator: the tokens that it may be, and those that it may become, or any if none.
    operators: tuple[str, str] | None = None
    swapped: tuple[int, int] | None = None
    # For a variable that a call both takes and sets: what it was, and what it becomes.
    renamed: tuple[e.Variable, e.Variable] | None = None


def changes_at(site: Site, vocabulary: Vocabulary) -> Iterator[Change]:
    match node := site.node:
        case e.Variable() if site.is_target:
            if vocabulary.has_name(node.name):
                yield from map(Change, _variables(site, node.sort, vocabulary))
        case e.Variable() if not (vocabulary.has_name(node.name) or node.name in UNNAMED):
            pass
        case e.Variable() | e.Number() | e.Call(arguments=()) | e.Construct(arguments=()):
            yield from map(Change, _variables(site, node.sort, vocabulary))
            yield from map(Change, _constants(node, vocabulary))
        case e.Call() | s.Invoke():
            if vocabulary.has_name(node.function.name):
                for other in _functions_like(node.function, vocabulary):
                    yield Change(dataclasses.replace(node, function=other))
            yield from _swaps(node)
            if isinstance(node, s.Invoke):
                yield from _renamings(site, node, vocabulary)
        case e.Construct(constructor):
            for maker in constructor.sort.constructors:
                if maker is not constructor and maker.fields == constructor.fields:
                    yield Change(dataclasses.replace(node, constructor=maker))
            yield from _swaps(node)
        case e.Field() | e.Replace():
            fields = node.constructor.fields
            for index, sort in enumerate(fields):
                if index != node.index and are_alike(sort, fields[node.index]):
                    yield Change(dataclasses.replace(node, index=index))
        case e.Primitive(operator) if operator in SPELLINGS:
            for new in (it for it in SPELLINGS if it not in (operator, Operator.REMAINDER)):
                if (new in _BITWISE) == (operator in _BITWISE):
                    tokens = SPELLINGS[operator], SPELLINGS[new]
                    yield Change(dataclasses.replace(node, operator=new), tokens)
        case e.Primitive(Operator.LESS | Operator.LESS_OR_EQUAL, (left, right)):
            yield from _comparisons(site, left, right)
        case e.Equal(left, right):
            yield from _comparisons(site, left, right)
        case e.Conditional(first, e.Construct(constant, ()), last) if constant.index == 1:
            false = e.Construct(constant.sort.constructors[0])
            yield Change(e.Conditional(first, last, false), (_CONNECTIVES, ""))
        case e.Conditional(first, last, e.Construct(constant, ())) if constant.index == 0:
            true = e.Construct(constant.sort.constructors[-1])
            yield Change(e.Conditional(first, true, last), (_CONNECTIVES, ""))
        case p.Literal(value):
            yield from (Change(p.Literal(new)) for new in vocabulary.numbers_for(value))
        case p.Destructure(constructor, ()) if len(constructor.sort.constructors) <= _FEW_CONSTANTS:
            for maker in constructor.sort.constructors:
                if maker is not constructor and not maker.fields:
                    yield Change(p.Destructure(maker))


def plausibility(site: Site, change: Change, vocabulary: Vocabulary) -> float:
    """A repair is likely to bring in a constant of the algorithm, or a name that lay unused.

    It is unlikely to take out such a constant, or the last use of a name. A slip resembles what
    was meant.
    """

    is_large = isinstance(site.node, e.Number) and site.node.value >= _LARGE

    if change.renamed:
        return plausibility(*as_one_node(site, change), vocabulary)

    def worth(node: Node, uses: int) -> int:
        if isinstance(node, e.Number):
            return 2 * (is_large and node.value in vocabulary.numbers.parameters)
        named = node.function if isinstance(node, e.Call | s.Invoke) else node
        return isinstance(named, e.Variable | Function) and vocabulary.uses[named] == uses

    if change.swapped:
        return -1
    names = name_of(site.node), name_of(change.node)
    likeness = 0.5 if change.operators else SequenceMatcher(None, *names).ratio()
    if isinstance(site.node, e.Number) and isinstance(change.node, e.Number):
        likeness = 1 / (1 + math.log2(abs(site.node.value - change.node.value) or 1))
    return 2 * (worth(change.node, 0) - worth(site.node, 1)) + likeness / 2


def as_one_node(site: Site, change: Change) -> tuple[Site, Change]:
    """A renaming, as the change of the one variable that the text shows."""
    assert change.renamed
    return site._replace(node=change.renamed[0]), Change(change.renamed[1])


def _renamings(site: Site, node: s.Invoke, vocabulary: Vocabulary) -> Iterator[Change]:
    for old in (it for it in node.targets if it in node.arguments):
        for new in _variables(site._replace(node=old), old.sort, vocabulary):
            arguments = tuple(new if it is old else it for it in node.arguments)
            targets = tuple(new if it is old else it for it in node.targets)
            yield Change(s.Invoke(node.function, arguments, targets), renamed=(old, new))


def _variables(site: Site, sort: Sort, vocabulary: Vocabulary) -> Iterator[e.Variable]:
    for each in site.scope:
        is_named = vocabulary.has_name(each.name) or each.name in UNNAMED
        if each is not site.node and is_named and are_alike(each.sort, sort):
            yield each


def _constants(node: e.Expression, vocabulary: Vocabulary) -> Iterator[e.Expression]:
    sort = node.sort
    if isinstance(sort, NumberSort):
        numbers = [0, 1, *vocabulary.names_of]
        if isinstance(node, e.Number):
            numbers = vocabulary.numbers_for(node.value)
        yield from (e.Number(number, sort) for number in dict.fromkeys(numbers))
        return
    makers = sort.constructors if isinstance(sort, DataSort) else []
    found: list[tuple[e.Expression, object]] = [
        *((e.Construct(it), it.index) for it in makers if not it.fields),
        *(
            (e.Call(it), value)
            for it, value in vocabulary.constants.items()
            if it.results[0] is sort
        ),
    ]
    likely = {0, 1, 255} if isinstance(node, e.Variable) else vocabulary.numbers.usual
    for constant, value in found:
        if len(found) <= _FEW_CONSTANTS or value in likely or not isinstance(value, int):
            yield constant


def _functions_like(function: Function, vocabulary: Vocabulary) -> Iterator[Function]:
    def signature(of: Function) -> list[Sort]:
        return [*(parameter.sort for parameter in of.parameters), *of.results]

    wanted = signature(function)
    for other in vocabulary.functions:
        if other is not function and len(other.parameters) == len(function.parameters):
            is_known = other.origin is not Origin.DERIVED or vocabulary.has_name(other.name)
            sorts = signature(other)
            if is_known and len(sorts) == len(wanted) and all(map(are_alike, sorts, wanted)):
                yield other


def _swaps(node: e.Call | s.Invoke | e.Construct) -> Iterator[Change]:
    for first, second in itertools.combinations(range(len(node.arguments)), 2):
        arguments = list(node.arguments)
        is_near = len(arguments) <= _MAX_ARGUMENTS_SWAPPED or second == first + 1
        if is_near and are_alike(arguments[first].sort, arguments[second].sort):
            arguments[first], arguments[second] = arguments[second], arguments[first]
            swapped = dataclasses.replace(node, arguments=tuple(arguments))
            yield Change(swapped, swapped=(first, second))


def _comparisons(site: Site, left: e.Expression, right: e.Expression) -> Iterator[Change]:
    """Each comparison and its negation, since the core may hold a negation around this one."""
    tests: list[e.Expression] = [e.Equal(left, right)]
    if isinstance(left.sort, NumberSort):
        for pair in ((left, right), (right, left)):
            tests.append(e.Primitive(Operator.LESS, pair, BOOL, site.anchor))
    false, true = map(e.Construct, BOOL.constructors)
    for test in tests:
        yield Change(test, (_COMPARISONS, ""))
        yield Change(e.Conditional(test, false, true), (_COMPARISONS, ""))
