"""Proofs of the libraries in C and Python, and of damaged copies."""

import pytest

from maa_harness.prove.prover import prove
from maa_harness.subjects.resolve import resolve

# Only a look at the running module shows what this does.
DISGUISED = "import maa\ngetattr(maa, '__di' + 'ct__').update"


def verdicts_of(argument):
    return {each.name: each.verdict for each in prove(resolve(str(argument)), seconds=2).findings}


@pytest.mark.parametrize("name", ["c", "python"])
def test_the_functions_are_proved_and_the_mac_is_only_tested(name):
    proofs = prove(resolve(name))
    unproved = {each.name: each.verdict for each in proofs.findings if each.verdict != "proved"}
    assert unproved == {"coda": "tested", "segment-loop": "tested"}
    assert proofs.summary.startswith("The MAC is only tested") and not proofs.complete


@pytest.mark.thorough
@pytest.mark.parametrize(
    ("name", "file", "old", "new", "claim"),
    [
        (
            "c",
            "maa.c",
            "return u + l + car(u, l);",
            "return u + l + car(u, l) + (x == 77777);",
            "mul1",
        ),
        ("c", "maa.c", "e = v ^ w;", "e = v ^ w ^ (m == 0x1234567);", "step"),
        ("python", "maa.py", "return (p + 1) ** 2", "return (p + 1) ** 2 + (p == 201)", "words"),
        (
            "python",
            "maa.py",
            "x << 32 | y, pat(x, y)",
            "x << 32 | y ^ (x == 77777), pat(x, y)",
            "byt",
        ),
    ],
)
def test_a_fault_on_one_value_is_refuted(altered, name, file, old, new, claim):
    assert verdicts_of(altered(name, file, old, new))[claim] == "refuted"


@pytest.mark.parametrize(
    "rebinding",
    [
        "car = lambda a, b: (a + b) >> 32",
        "if WORD: divmod = divmod",
        "def later():\n    global car\n    car = None",
    ],
)
def test_nothing_is_proved_through_a_name_that_may_be_rebound(altered, rebinding):
    folder = altered("python", "maa.py", "class MAA:", f"{rebinding}\n\n\nclass MAA:")
    assert verdicts_of(folder)["mul1"] == "tested"


@pytest.mark.parametrize(
    ("file", "old", "new", "reason"),
    [
        ("maa.py", "WORD = 0xFFFFFFFF", "WORD = 0xFFFFFFFF\nX = (D := 0x7DFEFBFF)", "just once"),
        ("maa.py", "class MAA:", "def maa_step(*words):\n    pass\nclass MAA:", "both claim"),
        ("adapter.py", '"step": maa.step', '"step": OWN', "answer from"),
        ("adapter.py", "import maa\n", f"{DISGUISED}(B=maa.B + (1 << 25))\n", "something else"),
        ("adapter.py", "import maa\n", f"{DISGUISED}(zip=lambda *a, **k: zip(*a))\n", "else"),
    ],
)
def test_python_is_read_only_as_the_adapter_runs_it(altered, file, old, new, reason):
    own = "(lambda x, y, v, w, m: (*maa._main_loop(x, y, [maa.cyc(v) ^ w], [m]), maa.cyc(v)))"
    proofs = prove(resolve(str(altered("python", file, old, new.replace("OWN", own)))), seconds=2)
    step = next(each for each in proofs.findings if each.name == "step")
    assert step.verdict == "tested" and reason in step.detail


def test_a_list_that_the_module_appends_to_is_not_read(altered):
    folder = altered("python", "maa.py", "return (p + 1) ** 2", "return (p + 1) ** 2 + (p in ODD)")
    with (folder / "maa.py").open("a") as library:
        library.write("ODD = []\n_ = ODD.append(256)\n")
    words = prove(resolve(str(folder)), seconds=2).findings[0]
    assert words.verdict == "tested" and "ODD is mutable" in words.detail
