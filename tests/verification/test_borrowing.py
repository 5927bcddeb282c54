"""Borrowed evidence and lemmas."""

from functools import cache
from itertools import product
from random import Random

import pytest

from tests.verification import truth
from tests.verification.claims import (
    QUOTAS,
    WITH_QUOTA,
    accepted,
    assert_rejected,
    axiom_claim,
    funded,
    version_2,
)
from tests.verification.support import election, encoded
from verifier import verify

# With one voter, {1} meets every axiom if she approves candidate 1, and none if candidate 2.
PRICES = {"prices": {}}, {"t": ["0", "1"], "g": {"2": {"2": "1"}}}
PAYMENTS = {"price": "1", "payments": {"1": ["1"]}}, {"multipliers": ["-1", "1"]}
EVIDENCE = {
    "core": ({}, {"deviation": "2"}),
    "jr": ({}, {"objection": "2"}),
    "ejr": ({"levels": [{}]}, {"objection": "2"}),
    "fjr": ({"levels": [{}]}, {"objection": "2;1"}),
    "ejr+": ({}, {"objection": "2;1"}),
    "pjr": ({}, {"objection": "2;"}),
    "pjr+": ({"flows": {}}, {"objection": "2;"}),
    "core+": ({}, {"multipliers": ["0", "1"]}),
    "pareto": ({"default": "1", "weights": {}}, {"committee": "2"}),
    "weak": PRICES,
    "lindahl": PRICES,
    "priceable": PAYMENTS,
    "stable-priceable": PAYMENTS,
}
AXIOMS = [
    (a, quota)
    for a in EVIDENCE
    for quota in QUOTAS
    if quota == "hare" or a in ("core", *WITH_QUOTA)
]


def own(axiom, holds, quota="hare", w="1"):
    return axiom_claim(axiom, w, holds, EVIDENCE[axiom][not holds], quota)


def borrowed(axiom, holds, number, quota="hare", w="1"):
    return axiom_claim(axiom, w, holds, {"from": number}, quota)


def file(*claims, ballot="1", m=2, **fields):
    return version_2(*claims, election=election(m, {ballot: 1}), **fields)


@cache
def lends(lender, borrower, holds):
    claims = own(lender[0], holds, lender[1]), borrowed(borrower[0], holds, 1, borrower[1])
    return accepted(file(*claims, ballot="1" if holds else "2"))


def test_refutations_are_lent_the_other_way():
    for strong, weak in product(AXIOMS, repeat=2):
        assert lends(strong, weak, True) == lends(weak, strong, False), (strong, weak)


def test_whatever_is_lent_is_implied_in_random_elections():
    rng, separated = Random(0), set()
    for _ in range(150):
        m = rng.randint(3, 5)
        ballots = [frozenset(rng.sample(range(1, m + 1), rng.randint(1, m - 1))) for _ in range(3)]
        weights = {a: rng.randint(1, 3) for a in ballots}
        w = frozenset(range(1, rng.randint(2, m)))
        holding = {(a, quota) for a, quota in AXIOMS if truth.satisfies(a, m, weights, w, quota)}
        separated |= set(product(holding, set(AXIOMS) - holding))
    lent = {pair for pair in product(AXIOMS, repeat=2) if lends(*pair, True)}
    assert not lent & separated
    # These elections would show up most wrong steps.
    assert len(separated) > 0.7 * (len(AXIOMS) ** 2 - len(lent))


@pytest.mark.parametrize("quota", QUOTAS)
def test_group_axioms_lend_only_what_holds_in_small_cells(quota):
    for strong, weak in product(truth.GROUP_AXIOMS, repeat=2):
        if lends((strong, quota), (weak, quota), True):
            assert truth.first_counterexample([strong], weak, 4, quota) is None


def with_budget(*claims):
    data = funded([1, 1], 1, {"1": 1}, "1", "core", True, {})
    return data | {"claims": [*data["claims"], *claims]}


