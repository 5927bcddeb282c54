"""Factors: one that is too high or too low by any amount is rejected."""

from fractions import Fraction
from random import Random

import pytest

from tests.verification import naive, truth
from tests.verification.claims import accepted, assert_rejected, branch, ids, version_3, with_costs
from tests.verification.support import DELETE, edited, election, outcome, sample, spell

TINY = Fraction(1, 10**30)
EXACT = [
    edited(data, {"claims": [claim]})
    for data in map(sample, ("factors-seats", "factors-money", "factor-pjr-plus-tree"))
    for claim in data["claims"]
]
WORST = [sample("worst-factor-hare"), sample("worst-factor-any")]


def factor(about, w, axiom, at_least, at_most, **fields):
    claim = {"kind": "factor", "axiom": axiom, "outcome": ids(w), **fields}
    return version_3(claim | {"at_least": at_least, "at_most": at_most}, election=about)


@pytest.mark.parametrize("data", EXACT)
def test_an_exact_factor_cannot_be_moved(data):
    true = Fraction(data["claims"][0]["at_most"])
    low, high = str(true - TINY), str(true + TINY)
    assert_rejected(edited(data, {"at_most": low}), "which is not <= 0")
    for wrong in low, high, "inf":
        assert_rejected(edited(data, {"at_least": wrong, "at_most": high}), f" is {true}")
    assert accepted(edited(data, {"at_most": high}))


@pytest.mark.parametrize("data", WORST)
@pytest.mark.parametrize("error", [TINY, -TINY])
def test_a_worst_factor_cannot_be_moved(data, error):
    true = Fraction(data["claims"][0]["factor"])
    assert_rejected(edited(data, {"factor": str(true + error)}), f" is {true}")


def member_tree(rng, members):
    if not members or rng.random() < 0.2:
        return {}
    c, *others = rng.sample(members, len(members))
    return branch((("member", c), member_tree(rng, others)), rest=member_tree(rng, others))


def test_a_tree_for_each_loser_never_bounds_pjr_plus_too_low():
    rng, verdicts = Random(1), set()
    for _ in range(60):
        ballots = {
            spell(rng.sample(range(1, 6), rng.randint(1, 4))): rng.randint(1, 3) for _ in range(4)
        }
        weights, w = truth.weights_of({"ballots": ballots}), frozenset([1, 2, 3])
        true = truth.committee_factor("pjr+", 5, weights, w)
        upper = {"flows": {c: member_tree(rng, sorted(w)) for c in "45"}}
        data = factor(election(5, ballots), "1,2,3", "pjr+", "0", str(true), upper=upper)
        verdicts.add(accepted(data))
        assert true == 0 or not accepted(edited(data, {"at_most": str(true - TINY)}))
    assert verdicts == {True, False}


