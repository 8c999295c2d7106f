"""The wording follows the data, whichever way it points."""

import pytest

from maa_harness.study.claims import assess

FUNCTIONS = "lnt:intermediate=functions"


@pytest.mark.parametrize(
    ("lines", "tokens", "finding", "words"),
    [
        (150, 1000, "borne out", "50% more lines (150 against 100) and 25% more tokens"),
        (80, 700, "not borne out", "20% fewer lines (80 against 100)"),
        (101, 805, "too close", "about as many lines"),
        (90, 1000, "partly borne out", "10% fewer lines (90 against 100) but 25% more tokens"),
    ],
)
def test_size_decides_the_first_claim(entry, lines, tokens, finding, words):
    claim = assess([entry("lnt", 100, 800), entry(FUNCTIONS, lines, tokens)])[0]
    assert claim.finding == finding
    assert words in claim.evidence[0]


@pytest.mark.parametrize(
    ("ns", "noise", "words"),
    [
        (12, 0.2, "within the noise of the other's"),
        (10.3, 0, "within the noise of the other's"),
        (12, 0.01, "1.20\N{MULTIPLICATION SIGN} as long"),
        (5, 0.01, "shorter"),
    ],
)
def test_a_difference_in_time_must_stand_clear_of_the_noise(entry, ns, noise, words):
    claim = assess([entry("lnt", noise=noise), entry(FUNCTIONS, ns=ns, noise=noise)])[0]
    assert words in claim.evidence[0]


def test_out_parameters_must_beat_both_alternatives(entry):
    both = [entry("lnt"), entry("lnt:results=tuples", 120)]
    assert assess([*both, entry("lnt:results=split", 130)])[1].finding == "borne out"
    assert assess([*both, entry("lnt:results=split", 90)])[1].finding == "partly borne out"


@pytest.mark.parametrize(
    ("vdm", "z", "finding"),
    [(100, 300, "borne out"), (70, 300, "partly borne out"), (70, 80, "not borne out")],
)
def test_an_executable_style_need_only_be_no_longer(entry, vdm, z, finding):
    entries = [
        entry("lnt", 100, style="LNT-17"),
        entry("rec", 900, style="REC-17"),
        entry("vdm", vdm, style="VDM-90"),
        entry("z", z, style="Z-91"),
    ]
    assert assess(entries)[2].finding == finding


@pytest.mark.parametrize(
    ("ns", "finding"),
    [(900, "borne out"), (13, "partly borne out"), (10, "too close"), (5, "not borne out")],
)
def test_external_c_must_buy_much_speed(entry, ns, finding):
    assert assess([entry("lnt", external=40), entry("lnt-pure", ns=ns)])[3].finding == finding


def test_what_fails_or_is_absent_is_no_evidence(entry):
    claims = assess([entry("lnt"), entry(FUNCTIONS, 200, verdict="fails")])
    assert [claim.finding for claim in claims] == ["not measured"] * 4


def supplied(entry, style, lines, **fields):
    return entry(f"their {style}", lines, style=style, built_in=False, **fields)


def test_supplied_texts_alone_test_all_four_claims(entry):
    claims = assess(
        [
            supplied(entry, "LNT-17", 260, external=136, calls=100),
            supplied(entry, "LOTOS-17", 300, external=157, calls=120),
            supplied(entry, "REC-17", 900, calls=90_000),
            supplied(entry, "VDM-90", 280),
        ]
    )
    assert [(c.finding, c.on_ours, c.on_supplied) for c in claims] == [
        ("borne out", None, "borne out")
    ] * 4
    assert claims[2].compared == ["their LNT-17", "their VDM-90"]
    assert set(claims[3].compared) == {"their LNT-17", "their LOTOS-17", "their REC-17"}


def test_a_disagreement_between_ours_and_theirs_is_said_first(entry):
    ours = [entry("lnt", 100, style="LNT-17"), entry("vdm", 150, style="VDM-90")]
    theirs = [supplied(entry, "REC-17", 1500), supplied(entry, "VDM-90", 275)]
    claim = assess(ours + theirs)[2]
    assert (claim.finding, claim.on_ours, claim.on_supplied) == (
        "partly borne out",
        "borne out",
        "not borne out",
    )
    assert claim.evidence[0] == (
        "Our texts and the supplied ones disagree. On lnt and vdm it is borne out; "
        "on their REC-17 and their VDM-90 it is not borne out."
    )


@pytest.mark.parametrize(("theirs", "ours"), [("LNT-17", "LOTOS-17"), ("LOTOS-17", "LNT-17")])
def test_a_supplied_text_without_a_partner_is_set_beside_ours(entry, theirs, ours):
    lines = {"LNT-17": 100, "LOTOS-17": 200}
    texts = [entry("ours", lines[ours], style=ours), supplied(entry, theirs, lines[theirs])]
    claim = assess(texts)[0]
    assert (claim.on_supplied, set(claim.compared)) == ("borne out", {"ours", f"their {theirs}"})


def test_tests_in_a_text_do_not_count_against_its_style(entry):
    texts = [supplied(entry, "LNT-17", 268, unreached=1066), supplied(entry, "VDM-90", 275)]
    assert assess(texts)[2].finding == "borne out"


def test_a_name_or_an_unknown_style_makes_no_text_evidence(entry):
    texts = [entry("lnt", built_in=False), entry(FUNCTIONS, 200), supplied(entry, "LNT-24", 50)]
    assert {claim.finding for claim in assess(texts)} == {"not measured"}


def test_one_of_ours_is_evidence_under_any_name(entry):
    claim = assess([entry("Plain", generator="lnt"), entry("Other", 200, generator=FUNCTIONS)])[0]
    assert (claim.finding, claim.compared) == ("borne out", ["Plain", "Other"])


@pytest.mark.parametrize(("calls", "finding"), [(None, "not measured"), (10, "borne out")])
def test_a_disturbed_time_gives_no_finding_but_a_count_still_does(entry, calls, finding):
    with_c = entry("lnt", external=40, calls=calls)
    pure = entry("lnt-pure", ns=5, disturbed=True, calls=calls and 50 * calls)
    claim = assess([with_c, pure])[3]
    assert claim.finding == finding
    assert "The timing was disturbed" in claim.evidence[0]
    assert "shorter" not in claim.evidence[0]


def test_times_of_different_lengths_say_so(entry):
    claim = assess([entry("lnt", external=40), entry("lnt-pure", ns=900, blocks=64)])[3]
    assert "(900 ns on 64 blocks against 10.0 ns on 1,000,000 blocks)" in claim.evidence[0]
