"""Bars for the heaviest loads of a proof, against the line that they must not cross."""

from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from certgen.report.loads import Loads
from certgen.report.verdicts import Verdict

MOST_BARS = 15
_CLEAREST = ("core+", "lindahl", "core", "weak", "ejr+", "jr", "stable-priceable", "priceable")


class Bar(NamedTuple):
    candidate: int
    member: bool
    part: Fraction  # of the way to the line
    limit: Fraction | None  # the line, as an amount of money; None for seats


class Chart(NamedTuple):
    verdict: Verdict
    loads: Loads
    bars: list[Bar]  # longest first
    complete: bool  # no load is left out for lack of room


def clearest_first(verdicts: Iterable[Verdict]) -> list[Verdict]:
    """Those whose proofs may have loads."""
    drawable = (verdict for verdict in verdicts if verdict.about.axiom in _CLEAREST)
    return sorted(drawable, key=lambda verdict: _CLEAREST.index(verdict.about.axiom))


def chart(verdict: Verdict, most: int = MOST_BARS) -> Chart | None:
    if not (loads := verdict.loads) or not (heaviest := loads.heaviest()):
        return None
    elected, money = verdict.outcome.members, verdict.outcome.money
    members = [c for c, _ in heaviest if c in elected]
    losers = [c for c, _ in heaviest if c not in elected]
    # Members are often all at the line, and would crowd out the candidates who might block.
    members = members[: max(most // 3, most - len(losers))]
    losers = losers[: most - len(members)]
    bars = [
        Bar(c, c in elected, part, loads.limit(c) * loads.worth * money.unit if money else None)
        for c, part in heaviest
        if c in members or c in losers
    ]
    return Chart(verdict, loads, bars, len(bars) == len(heaviest))
