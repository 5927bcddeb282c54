"""Fits the labels and figures of a chart into a column."""

from typing import NamedTuple

from certgen.latex.maths import decimal
from certgen.latex.page import Part
from certgen.latex.report.names import Names
from certgen.latex.table import width
from certgen.report.chart import Chart

_NARROW_ROW, _WIDE_ROW = 15, 25  # em for a label and a figure together; the bar has the rest
_WIDEST_AMOUNTS = 12  # em; longer ones give way to percentages
_LEAST_LABEL = 5  # em


class Bar(NamedTuple):
    narrow: str  # the label, for one of two columns
    wide: str
    length: str  # as a part of the way to the line
    member: bool
    figure: str


def drawing(chart: Chart, names: Names, ahead: int) -> Part:
    """The theorem that the loads prove comes `ahead` results later, or 0 for the last one."""
    amounts = _amounts(chart)
    figures = amounts or [rf"{float(bar.part) * 100:.1f}\%" for bar in chart.bars]
    figure_width = max(map(width, figures))
    narrow, wide = (max(_LEAST_LABEL, row - figure_width) for row in (_NARROW_ROW, _WIDE_ROW))
    bars = [
        Bar(names.label(c, narrow), names.label(c, wide), f"{float(part):.4f}", member, figure)
        for (c, member, part, _), figure in zip(chart.bars, figures, strict=True)
    ]
    return Part("report/chart", chart=chart, ahead=ahead, bars=bars, amounts=bool(amounts))


def _amounts(chart: Chart) -> list[str]:
    amounts = [
        f"${decimal(part * limit)}$ of ${decimal(limit)}$".replace(r"\allowbreak ", "")
        for _, _, part, limit in chart.bars
        if limit
    ]
    return amounts if max(map(width, amounts), default=0) <= _WIDEST_AMOUNTS else []
