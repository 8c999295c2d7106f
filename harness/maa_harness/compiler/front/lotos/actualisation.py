"""`actualizedby`, and `renamedby` on a parameterised type: both copy that type's symbols.

A formal symbol becomes the actual one of its new name, or stays formal if there is none. Every
other symbol of the parameterised type gets a copy over the new sorts. The correspondence is
recorded, and `equations` later copies the equations through it.
"""

from maa_harness.compiler.front.lotos.annotations import OF_OPERATION, OF_SORT, annotations
from maa_harness.compiler.front.lotos.lexer import Token
from maa_harness.compiler.front.lotos.scopes import Copy, Scope
from maa_harness.compiler.front.lotos.signatures import Kind, Operation, Signature, SortSymbol
from maa_harness.compiler.front.lotos.syntax import Replacement, TypeDefinition
from maa_harness.compiler.source import CompileError


def copy_parameterised(
    base: Scope, actuals: Signature, definition: TypeDefinition
) -> tuple[Signature, list[Replacement], list[Replacement]]:
    """The new signature, and the replacements of concrete sorts and operations, left to do."""
    sorts, operations = definition.renamed_sorts, definition.renamed_operations
    if not base.signature.has_parameters():
        return base.signature, sorts, operations
    return (
        _Copier(base, actuals, definition).signature(),
        [each for each in sorts if base.sort(each.old).kind is Kind.CONCRETE],
        [
            each
            for each in operations
            if all(old.kind is Kind.CONCRETE for old in base.operations(each.old))
        ],
    )


class _Copier:
    def __init__(self, base: Scope, actuals: Signature, definition: TypeDefinition) -> None:
        self._base = base.signature
        self._declared = base.declared
        self._definition = definition
        self._sort_names = {old.key: new for new, old in definition.renamed_sorts}
        self._operation_names = {old.key: new for new, old in definition.renamed_operations}
        self._given = actuals
        self._actuals = Signature.union([actuals])
        if definition.actuals:
            # What the parameterised type itself imports, such as Bool, may serve too.
            for sort in self._base.all_sorts():
                if sort.kind is Kind.CONCRETE and sort.name.key not in actuals.sorts:
                    self._actuals.add_sort(sort)
            for operation in self._base.all_operations():
                if operation.kind is Kind.CONCRETE:
                    self._actuals.add_operation(operation)
        self._copy = Copy(definition)

    def signature(self) -> Signature:
        sorts, operations = self._copy.sorts, self._copy.operations
        for sort in self._base.formal_sorts():
            sorts[sort] = self._actual_sort(sort)
        formal = [each for each in self._base.all_operations() if each.kind is Kind.FORMAL]
        for operation in formal:
            operations[operation] = self._actual_operation(operation)
        kinds = {each.kind for each in sorts.values()} | {o.kind for o in operations.values()}
        kind = Kind.CONCRETE if kinds == {Kind.CONCRETE} else Kind.GENERIC
        signature = Signature()
        for sort in self._base.all_sorts():
            if sort.kind is Kind.GENERIC:
                name = self._sort_names.get(sort.name.key, sort.name)
                notes = sort.annotations | annotations(name, OF_SORT)
                sorts[sort] = self._new_sort(name, notes, kind)
            signature.add_sort(sorts.get(sort, sort))
        for operation in self._base.all_operations():
            if operation.kind is Kind.GENERIC:
                operations[operation] = self._declare(self._moved(operation, kind))
            # A user may declare later what the actual types lacked.
            if "missing" not in (new := operations.get(operation, operation)).annotations:
                signature.add_operation(new)
        self._declared.copies.append(self._copy)
        return signature

    def _new_sort(self, name: Token, notes: dict[str, str], kind: Kind) -> SortSymbol:
        sort = SortSymbol(name, notes, kind=kind)
        if kind is Kind.CONCRETE:
            self._declared.sorts.append(sort)
        return sort

    def _declare(self, operation: Operation) -> Operation:
        if operation.kind is Kind.CONCRETE:
            self._declared.operations.append(operation)
        return operation

    def _actual_sort(self, formal: SortSymbol) -> SortSymbol:
        name = self._sort_names.get(formal.name.key)
        if actual := self._actuals.find_sort(name or formal.name):
            return actual
        if name is None:
            # No text means anything else by the library's FBool.
            truth = self._actuals.sorts.get("bool") if formal.name.key == "fbool" else None
            return truth[0] if truth else formal
        if self._definition.actuals:
            raise CompileError(name.at, f"no type after actualizedby has the sort {name.text}")
        return self._new_sort(name, {}, Kind.FORMAL)

    def _actual_operation(self, formal: Operation) -> Operation:
        wanted = self._moved(formal, Kind.FORMAL)
        if actual := self._best_fit(wanted):
            return actual
        is_concrete = all(sort.kind is Kind.CONCRETE for sort in _sorts(wanted))
        if self._definition.actuals and is_concrete:
            lack = f"no type after actualizedby has the operation `{wanted}`"
            if formal.name.key in self._operation_names:
                raise CompileError(wanted.name.at, lack)
            self._declared.warn(self._definition.name, lack)
            wanted.kind, wanted.annotations = Kind.CONCRETE, {"missing": lack}
            return self._declare(wanted)
        unchanged = wanted.name is formal.name and _sorts(wanted) == _sorts(formal)
        return formal if unchanged else wanted

    def _best_fit(self, wanted: Operation) -> Operation | None:
        """As in a term: the very sorts before their synonyms, the user's before a library's."""

        def rank(each: Operation) -> tuple[bool, ...]:
            is_exact = (each.parameters, each.result) == (wanted.parameters, wanted.result)
            is_given = each in self._given.operations.get(wanted.name.key, ())
            return is_exact, each.infix == wanted.infix, not each.name.file.shipped, is_given

        named = self._actuals.operations.get(wanted.name.key, ())
        if not (fitting := [each for each in named if _sorts(each) == _sorts(wanted)]):
            return None
        best = max(fitting, key=rank)
        for other in fitting:
            if rank(other) == rank(best) and other.original is not best.original:
                places = f"at {best.name.at} and at {other.name.at}"
                message = f"the actual `{wanted}` is ambiguous: it is declared {places}"
                raise CompileError(self._definition.name.at, message)
        return best

    def _moved(self, old: Operation, kind: Kind) -> Operation:
        name = self._operation_names.get(old.name.key, old.name)
        *parameters, result = (self._copy.sorts.get(s, s) for s in (*old.parameters, old.result))
        infix = old.infix or (name.type == "INFIX_NAME" and len(parameters) == 2)
        notes = old.annotations | annotations(name, OF_OPERATION)
        return Operation(name, infix, tuple(parameters), result, notes, kind=kind)


def _sorts(operation: Operation) -> list[SortSymbol]:
    return [sort.original for sort in (*operation.parameters, operation.result)]
