"""Talking to a Maude process that has loaded one file."""

import contextlib
import re
import subprocess
import threading
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple, Self

from maa_harness.compiler.core.expressions import Variable
from maa_harness.compiler.core.program import Function, Program
from maa_harness.compiler.core.sorts import DataSort
from maa_harness.compiler.source import BUILT_IN
from maa_harness.system.errors import InputError

# Maude has no prompt on a pipe, and prints nothing for some commands. So each is followed by
# a command whose output is known.
_MARK_MODULE = "fmod HARNESS-MARK is sort Mark . op end-of-reply : -> Mark . endfm"
_ASK_FOR_MARK = "parse in HARNESS-MARK : end-of-reply ."
_MARK = "end-of-reply"
_SETTINGS = ("set show command off .", "set print mixfix off .")

_MODULE = re.compile(r"^f?mod (\S+) is", re.MULTILINE)
_OPERATOR = re.compile(r"op (\S+) : ([^>]*?) ?-> (\S+) (.*)")
_RESULT = re.compile(r"\((\d+)ms real\).*?result \S+: (.*)", re.DOTALL)
_COLOUR = re.compile(r"\x1b\[[0-9;]*m")
_MAX_COMPLAINT = 1000


class MaudeError(InputError):
    pass


class Reduction(NamedTuple):
    term: str
    milliseconds: int


class Interpreter:
    """`module` names the last module of the file. After `lifetime` seconds, Maude is stopped."""

    def __init__(self, command: Sequence[str], file: Path, lifetime: float | None = None) -> None:
        self._file = file
        self._process = subprocess.Popen(
            [*command, str(file.absolute())],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            errors="replace",
        )
        self._timer = threading.Timer(lifetime or 0, self._process.kill)
        if lifetime:
            self._timer.start()
        self.module = ""

    def __enter__(self) -> Self:
        try:
            shown = _MODULE.search(self.run("show module .", _MARK_MODULE, *_SETTINGS))
            if shown is None:
                raise MaudeError(f"{self._file}: Maude finds no module here")
        except BaseException:
            self.__exit__()
            raise
        self.module = shown[1]
        return self

    def __exit__(self, *details: object) -> None:
        self._timer.cancel()
        self._process.kill()
        with contextlib.suppress(OSError):
            self._process.communicate()

    def run(self, *commands: str) -> str:
        """What the commands print. A warning is an error: Maude skips what it cannot parse."""
        assert self._process.stdin and self._process.stdout
        with contextlib.suppress(BrokenPipeError):
            print(*commands, _ASK_FOR_MARK, sep="\n", file=self._process.stdin, flush=True)
        lines = []
        for line in self._process.stdout:
            if _MARK in line:
                break
            lines.append(line)
        else:
            last = "".join(lines)[-_MAX_COMPLAINT:].strip()
            raise MaudeError(f"{self._file}: Maude stopped before it answered: {last}")
        output = _COLOUR.sub("", "".join(lines))
        if (start := output.find("Warning:")) >= 0:
            complaint = _MODULE.split(output[start : start + _MAX_COMPLAINT])[0]
            raise MaudeError(f"{self._file}: Maude says:\n{complaint.strip()}")
        return output

    def reduce(self, term: str, module: str | None = None) -> Reduction:
        output = self.run(f"reduce in {module or self.module} : {term} .")
        if (result := _RESULT.search(output)) is None:
            raise MaudeError(f"{self._file}: Maude gave no result: {output[:_MAX_COMPLAINT]}")
        return Reduction(result[2].strip(), int(result[1]))

    def signature(self) -> Program:
        """The module's sorts and operators, as Maude reports them. Functions have no bodies."""
        sorts: dict[str, DataSort] = {}
        functions = []
        for declaration in re.split(r"\n(?=op )", self.run(f"show ops {self.module} .")):
            if operator := _OPERATOR.fullmatch(" ".join(declaration.split())):
                name, parameters, result, attributes = operator.groups()
                *fields, sort = [
                    sorts.setdefault(each, DataSort(each, BUILT_IN))
                    for each in [*parameters.split(), result]
                ]
                if re.search(r"\bctor\b", attributes):
                    sort.add(name, BUILT_IN, tuple(fields))
                else:
                    variables = tuple(Variable("argument", field) for field in fields)
                    functions.append(Function(name, BUILT_IN, variables, (sort,)))
        return Program(self.module, list(sorts.values()), functions)
