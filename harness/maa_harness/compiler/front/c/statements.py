"""C's statements, and its declarations of variables."""

import contextlib
from collections.abc import Iterator

from pycparser import c_ast

from maa_harness.compiler.core import expressions as e
from maa_harness.compiler.core import statements as s
from maa_harness.compiler.core.sorts import BOOL
from maa_harness.compiler.front.c import operators, values
from maa_harness.compiler.front.c.declarations import Node
from maa_harness.compiler.front.c.expressions import Expressions
from maa_harness.compiler.front.c.file import File
from maa_harness.compiler.front.c.scope import FALSE, TRUE, Local, Named
from maa_harness.compiler.front.c.values import INT, Unreadable

_MAX_ELEMENTS = 256


class Statements(Expressions):
    def __init__(self, file: File) -> None:
        super().__init__(file)
        self.result: Local | None = None
        # Where `return`, `break` and `continue` go. Each leaves a loop that runs once.
        self.exits: dict[type, s.Label] = {}

    @contextlib.contextmanager
    def leaving(self, kind: type, *, once: bool = True) -> Iterator[None]:
        outer, label = self.exits, s.Label()
        self.exits = {**outer, kind: label}
        with self.block() as body:
            yield
        self.exits = outer
        self.emit(s.Loop(label, (*body, *[s.Break(label)] * once)))

    def define(self, declaration: Node) -> Named:
        name, is_const = declaration.name, self.file.is_const(declaration)
        if set(declaration.storage) - {"auto", "register"} and not (is_const and declaration.init):
            raise Unreadable(f"it keeps {name} from one call to the next")
        self.require_no_type(name)
        defined: Named
        if isinstance(declaration.type, c_ast.ArrayDecl):
            defined = self._array(declaration)
        else:
            defined = self.names[name] = self.declare(name, self.file.type(declaration))
            if declaration.init:
                self.write(defined, self.initial_value(declaration.init, defined.type))
        if is_const:
            self.constants.update([defined] if isinstance(defined, Local) else defined)
        return defined

    def _array(self, declaration: Node) -> tuple[Local, ...]:
        name, array = declaration.name, declaration.type
        given = declaration.init.exprs if isinstance(declaration.init, c_ast.InitList) else []
        size = self.value(array.dim).expression if array.dim else e.Number(len(given), INT.sort)
        if (
            not isinstance(size, e.Number)
            or not max(len(given), 1) <= size.value <= _MAX_ELEMENTS
            or (declaration.init and not given)
        ):
            raise Unreadable(f"the array {name} is not a plain one of up to {_MAX_ELEMENTS}")
        type = self.file.type(array.type)
        cells = self.names[name] = tuple(self.declare(name, type) for _ in range(size.value))
        start = len(self.accesses)
        initial = self.operands(given)
        if any(local in cells for local, _ in self.accesses[start:]):
            raise Unreadable(f"the array {name} is used in its own initialiser")
        for index, cell in enumerate(cells if given else ()):
            self.write(cell, initial[index] if index < len(initial) else values.constant(0))
        return cells

    def statements_alone(self, block: Node) -> None:
        """A block in an expression, as `assert` may have. No jump may leave it."""
        outer, self.exits = self.exits, {}
        self.statement(block)
        self.exits = outer

    def statement(self, node: Node) -> None:
        match node:
            case None | c_ast.EmptyStatement():
                pass
            case c_ast.Compound():
                self.emit(*self._nested(*(node.block_items or ())))
            case c_ast.Decl():
                self.define(node)
            case c_ast.DeclList():
                for each in node.decls:
                    self.define(each)
            case c_ast.If():
                condition = values.truth(self.value(node.cond))
                self.emit(s.If(condition, self._nested(node.iftrue), self._nested(node.iffalse)))
            case c_ast.For() | c_ast.While() | c_ast.DoWhile():
                with self.leaving(c_ast.For):
                    self.statement(getattr(node, "init", None))
                    self._loop(node)
            case c_ast.Switch():
                self._switch(node)
            case c_ast.Return() | c_ast.Break() | c_ast.Continue() if type(node) in self.exits:
                if self.result and getattr(node, "expr", None):
                    self.write(self.result, self.value(node.expr))
                elif getattr(node, "expr", None):
                    self.evaluate(node.expr)
                self.emit(s.Break(self.exits[type(node)]))
            case _:
                self.evaluate(node)

    def _nested(self, *nodes: Node) -> s.Block:
        with self.block() as statements:
            for node in nodes:
                self.statement(node)
        return tuple(statements)

    def _loop(self, node: Node) -> None:
        def test() -> None:
            if node.cond:
                leave = s.Break(self.exits[c_ast.Break])
                self.emit(s.If(values.truth(self.value(node.cond)), (), (leave,)))

        with self.leaving(c_ast.Break, once=False):
            if not isinstance(node, c_ast.DoWhile):
                test()
            with self.leaving(c_ast.Continue):
                self.statement(node.stmt)
            self.statement(getattr(node, "next", None))
            if isinstance(node, c_ast.DoWhile):
                test()

    def _switch(self, node: Node) -> None:
        subject, cases = (
            self.held(self.value(node.cond)),
            getattr(node.stmt, "block_items", None) or [],
        )
        *labelled, last = cases or [None]
        if not all(isinstance(it, c_ast.Case) for it in labelled) or not isinstance(
            last, c_ast.Case | c_ast.Default
        ):
            raise Unreadable("it has a switch whose default is not last")
        if any(isinstance(it, c_ast.Decl) for case in cases for it in case.stmts or ()):
            raise Unreadable("it declares a variable that several cases of a switch can see")
        type = values.integer(subject).promoted
        entered = e.Variable("entered", BOOL)
        with self.leaving(c_ast.Break):
            self.emit(s.Assign(entered, FALSE))
            for case in cases:
                fits: e.Expression = TRUE
                if isinstance(case, c_ast.Case):
                    label = values.converted(self.value(case.expr), type)
                    fits = values.truth(operators.binary("==", subject, label))
                self.emit(s.Assign(entered, e.Conditional(entered, TRUE, fits)))
                self.emit(s.If(entered, self._nested(*(case.stmts or ()))))
