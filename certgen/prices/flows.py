"""What ballots pay to the members that they approve, and its spelling in a certificate."""

from collections.abc import Collection, Mapping
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from certgen.definitions.cell import spell
from certgen.exact.max_flow import Transport
from certgen.prices.electorate import Electorate
from certgen.prices.market import Market, Prices
from certgen.runs.run import Run
from certgen.solvers import Array


class Flow(NamedTuple):
    """An entry is an approval of a member. A ballot owns its whole weight times `unit`."""

    electorate: Electorate
    payer: Array  # by entry: the ballot's position
    member: Array
    money: Array
    unit: int

    @staticmethod
    def nothing(
        electorate: Electorate, members: Collection[int], payers: Array | None = None
    ) -> "Flow":
        """`payers` are booleans by ballot: the only ones to have entries."""
        entries = electorate.marks(members)
        if payers is not None:
            entries &= payers[electorate.owner]
        payer, member = electorate.owner[entries], electorate.candidate[entries]
        return Flow(electorate, payer, member, np.zeros(len(payer), dtype=object), 1)

    @staticmethod
    def of_prices(market: Market, committee: Collection[int], prices: Prices) -> "Flow":
        parts = market.by_approval(prices)[market.electorate.marks(committee)]
        return Flow.nothing(market.electorate, committee).paying(parts, prices.unit)

    def paying(self, parts: Array, unit: int) -> "Flow":
        """Each entry pays this part of its ballot, over `unit`."""
        return self._replace(money=parts.astype(object) * self.weights(), unit=unit)

    def weights(self) -> Array:
        """By entry: that of its ballot."""
        weights: Array = self.electorate.weights[self.payer].astype(object)
        return weights

    def finer(self, factor: int) -> "Flow":
        return self._replace(money=self.money * factor, unit=self.unit * factor)

    def topped_up(self, prices: Mapping[int, int], run: Run) -> tuple["Flow", set[int]]:
        """As near to these members' prices as possible, and the members that stop it, if any."""
        transport = Transport(self.payer, self.member, self.money.tolist(), self.left().tolist())
        short = transport.top_up(prices, run)
        return self._replace(money=np.array(transport.paid, dtype=object)), short

    def left(self) -> Array:
        """By ballot."""
        left: Array = self.electorate.weights.astype(object) * self.unit
        np.subtract.at(left, self.payer, self.money)
        return left

    def received(self) -> Array:
        """By candidate number."""
        received = np.zeros(self.electorate.m + 1, dtype=object)
        np.add.at(received, self.member, self.money)
        return received

    def table(self, listed: Array, numerators: Array, unit: int) -> dict[str, list[str]]:
        """Numbers by entry, for the ballots that have an entry in `listed`."""
        numbers, ballots = numerators.tolist(), self.electorate.ballots
        text = {n: str(Fraction(n, unit)) for n in set(numbers)}
        starts = np.searchsorted(self.payer, np.arange(len(ballots) + 1)).tolist()
        return {
            spell(ballots[i]): [text[n] for n in numbers[starts[i] : starts[i + 1]]]
            for i in np.unique(self.payer[listed]).tolist()
        }

    def shares_table(self, committee: Collection[int]) -> dict[str, list[str]]:
        """As a `flow` of the format, which leaves out the ballots that pay by its default."""
        electorate, weights = self.electorate, self.weights()
        held = electorate.counts(committee)
        content = held == np.diff(electorate.starts)
        default = self.money * (held + 1)[self.payer] == weights * self.unit
        listed = ~default & ~content[self.payer]
        return self.table(listed, self.money // weights, self.unit)
