"""`maa vectors regenerate | verify | add | export | measure`"""

import contextlib
import os
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

import msgspec
import typer

from maa_harness.cli import subjects as shared
from maa_harness.cli.options import Generators
from maa_harness.cli.passed_over import noting_passed_over
from maa_harness.conformance import selection
from maa_harness.conformance.subject import of_implementation
from maa_harness.faults.evidence import NoAnswer
from maa_harness.faults.questioner import asker
from maa_harness.study.progress import Progress
from maa_harness.subjects.resolve import resolve
from maa_harness.system import files, inputs, locations, outputs
from maa_harness.system.errors import InputError, SetupError
from maa_harness.system.process import stop_on_signals
from maa_harness.vectors import Case, Check, Message, adding, demonstrate, loading, parse_key
from maa_harness.vectors import export as exporting
from maa_harness.vectors.derive import regenerate as deriving
from maa_harness.vectors.derive.consensus import Consensus, spell
from maa_harness.vectors.parts import MAX_MESSAGE_BYTES
from maa_harness.vectors.requests import parse_recipe
from maa_harness.vectors.scalars import Name
from maa_harness.vectors.spelling import parse_bytes, parse_hex

command = typer.Typer(
    no_args_is_help=True, help="Regenerate, verify, add, export and measure vectors."
)

# They share no code, and run at the speed that a million blocks call for.
_CONFIRMING = ("c", "python")

_Confirming = Annotated[
    list[str] | None,
    typer.Option(
        "--impl",
        metavar="NAME|PATH",
        help="The implementations that must agree: two or more. Default: c and python.",
    ),
]


@command.command()
def regenerate(
    check: Annotated[
        bool, typer.Option("--check", help="Write nothing; fail if anything would change.")
    ] = False,
    confirming: _Confirming = None,
    generators: Generators = None,
) -> None:
    """Rebuild the derived vectors and the JSON Schema. Published values are never written."""
    folder = locations.shipped("vectors")
    with _consensus(confirming, generators) as consensus:
        wanted = deriving.regenerated(folder, consensus)
    stale = deriving.differing(wanted)
    if check and stale:
        lines = [f"{path}: out of date" for path in stale]
        raise InputError("\n".join([*lines, "run `maa vectors regenerate` to rebuild them"]))
    deriving.update(wanted, stale)
    for path in stale:
        print(f"{path}: {'written' if wanted[path] else 'removed'}")
    print(f"{folder / deriving.DERIVED}: up to date")


@command.command()
def verify(
    paths: Annotated[
        list[Path] | None,
        typer.Argument(metavar="[FILE|DIR]...", help="Default: the shipped vectors."),
    ] = None,
    messages: shared.Messages = None,
    confirming: _Confirming = None,
    generators: Generators = None,
) -> None:
    """Check that vector files are well formed, and that their values are right."""
    roots = paths or [locations.shipped("vectors")]
    vectors = noting_passed_over(loading.load_files(roots, loading.message_folders(messages)))
    if not vectors.cases and not vectors.errata:
        raise InputError(f"{roots[0]}: holds no vectors")
    with _consensus(confirming, generators) as consensus:
        wrong = consensus.objections(vectors.cases)
    for shown in demonstrate(vectors):
        verdict = {True: "demonstrated", False: "NOT borne out", None: "not run"}[shown.confirmed]
        print(f"erratum {shown.erratum.id}: {verdict}", *shown.evidence, sep="\n  ")
        if shown.confirmed is False:
            wrong.append(f"erratum {shown.erratum.id}: its claims are not borne out")
    missing = [case for case in vectors.cases if case.missing]
    for case in missing:
        print(f"{case.id}: not run: {case.missing}")
    if wrong:
        raise InputError("\n".join(wrong))
    names = " and ".join(consensus.implementations)
    print(f"{len(vectors.cases) - len(missing)} of {len(vectors.cases)} cases confirmed by {names}")


@command.command()
def add(
    key: Annotated[str, typer.Option(metavar="HEX16", help="J, then K.")],
    file: Annotated[Path | None, typer.Option(metavar="FILE", help="The message: a file.")] = None,
    text: Annotated[
        str | None, typer.Option("--text", metavar="TEXT", help="The message: text, as UTF-8.")
    ] = None,
    hex: Annotated[str | None, typer.Option(metavar="HEX", help="The message: bytes.")] = None,
    make: Annotated[
        str | None, typer.Option(metavar="BLOCKS:INIT:INCREMENT", help="The message: MakeMessage.")
    ] = None,
    mac: Annotated[
        str | None, typer.Option(metavar="HEX8", help="Add it only if this is its MAC.")
    ] = None,
    id: Annotated[str | None, typer.Option(metavar="ID", help="Default: from its hash.")] = None,
    purpose: Annotated[
        str, typer.Option("--for", metavar="TEXT", help="The fault that it is for.")
    ] = "",
    source: Annotated[str, typer.Option(metavar="TEXT", help="Where it comes from.")] = "",
    tags: Annotated[list[str] | None, typer.Option("--tag", metavar="TAG")] = None,
    to: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Default: vectors/added.yaml.")
    ] = None,
    confirming: _Confirming = None,
    generators: Generators = None,
) -> None:
    """Make a case from a key and a message, and add it to a vector file."""
    for option, words in {"--for": purpose, "--source": source, "--id": id or ""}.items():
        _require_text(option, words)
    for tag in tags or ():
        _require_text("--tag", tag)
    try:
        check = Check("mac", parse_key(key), (None,), _message(file, text, hex, make))
        stated = None if mac is None else (parse_hex(mac),)
        names = tuple(
            str(Name.parse(name)) for name in (id or adding.default_id(check), *(tags or ()))
        )
    except ValueError as error:
        raise SetupError(f"cannot add that: {error}") from None
    target = to or (locations.checkout() or Path()) / "vectors" / "added.yaml"
    if target.is_dir():
        target /= "added.yaml"
    shipped = locations.shipped("vectors") in target.resolve().parents
    if file and inputs.identity_of(file) == inputs.identity_of(target) is not None:
        raise InputError(f"{target}: is the message, an input of this command; choose another name")
    neighbours = [target] if adding.holds_cases(target) and not shipped else []
    for old in loading.load_vectors(neighbours).cases:
        if old.id == names[0]:
            raise InputError(f"{old.location}: the id {old.id!r} is already taken")
    with _consensus(confirming, generators) as consensus:
        case = consensus.complete(Case(names[0], source, (check,), tags=names[1:], purpose=purpose))
    result = spell(check, case.checks[0].expected if case.has_result else None)
    if stated and stated != case.checks[0].expected:
        raise InputError(f"nothing was added: the MAC is {result}, not {spell(check, stated)}")
    adding.add_case(target, case)
    print(f"{target}: added {case.id}: {result}")
    print(
        "`maa generate` puts it in the self-tests" if shipped else f"use it with --vectors {target}"
    )


