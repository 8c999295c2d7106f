"""A list of cases that are known to fail, in which an unexpected pass fails too."""

from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import msgspec
import yaml

from maa_harness.conformance.results import CaseResult, SubjectResult
from maa_harness.system.outputs import write_file
from maa_harness.yaml_files import read_settings

_MEND = "run again with --update-known-failures"


class _File(msgspec.Struct, forbid_unknown_fields=True):
    format: Literal[1]
    known_failures: dict[str, str]


@dataclass(frozen=True)
class KnownFailures:
    path: Path
    reasons: dict[str, str]  # By the id of the case.
    dead: tuple[str, ...] = ()  # Ids that no case has.

    @classmethod
    def read(cls, path: Path, ids: Collection[str]) -> "KnownFailures":
        reasons = read_settings(path, _File).known_failures
        return cls(path, reasons, tuple(each for each in reasons if each not in ids))

    def problems(self) -> list[str]:
        return [f"{self.path} lists `{each}`, which is no case: {_MEND}" for each in self.dead]

    def apply(self, result: CaseResult) -> CaseResult:
        if result.id not in self.reasons:
            return result
        if result.status == "passed":
            detail = f"passes, but {self.path} lists it as a known failure: {_MEND}"
            return msgspec.structs.replace(result, status="failed", detail=detail)
        if result.status == "error" and _is_wrong_answer(self.reasons[result.id]):
            detail = f"{result.detail}, where {self.path} lists a wrong answer: {_MEND}"
            return msgspec.structs.replace(result, detail=detail)
        if result.status in ("failed", "error"):
            detail = self.reasons[result.id] or result.detail
            return msgspec.structs.replace(result, status="known_failure", detail=detail)
        return result

    def updated(self, result: SubjectResult) -> "KnownFailures":
        """Rewrite the file from a run made without it. Cases that did not run keep their entry."""
        gone = {*self.dead, *(case.id for case in result.cases if case.status == "passed")}
        reasons = {each: reason for each, reason in self.reasons.items() if each not in gone}
        for case in result.cases:
            if case.status in ("failed", "error"):
                reasons.setdefault(case.id, case.detail)
            if case.status == "error" and _is_wrong_answer(reasons[case.id]):
                reasons[case.id] = case.detail
        document = {"format": 1, "known_failures": reasons}
        text = yaml.safe_dump(document, sort_keys=False, allow_unicode=True)
        write_file(self.path, text, updates=True)
        return KnownFailures(self.path, reasons)


def _is_wrong_answer(reason: str) -> bool:
    """Whether a reason starts as the one that an update writes for a wrong answer does."""
    return reason.startswith("expected ")
