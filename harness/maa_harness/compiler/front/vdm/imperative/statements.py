"""Statements."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from maa_harness.compiler.core.expressions import Operator
from maa_harness.compiler.core.statements import If
from maa_harness.compiler.front.mathematics import integers, logic, operations, sequences
from maa_harness.compiler.front.mathematics.membership import coerce
from maa_harness.compiler.front.mathematics.syntax import Doomed, Node, unsupported
from maa_harness.compiler.front.mathematics.types import Integers, Sequences, Type, Value, shape
from maa_harness.compiler.front.vdm import binders, binds, calls, control, patterns
from maa_harness.compiler.front.vdm.cells import Flagged, Plain
from maa_harness.compiler.front.vdm.cursors import Cursor
from maa_harness.compiler.front.vdm.imperative import assignment
from maa_harness.compiler.front.vdm.invocation import Operation
from maa_harness.compiler.front.vdm.scope import Scope
from maa_harness.compiler.source import CompileError

_REFUSED = {
    "exit": "exceptions (exit)",
    "trap": "exceptions (trap)",
    "tixe": "exceptions (tixe)",
    "always": "exceptions (always)",
    "specification": "implicit operations (a specification statement)",
}


@dataclass(frozen=True)
class Body:
    """Writes the statements of one operation."""

    result: Type | None
    leave: Callable[[Value | None], None]  # Writes a return.
    is_last: bool = True  # Nothing follows, so a call here is a tail call.

    def run(self, scope: Scope, node: Node) -> None:
        scope.attempt(lambda: self._statement(scope, node))

    def _statement(self, scope: Scope, node: Node) -> None:
        match node.kind:
            case "block" | "any_order":
                self._block(scope, node)
            case "assignment" | "atomic":
                assignment.assign(scope, [*node.parts] if node.kind == "atomic" else [node])
            case "let" | "def":
                self.run(control.with_definitions(scope, node), node.parts[-1])
            case "let_be":
                self.run(binders.first_fit(scope, *node.parts[:2]), node.parts[2])
            case "if":
                self._branch(
                    scope,
                    scope.condition(node.parts[0]),
                    lambda: self.run(scope, node.parts[1]),
                    lambda: self.run(scope, node.parts[2]) if node.parts[2] else None,
                )
            case "cases":
                subject = scope.code.atom(scope.value(node.parts[0]), "subject")
                self._cases(scope, subject, control.alternatives_of(node))
            case "for_each" | "for_index" | "while":
                replace(self, is_last=False)._loop(_with_cursors(scope, node), node)
            case "call":
                self._call(scope, node.parts[0])
            case "return":
                self._return(scope, node)
            case "error":
                raise Doomed(node.at, "an error statement is reached")
            case kind if kind != "skip":
                raise unsupported(node.at, _REFUSED[kind])

    def _block(self, scope: Scope, node: Node) -> None:
        code = scope.code
        for number, part in enumerate(node.parts, 1):
            if part.kind != "declaration":
                replace(self, is_last=self.is_last and number == len(node.parts)).run(scope, part)
                continue
            name, type, first = part.parts[0].text, scope.type(part.parts[1]), part.parts[2]
            if first:
                variable = code.assign(code.variable(name, type), scope.value(first, type))
                scope = scope.including({name: Plain(code, name, type, variable)})
            else:
                scope = scope.including({name: Flagged.declare(code, name, type)})

    def _branch(
        self, scope: Scope, test: Value, then: Callable[[], None], otherwise: Callable[[], None]
    ) -> None:
        with scope.code.block() as first:
            then()
        with scope.code.block() as second:
            otherwise()
        scope.code.emit(If(test.expression, tuple(first), tuple(second)))

    def _cases(self, scope: Scope, subject: Value, alternatives: list[tuple[Node, Node]]) -> None:
        """If no pattern matches, nothing is done."""
        if not alternatives:
            return
        (pattern, statement), *later = alternatives
        scope.definitions.spend(statement)
        matcher = patterns.Matcher(scope).match(pattern, subject)
        self._branch(
            scope,
            matcher.matched,
            lambda: self.run(matcher.bind(), statement) if matcher.is_possible else None,
            lambda: scope.attempt(lambda: self._cases(scope, subject, later)),
        )

    def _loop(self, scope: Scope, node: Node) -> None:
        code, body = scope.code, node.parts[-1]
        if node.kind == "while":
            with sequences.loop(code) as leave_if:
                leave_if(logic.negation(scope.condition(node.parts[0])))
                self.run(scope, body)
        elif node.kind == "for_each":
            self._walk(scope, node.parts[0], body)
        else:
            self._count(scope, node)

    def _walk(self, scope: Scope, bind: Node, body: Node) -> None:
        if bind.kind != "loop_bind":
            binds.for_each(scope, [bind], lambda inner, _: self.run(inner, body))
            return
        code, at, (pattern, sequence) = scope.code, bind.at, bind.parts
        limit = pattern if pattern.kind.endswith("_bind") else None

        def turn(inner: Scope, members: list[Value]) -> None:
            """In `for x in set S in s` or `for x : T in s`, each element must be of S or T."""
            if limit and limit.kind == "type_bind":
                member = coerce(code, members[0], scope.type(limit.parts[-1]), at)
                inner = patterns.bind(scope, limit.parts[:1], [member])
            elif limit:
                allowed = limit.parts[-1]
                allowed = Node("elems", at, (allowed,)) if limit.kind == "seq_bind" else allowed
                is_allowed = binders.is_in(scope, members[0], allowed)
                logic.require(code, is_allowed, at, "the element is not among those of the bind")
            self.run(inner, body)

        bound = limit.parts[0] if limit else pattern
        binds.for_each(scope, [Node("seq_bind", at, (bound, sequence))], turn)

    def _count(self, scope: Scope, node: Node) -> None:
        code, at, (name, *limits, body) = scope.code, node.at, node.parts
        first, last, *steps = (code.atom(scope.operand(it, Integers)) for it in limits if it)
        if not steps:
            with sequences.count_through(code, first, last, at, logic.truth(False)) as index:
                self.run(scope.including({name.text: index}), body)
            return

        def compute(operator: Operator, left: Value, right: Value) -> Value:
            return integers.compute(code, operator, left, right, at)

        step, zero = steps[0], integers.number(code, 0)
        moves = logic.negation(operations.equal(code, step, zero, at))
        logic.require(code, moves, at, "the step of the loop is 0")
        reach = compute(Operator.ADD, compute(Operator.SUBTRACT, last, first), step)
        final = integers.offset(code, compute(Operator.DIVIDE, reach, step), -1, at)
        ends = [integers.bounds(end, at) for end in (first, last)]
        type = Integers(min(end.low for end in ends), max(end.high for end in ends))
        with sequences.count_through(code, zero, final, at, logic.truth(False)) as turn:
            index = compute(Operator.ADD, first, compute(Operator.MULTIPLY, turn, step))
            index = code.atom(integers.convert(code, index, type, at), name.text)
            self.run(scope.including({name.text: index}), body)

    def _call(self, scope: Scope, node: Node) -> None:
        """An operation that gives a value returns it from its caller too."""
        if node.kind != "apply" or node.parts[0].kind != "name":
            raise CompileError(node.at, "expected an assignment, or a call of an operation")
        name = node.parts[0].parts[0]
        if not isinstance(operation := scope.meaning(name), Operation):
            raise CompileError(node.at, f"{name.text} is not an operation")
        value = calls.invoke(scope, operation, node)
        if value and self.result:
            self.leave(coerce(scope.code, value, self.result, node.at))
        elif value:
            raise Doomed(node.at, f"{name.text} returns a value, which {scope.within} must not")
        elif self.is_last and not self.result:
            self.leave(None)

    def _return(self, scope: Scope, node: Node) -> None:
        if bool(node.parts[0]) == bool(self.result):
            self.leave(scope.value(node.parts[0], self.result) if self.result else None)
        else:
            wanted = "must return a value" if self.result else "returns no value"
            raise CompileError(node.at, f"{scope.within} {wanted}")


def _with_cursors(scope: Scope, loop: Node) -> Scope:
    """Start a cursor in each sequence that a loop indexes or measures, and cannot change."""
    repeated = loop if loop.kind == "while" else loop.parts[-1]
    for node in repeated.walk():
        if node.kind not in ("apply", "subsequence", "len") or node.parts[0].kind != "name":
            continue
        name = node.parts[0].parts[0].text
        if not isinstance(value := scope.locals.get(name), Value) or scope.cursor(node.parts[0]):
            continue
        if isinstance(type := shape(value.type), Sequences) and type.element:
            cursor = Cursor.start(scope.code, value, node.at)
            scope = replace(scope, cursors={**scope.cursors, name: cursor})
    return scope
