"""Lists in arrays (see sequences.h): which sorts are held so, and their claims as C."""

import ast
from collections.abc import Iterator, Mapping, Sequence

from maa_harness.compiler.back.c.layouts import Arrayed
from maa_harness.compiler.back.c.representation import Representation
from maa_harness.compiler.back.c.writer import Writer
from maa_harness.compiler.core import c_names
from maa_harness.compiler.core.external_code import ExternalCode
from maa_harness.compiler.core.list_claims import ListClaim
from maa_harness.compiler.core.program import Function, Program
from maa_harness.compiler.core.sorts import Constructor, Sort, sorts_within

_OPERATORS = {
    ast.Add: "+",
    ast.Sub: "-",
    ast.Lt: "<",
    ast.LtE: "<=",
    ast.Gt: ">",
    ast.Eq: "==",
    ast.NotEq: "!=",
}


def held_in_arrays(
    claims: Mapping[Function, ListClaim], program: Program, external: ExternalCode
) -> set[Sort]:
    """External C is promised a pointer, so no list that it can reach is among them."""
    lent = set(_sorts_known_to_c(program, external)) if claims and external.files else set()
    reached = {part for sort in lent for part in sorts_within(sort)}
    return {claim.list_sort(function) for function, claim in claims.items()} - reached


def _sorts_known_to_c(program: Program, external: ExternalCode) -> Iterator[Sort]:
    named = [
        it for name, it in c_names.meanings(program, external).items() if external.mentions(name)
    ]
    for meaning in (*named, *(each for each in program.functions if each.written_in_c)):
        match meaning:
            case Function():
                yield from (*meaning.results, *(each.sort for each in meaning.parameters))
            case Sort():
                yield meaning
            case c_names.Comparer(sort) | c_names.Printer(sort) | Constructor(sort=sort):
                yield sort
            case c_names.Tester(made) | c_names.Selector(made) | c_names.Star(made):
                yield made.sort
    for sort in program.sorts:
        if external.defines(sort.c_comparer) or external.defines(sort.c_printer):
            yield sort


def write_claim(
    out: Writer,
    layouts: Representation,
    function: Function,
    claim: ListClaim,
    arguments: Sequence[str],
    where: str,
) -> None:
    """Write the statement that returns what the claim gives, if it is about the arguments."""
    sort = claim.list_sort(function)
    layout = layouts.of(sort)
    assert isinstance(layout, Arrayed)
    values = dict(zip(claim.names, arguments, strict=False))
    sorts = {name: each.sort for name, each in zip(claim.names, function.parameters, strict=True)}
    tests = []
    for name, (low, high) in claim.within.items():
        size = f"{values[name]}.length" if sorts[name] is sort else values[name]
        tests += [f"{size} >= {low}", f"{size} <= {high}"]
        if sorts[name] is not sort:
            values[name] = f"(int64_t){size}"
    formulas = _Formulas(layout, values, where)
    tests += [formulas.number(_parsed(claim.where))] if claim.where else []
    gives = _parsed(claim.gives)
    result = formulas.sequence(gives) if function.results[0] is sort else formulas.number(gives)
    out.line(f"if (!SPEC_UNLIKELY(!({' && '.join(tests)}))) return {result};")


def _parsed(formula: str) -> ast.expr:
    return ast.parse(formula, mode="eval").body


class _Formulas:
    def __init__(self, layout: Arrayed, values: Mapping[str, str], where: str) -> None:
        self._layout, self._values, self._where = layout, values, where

    def number(self, node: ast.expr) -> str:
        """Or an element."""
        match node:
            case ast.Constant(int(constant)):
                return str(constant)
            case ast.Name(name):
                return self._values[name]
            case ast.Call(ast.Name("len"), [items]):
                return f"(int64_t){self.sequence(items)}.length"
            case ast.Call(ast.Name("min" | "max" as name), [a, b]):
                return f"spec_{name}({self.number(a)}, {self.number(b)})"
            case ast.BinOp(a, operator, b) | ast.Compare(a, [operator], [b]):
                return f"({self.number(a)} {_OPERATORS[type(operator)]} {self.number(b)})"
            case ast.Subscript(items, position):
                rest = f"spec_drop({self.sequence(items)}, {self.number(position)})"
                return self._layout.head(rest)
        raise AssertionError(ast.unparse(node))

    def sequence(self, node: ast.expr) -> str:
        more = f"{self._layout.kind}, {self._where}"
        match node:
            case ast.Name(name):
                return self._values[name]
            case ast.Subscript(items, ast.Slice(None, ast.expr() as end)):
                return f"spec_take({self.sequence(items)}, {self.number(end)})"
            case ast.Subscript(items, ast.Slice(ast.expr() as start, None)):
                return f"spec_drop({self.sequence(items)}, {self.number(start)})"
            case ast.List([item]):
                return self._layout.cons(self.number(item), "SPEC_EMPTY", self._where)
            case ast.Call(ast.Name("reversed"), [items]):
                return f"spec_reverse_onto({self.sequence(items)}, SPEC_EMPTY, {more})"
            case ast.BinOp(ast.Call(ast.Name("reversed"), [items]), ast.Add(), right):
                return f"spec_reverse_onto({self.sequence(items)}, {self.sequence(right)}, {more})"
            case ast.BinOp(left, ast.Add(), right):
                return f"spec_join({self.sequence(left)}, {self.sequence(right)}, {more})"
        raise AssertionError(ast.unparse(node))
