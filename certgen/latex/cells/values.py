"""The value of a cell, tables of values, and non-emptiness."""

from fractions import Fraction

from certgen.definitions.cell import Bound, Cell, Json
from certgen.latex.cells.case_tree import case_tree, is_shallow, measure
from certgen.latex.page import Part
from certgen.latex.voters import MOST_BALLOTS, Voters


def read_cell(claim: Json) -> Cell:
    m = None if claim["m"] == "any" else claim["m"]
    return Cell(m, claim["k"], claim["quota"], claim.get("max_deviation"))


def value(claim: Json) -> Part:
    cell, v = read_cell(claim), Fraction(claim["value"])
    lower, upper = _witness(claim["lower"], cell), case_tree(claim["upper"], cell, Bound(v))
    return Part("cells/value", cell=cell, value=v, lower=lower, upper=upper)


def nonempty(claim: Json) -> Part:
    cell = read_cell(claim)
    return Part("cells/nonempty", cell=cell, upper=case_tree(claim["upper"], cell, cell.stable))


def grid(claims: list[Json]) -> Part:
    """Values under one quota, with a row for each k and a column for each m."""
    values = {(claim["m"], claim["k"]): Fraction(claim["value"]) for claim in claims}
    sizes = sorted({m for m, _ in values}, key=lambda m: (m == "any", m))
    bands = []
    # So many columns fit side by side in a narrow column of text.
    columns = 6 if all(v.denominator < 100 for v in values.values()) else 4
    for start in range(0, len(sizes), columns):
        band = sizes[start : start + columns]
        seats = sorted({k for m, k in values if m in band})
        bands.append((band, [(k, [values.get((m, k)) for m in band]) for k in seats]))
    trees = [claim["upper"]["tree"] for claim in claims]
    leaves = [measure(tree).leaves for tree in trees]
    return Part(
        "cells/grid",
        cell=read_cell(claims[0]),
        bands=bands,
        stable=all(map(read_cell(claims[0]).stable.admits, values.values())),
        uniform=all(_is_uniform(claim["lower"], claim["k"]) for claim in claims),
        shallow=all(is_shallow(claim["upper"]) for claim in claims),
        leaves=sum(leaves),
        most_leaves=max(leaves),
    )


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
