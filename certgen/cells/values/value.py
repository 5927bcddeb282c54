"""The `value` and `nonempty` claims: a witness from below, and a tree or theorem from above."""

from fractions import Fraction

from certgen.cells.values.function import solve_function, spell_function
from certgen.cells.values.milp import check_size, solve_milp
from certgen.cells.values.upper import upper_bound
from certgen.definitions.cell import Bound, Cell, Json
from certgen.errors import OutOfTime, Undecided
from certgen.runs.run import Run

MOST_SEATS = 1000  # the witness lists k+1 committees of k, which then take 4 MB
_MILP_SHARE = 0.95  # of the time; the rest is for making its solution exact


def value_claim(cell: Cell, method: str, milp: bool, run: Run) -> Json:
    _check_seats(cell)
    m = cell.m or cell.k + 1
    if milp:
        check_size(cell, m)
    value, lower = _singletons(cell)
    upper = upper_bound(cell, Bound(value), method, run)
    if milp:
        lower = _milp_witness(cell, m, value, run)
    return cell.claim(
        "value", max_deviation=cell.max_deviation, value=str(value), lower=lower, upper=upper
    )


def nonempty_claim(cell: Cell, method: str, run: Run) -> Json:
    _check_seats(cell)
    return cell.claim("nonempty", upper=upper_bound(cell, cell.stable, method, run))


def _check_seats(cell: Cell) -> None:
    if cell.k > MOST_SEATS:
        raise Undecided(f"out of reach: a cell is certified for k up to {MOST_SEATS:,}")


def _singletons(cell: Cell) -> tuple[Fraction, Json]:
    """The paper's witness and the value that it reaches: k+1 equal camps of one candidate each."""
    camps = range(1, cell.k + 2)
    function = {tuple(d for d in camps if d != c): (c,) for c in reversed(camps)}
    value = Fraction(1, len(camps)) - Fraction(1, cell.q)  # of the camp that is left out
    distribution = {str(c): str(Fraction(1, len(camps))) for c in camps}
    deviations = spell_function(dict(function))
    return value, {"size": len(camps), "distribution": distribution, "deviations": deviations}


def _milp_witness(cell: Cell, m: int, bound: Fraction, run: Run) -> Json:
    """With the upper bound proved, the solver can stop at a solution that reaches it."""
    function, _, finished = solve_milp(cell, m, run.share(_MILP_SHARE), enough=float(bound))
    value, distribution, _ = solve_function(cell, m, function, run)
    if value != bound:
        gap = f"the MILP's best function has the value {value}, and the upper bound is {bound}"
        raise Undecided(gap) if finished else OutOfTime(f"{run.out_of_time()}; {gap}")
    return {"size": m, "distribution": distribution, "deviations": spell_function(function)}
