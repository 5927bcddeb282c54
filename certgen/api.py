"""One function for each command. Each returns a Certificate that the verifier has accepted.

They raise InputError for bad input, and Undecided if no claim could be decided. Searches are
imported when they are needed, to keep the start quick.
"""

import os
from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, Literal

from certgen.cell import Cell, Json, check_choice, check_count
from certgen.certificate import Certificate
from certgen.elections import Election, as_election, find_candidates
from certgen.errors import InputError
from certgen.proving import Search, prove
from certgen.run import Options, Run

if TYPE_CHECKING:
    from certgen.tree.checkpoint import Checkpoint

COMPARISONS = ("weak", "lindahl")
CLAIMS = ("value", "nonempty", *COMPARISONS)
AXIOMS = ("core", "droop-core", "weak", "lindahl", "priceable")
METHODS = ("auto", "lottery")
WITNESSES = ("milp", "qip")
SMALL_M = 5  # up to here the comparisons are quick enough to come by default
MOST_TABLE_M = 40


def emit(
    m: int | Literal["any"],
    k: int,
    *,
    quota: str = "hare",
    claims: Iterable[str] = (),
    method: str = "auto",
    max_deviation: int | None = None,
    witness: str | Iterable[str] = (),
    options: Options | None = None,
) -> Certificate:
    """Claims about one cell. By default its value, and for m <= 5 the two comparisons."""
    cell = Cell(None if m == "any" else m, k, quota, max_deviation)
    check_choice("method", method, METHODS)
    witnesses = _choices("witness", witness, WITNESSES)
    small = cell.m is not None and cell.m <= SMALL_M and max_deviation is None
    names = _choices("claim", claims, CLAIMS) or ["value", *(COMPARISONS if small else ())]
    run = Run(options or Options())
    _check_combination(cell, names, witnesses, run)

    from certgen.cells.value import nonempty_claim, value_claim
    from certgen.comparison.claims import comparison_claim

    checkpoint = _checkpoint(run, cell.claim("emit", largest=cell.largest, method=method))
    searches: dict[str, Search] = {}
    for name in names:
        if name == "value":
            search = partial(value_claim, cell, method, "milp" in witnesses, checkpoint)
        elif name == "nonempty":
            search = partial(nonempty_claim, cell, method, checkpoint)
        else:
            search = partial(comparison_claim, cell, cell.m or 0, name, qip="qip" in witnesses)
        searches[f"{name} for {cell}"] = search
    slow = [f"value for {cell}"] if "milp" in witnesses else []
    return prove(searches, run, checkpoint=checkpoint, last=slow)


def _check_combination(cell: Cell, claims: list[str], witnesses: list[str], run: Run) -> None:
    compares = any(name in COMPARISONS for name in claims)
    if compares and cell.m is None:
        raise InputError("the weak and lindahl claims need a number for --m")
    if cell.max_deviation is not None and claims != ["value"]:
        raise InputError("--max-deviation goes with the value claim alone")
    if "milp" in witnesses and ("value" not in claims or cell.m is None):
        raise InputError("--witness milp needs the value claim, and a number for --m")
    if "qip" in witnesses and not compares:
        raise InputError("--witness qip needs --claim weak or --claim lindahl")
    if "qip" in witnesses and run.options.solver == "highs":
        raise InputError("--witness qip needs Gurobi; leave it out to use the default search")


def table(max_m: int, *, quota: str = "hare", options: Options | None = None) -> Certificate:
    """The value of every cell with 1 <= k < m <= max_m."""
    check_count("--max-m", max_m)
    if not 2 <= max_m <= MOST_TABLE_M:
        raise InputError(f"--max-m must be from 2 to {MOST_TABLE_M}, not {max_m}")
    cells = [Cell(m, k, quota) for m in range(2, max_m + 1) for k in range(1, m)]

    from certgen.cells.value import value_claim

    run = Run(options or Options())
    checkpoint = _checkpoint(run, {"kind": "table", "quota": quota})
    searches = {f"value for {c}": partial(value_claim, c, "auto", False, checkpoint) for c in cells}
    return prove(searches, run, checkpoint=checkpoint)


def dual(
    function: str | os.PathLike[str] | Mapping[str, Any],
    *,
    quota: str = "hare",
    options: Options | None = None,
) -> Certificate:
    """The DLP value of a deviation function, given as a JSON file or as the same in a mapping."""
    from certgen.cells.dual import dual_claim
    from certgen.cells.function import read_function

    search = partial(dual_claim, *read_function(function, quota))
    return prove({"dual": search}, Run(options or Options()))


def minimal(axiom: str, *, quota: str = "hare", options: Options | None = None) -> Certificate:
    """The first cell, by m and then k, where the core does not imply `weak` or `lindahl`."""
    check_choice("axiom", axiom, COMPARISONS)

    from certgen.comparison.claims import minimal_claim

    return prove({"minimal": partial(minimal_claim, axiom, quota)}, Run(options or Options()))


def audit(
    election: Any,
    committee: str | Iterable[str | int],
    *,
    axioms: Iterable[str] = (),
    options: Options | None = None,
) -> Certificate:
    """Each axiom's verdict. `election` is anything that `as_election` takes."""
    names = _choices("axiom", axioms, AXIOMS) or list(AXIOMS)
    election = as_election(election)
    members = find_candidates(election, committee)
    _, run = _election_run(election, len(members), "hare", options)

    from certgen.axioms.claims import audit_searches

    searches = audit_searches(election, members, names)
    return prove(searches, run, election=election, last=("core", "droop-core"))


def elect(
    election: Any,
    k: int,
    *,
    quota: str = "hare",
    least_core: bool = False,
    options: Options | None = None,
) -> Certificate:
    """A stable committee, or one in the sizewise-least core. `election` is as for `audit`."""
    election = as_election(election)
    cell, run = _election_run(election, k, quota, options)

    from certgen.axioms.claims import elect_claim, least_core_claim

    search = partial(least_core_claim if least_core else elect_claim, election, cell)
    return prove({"least core" if least_core else "core": search}, run, election=election)


def render(certificates: Sequence[Certificate], *, standalone: bool = False) -> str:
    """One LaTeX appendix for these certificates: a fragment, or a whole document."""
    from certgen import latex

    return latex.render(certificates, standalone=standalone)


def _election_run(
    election: Election, k: int, quota: str, options: Options | None
) -> tuple[Cell, Run]:
    cell, run = Cell(len(election.ids), k, quota), Run(options or Options())
    for note in election.notes:
        run.reporter.notice(note)
    return cell, run


def _checkpoint(run: Run, command: Json) -> "Checkpoint":
    from certgen.tree.checkpoint import Checkpoint

    return Checkpoint(run.options.checkpoint, command, run.reporter)


def _choices(name: str, chosen: str | Iterable[str], options: Sequence[str]) -> list[str]:
    unique = list(dict.fromkeys([chosen] if isinstance(chosen, str) else chosen))
    for choice in unique:
        check_choice(name, choice, options)
    return unique
