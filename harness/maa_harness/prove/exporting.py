"""Proving, and writing what the proofs rest on as SMT-LIB files for another solver."""

import re
from collections.abc import Callable
from pathlib import Path

from maa_harness.compiler.back.smt import obligations, rewriting
from maa_harness.compiler.nesting import with_deep_stack
from maa_harness.implementation import Implementation
from maa_harness.outputs import refuse_to_lose, start_of, write_file
from maa_harness.prove.prover import prove
from maa_harness.prove.verdicts import Proofs

_OUR_OBLIGATION = re.compile(rb"; .*\n\(set-logic \w+\)\n\(set-info :status unsat\)\n")


@with_deep_stack
def prove_and_export(
    implementation: Implementation, seconds: float, folder: Path | None, on_step: Callable[[], None]
) -> Proofs:
    if folder is None:
        return prove(implementation, seconds)
    stem = re.sub(r"[^\w.=-]+", "_", implementation.name).lstrip("._")
    in_the_way = [
        path
        for path in sorted(folder.glob(f"{stem}-*"))
        if re.fullmatch(r"-\d{4,}\.(smt2|hard\.smt)", path.name.removeprefix(stem))
        and not _OUR_OBLIGATION.match(start_of(path, 4000))
    ]
    refuse_to_lose(in_the_way, "give --smt2 another folder")
    with obligations.recording() as recorded:
        proofs = prove(implementation, seconds)
    # Of two records of one condition, the first says more.
    distinct: dict[object, obligations.Obligation] = {}
    for each in recorded:
        distinct.setdefault(
            (rewriting.digest(each.condition, free=each.free), *each.abstract), each
        )
    for number, each in enumerate(distinct.values(), 1):
        suffix = "hard.smt" if each.is_hard else "smt2"
        write_file(folder / f"{stem}-{number:04}.{suffix}", each.as_smt_lib())
    return proofs
