"""A version of the user's text, parsed from a scratch copy and ready to answer requests."""

import enum
import functools
from collections.abc import Callable, Collection, Iterable, Sequence
from pathlib import Path

from maa_harness.binding.bound import bind
from maa_harness.binding.open_padding import IMPLICIT
from maa_harness.compiler.back.smt.planning import plan
from maa_harness.compiler.core.expressions import Call
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.statements import Fail, Solve
from maa_harness.compiler.core.traverse import callees, reachable, walk
from maa_harness.compiler.passes.optimiser import has_relation
from maa_harness.compiler.source import Source
from maa_harness.faults.places.runner import Failure, NoResult, Runner
from maa_harness.faults.places.scratch import Scratch
from maa_harness.faults.places.tokens import C, Edit, File, composed, edited
from maa_harness.faults.places.values import Value
from maa_harness.vectors import Check, Demand, Message, Parameters
from maa_harness.vectors.message import blocks_of, bytes_of
from maa_harness.vectors.requests import computed_check

MAX_STEPS_A_RUN = 600_000
_STEPS_TO_PARSE_A_TOKEN = {"rec": 30, "lnt": 80, "lotos": 80, "vdm": 80, "z": 150, C: 80}
_STEPS_TO_READ_C = 1_200_000
# A test of the limits that counts to a million is left to the compiled text.
_MAX_STEPS_TO_ACCEPT = 2_000
_BLOCK_BITS = 32
_SHORT = 8


class Outcome(enum.Enum):
    RIGHT = enum.auto()
    WRONG = enum.auto()
    FAILS = enum.auto()
    UNKNOWN = enum.auto()


