"""Reads a leaf of a branch tree back from a certificate, for those who typeset or translate it."""

from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from typing import Any, NamedTuple

from certgen.definitions.cell import Json, unspell

Number = Any  # whatever the reader's `ratio` returns

_BASE = 36  # of the character that says how many candidates a ballot gives away


class Gift(NamedTuple):
    share: Fraction  # of the mixture
    given: frozenset[int]


class Offer(NamedTuple):
    conceded: Number
    prices: dict[int, Number]  # of free candidates; one who is left out costs nothing
    gifts: list[Gift]  # none if the leaf lists the ballot's prices


class LeafReader:
    """For `{}`, a price table or a mixture. `ratio` is `Fraction`, or division for quick figures.

    Prices are not rounded up as they are in a `budget` claim, so loads can only come out lower.
    """

    def __init__(
        self,
        leaf: Json,
        ballots: Iterable[str],
        utilities: Mapping[int, int],
        ratio: Callable[[int, int], Number],
    ) -> None:
        self.table, self.utilities, self.ratio = leaf.get("prices", {}), utilities, ratio
        self.ranks = [{c: i for i, c in enumerate(order)} for order in leaf.get("orders", ())]
        places = []
        for group in leaf.get("mixture", ()):
            choices = [(Fraction(share), order, given) for share, order, given in group]
            places += [(choices, position) for position in range(len(choices[0][2]))]
        self.places = dict(zip(sorted(ballots, key=unspell), places, strict=True)) if places else {}

    def offer(self, ballot: str, free: frozenset[int], need: int) -> Offer:
        """For a ballot that is not skipped, with its free candidates and its remaining need > 0."""
        zero = self.ratio(0, 1)
        if ballot in self.table:
            row = zip(unspell(ballot), self.table[ballot], strict=True)
            prices = {c: self._read(price) for c, price in row if c in free}
            return Offer(max(zero, 1 - sum(sorted(prices.values())[:need])), prices, [])
        conceded, prices, gifts = zero, {}, self._gifts(ballot, free)
        for share, given in gifts:
            top, bottom = share.as_integer_ratio()
            lack = need - sum(self.utilities[c] for c in given)
            if lack <= 0:
                conceded += self.ratio(top, bottom)
                continue
            for c in free - given:
                price = self.ratio(top * min(self.utilities[c], lack), bottom * lack)
                prices[c] = prices.get(c, zero) + price
        return Offer(conceded, prices, gifts)

    def _read(self, spelled: str) -> Number:
        top, _, bottom = spelled.partition("/")
        return self.ratio(int(top), int(bottom or 1))

    def _gifts(self, ballot: str, free: frozenset[int]) -> list[Gift]:
        if not self.places:
            return _NO_GIFT
        choices, position = self.places[ballot]
        return [
            Gift(share, self._first(free, self.ranks[order], given[position]))
            for share, order, given in choices
            if share
        ]

    @staticmethod
    def _first(free: frozenset[int], rank: dict[int, int], count: str) -> frozenset[int]:
        if count == "*":
            return free
        ordered = sorted(free, key=lambda c: rank.get(c, len(rank) + c))
        return frozenset(ordered[: int(count, _BASE)])


_NO_GIFT = [Gift(Fraction(1), frozenset())]
