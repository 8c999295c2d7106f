"""The cases that a manifest says its engine can hold. They are the same on every machine."""

import itertools
from collections.abc import Sequence

from maa_harness.generate.manifest import Manifest
from maa_harness.vectors import Case, Origin

_ADVICE = "--budget SECONDS goes by the clock instead"


def left_out(manifest: Manifest, cases: Sequence[Case]) -> dict[str, str]:
    """Why each case that is not to be run is not, by its id."""
    reasons = {}
    if (most := manifest.max_blocks) is not None:
        reason = f"longer than the {most:,} blocks that its manifest allows; {_ADVICE}"
        reasons = {case.id: reason for case in cases if _blocks(case) > most}
    if (most := manifest.max_derived_cases) is not None:
        sets: dict[str, list[Case]] = {}
        for case in sorted(cases, key=_blocks):
            if case.origin is Origin.DERIVED and case.id not in reasons:
                sets.setdefault(case.source, []).append(case)
        # The shortest of each set in turn, so that every set has its share.
        turns = [case for turn in itertools.zip_longest(*sets.values()) for case in turn if case]
        reason = f"beyond the {most:,} derived cases that its manifest allows; {_ADVICE}"
        reasons |= {case.id: reason for case in turns[most:]}
    return reasons


def _blocks(case: Case) -> int:
    return max((check.blocks for check in case.checks), default=0)
