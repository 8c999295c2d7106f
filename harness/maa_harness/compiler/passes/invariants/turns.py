"""For how many turns a loop goes on as it began.

One turn is run with a symbol in place of each length and counter. Each comparison that it passes
says that some linear form is a natural number. If that form falls by d on every turn, it stays one
for `form // d + 1` turns. The least of these bounds is the answer.
"""

from collections.abc import Callable, Mapping

from maa_harness.compiler.back.smt.induction.cases import MAX_COUNT
from maa_harness.compiler.back.smt.induction.data import Datum, Series
from maa_harness.compiler.back.smt.induction.indices import (
    Index,
    Linear,
    Symbol,
    definition,
    symbols_in,
)
from maa_harness.compiler.passes.invariants.example import GuidedCases


def bounds_on_turns(
    cases: GuidedCases,
    scope: Mapping[str, Datum],
    steps: Mapping[str, int],
    run: Callable[[dict[str, Datum]], object],
) -> tuple[list[tuple[Linear, int]], list[Symbol]]:
    """Each as a dividend and a divisor; and the new symbols, which are named by their formulas.

    `steps` is what a turn adds to each leaf.
    """
    general: dict[str, Datum] = {}
    now: dict[Symbol, int] = {}
    following: dict[Symbol, int] = {}
    for name, step in steps.items():
        leaf = scope[name]
        size = leaf.length if isinstance(leaf, Series) else leaf
        assert isinstance(size, int | Linear)
        if not step and isinstance(size, int):
            continue
        if isinstance(leaf, Series):
            symbol = Symbol(f"len({name})", 0, MAX_COUNT, cases)
            general[name] = Series(symbol.form, _quietly(cases, leaf.at))
        else:
            symbol = Symbol(name, -MAX_COUNT, MAX_COUNT, cases)
            general[name] = symbol.form
        now[symbol], following[symbol] = cases.value(size), cases.value(size) + step
    with cases.following(now) as passed:
        run(general)
        later = {**(cases.example or {}), **following}
        forms = [*passed, *(form for x in symbols_in(*passed) for form in definition(x))]
        falls = {form: cases.value(form) - cases.value(form, later) for form in map(_plain, forms)}
    tightest: dict[object, tuple[Linear, int]] = {}
    for form, fall in sorted(falls.items(), key=lambda each: -each[0].constant):
        if fall > 0:
            tightest[form.weights] = Linear(form.weights, form.constant + fall), fall
    return list(tightest.values()), list(now)


def _plain(form: Linear) -> Linear:
    """A quotient is at least c just if its dividend is at least c times the divisor."""
    match form:
        case Linear(((Symbol(division=(dividend, divisor)), 1),), constant):
            return Linear(dividend.weights, dividend.constant + constant * divisor)
    return form


def _quietly(cases: GuidedCases, at: Callable[[Index], Datum]) -> Callable[[Index], Datum]:
    """Which piece of a list an element lies in is none of the program's business."""

    def element(position: Index) -> Datum:
        with cases.following({}):
            return at(position)

    return element


def spelled(form: Index, name_of: Callable[[Symbol], str]) -> str:
    if isinstance(form, int):
        return str(form)

    def factor(x: Symbol) -> str:
        return f"({quotient(*x.division, name_of)})" if x.division else name_of(x)

    return sum_of([*((weight, factor(x)) for x, weight in form.weights), (form.constant, "")])


def quotient(dividend: Linear, divisor: int, name_of: Callable[[Symbol], str]) -> str:
    text = spelled(dividend, name_of)
    is_sum = len(dividend.weights) > 1 or dividend.constant
    return text if divisor == 1 else f"{f'({text})' if is_sum else text} // {divisor}"


def sum_of(terms: list[tuple[int, str]]) -> str:
    """Each is a weight and what it multiplies, which is nothing for a constant."""
    constant = sum(weight * int(what or 1) for weight, what in terms if not what or what.isdigit())
    kept = [(weight, what) for weight, what in terms if weight and what and not what.isdigit()]
    text = ""
    for weight, what in sorted(
        [*kept, *[(constant, "")] * bool(constant)], key=lambda it: it[0] < 0
    ):
        size = what if abs(weight) == 1 and what else f"{abs(weight)} * {what}".removesuffix(" * ")
        text += f" {'-' if weight < 0 else '+'} {size}"
    return text.removeprefix(" + ").strip() or "0"
