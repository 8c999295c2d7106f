"""The method of timing, on adapters whose clocks follow a formula: nothing here is really timed."""

import dataclasses
import itertools
import shlex
import sys

import pytest

from maa_harness.conformance.subject import of_adapter
from maa_harness.measure.contention import Contention
from maa_harness.measure.speed import Effort, growth_exponent, measure_speeds
from maa_harness.measure.stopwatch import NotTimed, WrongMac
from maa_harness.vectors import load_parameters

LIMIT = 5000
ROUNDS = 3
ADAPTER = """
import sys
from maa_harness import maa

name, log, clock = sys.argv[1:]
turn, last = -1, 0
for line in sys.stdin:
    operation, j, k, *rest = line.split()
    if operation == "time":
        n, init, increment = (int(word, 16) for word in rest)
        message = b"".join(((init + i * increment) % 2**32).to_bytes(4) for i in range(n))
    else:
        message = bytes.fromhex(rest[0])
        n = len(message) // 4
    with open(log, "a") as requests:
        print(name, n, j + k, file=requests)
    turn, last = turn + (n == 1 and last != 1), n
    z = maa.new(bytes.fromhex(j + k), message).hexdigest()
    if name == "clockless":
        print("unsupported" if operation == "time" else "ok " + z, flush=True)
    elif name == "shy" and n == 5000:
        print("refused", flush=True)
    elif name == "crashing" and n > 100:
        sys.exit(3)
    else:
        z = "00000000" if name == "wrong" and n > 4096 else z
        print("ok", z, format(eval(clock), "016X"), flush=True)
"""
CLOCKS = {
    "linear": "900_000 + 20_000 * n",
    "quadratic": "10 * n * n",
    "slow": "50_000_000 + 2_000_000 * n",
    "shy": "30_000 * n",
    "wrong": "30_000 * n",
    "crashing": "30_000 * n",
    "clockless": "0",
}


def measure(log, clocks, limit, effort, baseline=None):
    subjects = [
        dataclasses.replace(
            of_adapter(shlex.join([sys.executable, "-c", ADAPTER, name, str(log), clock])),
            name=name,
        )
        for name, clock in clocks.items()
    ]
    parameters = dataclasses.replace(load_parameters(), max_blocks=limit)
    return measure_speeds(subjects, parameters, effort, baseline=baseline)


@pytest.fixture(scope="module")
def measured(tmp_path_factory):
    log = tmp_path_factory.mktemp("speed") / "log"
    speeds = measure(log, CLOCKS, LIMIT, Effort(ROUNDS, 5, 0.2))
    return speeds, [line.split() for line in log.read_text().splitlines()]


def test_time_per_block_leaves_out_the_fixed_cost(measured):
    speed = measured[0]["linear"]
    assert (speed.ns_per_block, speed.blocks, speed.shortened) == (20_000, LIMIT, False)
    assert (speed.one_block_ns.median, speed.method) == (920_000, "own clock")


def test_growth_tells_linear_from_quadratic(measured):
    assert measured[0]["linear"].growth_exponent == 1
    assert measured[0]["quadratic"].growth_exponent == 2


def test_two_lengths_give_no_growth_exponent():
    assert growth_exponent([(1, 10.0), (4, 40.0), (16, 160.0)]) is None


def test_a_slow_subject_gets_a_shorter_message_with_a_new_key_each_time(measured):
    speeds, log = measured
    slow = speeds["slow"]
    assert (slow.ns_per_block, slow.blocks, slow.shortened) == (2_000_000, 64, True)
    keys = [key for name, _, key in log if name == "slow"]
    assert len(keys) == len(set(keys))


def test_repeats_are_interleaved(measured):
    turns = [name for name, _ in itertools.groupby(name for name, _, _ in measured[1])]
    assert turns.count("linear") == turns.count("slow") == ROUNDS + 1


def test_a_subject_may_refuse_the_limit_itself(measured):
    assert (measured[0]["shy"].blocks, measured[0]["shy"].shortened) == (LIMIT - 1, False)


def test_there_is_no_time_without_the_right_mac(measured):
    wrong, crashing = measured[0]["wrong"], measured[0]["crashing"]
    assert type(wrong) is WrongMac
    assert "gave 00000000, not" in str(wrong)
    assert type(crashing) is NotTimed
    assert "exited with status 3" in str(crashing)


def test_a_subject_without_a_clock_is_timed_from_outside(measured):
    assert measured[0]["clockless"].method == "round trip"


def test_ratios_are_taken_round_by_round_and_rounds_that_disagree_are_noticed(tmp_path):
    clocks = {
        "c": "1000 * n * [1, 1, 1, 3, 1, 1][turn]",
        "steady": "2000 * n * [1, 1, 1, 3, 1, 1][turn]",
        "jumpy": "2000 * n * [1, 1, 2, 1, 2, 1][turn]",
    }
    speeds = measure(tmp_path / "log", clocks, 64, Effort(5, 5, 5), baseline="c")
    steady = speeds["steady"]
    assert (steady.ratio_to_c, steady.ratio_spread.low, steady.ratio_spread.high) == (2, 2, 2)
    assert [speed.disturbed for speed in speeds.values()] == [False, False, True]


@pytest.mark.parametrize(("share_of_a_core", "waiting"), [(1, None), (0.95, None), (0.5, 0.5)])
def test_waiting_for_a_core_is_noticed(share_of_a_core, waiting):
    now = [0.0]

    def wall():
        now[0] += 0.0001
        return now[0]

    contention = Contention(wall, lambda: now[0] * share_of_a_core)
    contention.between_turns()
    assert contention.waiting_share() == pytest.approx(waiting, abs=0.01)
