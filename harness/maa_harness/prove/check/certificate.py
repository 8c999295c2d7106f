"""What a certificate says. All that is not a name or a number is a formula."""

import msgspec


class _Entry(msgspec.Struct, forbid_unknown_fields=True, omit_defaults=True):
    pass


class Summary(_Entry, kw_only=True):
    """What a recursive function, or a loop in a function, comes to after j turns."""

    function: str
    loop: int | None = None
    outer: bool = False
    when: str | None = None
    turns: str
    after: dict[str, str]
    returns: list[dict[str, str]] = []


class Lemma(_Entry, kw_only=True):
    """On arguments that are `within` these ranges and meet `where`, the function `gives` this."""

    function: str
    # If it is set, this is about one relation in the function, counted from 1 in the text. `where`
    # then says exactly when that has a solution, and `gives` is the only one.
    relation: int | None = None
    within: dict[str, tuple[int, int]] = {}
    let: dict[str, str] = {}
    where: str | None = None
    gives: list[str]
    # The run-time checks in the code that stands for the function. They hold even outside `where`.
    checks: str | None = None
    # For a function on lists: see `sequences`.
    summaries: list[Summary] = []


class MacClaim(_Entry, kw_only=True):
    lengths: tuple[int, int]  # In blocks.
    refuses_others: bool = False
    summaries: list[Summary] = []


class Certificate(_Entry, kw_only=True):
    format: int
    # The code that the optimiser runs in place of the text's own, callees first.
    replacements: list[Lemma] = []
    # Which functions equal which of the reference's. Later proofs are cut at their calls.
    lemmas: list[Lemma] = []
    operations: list[str] = []
    mac: MacClaim | None = None
