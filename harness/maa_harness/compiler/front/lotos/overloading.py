"""Overload resolution in two linear passes: the possible sorts going up, the choice going down.

Going up, `analyse` finds for each subterm the sorts that it could have, and for each sort the
operations that give it. An operation counts if every argument can have its parameter's sort. `of S`
keeps only the sort S.

Going down, `choose` takes the sort that the context wants. Exactly one operation must give it, and
that operation's parameters are the sorts wanted of the arguments. So if `0` is both a Bit and a
Nat, and `succ` takes only a Nat, `succ(0)` needs no `of`.

A term that fails under the strict rules is tried again under lenient ones (see `_Pass`). If it
fails again, the first error is the one reported.
"""

import contextlib
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeAlias, TypeVar

from maa_harness.compiler.front.lotos.lexer import Token, too_deep
from maa_harness.compiler.front.lotos.scopes import Scope
from maa_harness.compiler.front.lotos.signatures import Operation, SortSymbol, VariableSymbol
from maa_harness.compiler.front.lotos.syntax import Premise, ValueExpression
from maa_harness.compiler.nesting import MAX_NESTING
from maa_harness.compiler.source import CompileError

_MAX_OVERLOADS_SHOWN = 6
_MAX_NUMERAL_DIGITS = 40

Meaning: TypeAlias = Operation | VariableSymbol
Variables: TypeAlias = Mapping[str, VariableSymbol]
T = TypeVar("T")


@dataclass(eq=False, slots=True)
class Resolved:
    """A term whose names each have one meaning, which is never a synonym."""

    meaning: Meaning
    arguments: Sequence["Resolved"]
    name: Token
    is_renamed: bool = False  # Whether the text reached the meaning through a synonym.


@dataclass(eq=False, slots=True)
class _Readings:
    """For each sort that a term could have, the meanings of its head that give it that sort."""

    by_sort: dict[SortSymbol, list[Meaning]]


_Analysis: TypeAlias = tuple[ValueExpression, _Readings, Sequence["_Analysis"]]


class Resolver:
    def __init__(self, scope: Scope, *, any_numeral: bool = False) -> None:
        """With `any_numeral`, digits may be a number even where they also name, say, a bit."""
        self.scope = scope
        self._strict = _Pass(scope, lenient=False, any_numeral=False)
        self._lenient = _Pass(scope, lenient=True, any_numeral=any_numeral)

    def term(
        self, term: ValueExpression, variables: Variables, sort: SortSymbol | None = None
    ) -> Resolved:
        return self._attempt(lambda way: way.choose(way.analyse(term, variables), sort))

    def premise(self, premise: Premise, variables: Variables) -> tuple[Resolved, Resolved]:
        """The two sides of a premise. A term alone stands for `term = true`."""
        return self._attempt(lambda way: way.premise(premise, variables))

    def _attempt(self, resolve: Callable[["_Pass"], T]) -> T:
        try:
            return resolve(self._strict)
        except CompileError:
            with contextlib.suppress(CompileError):
                return resolve(self._lenient)
            raise


