"""Bars for the heaviest loads of a proof, against the line that they must not cross."""

from fractions import Fraction
from typing import NamedTuple

from certgen.definitions.implications import Property
from certgen.latex.evidence.loads import Loads
from certgen.latex.maths import decimal
from certgen.latex.page import Part
from certgen.latex.report.names import Names
from certgen.latex.table import width

_NARROW_ROW, _WIDE_ROW = 15, 25  # em for a label and a figure together; the bar has the rest
_WIDEST_AMOUNTS = 12  # em; longer ones give way to percentages
_LEAST_LABEL = 5  # em


class Bar(NamedTuple):
    narrow: str  # the label, for one of two columns
    wide: str
    length: str  # as a part of the way to the line
    member: bool
    figure: str


def chart(loads: Loads, about: Property, names: Names, most: int, ahead: int) -> Part | None:
    """The theorem that the loads prove comes `ahead` results later, or 0 for the last one."""
    outcome, heaviest = loads.outcome, loads.heaviest()
    if not heaviest:
        return None
    members = [c for c, _ in heaviest if c in outcome.members]
    losers = [c for c, _ in heaviest if c not in outcome.members]
    # Members are often all at the line, and would crowd out the candidates who might block.
    members = members[: max(most // 3, most - len(losers))]
    losers = losers[: most - len(members)]
    parts = {c: part for c, part in heaviest if c in members or c in losers}
    amounts = _amounts(loads, parts)
    figures = amounts or {c: rf"{float(part) * 100:.1f}\%" for c, part in parts.items()}
    figure_width = max(map(width, figures.values()))
    narrow, wide = (max(_LEAST_LABEL, row - figure_width) for row in (_NARROW_ROW, _WIDE_ROW))
    bars = [
        Bar(
            names.label(c, narrow),
            names.label(c, wide),
            f"{float(part):.4f}",
            c in outcome.members,
            figures[c],
        )
        for c, part in parts.items()
    ]
    return Part(
        "report/chart",
        loads=loads,
        outcome=outcome,
        about=about,
        ahead=ahead,
        bars=bars,
        members=len(members),
        losers=len(losers),
        complete=len(parts) == len(heaviest),
        amounts=bool(amounts),
    )


def _amounts(loads: Loads, parts: dict[int, Fraction]) -> dict[int, str]:
    if not loads.outcome.money:
        return {}
    worth = loads.worth * loads.outcome.money.unit
    limits = {c: loads.limit(c) * worth for c in parts}
    amounts = {
        c: f"${decimal(part * limits[c])}$ of ${decimal(limits[c])}$".replace(r"\allowbreak ", "")
        for c, part in parts.items()
    }
    return amounts if max(map(width, amounts.values())) <= _WIDEST_AMOUNTS else {}
