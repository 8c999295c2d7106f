"""Showing with z3 that a mutant gives the same MAC for every key and message.

A function is taken to get what `mac` gives it: 32-bit words, and a key of 8 bytes.

The original and the mutated code are lowered into one core function, which says whether they
differ, and z3 is asked for words on which they do. Three arguments are tried in turn:

1. The whole function returns the same.
2. The variables are the same after the last statement that the change affects, so the rest does the
   same.
3. The change is within one `for` loop, and a turn of it leaves the same values, which are words
   again. By induction the whole loop does the same.

If none works, the same is tried for every caller of the function, since the callers may never pass
the values on which it differs. A mutant for which that fails too is not called equivalent.
"""

import ast
import copy
from collections.abc import Collection, Iterator, Sequence

from maa_harness.compiler.back.smt import logic, values
from maa_harness.compiler.back.smt.machine import Machine
from maa_harness.compiler.back.smt.proving import Prover
from maa_harness.compiler.core.expressions import Variable
from maa_harness.compiler.front.python.integers import (
    Code,
    Integer,
    OutsideSubset,
    integer,
    natural,
)
from maa_harness.compiler.front.python.library import Bytes
from maa_harness.compiler.front.python.lowering import Frame, PythonModule
from maa_harness.compiler.front.python.names import locals_of
from maa_harness.compiler.source import BUILT_IN
from maa_harness.faults.mutants.mutation import Mutation
from maa_harness.vectors.message import WORD

_EFFORT = 3
_Inputs = dict[str, Variable | Bytes]


def why_equivalent(module: ast.Module, mutation: Mutation, reached: Collection[str]) -> str | None:
    """None if it could not be shown. `reached` names the functions that `mac` calls."""
    with mutation.applied():
        mutant = copy.deepcopy(module)
    try:
        return _Comparison(module, mutant, reached).unchanged(mutation.function)
    except OutsideSubset:
        return None


class _Comparison:
    def __init__(self, original: ast.Module, mutant: ast.Module, reached: Collection[str]) -> None:
        self._modules = PythonModule(original), PythonModule(mutant)
        self._functions = {
            old.name: (old, new)
            for old, new in zip(_functions_of(original), _functions_of(mutant), strict=True)
            if old.name in reached
        }

    def unchanged(self, name: str) -> str | None:
        """Why the function does as before or, failing that, why each of its callers does."""
        if name not in self._functions:
            return None
        if reason := self._directly(name):
            return reason
        callers = [
            other for other, (old, _) in self._functions.items() if name in _names_in(old.body)
        ]
        reasons = [self._directly(caller, name) for caller in callers]
        return "; ".join(filter(None, reasons)) if reasons and all(reasons) else None

    def _directly(self, name: str, callee: str = "") -> str | None:
        old, new = self._functions[name]
        scope: _Inputs = {}
        for parameter in old.args.args:
            if parameter.arg == "key":
                scope["key"] = Bytes(Variable("byte", natural(8)) for _ in range(8))
            elif parameter.annotation and ast.unparse(parameter.annotation) == "int":
                scope[parameter.arg] = Variable(parameter.arg, natural(32))
        if self._same(name, old.body, new.body, scope):
            return f"z3: `{name}` returns the same for all words"
        pairs = list(zip(old.body, new.body, strict=True))
        affected = [
            index
            for index, (before, after) in enumerate(pairs)
            if ast.dump(before) != ast.dump(after) or callee in _names_in([before])
        ]
        end = affected[-1] + 1
        if self._same(name, old.body[:end], new.body[:end], scope):
            return f"z3: `{name}` has the same state after line {old.body[end - 1].end_lineno}"
        if len(affected) == 1 and self._same_turn(name, *pairs[end - 1], scope):
            return f"z3: each turn of the loop in `{name}` does the same for all words"
        return None

    def _same_turn(self, name: str, old: ast.stmt, new: ast.stmt, scope: _Inputs) -> bool:
        """By induction: a turn on words leaves the same values, and they are words again."""
        if not isinstance(old, ast.For) or not isinstance(new, ast.For):
            return False
        if [ast.dump(part) for part in (old.target, old.iter)] != [
            ast.dump(part) for part in (new.target, new.iter)
        ]:
            return False
        turn = scope | {it: Variable(it, natural(32)) for it in _names_in([old.target])}
        return self._same(name, old.body, new.body, turn, words=scope)

    def _same(
        self,
        name: str,
        old: Sequence[ast.stmt],
        new: Sequence[ast.stmt],
        scope: _Inputs,
        words: Collection[str] = (),
    ) -> bool:
        """Whether two parts of a function leave the same variables, with words in `words`."""
        code = Code()
        try:
            frames = [Frame(code, locals_of(it), dict(scope)) for it in self._functions[name]]
            for module, statements, frame in zip(self._modules, (old, new), frames, strict=True):
                module.run(statements, frame)
            before, after = (frame.variables for frame in frames)
            if before.keys() != after.keys():
                return False
            ways = [way for it in before for way in _differences(code, before[it], after[it])]
            for word in (integer(before.get(it)) for it in words):
                ways += code.compare(ast.Lt, word, 0), code.compare(ast.Gt, word, WORD)
        except OutsideSubset:
            return False
        return _never(code, scope, ways)


def _never(code: Code, scope: _Inputs, ways: Sequence[Integer]) -> bool:
    given = (each if isinstance(each, Bytes) else [each] for each in scope.values())
    parameters = [it for each in given for it in each if isinstance(it, Variable)]
    function = code.function("differences", BUILT_IN, parameters, ways)
    machine = Machine()
    results = machine.call(function, tuple(values.unknown(v.name, v.sort, []) for v in parameters))
    fails = logic.negate(machine.paths.succeeds())
    differs = logic.any_of([*map(values.integer, results), fails])
    return Prover(_EFFORT).never("a mutant differs", differs)


def _differences(code: Code, old: object, new: object) -> Iterator[Integer]:
    if isinstance(old, tuple) and isinstance(new, tuple) and len(old) == len(new):
        for pair in zip(old, new, strict=True):
            yield from _differences(code, *pair)
    elif isinstance(old, Variable) or isinstance(new, Variable):
        yield code.compare(ast.NotEq, integer(old), integer(new))
    else:
        yield int(old != new)


def _functions_of(module: ast.Module) -> list[ast.FunctionDef]:
    found = [node for node in ast.walk(module) if isinstance(node, ast.FunctionDef)]
    return sorted(found, key=lambda node: node.lineno)


def _names_in(nodes: Sequence[ast.AST]) -> set[str]:
    """The variables and the attributes that are mentioned."""
    inner = [each for node in nodes for each in ast.walk(node)]
    names = {node.id for node in inner if isinstance(node, ast.Name)}
    return names | {node.attr for node in inner if isinstance(node, ast.Attribute)}