class _Pass:
    """One reading of the rules.

    Strictly, a renamed sort is apart from the old one, which can settle an overload, and a
    variable hides every constant of its name. Leniently, the two sorts are the synonyms that
    they are at run time, and a variable hides only a constant of its own sort.
    """

    def __init__(self, scope: Scope, *, lenient: bool, any_numeral: bool) -> None:
        self._scope = scope
        self._lenient = lenient
        self._any_numeral = any_numeral
        # Megabytes of test terms have only a few dozen shapes.
        self._known: dict[tuple[object, ...], _Readings] = {}

    def premise(self, premise: Premise, variables: Variables) -> tuple[Resolved, Resolved]:
        name = premise.left.name
        left = self.analyse(premise.left, variables)
        true = ValueExpression(Token("NAME", "true", "true", name.file, name.offset))
        right = self.analyse(premise.right, variables) if premise.right else self.analyse(true, {})
        common = [sort for sort in left[1].by_sort if sort in right[1].by_sort]
        if not common:
            wanted = _either(right[1])
            raise CompileError(name.at, f"this premise has sort {_either(left[1])}, not {wanted}")
        sort = _only(common, name)
        return self.choose(left, sort), self.choose(right, sort)

    def analyse(self, term: ValueExpression, variables: Variables, depth: int = 0) -> _Analysis:
        name = term.name
        parts: Sequence[_Analysis] = ()
        if term.arguments:
            if depth >= MAX_NESTING:
                raise too_deep(name.at)
            parts = [self.analyse(each, variables, depth + 1) for each in term.arguments]
            shape: tuple[object, ...] = (name.key, term.infix, *[part[1] for part in parts])
        else:
            shape = (variables.get(name.key) or name.key,)
        readings = self._known.get(shape)
        if readings is None:
            if isinstance(shape[0], VariableSymbol):
                readings = self._variable(shape[0], term)
            else:
                readings = self._applications(term, [part[1] for part in parts])
            self._known[shape] = readings
        for qualifier in term.qualifiers or ():
            sort = self._identify(self._scope.sort(qualifier))
            if sort not in readings.by_sort:
                raise _wrong_sort(name, readings, sort)
            readings = _Readings({sort: readings.by_sort[sort]})
        return term, readings, parts

    def choose(self, analysis: _Analysis, sort: SortSymbol | None) -> Resolved:
        term, readings, parts = analysis
        sort = sort or _only(readings.by_sort, term.name)
        meanings = readings.by_sort.get(self._identify(sort))
        if meanings is None:
            raise _wrong_sort(term.name, readings, sort)
        if len(meanings) > 1:
            raise CompileError(
                term.name.at,
                f"{term.name.text} is ambiguous: say `of` and a sort after an argument, "
                f"to choose between {_listed(meanings)}",
            )
        meaning = meanings[0]
        if isinstance(meaning, VariableSymbol):
            return Resolved(meaning, (), term.name)
        arguments = list(map(self.choose, parts, meaning.parameters)) if parts else ()
        return Resolved(meaning.original, arguments, term.name, meaning.renames is not None)

    def _identify(self, sort: SortSymbol) -> SortSymbol:
        return sort.original if self._lenient else sort

    def _variable(self, variable: VariableSymbol, term: ValueExpression) -> _Readings:
        constants = {}
        overloads = self._scope.signature.operations.get(term.name.key, ())
        if self._lenient and not all(each.parameters for each in overloads):
            constants = self._applications(term, []).by_sort
        return _Readings({**constants, self._identify(variable.sort): [variable]})

    def _applications(self, term: ValueExpression, arguments: list[_Readings]) -> _Readings:
        overloads = self._overloads(term.name)
        fitting: dict[SortSymbol, list[Operation]] = {}
        for operation in overloads:
            if len(operation.parameters) == len(arguments) and all(
                self._identify(sort) in argument.by_sort
                for sort, argument in zip(operation.parameters, arguments, strict=True)
            ):
                fitting.setdefault(self._identify(operation.result), []).append(operation)
        if not fitting:
            given = f"({', '.join(map(_either, arguments))})" if arguments else "no arguments"
            raise CompileError(
                term.name.at, f"no {term.name.text} takes {given}: there is {_listed(overloads)}"
            )
        return _Readings({sort: _preferred(found, term) for sort, found in fitting.items()})

    def _overloads(self, name: Token) -> tuple[Operation, ...]:
        """Digits that nothing declares are a number of the library's, as it would be printed."""
        natural = self._scope.declared.natural if name.key.isdigit() else None
        if natural is None or len(name.key) > _MAX_NUMERAL_DIGITS:
            return self._scope.operations(name)
        declared = self._scope.signature.operations.get(name.key, ())
        if declared and (
            not self._any_numeral or any(o.result.original is natural for o in declared)
        ):
            return declared
        self._scope.declared.warn(
            name, f"{name.text} is not declared here: it is read as a number, which is not standard"
        )
        return (*declared, Operation(name, False, (), natural, {"builtin": "numeral"}))


def _only(sorts: Iterable[SortSymbol], name: Token) -> SortSymbol:
    """The one sort that a term can have, where a user's sort hides a library's of its name."""
    first, *others = sorts
    if not others:
        return first
    own = {sort.name.key for sort in (first, *others) if not sort.name.file.shipped}
    visible = [s for s in (first, *others) if not (s.name.file.shipped and s.name.key in own)]
    if len(visible) > 1:
        choices = " or ".join(f"`of {sort}`" for sort in visible)
        raise CompileError(name.at, f"{name.text} is ambiguous: say {choices} after it")
    return visible[0]


def _preferred(operations: list[Operation], term: ValueExpression) -> list[Meaning]:
    """Those written as they were declared, infix or prefix, less a library's that a user hides."""

    def profile(operation: Operation) -> tuple[str, ...]:
        return tuple(sort.original.name.key for sort in operation.parameters)

    written = [each for each in operations if each.infix == term.infix] or operations
    own = {profile(each) for each in written if not each.name.file.shipped}
    visible = (it for it in written if not (it.name.file.shipped and profile(it) in own))
    return list({each.original: each for each in visible}.values())


def _either(readings: _Readings) -> str:
    return " or ".join(map(str, readings.by_sort))


def _listed(meanings: Sequence[Meaning]) -> str:
    shown = " and ".join(f"`{each}`" for each in meanings[:_MAX_OVERLOADS_SHOWN])
    return f"{shown} and more" if len(meanings) > _MAX_OVERLOADS_SHOWN else shown


def _wrong_sort(name: Token, readings: _Readings, sort: SortSymbol) -> CompileError:
    return CompileError(name.at, f"{name.text} has sort {_either(readings)}, but {sort} is needed")
