"""Which of a text's functions equal which of the reference's. It goes by value, never by name.

Only the multiplications, the conditioning and Q are looked for. With the proofs cut at those, what
is left of the prelude and the main loop is shallow.
"""

import contextlib
import itertools
from collections.abc import Iterator, Sequence

from maa_harness.compiler.back.smt import logic
from maa_harness.compiler.back.smt.calls import Arguments
from maa_harness.compiler.back.smt.induction.data import Datum, Record, Series, shape_of, view
from maa_harness.compiler.back.smt.paths import AllRunsFail, RunError
from maa_harness.compiler.back.smt.terms import Term
from maa_harness.compiler.back.smt.trial import Trial
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.traverse import callees, callees_first, reachable
from maa_harness.prove import reference
from maa_harness.prove.check.certificate import Lemma
from maa_harness.prove.check.checker import Checker
from maa_harness.prove.check.lemmas import any_values, parameter_names, scope_of
from maa_harness.prove.check.text import Refused
from maa_harness.prove.reference import LAST_WORD
from maa_harness.prove.search.writing import Writer, parts_of, record

# They have bytes of 00 and FF, and both large and small words, so that no two operations agree.
_SAMPLES = (
    (0x7EFF3A00, 0xD100FFC5),
    (0xFF9A00E7, 0x5B13C8FF),
    (0xE6A12F07, 0xFD15C437),
    (0x00000002, 0xFFFFFFFF),
)
_SOUGHT: dict[int, tuple[str, ...]] = {1: ("q",), 2: ("mul2a", "mul1", "mul2", "byt", "pat")}
# These too, in a recursion that the optimiser has left as it is.
_LOGIC = {"and": "&", "or": "|", "xor": "^"}
# A function may serve as several operations, by one more argument that is small.
_MODES = (0, 1, 2)
_MAX_DEPTH = 300


def lemmas(checker: Checker) -> Iterator[Lemma]:
    """Each is found with those that the checker has accepted so far."""
    wrappers = set(checker.text.roots)
    for function in callees_first(checker.text.roots):
        if function not in wrappers and function.results:
            with contextlib.suppress(Refused, RunError, AllRunsFail):
                yield from _lemmas_on(function, checker)


def _lemmas_on(function: Function, checker: Checker) -> Iterator[Lemma]:
    names = parameter_names(function)
    # A key, or a pair of words, may be a sequence of two.
    pairs = {f"len_{name}": (2, 2) for x, name in names.items() if shape_of(x.sort)}
    scope = scope_of(names, any_values(names, pairs))
    scope = {
        name: it for name, it in scope.items() if name not in pairs and not isinstance(it, Series)
    }
    leaves = {name: x for name, x in scope.items() if isinstance(x, Term) and x.low <= 0 < x.high}
    for mode in [None] if len(leaves) < 3 else leaves if len(leaves) == 3 else []:
        words = [name for name in leaves if name != mode]
        high = LAST_WORD if len(words) == 2 else 255
        if not words or len(leaves) < len(scope) or any(leaves[name].high < high for name in words):
            continue
        for value in [None] if mode is None else [n for n in _MODES if n <= leaves[mode].high]:
            fixed = pairs | ({mode: (value, value)} if mode and value is not None else {})
            if gives := _formulas(function, checker, words, fixed):
                wide = {x: (0, high) for x in words if (leaves[x].low, leaves[x].high) != (0, high)}
                yield _lemma(function, checker, gives, wide | fixed)


def _formulas(
    function: Function, checker: Checker, words: list[str], fixed: dict[str, tuple[int, int]]
) -> list[str] | None:
    definitions, names = reference.definitions(checker.constants), parameter_names(function)
    candidates: list[list[tuple[str, tuple[str, ...], int, int]]] = []
    shape: list[Datum] = []
    failures, sought = 0, _SOUGHT[len(words)]
    if len(words) == 2 and function in reachable(callees(function)):
        sought += tuple(_LOGIC)
    for sample in _SAMPLES:
        given = {x: n if len(words) == 2 else n >> 24 for x, n in zip(words, sample, strict=False)}
        arguments = any_values(names, {x: (n, n) for x, n in given.items()} | fixed)
        if (results := _on_a_sample(function, arguments, checker)) is None:
            if (failures := failures + 1) > 1:
                return None
            continue
        shape = list(map(view, results, function.results))
        found = list(_flat(shape))
        candidates = candidates or [list(_candidates(words, sought)) for _ in found]

        def value(operation: str, order: tuple[str, ...], output: int, mask: int) -> object:
            outputs = definitions[operation]([given[x] ^ mask for x in order])  # noqa: B023
            return (
                outputs[output]
                if not mask
                else logic.bit_xor(outputs[output], 255 if operation == "pat" else mask)
            )

        candidates = [
            [each for each in own if value(*each) == word]
            for own, word in zip(candidates, found, strict=False)
        ]
        if not found or len(found) != len(candidates) or not all(candidates):
            return None
    texts = iter(_spelled(*own[0]) for own in candidates)
    return [_shaped(datum, texts) for datum in shape]


def _on_a_sample(function: Function, arguments: Arguments, checker: Checker) -> Arguments | None:
    """None if it fails, or runs long: what is taken for a word may be a count."""
    with contextlib.suppress(RunError, AllRunsFail):
        return Trial(checker.lemmas.executor(), _MAX_DEPTH).call(function, arguments)
    return None


def _candidates(
    words: list[str], sought: Sequence[str]
) -> Iterator[tuple[str, tuple[str, ...], int, int]]:
    # A text whose first constant means 1 holds the complement of each word.
    masks = (0, LAST_WORD) if len(words) == 2 else (0,)
    for mask, operation, order in itertools.product(masks, sought, itertools.permutations(words)):
        for output in range(2 if operation == "byt" else 1):
            yield operation, order, output, mask


def _spelled(operation: str, order: tuple[str, ...], output: int, mask: int) -> str:
    flip = f" ^ {mask}" if mask else ""
    if operation in _LOGIC:
        return (
            f"(({order[0]}{flip}) {_LOGIC[operation]} ({order[1]}{flip})){flip}"
            if mask
            else f" {_LOGIC[operation]} ".join(order)
        )
    call = f"{operation}({', '.join(name + flip for name in order)})"
    return (
        call
        + f"[{output}]" * (operation == "byt")
        + (flip and " ^ 255" if operation == "pat" else flip)
    )


def _lemma(
    function: Function, checker: Checker, gives: list[str], within: dict[str, tuple[int, int]]
) -> Lemma:
    """It is for the arguments that meet the function's own precondition."""
    names, machine = parameter_names(function), checker.lemmas.executor(opened=1)
    arguments = any_values(names, within)
    machine.call(function, arguments)
    where = logic.negate(machine.paths.unmet_preconditions(depth=1))
    writer = Writer(scope_of(names, arguments), [where])
    return Lemma(
        function=checker.text.names[function],
        within=within,
        let=writer.let,
        where=None if where == 1 else writer.formula(where),
        gives=gives,
    )


def _flat(data: Sequence[Datum]) -> Iterator[Datum]:
    for datum in data:
        yield from _flat(parts_of(datum)) if isinstance(datum, Record | Series) else [datum]


def _shaped(datum: Datum, texts: Iterator[str]) -> str:
    if isinstance(datum, Record):
        return record([_shaped(field, texts) for field in datum.fields], datum.tag)
    if isinstance(datum, Series):
        return f"[{', '.join(_shaped(item, texts) for item in parts_of(datum))}]"
    return next(texts)