WRONG = {
    "from-the-weaker": (
        file(own("jr", True), borrowed("core", True, 1)),
        "jr (hare) does not imply core (hare)",
    ),
    "refuted-by-the-stronger": (
        file(own("core", False), borrowed("jr", False, 1), ballot="2"),
        "jr (hare) does not imply core (hare)",
    ),
    "droop-from-hare": (
        file(own("core+", True), borrowed("jr", True, 1, "droop")),
        "core+ (hare) does not imply jr (droop)",
    ),
    "hare-refuted-by-droop": (
        file(own("jr", False, "droop"), borrowed("core", False, 1), ballot="2"),
        "core (hare) does not imply jr (droop)",
    ),
    "proof-from-a-refutation": (
        file(own("jr", False), borrowed("jr", True, 1), ballot="2"),
        "opposite verdict",
    ),
    "refutation-from-a-proof": (
        file(own("jr", True), borrowed("jr", False, 1)),
        "opposite verdict",
    ),
    "another-committee": (
        file(own("core", True), borrowed("jr", True, 1, w="2")),
        "opposite verdict",
    ),
    "a-larger-committee": (
        file(own("core", True), borrowed("jr", True, 1, w="1,2"), m=3),
        "opposite verdict",
    ),
    "a-smaller-committee": (
        file(own("core", True, w="1,2"), borrowed("jr", True, 1, w="2"), m=3),
        "opposite verdict",
    ),
    "from-itself": (file(borrowed("jr", True, 1, w="2")), "evidence of its own"),
    "cycle": (
        file(borrowed("jr", True, 2, w="2"), borrowed("jr", True, 1, w="2")),
        "evidence of its own",
    ),
    "cycle-of-lemmas": (
        file(own("jr", True), lemmas=[borrowed("jr", True, 3), borrowed("jr", True, 2)]),
        "evidence of its own",
    ),
    "chain": (
        file(own("core", True), borrowed("ejr", True, 1), borrowed("jr", True, 2)),
        "evidence of its own",
    ),
    "number-0": (file(borrowed("jr", True, 0), own("core", True)), "0 is below 1"),
    "number-negative": (
        file(borrowed("jr", True, -1), own("core", True), own("core", True)),
        "-1 is below 1",
    ),
    "number-past-the-end": (
        file(borrowed("jr", True, 3), lemmas=[own("core", True)]),
        "3 is above 2",
    ),
    "from-a-budget": (with_budget(borrowed("jr", True, 1)), "evidence of its own"),
    "false-lemma": (
        file(borrowed("jr", True, 2), lemmas=[own("core", True)], ballot="2"),
        "lemma 2 (axiom).proof: for deviations of size 1 that contain {}, "
        "base + loads - cost = 1 - 1 = 0, which is not < 0",
    ),
    "false-unused-lemma": (
        file(own("jr", True), lemmas=[own("core", True, w="2")]),
        "0, which is not < 0",
    ),
    "false-later-claim": (
        file(borrowed("jr", True, 2), own("core", True), ballot="2"),
        "0, which is not < 0",
    ),
}


@pytest.mark.parametrize("case", WRONG)
def test_wrong_loan_is_rejected(case):
    assert_rejected(*WRONG[case])


MALFORMED = {
    "number-as-boolean": (
        file(own("core", True), borrowed("jr", True, True)),
        "expected an integer",
    ),
    "number-as-text": (file(own("core", True), borrowed("jr", True, "1")), "expected an integer"),
    "own-and-borrowed": (
        file(own("core", True), axiom_claim("core", "1", True, {"from": 1, "prices": {}})),
        'unknown field "prices"',
    ),
    "only-lemmas": (file(lemmas=[own("core", True)]), "there is no claim"),
    "lemma-of-another-kind": (
        with_budget() | {"lemmas": with_budget()["claims"]},
        '"budget" is not one of',
    ),
    "budget-borrows": (
        with_budget(with_budget()["claims"][0] | {"proof": {"from": 1}}),
        'unknown field "from"',
    ),
    "borrowed-in-a-level": (
        file(own("core", True), axiom_claim("ejr", "1", True, {"levels": [{"from": 1}]})),
        'unknown field "from"',
    ),
}


@pytest.mark.parametrize("case", MALFORMED)
def test_malformed_loan_is_refused(case):
    assert_rejected(*MALFORMED[case], exit_code=2)


def test_lemmas_are_numbered_after_the_claims_and_not_reported():
    claims = borrowed("weak", True, 4, w="2,1"), borrowed("jr", True, 4, "droop", w="1,2")
    data = file(*claims, lemmas=[own("jr", True, w="1,3"), own("core+", True, "droop", "1,2")], m=3)
    assert accepted(data)
    assert [report["axiom"] for report in verify(encoded(data))] == ["weak", "jr"]
