"""Many VDM-SL terms at once, through one C program or through one run of VDMJ.

Both give an `Outcome` for each term, with its value in a form that does not depend on spelling.
"""

import os
import re
import subprocess
from pathlib import Path
from typing import NamedTuple

import pytest

from maa_harness.compiler.back import c, smt
from maa_harness.compiler.front import languages
from maa_harness.compiler.front.mathematics.syntax import Doomed
from maa_harness.compiler.source import CompileError, Source, Unsupported
from maa_harness.system.errors import InputError

_TOKEN = re.compile(r"""'(?:\\.|[^'])+'|"(?:\\.|[^"])*"|<\w+>|\|->|-?[\w`.]+|\(\)|\S""")
_DRIVER = """
int spec_main(int argc, char **argv) {
    static void (*const terms[])(void) = {%s};
    for (size_t i = atoi(argv[1]); i < sizeof terms / sizeof *terms; i++) {
        terms[i]();
        fflush(stdout);
    }
    return 0;
}
"""


class Outcome(NamedTuple):
    kind: str  # value, failed, refused (by name) or rejected (as a mistake)
    detail: object


def ours(path, terms, run):
    """`run` is `interpreted`, `compiled` or `optimised`."""
    specification, outcomes, mains = languages.load(path), {}, {}
    for number, term in enumerate(terms):
        try:
            mains[number] = specification.read_term(Source("<term>", term))
        except CompileError as error:
            kind = "refused" if isinstance(error, Unsupported) else "rejected"
            outcomes[number] = Outcome("failed" if isinstance(error, Doomed) else kind, str(error))
    outcomes |= zip(mains, run(specification.program, [*mains.values()]), strict=True)
    return [outcomes[number] for number in range(len(terms))]


def _failure(message):
    return Outcome("refused" if "not supported" in message else "failed", message)


def interpreted(program, mains):
    for main in mains:
        lines = []
        try:
            smt.run(main, lines.append)
            yield Outcome("value", value_of("".join(lines)))
        except InputError as error:
            yield _failure(str(error))


def compiled(program, mains, *, optimise=False):
    """One program, which is started again after each term that fails."""
    exports = {f"term_{number}": main for number, main in enumerate(mains)}
    driver = {"driver.c": _DRIVER % ", ".join(exports)}
    options = {"optimise": optimise, "recognise": False}
    built, found = c.build(program, None, exports=exports, driver=driver, **options), []
    while len(found) < len(mains):
        done = subprocess.run([built, str(len(found))], capture_output=True, text=True, timeout=600)
        assert done.returncode in (0, 1), (done.returncode, done.stderr)
        found += [Outcome("value", value_of(line)) for line in done.stdout.splitlines()]
        found += [_failure(done.stderr)] * done.returncode
    return found


def optimised(program, mains):
    return compiled(program, mains, optimise=True)


def vdmj(paths, terms, *options):
    if not (class_path := os.environ.get("VDMJ_CLASSPATH")):
        pytest.skip("VDMJ is not installed: set VDMJ_CLASSPATH")
    command = [
        "java",
        "-XX:TieredStopAtLevel=1",
        *options,
        "-cp",
        class_path,
        Path(__file__).with_name("Evaluate.java"),
    ]
    lines = "".join(f"{term}\n" for term in terms)
    done = subprocess.run([*command, *paths], input=lines, capture_output=True, text=True)
    answers = re.findall(r"^@(\w+) (.*)", done.stdout, re.MULTILINE)
    assert len(answers) == len(terms), done.stderr
    return [Outcome(kind, value_of(rest) if kind == "value" else rest) for kind, rest in answers]


def value_of(text):
    """Reads our prefix terms and VDM's own notation. We print `nil` and `[]` alike."""
    tokens = _TOKEN.findall(re.sub(r"\w+`", "", text))[::-1]

    def until(closing):
        found = []
        while tokens[-1] != closing:
            found.append(read())
            if tokens[-1] == "|->":
                tokens.pop()
                found[-1] = ("mk_", found[-1], read())
            if tokens[-1] == ",":
                tokens.pop()
        tokens.pop()
        return found

    def read():
        token = tokens.pop()
        if token == "[":
            return ("seq", *until("]"))
        if token == "{" and tokens[-1] == "|->":
            del tokens[-2:]
            return ("map", frozenset())
        if token == "{":
            return ("map" if _is_map(tokens) else "set", frozenset(until("}")))
        if token[0] == '"':
            return ("seq", *(f"'{each}'" for each in re.findall(r"\\.|.", token[1:-1])))
        if tokens and tokens[-1] == "()":
            return tokens.pop() and token
        if not tokens or tokens[-1] != "(":
            return ("seq",) if token == "nil" else token
        tokens.pop()
        parts = until(")")
        if token == "cons":
            return ("seq", parts[0], *parts[1][1:])
        if token in ("set", "map"):
            assert len(set(parts[0])) == len(parts[0]), "a member is repeated"
            return (token, frozenset(parts[0][1:]))
        return (token, *parts)

    return read()


def _is_map(tokens):
    depth = 0
    for token in reversed(tokens):
        depth += (token in ("(", "[", "{")) - (token in (")", "]", "}"))
        if depth < 0 or (depth == 0 and token in ("|->", ",")):
            return token == "|->"
    return False
