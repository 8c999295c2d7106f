"""What is called proved is put to a rewriter that tries every rule, and to the compiled program."""

import collections
import itertools
import random
from unittest import mock

import pytest
from tests.analysis.systems import FUNCTIONS, as_lotos, as_rec, random_lnt, random_system, text_of

from maa_harness.compiler import analysis
from maa_harness.compiler.analysis import compiled, evaluation
from maa_harness.compiler.analysis import terms as t
from maa_harness.compiler.analysis.runs import NoValue, Run
from maa_harness.compiler.analysis.system import System
from maa_harness.compiler.core.program import Program
from maa_harness.compiler.front import languages

ERROR = ("error",)


class Endless(Exception):
    """A call needs itself, or calls nest far deeper than such small values can account for."""


def matches(pattern, term, values):
    if isinstance(pattern, str):
        return values.setdefault(pattern, term) == term
    parts = zip(pattern[1:], term[1:], strict=False)
    return pattern[0] == term[0] and all(matches(*pair, values) for pair in parts)


class Rewriter:
    """Finds every normal form, arguments first. A call that no rule rewrites is one, in REC.

    In LOTOS it is an error, and so is whatever needs it.
    """

    def __init__(self, rules, language):
        self.rules, self.done, self.active = rules, {}, []
        self.keeps_stuck_calls = language == "rec"

    def forms(self, term, values):
        if isinstance(term, str):
            return {values[term]}
        choices = itertools.product(*(self.forms(part, values) for part in term[1:]))
        made = [(term[0], *parts) for parts in itertools.islice(choices, 20)]
        return {form for each in made for form in self.applied(each)}

    def applied(self, term):
        if ERROR in term[1:]:
            return {ERROR}
        return self.call(term) if term[0] in FUNCTIONS else {term}

    def results(self, rule, term):
        left, right, conditions = rule
        if not matches(left, term, values := {}):
            return
        for a, b, same in conditions:
            sides = list(itertools.product(self.forms(a, values), self.forms(b, values)))
            if any(ERROR in pair for pair in sides):
                yield ERROR
            if not any((x == y) == same for x, y in sides if ERROR not in (x, y)):
                return
        yield from self.forms(right, values)

    def call(self, term):
        if term in self.active or len(self.active) > 14:
            raise Endless(text_of(term))
        if term not in self.done:
            self.active.append(term)
            found = {form for rule in self.rules for form in self.results(rule, term)}
            self.active.pop()
            self.done[term] = found or {term if self.keeps_stuck_calls else ERROR}
        return self.done[term]


def small_calls():
    constants = [("z",), ("e",)]
    small = [
        *constants,
        *(("s", x) for x in constants),
        *(("p", x, y) for x in constants for y in constants),
    ]
    larger = [
        *small,
        *(("s", x) for x in small[2:]),
        *(("p", x, y) for x in small[:5] for y in small[2:5]),
    ]
    for name, count in FUNCTIONS.items():
        for arguments in itertools.product(larger, repeat=count):
            yield name, *arguments


def observe(rules, language):
    rewriter = Rewriter(rules, language)
    try:
        counts = {len(rewriter.call(call)) for call in small_calls()}
    except Endless:
        return "endless"
    return "one result" if counts == {1} else "several results"


def unchecked_verdicts(program, language):
    """The verdicts by the rules alone, so that the analysis's own checks hide no fault."""

    def confirm(_, questions):
        return ["no" if len(each.body) == 1 else "too deep" for each in questions]

    with (
        mock.patch.object(compiled, "ask", confirm),
        mock.patch.object(evaluation, "_STEPS", 60),  # Such small rules need no more, or loop.
        mock.patch.object(analysis, "try_the_rules", return_value=None),
    ):
        return [outcome.verdict for outcome in analysis.analyse(program, languages.named(language))]


def loaded(text, language, folder):
    (folder / f"random.{language}").write_text(text)
    return languages.load(folder / f"random.{language}").program


def sizes(quick, thorough):
    return [(0, quick), pytest.param(1, thorough, marks=pytest.mark.thorough)]


@pytest.mark.parametrize(("seed", "count"), sizes(40, 150))
@pytest.mark.parametrize(("language", "written"), [("rec", as_rec), ("lotos", as_lotos)])
def test_no_proof_is_seen_to_be_false_and_order_changes_no_verdict(
    language, written, seed, count, tmp_path
):
    source, seen = random.Random(seed), collections.Counter()
    for _ in range(count):
        rules = random_system(source, language)
        ends, agrees = unchecked_verdicts(loaded(written(rules), language, tmp_path), language)
        permuted = loaded(written(source.sample(rules, len(rules))), language, tmp_path)
        assert unchecked_verdicts(permuted, language) == [ends, agrees], written(rules)
        observed = observe(rules, language)
        assert (ends, observed) != ("proved", "endless"), written(rules)
        assert (agrees, observed) != ("proved", "several results"), written(rules)
        seen.update([observed, f"ends: {ends}", agrees])
    kinds = "endless", "several results", "ends: proved", "ends: refuted", "proved", "refuted"
    assert all(seen[kind] for kind in kinds), seen


def as_term(tree, symbols, sort):
    return t.make(symbols[tree[0]], [as_term(part, symbols, sort) for part in tree[1:]], sort)


def questions_about(program, language, source):
    """Small calls, each with the answers that the compiled program may give by its rules."""
    system = System(program, languages.named(language))
    sort = next(each for each in program.sorts if each.name == "T")
    symbols = {each.name: each for each in (*sort.constructors, *program.functions)}
    calls = [call for call in small_calls() if call[0] in symbols]
    for name, its_calls in itertools.groupby(calls, lambda call: call[0]):
        for tree in source.sample(list(its_calls), 12 if name == "f" else 4):
            system.start_trial(2_000)
            ending = Run(system).outcome(call := as_term(tree, symbols, sort))
            assert ending is not NoValue.UNCOVERED
            if isinstance(ending, t.OpenTerm):
                yield compiled.gives(system, call, ending), {"yes"}
            else:
                allowed = {"error"} if ending is NoValue.FAILS else {"yes", "error"}
                yield compiled.gives(system, call), allowed


@pytest.mark.parametrize(("seed", "count"), sizes(12, 40))
@pytest.mark.parametrize("language", ["lotos", "lnt"])
def test_what_is_called_terminating_ends_as_its_rules_say(language, seed, count, tmp_path):
    source, asked, verdicts = random.Random(seed), [], set()
    for _ in range(count):
        text = (
            random_lnt(source) if language == "lnt" else as_lotos(random_system(source, language))
        )
        program = loaded(text, language, tmp_path)
        verdicts.add(verdict := unchecked_verdicts(program, language)[0])
        if verdict == "proved":
            asked += [(*each, text) for each in questions_about(program, language, source)]
    answers = compiled.ask(Program("all"), [question for question, _, _ in asked])
    for answer, (_, allowed, text) in zip(answers, asked, strict=True):
        assert answer in allowed, text
    assert {"proved", "refuted"} <= verdicts and {"yes", "error"} == set(answers)
