"""The MAC itself, as an engine answers a request for it, on a message of n blocks.

Each element of the message is a named word. For a few blocks, n is known and the text is simply
run. Otherwise n is a symbol, and the certificate's summaries take the place of the loops.
"""

import functools
from collections.abc import Callable, Mapping, Sequence

from maa_harness.compiler.back.smt import congruence
from maa_harness.compiler.back.smt.calls import Arguments
from maa_harness.compiler.back.smt.induction.cases import Cases
from maa_harness.compiler.back.smt.induction.data import Datum, Series, embody, shape_of, view
from maa_harness.compiler.back.smt.induction.executor import Executor, Failed
from maa_harness.compiler.back.smt.induction.formulas import BUILT_IN, Formula, index, word
from maa_harness.compiler.back.smt.induction.indices import Index, Stuck
from maa_harness.compiler.back.smt.induction.places import Place, places_of
from maa_harness.compiler.back.smt.induction.summaries import Changes, Induction, Summary
from maa_harness.compiler.back.smt.induction.words import Words
from maa_harness.compiler.back.smt.terms import Integer, variable
from maa_harness.compiler.back.smt.values import Value
from maa_harness.compiler.core.program import Function
from maa_harness.prove import reference
from maa_harness.prove.check import certificate
from maa_harness.prove.check.lemmas import Lemmas
from maa_harness.prove.check.text import Refused, Requests, Text
from maa_harness.prove.reference import LAST_WORD
from maa_harness.vectors.model import Parameters

# The longest message that an engine holds.
LONGEST = 2**22
MOST_UNROLLED = 8


class Request:
    """A request for any key and any message of this length. Its proofs raise Stuck."""

    def __init__(
        self,
        requests: Requests,
        lemmas: Lemmas,
        constants: Parameters,
        cases: Cases,
        length: Index,
        induction: Callable[..., Induction],
    ) -> None:
        self._requests, self._lemmas, self._constants = requests, lemmas, constants
        self._cases, self.length = cases, length
        self.key = variable("J", 0, LAST_WORD), variable("K", 0, LAST_WORD)
        subkeys, ordinary = reference.prelude(self.key), lemmas.executor()
        form = requests.element_bits, requests.is_least_first
        families = reference.mode_of_operation(constants, subkeys, length, *form)
        self.words = Words(cases, ordinary.prover, families, subkeys)
        self.constants = dict(zip(reference.KEY_WORDS, (*self.key, *subkeys), strict=True))
        functions = {
            **BUILT_IN,
            **{name: functools.partial(lambda it: it, x) for name, x in self.constants.items()},
            **{name: functools.partial(self._named, name) for name in families},
        }
        self.induction = induction(cases, self.words, {"n": length}, functions)
        self.executor = Executor(self.induction, ordinary, lemmas.on_lists)
        self._element = functools.cache(self._build_element)

    def is_accepted(self, low: int, high: int) -> None:
        self._for_lengths(low, high, lambda: self._accepts() or _no("it refuses the message"))

    def has_its_mac(self, low: int, high: int) -> None:
        def holds() -> bool:
            (found,) = self._call(self._requests.mac)
            wanted = self.words.named("Z", (self.length - 1) // self._constants.segment_blocks)
            is_right = self.words.same(view(found, self._requests.mac.results[0]), wanted)
            return is_right or _no("its result was not shown to be the reference's")

        self._for_lengths(low, high, holds)

    def is_refused(self, low: int, high: int) -> None:
        """A precondition refuses only an empty message, or one of the greatest length or more."""

        def holds() -> bool:
            if self.length <= 0 and self._requests.start_message.parameters:
                return True
            try:
                if self._accepts():
                    self._call(self._requests.mac)
                    raise Stuck("it does not refuse the message")
                return True
            except Failed as failure:
                may_refuse = self.length <= 0 or self.length >= self._constants.max_blocks
                if failure.rules_out and self._requests.preconditions_refuse and may_refuse:
                    return True
                raise

        self._for_lengths(low, high, holds)

    def _for_lengths(self, low: int, high: int, holds: Callable[[], bool]) -> None:
        self._cases.always(holds, self.length - low, high - self.length)

    def _accepts(self) -> bool:
        (verdict,) = self._call(self._requests.accepts)
        if not isinstance(verdict, int):
            raise Stuck("whether it accepts a message depends on the blocks")
        return bool(verdict)

    def _call(self, function: Function) -> Arguments:
        executor = self.executor
        return executor.guarded(lambda: executor.call(function, (*self.key, self._message())))

    def _named(self, family: str, *indices: Datum) -> Integer:
        if len(indices) != self.words.families[family].indices:
            raise TypeError
        return self.words.named(family, *map(index, indices))

    def _message(self) -> Value:
        requests, call = self._requests, self.executor.call
        unit = reference.UNITS[requests.element_bits]
        count = self.length * (32 // requests.element_bits)
        numbers = Series(count, functools.partial(self.words.named, unit))
        outermost_first = numbers.reversed() if requests.is_last_outermost else numbers
        if isinstance(count, int):
            left = [word(outermost_first.at(k)) for k in range(count)]
            inmost = tuple(left.pop() for _ in requests.start_message.parameters)
            (message,) = call(requests.start_message, inmost)
            while left:
                (message,) = call(requests.extend_message, (left.pop(), message))
            return message
        sort = requests.start_message.results[0]
        if not (shape := shape_of(sort)) or shape.link.builder or shape.end.builder:
            raise Stuck(f"a constructor of {sort.name} has equations")
        self._element(variable("element", 0, 2**requests.element_bits - 1))
        return embody(Series(count, lambda k: self._element(outermost_first.at(k))), sort)

    def _build_element(self, number: Integer) -> Datum:
        function, machine = self._requests.element, self._lemmas.executor()
        built = machine.attempt(1, lambda: machine.call(function, (number,)))
        if built is None or congruence.first_possible(machine.paths.failures, machine.prover):
            raise Stuck("the text may fail to build a block")
        return view(built[0], function.results[0])


def _no(reason: str) -> bool:
    raise Stuck(reason)


def summaries_of(text: Text, entries: Sequence[certificate.Summary]) -> dict[Place, list[Summary]]:
    def parsed(changes: Mapping[str, str]) -> Changes:
        return {name: Formula(formula) for name, formula in changes.items()}

    found: dict[Place, list[Summary]] = {}
    for number, entry in enumerate(entries, 1):
        try:
            places = {it.loop: it for it in places_of(text.function(entry.function)).values()}
            if entry.loop not in places:
                raise Refused("the function has no such loop")
            when = Formula(entry.when) if entry.when else None
            returns = list(map(parsed, entry.returns))
            summary = Summary(Formula(entry.turns), parsed(entry.after), when, entry.outer, returns)
        except (Refused, Stuck) as reason:
            raise Refused(f"summary {number}, of {entry.function}: {reason}") from None
        found.setdefault(places[entry.loop], []).append(summary)
    return found
