"""How much a certificate may ask of us. A limit can only refuse a file."""

from collections.abc import Iterable
from fractions import Fraction
from math import lcm

from verifier.errors import OverLimit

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


class Limits:
    """The default limits, all multiplied by `factor`."""

    def __init__(self, factor: int = 1) -> None:
        self.factor = factor

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Limits) and self.factor == other.factor

    def __hash__(self) -> int:
        return hash(self.factor)

    def __repr__(self) -> str:
        return f"Limits(factor={self.factor})"

    def __getitem__(self, what: str) -> int:
        return DEFAULTS[what] * self.factor

    def check(self, what: str, amount: int) -> None:
        if amount > self[what]:
            raise OverLimit(f"over the limit of {self[what]:,} {what} (see --limit-factor)")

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
        for denominator in {number.denominator for number in numbers}:
            common = lcm(common, denominator)
            self.check("bits in a common denominator", common.bit_length())
        return common

    check_denominators = denominator  # where only the refusal matters
