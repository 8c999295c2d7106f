"""Writing core statements, and giving each type its core sort."""

import contextlib
import functools
from collections import deque
from collections.abc import Callable, Hashable, Iterator, Sequence

from maa_harness.compiler.core.expressions import (
    Call,
    Conditional,
    Construct,
    Expression,
    Field,
    Number,
    Variable,
)
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import BOOL, Constructor, DataSort, NumberSort, Origin, Sort
from maa_harness.compiler.core.statements import Assign, Block, Fail, If, Print, Return, Statement
from maa_harness.compiler.front.mathematics.types import (
    BOOLEAN,
    CHARACTER,
    Anything,
    Closure,
    Finite,
    Functions,
    Integers,
    Maps,
    Mixed,
    Product,
    Sequences,
    Subsets,
    Tag,
    Type,
    Value,
    Variants,
    describe,
    parts_of,
    shape,
    unrestricted,
)
from maa_harness.compiler.source import BUILT_IN, CompileError, Position

_CHARACTERS = NumberSort("char", BUILT_IN, 0, 255, True, origin=Origin.LIBRARY)
_MAX_SORT_NAME = 60


class Code:
    """The block being written, and the sorts and helper functions made so far."""

    def __init__(self, tuple_constructor: str, *, mixing: bool = False) -> None:
        """With `mixing`, one sequence or choice may have values of different kinds."""
        self.mixing = mixing
        self.statements: list[Statement] = []
        self._tuple_constructor = tuple_constructor
        self._sorts: dict[Type, Sort] = {BOOLEAN: BOOL, CHARACTER: _CHARACTERS}
        self._helpers: dict[Hashable, Function] = {}
        self._keys: dict[Function, tuple[str, list[Type]]] = {}
        self._members: dict[Type, list[Type]] = {}  # Of each open type.
        self._watchers: dict[Type, list[Callable[[Type], None]]] = {}
        self._unsettled: deque[Callable[[], object]] = deque()

    @property
    def sorts(self) -> list[Sort]:
        return list(self._sorts.values())

    def sort(self, type: Type) -> Sort:
        """The sort that holds a type's values. Restrictions make no difference to it."""
        if type in self._sorts or (type := unrestricted(type)) in self._sorts:
            return self._sorts[type]
        self._find_fields(type)
        name = describe(type)[:_MAX_SORT_NAME]
        if isinstance(type, Integers):
            self._sorts[type] = NumberSort(
                name, BUILT_IN, type.low, type.high, origin=Origin.DERIVED
            )
            return self._sorts[type]
        sort = self._sorts[type] = DataSort(name, BUILT_IN, origin=Origin.DERIVED)
        match type:
            case Sequences(element):
                sort.add("nil", BUILT_IN)
                sort.add("cons", BUILT_IN, (self.sort(element or BOOLEAN), sort))
            case Finite():
                name = "map" if isinstance(type, Maps) else "set"
                sort.add(name, BUILT_IN, (self.sort(type.listing),))
            case Product(parts):
                sort.add(self._tuple_constructor, BUILT_IN, tuple(map(self.sort, parts)))
            case Subsets(universe):
                sort.add("members", BUILT_IN, (BOOL,) * len(universe.members))
            case Variants(tags):
                for tag in tags:
                    fields = tuple(map(self.sort, tag.fields.values()))
                    sort.add(tag.constructor, tag.at, fields).field_names = tuple(tag.fields)
            case Mixed(members):
                for member in members:
                    sort.add("", BUILT_IN, (self.sort(member),))
            case Closure(held=held):
                sort.add("(function)", BUILT_IN, tuple(map(self.sort, held)))
            case Anything() | Functions():
                # Never made. It keeps the passes from taking the members so far to be all.
                sort.add("", BUILT_IN, (sort,))
        return sort

    def place_of(self, member: Type, union: Type) -> int:
        """The index of a member's constructor. An open type gains a member that it lacks."""
        if isinstance(union := shape(union), Mixed):
            return union.members.index(member)
        members, sort = self._members.setdefault(union, []), self.sort(union)
        if member not in members:
            assert isinstance(sort, DataSort)
            sort.add("", BUILT_IN, (self.sort(member),))
            members.append(member)
            for watcher in self._watchers.get(union, ()):
                self.later(functools.partial(watcher, member))
        return members.index(member) + 1

    def for_each_member(self, union: Type, watcher: Callable[[Type], None]) -> None:
        """Have `settle` call a function with each member that an open type has, or ever gains."""
        self._watchers.setdefault(union, []).append(watcher)
        for member in self._members.get(union, ()):
            self.later(functools.partial(watcher, member))

    def later(self, task: Callable[[], object]) -> None:
        self._unsettled.append(task)

    def settle(self) -> None:
        """Write all that was left for later."""
        while self._unsettled:
            self._unsettled.popleft()()

    def _find_fields(self, type: Type) -> None:
        """A field's type may be refused. That must happen before a sort is half made."""
        found, seen = [type], {type}
        for each in found:
            tags = each.tags if isinstance(each, Variants) else ()
            parts = {*parts_of(each), *(field for tag in tags for field in tag.fields.values())}
            found += [part for part in parts - seen if part not in self._sorts]
            seen |= parts

    def name_sort(self, type: Type, name: str, at: Position) -> None:
        """A sort takes the name of the first declared type that it holds."""
        sort = self.sort(type)
        if sort.origin is Origin.DERIVED:
            sort.name, sort.at, sort.origin = name, at, Origin.USER

    def constructor(self, type: Type, which: int | Tag = 0) -> Constructor:
        sort, form = self.sort(type), shape(type)
        assert isinstance(sort, DataSort)
        if isinstance(which, Tag):
            assert isinstance(form, Variants)
            which = form.tags.index(which)
        return sort.constructors[which]

    def construct(self, type: Type, parts: Sequence[Value] = (), which: int | Tag = 0) -> Value:
        arguments = tuple(part.expression for part in parts)
        return Value(Construct(self.constructor(type, which), arguments), type)

    def fields(self, value: Value, types: Sequence[Type], which: int | Tag = 0) -> list[Value]:
        """The fields, unevaluated, of a value that is known to come from one constructor."""
        constructor = self.constructor(value.type, which)
        if isinstance(made := value.expression, Construct) and made.constructor is constructor:
            return list(map(Value, made.arguments, types))
        whole = value.expression
        return [Value(Field(whole, constructor, index), type) for index, type in enumerate(types)]

    def emit(self, *statements: Statement) -> None:
        self.statements.extend(statements)

    @contextlib.contextmanager
    def block(self, statements: list[Statement] | None = None) -> Iterator[list[Statement]]:
        """Write to another block for a while."""
        outer, self.statements = self.statements, [] if statements is None else statements
        try:
            yield self.statements
        finally:
            self.statements = outer

    def variable(self, name: str, type: Type) -> Value:
        return Value(Variable(name, self.sort(type)), type)

    def assign(self, target: Value, value: Value) -> Value:
        self.emit(Assign(variable_of(target), value.expression))
        return target

    def atom(self, value: Value, name: str = "value") -> Value:
        """Evaluate a value here, once, and return a variable or literal that stands for it."""
        if is_atom(value.expression):
            return value
        return self.assign(self.variable(name, value.type), value)

    def declare(
        self, name: str, at: Position, parameters: Sequence[Value], result: Type, origin: Origin
    ) -> Function:
        variables = tuple(map(variable_of, parameters))
        return Function(name, at, variables, (self.sort(result),), origin=origin)

    def define(self, function: Function, body: Callable[[], Value]) -> None:
        """If the body is refused, the function is left to fail when it is called."""
        try:
            with self.block() as statements:
                result = body()
        except CompileError as refusal:
            function.body = (Fail(refusal.message, refusal.at),)
            raise
        function.body = returning(tuple(statements), result.expression)

    def constant(
        self, name: str, at: Position, body: Callable[[], Value]
    ) -> tuple[Function, Value]:
        """Define a constant as a function without parameters.

        Returns the function, and the value to write where the constant is used: the literal itself
        if it is that simple, or else a call.
        """
        with self.block() as statements:
            value = body()
        function = self.declare(name, at, [], value.type, Origin.USER)
        function.body = returning(tuple(statements), value.expression)
        is_plain = not statements and is_atom(value.expression)
        return function, value if is_plain else call(function, [], value.type)

    @contextlib.contextmanager
    def main(self, at: Position) -> Iterator[Function]:
        """Write a main function, which alone may `show` values."""
        function = Function("main", at, (), (), origin=Origin.DERIVED)
        with self.block() as statements:
            yield function
        function.body = tuple(statements)

    def show(self, value: Value) -> None:
        self.emit(Print(value.expression))

    def key_of(self, function: Function) -> tuple[str, list[Type]] | None:
        """The name of a helper, and the types of its arguments."""
        return self._keys.get(function)

    def helper(
        self,
        name: str,
        at: Position,
        arguments: Sequence[Value],
        result: Type,
        body: Callable[..., Value],
        variant: Hashable = None,
    ) -> Value:
        """Call a function that `body` writes, once for each name, variant and signature."""
        key = (name, variant, result, *(argument.type for argument in arguments))
        if key not in self._helpers:
            parameters = [self.variable("operand", argument.type) for argument in arguments]
            self._helpers[key] = self.declare(name, at, parameters, result, Origin.DERIVED)
            self._keys[self._helpers[key]] = (name, [argument.type for argument in arguments])
            self.define(self._helpers[key], lambda: body(*parameters))
        return call(self._helpers[key], arguments, result, at)


def call(
    function: Function, arguments: Sequence[Value], result: Type, at: Position | None = None
) -> Value:
    return Value(Call(function, tuple(argument.expression for argument in arguments), at), result)


def variable_of(value: Value) -> Variable:
    assert isinstance(value.expression, Variable)
    return value.expression


def is_atom(expression: Expression) -> bool:
    if isinstance(expression, Construct):
        return not expression.arguments
    return isinstance(expression, Variable | Number)


def returning(block: Block, result: Expression) -> Block:
    """End a block with a result. Each branch returns for itself, so that tail calls show."""
    match block[-1] if block else None, result:
        case Fail(), _:
            return block
        case _, Conditional(condition, then, otherwise):
            return (*block, If(condition, returning((), then), returning((), otherwise)))
        case Assign(target, value), _ if target is result:
            return returning(block[:-1], value)
        case If(condition, first, second), Variable() if first and second:
            return (*block[:-1], If(condition, returning(first, result), returning(second, result)))
    return (*block, Return((result,)))
