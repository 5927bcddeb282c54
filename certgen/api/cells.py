"""Claims about the core in a cell, or in a table of cells."""

import os
from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any, Literal

from certgen.api.proving import Search, prove
from certgen.certificate import Certificate
from certgen.definitions.cell import Cell, check_choice, check_count, choices
from certgen.errors import InputError
from certgen.runs.run import Options, Run

COMPARISONS = ("weak", "lindahl")
CLAIMS = ("value", "nonempty", *COMPARISONS)
METHODS = ("auto", "tree", "theorem", "lottery")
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
    witnesses = choices("witness", witness, WITNESSES)
    small = cell.m is not None and cell.m <= SMALL_M and max_deviation is None
    names = choices("claim", claims, CLAIMS) or ["value", *(COMPARISONS if small else ())]
    run = Run(options or Options())
    _check_combination(cell, names, witnesses, run)

    from certgen.cells.relations.claims import comparison_claim
    from certgen.cells.values.value import nonempty_claim, value_claim

    searches: dict[str, Search] = {}
    for name in names:
        if name == "value":
            search = partial(value_claim, cell, method, "milp" in witnesses)
        elif name == "nonempty":
            search = partial(nonempty_claim, cell, method)
        else:
            search = partial(comparison_claim, cell, cell.m or 0, name, qip="qip" in witnesses)
        searches[f"{name} for {cell}"] = search
    slow = [f"value for {cell}"] if "milp" in witnesses else []
    if method != "theorem" or any(name in COMPARISONS for name in names):
        # `tree` and `auto` grow the same trees, so each resumes from the other.
        kind = "lottery" if method == "lottery" else "auto"
        trees = cell.claim("emit", largest=cell.largest, method=kind)
        run.checkpoint.open(trees, {"claims": sorted(names)}, run.reporter)
    return prove(searches, run, last=slow)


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


def table(
    max_m: int, *, quota: str = "hare", method: str = "auto", options: Options | None = None
) -> Certificate:
    """The value of every cell with 1 <= k < m <= max_m."""
    check_count("--max-m", max_m)
    check_choice("method", method, METHODS)
    if not 2 <= max_m <= MOST_TABLE_M:
        raise InputError(f"--max-m must be from 2 to {MOST_TABLE_M}, not {max_m}")
    cells = [Cell(m, k, quota) for m in range(2, max_m + 1) for k in range(1, m)]

    from certgen.cells.values.value import value_claim

    run = Run(options or Options())
    if method != "theorem":
        trees = {
            "kind": "table",
            "quota": quota,
            **({"method": method} if method == "lottery" else {}),
        }
        run.checkpoint.open(trees, {"max_m": max_m}, run.reporter)
    searches = {f"value for {c}": partial(value_claim, c, method, False) for c in cells}
    return prove(searches, run)


def dual(
    function: str | os.PathLike[str] | Mapping[str, Any],
    *,
    quota: str = "hare",
    options: Options | None = None,
) -> Certificate:
    """The DLP value of a deviation function, given as a JSON file or as the same in a mapping."""
    from certgen.cells.values.dual import dual_claim
    from certgen.cells.values.function import read_function

    search = partial(dual_claim, *read_function(function, quota))
    return prove({"dual": search}, Run(options or Options()))
