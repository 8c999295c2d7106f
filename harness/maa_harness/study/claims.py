"""The paper's four claims, each tested on this run's measurements."""

from collections.abc import Sequence

from maa_harness.faults.catch_records import FAULTS_IN_THE_PAPER, VectorMeasure
from maa_harness.study import paper
from maa_harness.study.comparisons import (
    Comparison,
    compare_counts,
    compare_lengths,
    compare_speeds,
    compare_work,
    length_of,
)
from maa_harness.study.inquiry import Inquiry, Pair, Texts
from maa_harness.study.model import Claim, Entry
from maa_harness.system.wording import count, series

# A gain smaller than this is not "much speed".
_MUCH_FASTER = 2
# Where intermediate values are named, and where several results are returned.
_WITH_INTERMEDIATES = {"mul1": "MUL1", "prelude": "the prelude", "main_loop": "the main loop"}
_WITH_SEVERAL_RESULTS = {"byt": "BYT", "prelude": "the prelude", "main_loop": "the main loop"}
_UNCONTROLLED = "Texts in two styles differ in more than this one habit."


def assess(entries: Sequence[Entry], risks: Sequence[str] = ()) -> list[Claim]:
    """`risks` are sentences on the faults that the paper's authors found in their own C."""
    texts = Texts(entries)
    return [
        _local_variables(texts),
        _several_results(texts),
        _executable(texts),
        _external_c(texts, risks),
    ]


def _local_variables(texts: Texts) -> Claim:
    inquiry = Inquiry("Local variables are shorter than auxiliary operations")
    if controlled := texts.named("lnt", "lnt:intermediate=functions"):
        change = "With auxiliary functions, and no other change"
        _weigh_variant(inquiry, controlled, change, "functions", "helper_functions")
    styles = (paper.LOCAL_VARIABLES, paper.AUXILIARY_OPERATIONS)
    pairs = list(texts.pairs(*styles, of_ours=not controlled))
    for pair in pairs:
        _weigh_sections(
            inquiry, pair, "local variables", "auxiliary operations", _WITH_INTERMEDIATES
        )
    return inquiry.claim(
        f"{_in_style(styles[0])} and {_in_style(styles[1])}, or lnt and lnt:intermediate=functions",
        *[_UNCONTROLLED] * bool(pairs),
        "The paper also finds them clearer. That is not measured: the side-by-side view lets you "
        "judge it.",
    )


def _several_results(texts: Texts) -> Claim:
    inquiry = Inquiry("For several results, out parameters beat tuples and split functions")
    uncontrolled = False
    for option, habit, styles, counted in (
        ("tuples", "tuples", paper.TUPLES, ("types", "tuple_types")),
        ("split", "split functions", paper.SPLIT_FUNCTIONS, ("functions",)),
    ):
        if controlled := texts.named("lnt", f"lnt:results={option}"):
            _weigh_variant(
                inquiry, controlled, f"With {habit} in place of out parameters", *counted
            )
        for pair in texts.pairs(paper.OUT_PARAMETERS, styles, of_ours=not controlled):
            _weigh_sections(inquiry, pair, "out parameters", habit, _WITH_SEVERAL_RESULTS)
            uncontrolled = True
    others = _in_style((*paper.TUPLES, *paper.SPLIT_FUNCTIONS))
    return inquiry.claim(
        f"{_in_style(paper.OUT_PARAMETERS)} and {others}, or lnt and its variants",
        *[_UNCONTROLLED] * uncontrolled,
        "The finding rests on size.",
    )


def _weigh_variant(inquiry: Inquiry, pair: Pair, change: str, *counted: str) -> None:
    first, second = pair
    if not (lengths := _lengths(pair)):
        return
    inquiry.weigh(pair, lengths.direction, f"{change}, the LNT text has {lengths.words}.")
    one, other = (entry.size.structure if entry.size else None for entry in pair)
    if one and other:
        amounts = (
            f"{count(getattr(other, name), name.replace('_', ' ').removesuffix('s'))} "
            f"against {getattr(one, name):,}"
            for name in counted
        )
        inquiry.add(f"It declares {', and '.join(amounts)}.")
    if first.work and second.work:
        prelude = compare_counts(first.work.prelude_calls, second.work.prelude_calls, "calls")
        per_block = compare_work(first.work, second.work)
        inquiry.add(f"It makes {per_block.words}, and in the prelude {prelude.words}.")
    if first.speed and second.speed:
        inquiry.add(_of_time("Optimised", compare_speeds(first.speed, second.speed)))


def _weigh_sections(
    inquiry: Inquiry, pair: Pair, habit: str, other_habit: str, sections: dict[str, str]
) -> None:
    """Whole texts differ most in their arithmetic, so only the parts in question are compared."""
    shared = [name for name in sections if all(length_of(entry, [name]) for entry in pair)]
    if shared and (lengths := _lengths(pair, shared)):
        first, second = pair
        inquiry.weigh(
            pair,
            lengths.direction,
            f"Beside {first.name} ({habit}), {second.name} ({other_habit}) has {lengths.words} "
            f"in {series(sections[name] for name in shared)}.",
        )


