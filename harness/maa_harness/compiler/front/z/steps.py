"""The steps that give values to unknowns without a search: tests, and equations."""

import contextlib
from collections.abc import Iterable, Iterator

from maa_harness.compiler.front.mathematics import logic
from maa_harness.compiler.front.mathematics.code import Code
from maa_harness.compiler.front.mathematics.syntax import Node
from maa_harness.compiler.front.mathematics.types import Value
from maa_harness.compiler.front.z import schemas
from maa_harness.compiler.front.z.patterns import Matcher, orientations
from maa_harness.compiler.front.z.scope import Constraint, Slot
from maa_harness.compiler.front.z.trees import without_operators
from maa_harness.compiler.front.z.variables import mentioned, unknowns, uses_of
from maa_harness.compiler.source import CompileError

MAX_CONSTRAINTS = 2_000


def conjuncts(constraint: Constraint) -> Iterator[Constraint]:
    """Take apart conjunctions, chains of relations, and schemas."""
    node, scope = constraint.predicate, constraint.scope
    if node.kind == "and":
        parts = [Constraint(part, scope) for part in node.parts]
    elif node.kind == "chain" and len(node.parts) > 3:
        links = (node.parts[index : index + 3] for index in range(0, len(node.parts) - 1, 2))
        parts = [Constraint(without_operators(Node("chain", it[0].at, it)), scope) for it in links]
    elif node.kind == "horizontal_schema" or (node.kind != "theta" and uses_of(scope, node)):
        parts = schemas.as_predicate(scope, node)
    else:
        yield constraint
        return
    for part in parts:
        yield from conjuncts(part)


class Steps:
    """Holds the conjuncts that are still open, each with the variables that it mentions.

    One that turns out false is a run-time failure. If `guards` is given, it opens an `if` on that
    stack instead, so that the code emitted until the stack closes is skipped.
    """

    def __init__(
        self, code: Code, constraints: Iterable[Constraint], guards: contextlib.ExitStack | None
    ) -> None:
        self.code, self.guards = code, guards
        self.open: dict[Constraint, list[Slot]] = {}
        self.add(constraints)

    def add(self, constraints: Iterable[Constraint]) -> None:
        for each in (part for whole in constraints for part in self.parts(whole)):
            if len(self.open) == MAX_CONSTRAINTS:
                message = f"a relation has more than {MAX_CONSTRAINTS:,} parts"
                raise CompileError(each.predicate.at, message)
            self.open[each] = mentioned(each.scope, each.predicate)

    def parts(self, constraint: Constraint) -> Iterator[Constraint]:
        return conjuncts(constraint)

    def unknowns(self, constraint: Constraint) -> list[Slot]:
        return [slot for slot in self.open[constraint] if slot.value is None]

    def test(self, condition: Value, node: Node) -> None:
        if self.guards is None:
            logic.require(self.code, condition, node.at, "the relation has no solution")
        elif logic.known_truth(condition) is not True:
            self.guards.enter_context(logic.only_if(self.code, condition))

    def test_ready(self, constraints: Iterable[Constraint]) -> bool:
        """Test those that have no unknowns, and say whether there were any."""
        ready = [each for each in constraints if not self.unknowns(each)]
        for each in ready:
            del self.open[each]
            self.test(each.scope.truth(each.predicate), each.predicate)
        return bool(ready)

    def use_as_definition(self, constraint: Constraint) -> bool:
        scope, matcher = constraint.scope, Matcher(self.code, self.open, self.test)
        for pattern, known in orientations(constraint):
            if not unknowns(scope, known) and matcher.is_pattern(scope, pattern):
                del self.open[constraint]
                matcher.match(scope, pattern, scope.value(known))
                return True
        return False
