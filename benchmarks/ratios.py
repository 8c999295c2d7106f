"""The speed targets, as ratios within one run. Exits with 1 if one is missed."""

import shlex
import shutil
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

from maa_harness.conformance.subject import Subject, of_adapter, of_implementation, of_python
from maa_harness.measure.records import Speed
from maa_harness.measure.speed import Effort, measure_speeds
from maa_harness.subjects.resolve import resolve
from maa_harness.system import toolchain
from maa_harness.vectors import Parameters, load_parameters

HERE = Path(__file__).parent
EFFORT = Effort(rounds=11, full_message_seconds=4, short_message_seconds=1)
SAMPLES = HERE.parent / "tests/bare/samples"
OF_1991 = "lotos-declarative:notation=1991"
ON_SEQUENCES = ("subsequences.vdmsl", "folds.vdmsl", "restrictions.tex")

# The time of the first over that of the second is at most the third.
TARGETS = [
    ("c", "plain -O3 loop", 1.0),
    ("lnt", "c", 1.5),
    ("lotos", "c", 1.5),
    ("python", "one function per primitive", 1 / 2),
    ("rec", "rec-maude", 1 / 300),
    *((name, "c", 3.0) for name in ("rec", "lnt-pure", "lotos-pure")),
    *((name, "c", 3.0) for name in ("lnt-functional", "lotos-segmented")),
    ("vdm", "c", 2.0),
    ("lotos-declarative", "c", 5.0),
    ("z", "c", 4.0),
    ("lnt, with old habits", "c", 3.0),
    ("lotos, with old habits", "c", 3.0),
    ("another REC text", "c", 30.0),
    *((name, "c", 10.0) for name in (OF_1991, "LOTOS of 1991, in other habits", *ON_SEQUENCES)),
]


def yardsticks(parameters: Parameters) -> dict[str, Subject]:
    sources = {
        **resolve("c").sources("specification"),
        "plain_loop.c": (HERE / "plain_loop.c").read_bytes(),
    }
    masks = "".join(f"#define {name} {getattr(parameters, name):#x}u\n" for name in "ABCD")
    sources["plain_loop.c"] = masks.encode() + sources["plain_loop.c"]
    loop = toolchain.build_c(sources, ["-std=c99", "-O3"])
    return {
        "plain -O3 loop": of_adapter(shlex.quote(str(loop))),
        "one function per primitive": of_python(f"{HERE / 'per_primitive.py'}:mac"),
    }


def other_texts(scratch: Path) -> dict[str, Subject]:
    """Texts that our generators would not write."""
    found = {"another REC text": resolve(str(SAMPLES / "segments.rec"))}
    found |= {name: resolve(str(SAMPLES / name)) for name in ON_SEQUENCES}
    text = Path(shutil.copytree(resolve(OF_1991).folder, scratch / "1991")) / "MAA.lib"
    arithmetic = text.read_text().partition("type Segments is")[0]
    text.write_text(arithmetic + (HERE / "other_habits.lib").read_text())
    found["LOTOS of 1991, in other habits"] = resolve(str(text.parent))
    for name in ("lnt", "lotos"):
        copy = resolve(str(shutil.copytree(resolve(name).folder, scratch / name)))
        shutil.copy(HERE / "old_habits.c", copy.main_file("external"))
        found[f"{name}, with old habits"] = copy
    return {name: of_implementation(replace(each, name=name)) for name, each in found.items()}


def main(scratch: Path) -> int:
    parameters = load_parameters()
    subjects = yardsticks(parameters) | other_texts(scratch)
    for name in dict.fromkeys(name for target in TARGETS for name in target[:2]):
        if name not in subjects:
            subjects[name] = of_implementation(resolve(name))
    measured = measure_speeds(list(subjects.values()), parameters, EFFORT)
    times = {}
    for name, subject in subjects.items():
        speed = measured[subject.name]
        if not isinstance(speed, Speed):
            sys.exit(f"{name}: {speed}")
        times[name] = speed.ns_per_block
        print(f"{name:32}{speed.ns_per_block:14,.2f} ns a block, on {speed.blocks:,} blocks")
    missed = False
    for name, yardstick, most in TARGETS:
        ratio = times[name] / times[yardstick]
        missed |= ratio > most
        verdict = "MISSED" if ratio > most else "met"
        print(f"{name} / {yardstick} = {ratio:.3g}, against at most {most:.3g}: {verdict}")
    return int(missed)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        sys.exit(main(Path(folder)))
