"""The PAV score: who beats whom by it, and the committees that no other beats."""

from fractions import Fraction
from functools import lru_cache
from itertools import accumulate, combinations
from typing import NamedTuple

from verifier.errors import WrongProof, braces
from verifier.rules.base import Set, first, harmonic_unit
from verifier.rules.profile import Profile

RULES = ("pav", "seqpav", "revseqpav")


@lru_cache(maxsize=64)
def harmonic_numbers(n: int) -> list[int]:
    """H(0), ..., H(n), times harmonic_unit(n)."""
    return list(accumulate((harmonic_unit(n) // i for i in range(1, n + 1)), initial=0))


def is_rival(rule: str, rival: Set, k: int, m: int | None) -> bool:
    """Of {1..j}, with j = |R|, when seqpav adds 1 to k in turn and revseqpav removes m to k+1."""
    j = len(rival)
    if rule == "pav":
        return j == k
    if rule == "seqpav":
        return 1 <= j <= k and first(j - 1) <= rival
    return m is not None and k <= j < m and rival <= first(j + 1)


class Unbeaten(NamedTuple):
    """No committee has a higher PAV score than W."""

    profile: Profile
    committee: Set

    def check(self) -> None:
        w, best = self.committee, self._score(self.committee)
        for rival in map(frozenset, combinations(self.contenders(), len(w))):
            if (score := self._score(rival)) > best:
                more = f"has the PAV score {score}, more than the {best} of {braces(w)}"
                raise WrongProof(f"{braces(rival)} {more}")

    def contenders(self) -> Set:
        """A loser whom nobody approves is no better than a member who is left out."""
        return self.committee.union(*self.profile.weights)

    def _score(self, members: Set) -> Fraction:
        longest, weights = self.profile.longest, self.profile.weights
        h = harmonic_numbers(longest)
        total = sum(weight * h[len(ballot & members)] for ballot, weight in weights.items())
        return Fraction(total, self.profile.total * harmonic_unit(longest))
