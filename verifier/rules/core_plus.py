"""Core+ (Becker, Greger and Peters): a flow with large reserves, or multipliers against one."""

from collections.abc import Mapping
from fractions import Fraction
from itertools import accumulate
from typing import NamedTuple

from verifier.errors import WrongProof, braces
from verifier.rules.base import Bound, common_unit, harmonic_unit, scaled
from verifier.rules.cell import Setting
from verifier.rules.flows import Flow
from verifier.rules.profile import Profile
from verifier.rules.table import Table


class Reserves(NamedTuple):
    """p[A,c] <= r[A];  each member's Σ x[A] p[A,c] <= 1/Q;  and over each loser's voters,
    Σ x[A] r[A] < 1/Q under Hare, or <= 1/Q under Droop."""

    profile: Profile
    setting: Setting
    table: Table

    def check(self) -> None:
        w = self.setting.committee
        flow, load = Flow(self.table, self.profile, w), [0] * (self.profile.m + 1)
        for ballot, weight in self.profile.weights.items():
            reserve, paid = flow.split(ballot)
            if max(paid.values(), default=0) > reserve:
                raise WrongProof(f"the ballot {braces(ballot)} pays a member more than its reserve")
            for c in ballot:
                load[c] += weight * (paid[c] if c in w else reserve)
        for c in range(1, self.profile.m + 1):
            bound = Bound(self.setting.quota, strict=self.setting.strict and c not in w)
            bound.require(Fraction(load[c], self.profile.total * flow.one), f"candidate {c}'s load")


class NoReserves(NamedTuple):
    """y >= 0 and  Σ x[A] cost[A] > Σ y / Q,  where under Hare >= is enough if a loser has y > 0.

    cost[A] is the least, over j, of  (Σ y over A - W, plus the j smallest y in A ∩ W) / (j + 1).
    """

    profile: Profile
    setting: Setting
    multipliers: Mapping[int, Fraction]

    def check(self) -> None:
        w, unit = self.setting.committee, common_unit(self.multipliers.values())
        y = {c: scaled(multiplier, unit) for c, multiplier in self.multipliers.items()}
        if min(y.values()) < 0:
            raise WrongProof(f"the multiplier {min(self.multipliers.values())} is negative")
        h, total = harmonic_unit(min(len(w), self.profile.longest) + 1), 0
        for ballot, weight in self.profile.weights.items():
            losers = sum(y[c] for c in ballot - w)
            sums = accumulate(sorted(y[c] for c in ballot & w), initial=losers)
            total += weight * min(amount * (h // (j + 1)) for j, amount in enumerate(sums))
        left = Fraction(total, self.profile.total * unit * h)
        right = Fraction(sum(y.values()), unit) * self.setting.quota
        tie_suffices = self.setting.strict and any(y[c] > 0 for c in y if c not in w)
        if not (left >= right if tie_suffices else left > right):
            relation = ">=" if tie_suffices else ">"
            raise WrongProof(f"the costs sum to {left}, which is not {relation} sum(y)/Q = {right}")