def _lengths(pair: Pair, sections: Sequence[str] = ()) -> Comparison | None:
    first, second = (length_of(entry, sections) for entry in pair)
    return compare_lengths(first, second) if first and second else None


def _executable(texts: Texts) -> Claim:
    inquiry = Inquiry("An executable specification need not be longer than one that cannot run")
    ran = [name for name, style in paper.STYLES.items() if style.executable]
    never_ran = [name for name in paper.STYLES if name not in ran]
    (our_runners, our_others), (runners, others) = (
        [[it for it in side if it.size and it.style in styles] for styles in (ran, never_ran)]
        for side in (texts.ours, texts.supplied)
    )
    _weigh_shortest(inquiry, "our", our_runners, our_others)
    if runners:
        _weigh_shortest(inquiry, "the supplied", runners, others or our_others)
    else:
        _weigh_shortest(inquiry, "our", our_runners, others)
    return inquiry.claim(
        f"{_in_style(ran)} and {_in_style(never_ran)}",
        "The styles that “cannot run” are those that the paper could not. Here they run too.",
        "An executable text that is long does not show that none can be short.",
    )


def _weigh_shortest(
    inquiry: Inquiry, whose: str, runners: Sequence[Entry], others: Sequence[Entry]
) -> None:
    if not (runners and others):
        return
    best = min(runners, key=lambda entry: length_of(entry) or ())
    assert best.size
    size, rank = best.size, "the shortest" if runners[1:] else "the only one"
    total = f", or {size.specification + size.external:,} with its C" if size.external else ""
    opening = (
        f"Of {whose} texts in styles that the paper could run, {best.name} is {rank}, with "
        f"{count(size.specification, 'line')}{total}."
    )
    inquiry.evidence += [opening] * (opening not in inquiry.evidence)
    for other in others:
        if lengths := _lengths((best, other)):
            # The claim is only that it is no longer.
            direction = "more" if lengths.direction == "level" else lengths.direction
            sentence = f"Beside {best.name}, {other.name} has {lengths.words}."
            inquiry.weigh((best, other), direction, sentence)


def _external_c(texts: Texts, risks: Sequence[str]) -> Claim:
    inquiry = Inquiry("Importing a little C buys much speed, at a risk")
    translated = [pair for it in ("lnt", "lotos") if (pair := texts.named(it, f"{it}-pure"))]
    with_c = [name for name, it in reversed(paper.STYLES.items()) if it.external_lines != 0]
    for pair in (*translated, *texts.pairs(with_c, ["REC-17"], of_ours=not translated)):
        first, second = (entry.size for entry in pair)
        if first and second and first.external and not second.external:
            imports = f"{pair[0].name} imports {count(first.external, 'line')} of C"
            _weigh_cost(inquiry, pair, f"{imports}, and {pair[1].name} none.")
    return inquiry.claim(
        f"{_in_style(with_c)} that imports C and {_in_style(['REC-17'])}, or lnt and lnt-pure",
        "The finding rests on the count of calls where there is one, and otherwise on the times. "
        "The texts of a pair differ in more than their C.",
        *risks,
    )


def _weigh_cost(inquiry: Inquiry, pair: Pair, opening: str) -> None:
    """The count decides, where there is one: a time also depends on the machine and optimiser."""
    with_c, pure = pair
    times = {
        how: compare_speeds(quick, slow)
        for how, quick, slow in (
            ("As written", with_c.speed_as_written, pure.speed_as_written),
            ("Optimised", with_c.speed, pure.speed),
        )
        if quick and slow
    }
    sentences = [_of_time(how, compared) for how, compared in times.items()]
    costs = [compared for compared in times.values() if compared and all(times.values())]
    if with_c.work and pure.work:
        costs = [compare_work(with_c.work, pure.work)]
        sentences.insert(0, f"The second makes {costs[0].words}.")
    sentence = " ".join([opening, *dict.fromkeys(sentences)])
    if not costs:
        inquiry.evidence += [sentence] * bool(times)
        return
    seen = {
        "mixed" if it.direction == "more" and it.ratio < _MUCH_FASTER else it.direction
        for it in costs
    }
    inquiry.weigh(pair, seen.pop() if len(seen) == 1 else "mixed", sentence)


def _of_time(how: str, times: Comparison | None) -> str:
    if times is None:
        return "The timing was disturbed."
    return f"{how}, its time per block is {times.words}."


def _in_style(styles: Sequence[str]) -> str:
    return f"one in the style {series(styles).replace(' and ', ' or ')}"


def risks_of_external_c(measure: VectorMeasure | None) -> list[str]:
    """Whether the vectors would have caught the faults that the paper's authors made in C."""
    sentences = []
    for catch in measure.catches if measure else ():
        if catch.name in FAULTS_IN_THE_PAPER:
            published, derived = (
                "catch" if c else "miss" for c in (catch.published, catch.derived)
            )
            sentences.append(
                f"The risk: {catch.name} is our model of a fault that the authors found in their "
                f"own C. The published vectors {published} it, and the derived ones {derived} it."
            )
    return sentences
