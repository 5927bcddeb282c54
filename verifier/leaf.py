"""The leaf of a case tree: weights on the path's facts that no ballot can satisfy."""

from fractions import Fraction
from typing import NamedTuple

from verifier.ballot_types import BallotTypes, Swaps
from verifier.cell import Bound, Cell
from verifier.errors import braces
from verifier.fields import Field, scaled, width
from verifier.path import Best, Blocks, Deviation, Path

_PARTS = {Best: ("FW", "W", "-"), Deviation: ("WT", "W", "T", "-")}


class Weights(NamedTuple):
    """By the number of the split; all multiplied by `unit`."""

    deviations: dict[int, int]
    swaps: dict[int, dict[tuple[str, str], int]]  # each a multiple of 1, 2, ..., k+1
    unit: int
    width: int


def read_weights(entry: Field, path: Path, harmonic: int) -> Weights:
    q, b = {}, {}
    for i, item in enumerate(entry.items(len(path))):
        if isinstance(path[i], Deviation):
            q[i] = item.weight()
        else:
            b[i] = {_swap(key, path, i): weight.weight() for key, weight in item.entries()}
    numbers = [*q.values(), *(w for s in b.values() for w in s.values())]
    unit = entry.limits.denominator(numbers) * harmonic
    if sum(q.values()) != 1:
        raise entry.wrong(f"the weights of the deviations sum to {sum(q.values())}, not 1")
    deviations = {i: scaled(weight, unit) for i, weight in q.items() if weight}
    swaps = {i: {pair: scaled(w, unit) for pair, w in s.items()} for i, s in b.items() if s}
    return Weights(deviations, swaps, unit, width(*(scaled(w, unit) for w in numbers)))


def _swap(key: Field, path: Path, split: int) -> tuple[str, str]:
    out, _, into = key.text().partition(">")
    for name, role in ((out, "W"), (into, "-")):
        parts = name.split("/")
        spelled = (part in _PARTS[type(fact)] for part, fact in zip(parts, path, strict=True))
        if len(parts) != len(path) or not all(spelled):
            raise key.wrong("expected OUT>IN, with two names of candidates on this path")
        if parts[split] != role or set(parts) == {"-"}:
            raise key.wrong("a swap takes out an unfixed member, for a non-member on the path")
    return out, into


def check_leaf(cell: Cell, bound: Bound, path: Path, blocks: Blocks, weights: Weights) -> None:
    """For every ballot: weighted support - weighted swap gains - weighted cost meets the bound."""
    types = BallotTypes(blocks.values())
    at = {name: i for i, name in enumerate(blocks)}
    total, seats = types.zeros(), 0
    for i, fact in enumerate(path):
        if isinstance(fact, Deviation) and i in weights.deviations:
            seats += weights.deviations[i] * len(fact.deviation)
            total = add_support(total, types, fact, weights.deviations[i])
        if isinstance(fact, Best) and i in weights.swaps:
            named = weights.swaps[i].items()
            swaps = {(at[c], at[d]): w for (c, d), w in named if c in at and d in at}
            total = _subtract_gains(total, types, fact, swaps)
    worst, cost = Fraction(max(total), weights.unit), Fraction(cell.cost(seats), weights.unit)
    if not bound.admits(worst - cost):
        what = f"for the ballot {braces(types.highest(total))}, (support - swap gains) - cost"
        bound.require(worst - cost, f"{what} = {worst} - {cost}")


def add_support(total: list[int], types: BallotTypes, fact: Deviation, weight: int) -> list[int]:
    margins = types.approved(fact.deviation, minus=fact.committee)
    return [t + weight if margin > 0 else t for t, margin in zip(total, margins, strict=True)]


def _subtract_gains(total: list[int], types: BallotTypes, fact: Best, swaps: Swaps) -> list[int]:
    """A ballot with u members gains 1/(u+1) from a swap that it likes, and else loses 1/u or 0."""
    liked = types.swaps(swaps)
    disliked = types.swaps({(into, out): weight for (out, into), weight in swaps.items()})
    rows = zip(total, liked, disliked, types.approved(fact.committee), strict=True)
    # The divisions are exact, and a ballot without members dislikes no swap.
    after = [t - up // (u + 1) + (down and down // u) for t, up, down, u in rows]
    for earlier in fact.inactive:
        margins = types.approved(earlier.deviation, minus=earlier.committee)
        after = [t if margin > 0 else a for t, a, margin in zip(total, after, margins, strict=True)]
    return after
