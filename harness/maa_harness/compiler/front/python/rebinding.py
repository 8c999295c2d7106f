"""How a program could change what a library's names mean, after they have been looked at.

Python cannot be sealed, so this finds the ways that are written plainly: an assignment to an
attribute, which may be the module's, and the names through which reflection goes.
"""

import ast
from collections.abc import Iterator

from maa_harness.compiler.front.python.integers import OutsideSubset

# These lead to another module's names, to a function's code, or to whatever they are told.
_REFLECTION = frozenset(
    "vars exec eval setattr delattr builtins __builtins__ __dict__ __globals__ __code__ "  # noqa: SIM905
    "__setattr__ __delattr__ __getattribute__ f_globals f_locals f_builtins "
    "settrace setprofile reload inspect gc ctypes mock".split()
)
# In the library, these lead to its own names. An adapter has everyday uses for them.
_REFLECTION_WITHIN = frozenset(
    "globals locals getattr attrgetter methodcaller sys importlib __import__".split()  # noqa: SIM905
)
# Everyday words too, which only count where they are not an attribute or a string.
_WORDS = frozenset(["eval", "exec", "vars", "locals", "globals", "sys", "gc", "inspect", "mock"])


def rebound_by(module: ast.Module, *, is_the_library: bool) -> set[str]:
    """The names that it may rebind. It raises OutsideSubset if that could be any."""
    reflective = _REFLECTION | _REFLECTION_WITHIN if is_the_library else _REFLECTION
    nodes = list(ast.walk(module))
    if found := reflective.intersection(name for node in nodes for name in _names_in(node)):
        where = "the module" if is_the_library else "the adapter"
        raise OutsideSubset(f"{where} could rebind the module's names as it runs, by {min(found)}")
    attributes = {node for node in nodes if isinstance(node, ast.Attribute)}
    stored = {each for each in attributes if not isinstance(each.ctx, ast.Load)}
    for each in (node for node in nodes if isinstance(node, ast.ClassDef)):
        unbound = {it.attr for it in attributes if _is_name(it.value, each.name)}
        for method in each.body:
            if isinstance(method, ast.FunctionDef) and method.name not in unbound:
                stored -= _of_the_instance(method)
    # However a module's dictionary was come by.
    keys = [it.slice for it in nodes if type(it) is ast.Subscript and type(it.ctx) is not ast.Load]
    named = {str(key.value) for key in keys if isinstance(key, ast.Constant)}
    return named | {each.attr for each in stored}


def _of_the_instance(method: ast.FunctionDef) -> set[ast.Attribute]:
    nodes = list(ast.walk(method))
    bound = [it.arg for it in nodes if isinstance(it, ast.arg)]
    bound += [it.id for it in nodes if isinstance(it, ast.Name) and type(it.ctx) is ast.Store]
    is_static = any(_is_name(each, "staticmethod") for each in method.decorator_list)
    if is_static or bound[:1] != ["self"] or bound.count("self") > 1:
        return set()
    return {it for it in nodes if isinstance(it, ast.Attribute) and _is_name(it.value, "self")}


def _is_name(node: ast.AST, name: str) -> bool:
    return isinstance(node, ast.Name) and node.id == name


def _names_in(node: ast.AST) -> Iterator[str]:
    match node:
        case ast.Name(name):
            yield name
        case ast.alias(path) | ast.ImportFrom(str(path)):
            yield from path.split(".")
        case ast.Attribute(_, name) | ast.Constant(str(name)) if name not in _WORDS:
            yield name
