"""A folder for a bare specification: the manifest and the driver that its text implies."""

import os
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import yaml

from maa_harness.binding.discovery import Discovery, discover, plain_name
from maa_harness.binding.driver_file import LEAST_FIRST, MOST_FIRST, MessageForm
from maa_harness.binding.readings import Reading
from maa_harness.binding.resolution import describe
from maa_harness.compiler.core.program import Specification
from maa_harness.compiler.front import languages
from maa_harness.compiler.nesting import with_deep_stack
from maa_harness.compiler.source import Source
from maa_harness.generate.manifest import MANIFEST
from maa_harness.subjects.implementation import Bindings
from maa_harness.subjects.text_files import files_of
from maa_harness.system import store
from maa_harness.system.errors import SetupError

DRIVER = "driver.yaml"

# Nothing is known of the text's speed, so the clock must end a run that would never finish.
_BUDGET_SECONDS = 20.0
_PUBLISHED_BUDGET_SECONDS = 5.0
_WORDS_FOR_MESSAGE = "a list of blocks, bytes or bits"
_PROBE_NOTES = {
    MOST_FIRST: "bit order: most-first, as one probe showed",
    LEAST_FIRST: "bit order: least-first, as one probe showed",
    "": "bit order: most-first is assumed, as one probe gave the right MAC in neither order",
}


@dataclass(frozen=True)
class BareFile:
    path: Path
    include: tuple[Path, ...]
    dialect: str | None
    specification: Specification
    found: Discovery
    # For a message of bits: the order that a probe showed, or "" if it showed none.
    probed: str | None = None

    @staticmethod
    @with_deep_stack
    def read(path: Path, include: Sequence[Path], dialect: str | None) -> "BareFile":
        specification = languages.load(path, include, dialect)
        found, probed = discover(specification.program), None
        if len(found.macs) == 1 and (mac := found.macs[0]).message.of == "bits":
            probed = _probe(specification, include, mac)
            found.macs = [
                replace(mac, message=replace(mac.message, bit_order=probed or MOST_FIRST))
            ]
        return BareFile(path, tuple(include), dialect, specification, found, probed)

    def doubt(self) -> str | None:
        """Why the MAC cannot be bound without a person's help, if it cannot."""
        macs = self.found.macs
        if len(macs) == 1:
            return None
        if macs:
            return f"{len(macs)} readings of the MAC fit:" + "".join(map(_listed, macs))
        lines = [f"no function named MAC takes a key and {_WORDS_FOR_MESSAGE}, and gives a block"]
        lines += [
            f"\n  {each.at}: {describe(each)} does not fit"
            for each in self.specification.program.functions
            if plain_name(each) == "mac"
        ]
        lines += [
            f"\n  {warning.at}: {warning.message}"
            for warning in self.specification.warnings
            if warning.message.lower().startswith("mac cannot be run")
        ]
        if self.found.look_alikes:
            lines += ["\nThese have the signature:", *map(_listed, self.found.look_alikes[:5])]
        return "".join(lines)

    def bindings(self) -> Bindings:
        if doubt := self.doubt():
            advice = f"Run `maa init {self.path}`, and edit the driver that it writes."
            raise SetupError(f"{self.path}: {doubt}\n{advice}")
        mac = self.found.macs[0]
        bound = {name: ", ".join(each.calls) for name, each in self.found.bound.items()}
        form = f", on {mac.message.of}" if mac.message.of != "blocks" else ""
        form += ", with the last outermost" if mac.message.outermost == "last" else ""
        probe = None if self.probed is None else _PROBE_NOTES[self.probed]
        return Bindings({"mac": mac.calls[0] + form, **bound}, self.found.unbound, probe)

    def files(self, folder: Path | None) -> dict[str, str]:
        """For `folder`, which paths are then relative to. Without one they are absolute."""

        def place(path: Path) -> str:
            return (
                os.path.relpath(path.resolve(), folder.resolve()) if folder else str(path.resolve())
            )

        return {MANIFEST: self._manifest(place), DRIVER: self._driver()}

    def _manifest(self, place: Callable[[Path], str]) -> str:
        home, read = self.path.resolve().parent, files_of(self.specification, self.include)
        texts = dict.fromkeys([self.path.resolve(), *read.specification])
        roles = {"specification": texts, "external": read.external}
        files = {
            role: [path.relative_to(home).as_posix() for path in paths if path.is_relative_to(home)]
            for role, paths in roles.items()
        }
        fields = {
            "format": 1,
            "name": re.sub(r"^\W|[^\w.+-]", "_", self.path.name)[:100],
            "language": languages.language_of(self.path).name,
            "engine": "auto",
            "source_folder": place(home) if place(home) != "." else None,
            "include": list(map(place, self.include)),
            "dialect": self.dialect,
            "files": {role: names for role, names in files.items() if names} | {"driver": [DRIVER]},
            "limits": "recommended",
            "budget_seconds": _BUDGET_SECONDS,
            "published_budget_seconds": _PUBLISHED_BUDGET_SECONDS,
        }
        return _yaml({name: value for name, value in fields.items() if value}, None)

    def _driver(self) -> str:
        candidates = [*self.found.macs, *self.found.look_alikes]
        mac, others = next(iter(candidates), None), candidates[1:]
        calls = {"mac": mac.calls if mac else ("MAC(J, K, message)",)}
        calls |= {name: each.calls for name, each in self.found.bound.items()}
        fields: dict[str, object] = {"format": 1, "preconditions": "refuse"}
        if mac and mac.message != MessageForm():
            form = {"of": mac.message.of, "outermost": mac.message.outermost}
            order = {"bit_order": mac.message.bit_order} if mac.message.of == "bits" else {}
            fields["message"] = form | order
        fields["operations"] = {
            name: it[0] if len(it) == 1 else list(it) for name, it in calls.items()
        }
        remarks = [
            f"mac could also be {each.calls[0]}: {describe(each.function)}"
            for each in others
            if each
        ]
        remarks += [f"{name} is not bound: {why}" for name, why in self.found.unbound.items()]
        return _yaml(fields, False) + "".join(f"  # {' '.join(it.split())}\n" for it in remarks)


def _probe(specification: Specification, include: Sequence[Path], mac: Reading) -> str:
    def run() -> str:
        from maa_harness.binding.probe import bit_order_of  # Imported late: z3 is slow to load.

        return bit_order_of(specification.program, mac) or ""

    texts = [source.text for source in specification.sources]
    texts += [Source.read(path).text for path in files_of(specification, include).external]
    return store.cached("probes", (texts, mac.calls), str, run)


def _listed(reading: Reading) -> str:
    return f"\n  {reading.function.at}: {reading.calls[0]}, for {describe(reading.function)}"


def _yaml(fields: dict[str, object], flow_style: bool | None) -> str:
    return yaml.safe_dump(
        fields, sort_keys=False, default_flow_style=flow_style, allow_unicode=True, width=10_000
    )
