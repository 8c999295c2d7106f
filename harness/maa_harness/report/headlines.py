"""The headlines: what is wrong, what was run, and what is smallest and cheapest."""

from dataclasses import dataclass

from maa_harness.compiler.front import languages
from maa_harness.study.comparisons import within_noise
from maa_harness.study.model import Entry, Report
from maa_harness.system import wording
from maa_harness.system.wording import count, series

# Programs are the yardstick. The contest is between specifications.
_SPECIFICATION_LANGUAGES = (*languages.NAMES, "maude")
_NAMES_SHOWN = 3
# A disturbed subject might really be the fastest if it is within this factor of it.
_NEAR = 2


@dataclass(frozen=True)
class Headline:
    title: str
    headline: str
    detail: str
    anchor: str
    tone: str = ""


def is_specification(entry: Entry) -> bool:
    return entry.language in _SPECIFICATION_LANGUAGES


def headlines_of(report: Report) -> list[Headline]:
    correct = [entry for entry in report.implementations if entry.verdict == "passes"]
    specifications = [entry for entry in correct if is_specification(entry)]
    kind = "specification" if specifications else "implementation"
    found = [
        _wrong_answers(report),
        _ran_every_case(report),
        _smallest(specifications or correct, kind),
        _least_work(correct),
        _fastest(specifications or correct, report),
    ]
    return [headline for headline in found if headline]


def _answered(entry: Entry) -> bool:
    return bool(entry.correctness.passed or entry.correctness.failed)


def _wrong_answers(report: Report) -> Headline:
    entries = report.implementations
    wrong = [entry.name for entry in entries if entry.gave_wrong_answer]
    broken = [it.name for it in report.entries if it.verdict == "fails" and it.name not in wrong]
    idle = [entry.name for entry in entries if entry.verdict == "not run"]
    sentences = [f"Wrong: {_some(wrong)}."] if wrong else []
    sentences += [f"Failing in another way: {_some(broken)}."] if broken else []
    sentences += [f"Not run at all: {_some(idle)}."] if idle else []
    if answers := sum(entry.correctness.passed for entry in entries if not sentences):
        sentences.append(f"{count(answers, 'case')} passed in all, and none failed.")
    tone = "bad" if wrong or broken else "good" if any(map(_answered, entries)) else ""
    headline = f"{len(wrong) or 'none'} of {len(entries)}"
    return Headline("Gave a wrong answer", headline, " ".join(sentences), "correctness", tone)


def _ran_every_case(report: Report) -> Headline:
    entries, total = report.implementations, len(report.cases)
    finished = [entry for entry in entries if entry.complete and _answered(entry)]
    others = [entry.name for entry in entries if not (entry.complete and _answered(entry))]
    sentences = [f"Left cases unrun: {_some(others)}."] if others else []
    if lacking := [entry.name for entry in entries if entry.correctness.unsupported]:
        verb = "has" if len(lacking) == 1 else "have"
        sentences.append(f"{_some(lacking)} {verb} unsupported cases.")
    # A complete subject leaves unrun only the cases whose message file is missing.
    if missing := max((entry.correctness.not_run for entry in finished), default=0):
        sentences.append(f"Not counted: {missing:,} of {total:,}, for want of a message file.")
    title = "Ran every supported case" if lacking else "Ran every case"
    detail = " ".join(sentences) or f"There {'is' if total == 1 else 'are'} {count(total, 'case')}."
    return Headline(title, f"{len(finished)} of {len(entries)}", detail, "correctness")


def _smallest(entries: list[Entry], kind: str) -> Headline | None:
    sizes = {entry.name: entry.size for entry in entries if entry.size}
    if not sizes:
        return None
    name = min(sizes, key=lambda each: sizes[each].specification)
    size = sizes[name]
    external = f", with {size.external:,} more in C" if size.external else ", with no external C"
    detail = f"{count(size.specification, 'line')}{external}."
    fewest = min(sizes, key=lambda each: sizes[each].tokens.specification)
    if len(sizes) > 1:
        who = "It also has" if fewest == name else f"{fewest} has"
        detail += f" {who} the fewest tokens, {sizes[fewest].tokens.specification:,}."
    return Headline(f"Smallest {kind}", name, detail, "size")


def _least_work(entries: list[Entry]) -> Headline | None:
    counts = {entry.name: entry.work for entry in entries if entry.work}
    if not counts:
        return None
    ranked = sorted(counts, key=lambda each: counts[each].calls_per_block)
    least, most = counts[ranked[0]], counts[ranked[-1]]
    detail = f"{least.calls_per_block:,.0f} calls per block"
    detail += f", {least.c_calls_per_block:,.0f} of them in C" if least.c_calls_per_block else ""
    detail += ", built-in operators aside."
    if ranked[1:]:
        detail += f" The most is {most.calls_per_block:,.0f}, in {ranked[-1]}."
    return Headline("Least work as written", ranked[0], detail, "speed")


def _fastest(entries: list[Entry], report: Report) -> Headline | None:
    speeds = {entry.name: entry.speed for entry in entries if entry.speed}
    if not speeds:
        return None
    title = "Fastest once optimised" if any(map(is_specification, entries)) else "Fastest"
    name, *others = sorted(speeds, key=lambda each: speeds[each].ns_per_block)
    speed = speeds[name]
    near = [it for it in speeds if speeds[it].spread.low < _NEAR * speed.ns_per_block]
    if doubtful := [it for it in near if speeds[it].disturbed]:
        cause = report.run and report.run.disturbance
        cause = cause or f"the rounds of {_some(doubtful)} disagree"
        return Headline(title, "not known", f"The timing was disturbed: {cause}.", "speed", "warn")
    detail = f"{wording.duration(speed.ns_per_block)} per block"
    if speed.ratio_to_c and name != "c":
        detail += f", {wording.factor(speed.ratio_to_c)} the time of c"
    if level := [other for other in others if within_noise(speed.spread, speeds[other].spread)]:
        detail += f". Within the noise of {_some(level)}"
    return Headline(title, name, f"{detail}.", "speed")


def _some(names: list[str]) -> str:
    more = len(names[_NAMES_SHOWN:])
    return series([*names[:_NAMES_SHOWN], f"{more} more"] if more > 1 else names)
