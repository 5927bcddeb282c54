"""Plain sentences. Names stay data in them, so that each renderer can keep them text."""

from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

_MOST_NAMES = 5
_NEARLY_ALL = Fraction(999, 1000)


class Name(NamedTuple):
    number: int
    id: str
    name: str


Sentence = list[str | Name]  # to be joined; no piece is markup


def listed(names: Iterable[Name], word: str = "and") -> Sentence:
    """As in `A, B and C`; a long list ends with the number of the others."""
    items: Sentence = list(names)
    if len(items) > _MOST_NAMES:
        items[_MOST_NAMES - 1 :] = [f"{len(items) - _MOST_NAMES + 1:,} others"]
    pieces = items[:1]
    for i, item in enumerate(items[1:], 2):
        pieces += [f" {word} " if i == len(items) else ", ", item]
    return pieces


def many(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def percent(share: Fraction) -> str:
    """To three digits, but never 100% for less than all."""
    shown = min(share, _NEARLY_ALL) if share < 1 else share
    return f"{float(100 * shown):.3g}%"


def decimal(number: Fraction) -> str:
    if len(text := str(number)) <= len("1234/567"):
        return text
    value = Decimal(number.numerator) / number.denominator
    return f"about {value:,.2f}" if 1 <= value < 10**9 else f"about {value:.3g}"
