import itertools
import json
import shlex

import pytest

from maa_harness.faults.catalogue import CATALOGUE, all_faults
from maa_harness.faults.catalogue.fault import Fault
from maa_harness.faults.diagnosis import catalogued_fits, diagnose
from maa_harness.faults.evidence import NoAnswer, Observation
from maa_harness.vectors import Demand, shipped_vectors

VECTORS = shipped_vectors()
FAULTS = all_faults(VECTORS.parameters)


class Subject:
    """A model, asked as the harness asks a process."""

    cut_short = None

    def __init__(self, make, primitives=False):
        self._make, self._primitives = make, primitives
        self.restart()

    def restart(self):
        self._model = self._make()

    def ask(self, check):
        if check.message is None and not self._primitives:
            raise NoAnswer
        if check.demand is Demand.REFUSAL:  # Any value will do, and a real one takes time.
            return (0,) if self._model.accepts(check.message.size) else None
        return self._model.answer(check)

    def diagnosis(self):
        """Long messages are asked only until one answer has been wrong."""
        seen = []
        for case in VECTORS.cases:
            if "fresh" in case.tags:
                self.restart()
            costly = case.blocks > 5000 and case.has_result
            if costly and (any(each.failed for each in seen) or self._only_refusals_matter()):
                continue
            for check in case.checks if case.mac_only or self._primitives else ():
                answer = self.ask(check)
                right = (
                    check.demand is not Demand.RESULT if answer is None else check.matches(answer)
                )
                seen.append(Observation(case, check, answer, not right))
        return diagnose(seen, self, VECTORS.parameters, ["subject"])

    def _only_refusals_matter(self):
        return self._model.replaced <= {"accepts"} and self._model.accepts(3_999_996)


def named(name):
    return next(fault for fault in FAULTS if fault.name() == name)


@pytest.mark.parametrize("kind", CATALOGUE, ids=lambda kind: kind.name())
def test_every_fault_is_caught_through_mac_and_named(kind):
    fault = next(fault for fault in FAULTS if type(fault) is kind)
    found = Subject(fault.afresh).diagnosis()
    assert kind.name() in found.faults
    assert fault.description[1:] in found.sentence
    assert fault.fix in found.sentence
    assert "--replay" in found.replay


def test_a_sound_subject_has_no_diagnosis():
    assert Subject(lambda: Fault(VECTORS.parameters), primitives=True).diagnosis() is None


def test_two_faults_at_once_are_both_named():
    both = Subject(lambda: named("host-byte-order").together_with(named("no-mode-of-operation")))
    assert both.diagnosis().faults == ("host-byte-order", "no-mode-of-operation")


class WrongFrom700Bytes(Fault):
    def blocks(self, data):
        return super().blocks(data + b"!" * (len(data) >= 700))


class WrongOnOneKeyByte(Fault):
    def prelude(self, j, k):
        return super().prelude(j, k ^ (j >> 16 & 0xFF == 0xFF))


class WrongOnOneOperand(Fault):
    def mul1(self, x, y):
        return super().mul1(x, y) ^ (x == 0x80000001)


class WrongAfterThreeBytes(Fault):
    last = 0

    def mac(self, j, k, data):
        wrong, self.last = self.last == 3, len(data)
        z = super().mac(j, k, data)
        return z and z ^ wrong


class RefusesFrom900Bytes(Fault):
    def accepts(self, size):
        return 0 < size < 900


@pytest.mark.parametrize(
    ("kind", "said", "replayed"),
    [
        (WrongFrom700Bytes, "bytes or more", "make:175:"),
        (WrongOnOneKeyByte, "exactly those with FF as byte 2 of the key", " 00'"),
        (WrongOnOneOperand, "The first primitive that differs is MUL1", "mac 9E3779B9"),
        (WrongAfterThreeBytes, "wrong after earlier calls", " A152C3' --replay 'mac"),
        (RefusesFrom900Bytes, "each of the wrong ones is a refusal", "make:225:"),
    ],
    ids=lambda value: getattr(value, "__name__", ""),
)
def test_an_unknown_fault_is_described_and_shrunk_but_not_named(kind, said, replayed):
    found = Subject(lambda: kind(VECTORS.parameters), primitives=True).diagnosis()
    assert found.faults == ()
    assert "No catalogued fault" in found.sentence
    assert said in found.sentence
    assert replayed in found.replay


class WrongOnOneResultByte(Fault):
    def expand(self, j1, k1, p):
        right = super().expand(j1, k1, p)
        return right._replace(t=right.t ^ (self.combine(j1, k1, p)[5] & 0xFF == 0xFF))


def test_a_fault_in_the_prelude_is_not_put_down_to_the_message_that_its_cases_share():
    found = Subject(lambda: WrongOnOneResultByte(VECTORS.parameters)).diagnosis()
    assert "No catalogued fault" in found.sentence
    assert "in the message" not in found.sentence


def test_every_pair_of_faults_in_segments_gives_an_answer():
    whole = bytes(4 * VECTORS.parameters.segment_blocks)
    in_mode = [fault for fault in FAULTS if fault.replaced & {"segments", "linked", "chain"}]
    for first, second in itertools.combinations(in_mode, 2):
        if not first.replaced & second.replaced:
            assert first.together_with(second).mac(1, 2, whole) is not None


class WrongOnNullsBeforeFF(Fault):
    def blocks(self, data):
        return super().blocks(data.replace(bytes(3) + b"\x01\xff", bytes(5)))


def test_no_trait_is_stated_that_the_shrunk_failure_lacks():
    found = Subject(lambda: WrongOnNullsBeforeFF(VECTORS.parameters)).diagnosis()
    assert found.replay.endswith(" 00000001FF'")
    assert "40" not in found.sentence


class ZeroWhenTheCountWraps(Fault):
    def chain(self, start, blocks):
        left = blocks[: len(blocks) % 256]
        return super().chain(start, left) if left else 0


def test_a_narrow_counter_is_named_when_no_blocks_give_a_mac_of_zero():
    found = Subject(lambda: ZeroWhenTheCountWraps(VECTORS.parameters)).diagnosis()
    assert found.faults == ("narrow-length",)


class DropsTheTailOfLongMessages(Fault):
    def blocks(self, data):
        return super().blocks(data[: len(data) // 4 * 4] if len(data) > 1 << 16 else data)


def test_a_fault_is_not_named_on_one_long_answer_that_the_next_refutes():
    model = DropsTheTailOfLongMessages(VECTORS.parameters)
    seen = [
        Observation(case, check, answer := model.answer(check), not check.matches(answer))
        for case in VECTORS.cases
        if "counters" in case.tags and case.blocks <= 1 << 16
        for check in case.checks
    ]
    assert [each.case.id for each in seen if each.failed] == ["counter-65537-bytes"]
    assert catalogued_fits(seen, None, VECTORS.parameters) == []


def test_the_command_names_the_fault_and_its_replay_fails_until_it_is_mended(maa, tmp_path):
    source = "from maa_harness import maa\ndef mac(key, message): return maa.mac(key, %s)\n"
    (tmp_path / "mine.py").write_text(source % "message + bytes(1)")
    done = maa("check", "--python", "mine.py:mac", "--tag", "padding", "--json", cwd=tmp_path)
    [entry] = json.loads(done.stdout)["implementations"]
    assert entry["diagnosis"].startswith("A padding block of nulls is added")
    replay = shlex.split(entry["replay"])[1:]
    assert maa(*replay, cwd=tmp_path).returncode == 1
    (tmp_path / "mine.py").write_text(source % "message")
    assert maa(*replay, cwd=tmp_path).returncode == 0
