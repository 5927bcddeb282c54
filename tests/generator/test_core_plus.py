"""Electing in core+: the harmonic entropy, and the swaps on it."""

import random
from fractions import Fraction
from itertools import accumulate

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from certgen import InputError, Options, Undecided, as_election, audit, elect
from certgen.definitions.cell import Cell
from certgen.electing import committee as search
from certgen.electing.claims import electorate_of
from certgen.electing.entropy import (
    Spending,
    best_parts,
    entropy,
    entropy_swap,
    harmonic_numbers,
)
from tests.generator.test_audit import audits
from tests.support import both_quotas, both_solvers, new_run
from tests.verification import truth

# Becker, Greger and Peters's example for k = 8, and a PAV committee of it that is blocked.
EXAMPLE = as_election([{0, 1, 2}, {0, 1, 3}, set(range(4, 10)), set(range(4, 10))])
BLOCKED = (1, 2, 5, 6, 7, 8, 9, 10)
# The same, numbered so that local search breaks its ties the wrong way.
UNLUCKY = as_election([{6, 7, 8}, {6, 7, 9}, set(range(6)), set(range(6))])


def in_core_plus(electorate, committee, quota="hare"):
    weights = dict(
        zip(map(frozenset, electorate.ballots), electorate.weights.tolist(), strict=True)
    )
    return truth.satisfies("core+", electorate.m, weights, frozenset(committee), quota)


@pytest.mark.parametrize(
    ("parts", "value"),
    [
        ([1 / 2, 1 / 3, 1 / 6], 467 / 360),
        ([3 / 4, 1 / 4], 17 / 24),
        ([1 / 4] * 4, 11 / 6),
        ([1], 0),
    ],
)
def test_known_entropies(parts, value):
    assert entropy(np.array([parts]))[0] == pytest.approx(value)


@given(st.lists(st.integers(1, 9), min_size=1, max_size=5))
def test_the_entropy_is_its_series(sizes):
    parts = [Fraction(size, sum(sizes)) for size in sorted(sizes, reverse=True)]
    sums, last = list(accumulate(parts)), 50  # from there on the best j is the last
    head = sum(
        Fraction(1, n + 1) - max(s / (j + n) for j, s in enumerate(sums, 1)) for n in range(last)
    )
    tail = sum(Fraction(1, last + j) for j in range(1, len(parts)))
    assert entropy(np.array([parts], float))[0] == pytest.approx(float(head + tail))


@given(st.lists(st.floats(0, 3), min_size=1, max_size=4))
def test_no_other_parts_are_better_against_tolls(tolls):
    tolls = np.array([sorted(tolls)])
    others = np.random.default_rng(0).uniform(0.01, 1, (3000, tolls.size + 1)) ** 2
    others = -np.sort(-others / others.sum(axis=1, keepdims=True))
    rows = np.vstack([best_parts(tolls, harmonic_numbers(1000)), others])
    net = entropy(rows) - (rows[:, 1:] * tolls).sum(axis=1)
    assert net[0] >= net.max() - 1e-9


@both_solvers
def test_the_example(solver):
    electorate, run = electorate_of(EXAMPLE), new_run(solver)
    value = Spending(electorate, BLOCKED, 8).value(run)
    assert value.low - 1e-9 <= 227 / 120 <= value.high + 1e-9 < value.low + 1 / 720
    assert not in_core_plus(electorate, BLOCKED)
    committee, verdict = search.swap_to_core_plus(electorate, BLOCKED, Cell(10, 8), run)
    assert verdict.holds
    assert in_core_plus(electorate, committee)
    assert audit(EXAMPLE, [0, 1, 2, 4, 5, 6, 7, 8], axioms="core+").reports[0]["holds"]


@settings(max_examples=60)
@given(audits())
def test_under_hare_a_swap_raises_v_until_core_plus_holds(drawn):
    electorate, run = electorate_of(drawn[0]), new_run()
    committee = tuple(sorted(c + 1 for c in drawn[1]))
    k = len(committee)
    while not in_core_plus(electorate, committee):
        before = Spending(electorate, committee, k).value(run)
        committee = entropy_swap(electorate, committee, k, run)
        assert Spending(electorate, committee, k).value(run).low > before.high


@both_quotas
def test_swaps_from_the_least_approved_candidates(quota):
    rng = random.Random(2)
    for _ in range(4):
        ballots = [set(rng.choices(range(14), range(14, 0, -1), k=4)) for _ in range(12)]
        electorate = electorate_of(as_election(ballots, candidates=20))
        start, cell = tuple(range(15, 21)), Cell(20, 6, quota)
        committee, verdict = search.swap_to_core_plus(electorate, start, cell, new_run())
        assert verdict.holds
        assert len(set(committee) - set(start)) > 1


@given(audits(), st.sampled_from(["hare", "droop"]), st.sampled_from(["auto", "highs"]))
def test_the_elected_committee_is_in_core_plus(drawn, quota, solver):
    election, k = drawn[0], len(drawn[1])
    data = elect(election, k, axiom="core+", quota=quota, options=Options(solver)).data
    (claim,) = data["claims"]
    assert (claim["axiom"], claim["quota"], claim["holds"]) == ("core+", quota, True)
    assert len(claim["committee"]) == k
    assert truth.all_true(data)


@both_quotas
@pytest.mark.parametrize("axiom", ["core", "core+"])
def test_committees_are_tried_one_by_one_where_the_swaps_stall(monkeypatch, axiom, quota):
    monkeypatch.setattr(search, "recursive_pav", lambda *_: [])
    monkeypatch.setattr(search, "entropy_swap", lambda *_: None)
    assert elect(UNLUCKY, 8, axiom=axiom, quota=quota).reports[0]["holds"]


def test_plain_elect_falls_back_on_core_plus(monkeypatch):
    def too_large(*_):
        raise Undecided("the branch tree is too large")

    monkeypatch.setattr(search, "recursive_pav", too_large)
    monkeypatch.setattr(search, "nearest_first", too_large)
    data = elect(UNLUCKY, 8).data
    (claim,) = data["claims"]
    assert (data["version"], claim["axiom"]) == (1, "core")
    assert in_core_plus(electorate_of(UNLUCKY), [int(id_) + 1 for id_ in claim["committee"]])


@pytest.mark.parametrize("wrong", [{"axiom": "ejr"}, {"axiom": "core+", "least_core": True}])
def test_what_cannot_be_elected(wrong):
    with pytest.raises(InputError):
        elect(EXAMPLE, 8, **wrong)
