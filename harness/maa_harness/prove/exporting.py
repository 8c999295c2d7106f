"""Writing all that the solver showed for the checker as SMT-LIB files, for another solver.

A plain list says which step of the certificate each file belongs to. What was settled by trying
every case is cut into ranges, each small enough for a solver. What was settled by algebra is cut
into steps on integers.
"""

import itertools
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path

from maa_harness.compiler.back.smt import logic, rewriting
from maa_harness.compiler.back.smt.encoding import Encoding
from maa_harness.compiler.back.smt.induction.cases import with_ranges
from maa_harness.compiler.back.smt.induction.indices import Linear, Symbol, symbols_in
from maa_harness.compiler.back.smt.proving import ABSTRACTED, Obligation
from maa_harness.prove import algebra_steps
from maa_harness.prove.algebra_steps import Step, numeral, sum_of
from maa_harness.system.outputs import refuse_to_lose, start_of, write_file

_OURS = re.compile(rb"; .*\n\(set-logic \w+\)\n\(set-info :status unsat\)\n|The proof of ")
_CASES_IN_A_FILE = 10
_RANGES = 16
_HOW_THEY_JOIN = """\
The proof of {name}, step by step. Each file must be unsatisfiable. A step may use those before it:
a call of a function that has a replacement or a lemma is that formula. A step with no file held by
simplification alone. Within a step about the MAC, the run is split by lengths, and each summary of
a loop is proved by induction on its turns: the files on lengths rule out the cases that were not
followed, and those on words show that each turn gives the words that the summary names.
"""


def refuse_to_lose_files(folder: Path, name: str) -> None:
    stem = _stem(name)
    in_the_way = [
        path
        for path in sorted(folder.glob(f"{stem}-*"))
        if re.fullmatch(r"-(\d{4,}\.smt2|steps\.txt)", path.name.removeprefix(stem))
        and not _OURS.match(start_of(path, 4000))
    ]
    refuse_to_lose(in_the_way, "give --smt2 another folder")


def export(folder: Path, name: str, steps: Sequence[tuple[str, list[object]]]) -> None:
    files: dict[Step, str] = {}
    listed: dict[object, list[str]] = {}

    def line(step: Step) -> str:
        if step not in files:
            files[step] = f"{_stem(name)}-{len(files) + 1:04}.smt2"
            write_file(folder / files[step], as_smt_lib(step))
        return f"  {files[step]}  {step.about}"

    def lines_for(claim: Obligation) -> list[str]:
        key = rewriting.digest(claim.condition, free=claim.free), claim.method
        if key not in listed:
            listed[key] = list(map(line, _steps_of(claim)))
        return listed[key]

    lines = [_HOW_THEY_JOIN.format(name=name), algebra_steps.HOW_THEY_JOIN]
    for title, log in steps:
        runs = dict.fromkeys(tuple(lines_for(claim)) for claim in _on_words(log))
        lines += [f"{title}:", *itertools.chain(*runs), *map(line, _on_lengths(log))]
    write_file(folder / f"{_stem(name)}-steps.txt", "\n".join(lines) + "\n")


def as_smt_lib(step: Step) -> str:
    head = f"; {' '.join(step.about.split())}\n(set-logic {step.logic})\n(set-info :status unsat)"
    return f"{head}\n{step.commands}\n(check-sat)\n"


def _steps_of(obligation: Obligation) -> list[Step]:
    if obligation.method == "algebra":
        steps = algebra_steps.steps_of(*obligation.sides)
        return [it._replace(about=f"{obligation.about}, by algebra: {it.about}") for it in steps]
    abstract = ABSTRACTED.get(obligation.method or "solver", ())
    encoding = Encoding(free=obligation.free, abstract=abstract)
    solver = encoding.solver([encoding.holds(obligation.condition)])
    # z3 prints its own variants of division for a divisor that cannot be zero.
    body = solver.sexpr().replace("bvudiv_i", "bvudiv").replace("bvurem_i", "bvurem")
    return [Step(obligation.about, encoding.logic, body.rstrip())]


def _on_words(log: Iterable[object]) -> Iterator[Obligation]:
    for each in log:
        if isinstance(each, Obligation):
            yield from _in_ranges(each) if each.method == "enumeration" else [each]


def _on_lengths(log: Iterable[object]) -> Iterator[Step]:
    """Each case that was ruled out is a set of linear forms, which cannot all be natural."""
    cases = [
        sorted(it, key=repr) for it in dict.fromkeys(x for x in log if isinstance(x, frozenset))
    ]
    for first in range(0, len(cases), _CASES_IN_A_FILE):
        some = [list(with_ranges(facts)) for facts in cases[first : first + _CASES_IN_A_FILE]]
        symbols = symbols_in(*itertools.chain(*some))
        names = {x: f"{re.sub('[^A-Za-z]+', '-', x.name)}!{n}" for n, x in enumerate(symbols)}
        lines = [f"(declare-const |{name}| Int)" for name in names.values()]
        lines.append("(assert (or false")
        lines += [f" (and true {' '.join(_is_natural(it, names) for it in case)})" for case in some]
        yield Step("no lengths meet any of these conditions", "QF_LIA", "\n".join(lines) + "))")


def _in_ranges(obligation: Obligation) -> Iterator[Obligation]:
    x = max(rewriting.variables_of(obligation.condition), key=lambda x: x.high - x.low)
    stride = (x.high - x.low) // _RANGES + 1
    for low in range(x.low, x.high + 1, stride):
        inside = logic.within(x, low, low + stride - 1)
        about = (
            f"{obligation.about}, where {x.name} is from {low} to {min(low + stride - 1, x.high)}"
        )
        yield Obligation(about, logic.bit_and(inside, obligation.condition))


def _is_natural(form: Linear, names: Mapping[Symbol, str]) -> str:
    parts = [f"(* {numeral(n)} |{names[x]}|)" for x, n in form.weights]
    return f"(<= 0 {sum_of([*parts, numeral(form.constant)])})"


def _stem(name: str) -> str:
    return re.sub(r"[^\w.=-]+", "_", name).lstrip("._")
