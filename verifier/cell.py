"""The setting of a claim: how many candidates and seats, and which quota."""

from fractions import Fraction
from typing import NamedTuple

from verifier.errors import WrongProof, braces
from verifier.fields import Field, Set

QUOTAS = ("hare", "droop")


class Bound(NamedTuple):
    value: Fraction  # an upper bound
    strict: bool = False

    def admits(self, number: Fraction) -> bool:
        return number < self.value if self.strict else number <= self.value

    def require(self, number: Fraction, what: str) -> None:
        if not self.admits(number):
            relation = "<" if self.strict else "<="
            raise WrongProof(f"{what} = {number}, which is not {relation} {self.value}")


class Cell(NamedTuple):
    m: int | None  # None: every m > k
    k: int
    quota: str
    largest: int  # the most members that a deviation may have

    def stable(self) -> Bound:
        """What stability asks of every excess."""
        return Bound(Fraction(0), strict=self.quota == "hare")

    def cost(self, seats: int) -> Fraction:
        """The share of the voters that can afford so many seats."""
        return Fraction(seats, self.k if self.quota == "hare" else self.k + 1)

    def committee(self, field: Field) -> Set:
        members = field.candidates(self.m)
        if len(members) != self.k:
            raise field.wrong(f"the committee {braces(members)} does not have {self.k} members")
        return members

    def deviation(self, field: Field) -> Set:
        members = field.candidates(self.m)
        if not 1 <= len(members) <= self.largest:
            raise field.wrong(f"the deviation {braces(members)} needs 1 to {self.largest} members")
        return members


def read_cell(claim: Field, *, any_m: bool = False) -> Cell:
    m = None if any_m and claim["m"].value == "any" else claim["m"].integer(2)
    k = claim["k"].integer(1, None if m is None else m - 1)
    claim.limits.check("candidates", k)
    return Cell(m, k, claim["quota"].choice(QUOTAS), largest=k)


def supports(ballot: Set, deviation: Set, committee: Set) -> bool:
    return len(ballot & deviation) > len(ballot & committee)
