"""The `dual` claim, with the lotteries of the paper's two theorems where they apply."""

from collections.abc import Mapping
from fractions import Fraction

from certgen.cells.values.function import Function, Set, solve_function, spell_function
from certgen.definitions.cell import Cell, Json, spell
from certgen.runs.run import Run


def dual_claim(cell: Cell, function: Function, run: Run) -> Json:
    m = max(map(max, function))
    value, distribution, lottery = solve_function(cell, m, function, run)
    cost = sum(q * len(function[w]) for w, q in lottery.items()) / Fraction(cell.q)
    return cell.claim(
        "dual",
        value=str(value),
        deviations=spell_function(function),
        distribution=distribution,
        lottery=_spell_lottery(lottery),
        u=str(value + cost),
        constructions=constructions(cell, m, function),
    )


def constructions(cell: Cell, m: int, function: Function) -> list[Json]:
    """In closed form: the committees are chosen so that a ballot deviates from one at most."""
    found = []
    largest = max(function, key=lambda w: len(function[w]))
    if sum(len(deviation) > 1 for deviation in function.values()) <= 1:
        n = cell.k + 2 - len(function[largest])
        found.append(_uniform(cell, function, "singleton", _singleton(function, largest, n), n))
    if m == cell.k + 1:
        found.append(_uniform(cell, function, "large-committee", _large(function, m), m))
    return found


def _singleton(function: Function, first: Set, count: int) -> list[Set]:
    """Each committee contains all earlier deviations."""
    drawn, union = [first], set(function[first])
    while len(drawn) < count:
        drawn.append(next(w for w in function if union <= set(w)))
        if set(function[drawn[-1]]) <= set(drawn[-1]):
            return [drawn[-1]]  # nobody supports this deviation, so it meets the bound alone
        union.update(function[drawn[-1]])
    return drawn


def _large(function: Function, m: int) -> list[Set]:
    """Each committee leaves out a candidate who is in no earlier deviation."""
    drawn: list[Set] = []
    uncovered = set(range(1, m + 1))
    while uncovered:
        left_out = min(uncovered)
        drawn.append(tuple(c for c in range(1, m + 1) if c != left_out))
        if left_out not in function[drawn[-1]]:
            return [drawn[-1]]
        uncovered.difference_update(function[drawn[-1]])
    return drawn


def _uniform(cell: Cell, function: Function, theorem: str, drawn: list[Set], n: int) -> Json:
    supported = any(not set(function[w]) <= set(w) for w in drawn)
    return {
        "theorem": theorem,
        "lottery": _spell_lottery(dict.fromkeys(drawn, Fraction(1, len(drawn)))),
        "u": str(Fraction(supported, len(drawn))),
        "bound": str(Fraction(-1, cell.k * n) if cell.quota == "hare" else 0),
    }


def _spell_lottery(lottery: Mapping[Set, Fraction]) -> Json:
    return {spell(committee): str(q) for committee, q in lottery.items()}
