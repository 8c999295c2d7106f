"""One function of the core as Python source. `values` says how data are held.

The source is a template, in which `{0}` is the function's own name and `{1}`, `{2}`, ... are its
callees'. It names no position, so two parses of the same definition give the same template. Where
it needs a node, to report a failure or a call, it takes it by number from the list `{0}_nodes`.
"""

import enum
from collections.abc import Sequence
from typing import NamedTuple

from maa_harness.compiler.core import expressions as e
from maa_harness.compiler.core import patterns as p
from maa_harness.compiler.core import statements as s
from maa_harness.compiler.core.expressions import Operator
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import BOOL, Constructor, NumberSort, is_enumeration
from maa_harness.compiler.core.traverse import Node, free_variables
from maa_harness.faults.places.values import layout, packed_width

_FORMS = {
    Operator.ADD: "({} + {})",
    Operator.SUBTRACT: "({} - {})",
    Operator.MULTIPLY: "({} * {})",
    Operator.POWER: "power({}, {})",
    Operator.DIVIDE: "divide({}, {})",
    Operator.REMAINDER: "remainder({}, {})",
    Operator.MODULO: "({} % {})",
    Operator.BIT_AND: "({} & {})",
    Operator.BIT_OR: "({} | {})",
    Operator.BIT_XOR: "({} ^ {})",
    Operator.CONVERT: "{}",
    Operator.LESS: "({} < {})",
    Operator.LESS_OR_EQUAL: "({} <= {})",
    Operator.TO_ORDINAL: "{}",
    Operator.FROM_ORDINAL: "{}",
    Operator.CONCATENATE: "({} + {})",
    Operator.LENGTH: "len({})",
    Operator.CHARACTER_AT: "character_at({}, {})",
    Operator.FROM_CHARACTER: "bytes([{}])",
}
_ON_NATURALS = {Operator.DIVIDE: "({} // {})", Operator.REMAINDER: "({} % {})"}
_DIVISIONS = (Operator.DIVIDE, Operator.REMAINDER, Operator.MODULO)
_MAY_OVERFLOW = (Operator.ADD, Operator.SUBTRACT, Operator.MULTIPLY, Operator.POWER)
_WIDEST = 2**128
# Python's parser takes 200 brackets, and a node may open three.
_MAX_DEPTH = 50

# Stands for the number of the alternative that is being tried, where a site holds several.
PICK = e.Variable("pick", BOOL)


class Ranges(enum.Enum):
    CHECKED = enum.auto()
    # A changed function keeps sorts that were inferred for the text as it was.
    IGNORED = enum.auto()


class Translated(NamedTuple):
    template: str
    callees: list[Function]
    nodes: list[Node]


def inputs_of(relation: s.Solve) -> list[e.Variable]:
    return [each for each in free_variables(relation.conditions) if each not in relation.unknowns]


def outputs_of(relation: s.Solve) -> list[e.Variable]:
    return [*relation.unknowns, *filter(None, [relation.found])]


def translate(function: Function, ranges: Ranges, *, watched: bool) -> Translated:
    writer = _Writer(ranges, watched)
    writer.lines.append(f"def {{0}}({writer.listed(function.parameters)}):")
    writer.lines.append(" tick()")
    writer.block(function.body, " ")
    writer.lines.append(" return ()")
    return Translated("\n".join(writer.lines), list(writer.callees), writer.nodes)


