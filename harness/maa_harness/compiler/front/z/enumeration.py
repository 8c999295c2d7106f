"""Trying all the values that satisfy a schema text, for quantifiers and comprehensions.

Predicates are tested in the order of the text, each as soon as it can be, so that an earlier one
protects a later one. A variable gets its values from the first of these that applies: the next
predicate, if that is an equation; its declaration, if that is finite; any other equation; a
predicate `x \\in s`; or predicates that bound it on both sides.
"""

import contextlib
import itertools
from collections.abc import Iterator, Sequence

from maa_harness.compiler.front.mathematics import integers, logic, sequences, sets
from maa_harness.compiler.front.mathematics.membership import convert
from maa_harness.compiler.front.mathematics.syntax import Node, limit_quantified, unsupported
from maa_harness.compiler.front.mathematics.types import (
    INTEGER,
    LARGEST,
    Integers,
    Sets,
    Value,
    shape,
)
from maa_harness.compiler.front.z import finite, readings, schemas
from maa_harness.compiler.front.z.patterns import Matcher, orientations
from maa_harness.compiler.front.z.scope import Constraint, Schema, Scope, Slot
from maa_harness.compiler.front.z.steps import Steps
from maa_harness.compiler.front.z.trees import sides
from maa_harness.compiler.front.z.variables import rehearsal, unknowns
from maa_harness.compiler.source import Position, Unsupported

# An existential with more values than this is left to the solver, where that is possible.
MAX_CHEAP = 65_536
_ORDERS = {"<": 1, r"\leq": 1, ">": -1, r"\geq": -1}


@contextlib.contextmanager
def each_binding(
    scope: Scope, text: Node, until: Value, also: Sequence[Node] = ()
) -> Iterator[Scope]:
    """Repeat the statements written inside for all values that satisfy a text, and `also`."""
    schema = schemas.elaborate(scope, text)
    with contextlib.ExitStack() as loops:
        _Search(scope, schema, also, loops, until, text.at).settle()
        yield scope.including(schema.slots)


def is_cheap(scope: Scope, binder: Node) -> bool:
    """Whether an existential or a lambda has few values to try, or as many as some data has."""
    try:
        with rehearsal(scope, binder), contextlib.ExitStack() as loops:
            schema = schemas.elaborate(scope, binder.parts[0])
            also = binder.parts[1:] if binder.kind == "exists" else ()
            search = _Search(scope, schema, also, loops, logic.truth(False), binder.at)
            search.settle()
    except Unsupported:
        return False
    return search.cost <= MAX_CHEAP


