"""The group axioms. Each is a family of objections, and holds if none of them blocks.

The excess of an objection is  e(o)·x = (the share that supports it) - (what it asks for)/Q.
"""

from typing import NamedTuple

from verifier.errors import WrongProof, braces
from verifier.rules.base import Set
from verifier.rules.cell import Setting
from verifier.rules.profile import Profile


class Named(NamedTuple):
    """What an objection names."""

    t: Set
    x: Set | None = None
    level: int | None = None  # b or l

    def __str__(self) -> str:
        x = "" if self.x is None else f" with X = {braces(self.x)}"
        return braces(self.t) + x + ("" if self.level is None else f" at level {self.level}")


class Objection:
    names_x = names_level = False

    def __init__(self, setting: Setting, named: Named) -> None:
        self.setting, self.w = setting, setting.committee
        self.t, self.x, self.level = named.t, named.x or frozenset(), named.level or 0

    def supported_by(self, a: Set) -> bool:
        raise NotImplementedError

    def asks(self) -> int:
        """The cost of what it wants: seats, or money."""
        return self.setting.cost(self.t)

    def is_defined(self) -> bool:
        """Whatever the axiom asks of T, X and the level, besides the range of `asks`."""
        return True

    def names_one_loser(self) -> bool:
        return len(self.t) == 1 and not self.t <= self.w


class Core(Objection):
    def supported_by(self, a: Set) -> bool:
        return self.setting.utility(a & self.t) > self.setting.utility(a & self.w)


class JR(Objection):
    def supported_by(self, a: Set) -> bool:
        return self.t <= a and not a & self.w

    def is_defined(self) -> bool:
        return len(self.t) == 1


class EJR(Objection):
    def supported_by(self, a: Set) -> bool:
        return self.t <= a and len(a & self.w) < len(self.t)


class FJR(Objection):
    names_level = True

    def supported_by(self, a: Set) -> bool:
        return len(a & self.t) >= self.level > len(a & self.w)

    def is_defined(self) -> bool:
        return 1 <= self.level <= len(self.t)


class EJRPlus(Objection):
    names_level = True

    def supported_by(self, a: Set) -> bool:
        """For a committee, the second condition is u + 1 <= l."""
        return self.t <= a and self.setting.cost((a & self.w) | self.t) <= self.level

    def asks(self) -> int:
        return self.level

    def is_defined(self) -> bool:
        return self.names_one_loser()


class PJR(Objection):
    names_x = True

    def supported_by(self, a: Set) -> bool:
        return self.t <= a and a & self.w <= self.x

    def is_defined(self) -> bool:
        return self.x <= self.w and len(self.x) == len(self.t) - 1


class PJRPlus(PJR):
    def asks(self) -> int:
        return len(self.x) + 1

    def is_defined(self) -> bool:
        return self.x <= self.w and self.names_one_loser()


GROUP_AXIOMS: dict[str, type[Objection]] = {
    "jr": JR,
    "pjr": PJR,
    "ejr": EJR,
    "pjr+": PJRPlus,
    "ejr+": EJRPlus,
    "fjr": FJR,
    "core": Core,
}


def objection(axiom: str, setting: Setting, named: Named) -> Objection:
    """Every objection that a proof names comes through here."""
    found = GROUP_AXIOMS[axiom](setting, named)
    if not found.is_defined():
        raise WrongProof(f"{named} is not an objection of {axiom}")
    fewest = 1 if setting.costs is None else 0
    if not fewest <= (asked := found.asks()) <= setting.budget:
        raise WrongProof(f"{named} asks for {asked}, and needs {fewest} to {setting.budget}")
    return found


class Blocks(NamedTuple):
    """Somebody supports o, and  e(o)·x >= 0  under Hare, or  > 0  under Droop."""

    profile: Profile
    axiom: str
    setting: Setting
    named: Named

    def check(self) -> None:
        o = objection(self.axiom, self.setting, self.named)
        support, cost = self.profile.share(o.supported_by), o.asks() * self.setting.quota
        if self.setting.stable().admits(support - cost):
            excess = f"the excess of {self.named} is {support} - {cost} = {support - cost}"
            raise WrongProof(f"{excess}, which is not {'>=' if self.setting.strict else '>'} 0")
        if support == 0:
            raise WrongProof(f"nobody supports {self.named}")
