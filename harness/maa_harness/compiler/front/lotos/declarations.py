"""From type definitions to signatures: imports, declarations and renaming."""

from collections import ChainMap
from collections.abc import Mapping

from maa_harness.compiler.front.lotos import syntax
from maa_harness.compiler.front.lotos.actualisation import copy_parameterised
from maa_harness.compiler.front.lotos.annotations import OF_OPERATION, OF_SORT, annotations
from maa_harness.compiler.front.lotos.lexer import Token
from maa_harness.compiler.front.lotos.libraries import SHIPPED
from maa_harness.compiler.front.lotos.scopes import Declared, Scope
from maa_harness.compiler.front.lotos.signatures import Kind, Operation, Signature, SortSymbol
from maa_harness.compiler.source import CompileError
from maa_harness.system.files import find_in_any_case

Types = ChainMap[str, syntax.TypeDefinition]


def declare(specification: syntax.Process) -> tuple[Declared, dict[syntax.Process, Scope]]:
    """Every symbol, and what the behaviour of the specification and of each process can see."""
    declarer = _Declarer()
    declarer.block(specification, ChainMap(), Signature())
    return declarer.declared, declarer.scopes


class _Declarer:
    def __init__(self) -> None:
        self.declared = Declared()
        self.scopes: dict[syntax.Process, Scope] = {}
        self._types_around: dict[syntax.TypeDefinition, Types] = {}
        self._started: set[syntax.TypeDefinition] = set()

    def block(self, process: syntax.Process, outer: Types, inherited: Signature) -> None:
        # A user's type hides a library's of the same name, but not from the other libraries.
        shipped = [each for each in process.types if each.name.file.shipped]
        own = [each for each in process.types if not each.name.file.shipped]
        libraries = outer.new_child(_by_name(shipped))
        visible = libraries.new_child(_by_name(own))
        self._types_around |= {each: ChainMap(libraries, visible) for each in shipped}
        self._types_around |= dict.fromkeys(own, visible)
        self.declared.types += process.types
        outside = {each for level in outer.maps for each in level.values()}
        self.declared.outside |= dict.fromkeys(process.types, outside)
        for definition in shipped + own:
            self._define(definition)
        known = self.declared.signatures
        usable = [known[t] for t in process.types if t not in self.declared.parameterised]
        signature = Signature.union([inherited, *usable])
        self.scopes[process] = Scope(self.declared, signature)
        for inner in process.processes:
            self.block(inner, visible, signature)

    def _define(self, definition: syntax.TypeDefinition) -> None:
        if definition in self._started:
            return
        self._started.add(definition)
        self.declared.reach[definition] = {definition}
        signature = self._imported(definition.imports, definition)
        replaced = definition.renamed_sorts, definition.renamed_operations
        for replacements in replaced:
            _refuse_two_names(replacements)
        if definition.actuals or any(replaced):
            actuals = self._imported(definition.actuals, definition)
            copied, *left = copy_parameterised(Scope(self.declared, signature), actuals, definition)
            signature = _renamed(Scope(self.declared, copied), *left)
            signature = Signature.union([signature, actuals])
        scope = Scope(self.declared, signature)
        kind = Kind.CONCRETE
        if definition.formal_sorts or definition.formal_operations or signature.has_parameters():
            self.declared.parameterised.add(definition)
            kind = Kind.GENERIC
        for name in definition.formal_sorts:
            self._declare_sort(name, signature, Kind.FORMAL)
        for name in definition.sorts:
            self._declare_sort(name, signature, kind)
        for operation in definition.formal_operations:
            self._declare_operation(operation, scope, Kind.FORMAL)
        for operation in definition.operations:
            self._declare_operation(operation, scope, kind)
        self.declared.signatures[definition] = signature

    def _imported(self, names: list[Token], importer: syntax.TypeDefinition) -> Signature:
        types = [self._import(name, importer) for name in names]
        self.declared.reach[importer].update(*(self.declared.reach[each] for each in types))
        return Signature.union(self.declared.signatures[each] for each in types)

    def _import(self, name: Token, importer: syntax.TypeDefinition) -> syntax.TypeDefinition:
        imported = self._types_around[importer].get(name.key)
        if imported is None:
            library = find_in_any_case(SHIPPED, f"{name.text}.lib")
            hint = f": include it with `library {library.stem} endlib`" if library else ""
            raise CompileError(name.at, f"unknown type {name.text}{hint}")
        self._define(imported)
        if imported not in self.declared.signatures:
            raise CompileError(name.at, f"type {name.text} imports itself")
        return imported

    def _declare_sort(self, name: Token, signature: Signature, kind: Kind) -> None:
        for other in signature.sorts.get(name.key, ()):
            if not other.name.file.shipped and not name.file.shipped:
                raise _declared_twice(f"sort {name.text}", name, other.name)
        sort = SortSymbol(name, annotations(name, OF_SORT), kind=kind)
        signature.add_sort(sort)
        if kind is Kind.CONCRETE:
            self.declared.sorts.append(sort)

    def _declare_operation(
        self, declaration: syntax.OperationDeclaration, scope: Scope, kind: Kind
    ) -> None:
        name = declaration.name
        operation = Operation(
            name,
            name.type == "INFIX_NAME",
            tuple(map(scope.sort, declaration.parameters)),
            scope.sort(declaration.result),
            annotations(name, OF_OPERATION),
            kind=kind,
        )
        if operation.infix and len(operation.parameters) != 2:
            raise CompileError(name.at, f"infix operation _{name.text}_ must take two arguments")
        if declaration.result.annotation:
            self.declared.warn(
                declaration.result,
                "annotation ignored: it must follow the operation's name",
            )
        for other in scope.signature.operations.get(name.key, ()):
            if _profile(other) == _profile(operation) and not other.name.file.shipped:
                raise _declared_twice(f"operation {operation}", name, other.name)
        scope.signature.add_operation(operation)
        if kind is Kind.CONCRETE:
            self.declared.operations.append(operation)


