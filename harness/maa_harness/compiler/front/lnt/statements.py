"""Checking the body of a function or process, and lowering it to the core."""

from dataclasses import dataclass, field, replace

from maa_harness.compiler.core import statements as core
from maa_harness.compiler.core.expressions import Construct, Expression, Variable
from maa_harness.compiler.core.sorts import BOOL, Origin
from maa_harness.compiler.front.lnt import calls, expressions
from maa_harness.compiler.front.lnt import syntax as s
from maa_harness.compiler.front.lnt.assertions import Postconditions, assertion, is_users, raised
from maa_harness.compiler.front.lnt.cases import lower_case
from maa_harness.compiler.front.lnt.concurrency import refusal
from maa_harness.compiler.front.lnt.flow import Point
from maa_harness.compiler.front.lnt.frame import Frame, check_depth
from maa_harness.compiler.front.lnt.inference import Inference
from maa_harness.compiler.front.lnt.predefined import FALSE, TRUE, negation
from maa_harness.compiler.front.lnt.scope import NOTHING, Operation
from maa_harness.compiler.source import CompileError, Position


def reports_stop(operation: Operation) -> bool:
    """Whether the core function has one more result: that the process reached `stop`."""
    return operation.is_process and not operation.has_outputs


@dataclass
class _OpenLoop:
    name: str | None
    label: core.Label
    exits: list[Point] = field(default_factory=list)
    breaks: int = 0


