"""`maa mac`"""

import functools
import os
import re
import sys
from typing import Annotated

import typer

from maa_harness.cli.options import Generators
from maa_harness.conformance.protocol import Request
from maa_harness.conformance.session import Session
from maa_harness.conformance.subject import of_implementation
from maa_harness.conformance.trace import trace as trace_lines
from maa_harness.subjects.resolve import resolve
from maa_harness.system.errors import InputError
from maa_harness.system.files import text_of
from maa_harness.system.process import stop_on_signals
from maa_harness.vectors import load_parameters, parse_key
from maa_harness.vectors.message import BLOCK_BYTES

# The user chose the implementation and the file, and can interrupt a slow pair.
_TIMEOUT_SECONDS = float("inf")
_MAX_LIST_BYTES = 64_000_000
_LISTED = re.compile(r"[ \t]*(\\?)([0-9A-Fa-f]{8}) [ *](.*\S.*)")
_UNESCAPED = {"n": "\n", "r": "\r"}


def command(
    key: Annotated[str, typer.Option(metavar="HEX16", help="J then K: 16 hex digits.")],
    files: Annotated[
        list[str] | None,
        typer.Argument(metavar="[FILE]...", help="None, or -, means standard input."),
    ] = None,
    impl: Annotated[
        str, typer.Option(metavar="NAME|PATH", help="The implementation to use.")
    ] = "python",
    trace: Annotated[bool, typer.Option("--trace", help="Show the prelude and each step.")] = False,
    check: Annotated[
        bool, typer.Option("--check", "-c", help="Check the lists of MACs that the FILEs hold.")
    ] = False,
    generators: Generators = None,
) -> None:
    """Print the MAC of each file, as sha256sum does. The MAA is broken: it protects nothing."""
    words = parse_key(key)
    stop_on_signals()
    status = 0
    with of_implementation(resolve(impl, generators or ())).session() as session:
        for name in files or ["-"]:
            try:
                if not check:
                    _print_mac(session, words, name, trace)
                elif not _check_list(session, words, name):
                    status = 1
            except InputError as error:
                print(f"{name}: {error}", file=sys.stderr)
                status = 1
    raise typer.Exit(status)


def _mac_of(session: Session, key: tuple[int, int], name: str) -> tuple[bytes, int]:
    limit = load_parameters().max_blocks
    # One byte past the limit is enough for the implementation to refuse.
    message = _read(name, limit * BLOCK_BYTES + 1)
    (mac,) = _ask(session, Request("mac", key, message))
    if len(message) > limit * BLOCK_BYTES:
        raise InputError(f"longer than {limit:,} blocks")
    return message, mac


def _print_mac(session: Session, key: tuple[int, int], name: str, trace: bool) -> None:
    message, mac = _mac_of(session, key, name)
    ask = functools.partial(_ask, session)
    for line in trace_lines(ask, key, message, mac, load_parameters()) if trace else ():
        print(line)
    _print_naming(f"{mac:08X}  ", name, "")


def _check_list(session: Session, key: tuple[int, int], listing: str) -> bool:
    if len(text := _read(listing, _MAX_LIST_BYTES + 1)) > _MAX_LIST_BYTES:
        raise InputError(f"longer than {_MAX_LIST_BYTES:,} bytes")
    # Names go through UTF-8 and back, so they keep their bytes whatever the locale.
    decoded = text_of(text, "the list", lambda data: data.decode(errors="surrogateescape"))
    lines = os.fsdecode(decoded.encode(errors="surrogateescape")).split("\n")
    results = []
    for number, line in enumerate(lines, 1):
        if found := _LISTED.fullmatch(line):
            escaped, mac, name = found.groups()
            name = (
                re.sub(r"\\(.)", lambda it: _UNESCAPED.get(it[1], it[1]), name) if escaped else name
            )
            # Blanks after a name are an editor's, unless a file is really called that.
            name = name if os.path.lexists(name) else name.rstrip()
            results.append(_check_file(session, key, name, int(mac, 16)))
        elif line.strip() and not line.lstrip().startswith("#"):
            print(
                f"{listing}:{number}: expected eight hex digits, two spaces and a name",
                file=sys.stderr,
            )
            results.append(False)
    if not results:
        raise InputError("lists no MAC")
    return all(results)


def _check_file(session: Session, key: tuple[int, int], name: str, listed: int) -> bool:
    try:
        verdict = "OK" if _mac_of(session, key, name)[1] == listed else "FAILED"
    except (InputError, ValueError) as error:
        print(f"{name}: {error}", file=sys.stderr)
        verdict = "FAILED open or read"
    _print_naming("", name, f": {verdict}")
    return verdict == "OK"


def _print_naming(before: str, name: str, after: str) -> None:
    # As in sha256sum, a leading backslash says that the name holds escapes.
    escaped = name.translate({ord("\\"): "\\\\", ord("\n"): "\\n", ord("\r"): "\\r"})
    mark = "" if escaped == name else "\\"
    sys.stdout.flush()
    sys.stdout.buffer.write(os.fsencode(f"{mark}{before}{escaped}{after}\n"))
    sys.stdout.flush()


def _read(name: str, limit: int) -> bytes:
    try:
        with open(0, "rb", closefd=False) if name == "-" else open(name, "rb") as stream:
            return stream.read(limit)
    except OSError as error:
        raise InputError(f"cannot read: {error.strerror}") from None


def _ask(session: Session, request: Request) -> tuple[int, ...]:
    reply = session.ask(request, _TIMEOUT_SECONDS)
    if reply.status == "refused":
        limit = load_parameters().max_blocks
        raise InputError(f"refused: {reply.detail or f'a message has 1 to {limit:,} blocks'}")
    if reply.status != "ok":
        raise InputError(f"`{request.operation}` failed: {reply.text(request.operation)}")
    return reply.values
