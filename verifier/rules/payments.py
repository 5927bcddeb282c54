"""Priceability in the sense of Peters and Skowron, plain or stable, for seats or for money."""

from collections.abc import Mapping
from fractions import Fraction
from itertools import accumulate
from typing import NamedTuple

from verifier.errors import WrongProof, braces
from verifier.rules.base import common_unit, harmonic_unit, scaled
from verifier.rules.cell import Setting
from verifier.rules.profile import Profile
from verifier.rules.table import Table


class Paid(NamedTuple):
    price: Fraction  # r
    table: Table  # what a ballot's voters pay together for each member that they approve


def _highest_price(profile: Profile, setting: Setting) -> Fraction | None:
    """R = Σ w / B. A committee's price has no ceiling."""
    if setting.costs is None:
        return None
    return Fraction(profile.total, profile.unit * setting.budget)


class Payments(NamedTuple):
    """0 < r <= R;  no ballot pays more than w[A];  each member receives r cost(c);  and each
    loser's voters could offer at most r cost(c)."""

    profile: Profile
    setting: Setting
    stable: bool
    paid: Paid

    def check(self) -> None:
        (r, table), w = self.paid, self.setting.committee
        if r <= 0:
            raise WrongProof(f"the price {r} is not positive")
        if (highest := _highest_price(self.profile, self.setting)) is not None and r > highest:
            raise WrongProof(f"at the price {r} > {highest}, the voters hold less than the budget")
        one = table.unit * self.profile.unit
        money = [0] * (self.profile.m + 1)  # received by a member, or on offer to a loser
        for ballot, weight in self.profile.weights.items():
            left, largest = weight * table.unit, 0
            if ballot in table.rows:
                for c, amount in table.row(ballot, ballot & w).items():
                    payment = amount * self.profile.unit
                    money[c] += payment
                    left, largest = left - payment, max(largest, payment)
            if left < 0:
                raise WrongProof(
                    f"the ballot {braces(ballot)} overspends by {Fraction(-left, one)}"
                )
            offer = max(left, largest) if self.stable else left
            for c in ballot - w:
                money[c] += offer
        for c in range(1, self.profile.m + 1):
            total, price = Fraction(money[c], one), r * self.setting.cost(frozenset([c]))
            if c in w and total != price:
                raise WrongProof(f"member {c} receives {total}, which is not the price {price}")
            if total > price:
                could = "on offer" if self.stable else "left"
                raise WrongProof(f"the voters of {c} have {total} {could}, which is not <= {price}")


class NoPayments(NamedTuple):
    """y >= 0 for losers, and  K > r S  for every allowed price r,
    where K = Σ w[A] rate[A] and S = Σ y[c] cost(c)."""

    profile: Profile
    setting: Setting
    stable: bool
    multipliers: Mapping[int, Fraction]

    def check(self) -> None:
        w, unit = self.setting.committee, common_unit(self.multipliers.values())
        y = {c: scaled(multiplier, unit) for c, multiplier in self.multipliers.items()}
        for c in y:
            if y[c] < 0 and c not in w:
                raise WrongProof(f"the loser {c}'s multiplier {self.multipliers[c]} is negative")
        h = harmonic_unit(min(len(w), self.profile.longest) + 1) if self.stable else 1
        total = 0
        for ballot, weight in self.profile.weights.items():
            losers, members = sum(y[c] for c in ballot - w), [y[c] for c in ballot & w]
            if self.stable:  # equal parts for the n lowest of the members and the leftover's 0
                sums = enumerate(accumulate(sorted([0, *members])), 1)
                total += weight * min((losers + amount) * (h // n) for n, amount in sums)
            else:
                total += weight * min([losers, *members])
        k = Fraction(total, unit * h * self.profile.unit)
        s = Fraction(sum(y[c] * self.setting.cost(frozenset([c])) for c in y), unit)
        if (highest := _highest_price(self.profile, self.setting)) is None:
            if not (k >= 0 >= s and k > s):
                raise WrongProof(f"K = {k} and S = {s}, but the proof needs K >= 0 >= S and K > S")
        elif not (k >= 0 and k > highest * s):
            raise WrongProof(f"K = {k} and R S = {highest * s}, but K must be >= 0 and > R S")
