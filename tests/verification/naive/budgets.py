"""Outcomes with costs."""

from fractions import Fraction

from tests.verification.naive import prices
from tests.verification.naive.branches import Search, cover, total
from tests.verification.naive.election import normalised
from tests.verification.naive.notation import (
    subsets,
)
from tests.verification.naive.spelling import (
    by_set,
    members,
    need,
    record,
)


def utilities(election, name):
    need(election is not None and election.cost is not None and name in ("cost", "count"))
    return election.cost if name == "cost" else dict.fromkeys(election.cost, 1)


def money_blocks(election, supporters, amount):
    x = normalised(election.weights)
    return bool(supporters) and total(x, supporters) >= Fraction(amount, election.budget)


def preferring(election, utility, w, t):
    return [a for a in election.weights if total(utility, a & t) > total(utility, a & w)]


def deviation(election, utility, w, text):
    t = members(text, len(election.ids))
    amount = total(election.cost, t)
    need(amount <= election.budget)
    need(money_blocks(election, preferring(election, utility, w, t), amount))


def core(election, utility, w, holds, proof):
    if not holds:
        deviation(election, utility, w, record(proof, "deviation")["deviation"])
        return
    core_bound(election, utility, w, proof, Fraction(1, election.budget), strict=True)


def core_bound(election, utility, w, proof, quota, strict):
    x, cost, budget = normalised(election.weights), election.cost, election.budget
    need(not preferring(election, utility, w, {c for c in cost if cost[c] == 0}))
    needs = {a: total(utility, a & w) + 1 for a in x}
    least = min((amount for amount in cost.values() if amount), default=1)
    cover(Search(x, needs, cost, utility, least, budget, quota, is_budget=True), proof, 0, strict)


def ejr_plus_objections(election, w):
    """By spelling: the supporters, and what they ask for."""
    cost, ballots = election.cost, election.weights
    return {
        f"{c};{amount}": (
            [a for a in ballots if c in a and total(cost, a & w | {c}) <= amount],
            amount,
        )
        for c in set(cost) - w
        for amount in range(election.budget + 1)
    }


def ejr_plus(election, _, w, holds, proof):
    found = ejr_plus_objections(election, w)
    blocking = [text for text in found if money_blocks(election, *found[text])]
    if holds:
        need(not record(proof, "") and not blocking)
    else:
        need(record(proof, "objection")["objection"] in blocking)


def priceable(election, _, w, holds, proof):
    highest = sum(election.weights.values()) / election.budget
    rule = prices.payments if holds else prices.no_payments
    rule("priceable", election.weights, election.cost, w, proof, highest)


AXIOMS = {"core": core, "ejr+": ejr_plus, "priceable": priceable}


def empty_core(election, utility, value):
    cost = election.cost
    affordable = [w for w in subsets(cost) if total(cost, w) <= election.budget]
    deviations = by_set(value, len(cost))
    need(set(deviations) == {w for w in affordable if not any(w < v for v in affordable)})
    for w, text in deviations.items():
        deviation(election, utility, w, text)
