"""The upward pass over a term: the types that each part of it can have.

LNT overloads functions by their results as well as their arguments, so a term cannot be typed from
its leaves alone: `1` may be a Nat or an Int, and `nil` a list of any kind. There are two passes.

Going up, `Inference.infer` gives each part of the term a `Node` with all its readings, one for each
type that it could have. `overloads` works out those of a call from those of its arguments.

Going down, whoever translates the term asks the root for the type that the context wants, with
`Node.as_type`. That reading names one operation, whose parameters give the types to ask of the
arguments. An ambiguity is an error only if the downward pass meets it.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from maa_harness.compiler.front.lnt import infix
from maa_harness.compiler.front.lnt import syntax as s
from maa_harness.compiler.front.lnt.dialect import unsettled
from maa_harness.compiler.front.lnt.flow import Local
from maa_harness.compiler.front.lnt.frame import Frame, check_depth
from maa_harness.compiler.front.lnt.lexer import Word
from maa_harness.compiler.front.lnt.overloads import ANYTHING, Label, Reading, Readings
from maa_harness.compiler.front.lnt.scope import (
    NOTHING,
    Operation,
    Parameter,
    Type,
    is_real,
    no_reals,
)
from maa_harness.compiler.source import CompileError

_LABELLED = (s.Named, s.Passed, s.Others)


@dataclass(eq=False, slots=True)
class Node:
    term: s.LntTerm
    readings: Readings
    parts: Sequence["Node"] = ()
    local: Local | None = None

    def as_type(self, type: Type) -> Reading:
        reading = self.readings.of.get(type)
        if reading is None:
            if self.readings is ANYTHING:
                return Reading()
            if is_real(type) or any(map(is_real, self.readings.of)):
                raise no_reals(self.term.at)
            raise CompileError(self.term.at, self._mismatch(type))
        if reading.rival:
            both = f"{reading.operation} or {reading.rival}"
            raise CompileError(self.term.at, f"ambiguous: this can be {both}; settle it with 'of'")
        return reading

    def _mismatch(self, type: Type) -> str:
        if type is NOTHING:
            return f"this value of type {self.readings} is not a statement: assign or return it"
        if list(self.readings.of) == [NOTHING]:
            return f"expected type {type.name}, but this call has no result"
        return f"expected type {type.name}, found {self.readings}"

    def only_type(self) -> Type:
        """The type, where nothing around the term asks for one."""
        best = [type for type, reading in self.readings.of.items() if not reading.cost]
        if len(best) != 1:
            message = f"ambiguous: the type can be {self.readings}; settle it with 'of'"
            raise CompileError(self.term.at, message)
        return best[0]

    def arguments(self, reading: Reading) -> Sequence["Node"]:
        return [self.parts[index] for index in reading.order] if reading.order else self.parts


class Inference:
    def __init__(self, frame: Frame, *, in_pattern: bool = False) -> None:
        self.frame = frame
        self.overloads = frame.overloads
        self.in_pattern = in_pattern

    def infer(self, term: s.LntTerm, depth: int = 0) -> Node:
        if isinstance(term, s.Apply):
            if term.arguments is not None:
                return self._call(term, term.arguments, depth + 1)
            if local := self.frame.variables.get(term.name.lower()):
                return Node(term, self.overloads.exactly(local.type), local=local)
            return Node(term, self.overloads.call(term, (), None))
        check_depth(depth, term.at)
        match term:
            case s.Numeral() | s.Character() | s.String():
                return Node(term, self.overloads.literal(term))
            case s.Real():
                raise no_reals(term.at)
            case s.Chain():
                return self._chain(term, depth)
            case s.Typed():
                type = self.overloads.scope.type(term.type)
                return Node(term, self.overloads.exactly(type), [self.infer(term.term, depth + 1)])
            case s.Anything():
                return Node(term, ANYTHING)
            case s.Alias():
                parts = [self.infer(term.variable), self.infer(term.term, depth + 1)]
                return Node(
                    term, self.overloads.exactly(self.frame.variable(term.variable).type), parts
                )
            case s.Either():
                parts = [self.infer(term.term, depth + 1), self.infer(term.other, depth + 1)]
                narrower = min(parts, key=lambda part: len(part.readings.of) or float("inf"))
                return Node(term, self._plain(narrower), parts)
            case s.Guarded():
                inner = self.infer(term.term, depth + 1)
                return Node(term, self._plain(inner), [inner])
            case s.Named() if term.arrow.text == "=>":
                return self.infer(_implication(term), depth + 1)
        raise CompileError(term.at, "this can only be an argument of a call")

    def _plain(self, node: Node) -> Readings:
        if node.readings is ANYTHING:
            return ANYTHING
        return Readings({type: Reading(each.cost) for type, each in node.readings.of.items()})

    def _call(self, term: s.Apply, arguments: Sequence[s.LntTerm], depth: int) -> Node:
        check_depth(depth, term.at)
        if term.name == s.INDEX and (called := self._as_call(term)):
            return self.infer(called, depth)
        if term.name in (".in", ".out") and isinstance(variable := arguments[0], s.Apply):
            # In a postcondition, the two values of an `in out` parameter.
            return self.infer(s.Apply(variable.at, variable.name + term.name))
        for event in term.events:
            self._check_event(event)
        labels = None
        for argument in arguments:
            if isinstance(argument, _LABELLED):
                labels, arguments = self._labelled(term, arguments)
                break
        parts = [self.infer(each, depth) for each in arguments]
        return Node(
            term, self.overloads.call(term, [part.readings for part in parts], labels), parts
        )

    def _as_call(self, term: s.Apply) -> s.Apply | None:
        """`F [E]` is parsed as an element of an array, but may be a call without arguments."""
        if term.name != s.INDEX or not term.arguments:
            return None
        head, *events = term.arguments
        if not isinstance(head, s.Apply) or head.arguments is not None:
            return None
        if head.name.lower() in self.frame.variables or not all(map(self._is_event, events)):
            return None
        return s.Apply(head.at, head.name, (), events)

    def as_process(self, term: s.Apply) -> s.Apply:
        """The call, of a process if there is one of that name."""
        call = self._as_call(term) or term
        name = s.PROCESS + call.name
        return replace(call, name=name) if self.overloads.scope.operations(name) else term

    def _is_event(self, term: s.LntTerm) -> bool:
        if isinstance(term, s.Apply):
            return term.name.lower() in (*self.frame.events, "unexpected")
        return isinstance(term, s.Named | s.Others)

    def _check_event(self, event: s.LntTerm) -> None:
        event = event.term if isinstance(event, s.Named) else event
        if isinstance(event, s.Apply) and event.arguments is None:
            self.frame.check_event(event.name, event.at)
        elif not isinstance(event, s.Others):
            raise CompileError(event.at, "expected the name of an exception or gate")

    def _labelled(
        self, call: s.Apply, arguments: Sequence[s.LntTerm]
    ) -> tuple[tuple[Label, ...], list[s.LntTerm]]:
        candidates = self.overloads.scope.operations(call.name)
        known = {each.name.lower() for operation in candidates for each in operation.parameters}
        labels: list[Label] = []
        terms: list[s.LntTerm] = []
        for term in arguments:
            if isinstance(term, s.Others):
                given = {label.name for label in labels}
                rest = self._parameters_left(candidates, given, term)
                labels += [Label(each.name.lower(), each.passing) for each in rest]
                terms += [self._left_out(each.name, term) for each in rest]
                continue
            name = None
            if isinstance(term, s.Named) and self._names_parameter(term, known):
                name, term = term.name.key, term.term
            passing = s.Passing.IN
            if isinstance(term, s.Passed):
                passing, term = term.passing, term.term
            labels.append(Label(name, passing))
            terms.append(term)
        return tuple(labels), terms

    def _parameters_left(
        self, candidates: Sequence[Operation], given: set[str | None], dots: s.Others
    ) -> list[Parameter]:
        """What `...` stands for. It may not choose between overloads that have one result type."""
        found = [
            (operation.result, [it for it in operation.parameters if it.name.lower() not in given])
            for operation in candidates
            if given <= {each.name.lower() for each in operation.parameters}
        ]
        names = self.frame.variables
        if not self.in_pattern:
            found = [it for it in found if all(p.name.lower() in names for p in it[1])] or found
        ways = {frozenset(p.name.lower() for p in it) for type, it in found if type is found[0][0]}
        if len(ways) > 1:
            raise CompileError(dots.at, "ambiguous: '...' fits two overloads; name every argument")
        return found[0][1] if found else []

    def _left_out(self, name: str, dots: s.Others) -> s.LntTerm:
        return s.Anything(dots.at) if self.in_pattern else s.Apply(dots.at, name)

    def _names_parameter(self, term: s.Named, parameters: set[str]) -> bool:
        """`X => V` names a parameter in 2017, and is an implication since."""
        if term.arrow.text == "->":
            return True
        local = self.frame.variables.get(term.name.key)
        if local and local.type is self.overloads.predefined.bool:
            return not self.overloads.predefined.dialect.recent and term.name.key in parameters
        return term.name.key in parameters or not self.overloads.scope.operations(term.name.text)

    def _chain(self, chain: s.Chain, depth: int) -> Node:
        depth += len(chain.operators)
        check_depth(depth, chain.at)
        for event in chain.events:
            self.frame.check_event(event.text, event.at)
        operands = [self.infer(each, depth) for each in chain.operands]
        operator = infix.first_disagreement(chain.operators)
        if operator is None:
            return infix.group(operands, chain.operators, infix.one_level, self._infix)
        recent = self.overloads.predefined.dialect.recent
        levels = [infix.one_level, infix.usual_level]
        found, errors = {}, []
        for level in reversed(levels) if recent else levels:
            try:
                found[level] = infix.group(operands, chain.operators, level, self._infix)
            except CompileError as error:
                errors.append(error)
        if not found:
            raise errors[0]
        differently = f"LNT's dialects group '{operator.text}' differently here"
        if recent is None and len(found) > 1:
            raise unsettled(operator.at, f"{differently} (add parentheses)", "2020", "2021")
        chosen = next(iter(found))
        if not recent or infix.one_level in found:
            how = "from the left, as in 2017" if chosen is infix.one_level else "by precedence"
            self.frame.warn(operator.at, f"{differently}: it is read {how}; add parentheses")
        return found[chosen]

    def _infix(self, operator: Word, left: Node, right: Node) -> Node:
        term = s.Apply(operator.at, operator.text, (left.term, right.term))
        readings = self.overloads.call(term, (left.readings, right.readings), None)
        return Node(term, readings, (left, right))


def _implication(term: s.Named) -> s.Chain:
    premise = s.Apply(term.at, term.name.text)
    return s.Chain(term.at, [premise, term.term], [term.arrow])
