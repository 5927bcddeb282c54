"""The value of a cell, tables of values, and non-emptiness."""

from fractions import Fraction
from itertools import zip_longest

from certgen.definitions.cell import Bound, Cell, Json
from certgen.latex.cells.case_tree import case_tree, is_shallow, measure
from certgen.latex.page import Part
from certgen.report.values import Span, by_theorem, spans, too_wide
from certgen.report.voters import MOST_BALLOTS, Voters

_SHORT = 10  # rows; more stand in two halves, side by side


def read_cell(claim: Json) -> Cell:
    m = None if claim["m"] == "any" else claim["m"]
    return Cell(m, claim["k"], claim["quota"], claim.get("max_deviation"))


def value(claim: Json) -> Part:
    cell, v = read_cell(claim), Fraction(claim["value"])
    lower, upper = _witness(claim["lower"], cell), _upper(claim, cell, Bound(v))
    return Part("cells/value", cell=cell, value=v, lower=lower, upper=upper)


def nonempty(claim: Json) -> Part:
    cell = read_cell(claim)
    return Part("cells/nonempty", cell=cell, upper=_upper(claim, cell, cell.stable))


def _upper(claim: Json, cell: Cell, bound: Bound) -> Part:
    if by_theorem(claim):
        return Part("cells/by_theorem", cell=cell, strict=bound.strict)
    return case_tree(claim["upper"], cell, bound)


def grid(claims: list[Json]) -> Part:
    """Values under one quota, in one table."""
    cell = read_cell(claims[0])
    large = too_wide(claims)
    trees = [claim["upper"] for claim in claims if not by_theorem(claim)]
    return Part(
        "cells/grid",
        cell=cell,
        bands=[] if large else _bands(claims),
        halves=_halves(spans(claims)) if large else [],
        stable=all(cell.stable.admits(Fraction(claim["value"])) for claim in claims),
        uniform=all(_is_uniform(claim["lower"], claim["k"]) for claim in claims),
        cited=len(claims) - len(trees),
        shallow=all(map(is_shallow, trees)),
        leaves=[measure(proof["tree"]).leaves for proof in trees],
    )


def _bands(claims: list[Json]) -> list[tuple[object, ...]]:
    """Tables with a row for each k, and a column for each of a few m."""
    values = {(claim["m"], claim["k"]): Fraction(claim["value"]) for claim in claims}
    sizes = sorted({m for m, _ in values}, key=lambda m: (m == "any", m))
    bands: list[tuple[object, ...]] = []
    # So many columns fit side by side in a narrow column of text.
    columns = 6 if all(v.denominator < 100 for v in values.values()) else 4
    for start in range(0, len(sizes), columns):
        band = sizes[start : start + columns]
        seats = sorted({k for m, k in values if m in band})
        bands.append((band, [(k, [values.get((m, k)) for m in band]) for k in seats]))
    return bands


def _halves(rows: list[Span]) -> list[tuple[Span | None, ...]]:
    if len(rows) <= _SHORT:
        return [(row,) for row in rows]
    middle = (len(rows) + 1) // 2
    return list(zip_longest(rows[:middle], rows[middle:]))


def _witness(witness: Json, cell: Cell) -> Part:
    voters = Voters.distributed(witness["size"], witness["distribution"])
    uniform = _is_uniform(witness, cell.k)
    shown = not uniform and len(voters.counts) <= MOST_BALLOTS
    return Part(
        "cells/witness",
        cell=cell,
        voters=voters,
        uniform=uniform,
        shown=shown,
        committees=len(witness["deviations"]),
        excesses=voters.excesses(cell, witness["deviations"]) if shown else [],
    )


def _is_uniform(witness: Json, k: int) -> bool:
    """Equal shares for k+1 singletons, each the deviation of the committee that lacks it."""
    singletons = {str(c): f"1/{k + 1}" for c in range(1, k + 2)}
    return (witness["size"], witness["distribution"]) == (k + 1, singletons) and all(
        t in singletons and t not in w.split(",") for w, t in witness["deviations"].items()
    )
