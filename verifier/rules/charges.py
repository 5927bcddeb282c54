"""The base and the loads at a leaf of a branch tree.

A ballot that needs a further utility r concedes a part of itself, and puts prices on its options.
What it concedes, and the prices of any options whose utility reaches r, add up to at least 1.
"""

from verifier.errors import WrongProof
from verifier.rules.base import Set
from verifier.rules.cell import Setting
from verifier.rules.mixture import Mixture, given_away
from verifier.rules.profile import Profile
from verifier.rules.table import Table

MONEY_GRID = 2**32  # with costs, prices are rounded up to multiples of 1/MONEY_GRID


class Charges:
    """`base` and `load` are shares of the voters, counted in parts of which `everyone` make 1."""

    def __init__(
        self, profile: Profile, setting: Setting, prices: Table | Mixture, grid: int
    ) -> None:
        self._weights, self._setting, self._grid = profile.weights, setting, grid
        self._table = prices if isinstance(prices, Table) else Table({})
        self._choices = prices.by_ballot(profile) if isinstance(prices, Mixture) else {}
        self._unit = prices.unit  # of the leaf's own numbers: listed prices, or shares
        if self._table.rows and setting.costs is not None:
            raise WrongProof("a price table is for committees only")
        self.everyone = profile.total * self._unit * grid
        self.base, self.load = 0, [0] * (profile.m + 1)

    def concede(self, ballot: Set) -> None:
        self.base += self._weights[ballot] * self._unit * self._grid

    def price(self, ballot: Set, options: Set, r: int) -> None:
        weight = self._weights[ballot]
        if ballot in self._table.rows:
            self._as_listed(weight * self._grid, self._table.row(ballot, ballot), options, r)
            return
        for share, order, j in self._choices.get(ballot) or [(self._unit, {}, 0)]:
            if j == 0:
                self._by_utility(weight * share, options, r)
            else:
                given = given_away(options, order, j)
                self._by_utility(weight * share, options - given, r - self._setting.utility(given))

    def _as_listed(self, weight: int, price: dict[int, int], options: Set, r: int) -> None:
        """Concede what the r cheapest options lack of 1."""
        self.base += weight * max(0, self._unit - sum(sorted([price[c] for c in options])[:r]))
        for c in options:
            self.load[c] += weight * price[c]

    def _by_utility(self, weight: int, kept: Set, d: int) -> None:
        """Concede everything if d <= 0, and else ask min(1, utility(c)/d) for what is kept."""
        grid, load, utility = self._grid, self.load, self._setting.utilities
        if d <= 0:
            self.base += weight * grid
        elif utility is None:  # the same as below, for one price 1/d
            amount = weight * ((grid + d - 1) // d)
            for c in kept:
                load[c] += amount
        else:
            for c in kept:  # (n + d - 1) // d is n/d rounded up
                load[c] += weight * (grid if utility[c] >= d else (grid * utility[c] + d - 1) // d)
