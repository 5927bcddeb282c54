"""Candidates and shares in a sentence on the terminal."""

from collections.abc import Iterable
from fractions import Fraction

from certgen.definitions.cell import Json
from verifier.errors import quoted

_MOST_NAMES = 5
_NEARLY_ALL = Fraction(999, 1000)


def listed(election: Json, numbers: Iterable[int], word: str = "and") -> str:
    """As in `"A", "B" and "C"`; a long list ends with the number of the others."""
    names = [quoted(election["candidates"][c - 1]["name"]) for c in numbers]
    if len(names) > _MOST_NAMES:
        names[_MOST_NAMES - 1 :] = [f"{len(names) - _MOST_NAMES + 1:,} others"]
    return f" {word} ".join(filter(None, [", ".join(names[:-1]), names[-1]]))


def percent(share: Fraction) -> str:
    """To three digits, but never 100% for less than all."""
    shown = min(share, _NEARLY_ALL) if share < 1 else share
    return f"{float(100 * shown):.3g}%"
