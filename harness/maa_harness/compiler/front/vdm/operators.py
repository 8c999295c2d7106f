"""Literals, and the operators on truth values, numbers and sequences."""

import re

from maa_harness.compiler.core.expressions import Number, Operator
from maa_harness.compiler.front.mathematics import integers, logic, operations, sequences
from maa_harness.compiler.front.mathematics.membership import coerce
from maa_harness.compiler.front.mathematics.subtyping import may_belong
from maa_harness.compiler.front.mathematics.syntax import Doomed, Node, unsupported
from maa_harness.compiler.front.mathematics.types import (
    CHARACTER,
    Integers,
    Sequences,
    Type,
    Value,
    alternatives,
    describe,
    shape,
    signature_of,
)
from maa_harness.compiler.front.vdm import patterns
from maa_harness.compiler.front.vdm.scope import BranchingRule, Rule, Scope, member_of_kind
from maa_harness.compiler.front.vdm.types import NIL

_ARITHMETIC = {
    "add": Operator.ADD,
    "subtract": Operator.SUBTRACT,
    "multiply": Operator.MULTIPLY,
    "div": Operator.DIVIDE,
    "rem": Operator.REMAINDER,
    "mod": Operator.MODULO,
}
_ESCAPE = re.compile(r"\\(x[0-9A-Fa-f]{2}|u[0-9A-Fa-f]{4}|[0-7]{3}|.)")
_ESCAPES = dict(zip("ntrfae\\'\"", "\n\t\r\f\a\x1b\\'\"", strict=True))


def _characters(scope: Scope, node: Node) -> list[Value]:
    def unescape(escape: re.Match[str]) -> str:
        if len(escape[1]) > 1:
            return chr(int(escape[1], 8) if escape[1].isdigit() else int(escape[1][1:], 16))
        if escape[1] not in _ESCAPES:
            raise unsupported(node.at, f"the escape {escape[0]}")
        return _ESCAPES[escape[1]]

    text = _ESCAPE.sub(unescape, node.parts[0].text[1:-1])
    if any(ord(character) > 0xFF for character in text):
        raise unsupported(node.at, "characters beyond Latin-1")
    return [Value(Number(ord(each), scope.code.sort(CHARACTER)), CHARACTER) for each in text]


def _connective(scope: Scope, node: Node) -> Value:
    left, right = node.parts
    first = scope.condition(left)
    if node.kind == "equivalence":
        return logic.identical(first, scope.condition(right))
    if node.kind == "implies":
        first = logic.negation(first)
    branches = [lambda: scope.condition(right), lambda: logic.truth(node.kind != "and")]
    then, otherwise = branches if node.kind == "and" else branches[::-1]
    return scope.choose(first, then, otherwise, node.at)


def _equality(scope: Scope, node: Node) -> Value:
    left, right = map(scope.value, node.parts)
    if signature_of(left.type) and signature_of(right.type):
        raise unsupported(node.at, "comparing functions")
    if not scope.type_variables and not patterns.are_comparable(left.type, right.type, node.at):
        message = f"{describe(left.type)} and {describe(right.type)} are of different types"
        scope.definitions.refusals.warn(node.at, message)
    equal = operations.equal(scope.code, left, right, node.parts[1].at)
    return equal if node.kind == "equal" else logic.negation(equal)


def _number(scope: Scope, node: Node) -> Value:
    value = scope.operand(node, Integers)
    integers.bounds(value, node.at)
    return value


def _comparison(scope: Scope, node: Node) -> Value:
    left, relation, right = node.parts
    return operations.compare(
        scope.code, relation.text, _number(scope, left), _number(scope, right), node.at
    )


def _arithmetic(scope: Scope, node: Node) -> Value:
    left, right = (_number(scope, operand) for operand in node.parts)
    return integers.compute(scope.code, _ARITHMETIC[node.kind], left, right, node.at)


def _divide(scope: Scope, node: Node, wanted: Type | None) -> Value:
    """Where a whole number is wanted, `/` must leave nothing over."""
    kinds = alternatives(wanted) if wanted else ()
    if wanted is None or not any(isinstance(shape(kind), Integers) for kind in kinds):
        raise unsupported(node.at, "real numbers ('/')")
    code, at = scope.code, node.at
    left, right = (code.atom(_number(scope, operand)) for operand in node.parts)
    over = integers.compute(code, Operator.REMAINDER, left, right, at)
    is_whole = operations.equal(code, over, integers.number(code, 0), at)
    logic.require(code, is_whole, at, f"the value is not of type {describe(wanted)}")
    return coerce(code, integers.compute(code, Operator.DIVIDE, left, right, at), wanted, at)