@command.command()
def export(
    format: Annotated[
        exporting.Format | None,
        typer.Option(
            help="Wycheproof's JSON, NIST's .rsp or a C header. Default: by --out, or json."
        ),
    ] = None,
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="Default: print it.")] = None,
    max_blocks: Annotated[
        int | None, typer.Option(metavar="N", min=0, help="Leave out longer messages.")
    ] = None,
    ids: Annotated[list[str] | None, typer.Option("--id", metavar="ID", help="Only these.")] = None,
    tags: Annotated[
        list[str] | None, typer.Option("--tag", metavar="TAG", help="Only these.")
    ] = None,
    vectors: shared.Vectors = None,
    messages: shared.Messages = None,
) -> None:
    """Write the whole-message vectors in a format that other test suites read."""
    loaded = noting_passed_over(loading.load_vectors(vectors or (), messages)).cases
    cases = selection.select(loaded, ids or (), tags or ())
    selected = {case.id for case in cases}
    chosen = [
        vector
        for vector in exporting.flatten(loaded)
        if vector.case.id in selected
        and (max_blocks is None or vector.message.block_count <= max_blocks)
    ]
    for case in cases:
        if case.missing:
            print(f"{case.id}: left out: {case.missing}", file=sys.stderr)
    if not chosen:
        raise SetupError("no whole-message vector is left to export")
    by_suffix = {".rsp": exporting.Format.RSP, ".h": exporting.Format.C}
    format = format or by_suffix.get(out.suffix if out else "", exporting.Format.JSON)
    if out:
        outputs.write_file(out, exporting.export(chosen, format))
        is_printed = outputs.descriptor_of(out) is not None
        print(f"{out}: {len(chosen)} vectors", file=sys.stderr if is_printed else sys.stdout)
    else:
        sys.stdout.write(exporting.export(chosen, format))
    if held := [vector.id for vector in chosen if exporting.holds_annex_e(vector)]:
        print(
            f"note: the output holds the message of ISO 8730 Annex E, in {', '.join(held)}. "
            "It is ISO's text, which this project does not ship: mind that before you publish it",
            file=sys.stderr,
        )


@command.command()
def measure(
    json: Annotated[bool, typer.Option("--json", help="Print every fault and mutant.")] = False,
    messages: shared.Messages = None,
) -> None:
    """Count the catalogued faults and the mutants that each set of vectors catches."""
    from maa_harness.faults.measure import measure_vectors

    with Progress() as progress:
        tried = progress.task("faults and mutants", None)
        found = measure_vectors(loading.load_vectors((), messages), tried)
    if json:
        print(
            msgspec.json.format(
                msgspec.json.encode({"format": 1, **msgspec.to_builtins(found)})
            ).decode()
        )
    else:
        print(*found.summary(), sep="\n")
    if left := [catch for catch in found.catches if catch.unexplained]:
        raise InputError("\n".join(f"{c.name} is not caught: {c.description}" for c in left))


def _require_text(option: str, words: str) -> None:
    try:
        words.encode()
    except UnicodeEncodeError as error:
        byte = os.fsencode(words[error.start]).hex().upper()
        raise SetupError(f"{option}: the byte 0x{byte} is not UTF-8") from None


def _message(file: Path | None, text: str | None, hex: str | None, make: str | None) -> Message:
    match file, text, hex, make:
        case Path(), None, None, None:
            return Message.of(files.read_bytes(file, MAX_MESSAGE_BYTES))
        case None, str(), None, None:
            return Message.of(os.fsencode(text))
        case None, None, str(), None:
            return Message.of(parse_bytes(hex))
        case None, None, None, str():
            return Message.of(parse_recipe(make))
    raise ValueError("give exactly one of --file, --text, --hex and --make")


@contextlib.contextmanager
def _consensus(arguments: list[str] | None, added: list[Path] | None) -> Iterator[Consensus]:
    stop_on_signals()
    named = [resolve(argument, added or ()) for argument in arguments or _CONFIRMING]
    chosen = {each.digest(): each for each in named}.values()
    if len({each.manifest.name for each in chosen}) < 2:
        raise SetupError("--impl must name at least two different implementations")
    with contextlib.ExitStack() as stack:
        askers = {
            each.argument: asker(stack.enter_context(of_implementation(each).session()))
            for each in chosen
        }
        try:
            yield Consensus(askers, loading.load_parameters())
        except NoAnswer as error:
            raise InputError(f"one of {', '.join(askers)} gave no answer: {error}") from None