class _Search(Steps):
    def __init__(
        self,
        scope: Scope,
        schema: Schema,
        also: Sequence[Node],
        loops: contextlib.ExitStack,
        until: Value,
        at: Position,
    ) -> None:
        inner = scope.including(schema.slots)
        stated = [*schema.constraints, *(Constraint(each, inner) for each in also)]
        super().__init__(scope.code, stated, loops)
        self._slots, self._loops, self._until, self._at = schema.slots.values(), loops, until, at
        self._depth = 0
        self.cost = 1

    def settle(self) -> None:
        while (waiting := [slot for slot in self._slots if slot.value is None]) or self.open:
            declarations = [each for each in self.open if schemas.declared_slot(each)]
            predicates = [each for each in self.open if not schemas.declared_slot(each)]
            leading = itertools.takewhile(lambda each: not self.unknowns(each), predicates)
            waiting.sort(key=lambda slot: self._urgency(slot, predicates[:1]))
            if not (
                self.test_ready([*declarations, *leading])
                or any(map(self.use_as_definition, predicates[:1]))
                or any(self._as_declared(slot, declarations) for slot in waiting)
                or self.test_ready(predicates)
                or any(map(self.use_as_definition, predicates))
                or any(map(self._from_set, predicates))
                or any(map(self._between_bounds, waiting))
            ):
                name = (waiting or self.unknowns(predicates[0]))[0].name
                limit = f"a finite set, or a range of up to {finite.MAX_TRIED:,} numbers"
                raise unsupported(self._at, f"a quantifier over {name}, which needs {limit}")

    def _urgency(self, slot: Slot, first: list[Constraint]) -> tuple[bool, bool]:
        """Those come first that the next predicate needs, unless it may come to define them."""
        defined = (each.scope.meaning(it) for each in first for it, _ in orientations(each)[:1])
        return not any(slot in self.open[each] for each in first), slot in defined

    def _enter(self, loop: contextlib.AbstractContextManager[Value], cost: int = 1) -> Value:
        self._depth += 1
        self.cost *= cost
        limit_quantified(self._depth, self._at)
        return self._loops.enter_context(loop)

    def _as_declared(self, slot: Slot, declarations: list[Constraint]) -> bool:
        own = (each for each in declarations if schemas.declared_slot(each) is slot)
        if any(self._from_set(each) for each in own if not each.is_declaration):
            return True
        if (count := finite.count(slot.type)) <= finite.MAX_TRIED:
            slot.value = self._enter(
                finite.each(self.code, slot.type, self._at, self._until), count
            )
        return slot.value is not None

    def _from_set(self, constraint: Constraint) -> bool:
        scope, matcher = constraint.scope, Matcher(self.code, self.open, self.test)
        if not (membership := sides(constraint.predicate, r"\in")):
            return False
        pattern, source = membership
        if unknowns(scope, source) or not matcher.is_pattern(scope, pattern):
            return False
        if (member := self._through(scope, source)) is None:
            return False
        del self.open[constraint]
        if slot := schemas.declared_slot(constraint):
            slot.value = member
        else:
            matcher.match(scope, pattern, member)
        return True

    def _through(self, scope: Scope, source: Node) -> Value | None:
        code, at, until = self.code, self._at, self._until
        if type := schemas.as_type(scope, source):
            count = finite.count(type)
            is_few = count <= finite.MAX_TRIED
            return self._enter(finite.each(code, type, at, until), count) if is_few else None
        if source.kind == "upto":
            low, high = (code.atom(scope.value(end)) for end in source.parts)
            return self._enter(sequences.count_through(code, low, high, at, until))
        if (members := scope.value_if_supported(source)) is None:
            return None
        members = readings.as_listed(code, members, at)
        if sets.is_always_empty(code, members, at):
            members = convert(code, members, Sets(INTEGER), at)
        return self._enter(sets.walk(code, members, at, until))

    def _between_bounds(self, slot: Slot) -> bool:
        if not isinstance(type := shape(slot.type), Integers):
            return False
        code, at = self.code, self._at
        low, high = self._bound(slot, -1, {slot}), self._bound(slot, 1, {slot})
        if high is None or (low is None and type.low == -LARGEST):
            return False
        low = low or integers.number(code, type.low)
        most = integers.bounds(high, at).high
        count = most - max(type.low, integers.bounds(low, at).low) + 1
        if count > finite.MAX_TRIED and integers.constant(high) is not None:
            return False
        is_length = abs(most - sequences.LENGTH.high) <= MAX_CHEAP
        loop = sequences.count_through(code, low, high, at, self._until)
        slot.value = self._enter(loop, 1 if is_length else count)
        return True

    def _bound(self, slot: Slot, direction: int, seen: set[Slot]) -> Value | None:
        """A number that the predicates put above a variable, or below, perhaps through others."""
        for each, symbol in itertools.product(self.open, _ORDERS):
            ends = sides(each.predicate, symbol)[:: _ORDERS[symbol] * direction]
            if not ends or each.scope.meaning(ends[0]) is not slot:
                continue
            if not unknowns(each.scope, ends[1]):
                return self.code.atom(each.scope.value(ends[1]))
            if isinstance(other := each.scope.meaning(ends[1]), Slot) and other not in seen:
                seen.add(other)
                if bound := self._bound(other, direction, seen):
                    return bound
        return None
