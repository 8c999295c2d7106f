"""Declaring the types of a module, with their constructors and conversions."""

from collections.abc import Iterator
from dataclasses import replace

from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import DataSort, ExternalSort, NumberSort, Origin, Sort
from maa_harness.compiler.front.lnt import arrays, pragmas, routines
from maa_harness.compiler.front.lnt import syntax as s
from maa_harness.compiler.front.lnt.expressions import out_of_range
from maa_harness.compiler.front.lnt.lexer import Word
from maa_harness.compiler.front.lnt.predefined import Predefined
from maa_harness.compiler.front.lnt.scope import (
    Operation,
    Parameter,
    Scope,
    Type,
    parameters_of,
)
from maa_harness.compiler.source import CompileError


class Types:
    """A type may be used before it is declared, so names come first and contents after."""

    def __init__(self, scope: Scope, predefined: Predefined, origin: Origin) -> None:
        self.scope = scope
        self.predefined = predefined
        self.origin = origin
        # The checks of predicate types, which need the module's functions for their bodies.
        self.predicates: list[routines.Declared] = []
        self.external_constructors: list[Function] = []

    def declare(self, definitions: list[s.TypeDefinition]) -> list[Type]:
        declared = [self._name(each) for each in definitions]
        restrictions = {}
        for type, definition in zip(declared, definitions, strict=True):
            if isinstance(definition.shape, s.Range | s.Subtype):
                restrictions[type] = definition.shape
        in_order = list(self._bases_first(restrictions))
        for type in in_order:
            self._choose_sort(type, restrictions[type])
        for type, definition in zip(declared, definitions, strict=True):
            self._fill(type, definition)
        for type in in_order:
            self._restrict(type, restrictions[type])
        return declared

    def _name(self, definition: s.TypeDefinition) -> Type:
        name, shape = definition.name, definition.shape
        given = _pragmas(definition)
        if "external" in given and not isinstance(shape, list):
            raise CompileError(name.at, "only a type of constructors, or of none, can be external")
        if not shape and "external" not in given:
            raise CompileError(
                name.at, f"type {name.text} has no constructors, and is not external"
            )
        sort: Sort = (ExternalSort if "external" in given else DataSort)(name.text, name.at)
        if isinstance(shape, s.Range):
            sort = NumberSort(name.text, name.at, shape.low, shape.high)
        sort.origin, sort.c_name = self.origin, given.c_name()
        sort.c_comparer, sort.c_printer = given.c_name("comparedby"), given.c_name("printedby")
        type = Type(name.text, sort)
        self.scope.add_type(name, type)
        return type

    def _bases_first(self, restrictions: dict[Type, s.Range | s.Subtype]) -> Iterator[Type]:
        for type in restrictions:
            path: list[Type] = []
            while type in restrictions and type.base is None:
                if type in path:
                    raise CompileError(type.sort.at, f"type {type.name} is defined by itself")
                path.append(type)
                type = self.scope.type(restrictions[type].base)
            for each in reversed(path):
                each.base = self.scope.type(restrictions[each].base)
                yield each

    def _choose_sort(self, type: Type, shape: s.Range | s.Subtype) -> None:
        base = type.base
        assert base
        if isinstance(shape, s.Subtype):
            type.sort = base.sort
            return
        if not isinstance(base.sort, NumberSort) or (base.base and base.base.sort is base.sort):
            raise CompileError(shape.base.at, "a range is of Nat, Int or Char")
        if shape.low > shape.high:
            raise CompileError(type.sort.at, f"range {type.name} is empty")
        for bound in (shape.low, shape.high):
            if not base.sort.low <= bound <= base.sort.high:
                raise CompileError(type.sort.at, out_of_range(bound, base))
        assert isinstance(type.sort, NumberSort)
        type.sort.prints_as_character = base.sort.prints_as_character

    def _fill(self, type: Type, definition: s.TypeDefinition) -> None:
        shape, name = definition.shape, definition.name
        if isinstance(shape, list):
            for each in shape:
                given = pragmas.Pragmas(each.pragmas, pragmas.OF_OPERATION, "a constructor")
                fields = routines.parameters(self.scope, each.fields)
                self._constructor(type, each.name, fields, given.c_name())
        elif isinstance(shape, s.Collection):
            type.collection, type.element = shape.kind, self.scope.type(shape.element)
            self._constructor(type, name._replace(text="NIL"), ())
            fields = (Parameter("head", type.element), Parameter("tail", type))
            self._constructor(type, name._replace(text="CONS"), fields)
        elif isinstance(shape, s.Array):
            element = self.scope.type(shape.element)
            self._constructor(type, name, parameters_of(*[element] * arrays.size(shape, name.at)))
            for operation in arrays.operations(type, shape, self.predefined):
                self.scope.add(operation)

    def _constructor(
        self, type: Type, name: Word, fields: tuple[Parameter, ...], c_name: str | None = None
    ) -> None:
        operation = Operation(name.text, name.at, fields, type, origin=self.origin)
        if isinstance(type.sort, DataSort):
            sorts = tuple(each.type.sort for each in fields)
            operation.constructor = type.sort.add(name.text, name.at, sorts, c_name)
            operation.constructor.field_names = tuple(each.name for each in fields)
        else:
            operation.function = routines.function_for(operation, c_name)
            operation.function.external = True
            self.external_constructors.append(operation.function)
        self._add_constructor(operation)

    def _add_constructor(self, operation: Operation) -> None:
        operation.result.constructors.append(operation)
        self.scope.add(operation)
        # Braces also serve a type of the user's own with these two constructors.
        braces = {("nil", 0): s.EMPTY_BRACES, ("cons", 2): s.BRACES}
        if notation := braces.get((operation.name.lower(), len(operation.parameters))):
            self.scope.add(replace(operation, name=notation, origin=Origin.DERIVED))

    def _restrict(self, type: Type, shape: s.Range | s.Subtype) -> None:
        base = type.base
        assert base
        at = shape.base.at
        if isinstance(shape, s.Subtype) and shape.predicate:
            check = _check(type, shape, shape.predicate)
            self.predicates.append(routines.declare(self.scope, check, Origin.DERIVED))
            type.check = self.predicates[-1].function
            test = replace(check, result=None, body=[s.Return(at, shape.predicate)])
            truth = self.predefined.bool
            self.predicates.append(routines.declare(self.scope, test, Origin.DERIVED, truth))
            type.holds = self.predicates[-1].function
        type.collection, type.element = base.collection, base.element
        self.scope.add(Operation(type.name, at, parameters_of(base), type, type.converted))
        self.scope.add(Operation(base.name, at, parameters_of(type), base, base.converted))
        for original in base.constructors:
            self._add_constructor(replace(type.checked(original), cost=1))


def _pragmas(definition: s.TypeDefinition) -> pragmas.Pragmas:
    shape = definition.shape
    after = shape.pragmas if isinstance(shape, s.Collection | s.Array) else []
    return pragmas.Pragmas([*definition.pragmas, *after], pragmas.OF_TYPE, "a type")


def _check(type: Type, shape: s.Subtype, predicate: s.LntTerm) -> s.Routine:
    """A function that returns its argument, if the type's predicate holds for it."""
    variable, at = shape.variable, predicate.at
    body: s.Block = [
        s.Assert(at, "where", predicate, None),
        s.Return(at, s.Apply(at, variable.text)),
    ]
    parameters = [s.Declaration(variable, shape.base)]
    return s.Routine(variable._replace(text=type.name), [], parameters, shape.base, [], [], body)
