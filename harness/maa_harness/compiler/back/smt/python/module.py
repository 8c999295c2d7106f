"""What the names at the top of a module mean."""

import ast
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from maa_harness.compiler.back.smt.python.integers import Unsupported

# With these, a module could change what a name means while it runs.
_REFLECTION = {"globals", "vars", "exec", "eval", "setattr", "sys", "builtins", "__builtins__"}
_REFLECTION |= {"__code__", "__globals__", "__dict__", "__import__", "importlib"}

# What each name of the module stood for when it ran: ("value", an immutable value),
# ("function", its name) or ("import", a path). A path that is genuine stands for itself.
Observed = Mapping[str, tuple[str, object]]


@dataclass(frozen=True)
class Imported:
    """Something of the standard library, such as `struct.pack` or `builtins.len`."""

    path: str


def definitions_of(module: ast.Module) -> dict[str, ast.FunctionDef | ast.expr | Imported | None]:
    """None stands for a name that is bound in another way, or more than once."""
    if any(map(_is_reflective, ast.walk(module))):
        raise Unsupported("the module could rebind its names as it runs")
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
                raise Unsupported(f"line {statement.lineno} is not a plain definition")
    times = Counter([*(name for name, _ in found), *_bound_in_passing(module)])
    found += [(name, None) for name in _bound_in_passing(module)]
    return {name: meaning if times[name] == 1 else None for name, meaning in found}


def _bound_in_passing(node: ast.AST) -> Iterator[str]:
    """The targets of `:=` that are the module's own, as in a constant or a default."""
    if isinstance(node, ast.NamedExpr):
        yield node.target.id
    own = node.body if isinstance(node, ast.FunctionDef) else ()
    for child in ast.iter_child_nodes(node):
        if child not in own:
            yield from _bound_in_passing(child)


def _is_reflective(node: ast.AST) -> bool:
    match node:
        case ast.Name(name) | ast.alias(name):
            return name in _REFLECTION
        case ast.Attribute(owner, name, context):
            is_own = isinstance(owner, ast.Name) and owner.id == "self"
            return name in _REFLECTION or not (is_own or isinstance(context, ast.Load))
    return isinstance(node, ast.Global)
