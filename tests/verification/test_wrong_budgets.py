"""Claims about costs: what is rejected, and what only just holds."""

import pytest

from tests.verification import provers, truth
from tests.verification.claims import (
    accepted,
    assert_rejected,
    branch,
    committee,
    empty_core,
    funded,
)
from tests.verification.support import DELETE, edited

# Maly's election (arXiv:2311.06132): each pair of voters shares a project, and each has two more.
MALY = [8, 8, 8, 2, 5, 2, 5, 2, 5], 15, {"1,2,4,5": 1, "1,3,6,7": 1, "2,3,8,9": 1}
BLOCKED = provers.blocked_outcomes(*MALY)


def halves(cost, axiom, holds, evidence, w="1", utility="cost"):
    """Half of the voters want project 2, and their share of the budget is 5."""
    return funded([5, cost], 10, {"1": 1, "2": 1}, w, axiom, holds, evidence, utility)


def two_cheap_or_one_dear(w, utility, deviation):
    return funded([4, 1, 1], 4, {"1,2,3": 1}, w, "core", False, {"deviation": deviation}, utility)


def decimals(objection):
    """In whole numbers the costs are 3 and 2, and the budget is 6."""
    return funded(["1/2", "1/3"], 1, {"1": 2, "2": 1}, "1", "ejr+", False, {"objection": objection})


def up_to_any(holds, evidence, budget=7):
    return funded([3, 4], budget, {"1,2": 1}, "1", "ejr+", holds, evidence)


def paid(cost, price, payment):
    return halves(cost, "priceable", True, {"price": price, "payments": {"1": [payment]}})


def unpaid(cost, *multipliers):
    return halves(cost, "priceable", False, {"multipliers": list(multipliers)})


def maly(changes, utility="cost"):
    deviations = {w: t for w, t in (BLOCKED | changes).items() if t is not DELETE}
    return empty_core(*MALY, deviations, utility)


STABLE = halves(6, "core", True, {})

