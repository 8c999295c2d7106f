"""What the names of a module mean, and which of them are a function's own."""

import ast
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from maa_harness.compiler.front.python.integers import OutsideSubset
from maa_harness.compiler.front.python.rebinding import rebound_by

# Wherever one of these stands in a function, it binds a name or makes a generator.
_BEYOND_PLAIN_FUNCTIONS = (
    *(ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef, ast.alias, ast.Delete),
    *(ast.ExceptHandler, ast.pattern, ast.Yield, ast.YieldFrom),
)

# What each name of the module stood for when it ran: ("value", an immutable value),
# ("function", its name) or ("import", a path). A path that is genuine stands for itself.
Observed = Mapping[str, tuple[str, object]]


@dataclass(frozen=True)
class Imported:
    """Something of the standard library, such as `struct.pack` or `builtins.len`."""

    path: str


class Globals:
    """Without `observed`, each name is taken to be what the text says: the text must be ours.

    `others` are the rest of the program.
    """

    def __init__(
        self, module: ast.Module, observed: Observed | None, others: Sequence[ast.Module] = ()
    ) -> None:
        self._definitions = _definitions_of(module, others)
        self._observed = observed

    def meaning(self, name: str, evaluate: Callable[[ast.expr], object]) -> object:
        """What the text says, if the running module had just that."""
        definition = self._definitions.get(name, Imported(f"builtins.{name}"))
        if definition is None:
            raise OutsideSubset(f"{name} is not bound just once, by a plain definition")
        meaning = evaluate(definition) if isinstance(definition, ast.expr) else definition
        if self._observed is None:
            return meaning
        match meaning:
            case ast.FunctionDef():
                expected: object = "function", meaning.name
            case Imported(path):
                expected = "import", path
            case _:
                expected = "value", meaning
        if name not in self._definitions and name not in self._observed:
            return self.genuine(Imported(f"builtins.{name}"))
        if self._observed.get(name) != expected:
            raise OutsideSubset(f"{name} is mutable, or is something else when the module runs")
        return meaning

    def genuine(self, imported: Imported) -> Imported:
        if self._definitions.get(imported.path.rpartition(".")[2], imported) is None:
            raise OutsideSubset(f"{imported.path} may be rebound")
        if self._observed is not None and imported.path not in self._observed:
            raise OutsideSubset(f"{imported.path} is not something of Python's own that we read")
        return imported


def locals_of(function: ast.FunctionDef) -> frozenset[str]:
    """The names that Python takes to be a function's own, wherever in it they are bound."""
    inner = list(ast.walk(function))[1:]
    is_generic = getattr(function, "type_params", None)
    if is_generic or any(isinstance(node, _BEYOND_PLAIN_FUNCTIONS) for node in inner):
        raise OutsideSubset
    stored = {it.id for it in inner if isinstance(it, ast.Name) and isinstance(it.ctx, ast.Store)}
    return frozenset(stored | {it.arg for it in inner if isinstance(it, ast.arg)})


def _definitions_of(
    module: ast.Module, others: Sequence[ast.Module]
) -> dict[str, ast.FunctionDef | ast.expr | Imported | None]:
    """None stands for a name that is bound in another way, or more than once."""
    if any(isinstance(node, ast.Global) for node in ast.walk(module)):
        raise OutsideSubset("the module could rebind its names as it runs")
    in_doubt = rebound_by(module, is_the_library=True)
    for other in others:
        in_doubt |= rebound_by(other, is_the_library=False)
    found: list[tuple[str, ast.FunctionDef | ast.expr | Imported | None]] = []
    for statement in module.body:
        match statement:
            case ast.FunctionDef(name, decorator_list=decorators):
                found.append((name, None if decorators else statement))
            case ast.ClassDef(name):
                found.append((name, None))
            case ast.Assign([ast.Name(name)], value) | ast.AnnAssign(ast.Name(name), _, value):
                found.append((name, value))
            case ast.Import(names):
                found += [(it.asname or it.name, Imported(it.name)) for it in names]
            case ast.ImportFrom(source, names, 0) if names[0].name != "*":
                found += [(it.asname or it.name, Imported(f"{source}.{it.name}")) for it in names]
            case ast.Expr(ast.Constant()) | ast.Pass():
                pass
            case _:
                raise OutsideSubset(f"line {statement.lineno} is not a plain definition")
    times = Counter([*(name for name, _ in found), *_bound_in_passing(module)])
    found += [(name, None) for name in _bound_in_passing(module)]
    definitions = {name: meaning if times[name] == 1 else None for name, meaning in found}
    return definitions | dict.fromkeys(in_doubt)


def _bound_in_passing(node: ast.AST) -> Iterator[str]:
    """The targets of `:=` that are the module's own, as in a constant or a default."""
    if isinstance(node, ast.NamedExpr):
        yield node.target.id
    own = node.body if isinstance(node, ast.FunctionDef) else ()
    for child in ast.iter_child_nodes(node):
        if child not in own:
            yield from _bound_in_passing(child)
