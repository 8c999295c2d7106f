"""Tests the prover: `planted_faults.py [--sample N] [NAME...]`. Exits with 1 if a fault passes.

A fault is planted in the core of a text, before any pass has run. Each function in turn, those
read from C included, is made to give another word on the arguments of one real call, and only on
those. The MAC and `accepts` are also made wrong at one length each. A fault counts if the
interpreter shows that it changes an answer. The proof of the whole MAC must then not go through.
"""

import argparse
import contextlib
import functools
import random
import sys
import time
from collections import defaultdict
from concurrent.futures import ProcessPoolExecutor
from typing import NamedTuple

from maa_harness.binding.bound import Binding
from maa_harness.compiler.back.smt import values
from maa_harness.compiler.back.smt.calls import Arguments
from maa_harness.compiler.back.smt.machine import Machine
from maa_harness.compiler.back.smt.paths import RunError
from maa_harness.compiler.core import expressions as e
from maa_harness.compiler.core import statements as s
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import DataSort, NumberSort, Origin, Sort, is_enumeration
from maa_harness.compiler.core.traverse import reachable
from maa_harness.compiler.nesting import with_deep_stack
from maa_harness.compiler.passes.optimiser import optimise
from maa_harness.generate.generator import generator_names
from maa_harness.prove.check.certificate import MacClaim, Summary
from maa_harness.prove.check.checker import Checker
from maa_harness.prove.check.text import Refused
from maa_harness.prove.prover import attempt_proof, is_provable
from maa_harness.prove.search.lemmas import lemmas
from maa_harness.prove.search.replacements import replacements
from maa_harness.prove.search.summaries import SummarySearch
from maa_harness.prove.texts import text_of
from maa_harness.subjects.binding import load_binding
from maa_harness.subjects.resolve import resolve
from maa_harness.system.workers import usable_cores
from maa_harness.vectors import load_parameters

KEY, BLOCKS = (0xE6A12F07, 0x9D15C437), (0x0A202020, 0x544F2059, 0x4F555220)
WRONG_LENGTH = 3
CALLS_TRIED = 6
# For the search, and again for the checker. Twice what the slowest right text needs.
SECONDS = 12


class Fault(NamedTuple):
    style: str
    function: int | None  # Its place among those that the MAC reaches. None for a length.
    operation: str = "mac"