def _floor(scope: Scope, node: Node) -> Value:
    code, at, (operand,) = scope.code, node.at, node.parts
    if operand.kind != "divide":
        return _number(scope, operand)
    left, right = (code.atom(_number(scope, part)) for part in operand.parts)
    if integers.bounds(left, at).low < 0 or integers.bounds(right, at).low < 0:
        over = integers.compute(code, Operator.MODULO, left, right, at)
        left = integers.compute(code, Operator.SUBTRACT, left, over, at)
    return integers.compute(code, Operator.DIVIDE, left, right, at)


def _abs(scope: Scope, node: Node) -> Value:
    code, at = scope.code, node.at
    value = code.atom(_number(scope, node.parts[0]))
    ends = integers.bounds(value, at)
    type = Integers(0, max(-ends.low, ends.high))
    return logic.conditional(
        integers.at_most(integers.number(code, 0), value, at),
        integers.convert(code, value, type, at),
        integers.convert(code, integers.negative(code, value, at), type, at),
    )


def _on_sequence(scope: Scope, node: Node) -> Value:
    code, at, value = scope.code, node.at, scope.operand(node.parts[0], Sequences)
    match node.kind:
        case "len":
            cursor = scope.cursor(node.parts[0])
            return cursor.length if cursor else sequences.length(code, value, at)
        case "reverse":
            return sequences.reverse(code, value, at)
        case "hd" | "tl":
            return sequences.checked_head_and_tail(code, value, at)[node.kind == "tl"]
    element = sequences.type_of(value, at).element
    if element and (piece := member_of_kind(element, Sequences, at)):
        value = coerce(code, value, Sequences(piece), at)
    return sequences.flatten(code, value, at)


def _nil(scope: Scope, node: Node, wanted: Type | None) -> Value:
    """VDM's tools let `nil` stand for any type, until it is reached."""
    if wanted and not may_belong(NIL, wanted, node.at):
        raise Doomed(node.at, f"nil is not of type {describe(wanted)}")
    return coerce(scope.code, scope.code.construct(NIL), wanted or NIL, node.at)


def _joined(scope: Scope, node: Node, wanted: Type | None) -> Value:
    """Each piece is checked by itself, so that `[x] ^ rest` need not copy or walk `rest`."""
    whole = shape(member_of_kind(wanted, Sequences, node.at) or wanted) if wanted else None
    whole = whole if isinstance(whole, Sequences) else None
    if node.kind == "sequence":
        elements = [scope.value(part, whole.element if whole else None) for part in node.parts]
        value = operations.sequence_of(scope.code, elements, node.at)
    else:
        left, right = (
            scope.narrowed(scope.value(it, whole), Sequences, it.at) for it in node.parts
        )
        value = operations.concatenation(scope.code, left, right, node.at)
    return coerce(scope.code, value, wanted, node.at) if wanted else value


def _subsequence(scope: Scope, node: Node) -> Value:
    """Indices outside the sequence are left out."""
    code, at, (whole, first, last) = scope.code, node.at, node.parts
    value, start = scope.operand(whole, Sequences), _number(scope, first)
    # `s(i, ..., len s)` shares the end of s, and does not walk it.
    if last != Node("len", at, (whole,)):
        if cursor := scope.cursor(whole):
            return cursor.subsequence(code, start, _number(scope, last), at)
        value = sequences.take(code, value, _number(scope, last), at)
    return sequences.drop(code, value, integers.offset(code, start, -1, at), at)


BRANCHING_RULES: dict[str, BranchingRule] = {
    "divide": _divide,
    "nil": _nil,
    "sequence": _joined,
    "concatenation": _joined,
}
RULES: dict[str, Rule] = {
    "number": lambda scope, node: integers.literal(scope.code, node.parts[0].text, node.at),
    "true": lambda scope, node: logic.truth(True),
    "false": lambda scope, node: logic.truth(False),
    "character": lambda scope, node: _characters(scope, node)[0],
    "string": lambda scope, node: operations.sequence_of(
        scope.code, _characters(scope, node), node.at
    ),
    "not": lambda scope, node: logic.negation(scope.condition(node.parts[0])),
    **dict.fromkeys(("and", "or", "implies", "equivalence"), _connective),
    **dict.fromkeys(("equal", "unequal"), _equality),
    "comparison": _comparison,
    **dict.fromkeys(_ARITHMETIC, _arithmetic),
    "plus": lambda scope, node: _number(scope, node.parts[0]),
    "minus": lambda scope, node: integers.negative(
        scope.code, _number(scope, node.parts[0]), node.at
    ),
    "abs": _abs,
    "floor": _floor,
    **dict.fromkeys(("len", "reverse", "hd", "tl", "conc"), _on_sequence),
    "subsequence": _subsequence,
}
