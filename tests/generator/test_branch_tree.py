"""The one search behind the core, the levels of EJR and FJR, and budgets."""

import random
from fractions import Fraction
from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from certgen import as_election, audit
from certgen.axioms.core import branch_tree as core
from certgen.axioms.core import leaf_prices
from certgen.axioms.core.local_search import Climber
from certgen.definitions.cell import Cell
from certgen.prices import choices, market
from certgen.prices.deviations import Deviations, Knapsack
from certgen.prices.electorate import Electorate
from tests.generator.test_audit import audits
from tests.support import new_run
from tests.verification import naive, truth


def leaves(node):
    if "branches" not in node:
        return [node]
    children = [*(branch["proof"] for branch in node["branches"]), node["rest"]]
    return [leaf for child in children for leaf in leaves(child)]


def least_approved(ballots):
    """With long ballots these are often stable, though no prices prove it at the root."""
    return sorted(range(9), key=lambda c: sum(c in ballot for ballot in ballots))[:4]


def long_ballots(seed):
    rng = random.Random(seed)
    return rng, [set(rng.sample(range(9), rng.randint(3, 7))) for _ in range(14)]


@pytest.fixture
def priced_leaves(monkeypatch):
    """As in a large election: ballots share their mixtures, and nothing is enumerated."""
    monkeypatch.setattr(core, "_ENUMERATE", 0)
    monkeypatch.setattr(market, "_OWN_GROUPS", 3)
    monkeypatch.setattr(market, "_GROUPS", 3)
    monkeypatch.setattr(choices, "_ONE_BLOCK", 0)


@pytest.mark.parametrize(
    ("most_listed", "most_given", "spellings"),
    [
        (10**6, choices.MOST_GIVEN, {"prices"}),
        (0, choices.MOST_GIVEN, {"mixture"}),
        (0, 1, {"mixture", "prices"}),  # as where a ballot gives away more than a character can say
    ],
)
def test_a_committees_tree_has_tables_while_they_are_small(
    priced_leaves, monkeypatch, conforming, most_listed, most_given, spellings
):
    monkeypatch.setattr(leaf_prices, "_MOST_LISTED", most_listed)
    monkeypatch.setattr(leaf_prices, "MOST_GIVEN", most_given)
    seen = set()
    for seed in range(6):
        _, ballots = long_ballots(seed)
        election = as_election(ballots, candidates=9)
        data = audit(election, least_approved(ballots), axioms="core").data
        assert naive.accepts(data)
        if "branches" in (tree := data["claims"][0].get("proof", {})):
            fields = {field for leaf in leaves(tree) for field in leaf} - {"orders"}
            assert data["version"] == (2 if "mixture" in fields else 1)
            seen |= fields
        else:
            assert data["version"] == 1
    assert seen == spellings


@pytest.mark.parametrize(("utility", "most_given"), [("cost", choices.MOST_GIVEN), ("count", 1)])
def test_a_budgets_tree_decides_without_local_search(
    priced_leaves, monkeypatch, utility, most_given
):
    for module in (choices, leaf_prices):
        monkeypatch.setattr(module, "MOST_GIVEN", most_given)
    monkeypatch.setattr(Climber, "climb", lambda self, start: tuple(sorted(start)))
    verdicts, mixed = set(), 0
    for seed in range(12):
        rng, ballots = long_ballots(seed)
        costs, outcome = [rng.randint(3, 6) for _ in range(9)], least_approved(ballots)
        election = as_election(
            ballots, candidates=9, costs=costs, budget=sum(costs[c] for c in outcome)
        )
        data = audit(election, outcome, axioms="core", utility=utility).data
        assert truth.all_true(data)
        (claim,) = data["claims"]
        verdicts.add(claim["holds"])
        mixed += sum("mixture" in leaf for leaf in leaves(claim.get("proof", {}))) > 1
    assert verdicts == {True, False}
    assert mixed


@given(audits(), st.sampled_from(["hare", "droop"]), st.sampled_from(["ejr", "fjr"]))
def test_the_levels_decide_ejr_and_fjr(drawn, quota, axiom):
    election, chosen = drawn
    m, committee = len(election.ids), frozenset(c + 1 for c in chosen)
    weights = {ballot.approved: ballot.weight for ballot in reversed(election.ballots)}
    cell = Cell(m, len(committee), quota)
    deviations = Deviations.from_committee(Electorate(m, weights), committee, Fraction(1, cell.q))
    levels = [deviations.at_level(b, b if axiom == "ejr" else cell.k) for b in range(1, cell.k + 1)]
    with new_run() as run:
        proved = all(
            isinstance(core.bound_deviations(each, cell.stable, run), dict) for each in levels
        )
    profile = {frozenset(ballot): weight for ballot, weight in weights.items()}
    assert proved == truth.satisfies(axiom, m, profile, committee, quota)


@given(
    st.lists(st.tuples(st.integers(0, 9), st.integers(0, 3)), max_size=4),
    st.fractions(0, 5, max_denominator=3),
    st.data(),
)
def test_the_knapsack_against_items_cut_into_units(items, rate, data):
    gratis = sum(value for value, cost in items if not cost)
    units = [Fraction(value, cost) for value, cost in items for _ in range(cost)]
    most = data.draw(st.integers(0, len(units)))
    least = data.draw(st.integers(0, most))
    best = max(
        gratis + sum(taken) - rate * size
        for size in range(least, most + 1)
        for taken in combinations(units, size)
    )
    knapsack = Knapsack([value for value, _ in items], [cost for _, cost in items])
    assert knapsack.best_profit(rate, least, most) == best
