"""Electing what the general theorem promises: the core or core+, together with priceability."""

import random
from types import SimpleNamespace

import pytest

from certgen import InputError, ReadOptions, as_election, audit, elect, read_election
from certgen.electing import priceable
from tests.generator.test_core_plus import EXAMPLE, UNLUCKY
from tests.verification import truth

ASKED = [("core+", "hare"), ("core+", "droop"), ("core", "hare"), ("core", "droop")]
# Equal Shares gives {0,1,2,3} here, which is not in Droop core+.
NEEDS_THE_ENTROPY = as_election([set(range(6)), {0, 1, 2, 4}, {0, 1, 2, 5}, {3, 4, 5}])
PUBLIC = {
    "00007-00000026.soi": 3,
    "00026-00000001.cat": 5,
    "00037-00000001.cat": 50,
    "Canada_Stanford_Dataset_PB_Dieppe_2018_vote_approvals.pb": 5,
    "France_Toulouse_2022.pb": 66,
    "Netherlands_Assen_2024.pb": 4,
    "Poland_Lodz_2020.pb": 50,
    "Poland_Warszawa_2025_Mokotow.pb": 24,
    "Poland_Wieliczka_2023_Green_Budget.pb": 10,
    "abcvoting-test4.cat": 2,
    "abcvoting-test7.abc.yaml": 2,
    "abcvoting-test8.abc.yaml": 2,
}


def both(election, k, axiom, quota="hare"):
    certificate = elect(election, k, axioms=[axiom, "priceable"], quota=quota)
    first, second = certificate.reports
    name = "droop-core" if (axiom, quota) == ("core", "droop") else axiom
    assert [(r["axiom"], r["holds"]) for r in (first, second)] == [
        (name, True),
        ("priceable", True),
    ]
    assert first["committee"] == second["committee"]
    assert (len(first["committee"]), first.get("quota", quota)) == (k, quota)
    return certificate


def full_of_ties(rng):
    """A few voters, most of whom differ little from one of a few parties."""
    m = rng.randint(3, 10)
    parties = [set(rng.sample(range(m), rng.randint(1, m))) for _ in range(rng.randint(1, 4))]
    ballots = [
        rng.choice(parties) ^ set(rng.sample(range(m), rng.randint(0, 2)))
        for _ in range(rng.randint(2, 12))
    ]
    approved = len(set().union(*ballots, {0}))
    return as_election([*ballots, {0}], candidates=range(m)), rng.randint(1, approved)


@pytest.fixture
def no_enumeration(monkeypatch):
    monkeypatch.setattr(priceable, "nearest_first", lambda *_: iter(()))


@pytest.mark.parametrize(
    "seeds", [range(40), pytest.param(range(40, 1000), marks=pytest.mark.slow)]
)
def test_both_guarantees_on_random_elections(seeds, no_enumeration):
    for seed in seeds:
        election, k = full_of_ties(random.Random(seed))
        certificate = both(election, k, *ASKED[seed % 4])
        assert seed >= 8 or truth.all_true(certificate.data)


def test_the_entropy_leads_there_from_any_committee(monkeypatch, no_enumeration):
    for seed in range(30):
        rng = random.Random(seed)
        election, k = full_of_ties(rng)
        start = SimpleNamespace(
            outcome=tuple(sorted(rng.sample(range(1, len(election.ids) + 1), k)))
        )
        monkeypatch.setattr(priceable, "count", lambda *_, start=start: start)
        both(election, k, *ASKED[seed % 4])


def test_where_equal_shares_is_not_enough(no_enumeration):
    (counted,) = elect(NEEDS_THE_ENTROPY, 4, rule="equal-shares").reports
    (verdict,) = audit(
        NEEDS_THE_ENTROPY, counted["outcome"], axioms=["core+"], quota="droop"
    ).reports
    assert not verdict["holds"]
    assert truth.all_true(both(NEEDS_THE_ENTROPY, 4, "core+", "droop").data)


def test_the_neighbours_are_tried_if_the_floats_lead_nowhere(monkeypatch):
    monkeypatch.setattr(priceable, "settled_sets", lambda *_: iter(()))
    assert truth.all_true(both(NEEDS_THE_ENTROPY, 4, "core+", "droop").data)


@pytest.mark.parametrize(("axiom", "quota"), ASKED)
@pytest.mark.parametrize("election", [EXAMPLE, UNLUCKY])
def test_where_pav_is_blocked(election, axiom, quota):
    both(election, 8, axiom, quota)


def test_each_axiom_gets_one_claim_in_the_order_asked():
    for names in (["priceable"], ["core", "core+"], ["priceable", "core", "core+", "core"]):
        reports = elect(EXAMPLE, 8, axioms=names).reports
        assert [(r["axiom"], r["holds"]) for r in reports] == [
            (n, True) for n in dict.fromkeys(names)
        ]


def test_too_few_approved_candidates():
    election = as_election([{"a"}, {"b"}], candidates=list("abcd"))
    with pytest.raises(InputError, match=r"no committee of 3 is priceable.*only 2 of"):
        elect(election, 3, axioms=["core", "priceable"])


def test_every_candidate_may_win():
    election = as_election([{"a"}, {"a"}, {"b"}])
    both(election, 2, "core+")
    for keywords in ({}, {"axiom": "core+"}, {"least_core": True}):
        assert elect(election, 2, **keywords).reports[0]["committee"] == ["a", "b"]


@pytest.mark.slow
@pytest.mark.parametrize("name", PUBLIC)
def test_public_elections(shared, name):
    options = ReadOptions(top=2) if name.endswith(".soi") else ReadOptions()
    both(read_election(shared / "elections" / name, options), PUBLIC[name], "core+")
