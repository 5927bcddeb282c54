"""Factors, from every group of voters that could object."""

from fractions import Fraction
from math import inf

from tests.verification.truth.budgets import cost_of, money_of, outcomes
from tests.verification.truth.cells import Unknown, all_ballots, complaints, excesses, regrets
from tests.verification.truth.linear import maximum


def committee_factor(axiom, m, weights, w):
    """The candidates are renumbered so that the members come first."""
    number = {c: i for i, c in enumerate(sorted(range(1, m + 1), key=lambda c: c not in w), 1)}
    moved = {frozenset(map(number.get, a)): n for a, n in weights.items()}
    seats = [
        Fraction(money_of(group & set(moved), len(w), moved), asked)
        for group, asked in complaints(axiom, m, len(w))
    ]
    return max(seats, default=0)


def budget_factor(axiom, costs, budget, weights, w, utility):
    def worth(chosen):
        return cost_of(chosen, costs) if utility == "cost" else len(chosen)

    if axiom == "core":
        objections = [
            ([a for a in weights if worth(a & t) > worth(a & w)], cost_of(t, costs))
            for t in outcomes(costs, budget)
        ]
    else:
        objections = [
            ([a for a in weights if c in a and worth(a & w | {c}) <= level], level)
            for c in set(range(1, len(costs) + 1)) - w
            for level in {worth(a & w | {c}) for a in weights}
            if level <= budget
        ]
    ratios = (
        money_of(g, budget, weights) / asked if asked else inf for g, asked in objections if g
    )
    return max(ratios, default=0)


def worst_factor(premises, conclusion, m, k, quota):
    """An LP for each objection, over the distributions that meet the premises or their limits."""
    if m == "any" and "revseqpav" in premises:
        raise Unknown("no known answer for every m")
    m = 2 * k if m == "any" else m
    if m > 5:
        raise Unknown(f"the LPs for m = {m} are too slow")
    ballots = all_ballots(m)
    rows = [(dict.fromkeys(ballots, 1), 1)]
    for name in premises:
        known = regrets(name, m, k) if name.endswith("pav") else excesses(name, m, k, quota)
        rows += [(dict(zip(ballots, row, strict=True)), 0) for row in known]
    objections = {(frozenset(group), seats) for group, seats in complaints(conclusion, m, k)}
    return max(
        maximum([*rows, ({"goal": seats} | dict.fromkeys(group, -k), 0)])
        for group, seats in objections
    )
