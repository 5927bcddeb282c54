"""The worst factor of a cell, or a table of them."""

from fractions import Fraction

from certgen.definitions.cell import Json
from certgen.latex.cells.values import read_cell
from certgen.latex.maths import number
from certgen.latex.page import Part
from certgen.latex.relations.facts import implied
from certgen.latex.relations.implications import counterexample
from certgen.latex.table import width
from certgen.report.counterexamples import Counterexample
from certgen.report.tables import Table, factor_table

Band = tuple[list[str], list[tuple[str, list[Fraction | None]]]]  # the columns, and the rows

_BAND, _GAP = 15.5, 0.8  # em: what the entries of a row may take in a narrow column of text
_MOST_COLUMNS = 8  # a row is a TeX macro, with a parameter for each


def worst_factors(claims: list[Json]) -> Part:
    """For claims on one question."""
    worst = Counterexample.of_worst(claims)
    shared = {"question": worst.question, "worst": worst, "lower": counterexample(worst)}
    if len(claims) > 1:
        cases = sum(len(claim["upper"]["cases"]) for claim in claims)
        bands = _bands(factor_table(claims))
        return Part("relations/worst_table", **shared, bands=bands, cases=cases)
    (claim,) = claims
    upper = implied(worst.question, {(claim["m"], worst.k): claim["upper"]}, worst.factor)
    return Part("relations/worst", **shared, cell=read_cell(claim), upper=upper)


def _bands(table: Table) -> list[Band]:
    """The table in pieces, each with as many columns as fit."""
    rows = [(k, [None if e in ("", "?") else Fraction(e) for e in row]) for k, row in table.rows]
    starts, used = [0], 0.0
    for i in range(len(table.columns)):
        needed = _GAP + max(1, *(width(number(row[i] or 0)) for _, row in rows))
        if used and (used + needed > _BAND or i - starts[-1] == _MOST_COLUMNS):
            starts, used = [*starts, i], 0
        used += needed
    return [
        (table.columns[part], [(k, row[part]) for k, row in rows if any(row[part])])
        for part in map(slice, starts, [*starts[1:], None])
    ]
