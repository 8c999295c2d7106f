"""Turning Z predicates into code that finds the values of their unknowns.

Z says what holds, and not in what order to compute it. The predicates are split into conjuncts, and
the first of these steps that applies is repeated until no conjunct is left:

1. A conjunct without unknowns becomes a run-time test.
2. An equation with a known side gives values to a pattern on its other side, for there can be no
   other solution. With p known, `(x, y) = p` defines x and y.
3. An existential or a \\LET is opened, so that what it says of the unknowns can be used.
4. A sequence or function of known size is built from equations for its elements.
5. A disjunction or implication is tried case by case, if the steps above settle each case.
6. The first conjunct left, with all those linked to it by shared unknowns, goes to the solver.
   `n = 7 * q + r` and `r < 7` go together in this way.

All this happens at compile time: a variable is "known" once there is code that computes it. A
specification that never needs the last step needs no solver.
"""

import contextlib
from collections.abc import Iterable, Iterator

from maa_harness.compiler.core.statements import SEVERAL_SOLUTIONS
from maa_harness.compiler.front.mathematics import logic
from maa_harness.compiler.front.mathematics.code import Code
from maa_harness.compiler.front.mathematics.syntax import Node
from maa_harness.compiler.front.mathematics.types import BOOLEAN, Value
from maa_harness.compiler.front.z import enumeration, finite, pointwise, readings, schemas, solving
from maa_harness.compiler.front.z.scope import Constraint, Schema, Scope, Slot
from maa_harness.compiler.front.z.steps import Steps, conjuncts
from maa_harness.compiler.front.z.variables import rehearsal, unknowns
from maa_harness.compiler.source import Unsupported

# Each choice within a choice doubles the code.
_MAX_CHOICES = 6


def establish(
    code: Code, constraints: Iterable[Constraint], guards: contextlib.ExitStack | None = None
) -> None:
    """Emit the code that gives every unknown of the constraints its value."""
    _Relation(code, constraints, guards).settle()


def check(schema: Schema) -> None:
    """Find the mistakes in a schema's predicates, whether or not anything comes to use it."""
    for part in (part for whole in schema.constraints for part in _opened(whole)):
        with rehearsal(part.scope, part.predicate):
            part.scope.truth(part.predicate)


def _opened(constraint: Constraint) -> Iterator[Constraint]:
    """The conjuncts, and those inside each existential that has too many values to try."""
    for part in conjuncts(constraint):
        scope, node = part.scope, part.predicate
        if node.kind != "exists" or _is_plain(scope, node) or enumeration.is_cheap(scope, node):
            yield part
        else:
            yield from (inner for each in _inside(part) for inner in _opened(each))


def _is_plain(scope: Scope, existential: Node) -> bool:
    """Whether it only declares variables in sets that can be listed, so the solver can run it."""
    for declaration in existential.parts[0].parts[0].parts:
        if not (members := declaration.parts[1]):
            return False
        type = schemas.as_type(scope, members)
        if type and finite.count(type) > enumeration.MAX_CHEAP:
            return False
    return True


def _inside(existential: Constraint) -> list[Constraint]:
    scope, (text, body) = existential.scope, existential.predicate.parts
    schema = schemas.elaborate(scope, text)
    return [*schema.constraints, Constraint(body, scope.including(schema.slots))]


def _cases(constraint: Constraint) -> list[list[Constraint]]:
    scope, node = constraint.scope, constraint.predicate
    if node.kind == "or":
        return [[Constraint(each, scope)] for each in node.split("or")]
    if node.kind != "implies" or unknowns(scope, node.parts[0]):
        return []
    opposite = Node("not", node.at, node.parts[:1])
    return [[Constraint(each, scope) for each in node.parts], [Constraint(opposite, scope)]]


class _NeedsSolver(Exception):
    pass


class _Undetermined(Exception):
    """In this case of a choice, nothing but its declaration speaks of some variable."""


class _Relation(Steps):
    # How many choices enclose these constraints.
    choices = 0

    def parts(self, constraint: Constraint) -> Iterator[Constraint]:
        return _opened(constraint)

    def settle(self) -> None:
        while self.open:
            if not (
                self.test_ready(self.open)
                or any(map(self.use_as_definition, list(self.open)))
                or any(map(self._open_binder, list(self.open)))
                or pointwise.define(self)
                or self._by_cases()
            ):
                self._solve()

    def _open_binder(self, constraint: Constraint) -> bool:
        scope, node = constraint.scope, constraint.predicate
        if node.kind == "let":
            if any(unknowns(scope, local.parts[1]) for local in node.parts[:-1]):
                return False
            inside = [Constraint(node.parts[-1], scope.with_locals(node))]
        elif node.kind != "exists" or (
            _is_plain(scope, node) and all(map(solving.can_find, self.unknowns(constraint)))
        ):
            return False
        else:
            inside = _inside(constraint)
        del self.open[constraint]
        self.add(inside)
        return True

    def _group(self, first: Constraint) -> tuple[list[Slot], list[Constraint]]:
        """A constraint's unknowns, with all that are linked to them, and what speaks of these."""
        slots = self.unknowns(first)
        for slot in slots:
            sharing = (each for each, mentioned in self.open.items() if slot in mentioned)
            linked = dict.fromkeys(other for each in sharing for other in self.unknowns(each))
            slots += [other for other in linked if other not in slots]
        return slots, [each for each in self.open if self.unknowns(each)[0] in slots]

    def _by_cases(self) -> bool:
        choice = next(filter(_cases, self.open), None)
        if choice is None or self.choices == _MAX_CHOICES:
            return False
        code, (slots, group) = self.code, self._group(choice)
        results = {slot: code.variable(slot.name, slot.type) for slot in slots}
        others = [each for each in group if each is not choice]
        try:
            with code.block() as statements:
                found = code.assign(code.variable("found", BOOLEAN), logic.truth(False))
                for case in _cases(choice):
                    self._try([*case, *others], results, found, choice.predicate)
        except _NeedsSolver:
            return False
        code.emit(*statements)
        self.test(found, choice.predicate)
        for slot, result in results.items():
            slot.value = result
        for each in group:
            del self.open[each]
        return True

    def _try(
        self, case: list[Constraint], results: dict[Slot, Value], found: Value, choice: Node
    ) -> None:
        code, at = self.code, choice.at
        with contextlib.ExitStack() as guards:
            guards.callback(_forget, results)
            relation = _Relation(code, case, guards)
            relation.choices = self.choices + 1
            with contextlib.suppress(_Undetermined):
                relation.settle()
            for slot, result in results.items():
                if slot.value is None:
                    logic.fail(code, at, f"nothing here determines {slot.name}")
                    return
                value = code.atom(readings.fit(code, slot.value, slot.type, at))
                with logic.only_if(code, found):
                    logic.require(code, logic.identical(result, value), at, SEVERAL_SOLUTIONS)
                code.assign(result, value)
            code.assign(found, logic.truth(True))

    def _solve(self) -> None:
        slots, group = self._group(next(iter(self.open)))
        predicates = {each: self.open[each] for each in group if not each.is_declaration}
        if self.choices:
            is_free = all(map(schemas.declared_slot, self.open))
            raise _Undetermined if is_free else _NeedsSolver
        if not predicates:
            raise Unsupported(slots[0].at, f"nothing here determines {slots[0].name}")
        solving.solve(self.code, slots, predicates)
        for each in group:
            del self.open[each]


def _forget(slots: Iterable[Slot]) -> None:
    for slot in slots:
        slot.value = None