HALVES = election(3, {"1": 1, "3": 1})
SEATS = factor(HALVES, "1,2", "jr", "1", "1", lower={"objection": "3"}, upper={})
GRATIS = with_costs([2, 0, 3], 2, {"1": 1, "2,3": 1})
INFINITE = factor(GRATIS, "1", "core", "inf", "inf", utility="count", lower={"deviation": "2"})
NO_USE = factor(GRATIS, "1", "core", "0", "0", utility="cost", upper={})
TREE = sample("factor-pjr-plus-tree")
HARE, ANY = WORST
WRONG = {
    "no-support": (SEATS, {"lower objection": "2"}, "nobody supports {2}", 1),
    "no-objection": (SEATS, {"lower objection": "2,3"}, "is not an objection of jr", 1),
    "no-lower": (SEATS, {"lower": DELETE}, '"lower" is missing', 2),
    "no-upper": (SEATS, {"upper": DELETE}, '"upper" is missing', 2),
    "lower-for-nothing": (SEATS, {"at_least": "0"}, "at least 0 has no proof", 2),
    "upper-for-nothing": (SEATS, {"at_most": "inf"}, "at most inf has no proof", 2),
    "negative": (NO_USE, {"at_most": "-1"}, "-1 is negative", 1),
    "borrowed": (SEATS, {"upper": {"from": 1}}, 'unknown field "from"', 2),
    "no-group-axiom": (SEATS, {"axiom": "core+"}, "is not one of", 2),
    "with-a-quota": (SEATS, {"quota": "droop"}, 'unknown field "quota"', 2),
    "empty-committee": (SEATS, {"outcome": []}, "needs 1 to 3 members", 1),
    "jr-with-costs": (NO_USE, {"axiom": "jr"}, "is not one of core, ejr+", 2),
    "ejr+-by-count": (NO_USE, {"axiom": "ejr+", "utility": "count"}, "utility cost only", 1),
    "over-the-budget": (NO_USE, {"outcome": ids("3")}, "costs more than the budget", 1),
    "asks-too-much": (INFINITE, {"lower deviation": "3", "at_least": "1/3"}, "asks for 3", 1),
    "infinite-as-finite": (INFINITE, {"at_least": "1000"}, "{2} is infinite", 1),
    "gratis-overlooked": (NO_USE, {"utility": "count", "at_most": "1000"}, "costs nothing", 1),
    "gratis-in-ejr+": (NO_USE, {"axiom": "ejr+", "at_most": "1000"}, "2 at level 0", 1),
    "prices-with-costs": (NO_USE, {"upper": {"prices": {}}}, 'unknown field "prices"', 2),
    "one-flow-is-too-coarse": (TREE, {"upper flows 1": {}}, "which is not <= 0", 1),
    "branch-on-t": (TREE, {"upper flows 1": branch((2, {}), rest={})}, "members only", 1),
    "premise-fails": (HARE, {"lower ballots 3": 3}, "is not <= 0", 1),
    "witness-not-worst": (HARE, {"lower ballots 1,2": 1, "factor": "3/4"}, "facts sum to", 1),
    "case-missing": (HARE, {"upper cases 3": DELETE}, "is missing", 1),
    "facts-too-weak": (HARE, {"upper cases 3": {}}, "facts sum to", 1),
    "for-priceability": (HARE, {"then": "weak"}, "is not one of", 2),
    "witness-without-m": (ANY, {"lower m": DELETE}, '"m" is missing', 2),
    "not-a-winner": (ANY, {"lower ballots 3": 100}, "3 is a better choice", 1),
}


@pytest.mark.parametrize("case", WRONG)
def test_wrong_factor_is_rejected(case):
    data, changes, words, code = WRONG[case]
    assert accepted(data) and truth.all_true(data)
    assert_rejected(edited(data, changes), words, code)


def test_a_witness_may_meet_a_hare_premise_with_equality():
    ballots = {"3": 1, "": 1}  # half of the voters ask for one of two seats, which breaks JR
    lower = {"ballots": ballots, "premises": {"jr": {}}, "conclusion": {"objection": "3"}}
    claim = {"kind": "worst-factor", "m": 3, "k": 2, "quota": "hare", "if": ["jr"], "then": "jr"}
    upper = {"cases": {"3": {"jr:3": "1"}}}
    data = version_3(claim | {"factor": "1", "lower": lower, "upper": upper})
    assert not truth.satisfies("jr", 3, naive.voters(ballots, 3), frozenset([1, 2]), "hare")
    assert accepted(data) and truth.all_true(data)
    assert_rejected(edited(data, {"quota": "droop"}), "is not <= 0")


WORDS = [
    (SEATS, '#2 "2"} has a factor for JR that is exactly 1.'),
    (edited(SEATS, {"at_most": "3/2"}), "has a factor for JR that is at least 1 and at most 3/2."),
    (edited(SEATS, {"at_most": "inf", "upper": DELETE}), "for JR that is at least 1."),
    (NO_USE, '{#1 "1"}, has a factor for the core that is exactly 0.'),
    (INFINITE, "has a factor for the core that is infinite."),
    (sample("factors-money"), "has a factor for EJR+ up to any project that is exactly 2."),
    (edited(SEATS, {"axiom": "ejr+", "lower objection": "3;1"}), "for EJR+ that is exactly 1."),
    (
        HARE,
        "For m = 4 candidates and committees of size k = 2, every committee that satisfies EJR+ "
        "under the Hare quota has a factor for the core of at most 1. That is the least bound that "
        "holds.",
    ),
    (
        ANY,
        "For every m > 2 candidates and committees of size k = 2, every committee that is among "
        "the tied winners of sequential PAV has a factor for JR of at most 2/3. That is the least "
        "bound that holds for all those m at once.",
    ),
]


@pytest.mark.parametrize(("data", "words"), WORDS)
def test_the_statement_says_no_more_than_was_proved(data, words):
    assert accepted(data)
    assert outcome(data)[1].endswith(words)
