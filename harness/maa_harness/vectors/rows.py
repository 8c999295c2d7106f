"""From the rows of one vector file to cases and errata."""

import contextlib
from collections.abc import Iterator
from dataclasses import dataclass

from maa_harness.system.wording import quoted
from maa_harness.vectors import schema, tables
from maa_harness.vectors.message import Message
from maa_harness.vectors.model import Case, Check, Demand, Erratum, LengthClaim, Origin, Parameters
from maa_harness.vectors.operations import OPERATIONS
from maa_harness.vectors.parts import Assembler, MissingMessage
from maa_harness.vectors.spelling import parse_hex
from maa_harness.vectors.tables import FieldError
from maa_harness.yaml_files import Address, Document

REFUSED = "refused"

_SECTIONS = (
    *("operations", "expansions", "conditioning", "preludes", "iterations", "traces"),
    *("cases", "sequences"),
)


@dataclass(frozen=True)
class RowReader:
    document: Document
    file: schema.VectorFile
    parameters: Parameters
    assembler: Assembler

    def cases(self) -> Iterator[Case]:
        for section in _SECTIONS:
            for index, row in enumerate(getattr(self.file, section)):
                yield from self._cases_of(row, (section, index))

    def errata(self) -> Iterator[Erratum]:
        for index, row in enumerate(self.file.errata):
            texts = str(row.id), row.where, row.printed, row.correct, row.found_by
            try:
                with self._at(("errata", index)):
                    printed = tuple(map(self._claim, row.printed_claims))
                    correct = tuple(map(self._claim, row.correct_claims))
                yield Erratum(*texts, printed, correct)
            except MissingMessage as why:
                yield Erratum(*texts, missing=str(why))

    def _cases_of(self, row: schema.Row, address: Address) -> Iterator[Case]:
        missing = None
        try:
            with self._at(address):
                groups = self._checks(row)
        except MissingMessage as why:
            groups, missing = {"": []}, str(why)
        for suffix, checks in groups.items():
            level = "mac" if all(check.operation == "mac" for check in checks) else "primitive"
            tags = (self.file.origin, level, *self.file.tags, *row.tags)
            yield Case(
                id=row.id + suffix,
                source=row.source or self.file.source or self.document.path.name,
                checks=tuple(checks),
                origin=Origin(self.file.origin),
                tags=tuple(dict.fromkeys(map(str, tags))),
                purpose=row.purpose or self.file.purpose,
                missing=missing,
                location=self.document.location((*address, "id")),
            )

    def _checks(self, row: schema.Row) -> tables.Checks:
        match row:
            case schema.MacRow():
                return {"": [self._call(row)]}
            case schema.SequenceRow():
                return {"": [self._call(call, "calls", n) for n, call in enumerate(row.calls)]}
            case schema.OperationRow():
                return {"": [_operation(row.op, row.inputs, row.outputs)]}
            case schema.ConditioningRow():
                return tables.conditioning(row)
            case schema.ExpansionRow():
                return tables.expansion(row)
            case schema.PreludeRow():
                return tables.prelude(row)
            case schema.IterationRow():
                return tables.iteration(row, self.parameters)
        assert isinstance(row, schema.TraceRow)
        with _field("message"):
            message = self.assembler.message(row.message)
        return tables.trace(row, message, self.parameters)

    def _call(self, call: schema.Call | schema.MacRow, *address: str | int) -> Check:
        with _field("mac", *address):
            mac = None if call.mac.strip().lower() == REFUSED else parse_hex(call.mac)
        with _field("message", *address):
            message = self.assembler.message(call.message)
        demand = Demand.for_length(message.block_count, self.parameters)
        if (mac is None) != (demand is Demand.REFUSAL):
            verdict = "has a MAC" if mac is None else f"has no MAC: write `{REFUSED}`"
            cause = f"mac: a message of {message.block_count:,} blocks {verdict}"
            raise FieldError(cause, *address, "mac")
        return Check("mac", divmod(call.key, 1 << 32), (mac,), message, demand)

    def _claim(self, claim: schema.Claim) -> Check | LengthClaim:
        if claim.op is not None:
            return _operation(claim.op, claim.inputs, claim.outputs)
        if claim.bytes is not None and claim.blocks is not None:
            return LengthClaim(int(claim.bytes), int(claim.blocks))
        if claim.key is None or claim.message is None or claim.mac is None:
            raise ValueError("a claim needs op, or bytes and blocks, or key, message and mac")
        message = self.assembler.message(claim.message)
        if claim.replace:
            old, new = (self.assembler.message(part).data for part in claim.replace)
            if not old or old not in message.data:
                raise ValueError("the bytes to replace are not in the message")
            message = Message.of(message.data.replace(old, new, 1))
        return Check("mac", divmod(claim.key, 1 << 32), (int(claim.mac),), message)

    @contextlib.contextmanager
    def _at(self, address: Address) -> Iterator[None]:
        try:
            yield
        except ValueError as error:
            inner = error.address if isinstance(error, FieldError) else ()
            raise self.document.error((*address, *inner), str(error)) from None


@contextlib.contextmanager
def _field(name: str, *address: str | int) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise FieldError(f"{name}: {error}", *address, name) from None


def _operation(name: str, inputs: list[str], outputs: list[str]) -> Check:
    operation = OPERATIONS.get(name.lower())
    if operation is None or operation.name == "mac":
        known = ", ".join(known for known in OPERATIONS if known != "mac")
        raise FieldError(f"op: {quoted(name)} is not one of {known}", "op")
    with _field("inputs"):
        pairs = _with_widths(inputs, operation.inputs, operation.input_digits)
        given = [parse_hex(*pair) for pair in pairs]
    with _field("outputs"):
        pairs = _with_widths(outputs, operation.outputs, operation.output_digits)
        expected = [None if text == "-" else parse_hex(text, digits) for text, digits in pairs]
        if all(value is None for value in expected):
            raise ValueError("give at least one, or nothing is checked")
    return tables.check(operation.name, given, expected)


def _with_widths(
    texts: list[str], names: tuple[str, ...], digits: tuple[int, ...]
) -> list[tuple[str, int]]:
    if len(texts) != len(names):
        raise ValueError(f"expected [{', '.join(names)}], but the list has {len(texts)}")
    return list(zip(texts, digits, strict=True))