def _profile(operation: Operation) -> object:
    return operation.infix, operation.parameters, operation.result


def _by_name(definitions: list[syntax.TypeDefinition]) -> dict[str, syntax.TypeDefinition]:
    found: dict[str, syntax.TypeDefinition] = {}
    for definition in definitions:
        name = definition.name
        if found.setdefault(name.key, definition) is not definition:
            raise _declared_twice(f"type {name.text}", name, found[name.key].name)
    return found


def _declared_twice(what: str, name: Token, earlier: Token) -> CompileError:
    return CompileError(name.at, f"{what} is already declared at {earlier.at}")


def _refuse_two_names(replacements: list[syntax.Replacement]) -> None:
    names: dict[str, Token] = {}
    for new, old in replacements:
        if (first := names.setdefault(old.key, new)).key != new.key:
            raise CompileError(old.at, f"{old.text} is already replaced by {first.text}")


def _renamed(
    scope: Scope, new_sorts: list[syntax.Replacement], new_operations: list[syntax.Replacement]
) -> Signature:
    """The signature under its new names, each a synonym of the old one."""
    sorts: dict[SortSymbol, SortSymbol] = {}
    for new, old in new_sorts:
        sort = scope.sort(old)
        sorts[sort] = SortSymbol(new, {}, sort.original)
    names: dict[Operation, Token] = {}
    for new, old in new_operations:
        names |= dict.fromkeys(scope.operations(old), new)
    renamed = Signature()
    for sort in scope.signature.all_sorts():
        renamed.add_sort(sorts.get(sort, sort))
    for operation in scope.signature.all_operations():
        renamed.add_operation(_synonym(operation, names.get(operation, operation.name), sorts))
    return renamed


def _synonym(old: Operation, name: Token, sorts: Mapping[SortSymbol, SortSymbol]) -> Operation:
    parameters = tuple(sorts.get(sort, sort) for sort in old.parameters)
    result = sorts.get(old.result, old.result)
    if (name, parameters, result) == (old.name, old.parameters, old.result):
        return old
    infix = old.infix or (name.type == "INFIX_NAME" and len(parameters) == 2)
    return Operation(name, infix, parameters, result, {}, old.original, old.kind)
