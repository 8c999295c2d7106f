"""First-order terms. Equal terms are one object, so they compare and hash in constant time."""

import enum
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple, TypeAlias
from weakref import WeakValueDictionary

from maa_harness.compiler.core.expressions import Operator, Variable
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import BOOL, Constructor, DataSort, Sort


class Form(enum.Enum):
    EQUAL = enum.auto()
    IF = enum.auto()  # Computes only the branch that it chooses.
    AFTER = enum.auto()  # Computes both operands, and gives the second.


class Test(NamedTuple):
    """Whether a value was made by the constructor."""

    constructor: Constructor


class Select(NamedTuple):
    constructor: Constructor
    place: int


class Stuck(NamedTuple):
    """A call that no rule rewrites. Without a function, it is any such call."""

    function: Function | None


Head: TypeAlias = (
    Variable | Constructor | int | bytes | Stuck | Function | Operator | Form | Test | Select
)


class OpenTerm:
    __slots__ = ("__weakref__", "arguments", "has_call", "head", "is_data", "is_ground", "sort")

    def __init__(self, head: Head, arguments: tuple["OpenTerm", ...], sort: Sort) -> None:
        self.head, self.arguments, self.sort = head, arguments, sort
        self.is_ground: bool = not self.is_variable and all(it.is_ground for it in arguments)
        self.has_call: bool = isinstance(head, Function) or any(it.has_call for it in arguments)
        # Nothing in it is left to compute.
        self.is_data: bool = (self.is_made or self.is_variable) and all(
            it.is_data for it in arguments
        )

    @property
    def is_variable(self) -> bool:
        return isinstance(self.head, Variable)

    @property
    def is_made(self) -> bool:
        """Its head is final, whatever its arguments come to."""
        return isinstance(self.head, Constructor | int | bytes | Stuck)

    def over(self, arguments: Iterable["OpenTerm"]) -> "OpenTerm":
        return make(self.head, arguments, self.sort)


Substitution: TypeAlias = dict[OpenTerm, OpenTerm]
_terms = WeakValueDictionary[tuple[Head, tuple[OpenTerm, ...], Sort | None], OpenTerm]()


def make(head: Head, arguments: Iterable[OpenTerm], sort: Sort) -> OpenTerm:
    arguments = tuple(arguments)
    key = head, arguments, sort
    if (found := _terms.get(key)) is None:
        found = _terms[key] = OpenTerm(head, arguments, sort)
    return found


def variable(declared: Variable) -> OpenTerm:
    return make(declared, (), declared.sort)


def fresh(name: str, sort: Sort) -> OpenTerm:
    return variable(Variable(name, sort))


def construct(constructor: Constructor, arguments: Iterable[OpenTerm] = ()) -> OpenTerm:
    return make(constructor, arguments, constructor.sort)


def select(value: OpenTerm, constructor: Constructor, place: int) -> OpenTerm:
    return make(Select(constructor, place), (value,), constructor.fields[place])


def boolean(value: bool, sort: Sort = BOOL) -> OpenTerm:
    assert isinstance(sort, DataSort)
    return construct(sort.constructors[value])


def truth(term: OpenTerm) -> bool | None:
    return term.head.index == 1 if isinstance(term.head, Constructor) else None


def equal(left: OpenTerm, right: OpenTerm) -> OpenTerm:
    return make(Form.EQUAL, (left, right), BOOL)


def subterms(terms: Iterable[OpenTerm]) -> Iterator[OpenTerm]:
    """Each once, parents first and from left to right."""
    waiting, seen = list(terms)[::-1], set()
    while waiting:
        if (term := waiting.pop()) not in seen:
            seen.add(term)
            yield term
            waiting += term.arguments[::-1]


def needed(terms: Iterable[OpenTerm]) -> Iterator[OpenTerm]:
    """The subterms that are sure to be computed: not those in the branches of a choice."""
    waiting, seen = list(terms)[::-1], set()
    while waiting:
        if (term := waiting.pop()) not in seen:
            seen.add(term)
            yield term
            waiting += term.arguments[:1] if term.head is Form.IF else term.arguments[::-1]


def variables_of(terms: Iterable[OpenTerm]) -> list[OpenTerm]:
    return [term for term in subterms(terms) if term.is_variable]


def substitute(
    terms: Iterable[OpenTerm], values: Mapping[OpenTerm, OpenTerm]
) -> tuple[OpenTerm, ...]:
    done = dict(values)

    def visit(term: OpenTerm) -> OpenTerm:
        if term not in done:
            is_fixed = term.is_ground or not term.arguments
            done[term] = term if is_fixed else term.over([visit(it) for it in term.arguments])
        return done[term]

    return tuple([visit(term) for term in terms])


def renaming(terms: Iterable[OpenTerm]) -> Substitution:
    return {each: fresh(name_of(each), each.sort) for each in variables_of(terms)}


def is_instance(term: OpenTerm, general: OpenTerm, values: Substitution) -> bool:
    if general.is_variable:
        return general.sort is term.sort and values.setdefault(general, term) is term
    if general.is_ground or general.head != term.head:
        return general is term
    pairs = zip(term.arguments, general.arguments, strict=True)
    return all(is_instance(*pair, values) for pair in pairs)


def name_of(term: OpenTerm) -> str:
    match term.head:
        case Variable(name) | Constructor(name) | Function(name) | Stuck(Function(name)):
            return name
        case Stuck():
            return "stuck"
        case Test(constructor):
            return f"is-{constructor.name}"
        case Select(constructor, place):
            return f"field-{place + 1}-of-{constructor.name}"
        case Operator() | Form():
            return term.head.name.lower()
    return str(term.head)


_SIGNS = {
    Operator.ADD: "+",
    Operator.SUBTRACT: "-",
    Operator.MULTIPLY: "*",
    Operator.LESS: "<",
    Operator.LESS_OR_EQUAL: "<=",
    Form.EQUAL: "=",
}


class Printer:
    """Tells variables of one name apart by primes, and cuts what nobody would read."""

    def __init__(self, symbols: int = 60) -> None:
        self._names: dict[OpenTerm, str] = {}
        self._symbols = self._left = symbols

    def __call__(self, term: OpenTerm) -> str:
        self._left = self._symbols
        return self._text(term)

    def _text(self, term: OpenTerm) -> str:
        self._left -= 1
        if term.is_variable:
            name = name_of(term)
            while term not in self._names and name in self._names.values():
                name += "'"
            return self._names.setdefault(term, name)
        if term.arguments and self._left < 0:
            return "..."
        inner, times = term, 0
        while inner.head is term.head and len(inner.arguments) == 1:
            inner, times = inner.arguments[0], times + 1
        if times > 4:
            return f"{name_of(term)}^{times}({self._text(inner)})"
        parts = [self._text(each) for each in term.arguments]
        if isinstance(term.head, Operator | Form) and term.head in _SIGNS:
            return f"({parts[0]} {_SIGNS[term.head]} {parts[1]})"
        return f"{name_of(term)}({', '.join(parts)})" if parts else name_of(term)