class Body:
    """Translates a routine's statements. Its parameters must already be declared in `frame`."""

    def __init__(self, frame: Frame, routine: s.Routine, operation: Operation) -> None:
        self.frame = frame
        self.flow = frame.flow
        self.routine = routine
        self.operation = operation
        self.outputs = [each for each in frame.variables.values() if "out" in each.mode]
        self.postconditions = Postconditions(frame, routine, operation.result)
        self.loops: list[_OpenLoop] = []
        self.depth = 0
        # How often control has left by `return`, `raise` or `break`, less the breaks that landed.
        self.escapes = 0

    def lower(self) -> core.Block:
        routine, at = self.routine, self.routine.name.at
        before = [each for each in routine.contracts if each.keyword == "require"]
        body = self.block([*before, *(routine.body or ())])
        for statement in body if self.operation.origin is Origin.USER else ():
            if not isinstance(statement, core.Assert):
                break
            statement.is_precondition = True
        block = self.postconditions.on_entry() + body
        if not self.flow.front:
            return block
        if self.operation.result is not NOTHING:
            raise CompileError(at, f"a path through {routine.name.text} ends without return")
        return block + self._return(s.Return(at, None))

    def block(self, statements: s.Block) -> core.Block:
        self.depth += 1
        lowered: list[core.Statement] = []
        reachable = bool(self.flow.front)
        for statement in statements:
            check_depth(self.depth, statement.at)
            if self.flow.front:
                lowered += self._statement(statement)
                continue
            if reachable and not self.operation.is_process:
                self.frame.warn(statement.at, "this statement is never reached")
            reachable = False
            self._statement(statement)
        self.depth -= 1
        return tuple(lowered)

    def _statement(self, statement: s.Statement) -> core.Block:
        frame = self.frame
        match statement:
            case s.Null():
                return ()
            case s.Refused():
                raise refusal(statement.at, statement.keyword)
            case s.Assignment():
                return (calls.assignment(frame, statement.target, statement.value),)
            case s.Invocation():
                return self._invocation(statement.call)
            case s.Use():
                for name in statement.names:
                    self.flow.read(frame.variable(s.Apply(name.at, name.text)), name.at)
                return ()
            case s.Assert():
                return (assertion(frame, statement),)
            case s.Local():
                with frame.declaring(statement.variables):
                    return self.block(statement.body)
            case s.If():
                return (self._if(statement),)
            case s.CaseStatement():
                return (lower_case(frame, statement, self.block),)
            case s.Loop():
                return self.block(statement.start) + self._loop(statement)
        self.escapes += 1
        match statement:
            case s.Return():
                return self._return(statement)
            case s.Break():
                return (self._break(statement),)
            case s.Raise():
                self.flow.leave()
                return (
                    core.Fail(
                        raised(frame, statement.exception), statement.at, is_users(statement.at)
                    ),
                )
            case s.Stop():
                self.flow.leave()
                return (self._stop(statement.at),)

    def _invocation(self, call: s.LntTerm) -> core.Block:
        frame, inference = self.frame, Inference(self.frame)
        if not isinstance(call, s.Apply):
            raise CompileError(call.at, "expected a statement")
        if self.operation.is_process:
            if call.name.lower() in (*frame.events, "i"):
                return tuple(core.Print(self._offer(each)) for each in call.arguments or ())
            call = inference.as_process(call)
        node = inference.infer(call)
        invoke = calls.invocation(frame, node, NOTHING)
        callee = node.as_type(NOTHING).operation
        if not callee or not reports_stop(callee):
            return (invoke,)
        stopped = Variable("stopped", BOOL)
        return (replace(invoke, targets=(stopped,)), core.If(stopped, (self._stop(call.at),)))

    def _offer(self, offer: s.LntTerm) -> Expression:
        offer = offer.term if isinstance(offer, s.Named) else offer
        if isinstance(offer, s.Passed):
            raise refusal(offer.at, "?")
        return expressions.value(self.frame, Inference(self.frame).infer(offer))[0]

    def _stop(self, at: Position) -> core.Statement:
        if not self.operation.is_process:
            raise CompileError(at, "a function cannot stop: only a process can")
        if reports_stop(self.operation):
            return core.Return((TRUE,))
        return core.Fail("stop is not supported in a process that has outputs", at)

    def _if(self, statement: s.If) -> core.If:
        condition = expressions.condition(self.frame, statement.condition)
        start = self.flow.front
        then = self.block(statement.then)
        after_then, self.flow.front = self.flow.front, start
        otherwise = self.block(statement.otherwise)
        self.flow.front = list(dict.fromkeys([*after_then, *self.flow.front]))
        return core.If(condition, then, otherwise)

    def _loop(self, statement: s.Loop) -> core.Block:
        name = statement.label
        loop = _OpenLoop(name.key if name else None, core.Label(name.text if name else "loop"))
        head, escapes = self.flow.step(statement.at), self.escapes
        body: core.Block = ()
        test = statement.condition and expressions.condition(self.frame, statement.condition)
        if isinstance(test, Construct) and test.constructor is TRUE.constructor:
            test = None
        if test:
            body = (core.If(negation(test), (core.Break(loop.label),)),)
            self.escapes += 1
            loop.breaks += 1
            loop.exits += self.flow.front
        self.loops.append(loop)
        body += self.block(statement.body) + self.block(statement.step)
        self.loops.pop()
        if self.escapes == escapes and not self.operation.is_process:
            raise CompileError(statement.at, "this loop has no exit")
        self.escapes -= loop.breaks
        head.before += self.flow.leave()
        self.flow.front = loop.exits
        return (core.Loop(loop.label, body),)

    def _break(self, statement: s.Break) -> core.Break:
        name = statement.label
        for loop in reversed(self.loops):
            if name is None or loop.name == name.key:
                loop.exits += self.flow.leave()
                loop.breaks += 1
                return core.Break(loop.label)
        which = f"named {name.text} " if name else ""
        raise CompileError(statement.at, f"there is no loop {which}to break")

    def _return(self, statement: s.Return) -> core.Block:
        type, at = self.operation.result, statement.at
        if (statement.value is None) != (type is NOTHING):
            wanted = "no result" if statement.value else f"a result of type {type.name}"
            raise CompileError(at, f"{self.operation.name} returns {wanted}")
        values = (
            [expressions.expression(self.frame, statement.value, type)] if statement.value else []
        )
        for local in self.outputs:
            self.flow.hand_back(local, at)
        checks = self.postconditions.on_exit(values)
        values += [FALSE] if reports_stop(self.operation) else [x.variable for x in self.outputs]
        self.flow.leave()
        return (*checks, core.Return(tuple(values)))
