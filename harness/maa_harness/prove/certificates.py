"""Certificates as files, and what one proves of a text."""

import time
from pathlib import Path
from typing import Any

import msgspec
import yaml

from maa_harness.compiler.nesting import with_deep_stack
from maa_harness.prove import properties, summary, texts
from maa_harness.prove.check.certificate import Certificate
from maa_harness.prove.check.checker import FORMAT, Checker
from maa_harness.prove.check.text import Refused
from maa_harness.prove.search.replacements import replacements
from maa_harness.prove.verdicts import Proofs
from maa_harness.subjects.implementation import Implementation
from maa_harness.system.errors import InputError
from maa_harness.vectors import load_parameters
from maa_harness.yaml_files import Dialect, YamlError, decode, parse_yaml, read_yaml_text

MAX_CERTIFICATE_BYTES = 4 * 1024 * 1024
HEADING = "# A certificate for `maa certify`. It proves nothing until it is checked.\n"


class _Dumper(yaml.SafeDumper):
    def represent_sequence(self, tag: str, sequence: Any, flow_style: object = None) -> Any:
        """Names and numbers stand on one line."""
        is_short = all(str(each).isalnum() for each in sequence)
        return super().represent_sequence(tag, sequence, is_short)


def written(certificate: Certificate) -> str:
    fields = msgspec.to_builtins(certificate)
    return HEADING + yaml.dump(
        fields, Dumper=_Dumper, sort_keys=False, allow_unicode=True, width=10**6
    )


def read_certificate(path: Path) -> Certificate:
    text = read_yaml_text(path, MAX_CERTIFICATE_BYTES)
    try:
        document = parse_yaml(path, text, Dialect(aliases=False))
        certificate = decode(document, Certificate)
        if certificate.format != FORMAT:
            raise document.error(("format",), f"format: this version reads format {FORMAT} only")
    except YamlError as error:
        raise InputError(str(error)) from None
    return certificate


def _check_what_runs(read: texts.ReadText, certificate: Certificate) -> None:
    """A certificate may leave out some of what the optimiser does, or say other things of it."""
    if not read.binding:
        return
    as_built = list(replacements(read.text, read.binding.improvements))
    solved = {(it.function, it.relation) for it in as_built}
    for it in certificate.replacements:
        # The solver back end would run it, and may give up where the certificate does not.
        if it.relation is not None and (it.function, it.relation) not in solved:
            raise Refused(f"relation {it.relation} in {it.function} is left for the solver")
    if any(lemma not in certificate.replacements for lemma in as_built):
        Checker(read.text, load_parameters()).check(
            Certificate(format=FORMAT, replacements=as_built)
        )


@with_deep_stack
def certify(implementation: Implementation, path: Path) -> tuple[Proofs, bool]:
    """Also says whether that rests on contracts, which are not tested here.

    Raises InputError, with the step that fails, unless they all go through.
    """
    started, certificate = time.monotonic(), read_certificate(path)
    read = texts.read(implementation)
    checker = Checker(read.text, load_parameters())
    try:
        if read.obstacle:
            raise Refused(read.obstacle)
        checker.check(certificate)
        _check_what_runs(read, certificate)
    except Refused as refusal:
        raise InputError(f"{path}: refused for {implementation.name}: {refusal}") from None
    established = {name: properties.proved(name, checker) for name in checker.equalities}
    findings = [*properties.conclude(established, checker), *properties.of_mac(checker)]
    findings += properties.calls_meet_preconditions(established, findings, checker)
    proofs = summary.of(
        implementation, read, checker, findings, (), established, contracts="untested"
    )
    return msgspec.structs.replace(proofs, seconds=time.monotonic() - started), bool(
        read.text.assumptions(*read.text.roots)
    )