WRONG = {
    "ejr+-for-count": (
        halves(6, "ejr+", True, {}, utility="count"),
        "ejr+ is defined for the utility cost only",
    ),
    "outcome-over-budget": (
        halves(6, "core", True, {}, w="1,2"),
        "the outcome costs more than the budget",
    ),
    "outcome-over-budget-refuted": (
        halves(6, "priceable", False, {"multipliers": ["0", "-1"]}, w="1,2"),
        "the outcome costs more than the budget",
    ),
    "outcome-repeats": (halves(6, "core", True, {}, w="1,1"), 'the id "1" is unknown or repeated'),
    "outcome-unknown": (halves(6, "core", True, {}, w="1,3"), 'the id "3" is unknown or repeated'),
    "cost-missing": (edited(STABLE, {"election costs": ["5"]}), "found 1"),
    "cost-too-many": (edited(STABLE, {"election costs": ["5", "6", "7"]}), "found 3"),
    "cost-negative": (edited(STABLE, {"election costs": ["5", "-6"]}), "-6 is negative"),
    "budget-zero": (
        funded([0], 0, {"1": 1}, "1", "core", True, {}),
        "this amount must be positive",
    ),
    # The core
    "tie-blocks": (halves(5, "core", True, {}), "0, which is not < 0"),
    "cost-is-named": (halves(4, "core", True, {}), "for deviations of cost 4 that"),
    "share-too-small": (halves(6, "core", False, {"deviation": "2"}), "-1/10, which is not >= 0"),
    "free-project-left-out": (
        halves(0, "core", True, {}, utility="count"),
        "some voters prefer {2}, which costs nothing",
    ),
    "free-project-below-a-branch": (
        halves(0, "core", True, branch((2, {}), rest={}), utility="count"),
        "some voters prefer {2}, which costs nothing",
    ),
    "only-free-projects": (
        funded([0], 1, {"1": 1, "": 9}, "", "core", True, {}, "count"),
        "some voters prefer {1}, which costs nothing",
    ),
    "free-project-is-worth-nothing": (
        halves(0, "core", False, {"deviation": "2"}),
        "nobody supports {2}",
    ),
    "empty-deviation": (halves(5, "core", False, {"deviation": ""}), "nobody supports {}"),
    "deviation-over-budget": (
        two_cheap_or_one_dear("1", "cost", "1,2"),
        "{1,2} asks for 5, and needs 0 to 4",
    ),
    "more-but-cheaper": (two_cheap_or_one_dear("1", "cost", "2,3"), "-1/2, which is not >= 0"),
    "dearer-but-fewer": (two_cheap_or_one_dear("2,3", "count", "1"), "-1, which is not >= 0"),
    "branch-over-budget": (halves(11, "core", True, branch((2, {}), rest={})), "room for it"),
    "branch-over-the-room": (
        halves(6, "core", True, branch((2, branch((1, {}), rest={})), rest={})),
        "room for it",
    ),
    # EJR+
    "ejr+-tie": (up_to_any(True, {}), "0, which is not < 0"),
    "ejr+-free-project": (halves(0, "ejr+", True, {}), "1/2, which is not < 0"),
    "amount-too-low": (up_to_any(False, {"objection": "2;6"}), "-6/7, which is not >= 0"),
    "amount-over-budget": (
        up_to_any(False, {"objection": "2;7"}, budget=6),
        "{2} at level 7 asks for 7, and needs 0 to 6",
    ),
    "amount-zero-and-no-supporter": (
        up_to_any(False, {"objection": "2;0"}),
        "nobody supports {2} at level 0",
    ),
    "amount-for-a-member": (
        up_to_any(False, {"objection": "1;6"}),
        "{1} at level 6 is not an objection of ejr+",
    ),
    "amount-for-two": (
        up_to_any(False, {"objection": "1,2;7"}),
        "{1,2} at level 7 is not an objection of ejr+",
    ),
    "amount-not-multiplied": (decimals("2;1"), "-1/6, which is not >= 0"),
    "amount-above-the-share": (decimals("2;3"), "-1/6, which is not >= 0"),
    # Priceability
    "voters-hold-less-than-the-budget": (
        funded(
            [5, 5],
            11,
            {"1": 1, "2": 1},
            "1",
            "priceable",
            True,
            {"price": "1/5", "payments": {"1": ["1"]}},
        ),
        "less than the budget",
    ),
    "loser-is-affordable": (paid(4, "1/5", "1"), "left, which is not <= 4/5"),
    "winner-underpaid": (paid(6, "1/5", "1/5"), "1/5, which is not the price 1"),
    "price-zero": (
        funded([1], 1, {"1": 1}, "1", "priceable", True, {"price": "0", "payments": {}}),
        "the price 0 is not positive",
    ),
    "free-loser-with-money-left": (paid(0, "1/5", "1"), "left, which is not <= 0"),
    "k-equals-r-s": (unpaid(5, "0", "1"), "K = 1 and R S = 1"),
    "k-negative": (
        funded([5, 5], 5, {"1": 1, "": 1}, "1", "priceable", False, {"multipliers": ["-1", "0"]}),
        "K = -1 and R S = -2",
    ),
    "multipliers-zero": (unpaid(4, "0", "0"), "K = 0 and R S = 0"),
    # An empty core
    "outcome-missing": (maly({"1,4,5": DELETE}), 'the maximal outcome "1,4,5" is missing'),
    "no-outcome": (empty_core(*MALY, {}), 'the maximal outcome "1,4,5" is missing'),
    "outcome-misspelt": (maly({"x": "8"}), '"x" is not a maximal outcome here'),
    "outcome-not-maximal": (maly({"1": "8"}), '"1" is not a maximal outcome here'),
    "outcome-too-dear": (maly({"1,2": "8"}), '"1,2" is not a maximal outcome here'),
    "outcome-not-blocked": (maly({"1,4,5": "4"}), "-2/15, which is not >= 0"),
    "empty-under-count": (maly({}, "count"), "-1/3, which is not >= 0"),
    "nothing-affordable": (empty_core([2], 1, {"1": 1}, {}), 'the maximal outcome "" is missing'),
    "nothing-affordable-is-blocked": (
        empty_core([2], 1, {"1": 1}, {"": "1"}),
        "{1} asks for 2, and needs 0 to 1",
    ),
    "free-project-not-taken": (
        empty_core([0], 1, {"1": 1}, {"": "1"}, "count"),
        'the maximal outcome "1" is missing',
    ),
    "free-project-missing": (
        empty_core([*MALY[0], 0], *MALY[1:], BLOCKED),
        'the maximal outcome "1,4,5,10" is missing',
    ),
}


