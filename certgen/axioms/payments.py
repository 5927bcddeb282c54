"""Priceability in the sense of Peters and Skowron.

Payments at the price r exist exactly when (a) weak prices keep every load within r, a ballot's
price for a non-member being what it has left, and (b) each set S of members has supporters with at
least r|S| in all. Given both, augmenting paths top the payments up to r, and no ballot's leftover
grows on the way. So we start from a high r, and lower it whenever a set S stops the topping-up.
"""

from collections.abc import Collection, Sequence
from fractions import Fraction

import numpy as np

from certgen.cell import Bound, Json, spell
from certgen.pricing.electorate import Electorate
from certgen.pricing.market import Market, Prices
from certgen.pricing.settle import settle
from certgen.run import Run


def payments(electorate: Electorate, committee: Sequence[int], run: Run) -> tuple[bool, Json]:
    def fair_price(members: Collection[int]) -> Fraction:
        return electorate.share(electorate.counts(members) > 0) / len(members)

    market = Market(electorate, committee, "weak")
    poorest: Collection[int] = min([committee, *([c] for c in committee)], key=fair_price)
    y = np.zeros(electorate.m + 1, dtype=object)
    if fair_price(poorest) == 0:
        y[list(poorest)] = -1
        return False, {"multipliers": [str(n) for n in y[1:]]}
    while True:
        price = fair_price(poorest)
        answer = settle(market, Bound(price), run)
        if not isinstance(answer, Prices):
            y[market.goods] = answer.astype(object)
            y[list(poorest)] -= Fraction(y.sum(), len(poorest))
            return False, {"multipliers": [str(n) for n in y[1:]]}
        flow = _Flow(market, committee, answer, price)
        poorest = flow.top_up(run)
        if not poorest:
            return True, flow.proof()


class _Flow:
    """Money in whole units, from ballots (by number) to the members that they approve."""

    def __init__(
        self, market: Market, committee: Sequence[int], prices: Prices, price: Fraction
    ) -> None:
        self.electorate = electorate = market.electorate
        amount = price * electorate.total * prices.unit
        self.price, self.unit = amount.numerator, amount.denominator * prices.unit
        self.payers: dict[int, list[int]] = {c: [] for c in committee}
        self.received = dict.fromkeys(committee, 0)
        self.paid: list[dict[int, int]] = []
        self.left: list[int] = []
        numerators = iter(market.by_approval(prices))
        for i, weight in enumerate(electorate.weights.tolist()):
            row = {c: next(numerators) * weight * amount.denominator for c in electorate.ballots[i]}
            self.paid.append({c: money for c, money in row.items() if c in self.payers})
            self.left.append(weight * self.unit - sum(self.paid[i].values()))
            for c, money in self.paid[i].items():
                self.payers[c].append(i)
                self.received[c] += money

    def top_up(self, run: Run) -> set[int]:
        """Bring every member to the price, or return members whose supporters cannot afford it."""
        for member in sorted(self.payers, key=lambda c: len(self.payers[c])):
            while self.received[member] < self.price:
                run.check_clock()
                path, reached = self._path(member)
                if not path:
                    return reached
                self._push(path)
        return set()

    def _path(self, member: int) -> tuple[list[int], set[int]]:
        """Members, each of whom can take over a payment to the next; the last has spare money."""
        paths, queue = {member: [member]}, [member]
        for c in queue:
            if any(self.left[i] for i in self.payers[c]):
                return paths[c], set(paths)
            for i in self.payers[c]:
                for other, money in self.paid[i].items():
                    if money and other not in paths:
                        paths[other] = [*paths[c], other]
                        queue.append(other)
        return [], set(paths)

    def _push(self, path: list[int]) -> None:
        hops = list(zip(path, [*path[1:], None], strict=True))

        def spare(i: int, source: int | None) -> int:
            return self.left[i] if source is None else self.paid[i].get(source, 0)

        capacities = (sum(spare(i, source) for i in self.payers[c]) for c, source in hops)
        amount = min(self.price - self.received[path[0]], *capacities)
        self.received[path[0]] += amount
        for c, source in hops:
            wanted = amount
            for i in self.payers[c]:
                if moved := min(wanted, spare(i, source)):
                    self.paid[i][c] += moved
                    if source is None:
                        self.left[i] -= moved
                    else:
                        self.paid[i][source] -= moved
                    wanted -= moved

    def proof(self) -> Json:
        amounts = {self.price}.union(*(row.values() for row in self.paid))
        text = {n: str(Fraction(n, self.unit * self.electorate.unit)) for n in amounts}
        rows = zip(self.electorate.ballots, self.paid, strict=True)
        return {
            "price": text[self.price],
            "payments": {
                spell(ballot): [text[n] for n in row.values()]
                for ballot, row in rows
                if any(row.values())
            },
        }
