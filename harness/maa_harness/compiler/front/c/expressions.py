"""C's expressions. What they assign becomes statements, in order."""

import abc
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, cast

from pycparser import c_ast

from maa_harness.compiler.core import c_names
from maa_harness.compiler.core import expressions as e
from maa_harness.compiler.core import patterns as p
from maa_harness.compiler.core import statements as s
from maa_harness.compiler.core.sorts import DataSort
from maa_harness.compiler.front.c import operators, values
from maa_harness.compiler.front.c.declarations import Node
from maa_harness.compiler.front.c.file import Definition, is_void
from maa_harness.compiler.front.c.interface import call_of_given, member_of_star
from maa_harness.compiler.front.c.scope import FALSE, Access, Local, Named, Scope, unordered
from maa_harness.compiler.front.c.values import INT, LONG_BITS, CType, Int, Unreadable, Value
from maa_harness.compiler.source import BUILT_IN

# What `assert` calls, in the usual C libraries, and `abort`.
_FAILURES = ("__assert_fail", "__assert_rtn", "__assert", "abort")


class Expressions(Scope, abc.ABC):
    @abc.abstractmethod
    def call_c(self, definition: Definition, arguments: Sequence[Node]) -> Value | None: ...

    @abc.abstractmethod
    def define(self, declaration: Node) -> Named: ...

    @abc.abstractmethod
    def statements_alone(self, block: Node) -> None: ...

    def value(self, node: Node) -> Value:
        if (found := self.evaluate(node)) is None:
            raise Unreadable("it uses the value of a void function or of a block")
        return found

    def operands(self, nodes: Sequence[Node]) -> list[Value]:
        return self.in_any_order(*(partial(self.value, node) for node in nodes))

    def evaluate(self, node: Node) -> Value | None:
        match node:
            case c_ast.Constant():
                return operators.literal(node)
            case c_ast.ID() | c_ast.ArrayRef() | c_ast.UnaryOp(op="*"):
                return self._at(node)(self.read)
            case c_ast.Assignment() | c_ast.UnaryOp(op="++" | "--" | "p++" | "p--"):
                return self._assignment(node)
            case c_ast.UnaryOp(op="sizeof"):
                is_type, start = isinstance(node.expr, c_ast.Typename), len(self.accesses)
                with self.block():
                    type = self.file.type(node.expr) if is_type else self.value(node.expr).type
                del self.accesses[start:]
                bits = values.integer(Value(e.Number(0, INT.sort), type)).bits
                return values.constant(max(bits // 8, 1), Int(LONG_BITS, False))
            case c_ast.UnaryOp():
                return self.held(operators.unary(node.op, self.value(node.expr)))
            case c_ast.BinaryOp(op="&&" | "||"):
                right = lambda: values.of_truth(values.truth(self.value(node.right)))  # noqa: E731
                settled = lambda: values.constant(int(node.op == "||"))  # noqa: E731
                return self._choice(
                    node.left, *((right, settled) if node.op == "&&" else (settled, right))
                )
            case c_ast.BinaryOp():
                return self.held(operators.binary(node.op, *self.operands((node.left, node.right))))
            case c_ast.TernaryOp():
                return self._choice(
                    node.cond, *(partial(self.evaluate, it) for it in (node.iftrue, node.iffalse))
                )
            case c_ast.Cast() if is_void(node.to_type):
                self.evaluate(node.expr)
                return None
            case c_ast.Cast():
                return values.converted(self.value(node.expr), self.file.type(node.to_type))
            case c_ast.ExprList():
                return [self.evaluate(each) for each in node.exprs][-1]
            case c_ast.FuncCall(name=c_ast.ID()):
                return self._call(node.name.name, node.args.exprs if node.args else [])
            case c_ast.StructRef(
                type=".", name=c_ast.FuncCall(name=c_ast.ID(), args=c_ast.ExprList())
            ) if isinstance(star := self.file.meanings.get(node.name.name.name), c_names.Star):
                return member_of_star(
                    star, self._given_arguments(node.name.args.exprs), node.field.name
                )
            case c_ast.StructRef(type="."):
                return self._member_of_structure(self.value(node.name), node.field.name)
            case c_ast.Compound():
                self.statements_alone(node)
                return None
            case c_ast.CompoundLiteral():
                return self.initial_value(node.init, self.file.type(node.type))
        raise Unreadable(f"it uses an expression that is not read ({node.__class__.__name__})")

    def named(self, node: Node) -> Named:
        if not isinstance(node, c_ast.ID):
            raise Unreadable("it computes an address")
        if node.name in self.names:
            return self.names[node.name]
        outer, self.names, start = self.names, type(self.names)(), len(self.accesses)
        constant = self.define(self.file.constant(node.name))
        self.names = outer
        del self.accesses[start:]
        return constant

    def _at(self, node: Node) -> Callable[[Callable[[Local], Value]], Value]:
        """Evaluate a place, such as `a[i]`. Gives a function that does something there."""
        is_plain = isinstance(node, c_ast.ID)
        if not is_plain and not isinstance(node, c_ast.ArrayRef) and getattr(node, "op", "") != "*":
            raise Unreadable("it assigns to something that is not a variable")
        cells = self.named(
            node if is_plain else node.name if isinstance(node, c_ast.ArrayRef) else node.expr
        )
        if isinstance(cells, Local) != is_plain:
            raise Unreadable("it computes an address")
        if isinstance(cells, Local):
            return lambda action: action(cells)
        index = (
            self.value(node.subscript) if isinstance(node, c_ast.ArrayRef) else values.constant(0)
        )
        values.integer(index)

        def at_index(action: Callable[[Local], Value]) -> Value:
            result, arms = e.Variable("element", cells[0].variable.sort), []
            known = index.expression.value if isinstance(index.expression, e.Number) else None
            for number, cell in enumerate(cells):
                if known in (None, number):
                    with self.block() as body:
                        self.emit(s.Assign(result, action(cell).expression))
                    arms.append(s.Arm((p.Literal(number),), (), tuple(body), BUILT_IN))
            self.emit(s.Match((index.expression,), tuple(arms), BUILT_IN))
            return Value(result, cells[0].type)

        return at_index

    def _assignment(self, node: Node) -> Value:
        is_step = isinstance(node, c_ast.UnaryOp)
        symbol, start = node.op[-1] if is_step else node.op[:-1], len(self.accesses)
        both: list[Any] = self.in_any_order(
            lambda: values.constant(1) if is_step else self.held(self.value(node.rvalue)),
            lambda: self._at(node.expr if is_step else node.lvalue),
        )
        operand, at_place = both
        in_operands = set(self.accesses[start:])
        clashes = (Access.WRITE, Access.EARLIER_WRITE) if symbol else (Access.WRITE,)

        def update(local: Local) -> Value:
            if any((local, access) in in_operands for access in clashes):
                raise unordered(local)
            if not symbol:
                return self.write(local, operand)
            old = self.read(local)
            new = self.write(local, operators.binary(symbol, old, operand))
            return old if node.op.startswith("p") else new

        return cast(Value, at_place(update))

    def _choice(self, test: Node, *branches: Callable[[], Value | None]) -> Value | None:
        condition, blocks, results = values.truth(self.value(test)), [], []
        for branch in branches:
            with self.block() as statements:
                results.append(branch())
            blocks.append(statements)
        first, second = results
        if first is None or second is None:
            self.emit(s.If(condition, *map(tuple, blocks)))
            return None
        type = values.common(first, second) if isinstance(first.type, Int) else first.type
        chosen = e.Variable("chosen", values.sort_of(type))
        then, otherwise = (
            (*block, s.Assign(chosen, values.converted(result, type).expression))
            for block, result in zip(blocks, (first, second), strict=True)
        )
        self.emit(s.If(condition, then, otherwise))
        return Value(chosen, type)

    def _call(self, name: str, arguments: Sequence[Node]) -> Value | None:
        if name in self.names:
            raise Unreadable(f"it calls the variable {name}")
        if self.file.declared.is_the_systems(name) and name not in self.file.known:
            if name not in _FAILURES:
                raise Unreadable(f"it calls {name}")
            self.emit(s.Assert(FALSE, BUILT_IN))
            return None
        definition = self.file.function(name)
        if name in self.file.meanings and not (definition and name.startswith("spec_given_")):
            given = call_of_given(self.file.meanings[name], self._given_arguments(arguments))
            if given is not None:
                return self.held(given)
        elif definition:
            return self.call_c(definition, arguments)
        raise Unreadable(f"it calls {name.removeprefix('spec_given_')}")

    def _given_arguments(self, arguments: Sequence[Node]) -> list[Value]:
        """Those of a macro of ours, which may evaluate them any number of times."""
        start = len(self.accesses)
        given = [self.held(self.value(each)) for each in arguments]
        for local, access in self.accesses[start:]:
            if access is not Access.READ:
                raise Unreadable(f"it changes {local.variable.name} in the argument of a macro")
        return given

    def initial_value(self, node: Node, type: CType) -> Value:
        if not isinstance(node, c_ast.InitList):
            return self.held(values.converted(self.value(node), type))
        members = self.file.members.get(type, {})
        if not isinstance(type, DataSort) or len(members) != len(node.exprs):
            raise Unreadable("it has braces that do not list each member of a structure")
        pairs = zip(node.exprs, members.values(), strict=True)
        fields = self.in_any_order(*(partial(self.initial_value, *pair) for pair in pairs))
        return Value(e.Construct(type.constructors[0], tuple(it.expression for it in fields)), type)

    def _member_of_structure(self, whole: Value, name: str) -> Value:
        members = self.file.members.get(whole.type, {})
        if not isinstance(whole.type, DataSort) or name not in members:
            raise Unreadable("it uses a structure")
        index = list(members).index(name)
        return Value(e.Field(whole.expression, whole.type.constructors[0], index), members[name])