@pytest.mark.parametrize("case", WRONG)
def test_wrong_proof_is_rejected(case):
    assert_rejected(*WRONG[case])


NO_COSTS = {"election costs": DELETE, "election budget": DELETE}
MALFORMED = {
    "no-costs": (edited(STABLE, NO_COSTS), "the certificate's election has no costs"),
    "no-costs-for-an-empty-core": (
        edited(maly({}), NO_COSTS),
        "the certificate's election has no costs",
    ),
    "no-election": (edited(STABLE, {"election": DELETE}), "the certificate has no election"),
    "costs-alone": (edited(STABLE, {"election budget": DELETE}), 'the field "budget" is missing'),
    "budget-alone": (
        committee(2, {"1": 1}, "1", "jr", True, {}, budget="1"),
        '"costs" is missing',
    ),
    "currency-alone": (
        committee(2, {"1": 1}, "1", "jr", True, {}, currency="PLN"),
        '"costs" is missing',
    ),
    "currency-as-number": (edited(STABLE, {"election currency": 1}), "expected a string"),
    "cost-as-number": (
        edited(STABLE, {"election costs": [5, 6]}),
        'expected a rational as a string, like "1/2"',
    ),
    "unknown-utility": (edited(STABLE, {"utility": "seats"}), '"seats" is not one of'),
    "axiom-without-costs": (edited(STABLE, {"axiom": "jr"}), '"jr" is not one of'),
    "quota": (edited(STABLE, {"quota": "droop"}), 'unknown field "quota"'),
    "price-table": (halves(6, "core", True, {"prices": {}}), 'unknown field "prices"'),
}


@pytest.mark.parametrize("case", MALFORMED)
def test_malformed_claim_is_refused(case):
    assert_rejected(*MALFORMED[case], exit_code=2)


TIGHT = {
    "share-just-short": halves("51/10", "core", True, {}),
    "tie-blocks": halves(5, "core", False, {"deviation": "2"}),
    "everything-funded": halves(5, "core", True, {}, w="2,1"),
    "nothing-affordable": funded([2], 1, {"1": 1}, "", "core", True, {}),
    "free-project-under-cost": halves(0, "core", True, {}),
    "free-project-under-count": halves(0, "core", False, {"deviation": "2"}, utility="count"),
    "free-project-funded": halves(0, "core", True, {}, w="1,2", utility="count"),
    "more": two_cheap_or_one_dear("1", "count", "2,3"),
    "dearer": two_cheap_or_one_dear("2,3", "cost", "1"),
    "ejr+-just-over-budget": up_to_any(True, {}, budget=6),
    "ejr+-tie": up_to_any(False, {"objection": "2;7"}),
    "ejr+-free-project": halves(0, "ejr+", False, {"objection": "2;0"}),
    "amount-multiplied": decimals("2;2"),
    "loser-at-its-price": paid(5, "1/5", "1"),
    "k-zero": funded([1], 1, {"": 1}, "1", "priceable", False, {"multipliers": ["-1"]}),
    "k-above-r-s": unpaid(4, "0", "1"),
    "maly": maly({}),
    "costs-do-not-bear-on-seats": committee(
        2, {"1": 1, "2": 1}, "1", "jr", True, {}, costs=["9", "1"], budget="2"
    ),
}


@pytest.mark.parametrize("case", TIGHT)
def test_tight_proof_is_accepted(case):
    assert accepted(TIGHT[case])
    assert truth.all_true(TIGHT[case])
