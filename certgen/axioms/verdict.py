"""What the search for one axiom returns."""

from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from certgen.definitions.cell import Json, spell


class Verdict(NamedTuple):
    holds: bool
    evidence: Json  # the proof or the refutation, as in the certificate

    @staticmethod
    def of_core(answer: Json | tuple[int, ...]) -> "Verdict":
        """From a branch tree, or a deviation that blocks."""
        if isinstance(answer, dict):
            return Verdict(True, answer)
        return Verdict(False, {"deviation": spell(answer)})

    @staticmethod
    def of_multipliers(y: Iterable[Fraction | int]) -> "Verdict":
        """A refutation. `y` is by candidate number, so that its first entry is unused."""
        return Verdict(False, {"multipliers": [str(n) for n in y][1:]})

    def fields(self) -> Json:
        """As in a claim."""
        return {"holds": self.holds, "proof" if self.holds else "refutation": self.evidence}