class Recorder(Machine):
    """Notes the arguments of each call, but for those that a relation makes on its unknowns."""

    def __init__(self) -> None:
        super().__init__()
        self.calls: dict[Function, list[Arguments]] = defaultdict(list)

    def enter(self, function: Function, arguments: Arguments) -> Arguments:
        if not [term for each in arguments for term in values.terms_of(each)]:
            self.calls[function].append(arguments)
        return super().enter(function, arguments)

    def some_calls(self, function: Function) -> list[Arguments]:
        """Evenly spread, the last first."""
        calls = self.calls[function]
        return calls[:: -max(1, len(calls) // CALLS_TRIED)][:CALLS_TRIED]


def answers(binding: Binding, machine: Machine) -> object:
    blocks: list[values.Value] = list(BLOCKS)
    message = binding.message_of(blocks, lambda *call: machine.run(*call)[0])
    try:
        return machine.run(binding.answer, (*KEY, message))
    except RunError:
        return None


def written(value: values.Value, sort: Sort) -> e.Expression:
    if isinstance(value, values.Data):
        fields = map(written, value.fields, value.constructor.fields)
        return e.Construct(value.constructor, tuple(fields))
    assert isinstance(value, int)
    return (
        e.Construct(sort.constructors[value])
        if isinstance(sort, DataSort)
        else e.Number(value, sort)
    )


def altered(value: values.Value, sort: Sort) -> values.Value:
    """The value with one bit changed, if it has one."""
    if isinstance(value, values.Data) and value.fields:
        first = altered(value.fields[0], value.constructor.fields[0])
        return values.Data(value.constructor, (first, *value.fields[1:]))
    if isinstance(value, int) and isinstance(sort, NumberSort):
        return value ^ 1 if sort.low <= value ^ 1 <= sort.high else value
    if isinstance(value, int) and isinstance(sort, DataSort) and is_enumeration(sort):
        return (value + 1) % len(sort.constructors)
    return value


def plant_on_value(function: Function, arguments: Arguments) -> None:
    first, *right = Machine().run(function, arguments)
    first = altered(first, function.results[0])
    wrong: s.Block = (s.Return(tuple(map(written, (first, *right), function.results))),)
    for parameter, value in zip(function.parameters, arguments, strict=True):
        wrong = (s.If(e.Equal(parameter, written(value, parameter.sort)), wrong),)
    function.body = (*wrong, *function.body)


def plant_on_length(binding: Binding, operation: str) -> None:
    function, shape = binding.operations.get(operation, binding.accepts), binding.message
    rests: list[e.Expression] = [function.parameters[-1]]
    for _ in range(WRONG_LENGTH):
        rests.append(e.Field(rests[-1], shape.link, 1 - shape.element_index))
    empty = e.Construct(shape.end)
    wrong = s.If(e.Equal(rests.pop(), empty), (s.Return((e.Number(0, function.results[0]),)),))
    for rest in reversed(rests):
        wrong = s.If(e.Equal(rest, empty), (), (wrong,))
    function.body = (wrong, *function.body)


def candidates(binding: Binding) -> list[Function]:
    functions = reachable([binding.answer])
    return [it for it in functions if it.results and (it.origin is Origin.USER or it.read_from_c)]


@with_deep_stack
def outcome(fault: Fault) -> str:
    binding, recorder = load_binding(resolve(fault.style)), Recorder()
    right, name = answers(binding, recorder), f"{fault.operation} at {WRONG_LENGTH} blocks"
    if fault.function is None:
        plant_on_length(binding, fault.operation)
    else:
        function = candidates(binding)[fault.function]
        name, body = function.name, function.body
        if not recorder.calls[function]:
            return "unplanted"
        for arguments in recorder.some_calls(function):
            plant_on_value(function, arguments)
            if answers(binding, Machine()) != right:
                break
            function.body = body
    if answers(binding, Machine()) == right:
        return "harmless"
    checker = Checker(text := text_of(binding), load_parameters())
    improvements, longest = optimise(binding.entry_points), checker.constants.max_blocks
    checker.prover.deadline = time.monotonic() + SECONDS
    for lemma in replacements(text, improvements):
        with contextlib.suppress(Refused):
            checker.replacement(lemma)
    for lemma in lemmas(checker):
        with contextlib.suppress(Refused):
            checker.lemma(lemma)
    search = SummarySearch(checker)
    search.gap_in_macs(1, longest)
    # The checker is asked whatever the search thinks, and may use the summaries of the right text.
    summaries = [*search.entries(), *summaries_of_right_text(fault.style)]
    checker.prover.deadline = time.monotonic() + SECONDS
    try:
        checker.mac(MacClaim(lengths=(1, longest), summaries=summaries))
    except Refused as refusal:
        return "late" if "the time ran out" in str(refusal) else "caught"
    return f"PASSED: {name} in {fault.style}"


@functools.cache
def summaries_of_right_text(style: str) -> list[Summary]:
    proofs, checker = attempt_proof(resolve(style), 10 * SECONDS)
    assert proofs.complete and checker and checker.accepted.mac, f"{style} is not proved"
    return checker.accepted.mac.summaries


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME")
    parser.add_argument("--sample", type=int, metavar="N", help="a seeded sample of the faults")
    arguments = parser.parse_args()
    styles = arguments.names or [
        name
        for name in generator_names(())
        if is_provable(it := resolve(name)) and it.manifest.style
    ]
    faults = [Fault(style, None, operation) for style in styles for operation in ("accepts", "mac")]
    for style in styles:
        faults += [Fault(style, n) for n in range(len(candidates(load_binding(resolve(style)))))]
    if arguments.sample:
        faults = random.Random(0).sample(faults, arguments.sample)
    with ProcessPoolExecutor(usable_cores()) as pool:
        found = []
        for fault, result in zip(faults, pool.map(outcome, faults), strict=True):
            found.append(result)
            print(f"{len(found)} of {len(faults)}, in {fault.style}: {result}", file=sys.stderr)
    passed = [each for each in found if each.startswith("PASSED")]
    print(*passed, sep="\n", end="\n" * bool(passed))
    print(
        f"{len(found)} places: {found.count('caught')} caught, {len(passed)} passed, "
        f"{found.count('late')} left unproved when the time ran out, "
        f"{found.count('harmless')} changed no answer, "
        f"and {found.count('unplanted')} had no call on known values to plant at"
    )
    return int(bool(passed))


if __name__ == "__main__":
    sys.exit(main())
