"""Ballots with weights, from an election, a counterexample or a distribution."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import cached_property

from verifier.rules.base import Set, Weight, common_unit, scaled


class Profile:
    """w[A] is weights[A] / unit, and the share x[A] is weights[A] / total."""

    def __init__(self, m: int, weights: Mapping[Set, Weight | int]) -> None:
        self.m, self.unit = m, common_unit(weights.values())
        self.weights = {ballot: scaled(weight, self.unit) for ballot, weight in weights.items()}
        self.total = sum(self.weights.values())
        self.approvals = sum(map(len, weights))
        self.longest = max(map(len, weights), default=0)

    @cached_property
    def sorted_ballots(self) -> list[Set]:
        return sorted(self.weights, key=sorted)

    def share(self, supports: Callable[[Set], bool]) -> Fraction:
        return Fraction(sum(w for a, w in self.weights.items() if supports(a)), self.total)
