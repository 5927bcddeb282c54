"""What each ballot gives away at a leaf of a branch tree. Any choices would be sound."""

from collections.abc import Sequence
from typing import NamedTuple

from verifier.errors import WrongProof
from verifier.rules.base import Set, Weight, common_unit, scaled
from verifier.rules.profile import Profile

ALL = 255  # in place of a number j


class Choice(NamedTuple):
    share: Weight
    order: dict[int, int]  # the position of each candidate that it lists
    given: bytes  # a number j for each ballot of the group


class Mixture:
    def __init__(self, groups: Sequence[Sequence[Choice]]) -> None:
        for group in groups:
            if (total := sum(choice.share for choice in group)) != 1:
                raise WrongProof(f"the shares of a group sum to {total}, not 1")
        self.groups = groups
        self.unit = common_unit(choice.share for group in groups for choice in group)

    def by_ballot(self, profile: Profile) -> dict[Set, list[tuple[int, dict[int, int], int]]]:
        """Each ballot's choices: the share times `unit`, the order, and j."""
        rows = []
        for group in self.groups:
            shares = [scaled(choice.share, self.unit) for choice in group]
            orders = [choice.order for choice in group]
            for numbers in zip(*(choice.given for choice in group), strict=True):
                rows.append(list(zip(shares, orders, numbers, strict=True)))
        return dict(zip(profile.sorted_ballots, rows, strict=True))


def given_away(options: Set, order: dict[int, int], j: int) -> Set:
    """S: the first j of a ballot's free candidates."""
    if j == ALL:
        return options
    ranked = sorted([c for c in options if c in order], key=order.__getitem__)
    if len(ranked) < j:
        ranked += sorted(c for c in options if c not in order)
    return frozenset(ranked[:j])
