"""Other solvers confirm every file of a proof: Bitwuzla on bit-vectors, and cvc5 on integers."""

import re

import pytest


def is_unsatisfiable(path):
    bitwuzla, cvc5 = pytest.importorskip("bitwuzla"), pytest.importorskip("cvc5")
    if not re.search(r"\(set-logic QF_[LN]IA\)", path.read_text()):
        parser = bitwuzla.Parser(bitwuzla.TermManager(), bitwuzla.Options())
        parser.parse(str(path), True)
        return parser.bitwuzla().check_sat() == bitwuzla.Result.UNSAT
    solver = cvc5.Solver(cvc5.TermManager())
    parser, replies = cvc5.InputParser(solver), ""
    parser.setFileInput(cvc5.InputLanguage.SMT_LIB_2_6, str(path))
    while not (command := parser.nextCommand()).isNull():
        replies += command.invoke(solver, parser.getSymbolManager())
    return replies.strip() == "unsat"


@pytest.mark.thorough
@pytest.mark.parametrize("name", ["lnt", "rec"])
def test_every_file_is_confirmed(maa, tmp_path, name):
    done = maa("prove", name, "--complete", "--timeout", "600", "--smt2", tmp_path, timeout=900)
    assert done.returncode == 0, done.stdout
    steps = tmp_path / f"{name}-steps.txt"
    listed = re.findall(r"^  (\S+)  ", steps.read_text(), re.MULTILINE)
    files = sorted(set(tmp_path.iterdir()) - {steps})
    assert len(files) > 30 and {path.name for path in files} == set(listed)
    assert [path.name for path in files if not is_unsatisfiable(path)] == []
