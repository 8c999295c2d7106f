"""ARI is read back and run here by plain rewriting, and given to NaTT where that is installed."""

import re
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest

from maa_harness.compiler.back.translate import translate

AWKWARD = Path(__file__).with_name("awkward.rec")
MAA = Path(__file__).parents[2] / "implementations/rec/maa.rec"
HALVING = """REC-SPEC Halving
SORTS
  N
CONS
  z : -> N
  s : N -> N
OPNS
  half : N -> N
  rule : N -> N
VARS
  X' : N
RULES
  half(z) -> z
  half(s(z)) -> z
  half(s(s(X'))) -> s(half(X'))
  rule(X') -> z if half(X') -><- z
  rule(s(X')) -> s(X') if half(s(X')) ->/<- z and-if CONDITION
END-SPEC
"""


def read(text):
    """The format, the arity of each function, and the rules, as nested tuples."""
    stack = [[]]
    for token in re.findall(r"[()]|[^\s()]+", re.sub(";.*", "", text)):
        if token == "(":
            stack.append([])
        else:
            item = tuple(stack.pop()) if token == ")" else token
            stack[-1].append(item)
    ((heading, *items),) = stack
    arities = {item[1]: int(item[2]) for item in items if item[0] == "fun"}
    rules = [item[1:] for item in items if item[0] == "rule"]
    assert len(arities) + len(rules) == len(items)
    return heading, arities, rules


def variables_of(term, arities):
    name, *parts = [term] if isinstance(term, str) else term
    assert len(parts) == arities.get(name, 0)
    return {name}.difference(arities).union(*(variables_of(part, arities) for part in parts))


def normal_forms(term, arities, rules):
    """Every result of innermost rewriting, whichever rules are chosen."""

    def fits(pattern, value, bound):
        if isinstance(pattern, str):
            return value == (pattern if pattern in arities else bound.setdefault(pattern, value))
        pairs = zip(pattern, value, strict=False)
        return isinstance(value, tuple) and all(fits(*pair, bound) for pair in pairs)

    def results(term, bound):
        if isinstance(term, str) and term in bound:
            return {bound[term]}
        calls = {term} if isinstance(term, str) else {term[:1]}
        for part in () if isinstance(term, str) else term[1:]:
            calls = {(*call, value) for call in calls for value in results(part, bound)}
        return set().union(*(reduced(call) or {call} for call in calls))

    def reduced(call):
        return {
            result
            for left, right, *conditions in rules
            if fits(left, call, bound := {})
            and all(goal in results(start, bound) for _, start, goal in conditions)
            for result in results(right, bound)
        }

    return results(term, {})


def halving(folder, condition, language):
    (folder / "halving.rec").write_text(HALVING.replace("CONDITION", condition))
    return translate(folder / "halving.rec", language)


@pytest.mark.parametrize(
    ("language", "heading"), [("ari", ("CTRS", "oriented")), ("ari-unravelled", ("TRS",))]
)
def test_every_function_is_declared_and_every_variable_bound(language, heading):
    found, arities, rules = read(translate(AWKWARD, language))
    assert found == ("format", *heading)
    assert all(re.fullmatch(r"\w+", name) for name in arities)
    for left, right, *conditions in rules:
        terms = (right, *(side for condition in conditions for side in condition[1:]))
        assert all(variables_of(term, arities) <= variables_of(left, arities) for term in terms)


def test_conditions_keep_their_meaning(tmp_path):
    condition, one = "half(X') -><- half(s(X'))", ("s", "z")
    two, three = ("s", one), ("s", ("s", one))
    _, *system = read(halving(tmp_path, condition, "ari"))
    _, *unravelled = read(halving(tmp_path, condition, "ari-unravelled"))
    for number, result in [(one, "z"), (three, three)]:
        assert normal_forms(("rule_rec", number), *system) == {result}
        assert result in normal_forms(("rule_rec", number), *unravelled)
    assert normal_forms(("rule_rec", two), *system) == {("rule_rec", two)}
    assert two not in normal_forms(("rule_rec", two), *unravelled)


def natt(text):
    """NaTT's own reader of ARI is a separate program, so it is given its XML form."""
    if not shutil.which("NaTT.exe") or not shutil.which("z3"):
        pytest.skip("NaTT, with z3, is not installed")
    _, arities, rules = read(text)
    root = ElementTree.Element("trs")
    for name, arity in arities.items():
        ElementTree.SubElement(root, "fun", arity=str(arity)).text = name

    def add(parent, tag, parts):
        element = ElementTree.SubElement(parent, tag)
        for part in parts:
            if isinstance(part, str):
                ElementTree.SubElement(element, "sym").text = part
            else:
                add(element, "app", part)

    for rule in rules:
        add(root, "rule", rule)
    problem = ElementTree.tostring(root, "unicode")
    done = subprocess.run(["NaTT.exe"], input=problem, capture_output=True, text=True, timeout=600)
    return done.stdout.strip()


@pytest.mark.optional
def test_natt_proves_that_our_rec_terminates():
    assert natt(translate(MAA, "ari-unravelled")) == "YES"


@pytest.mark.optional
def test_natt_sees_a_loop_through_a_condition(tmp_path):
    assert natt(halving(tmp_path, "rule(X') -><- z", "ari-unravelled")) == "YES"
    assert natt(halving(tmp_path, "rule(s(X')) -><- z", "ari-unravelled")) in ("NO", "MAYBE")
