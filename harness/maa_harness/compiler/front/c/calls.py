"""Calls of the C file's own functions, which is the top layer of the reader."""

from collections import ChainMap
from collections.abc import Sequence
from functools import partial

from pycparser import c_ast

from maa_harness.compiler.core import expressions as e
from maa_harness.compiler.core import statements as s
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import Origin
from maa_harness.compiler.front.c import values
from maa_harness.compiler.front.c.declarations import Node
from maa_harness.compiler.front.c.file import Definition, is_address, is_void
from maa_harness.compiler.front.c.scope import TRUE, Local, Named
from maa_harness.compiler.front.c.statements import Statements
from maa_harness.compiler.front.c.values import INT, Int, Unreadable, Value
from maa_harness.compiler.source import BUILT_IN


class Reader(Statements):
    def enter(self, name: str, arguments: Sequence[Value]) -> Value:
        """Read a function of values in place."""
        definition = self.file.function(name)
        if definition is None:
            raise Unreadable("its call could not be parsed")
        pairs = zip(definition.parameters, arguments, strict=True)
        result = self._body(definition, {it.name: self._bound(it, value) for it, value in pairs})
        assert result is not None
        return result

    def call_c(self, definition: Definition, arguments: Sequence[Node]) -> Value | None:
        """A function of values is read once. One that takes addresses is read at each call."""
        name, parameters = definition.name, definition.parameters
        if definition in self.file.being_read or len(arguments) != len(parameters):
            raise Unreadable(f"it calls {name} recursively, or with other arguments than it has")
        is_undeclared = definition.declared_at > self.file.being_read[-1].at
        if is_undeclared and (
            is_void(definition.result) or self.file.type(definition.result) != INT
        ):
            raise Unreadable(f"it calls {name} before that is declared")
        pairs = list(zip(parameters, arguments, strict=True))
        by_value = [pair for pair in pairs if not is_address(pair[0])]
        passed = self.in_any_order(*(partial(self._argument, *it, definition) for it in by_value))
        if len(by_value) == len(pairs) and not is_void(definition.result):
            call = e.Call(self.helper(definition), tuple(each.expression for each in passed))
            return self.held(Value(call, self.file.type(definition.result)))
        addresses = {it.name: self._pointed_to(it, given) for it, given in pairs if is_address(it)}
        cells = [cell for each in addresses.values() for cell in each]
        if len(set(cells)) < len(cells) and any(map(_is_restricted, parameters)):
            raise Unreadable(f"it passes {name} one address twice, which `restrict` forbids")
        with self.sequenced(set(cells)):
            copies = {p.name: self._bound(p, v) for (p, _), v in zip(by_value, passed, strict=True)}
            return self._body(definition, {**addresses, **copies})

    def helper(self, definition: Definition) -> Function:
        """A function that takes and gives only values."""
        if (name := definition.name) not in self.file.helpers:
            reader = Reader(self.file)
            given = [Local.of(each.name, self.file.type(each)) for each in definition.parameters]
            reader.emit(*(s.Assign(each.is_set, TRUE) for each in given))
            result = reader._body(definition, {each.variable.name: each for each in given})
            if result is None:
                raise Unreadable("it has no result")
            self.file.helpers[name] = Function(
                name,
                BUILT_IN,
                tuple(each.variable for each in given),
                (values.sort_of(result.type),),
                (*reader.statements, s.Return((result.expression,))),
                origin=Origin.DERIVED,
                read_from_c=True,
            )
        return self.file.helpers[name]

    def _argument(self, parameter: Node, argument: Node, definition: Definition) -> Value:
        value, type = self.value(argument), self.file.type(parameter)
        if definition.prototype_at > self.file.being_read[-1].at and isinstance(type, Int):
            # Without a prototype, arguments are only promoted. The signed and the unsigned type of
            # one width stand for each other, but only for the numbers that they share.
            expected = type.promoted if definition.is_old_style else type
            if values.integer(value).promoted.bits != expected.bits or type == values.TRUTH:
                problem = f"an integer of another width than {parameter.name}, with no prototype"
                raise Unreadable(f"it passes {definition.name} {problem}")
            value = values.checked(value.expression, expected)
        return self.held(values.converted(value, type))

    def _bound(self, parameter: Node, value: Value) -> Local:
        self.write(local := Local.of(parameter.name, self.file.type(parameter)), value)
        return local

    def _pointed_to(self, parameter: Node, argument: Node) -> tuple[Local, ...]:
        is_variable = isinstance(argument, c_ast.UnaryOp) and argument.op == "&"
        found = self.named(argument.expr if is_variable else argument)
        cells = (found,) if isinstance(found, Local) else found
        types = cells[0].type, self.file.type(parameter.type.type)
        # `long` and `long long` may be of one width, but a compiler takes them never to overlap.
        is_alike = types[0] == types[1] and len({getattr(it, "longs", 0) for it in types}) == 1
        if isinstance(found, Local) != is_variable or not is_alike:
            raise Unreadable("it casts a pointer")
        return cells

    def _body(self, definition: Definition, names: dict[str, Named]) -> Value | None:
        for name in names:
            self.require_no_type(name)
        for each in definition.parameters:
            if isinstance(local := names[each.name], Local) and self.file.is_const(each):
                self.constants.add(local)
        outer = self.names, self.result, self.exits
        result = None
        if not is_void(definition.result):
            type = self.file.type(definition.result)
            result = self.declare(f"the result of {definition.name}", type)
        self.names, self.result, self.exits = ChainMap(names), result, {}
        self.file.being_read.append(definition)
        with self.leaving(c_ast.Return):
            self.statement(definition.body)
        self.file.being_read.pop()
        self.names, self.result, self.exits = outer
        return self.read(result) if result else None


def _is_restricted(parameter: Node) -> bool:
    type = parameter.type
    return "restrict" in (*(getattr(type, "quals", None) or ()), *getattr(type, "dim_quals", ()))
