"""A META section is an awk program that prints terms to evaluate.

It comes from the user's file, so it runs only in GNU awk's sandbox, where it can neither start a
command nor open a file.
"""

import re
import shutil
import subprocess
import threading

from maa_harness.compiler.source import (
    MAX_SOURCE_BYTES,
    CompileError,
    Position,
    Source,
    Unsupported,
)

MAX_SECONDS = 60
_PIECE = re.compile(r'"(?:\\.|[^"\\\n])*"|#.*|\w+|[\s\S]')


def expand(program: str, at: Position) -> Source:
    """What the lines between META and END-META print."""
    if (gawk := shutil.which("gawk")) is None:
        raise Unsupported(at, "a META section needs GNU awk: install gawk")
    command = [gawk, "--sandbox", "--traditional", "--", _as_awk(program)]
    try:
        process = subprocess.Popen(
            command,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            env={"LC_ALL": "C"},
        )
    except (OSError, ValueError) as error:
        raise CompileError(at, f"gawk cannot be given this META section: {error}") from None
    limit = threading.Timer(MAX_SECONDS, process.kill)
    with process:
        limit.start()
        assert process.stdout
        printed = process.stdout.read(MAX_SOURCE_BYTES + 1).decode(errors="replace")
        process.stdout.close()
        status = process.wait()
        limit.cancel()
    if status < 0 or len(printed) > MAX_SOURCE_BYTES:
        limits = f"{MAX_SECONDS} seconds, or prints more than {MAX_SOURCE_BYTES:,} bytes"
        raise CompileError(at, f"this META section takes more than {limits}")
    if status:
        last_line = printed.strip().rpartition("\n")[2]
        cause = re.sub(r".*cmd\. line:\d+: *\^?", "", last_line).strip()
        raise CompileError(at, f"awk fails on this META section: {cause[:200]}")
    return Source(f"{at.source.name} (printed by the META at line {at.line})", printed)


def _as_awk(program: str) -> str:
    """META mixes functions with statements, which awk wants in a BEGIN block."""
    functions: list[str] = []
    statements: list[str] = []
    depth, current = 0, statements
    for piece in _PIECE.findall(program):
        if piece == "function" and depth == 0:
            current = functions
        current.append(piece)
        depth += (piece == "{") - (piece == "}")
        if piece == "}" and depth == 0 and current is functions:
            functions.append("\n")
            current = statements
    return f"{''.join(functions)}BEGIN {{\n{''.join(statements)}\n}}"
