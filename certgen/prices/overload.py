"""The LP behind prices for all candidates at once: the least total overload.

It maximises  sum over buyers of x·cost(z)  -  capacities·z  over candidate weights z in a box,
where cost(z) is that of the buyer's cheapest choice.
Every overloaded candidate gets a weight, so that one round can relieve hundreds of them.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from certgen.prices.cutting_planes import CuttingPlanes
from certgen.prices.market import Market
from certgen.runs.run import Run
from certgen.solvers import Array, Rows, Variables

_SMOOTHING = 0.7  # cutting near the earlier points keeps the next one from jumping about


class Reply(NamedTuple):
    """What the buyers choose against some weights z. It costs each prices·z plus a constant."""

    prices: Array  # by entry
    constants: Array | float = 0.0  # by buyer


class Overload(CuttingPlanes[Array | None]):
    """`reply` takes weights by good, or None for the choice to start from.

    `shares` are the buyers', in the unit of the capacities. With `any_scale` the capacities are
    multiplied by whatever suits best, and goods whose weight may be negative must be filled.
    """

    def __init__(
        self,
        market: Market,
        shares: Array,
        reply: Callable[[Array | None], Reply],
        box: tuple[Array, Array],
        run: Run,
        *,
        any_scale: bool = False,
    ) -> None:
        self._reply, (self._least, self._most), self._any_scale = reply, box, any_scale
        goods, free = len(market.goods), np.full(market.groups, np.inf)
        # The variables: z, the cost of each group, and capacities·z.
        cost = np.repeat([0.0, -1.0, 1.0], [goods, market.groups, 1])
        lower = np.concatenate([self._least, -free, [0]])
        upper = np.concatenate([self._most, free, [0 if any_scale else np.inf]])
        super().__init__(market, shares, Variables(cost, lower, upper), run)
        self._capacities = self._centre = np.zeros(goods)
        self._cut(None, None)

    def allow(self, capacities: Array) -> None:
        """Set the capacities. They may only rise, and only for goods whose weight is >= 0."""
        self._capacities = capacities
        row = np.concatenate([capacities, np.zeros(self._market.groups), [-1]])
        self._add_rows(Rows.dense(row[None], 0))
        self.lower, self.upper = -np.inf, np.inf

    def rounds(self) -> Iterator[None]:
        """Pauses at each new `upper` or `lower` (the value at `point`); ends at the optimum."""
        goods = len(self._market.goods)
        while True:
            values = self._solve()
            yield
            z = np.clip(values[:goods], self._least, self._most)
            self._centre = _SMOOTHING * self._centre + (1 - _SMOOTHING) * z
            added = [self._cut(point, values) for point in (self._centre, z)]
            yield
            if not any(added):
                return

    def _cut(self, point: Array | None, violated_by: Array | None) -> bool:
        if point is not None and self._any_scale:
            filled = self._least < 0
            point = point - filled * (self._capacities @ point) / (self._capacities @ filled)
        cuts = self._cuts(point, *self._reply(point))
        if point is not None:
            value = cuts.load @ point[cuts.good] + cuts.constants.sum() - self._capacities @ point
            if value > self.lower:
                self.point, self.lower = point, value
        return self._add_new(cuts, violated_by)
