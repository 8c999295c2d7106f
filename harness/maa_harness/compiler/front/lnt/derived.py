"""The operations that a `with` clause can ask for."""

from collections.abc import Iterator
from dataclasses import replace

from maa_harness.compiler.core.expressions import Construct, Expression, Number, Text
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import DataSort, NumberSort, is_enumeration
from maa_harness.compiler.core.statements import Arm, Match, Return
from maa_harness.compiler.front.lnt import counting, fields, generic, pragmas, routines
from maa_harness.compiler.front.lnt import syntax as s
from maa_harness.compiler.front.lnt.dialect import unsettled
from maa_harness.compiler.front.lnt.lexer import Word
from maa_harness.compiler.front.lnt.ordering import Ordering, shape_of
from maa_harness.compiler.front.lnt.predefined import Predefined, equalities, orderings
from maa_harness.compiler.front.lnt.scope import Operation, Scope, Type, parameters_of
from maa_harness.compiler.source import CompileError, Position, Unsupported

_OF_FIELDS = {"get": fields.getters, "set": fields.setters, "update": fields.setters}


class Derived:
    """Makes the functions that `with` clauses ask for, for the types of one module.

    The module's own functions must already be in `scope`.
    """

    def __init__(self, scope: Scope, predefined: Predefined, ordering: Ordering) -> None:
        self.scope = scope
        self.predefined = predefined
        self.ordering = ordering
        # Those that the user's C can call.
        self.named_in_c: list[Function] = []
        self._of_collection: dict[Type, Scope] = {}

    def provide(self, type: Type, request: s.Request, *, if_possible: bool = False) -> None:
        name = request.name
        given = pragmas.Pragmas(request.pragmas, pragmas.OF_OPERATION, "a function")
        operations = list(self._operations(type, name.key, name.at))
        if not operations and not if_possible and name.key not in _OF_FIELDS:
            raise CompileError(name.at, f'type {type.name} cannot have "{name.text}"')
        for position, operation in enumerate(operations, 1):
            if name.key in _OF_FIELDS:
                function = fields.by_name(operation)
                self.scope.add(function)
                if given.names_parts or len(operations) == 1:
                    c_name = given.c_name_of_part(fields.field_of(operation), position)
                    self._name_in_c(function, c_name)
            elif len(operations) == 1:
                self._name_in_c(operation, given.c_name())
            if not operation.constructor:
                self.scope.add(operation)

    def provide_insertion(self, type: Type) -> None:
        """In recent LNT, braces put the elements of a set or sorted list in order."""
        if type.collection not in ("set", "sorted list"):
            return
        self.provide(type, s.Request(Word("NAME", "insert", type.sort.at), []))
        recent, cons = self.predefined.dialect.recent, type.constructors[1]
        if recent is False:
            return
        (insert,) = self._collection(type.root).own_operations["insert"].values()
        braces = replace(type.checked(insert), name=s.BRACES, constructor=cons.constructor)

        def if_in_order(arguments: tuple[Expression, ...], at: Position) -> Expression:
            if _is_in_order(*arguments):
                return cons.build(arguments, at)
            raise unsettled(at, "only recent LNT sorts what braces hold", "2020", "2021")

        self.scope.add(braces if recent else replace(braces, builder=if_in_order))

    def _name_in_c(self, operation: Operation, c_name: str | None) -> None:
        if c_name is None:
            return
        if operation.constructor:
            operation.constructor.c_name = c_name
            return
        function = routines.function_for(operation, c_name)
        function.body = (Return((operation.build(function.parameters, operation.at),)),)
        self.named_in_c.append(function)

    def _operations(self, type: Type, name: str, at: Position) -> Iterator[Operation]:
        comparisons = equalities() | orderings(self.ordering.less, self.ordering.at_most)
        if builder := comparisons.get(name):
            yield Operation(name, at, parameters_of(type, type), self.predefined.bool, builder)
        elif name in _OF_FIELDS:
            yield from _OF_FIELDS[name](type, at)
        elif type.collection and name in ("nil", "cons"):
            yield type.constructors[name == "cons"]
        elif type.collection and (found := self._of_items(type, name)):
            yield from (type.checked(each) if each.result is type else each for each in found)
        elif name == "string" and is_enumeration(type.sort):
            yield self._spelling(type, at)
        elif name == "string":
            yield self._spelling_by_base(type, at) or self._unknown_spelling(type, at)
        elif isinstance(type.sort, DataSort | NumberSort):
            for parameters, result, builder in counting.builders(
                type, name, self.predefined.nat, self.ordering
            ):
                yield Operation(name, at, parameters_of(*parameters), result, builder)

    def _of_items(self, type: Type, name: str) -> list[Operation]:
        """The functions of a list or set that the dialect knows by this name."""
        dialect, functions = self.predefined.dialect, self._collection(type).own_operations
        if name == "card" and not dialect.recent:
            return []
        if name != "diff":
            return list(functions.get(name, {}).values())

        def refuse(arguments: tuple[Expression, ...], at: Position) -> Expression:
            raise unsettled(at, "`diff` became symmetric in September 2024", "2023", "2025")

        (meant,) = functions["either" if dialect.symmetric_diff else "minus"].values()
        builder = refuse if dialect.symmetric_diff is None else None
        return [replace(meant, name="diff", builder=builder)]

    def _collection(self, type: Type) -> Scope:
        if type not in self._of_collection:
            element, truth = type.element, self.predefined.bool
            assert element
            found = (self.scope.find(name, truth, element, element) for name in ("<", "lt"))
            own = next(filter(None, found), None)
            less = own.build if own else self.ordering.less
            type.precedes = None if type.collection == "list" else less
            self._of_collection[type] = generic.instantiate(type, less, self.predefined)
        return self._of_collection[type]

    def _spelling_by_base(self, type: Type, at: Position) -> Operation | None:
        """A range, or a predicate type of numbers or text, is spelt as what it restricts."""
        text, root = self.predefined.string, type.root
        if (spell := self.predefined.find("String", text, root)) is None:
            return None

        def build(arguments: tuple[Expression, ...], at: Position) -> Expression:
            return spell.build((root.converted(arguments, at),), at)

        return Operation("String", at, parameters_of(type), text, build)

    def _unknown_spelling(self, type: Type, at: Position) -> Operation:
        """CADP has this function, but we do not know the text that it makes."""

        def refuse(arguments: tuple[Expression, ...], at: Position) -> Expression:
            raise Unsupported(
                at, f"String is not supported for {type.name}, whose values have parts"
            )

        return Operation("String", at, parameters_of(type), self.predefined.string, refuse)

    def _spelling(self, type: Type, at: Position) -> Operation:
        assert isinstance(type.sort, DataSort)
        text = self.predefined.string
        operation = Operation("String", at, parameters_of(type), text)
        operation.function = function = routines.function_for(operation)
        arms = tuple(
            Arm((shape_of(each),), (), (Return((Text(each.name.encode(), text.sort),)),), at)
            for each in type.sort.constructors
        )
        function.body = (Match(function.parameters, arms, at),)
        return operation


def _is_in_order(first: Expression, rest: Expression) -> bool:
    """Whether putting `first` in its place evidently leaves it in front."""
    if not isinstance(rest, Construct):
        return False
    if not rest.arguments:
        return True
    second = rest.arguments[0]
    return isinstance(first, Number) and isinstance(second, Number) and first.value < second.value