class Draft:
    """Raises a HarnessError if the edited text cannot be read."""

    def __init__(
        self, scratch: Scratch, parent: "Draft | None", edits: Sequence[Edit] = ()
    ) -> None:
        self.scratch, self.parent, self.edits = scratch, parent, tuple(edits)
        self._inherited = parent.files if parent else scratch.files
        self.texts = {
            path: edited(file.text, (edit for edit in edits if edit.file == path))
            for path, file in self._inherited.items()
        }
        for file in scratch.files.values():
            scratch.workshop.steps += len(file.tokens) * _STEPS_TO_PARSE_A_TOKEN[file.language]
        if any(scratch.files[edit.file].language == C for edit in edits):
            scratch.workshop.steps += _STEPS_TO_READ_C
        scratch.write(self.texts)
        specification = scratch.implementation.load()
        self.binding = bind(specification.program, scratch.driver)
        self.warnings = specification.warnings
        self.runner = Runner(scratch.workshop)
        self.watcher = Runner(scratch.workshop, watched=True)
        self._outcomes: dict[Check, Outcome] = {}
        self._costs: dict[Check, int] = {}

    def edited(self, edits: Sequence[Edit]) -> "Draft":
        return Draft(self.scratch, self, edits)

    @property
    def lineage(self) -> list["Draft"]:
        """The drafts that led from the user's text to this one, which is the last."""
        return [*self.parent.lineage, self] if self.parent else []

    @property
    def all_edits(self) -> list[Edit]:
        """As edits of the user's own text."""
        return functools.reduce(composed, (draft.edits for draft in self.lineage), [])

    @functools.cached_property
    def files(self) -> dict[Path, File]:
        return {
            path: file if file.text == text else File.of(path, text, file.language)
            for path, file in self._inherited.items()
            for text in [self.texts[path]]
        }

    @functools.cached_property
    def _originals(self) -> dict[str, Path]:
        return {str(self.scratch.copy_of(path)): path for path in self.texts}

    def file_of(self, source: Source) -> File | None:
        """None unless it is one of the user's own."""
        path = self._originals.get(source.name)
        return self.files[path] if path else None

    @functools.cached_property
    def functions(self) -> list[Function]:
        return reachable(self.binding.entry_points)

    @functools.cached_property
    def _calls(self) -> dict[Function, set[Function]]:
        return {each: set(callees(each)) for each in self.functions}

    def callers_of(self, functions: Collection[Function]) -> set[Function]:
        """The functions, and all that reach one of them by calls."""
        found, calls = set(functions), self._calls
        while more := {it for it in calls.keys() - found if not calls[it].isdisjoint(found)}:
            found |= more
        return found

    @staticmethod
    def searched_for(relation: Solve) -> list[str]:
        """The unknowns that no equation defines."""
        search = plan(relation).search
        return [each.name for each in search.unknowns] if search else []

    @functools.cached_property
    def under_relations(self) -> set[Function]:
        """Those that the optimiser looks into, to solve a relation."""
        nodes = (it for each in self.functions for it in walk(each.body))
        relations = (it for it in nodes if isinstance(it, Solve) and self.searched_for(it))
        return set(reachable(it.function for it in walk(relations) if isinstance(it, Call)))

    @functools.cached_property
    def relational(self) -> set[Function]:
        """Those in which a change means that a relation must be solved again."""
        return self.under_relations | set(filter(has_relation, self.functions))

    def judge(self, checks: Iterable[Check], steps: int) -> list[Check]:
        """Those that have an outcome, once they have been run in turn for so many steps."""
        judged, too_long = [], set[str]()
        for check in checks:
            if check.operation not in self.binding.operations or check.operation in too_long:
                continue
            if check.demand is Demand.REFUSAL and not self._tests_limits:
                continue
            if check.blocks >= self.scratch.too_many_blocks:
                continue
            if self.outcome(check) is not Outcome.UNKNOWN:
                judged.append(check)
            elif self._costs[check] == MAX_STEPS_A_RUN and check.blocks > _SHORT:
                self.scratch.too_many_blocks = check.blocks
            steps -= self._costs[check]
            if steps < 0:
                too_long.add(check.operation)
        return judged

    def settle_bit_order(self, parameters: Parameters) -> None:
        """Once the text is right on blocks that read the same both ways, one block shows it."""
        probe = computed_check("mac", (1, 2), Message.of(bytes_of(1)), parameters)
        self.scratch.is_mirrored = (
            self.attempt(probe, self.runner, MAX_STEPS_A_RUN) is Outcome.WRONG
        )

    def outcome(self, check: Check) -> Outcome:
        """Of the text as it is written."""
        if check not in self._outcomes:
            self._outcomes[check] = self.attempt(check, self.runner, MAX_STEPS_A_RUN)
            self._costs[check] = self.runner.last_steps
            # A short request that the compiled text failed on too may never end, or meet a
            # relation that a slip has made unsolvable.
            is_stuck = self._outcomes[check] is Outcome.UNKNOWN and not self.runner.met_unread_c
            if is_stuck and check.blocks <= _SHORT and check in self.scratch.failures:
                self._outcomes[check] = Outcome.FAILS
        return self._outcomes[check]

    def wrong(self, checks: Iterable[Check]) -> list[Check]:
        return [it for it in checks if self.outcome(it) in (Outcome.WRONG, Outcome.FAILS)]

    def attempt(self, check: Check, runner: Runner, limit: int) -> Outcome:
        """Of the core as it now stands, which may have been changed."""
        request = functools.partial(self._answer, check, self._tests_limits)
        try:
            answer = runner.run(request, limit)
        except NoResult:
            return Outcome.UNKNOWN
        except Failure as failure:
            if isinstance(failure.node, Fail) and failure.node.message == IMPLICIT:
                return Outcome.UNKNOWN
            answer = None
            if check.demand is not Demand.REFUSAL:
                return Outcome.FAILS
        is_right = check.demand is Demand.REFUSAL if answer is None else check.matches(answer)
        return Outcome.RIGHT if is_right else Outcome.WRONG

    @functools.cached_property
    def _tests_limits(self) -> bool:
        def accepts(call: Callable[..., Value]) -> Value:
            return call(self.binding.accepts, (0, 0, self._message(bytes(4), call)))

        try:
            self.runner.run(accepts, _MAX_STEPS_TO_ACCEPT)
        except Failure:
            return True
        except NoResult:
            return False
        return True

    def _answer(
        self, check: Check, tests_limits: bool, call: Callable[..., Value]
    ) -> tuple[int, ...] | None:
        inputs = check.inputs
        if check.message is not None:
            if not check.message.size and not self.binding.message.may_be_empty:
                return None
            inputs += (self._message(check.message.data, call),)
            if tests_limits and not call(self.binding.accepts, inputs):
                return None
        answer = call(self.binding.operations[check.operation], inputs)
        return answer if isinstance(answer, tuple) else (answer,)

    def _message(self, data: bytes, call: Callable[..., Value]) -> Value:
        bits = self.binding.driver.message.bits
        return self.binding.message_of(_elements(data, bits, self.scratch.is_mirrored), call)


@functools.lru_cache(maxsize=64)
def _elements(data: bytes, bits: int, is_mirrored: bool | None) -> Sequence[int]:
    if bits == _BLOCK_BITS:
        return blocks_of(data)
    parts = [byte >> low & 2**bits - 1 for byte in data for low in range(8 - bits, -1, -bits)]
    if is_mirrored:
        starts = range(0, len(parts), _BLOCK_BITS)
        return [bit for at in starts for bit in parts[at : at + _BLOCK_BITS][::-1]]
    return parts
