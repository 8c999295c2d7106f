"""Plant one-token slips in specifications, and count how often the diagnosis names the line.

    python benchmarks/slipped_lines.py [--sample N] [--seed SEED] [--whole] [TEXT ...]

A slip is made from the tokens alone, without the method's own list of edits: a name becomes
another name from nearby lines, a number has a digit changed or is off by one, or an operator
becomes another of its kind. It counts if the text can still be read, and some MAC is then wrong or
ends in a failure. The texts take turns, so the first N slips of a seed are always the same.

With `--whole`, each slip goes through `maa check --json`, C builds and all. Without it, only the
search runs, which is several times quicker: whether a MAC changes, and whether a repair works, is
then judged by the search's own evaluator on the shipped vectors of up to 1,100 blocks.
"""

import argparse
import gc
import itertools
import json
import os
import random
import shutil
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from maa_harness.compiler.nesting import with_deep_stack
from maa_harness.faults.places import panel
from maa_harness.faults.places.draft import Draft
from maa_harness.faults.places.scratch import Scratch
from maa_harness.faults.places.search import Search
from maa_harness.faults.places.tokens import Edit, Token
from maa_harness.subjects.resolve import resolve
from maa_harness.system.errors import HarnessError
from maa_harness.vectors import VectorSet, shipped_vectors

ROOT = Path(__file__).resolve().parent.parent
SAMPLES = ROOT / "tests" / "bare" / "samples"
TEXTS = [
    *(ROOT / "implementations" / name for name in ("lnt", "lotos", "rec", "vdm", "z")),
    *(SAMPLES / name for name in ("numbers.lnt", "segments.rec", "bits.vdmsl", "bytes.tex")),
    *sorted((ROOT / "benchmarks" / "texts").glob("*/maa.*")),
]
OPERATORS = [
    kind.split()
    for kind in (
        "+ - *", "div mod", r"\div \mod", "< <= > >=", r"\leq \geq", "= <>", "== !=", r"= \neq",
        "eq ne", "lt le gt ge", "and or xor", r"\land \lor", r"\cap \cup", "<< >>", "& | ^",
        "hd tl", "-><- ->/<-",
    )
]  # fmt: skip
NEARBY_LINES = 4
MAX_DRAWS = 300
STEPS_TO_JUDGE = 1_000_000
SECONDS_ALLOWED = 30


def slip_of(token: Token, tokens: Sequence[Token], draw: random.Random) -> str | None:
    """Another token to write there, or None."""
    if kinds := [kind for kind in OPERATORS if token.text in kind]:
        return draw.choice([it for kind in kinds for it in kind if it != token.text])
    if token.number is not None:
        if draw.random() < 0.5 or len(token.text) < 3:
            return token.with_number(abs(token.number + draw.choice((-1, 1))))
        at = draw.randrange(2 * token.text.startswith("0x"), len(token.text))
        return token.text[:at] + draw.choice("123456789") + token.text[at + 1 :]
    # Few texts can be read with a function for a variable, so those slips are not even drawn.
    applied = {it.text for it, after in itertools.pairwise(tokens) if after.text == "("}
    near = {it.text for it in tokens if it.is_name and abs(it.line - token.line) <= NEARBY_LINES}
    alike = [name for name in sorted(near) if (name in applied) == (token.text in applied)]
    return draw.choice(alike) if token.is_name else None


def plant(original: Draft, draw: random.Random, vectors: VectorSet) -> tuple[Token, str, str]:
    """A slip that changes the MAC: its token, what is written there, and the file's new text."""
    files = list(original.files.values())
    tokens = [token for file in files for token in file.tokens]
    macs = [it for it in panel.drawn(vectors.parameters) if it.message]
    for _ in range(MAX_DRAWS):
        token = draw.choice(tokens)
        new = slip_of(token, original.files[token.file].tokens, draw)
        if new is None or new == token.text:
            continue
        try:
            draft = original.edited([Edit(token.file, token.offset, token.text, new)])
        except HarnessError:
            continue
        if any(draft.wrong(draft.judge([check], STEPS_TO_JUDGE)) for check in macs):
            return token, new, draft.texts[token.file]
    raise SystemExit(f"no slip of {files[0].path} changes the MAC")


