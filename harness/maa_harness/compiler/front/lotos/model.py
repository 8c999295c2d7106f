"""What each sort and operation becomes in the core: data, a function, or something in C."""

from collections.abc import Iterator

from maa_harness.compiler.core.expressions import Variable
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import (
    BOOL,
    Constructor,
    DataSort,
    ExternalSort,
    NumberSort,
    Origin,
    Sort,
    TextSort,
)
from maa_harness.compiler.front.lotos.equations import Rule, Rules
from maa_harness.compiler.front.lotos.lexer import Token
from maa_harness.compiler.front.lotos.overloading import Resolved
from maa_harness.compiler.front.lotos.scopes import Declared
from maa_harness.compiler.front.lotos.signatures import Operation, SortSymbol
from maa_harness.compiler.source import CompileError


class Model:
    """Functions are made without their bodies, so that they can call one another."""

    def __init__(self, declared: Declared, rules: Rules, natural_bits: int, has_c_types: bool):
        self._declared = declared
        self._rules = rules
        self._natural_bits = natural_bits
        self._has_c_types = has_c_types
        self.sorts: dict[SortSymbol, Sort] = {}
        self.constructors: dict[Operation, Constructor] = {}
        # An external constructor is in both of these. So is a constructor that has equations,
        # whose function applies them.
        self.external_constructors: set[Operation] = set()
        self.functions: dict[Operation, Function] = {}
        self._add_all()

    def sort(self, symbol: SortSymbol) -> Sort:
        return self.sorts[symbol.original]

    def doubt(self, name: Token, message: str) -> None:
        self._declared.doubt(name, message)

    def with_role(self, role: str, string: SortSymbol) -> Operation | None:
        """The library's operation that takes a string of this sort apart in one way."""
        for each in self._declared.operations:
            if each.role == role and each.parameters[0].original is string.original:
                return each
        return None

    def _add_all(self) -> None:
        producers: dict[SortSymbol, list[Operation]] = {sort: [] for sort in self._declared.sorts}
        for operation in self._declared.operations:
            producers[operation.result.original].append(operation)
        constructors = set()
        for symbol, operations in producers.items():
            found = self._constructors_among(operations, symbol)
            self.sorts[symbol] = self._make_sort(symbol, found)
            constructors.update(found)
            for each in found:
                if each.result.renames and each.result is not found[0].result:
                    self.doubt(each.name, f"{each.name.text} adds values to {symbol} as well")
        for operation in self._declared.operations:
            if operation in constructors:
                self._add_constructor(operation)
            if operation not in self.constructors or operation in self._rules:
                self._add_function(operation)
                if operation in self.constructors:
                    self.constructors[operation].builder = self.functions[operation]

    def _constructors_among(self, operations: list[Operation], sort: SortSymbol) -> list[Operation]:
        if sort.annotations.get("builtin") == "integer":
            return []
        marked = [each for each in operations if "constructor" in each.annotations]
        if marked or sort.annotations.keys() & {"external", "builtin"}:
            return marked
        # Standard LOTOS has no annotations: there, what has no equations builds the values.
        free = [o for o in operations if o not in self._rules and "external" not in o.annotations]
        free += self._constructors_with_equations(operations, bool(free))
        if free and (not self._has_c_types or not set(free).isdisjoint(self._in_patterns())):
            names = ", ".join(each.name.text for each in free)
            self._declared.warn(
                sort.name, f"no constructor of {sort} is marked (*! constructor *): taking {names}"
            )
            return free
        self._declared.warn(sort.name, f"sort {sort} has no constructors: it is taken as external")
        return []

    def _constructors_with_equations(
        self, operations: list[Operation], has_others: bool
    ) -> list[Operation]:
        """Those that their equations cannot remove from a term, or else those that are matched."""
        defined = [each for each in operations if each in self._rules]
        lasting = [
            operation
            for operation in defined
            if all(_keeps(rule, operation) for rule in self._rules[operation])
        ]
        if has_others and not lasting:
            return []
        matched = set(self._in_patterns())
        found = [each for each in lasting if each in matched]
        if found or has_others:
            return found
        return lasting or [each for each in defined if each in matched]

    def _in_patterns(self) -> Iterator[object]:
        pending: list[Resolved] = []
        for rules in self._rules.values():
            pending += [argument for rule in rules for argument in rule.left.arguments]
        while pending:
            term = pending.pop()
            pending += term.arguments
            yield term.meaning

    def _make_sort(self, symbol: SortSymbol, constructors: list[Operation]) -> Sort:
        name, notes = symbol.name, symbol.annotations
        sort: Sort
        if notes.get("builtin") == "boolean":
            return BOOL
        if notes.get("builtin") == "natural":
            sort = NumberSort(name.text, name.at, 0, 2**self._natural_bits - 1)
        elif notes.get("builtin") == "integer":
            half = 2 ** (self._natural_bits - 1)
            sort = NumberSort(name.text, name.at, -half, half - 1)
        elif notes.get("builtin") == "character":
            sort = NumberSort(name.text, name.at, 0, 255, prints_as_character=True)
        elif notes.get("builtin") == "text":
            sort = TextSort(name.text, name.at)
        elif "external" in notes or all("external" in each.annotations for each in constructors):
            sort = ExternalSort(name.text, name.at)
        else:
            sort = DataSort(name.text, name.at)
        sort.origin = _origin(name)
        sort.c_name = notes.get("implementedby")
        sort.c_comparer = notes.get("comparedby")
        sort.c_printer = notes.get("printedby")
        return sort

    def _add_constructor(self, operation: Operation) -> None:
        name, sort = operation.name, self.sort(operation.result)
        copied = any(operation in copy.operations.values() for copy in self._declared.copies)
        if sort.origin is Origin.LIBRARY and not (name.file.shipped or copied):
            raise CompileError(name.at, f"cannot add a constructor to the library's {sort.name}")
        if sort is BOOL:
            self.constructors[operation] = next(c for c in BOOL.constructors if c.name == name.key)
        elif isinstance(sort, ExternalSort):
            self.external_constructors.add(operation)
        elif "external" in operation.annotations:
            raise CompileError(
                name.at, f"constructor {name.text} is external, so sort {sort.name} must be too"
            )
        elif isinstance(sort, DataSort):
            fields = tuple(map(self.sort, operation.parameters))
            c_name = operation.annotations.get("implementedby")
            self.constructors[operation] = sort.add(name.text, name.at, fields, c_name)

    def _add_function(self, operation: Operation) -> None:
        name, notes = operation.name, operation.annotations
        external = "external" in notes or operation in self.external_constructors
        if not (external or operation in self._rules or notes.keys() & {"builtin", "missing"}):
            self._declared.warn(name, f"{name.text} has no equations: it is taken as external")
            external = True
        self.functions[operation] = Function(
            name.text,
            name.at,
            tuple(
                Variable(f"x{number}", self.sort(sort))
                for number, sort in enumerate(operation.parameters, 1)
            ),
            (self.sort(operation.result),),
            origin=_origin(name),
            c_name=None if operation in self.constructors else notes.get("implementedby"),
            external=external,
        )


def _keeps(rule: Rule, operation: Operation) -> bool:
    """Whether the operation heads the right side, or the equation needs it in an argument too."""
    return any(term.meaning is operation for term in (rule.right, *rule.left.arguments))


def _origin(name: Token) -> Origin:
    return Origin.LIBRARY if name.file.shipped else Origin.USER
