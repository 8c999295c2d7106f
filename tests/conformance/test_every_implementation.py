"""What holds of each generator's output, whatever its language."""

import dataclasses
import random
import shutil

import pytest

from maa_harness.conformance.checking import Options, check
from maa_harness.conformance.engines import EngineMissing
from maa_harness.conformance.protocol import Request
from maa_harness.conformance.selection import select
from maa_harness.conformance.subject import of_implementation
from maa_harness.generate.generator import default_names, find_generator
from maa_harness.generate.render import render
from maa_harness.subjects.resolve import resolve
from maa_harness.vectors import Case, Message, Recipe, load_parameters, load_vectors
from maa_harness.vectors.requests import computed_check

UNHURRIED = Options(budget=600)
# Every run tries one style of each language.
NAMES = [
    pytest.param(name, marks=[pytest.mark.thorough] * name.startswith(("lnt-", "lotos-")))
    for name in default_names()
]


def prepared(argument):
    subject = of_implementation(resolve(argument))
    try:
        subject.prepare()
    except EngineMissing as missing:
        pytest.skip(str(missing))
    return subject


def is_slow(name):
    return find_generator(name).manifest.engine in ("solver", "maude")


def case_of(number, key, message):
    return Case(str(number), "", (computed_check("mac", key, message, load_parameters()),))


def exceptions(result):
    return [*result.problems, *(case for case in result.cases if case.status != "passed")]


@pytest.mark.parametrize("name", NAMES)
def test_agreement_around_the_padding_and_segment_boundaries(name):
    chance, parameters = random.Random(name), load_parameters()
    segment, limit = 4 * parameters.segment_blocks, 4 * parameters.max_blocks
    sizes = [0, 1, 2, 3, 4, 5]
    if not is_slow(name):
        sizes += [count * segment + offset for count in (1, 2, 3) for offset in range(-5, 6)]
    messages = [Message.of(chance.randbytes(size)) for size in sizes]
    if find_generator(name).manifest.max_blocks is None:
        messages.append(Message.of(Recipe(limit // 4, 1, 3), b"\0"))
    cases = [
        case_of(message.size, (chance.getrandbits(32), chance.getrandbits(32)), message)
        for message in messages
    ]
    assert exceptions(check(prepared(name), cases, UNHURRIED)) == []


# `maa check` puts it to the slow ones.
@pytest.mark.parametrize("name", [name for name in default_names() if not is_slow(name)])
def test_the_annex_e_message(name):
    cases = select(load_vectors().cases, ids=["annex-e34", "annex-e4"])
    if cases[0].missing:
        pytest.skip(cases[0].missing)
    with prepared(name).session() as session:
        macs = [session.ask(Request.of(case.checks[-1])).values for case in cases]
    assert macs == [(0xDE006773,), (0xC6E3D000,)]


@pytest.mark.parametrize("name", NAMES)
def test_altering_one_constant_changes_the_verdict(name, tmp_path):
    prepared(name)
    original, vectors = resolve(name), load_vectors()
    copy = shutil.copytree(original.folder, tmp_path / "copy")
    # Each language spells the constant in its own way, so the generator spells the altered one.
    parameters = dataclasses.replace(vectors.parameters, A=vectors.parameters.A ^ 2)
    altered = render(find_generator(name), dataclasses.replace(vectors, parameters=parameters))
    for file in original.manifest.files["specification"]:
        (copy / file).write_text(altered[file])
    result = check(prepared(str(copy)), select(vectors.cases, ids=["table5-1-mac"]), UNHURRIED)
    (mismatch,) = result.cases[0].mismatches
    assert (result.exit_status, mismatch.expected, mismatch.actual) == (1, "F14D6E28", "2BE1C40D")
