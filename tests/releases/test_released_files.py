"""What each release shipped, and what users stored with it, works with today's harness.

The files come from git history, so no later change to the tree can bend them to fit.
"""

import hashlib
import importlib.util
import json
import shlex
import shutil
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import pytest

from maa_harness.report import output
from maa_harness.report.as_json import read_report, to_json
from maa_harness.subjects.implementation import load_implementation
from maa_harness.system import toolchain
from maa_harness.system.errors import SetupError
from maa_harness.vectors import loading

ROOT = Path(__file__).parents[2]


class Release(NamedTuple):
    commit: str
    implementations: int
    cases: int
    fingerprint: str  # Of the cases, as the release's own harness loads them.


RELEASES = [
    Release("04cbf3380c36209c318a6c0c4a4cad7c408a172f", 13, 953, "be5876ee28835d27"),
    Release("b10632494190c34a42b2b76c87cf5d03c99c584b", 20, 953, "be5876ee28835d27"),
]

FOLDERS = ["examples", "implementations", "reports", "vectors", "generators", "harness"]
FEW_CASES = ["--id", "table5-1-mac", "--id", "table5-2-mac", "--id", "annex-e33-prelude"]


# Every run tries the oldest release, which is the furthest from today's code.
@pytest.fixture(
    scope="module",
    params=[RELEASES[0], *(pytest.param(it, marks=pytest.mark.thorough) for it in RELEASES[1:])],
    ids=lambda release: release.commit[:7],
)
def release(request):
    return request.param


@pytest.fixture(scope="module")
def tree(release, tmp_path_factory):
    """The release's files, in a folder of their own."""
    if not shutil.which("git") or not (ROOT / ".git").exists():
        pytest.skip("released files come from git history, and this is no git clone")
    done = subprocess.run(
        ["git", "-C", ROOT, "archive", release.commit, *FOLDERS], capture_output=True
    )
    if done.returncode:
        pytest.skip(f"no commit {release.commit} (a shallow clone?): {done.stderr.decode()}")
    folder = tmp_path_factory.mktemp("release")
    subprocess.run(["tar", "-x", "-C", folder], input=done.stdout, check=True)
    return folder


def fingerprint(cases):
    rows = [
        [case.id, case.source, case.origin.name, case.tags, case.purpose, bool(case.missing)]
        + [[check.request(), check.expected, check.demand.name] for check in case.checks]
        for case in cases
    ]
    return hashlib.sha256(json.dumps(rows).encode()).hexdigest()[:16]


def counts(maa, *arguments):
    done = maa("check", *arguments, "--json")
    assert done.returncode == 0, done.stdout + done.stderr
    (subject,) = json.loads(done.stdout)["implementations"]
    return subject["correctness"]


def lost(old, new, place="$"):
    """The places of `old` that `new` lacks or has changed. Fields may be added."""
    if isinstance(old, dict) and isinstance(new, dict):
        pairs = {key: (value, new.get(key, ...)) for key, value in old.items()}
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        pairs = dict(enumerate(zip(old, new, strict=True)))
    else:
        return [] if old == new else [place]
    return [each for key, pair in pairs.items() for each in lost(*pair, f"{place}.{key}")]


def is_optional(folder):
    return load_implementation(folder).manifest.needs_package


def test_every_implementation_folder_passes(maa, release, tree):
    folders = sorted((tree / "implementations").iterdir())
    assert len(folders) == release.implementations
    folders = [folder for folder in folders if not is_optional(folder)]
    has_maude = shutil.which("maude") or importlib.util.find_spec("maude")
    runnable = [folder for folder in folders if has_maude or folder.name != "rec-maude"]
    done = maa("check", *runnable, *FEW_CASES, "--budget", 600, "--json", timeout=900)
    assert done.returncode == 0, done.stdout + done.stderr
    subjects = json.loads(done.stdout)["implementations"]
    assert [each["correctness"]["passed"] for each in subjects] == [3] * len(runnable)
    if runnable != folders:
        pytest.skip("all but rec-maude pass: Maude is not installed")


def test_the_vector_files_load_to_the_same_cases(release, tree):
    files = loading.vector_files(tree / "vectors")
    vectors = loading.load_documents(map(loading.read_document, files), [])
    assert (len(vectors.cases), fingerprint(vectors.cases)) == (release.cases, release.fingerprint)
    assert len(vectors.errata) == (tree / "vectors/errata.yaml").read_text().count("- id:") > 0


def test_the_c_adapter_passes(maa, tree):
    paths = ["examples/adapter.c", "implementations/c/maa.c", "implementations/c/maa.h"]
    program = toolchain.build_c({Path(p).name: (tree / p).read_text() for p in paths}, ["-O1"])
    result = counts(maa, "--adapter", shlex.quote(str(program)), "--tag", "published")
    assert result["passed"] >= 8


@pytest.mark.skipif(not shutil.which("node"), reason="Node is not installed")
def test_the_javascript_adapter_passes(maa, tree):
    adapter = shlex.join(["node", str(tree / "examples/adapter.mjs")])
    assert counts(maa, "--adapter", adapter, "--tag", "published")["passed"] > 8


def test_a_list_of_known_failures_still_excuses_them(maa, tree, tmp_path):
    text = (tree / "implementations/python/maa.py").read_text()
    module = tmp_path / "faulty.py"
    module.write_text(text.replace("SEGMENT_BLOCKS = 256", "SEGMENT_BLOCKS = 5000"))
    known = tmp_path / "known.yaml"
    known.write_text("format: 1\nknown_failures:\n  make-message-4100: no mode of operation yet\n")
    arguments = ["--python", f"{module}:mac", "--id", "make-message-*"]
    assert maa("check", *arguments).returncode == 1
    result = counts(maa, *arguments, "--known-failures", known)
    assert (result["passed"], result["known_failures"]) == (2, 1)


def test_its_report_folder_is_known_as_ours(tree, tmp_path):
    copy = shutil.copytree(tree / "reports", tmp_path / "reports")
    (copy / "report.json").unlink(missing_ok=True)
    output.prepare_folder(copy)
    (copy / "index.html").unlink()
    with pytest.raises(SetupError, match="would be lost"):
        output.prepare_folder(copy)


def test_the_report_opens_whole(tree, tmp_path):
    path = tree / "reports/report.json"
    if not path.exists():  # It was not checked in, so the release itself writes one.
        run = [sys.executable, "-m", "maa_harness", "run", "--quick", "c", "--out", tmp_path]
        subprocess.run(run, cwd=tree / "harness", capture_output=True, check=True)
        path = tmp_path / "report.json"
    assert lost(json.loads(path.read_text()), json.loads(to_json(read_report(path)))) == []


@pytest.mark.thorough
def test_its_folders_prove_with_no_hints(maa, release, tree):
    names = ("lnt", "rec", "vdm") if release == RELEASES[0] else ("lnt",)
    folders = [tree / "implementations" / name for name in names]
    done = maa("prove", "--complete", *folders, timeout=900)
    assert done.returncode == 0, done.stdout + done.stderr
    assert done.stdout.count("The whole MAC is proved") == len(folders)