def searched(subject: Path, folder: Path, vectors: VectorSet) -> list[tuple[str, int]]:
    checks = panel.with_results(check for case in vectors.cases for check in case.checks)
    search = Search(Scratch(resolve(str(subject)), folder), vectors.parameters, (), checks)
    ways = [search.without_needless_edits(it) for it in search.mended(search.original)]
    files = search.scratch.files
    edits = (edit for way in ways for edit in way.all_edits)
    return [(it.file.name, files[it.file].text.count("\n", 0, it.offset) + 1) for it in edits]


def checked(subject: Path) -> list[tuple[str, int]]:
    command = [sys.executable, "-m", "maa_harness", "check", "--json", str(subject)]
    report = json.loads(subprocess.run(command, capture_output=True, check=False).stdout)
    places = report["implementations"][0]["diagnosis_places"]
    return [(Path(place["file"]).name, place["line"]) for place in places]


def _processor_time() -> float:
    return sum(os.times()[:4])


@with_deep_stack
def trial(
    text: Path, number: int, options: argparse.Namespace, folder: Path, originals: dict[Path, Draft]
) -> tuple[str, float]:
    vectors = shipped_vectors()
    if text not in originals:
        originals[text] = Draft(Scratch(resolve(str(text)), folder / "originals"), None)
        originals[text].runner.learn_shortcuts(originals[text].binding.improvements)
    token, new, slipped = plant(originals[text], random.Random(f"{options.seed} {number}"), vectors)
    home = folder / str(number)
    shutil.copytree(text if text.is_dir() else text.parent, home)
    (home / token.file.name).write_text(slipped, encoding="utf-8")
    subject = home if text.is_dir() else home / text.name
    clock = time.monotonic if options.whole else _processor_time
    before = clock()
    try:
        places = checked(subject) if options.whole else searched(subject, home / "copy", vectors)
    except (HarnessError, ValueError):  # The slip spoilt what a bare file is bound by.
        places = []
    seconds, wanted = clock() - before, (token.file.name, token.line)
    verdict = "later" if wanted in places else "only wrong" if places else "none"
    verdict = "first" if places[:1] == [wanted] else verdict
    where = f"{text.name}: {token.file.name}:{token.line}:{token.column}"
    named = " ".join(str(line) for _, line in places)
    print(f"{number:3} {verdict:10} {seconds:5.1f} s  {where} {token.text} -> {new}  [{named}]")
    sys.stdout.flush()
    return verdict, seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("texts", nargs="*", type=Path, default=TEXTS, metavar="TEXT")
    parser.add_argument("--sample", type=int, default=200, metavar="N", help="how many slips")
    parser.add_argument("--only", type=int, nargs="+", metavar="I", help="just these slips")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--whole", action="store_true", help="run `maa check` on each")
    options = parser.parse_args()
    originals: dict[Path, Draft] = {}
    results = []
    with tempfile.TemporaryDirectory() as folder:
        for number in options.only or range(options.sample):
            text = options.texts[number % len(options.texts)].resolve()
            results.append(trial(text, number, options, Path(folder).resolve(), originals))
            gc.collect()
    tally, times = Counter(verdict for verdict, _ in results), sorted(it for _, it in results)
    print(f"{len(results)} slips:", ", ".join(f"{n} {name}" for name, n in tally.most_common()))
    late = sum(seconds > SECONDS_ALLOWED for seconds in times)
    median, clock = times[len(times) // 2], "Wall" if options.whole else "Processor"
    print(f"{clock} time: median {median:.1f} s, longest {times[-1]:.1f} s, {late} over 30 s")


if __name__ == "__main__":
    main()
