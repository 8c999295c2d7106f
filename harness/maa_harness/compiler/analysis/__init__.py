"""Whether a specification's functions always end, and whether the choice of rule matters.

`reader` reads the core as `rules` over `terms`, and `evaluation` and `cases` reason about them.
`termination` and `confluence` each open with their method. Arguments are computed before a call, as
in every language here. No verdict relies on the order of REC's or LOTOS's rules.

The reading is not taken on trust. A refutation counts only once the `compiled` program has shown
it, and a proof only if the rules pass their `trial` against that program.
"""

from typing import NamedTuple

from maa_harness.compiler.analysis.confluence import Overlaps
from maa_harness.compiler.analysis.outcome import Outcome
from maa_harness.compiler.analysis.system import System
from maa_harness.compiler.analysis.termination import check_termination
from maa_harness.compiler.analysis.trial import Trial, try_the_rules
from maa_harness.compiler.core.program import Program
from maa_harness.compiler.language import Language
from maa_harness.compiler.nesting import with_deep_stack


class Analysis(NamedTuple):
    terminating: Outcome
    confluent: Outcome


@with_deep_stack
def analyse(program: Program, language: Language) -> Analysis:
    system = System(program, language)
    overlaps = Overlaps(system)
    system.calls_agree = overlaps.are_harmless_as_they_stand()
    terminating = check_termination(system)
    terminates = terminating.verdict == "proved"
    confluent = overlaps.outcome(terminates)
    # Elsewhere confluence holds by definition, and rests on no rules.
    is_shown_confluent = system.is_equational and confluent.verdict == "proved"
    # REC's rules are analysed as they are written, so there is no reading to check.
    if language.is_rewrite_system or not (terminates or is_shown_confluent):
        return Analysis(terminating, confluent)
    trial = try_the_rules(system, terminates=terminates)
    return Analysis(
        _tried(terminating, trial), _tried(confluent, trial) if is_shown_confluent else confluent
    )


def _tried(outcome: Outcome, trial: Trial | None) -> Outcome:
    if trial is None or outcome.verdict != "proved":
        return outcome
    if trial.holds:
        return Outcome("proved", [*outcome.lines, trial.line])
    return Outcome("not proved", [trial.line])
