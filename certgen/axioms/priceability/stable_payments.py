"""Stable priceability: payments against which no loser's voters can offer more than the price."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import gcd

import numpy as np

from certgen.axioms.core.core_plus import ReserveMarket
from certgen.axioms.priceability.payments import (
    MANY_MEMBERS,
    likely_rate,
    payment_table,
    unpaid_member,
)
from certgen.axioms.priceability.stable_guesses import balanced_payments
from certgen.axioms.verdict import Verdict
from certgen.definitions.cell import Bound
from certgen.exact.game import TOLERANCE
from certgen.prices.electorate import Electorate
from certgen.prices.flows import Flow
from certgen.prices.guesses import whole_numbers
from certgen.prices.market import Prices
from certgen.prices.settle import Question
from certgen.runs.run import Run
from certgen.solvers import Array


def stable_payments(electorate: Electorate, committee: Sequence[int], run: Run) -> Verdict:
    if (refutation := unpaid_member(electorate, committee)) is not None:
        return refutation
    if len(committee) > MANY_MEMBERS:  # the LP then needs very many rounds to fill every member
        for flow in balanced_payments(
            electorate, committee, likely_rate(electorate, committee), run
        ):
            if _is_stable(flow := _levelled(flow, committee), committee):
                return _proof(flow)
    market = ReserveMarket(electorate, committee, stable=True)
    answer = _StablePayments(market, committee, run).answer()
    if not isinstance(answer, Prices):
        return Verdict.of_multipliers(market.by_candidate(answer))
    return _proof(_levelled(Flow.of_prices(market, committee, answer), committee))


def _levelled(flow: Flow, committee: Sequence[int]) -> Flow:
    """Rounded payments differ a little from member to member, and are cut down to the lowest."""
    received = flow.received()
    surplus, money = (received - received[list(committee)].min()).tolist(), flow.money.tolist()
    for entry, c in enumerate(flow.member.tolist()):
        refund = min(money[entry], surplus[c])
        money[entry] -= refund
        surplus[c] -= refund
    return flow._replace(money=np.array(money, dtype=object))


def _is_stable(levelled: Flow, committee: Sequence[int]) -> bool:
    electorate = levelled.electorate
    offers, totals = levelled.left(), np.zeros(electorate.m + 1, dtype=object)
    np.maximum.at(offers, levelled.payer, levelled.money)
    of_loser = ~electorate.marks(committee)
    np.add.at(totals, electorate.candidate[of_loser], offers[electorate.owner[of_loser]])
    price = levelled.received().max()
    return bool(price > 0 and totals.max() <= price)


def _proof(levelled: Flow) -> Verdict:
    price = Fraction(levelled.received().max(), levelled.unit * levelled.electorate.total)
    return Verdict(True, payment_table(levelled, price))


class _StablePayments(Question):
    """The members must all get the same, and that is the losers' bound."""

    def __init__(self, market: ReserveMarket, committee: Sequence[int], run: Run) -> None:
        super().__init__(market, Bound(Fraction(1, len(committee))), run)
        self.filled = self._elected = market.elected
        self._committee = list(committee)

    def accepted(self, prices: Prices) -> Prices | None:
        flow = _levelled(Flow.of_prices(self.market, self._committee, prices), self._committee)
        return prices if _is_stable(flow, self._committee) else None

    def promising(self, loads: Array) -> bool:
        lowest = loads[self._elected].min()
        return bool(loads[~self._elected].max(initial=0) <= lowest * (1 + TOLERANCE))

    def guesses(self, point: Array) -> Iterator[Array]:
        """Multipliers must sum to 0, so the members share what rounding leaves over."""
        for whole in whole_numbers(point):
            whole = whole.astype(object)
            y = whole * len(self._committee) - self._elected.astype(object) * whole.sum()
            if y.any():
                yield y // gcd(*y.tolist())
