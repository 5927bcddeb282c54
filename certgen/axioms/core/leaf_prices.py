"""How the leaves of a branch tree spell prices: as tables while they are small, or mixtures."""

from fractions import Fraction
from itertools import pairwise
from string import ascii_lowercase, digits

import numpy as np

from certgen.definitions.cell import Json
from certgen.prices.choices import MOST_GIVEN, dearest_first
from certgen.prices.market import Market, Prices
from certgen.prices.relaxation import Mixture, Part
from certgen.solvers import Array

_MOST_LISTED = 20_000  # prices in all the tables of a tree that branches
_CHARACTERS = np.frombuffer(f"{digits}{ascii_lowercase}*".encode(), np.uint8)
_ALL = MOST_GIVEN + 1


class LeafWriter:
    """Tables are version 1, and people can read them. Mixtures take far fewer bytes."""

    def __init__(self, *, tables_allowed: bool) -> None:
        self._allowed = tables_allowed
        self._listed = 0
        self._tables: list[tuple[Json, Json]] = []  # each leaf, and the table that may replace it

    def leaf(self, market: Market, mixture: Mixture, prices: Prices, *, at_root: bool) -> Json:
        counts = [_given(market, part) for part in mixture.parts]
        if self._allowed and (at_root or any(count is None for count in counts)):
            return {"prices": market.table(prices)}
        leaf = _spell(market, mixture, [count for count in counts if count is not None])
        self._listed += len(market.good)
        if self._allowed and self._listed <= _MOST_LISTED:
            self._tables.append((leaf, market.table(prices)))
        return leaf

    def finish(self) -> None:
        """Now that the tree is complete, change its leaves to tables if they are all small."""
        if self._listed <= _MOST_LISTED:
            for leaf, table in self._tables:
                leaf.clear()
                leaf["prices"] = table


def _given(market: Market, part: Part) -> Array | None:
    """For each ballot, the position of its character; None if one gives away too many to say."""
    counts = market.given_away(part.denominators)
    nothing = market.charges_nothing(part.denominators)
    if (counts[~nothing] > MOST_GIVEN).any():
        return None
    by_ballot = np.zeros(len(market.electorate.ballots), np.uint8)
    by_ballot[market.buyers] = np.where(nothing, _ALL, counts)
    return by_ballot


def _spell(market: Market, mixture: Mixture, counts: list[Array]) -> Json:
    # A group's run takes in the ballots up to the next group's first buyer.
    firsts = market.buyers[np.searchsorted(market.group, np.arange(1, market.groups))]
    runs = pairwise([0, *firsts.tolist(), len(market.electorate.ballots)])
    texts = [_CHARACTERS[count].tobytes().decode() for count in counts]
    orders = [tuple(market.goods[dearest_first(part.point)].tolist()) for part in mixture.parts]
    position = {order: n for n, order in enumerate(dict.fromkeys(orders))}
    groups = [
        [
            [str(Fraction(part.weights[group], mixture.unit)), position[order], text[start:end]]
            for part, order, text in zip(mixture.parts, orders, texts, strict=True)
            if part.weights[group]
        ]
        for group, (start, end) in enumerate(runs)
    ]
    return {"orders": [list(order) for order in position], "mixture": groups}