class _Writer:
    def __init__(self, ranges: Ranges, watched: bool) -> None:
        self._ranges, self._watched = ranges, watched
        self.lines: list[str] = []
        self.nodes: list[Node] = []
        self.callees: dict[Function, int] = {}
        self._names = {PICK: PICK.name}
        self._loops: list[s.Label] = []
        self._depth = 0

    def block(self, statements: s.Block, margin: str) -> None:
        for statement in statements:
            self._statement(statement, margin)
        if not statements:
            self.lines.append(f"{margin}pass")

    def _statement(self, node: s.Statement, margin: str) -> None:
        def write(line: str) -> None:
            self.lines.append(margin + line)

        match node:
            case s.Assign(target, value):
                write(f"{self._value(target)} = {self._value(value)}")
            case s.Invoke():
                write(f"({self.listed(node.targets)}) = {self._call(node)}")
            case s.If(condition, then, otherwise):
                write(f"if {self._value(condition)}:")
                self.block(then, margin + " ")
                write("else:")
                self.block(otherwise, margin + " ")
            case s.Match():
                self._match(node, margin)
            case s.Loop(label, body):
                write("while True:")
                write(" tick()")
                self._loops.append(label)
                self.block(body, margin + " ")
                self._loops.pop()
                if self._loops:
                    write(f"if leaving < {len(self._loops)}: break")
            case s.Break(label):
                write(f"leaving = {self._loops.index(label)}; break")
            case s.Return(values):
                write(f"return ({self.listed(values)})")
            case s.Assert(condition):
                write(f"if not {self._value(condition)}: {self._fail(node)}")
            case s.Fail():
                write(self._fail(node))
            case s.Solve():
                call = f"solve({self._node(node)})({self.listed(inputs_of(node))})"
                write(f"({self.listed(outputs_of(node))}) = {call}")
                # They are never run, but they tell one relation from another.
                write(f"# {self.listed(node.conditions)}")
            case s.Print(value):
                write(self._value(value))

    def _match(self, node: s.Match, margin: str) -> None:
        subjects = [self._value(e.Variable("subject", each.sort)) for each in node.subjects]
        for name, subject in zip(subjects, node.subjects, strict=True):
            self.lines.append(f"{margin}{name} = {self._value(subject)}")
        self.lines.append(f"{margin}if False: pass")
        for arm in node.arms:
            condition = [self._matches(list(zip(arm.patterns, subjects, strict=True)))]
            condition += map(self._value, arm.guards)
            self.lines.append(f"{margin}elif {' and '.join(condition)}:")
            self.block(arm.body, margin + " ")
        self.lines.append(f"{margin}else: {self._fail(node)}")

    def _matches(self, pending: list[tuple[p.Pattern, str]]) -> str:
        """A condition that, if it holds, has also set the patterns' variables."""
        tests, settings = [], []
        for pattern, value in pending:
            match pattern:
                case p.Bind(variable, inner):
                    settings.append(f"(({self._value(variable)} := {value}) or 1)")
                    pending.append((inner, value))
                case p.Literal(number):
                    tests.append(f"{value} == {number}")
                case p.Successor(inner):
                    tests.append(f"{value} > 0")
                    pending.append((inner, f"({value} - 1)"))
                case p.Alternatives(options):
                    either = (self._matches([(option, value)]) for option in options)
                    tests.append(f"({' or '.join(either)})")
                case p.Destructure(constructor, arguments):
                    if len(constructor.sort.constructors) > 1:
                        tag = value if is_enumeration(constructor.sort) else f"{value}[0]"
                        tests.append(f"{tag} == {constructor.index}")
                    for index, inner in enumerate(arguments):
                        pending.append((inner, _field(value, constructor, index)))
        return " and ".join([*tests, *settings]) or "True"

    def listed(self, nodes: Sequence[e.Expression]) -> str:
        return ", ".join(map(self._value, nodes))

    def _value(self, node: e.Expression) -> str:
        if isinstance(node, e.Variable):
            return self._names.setdefault(node, f"v{len(self._names)}")
        outer = self._depth
        self._depth = (outer + 1) % _MAX_DEPTH
        text = self._expression(node)
        self._depth = outer
        if outer + 1 < _MAX_DEPTH:
            return text
        name = self._value(e.Variable("part", node.sort))
        self.lines.insert(1, f" def {name}(): return {text}")
        return f"{name}()"

    def _expression(self, node: e.Expression) -> str:
        match node:
            case e.Number(value):
                return f"({value})"
            case e.Text(value):
                return f"bytes({list(value)})"
            case e.Construct(constructor, arguments):
                return _construct(constructor, list(map(self._value, arguments)))
            case e.Call():
                return self._call(node)
            case e.Primitive():
                return self._primitive(node)
            case e.Equal(left, right):
                return f"({self._value(left)} == {self._value(right)})"
            case e.Conditional(condition, then, otherwise):
                return "({1} if {0} else {2})".format(
                    *map(self._value, (condition, then, otherwise))
                )
            case e.Field(value, constructor, index):
                return _field(self._value(value), constructor, index)
            case e.Replace(value, constructor, index, replacement):
                old = self._value(e.Variable("record", node.sort))
                fields = [_field(old, constructor, n) for n in range(len(constructor.fields))]
                fields[index] = self._value(replacement)
                return f"({old} := {self._value(value)}, {_construct(constructor, fields)})[1]"
        assert isinstance(node, e.Let)
        setting = f"{self._value(node.variable)} := {self._value(node.value)}"
        return f"({setting}, {self._value(node.body)})[1]"

    def _call(self, node: e.Call | s.Invoke) -> str:
        callee = f"{{{self.callees.setdefault(node.function, len(self.callees) + 1)}}}"
        if self._watched:
            return f"watch({self._node(node)}, {callee}, {self.listed(node.arguments)})"
        return f"{callee}({self.listed(node.arguments)})"

    def _primitive(self, node: e.Primitive) -> str:
        operator, sort, operands = node.operator, node.sort, list(map(self._value, node.arguments))
        form = _FORMS[operator]
        if all(isinstance(it.sort, NumberSort) and it.sort.low >= 0 for it in node.arguments):
            form = _ON_NATURALS.get(operator, form)
        if operator in _DIVISIONS and not isinstance(node.arguments[1], e.Number):
            operands[1] = f"({operands[1]} or {self._fail(node)})"
        text = form.format(*operands)
        if self._ranges is Ranges.IGNORED:
            if operator is not Operator.MULTIPLY:
                return text
            low, high = -_WIDEST, _WIDEST
        elif isinstance(sort, NumberSort) and operator in (*_MAY_OVERFLOW, Operator.CONVERT):
            low, high = sort.low, sort.high
        else:
            return text
        return f"(n if {low} <= (n := {text}) <= {high} else {self._fail(node)})"

    def _fail(self, node: Node) -> str:
        return f"fail({self._node(node)})"

    def _node(self, node: Node) -> str:
        self.nodes.append(node)
        return f"{{0}}_nodes[{len(self.nodes) - 1}]"


def _construct(constructor: Constructor, fields: list[str]) -> str:
    if packed_width(constructor.sort) is None:
        return f"({constructor.index}, {', '.join(fields)})"
    placed = (
        f"{it} << {shift}" for it, (shift, _) in zip(fields, layout(constructor), strict=True)
    )
    return f"({' | '.join(placed) or constructor.index})"


def _field(value: str, constructor: Constructor, index: int) -> str:
    if packed_width(constructor.sort) is None:
        return f"{value}[{index + 1}]"
    shift, mask = layout(constructor)[index]
    return f"({value} >> {shift} & {mask})"
