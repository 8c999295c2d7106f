"""Walking the core."""

from collections.abc import Iterable, Iterator
from typing import TypeAlias

from maa_harness.compiler.core import expressions as e
from maa_harness.compiler.core import patterns as p
from maa_harness.compiler.core import statements as s
from maa_harness.compiler.core.program import Function

Node: TypeAlias = e.Expression | p.Pattern | s.Statement | s.Arm


def children(node: Node) -> tuple[Node, ...]:
    """The nodes directly below. A variable is a child where it is read, not where it is set."""
    match node:
        case e.Construct() | e.Call() | e.Primitive() | s.Invoke() | p.Destructure():
            return node.arguments
        case e.Variable():
            return ()
        case e.Equal():
            return (node.left, node.right)
        case e.Conditional():
            return (node.condition, node.then, node.otherwise)
        case e.Field() | s.Assign() | s.Print():
            return (node.value,)
        case e.Replace():
            return (node.value, node.replacement)
        case e.Let():
            return (node.value, node.body)
        case p.Bind() | p.Successor():
            return (node.inner,)
        case p.Alternatives():
            return node.options
        case s.If():
            return (node.condition, *node.then, *node.otherwise)
        case s.Match():
            return (*node.subjects, *node.arms)
        case s.Arm():
            return (*node.patterns, *node.guards, *node.body)
        case s.Loop():
            return node.body
        case s.Return():
            return node.values
        case s.Assert():
            return (node.condition,)
        case s.Solve():
            return node.conditions
    return ()


def walk(roots: Iterable[Node]) -> Iterator[Node]:
    """Every node at or below the roots, parents first, without recursion."""
    pending = list(roots)[::-1]
    while pending:
        node = pending.pop()
        yield node
        pending.extend(reversed(children(node)))


def assigned(roots: Iterable[Node]) -> set[e.Variable]:
    """The variables that statements and patterns at or below the roots may set."""
    variables: set[e.Variable] = set()
    for node in walk(roots):
        match node:
            case s.Assign():
                variables.add(node.target)
            case s.Invoke():
                variables.update(node.targets)
            case s.Solve():
                variables.update(node.unknowns, [node.found] if node.found else [])
            case p.Bind():
                variables.add(node.variable)
    return variables


def callees(function: Function) -> list[Function]:
    calls = (node for node in walk(function.body) if isinstance(node, e.Call | s.Invoke))
    return list(dict.fromkeys(call.function for call in calls))


def reachable(functions: Iterable[Function]) -> list[Function]:
    """These functions and all that they call, directly or not."""
    found = list(dict.fromkeys(functions))
    seen = set(found)
    for function in found:
        new = [callee for callee in callees(function) if callee not in seen]
        seen.update(new)
        found.extend(new)
    return found


def callees_first(roots: Iterable[Function]) -> Iterator[Function]:
    seen: set[Function] = set()
    stack: list[tuple[Function | None, Iterator[Function]]] = [(None, iter(roots))]
    while stack:
        function, rest = stack[-1]
        if (callee := next((each for each in rest if each not in seen), None)) is not None:
            seen.add(callee)
            stack.append((callee, iter(callees(callee))))
        elif stack.pop() and function:
            yield function


def free_variables(nodes: Iterable[e.Expression]) -> list[e.Variable]:
    """The variables that expressions read, but for those of their own `Let`s."""
    below = list(walk(nodes))
    local = {node.variable for node in below if isinstance(node, e.Let)}
    return list(dict.fromkeys(n for n in below if isinstance(n, e.Variable) and n not in local))
