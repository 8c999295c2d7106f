"""Looking names up, and saying why one that is declared somewhere cannot be seen here."""

from collections.abc import Callable
from dataclasses import dataclass, field

from maa_harness.compiler.front.lotos.lexer import Token
from maa_harness.compiler.front.lotos.signatures import Operation, Signature, SortSymbol
from maa_harness.compiler.front.lotos.syntax import TypeDefinition
from maa_harness.compiler.source import CompileError, CompileWarning


@dataclass(eq=False)
class Copy:
    """What the symbols of a parameterised type became when it was actualised or renamed."""

    made_by: TypeDefinition
    sorts: dict[SortSymbol, SortSymbol] = field(default_factory=dict)
    operations: dict[Operation, Operation] = field(default_factory=dict)


@dataclass(eq=False)
class Declared:
    """All that a specification declares, in every scope. The symbols listed are concrete."""

    types: list[TypeDefinition] = field(default_factory=list)
    sorts: list[SortSymbol] = field(default_factory=list)
    operations: list[Operation] = field(default_factory=list)
    # What each type can see.
    signatures: dict[TypeDefinition, Signature] = field(default_factory=dict)
    parameterised: set[TypeDefinition] = field(default_factory=set)
    # Each after those that it copies from.
    copies: list[Copy] = field(default_factory=list)
    warnings: dict[CompileWarning, None] = field(default_factory=dict)
    doubts: list[CompileWarning] = field(default_factory=list)
    # The types that each type imports, directly or not, and itself.
    reach: dict[TypeDefinition, set[TypeDefinition]] = field(default_factory=dict)
    # For a type within a process, the types outside that process.
    outside: dict[TypeDefinition, set[TypeDefinition]] = field(default_factory=dict)

    def doubt(self, name: Token, message: str) -> None:
        if not name.file.shipped:
            self.doubts.append(CompileWarning(name.at, message))

    def warn(self, name: Token, message: str) -> None:
        if not name.file.shipped:
            self.warnings[CompileWarning(name.at, message)] = None

    @property
    def natural(self) -> SortSymbol | None:
        """The library's natural numbers, if they were included."""
        return next((s for s in self.sorts if s.annotations.get("builtin") == "natural"), None)


@dataclass(eq=False)
class Scope:
    declared: Declared
    signature: Signature

    def sort(self, name: Token) -> SortSymbol:
        if sort := self.signature.find_sort(name):
            return sort
        owners = self._owners(lambda signature: name.key in signature.sorts)
        return self._library_signature(name, "sort", owners).sorts[name.key][0]

    def operations(self, name: Token) -> tuple[Operation, ...]:
        if overloads := self.signature.operations.get(name.key):
            return overloads
        owners = self._owners(lambda signature: name.key in signature.operations)
        return self._library_signature(name, "operation", owners).operations[name.key]

    def _owners(self, has_name: Callable[[Signature], bool]) -> list[TypeDefinition]:
        """The types that can see a name, starting with the one that declares it."""
        return [each for each, signature in self.declared.signatures.items() if has_name(signature)]

    def _library_signature(self, name: Token, kind: str, owners: list[TypeDefinition]) -> Signature:
        """Look in the libraries for a name that is not in scope: a warning if found, else an error.

        Our libraries' types may import less than CADP's do, and that must not stop a valid text.
        """
        if not owners:
            what = "sort" if kind == "sort" else "operation or variable"
            raise CompileError(name.at, f"unknown {what} {name.text}")
        owner = owners[0]
        where = f"{kind} {name.text} is declared in type {owner.name.text}"
        if self.declared.parameterised.issuperset(owners):
            raise CompileError(name.at, f"{where}, which is parameterised: actualise it first")
        message = f"{where}, which is not imported here"
        known = self.declared.signatures
        usable = [each for each in owners if each not in self.declared.parameterised]
        libraries = [known[each] for each in usable if each.name.file.shipped]
        if not libraries:
            raise CompileError(name.at, message)
        self.declared.warn(name, message)
        return Signature.union(libraries)
