"""Core+: a ballot pays for members, and for none more than it offers losers.

Its extreme choices are equal parts for its reserve and for some members. Under stable priceability
it may also keep no reserve, and then offers losers as much as it pays a member.
"""

from collections.abc import Collection

import numpy as np

from certgen.axioms.verdict import Verdict
from certgen.definitions.cell import Bound, Quota
from certgen.prices.choices import Choice
from certgen.prices.electorate import Electorate
from certgen.prices.flows import Flow
from certgen.prices.market import Demand, Market, Prices
from certgen.prices.settle import settle, thinned
from certgen.runs.run import Run
from certgen.solvers import Array


class ReserveMarket(Market):
    """A member's price is the payment for it, and a loser's is the offer."""

    def __init__(
        self, electorate: Electorate, committee: Collection[int], *, stable: bool = False
    ) -> None:
        needs, everyone = electorate.counts(committee) + 1, range(1, electorate.m + 1)
        if stable:  # members must be paid in full, so a ballot without losers takes part too
            needs = np.minimum(needs, np.diff(electorate.starts))
        super().__init__(electorate, committee, demand=Demand(needs, everyone, electorate.m))
        self._stable = stable
        # `cheapest` tries one part more than a ballot without losers needs, and never takes it.
        self._denominators = range(1, len(self._denominators) + 2)
        self.elected = np.isin(self.goods, list(committee))
        self.of_member = self.elected[self.good]
        held, entries = electorate.counts(committee)[self.buyers], np.flatnonzero(self.of_member)
        # Buyers with equally many members, and a row of those entries for each.
        self.blocks: list[tuple[Array, Array]] = []
        for count in np.unique(held):
            buyers = np.flatnonzero(held == count)
            firsts = (np.cumsum(held) - held)[buyers]
            self.blocks.append((buyers, entries[firsts[:, None] + np.arange(count)]))

    def cheapest(self, t: Array) -> Choice:
        t, inverses = self._with_inverses(t)
        weights = t[self.good]
        offers = np.add.reduceat(weights * ~self.of_member, self.starts)
        denominators = np.zeros(len(self.good), np.int32)
        costs, split = np.zeros(len(self.buyers), t.dtype), np.zeros(len(self.buyers), np.int32)
        for buyers, entries in self.blocks:
            entries = np.take_along_axis(entries, weights[entries].argsort(kind="stable"), axis=1)
            # Column j is for j + 1 equal parts: the reserve and the j cheapest members.
            sums = np.cumsum(np.column_stack([offers[buyers], weights[entries]]), axis=1)
            one_more = np.zeros(sums.shape, bool)
            if self._stable:  # or a further member in place of the reserve
                one_more[:, :-1] = weights[entries] < 0
                sums[:, :-1] = np.minimum(sums[:, :-1], sums[:, 1:])
            options = sums * inverses[1 : sums.shape[1] + 1]
            best = options.argmin(axis=1)
            chosen = np.arange(len(buyers)), best
            paid = np.arange(entries.shape[1]) < (best + one_more[chosen])[:, None]
            costs[buyers], split[buyers] = options[chosen], best + 1
            denominators[entries] = paid * split[buyers, None]
        return Choice(np.where(self.of_member, denominators, split[self.buyer]), costs)


def core_plus(
    electorate: Electorate, committee: Collection[int], quota: Quota, run: Run
) -> Verdict:
    """Under Hare, members may as well stay below 1/k too: keeping a little more does that."""
    market = ReserveMarket(electorate, committee)
    bound = Bound(quota.rate, quota.strict)
    answer = settle(market, bound, run)
    if isinstance(answer, Prices):
        table = Flow.of_prices(market, committee, answer).shares_table(committee)
        return Verdict(True, {"flow": table} if table else {})
    return Verdict.of_multipliers(market.by_candidate(thinned(market, bound, answer)))
