"""Priceability in the sense of Peters and Skowron, for seats or for costs.

Payments at the rate r exist exactly when (a) weak prices keep each load within r times the cost, a
ballot's price for a loser being what it has left, and (b) each set S of members has supporters with
at least r·cost(S) in all. Given both, augmenting paths top the payments up, and no ballot's
leftover grows on the way. So we start from a high r, and lower it whenever a set S stops the
topping-up.
"""

from collections.abc import Collection, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from certgen.axioms.verdict import Verdict
from certgen.definitions.cell import Bound, Json
from certgen.prices.electorate import Electorate
from certgen.prices.flows import Flow
from certgen.prices.market import Market, Prices
from certgen.prices.settle import settle
from certgen.runs.run import Run
from certgen.solvers import Array

MANY_MEMBERS = 100
_SPARE = Fraction(1, 100)  # of the rate
_BALANCING_ROUNDS = 300
_TINY = 1e-100  # keeps the guess clear of 0/0 and of overflow


class _Rate(NamedTuple):
    value: Fraction  # as a share of the total weight, for each unit of cost
    poorest: list[int]  # members whose supporters can just afford it; none if the budget sets it


def payments(
    electorate: Electorate,
    committee: Sequence[int],
    run: Run,
    *,
    costs: Sequence[int] | None = None,
    budget: int | None = None,
) -> Verdict:
    """`costs` are whole numbers, the first for candidate 1. With a `budget`, voters hold it all."""
    cost: Array = np.array([0, *(costs or [1] * electorate.m)], dtype=object)
    paid_for = [c for c in committee if cost[c]]
    if (refutation := unpaid_member(electorate, paid_for)) is not None:
        return refutation
    limits = [] if budget is None else [_Rate(Fraction(1, budget), [])]
    if paid_for:
        limits.append(_affordable(electorate, _likely_poorest(electorate, paid_for, cost), cost))
    rate, market = min(limits, key=lambda limit: limit.value), Market(electorate, committee, "weak")
    # With many members the last bit of money takes long paths, so first try to leave some spare.
    spare = _SPARE if len(paid_for) > MANY_MEMBERS else 0
    while True:
        tried = rate.value * (1 - spare)
        answer = _weak_prices(market, tried, cost[market.goods], run)
        if not isinstance(answer, Prices):
            if not spare:
                return _refutation(market, answer, rate, cost)
            spare = 0
            continue
        flow = Flow.of_prices(market, committee, answer)
        flow, poorest = _topped_up(flow, committee, cost, tried, run)
        if not poorest:
            return Verdict(True, payment_table(flow, tried))
        while poorest:  # the set that can afford least lies within each set that stops the payments
            rate = _affordable(electorate, poorest, cost)
            _, poorest = _topped_up(
                Flow.nothing(electorate, poorest), poorest, cost, rate.value, run
            )


def _weak_prices(market: Market, rate: Fraction, costs: Array, run: Run) -> Prices | Array:
    """No load is above 1, so a higher capacity is capped, and its weight is not needed."""
    ample = 1 // rate + 1  # the solvers refuse numbers that are too far apart
    answer = settle(market, Bound(rate), run, np.minimum(costs, np.array(ample, dtype=object)))
    return answer if isinstance(answer, Prices) else answer * (costs <= ample)


def _refutation(market: Market, t: Array, rate: _Rate, cost: Array) -> Verdict:
    """From weights that rule out weak prices at the rate, and the set that rules out more."""
    y = market.by_candidate(t)
    if rate.poorest:
        y[rate.poorest] -= Fraction(int(y @ cost), cost[rate.poorest].sum())
    return Verdict.of_multipliers(y)


def unpaid_member(electorate: Electorate, members: Collection[int]) -> Verdict | None:
    """The refutation, if nobody approves one of these."""
    if not (unapproved := set(members).difference(electorate.candidate.tolist())):
        return None
    first = min(unapproved)
    return Verdict.of_multipliers(-1 if c == first else 0 for c in range(electorate.m + 1))


def payment_table(flow: Flow, rate: Fraction) -> Json:
    """The proof, in the units of the election's own weights."""
    electorate = flow.electorate
    total = Fraction(electorate.total, electorate.unit)
    table = flow.table(flow.money > 0, flow.money, flow.unit * electorate.unit)
    return {"price": str(rate * total), "payments": table}


def likely_rate(electorate: Electorate, committee: Sequence[int]) -> Fraction:
    """About the highest share of the weight that each seat can be paid, and never less than it."""
    cost = np.ones(electorate.m + 1, dtype=object)
    return _affordable(electorate, _likely_poorest(electorate, list(committee), cost), cost).value


def _affordable(electorate: Electorate, members: Collection[int], cost: Array) -> _Rate:
    support = electorate.share(electorate.counts(members) > 0)
    return _Rate(support / cost[list(members)].sum(), sorted(members))


def _likely_poorest(electorate: Electorate, members: list[int], cost: Array) -> list[int]:
    """A guess in floats. Ballots shift their money to the poorer members, which ranks them."""
    flow, fees = Flow.nothing(electorate, members), (cost[members] / cost.max()).astype(float)
    place = np.zeros(electorate.m + 1, int)
    place[members] = np.arange(len(members))
    member, pull = place[flow.member], np.ones(len(members))
    for _ in range(min(_BALANCING_ROUNDS, len(members) ** 2)):
        parts = pull[member] / np.bincount(flow.payer, pull[member])[flow.payer]
        received = np.bincount(member, parts * electorate.shares[flow.payer])
        pull = pull * np.maximum(fees, _TINY) / np.maximum(received, _TINY)
        pull = np.maximum(pull / pull.max(), _TINY)
    order = np.argsort(-pull, kind="stable")
    first = np.full(len(electorate.ballots), len(members))
    np.minimum.at(first, flow.payer, np.argsort(order)[member])
    supports = np.cumsum(np.bincount(first, electorate.shares, len(members) + 1))[:-1]
    size = int((supports / np.maximum(np.cumsum(fees[order]), _TINY)).argmin()) + 1
    return [members[i] for i in order[:size]]


def _topped_up(
    flow: Flow, committee: Collection[int], cost: Array, rate: Fraction, run: Run
) -> tuple[Flow, set[int]]:
    """With the members that stop it, if any."""
    price = rate * flow.electorate.total * flow.unit
    prices = {c: price.numerator * cost[c] for c in committee}
    return flow.finer(price.denominator).topped_up(prices, run)
