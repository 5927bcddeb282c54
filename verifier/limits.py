"""How much a certificate may ask of us. No limit bears on soundness."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from math import lcm

from verifier.errors import Malformed

DEFAULTS = {
    "bytes": 128_000_000,
    "bytes unpacked for each byte of gzip": 200,
    "JSON values": 12_000_000,
    "characters in a number": 1_000,
    "bits in a common denominator": 4_096,
    "levels in a tree": 200,
    "candidates": 100_000,
    "items in one enumeration": 2**20,
    "steps in all": 10**10,
    "steps for each byte of the file": 25_000,
}


@dataclass(frozen=True)
class Limits:
    """The default limits, all multiplied by `factor`."""

    factor: int = 1

    def __getitem__(self, what: str) -> int:
        return DEFAULTS[what] * self.factor

    def check(self, what: str, amount: int) -> None:
        if amount > self[what]:
            raise Malformed(f"over the limit of {self[what]:,} {what} (see --limit-factor)")

    def count(self, factors: Iterable[int]) -> int:
        """The size of a product of ranges, refused before it grows out of hand."""
        size = 1
        for factor in factors:
            size *= factor
            self.check("items in one enumeration", size)
        return size

    def denominator(self, numbers: Iterable[Fraction | int]) -> int:
        """A common denominator, refused before it grows out of hand."""
        common = 1
        for number in numbers:
            if common % number.denominator:
                common = lcm(common, number.denominator)
                self.check("bits in a common denominator", common.bit_length())
        return common


@cache
def harmonic_unit(k: int, limits: Limits) -> int:
    """The least common multiple of 1, 2, ..., k+1."""
    return limits.denominator(Fraction(1, n) for n in range(1, k + 2))
