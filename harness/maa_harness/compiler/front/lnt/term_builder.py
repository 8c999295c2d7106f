"""Builds terms as the parser finds them. Each method is named for a rule of lnt.lark."""

from typing import Any

from maa_harness.compiler.front.lnt import literals
from maa_harness.compiler.front.lnt import syntax as s
from maa_harness.compiler.source import CompileError

Parts = list[Any]


class TermBuilder:
    sequence = list

    def extend(self, parts: Parts) -> Any:
        parts[0].append(parts[1])
        return parts[0]

    def last(self, parts: Parts) -> Any:
        return parts[-1]

    identifier = last

    def name(self, parts: Parts) -> s.LntTerm:
        return s.Apply(parts[0].at, parts[0].text)

    def numeral(self, parts: Parts) -> s.LntTerm:
        value = literals.number(parts[0])
        return self.name(parts) if value is None else s.Numeral(parts[0].at, parts[0].text, value)

    def real(self, parts: Parts) -> s.LntTerm:
        return s.Real(parts[0].at)

    def raised(self, parts: Parts) -> Any:
        return parts[0]

    def string(self, parts: Parts) -> s.LntTerm:
        return s.String(parts[0].at, literals.text(parts[0]))

    def character(self, parts: Parts) -> s.LntTerm:
        return s.Character(parts[0].at, literals.character(parts[0]))

    def anything(self, parts: Parts) -> s.LntTerm:
        wildcard = s.Anything(parts[0].at)
        return self.typed([wildcard, parts[1]]) if parts[1] else wildcard

    def call(self, parts: Parts) -> s.LntTerm:
        return s.Apply(parts[0].at, parts[0].text, parts[1] or ())

    def call_with_events(self, parts: Parts) -> s.LntTerm:
        callee, events, arguments = parts
        if not isinstance(callee, s.Apply) or callee.arguments is not None:
            raise CompileError(callee.at, "only a name can be called")
        return s.Apply(callee.at, callee.name, arguments or (), events)

    def index(self, parts: Parts) -> s.LntTerm:
        return s.Apply(parts[0].at, s.INDEX, [parts[0], *parts[1]])

    def field(self, parts: Parts) -> s.LntTerm:
        record, _, name = parts
        return s.Apply(name.at, f".{name.text}", [record])

    def update(self, parts: Parts) -> Any:
        record, _, changes = parts
        fields = set()
        for change in changes:
            if not isinstance(change, s.Named):
                raise CompileError(change.at, "expected a field and its new value, as in F => V")
            if change.name.key in fields:
                raise CompileError(change.at, f"field {change.name.text} is set twice")
            fields.add(change.name.key)
            record = s.Apply(change.at, f".{{{change.name.text}}}", [record, change.term])
        return record

    def typed(self, parts: Parts) -> s.LntTerm:
        return s.Typed(parts[0].at, *parts)

    def braces(self, parts: Parts) -> s.LntTerm:
        brace, elements = parts
        rest = s.Apply(brace.at, s.EMPTY_BRACES, ())
        for element in reversed(elements or ()):
            rest = s.Apply(brace.at, s.BRACES, [element, rest])
        return rest

    def parenthesised(self, parts: Parts) -> Any:
        (term,) = parts
        if isinstance(term, s.Chain | s.Either):
            term.parenthesised = True
        return term

    def prefixed(self, parts: Parts) -> s.LntTerm:
        sign, operand = parts
        if isinstance(operand, s.Typed) and isinstance(operand.term, s.Numeral):
            return s.Typed(sign.at, self.prefixed([sign, operand.term]), operand.type)
        if isinstance(operand, s.Numeral) and operand.name[0].isdigit() and sign.text in "+-":
            value = -operand.value if sign.text == "-" else operand.value
            return s.Numeral(sign.at, sign.text + operand.name, value)
        return s.Apply(sign.at, sign.text, [operand])

    def chain(self, parts: Parts) -> s.LntTerm:
        left, operator, events, right = parts
        operator = operator._replace(text="_".join(operator.text.split()))
        if not isinstance(left, s.Chain) or left.parenthesised:
            left = s.Chain(left.at, [left], [])
        left.events += events or ()
        left.operands.append(right)
        left.operators.append(operator)
        return left

    def alias(self, parts: Parts) -> s.LntTerm:
        return s.Alias(parts[0].at, s.Apply(parts[0].at, parts[0].text), parts[1])

    def either(self, parts: Parts) -> s.LntTerm:
        return s.Either(parts[0].at, *parts)

    def guarded(self, parts: Parts) -> s.LntTerm:
        term, guard = parts
        if isinstance(term, s.Either) and not term.parenthesised:
            return s.Either(term.at, term.term, s.Guarded(term.other.at, term.other, guard))
        return s.Guarded(term.at, term, guard)

    def passed_both_ways(self, parts: Parts) -> s.LntTerm:
        return s.Passed(parts[0].at, s.Passing.IN_OUT, parts[0])

    def named(self, parts: Parts) -> s.LntTerm:
        return s.Named(parts[0].at, *parts)

    def passed(self, parts: Parts) -> s.LntTerm:
        marks, term = parts
        return s.Passed(marks[0].at, s.Passing("".join(mark.text for mark in marks)), term)

    direction = list

    def ellipsis(self, parts: Parts) -> s.LntTerm:
        return s.Others(parts[0].at)
