"""Overloading: every type that a call can have, given every type that its arguments can have.

An operation fits a call if each argument has a reading of its parameter's type. The cost of the fit
is the operation's own cost plus those of the readings. For each result type the cheapest fit is
kept, and a tie is noted as its `rival`. Costs express preferences: an unsigned numeral costs 0 as a
Nat and 1 as an Int.

The outcome depends only on the name, the labels, and the arguments' types and costs, so it is
cached under those. Combinations of readings are never enumerated.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from maa_harness.compiler.front.lnt import syntax as s
from maa_harness.compiler.front.lnt.predefined import Predefined
from maa_harness.compiler.front.lnt.scope import Operation, Scope, Type, is_real, no_reals
from maa_harness.compiler.source import CompileError

_MAX_CANDIDATES_SHOWN = 4


class Reading(NamedTuple):
    """How a term has one type. The cheapest wins: so `1 + 2` is a Nat rather than an Int."""

    cost: int = 0
    operation: Operation | None = None
    # For each parameter, which argument it takes, if they are named.
    order: tuple[int, ...] | None = None
    # Another operation that fits just as well.
    rival: Operation | None = None


class Readings:
    __slots__ = ("of", "summary")

    def __init__(self, of: dict[Type, Reading]) -> None:
        least = min((reading.cost for reading in of.values()), default=0)
        self.of = {type: each._replace(cost=each.cost - least) for type, each in of.items()}
        # All that matters to an enclosing call.
        self.summary = frozenset((type, each.cost) for type, each in self.of.items())

    def __str__(self) -> str:
        return " or ".join(type.name for type, each in self.of.items() if not each.cost) or "any"


# Those of `any`, which fits every type.
ANYTHING = Readings({})


class Label(NamedTuple):
    """How an argument is written."""

    name: str | None = None
    passing: s.Passing = s.Passing.IN


class Overloads:
    """Resolves calls in one scope. It remembers its answers: large texts repeat themselves."""

    def __init__(self, scope: Scope, predefined: Predefined) -> None:
        self.scope = scope
        self.predefined = predefined
        self._known: dict[object, Readings] = {}

    def exactly(self, type: Type) -> Readings:
        if type not in self._known:
            self._known[type] = Readings({type: Reading()})
        return self._known[type]

    def literal(self, term: s.Numeral | s.Character | s.String) -> Readings:
        name = term.name if isinstance(term, s.Numeral) else ""
        key = (type(term), name)
        if key not in self._known:
            found = {each: Reading(cost) for each, cost in self._literal_types(term)}
            for operation in self.scope.operations(name) if name else ():
                if not operation.parameters:
                    found[operation.result] = Reading(operation.cost, operation)
            self._known[key] = Readings(found)
        return self._known[key]

    def _literal_types(self, term: s.LntTerm) -> Iterator[tuple[Type, int]]:
        built_in = self.predefined
        roots = [built_in.string if isinstance(term, s.String) else built_in.char]
        if isinstance(term, s.Numeral):
            roots = [built_in.int] if term.name[0] in "+-" else [built_in.nat, built_in.int]
        for each in self.scope.types():
            if each.root in roots:
                yield each, len(roots) if each.base else roots.index(each)

    def call(
        self, term: s.Apply, arguments: Sequence[Readings], labels: tuple[Label, ...] | None
    ) -> Readings:
        key = (term.name, labels, *[each.summary for each in arguments])
        if (known := self._known.get(key)) is not None:
            return known
        labels = labels or (Label(),) * len(arguments)
        candidates = self.scope.operations(term.name)
        found: dict[Type, Reading] = {}
        for operation in candidates:
            if (new := _fit(operation, arguments, labels)) is None:
                continue
            old = found.get(operation.result)
            if old is None or new.cost < old.cost:
                found[operation.result] = new
            elif new.cost == old.cost:
                found[operation.result] = old._replace(rival=operation)
        if not found:
            if term.name.lower() == "real" or any(is_real(t) for a in arguments for t in a.of):
                raise no_reals(term.at)
            raise CompileError(term.at, _misfit(term, arguments, labels, candidates))
        self._known[key] = Readings(found)
        return self._known[key]


def _fit(
    operation: Operation, arguments: Sequence[Readings], labels: Sequence[Label]
) -> Reading | None:
    if len(operation.parameters) != len(arguments):
        return None
    order = None
    if any(label.name for label in labels):
        names = [each.name.lower() for each in operation.parameters]
        given = [label.name or name for label, name in zip(labels, names, strict=True)]
        if sorted(given) != sorted(names):
            return None
        order = tuple(given.index(name) for name in names)
    cost = operation.cost
    for parameter, index in zip(operation.parameters, order or range(len(labels)), strict=True):
        if labels[index].passing is not parameter.passing:
            return None
        if arguments[index] is not ANYTHING:
            if parameter.type not in arguments[index].of:
                return None
            cost += arguments[index].of[parameter.type].cost
    return Reading(cost, operation, order)


def _misfit(
    term: s.Apply,
    arguments: Sequence[Readings],
    labels: Sequence[Label],
    candidates: Sequence[Operation],
) -> str:
    name = term.name
    if name in (s.EMPTY_BRACES, s.BRACES):
        return f"no list or set type holds {arguments[0]}" if arguments else "there is no list type"
    if name in (s.INDEX, s.STORE):
        if len(arguments) == 3:
            return f"cannot store {arguments[2]} in {arguments[0]}, at an index of {arguments[1]}"
        return f"cannot index {arguments[0]} by {', '.join(map(str, arguments[1:]))}"
    if name.startswith(".{"):
        what = f"no field {name[2:-1]} that can be set to {arguments[1]}"
        return f'{arguments[0]} has {what} (setting needs with "set")'
    if name.startswith("."):
        return f'{arguments[0]} has no field {name[1:]} that can be read (reading needs with "get")'
    shown = ", ".join(
        f"{label.name + ' => ' if label.name else ''}{label.passing.value}{each}"
        for label, each in zip(labels, arguments, strict=True)
    )
    if not candidates:
        return f"unknown {'name' if term.arguments is None else 'function'} {name}"
    message = f"no function {name} takes ({shown})"
    if len(candidates) <= _MAX_CANDIDATES_SHOWN:
        message += f"; there is {' and '.join(map(str, candidates))}"
    return message
