"""The setting of a claim, and the certificate's spelling of sets."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from certgen.errors import InputError

Json = dict[str, Any]
QUOTAS = ("hare", "droop")


@dataclass(frozen=True)
class Bound:
    value: Fraction
    strict: bool = False

    def admits(self, number: Fraction) -> bool:
        return number < self.value if self.strict else number <= self.value


class Quota(NamedTuple):
    """What an objection must stay within: its support is at most `rate` times what it asks for."""

    rate: Fraction  # 1/Q: the share of the voters for one seat, or for one unit of money
    strict: bool  # the support must even stay below that

    @staticmethod
    def named(name: str, k: int) -> "Quota":
        check_choice("quota", name, QUOTAS)
        return Quota(Fraction(1, k if name == "hare" else k + 1), strict=name == "hare")

    @staticmethod
    def of_factor(factor: Fraction, whole: int) -> "Quota":
        """An axiom holds under it exactly if its factor is at most this. `whole` is k or B."""
        return Quota(Fraction(factor, whole), strict=False)

    @property
    def stable(self) -> Bound:
        """On an excess."""
        return Bound(Fraction(0), self.strict)


@dataclass(frozen=True)
class Cell:
    """All elections with m candidates and k seats, of which at least one candidate loses."""

    m: int | None  # None: every m > k
    k: int
    quota: str = "hare"
    max_deviation: int | None = None

    def __post_init__(self) -> None:
        check_choice("quota", self.quota, QUOTAS)
        check_count("k", self.k)
        if self.max_deviation is not None:
            check_count("the largest deviation", self.max_deviation)
        if self.m is not None:
            check_count("m", self.m)
            self._check_seats(self.m)

    def _check_seats(self, m: int) -> None:
        if self.k >= m:
            raise InputError(f"k = {self.k} must be less than the m = {m} candidates")

    def __str__(self) -> str:
        return f"{self.quota.title()} ({self.m or 'any'},{self.k})"

    @property
    def q(self) -> int:
        """One seat costs the share 1/q of the voters."""
        return self.k if self.quota == "hare" else self.k + 1

    @property
    def largest(self) -> int:
        return min(self.k, self.max_deviation or self.k)

    @property
    def stable(self) -> Bound:
        return Bound(Fraction(0), strict=self.quota == "hare")

    def claim(self, kind: str, **fields: Any) -> Json:
        return {"kind": kind, "m": self.m or "any", "k": self.k, "quota": self.quota, **fields}


class Contest(Cell):
    """The candidates and seats of one election, in which every candidate may win."""

    def _check_seats(self, m: int) -> None:
        if self.k > m:
            raise InputError(f"k = {self.k} must be at most the m = {m} candidates")


def check_count(name: str, number: object) -> None:
    if type(number) is not int or number < 1:
        raise InputError(f"{name} must be a whole number from 1, not {number!r}")


def check_choice(name: str, choice: object, options: Iterable[str]) -> None:
    if choice not in list(options):
        raise InputError(f"{name} must be one of {', '.join(options)}, not {choice!r}")


def choices(name: str, chosen: str | Iterable[str], options: Sequence[str]) -> list[str]:
    unique = list(dict.fromkeys([chosen] if isinstance(chosen, str) else chosen))
    for choice in unique:
        check_choice(name, choice, options)
    return unique


def spell(candidates: Iterable[int]) -> str:
    return ",".join(map(str, sorted(candidates)))


def unspell(text: str) -> list[int]:
    return [int(c) for c in text.split(",") if c]


def mask(candidates: Iterable[int]) -> int:
    """Searches hold sets as integers: bit c-1 is candidate c."""
    return sum(1 << (c - 1) for c in candidates)


def members(bits: int) -> list[int]:
    return [c for c in range(1, bits.bit_length() + 1) if bits >> (c - 1) & 1]
