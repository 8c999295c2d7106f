"""Sorting what axioms say by the application that each is about."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from maa_harness.compiler.front.mathematics.syntax import ABSENT, Node
from maa_harness.compiler.front.z.trees import applied, name_node, name_of, spine


@dataclass(frozen=True)
class Clause:
    """What an axiom says about one application of a function, such as `f(n + 1)`.

    `context` holds the quantifiers and implications that enclose the predicates. There is no
    application if they apply no function of the box.
    """

    context: tuple[Node, ...]
    application: Node
    predicates: tuple[Node, ...]
    # Applications of other functions to the same arguments, which are found together with it.
    companions: tuple[Node, ...] = ()

    @property
    def function(self) -> str:
        return name_of(spine(self.application)[0])


def subject(node: Node, depths: Mapping[str, int]) -> Node | None:
    """The first application of one of the functions that has no other inside it.

    `depths` says how many arguments each takes, one after another.
    """
    head, arguments = spine(node)
    is_one = 0 < len(arguments) <= depths.get(name_of(head), 0)
    parts = arguments if is_one else node.parts[:: -1 if node.kind in ("let", "exists") else 1]
    found = next(filter(None, (subject(part, depths) for part in parts)), None)
    return found or (node if is_one else None)


def clauses(
    node: Node, depths: Mapping[str, int], context: tuple[Node, ...] = ()
) -> Iterator[Clause]:
    about: dict[Node, list[Node]] = {}
    for part in node.split("and"):
        is_context = part.kind in ("forall", "implies")
        application = subject(part.parts[1] if is_context else part, depths)
        if application and is_context and _encloses(part, application, is_outermost=not context):
            yield from clauses(part.parts[1], depths, (*context, part.parts[0]))
        else:
            about.setdefault(application or Node(ABSENT, part.at), []).append(part)
    for application, predicates in about.items():
        yield _with_indices_inside(Clause(context, application, tuple(predicates)))


def jointly(found: Sequence[Clause], functions: Collection[str]) -> Iterator[Clause]:
    """In `high(n) * 10 + low(n) = n`, low is defined too, unless it has an axiom of its own."""
    undefined = [name for name in functions if all(each.function != name for each in found)]
    for clause in found:
        at, arguments = clause.application.at, spine(clause.application)[1]
        possible = (applied(name_node(name, at), *arguments) for name in undefined if arguments)
        used = [it for it in possible if any(_within(it, each) for each in clause.predicates)]
        together = (clause.application, *used)
        for application in together:
            others = tuple(each for each in together if each is not application)
            yield replace(clause, application=application, companions=others)


def are_apart(one: Clause, other: Clause) -> bool:
    """Whether no call fits both, as they are about sequences of different lengths."""
    return any(map(_differ, spine(one.application)[1], spine(other.application)[1]))


def _differ(one: Node, other: Node) -> bool:
    if one.kind == other.kind == "tuple":
        return any(map(_differ, one.parts, other.parts))
    short, long = sorted((one, other), key=_least_length)
    return short.kind == "sequence" and len(short.parts) < _least_length(long)


def _least_length(pattern: Node) -> int:
    return sum(len(part.parts) for part in pattern.split("cat") if part.kind == "sequence")


def _within(part: Node, whole: Node) -> bool:
    return any(each == part for each in whole.walk())


def _encloses(node: Node, application: Node, is_outermost: bool) -> bool:
    """Whether an implication or quantifier says when an axiom applies, not what it states."""
    if node.kind == "implies":
        return not _within(application, node.parts[0])
    declarations = node.parts[0].parts[0].parts
    names = (name for each in declarations for name in each.parts[0].parts)
    includes_schema = not all(each.parts[1] for each in declarations)
    return is_outermost or includes_schema or any(_within(name, application) for name in names)


def _with_indices_inside(clause: Clause) -> Clause:
    r"""In `\forall x : X; i : I @ (f x) i = e`, all values of i go to make one value of f."""
    if not clause.context or (text := clause.context[-1]).kind != "text":
        return clause
    application, (declarations, condition) = clause.application, text.parts
    uses = (part for predicate in clause.predicates for part in predicate.walk())
    indices = [it.parts[1] for it in uses if it.kind == "apply" and it.parts[0] == application]

    def is_index(declaration: Node) -> bool:
        return bool(declaration.parts[1]) and all(
            any(_within(name, index) for index in indices)
            and not _within(name, application)
            and not _within(name, condition)
            for name in declaration.parts[0].parts
        )

    def declaring(chosen: bool, stated: Node) -> Node:
        kept = tuple(each for each in declarations.parts if is_index(each) is chosen)
        return replace(text, parts=(replace(declarations, parts=kept), stated))

    if not any(map(is_index, declarations.parts)):
        return clause
    inner = declaring(True, Node(ABSENT, text.at))
    predicates = tuple(Node("forall", each.at, (inner, each)) for each in clause.predicates)
    return Clause((*clause.context[:-1], declaring(False, condition)), application, predicates)
