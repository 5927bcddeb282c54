"""The general theorem gives one bound in each cell, and nothing else may cite it."""

from fractions import Fraction

import pytest

from tests.verification.claims import accepted, assert_rejected, version_3
from tests.verification.support import DELETE, edited, encoded, outcome, sample, spell
from verifier import verify

THEOREM = {"theorem": "existence"}


def value(m, k, quota, stated):
    """With the paper's witness: k+1 voters, each of whom approves a candidate of her own."""
    everyone = set(range(1, k + 2))
    lower = {
        "size": k + 1,
        "distribution": {str(c): f"1/{k + 1}" for c in everyone},
        "deviations": {spell(everyone - {c}): str(c) for c in everyone},
    }
    claim = {"kind": "value", "m": m, "k": k, "quota": quota, "max_deviation": None}
    return version_3(claim | {"value": str(stated), "lower": lower, "upper": THEOREM})


@pytest.mark.parametrize("quota", ["hare", "droop"])
@pytest.mark.parametrize(("m", "k"), [(2, 1), (5, 3), ("any", 4), (10**30, 50), ("any", 400)])
def test_only_the_true_value_is_accepted(m, k, quota):
    true, tiny = Fraction(-1, k * (k + 1)) * (quota == "hare"), Fraction(1, 10**40)
    assert outcome(value(m, k, quota, true))[0] == 0
    code, message = outcome(value(m, k, quota, true - tiny))
    assert (code, f"upper: the bound that the theorem gives = {true}, which" in message) == (
        1,
        True,
    )
    code, message = outcome(value(m, k, quota, true + tiny))
    assert (code, "lower.deviations" in message) == (1, True)


WRONG = {
    "hare-value-under-droop": (
        {"quota": "droop"},
        "the theorem gives = 0, which is not <= -1/12",
        1,
    ),
    "droop-value-under-hare": ({"value": "0"}, "which is not >= 0", 1),
    "k-is-m": ({"m": 3}, "3 is above 2", 1),
    "k-above-m": ({"m": 2}, "3 is above 1", 1),
    "no-witness": ({"lower": DELETE}, '"lower" is missing', 2),
    "witness-by-theorem": ({"lower": THEOREM}, 'unknown field "theorem"', 2),
    "witness-lacks-a-committee": ({"lower deviations 1,2,3": DELETE}, "is missing", 1),
    "witness-overspends": ({"lower distribution 1": "1/2"}, "sum to 5/4", 1),
    "another-theorem": ({"upper theorem": "singleton"}, "is not one of existence", 2),
    "with-a-tree": ({"upper leaves": []}, 'unknown field "leaves"', 2),
}


@pytest.mark.parametrize("case", WRONG)
def test_wrong_claim_is_rejected(case):
    changes, words, code = WRONG[case]
    assert accepted(value(5, 3, "hare", "-1/12"))
    assert_rejected(edited(value(5, 3, "hare", "-1/12"), changes), words, code)


@pytest.mark.parametrize(
    ("name", "field"), [("least-core-hare", "upper"), ("budget-core-count", "proof")]
)
def test_no_other_claim_may_cite_it(name, field):
    assert_rejected(edited(name, {field: THEOREM}) | {"version": 3}, 'unknown field "theorem"', 2)


def test_it_holds_for_fewer_deviations_too():
    assert accepted(edited("theorem-value", {"max_deviation": 1}))


@pytest.mark.parametrize(
    ("name", "cites"),
    [
        ("theorem-value", True),
        ("theorem-nonempty", True),
        ("value-hare", False),
        ("nonempty-hare", False),
    ],
)
def test_the_report_says_what_the_bound_rests_on(name, cites):
    for report in verify(encoded(sample(name))):
        assert report.get("by") == ("theorem" if cites else None)
        assert cites == report["statement"].endswith(
            ". The upper bound rests on the general theorem that the Droop core is never empty, "
            "whose proof is in the format's specification and not in this certificate."
        )
