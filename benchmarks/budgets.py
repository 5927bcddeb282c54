"""Pabulib files with their costs: auditing, the factor, electing, and a plain MILP in HiGHS."""

import argparse
import json
import statistics
import sys
import tempfile
from collections.abc import Sequence
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

from benchmarks.measure import Cost, Table, machine, python, show, size

_UNDECIDED = "open"
_WORDS = {True: "holds", False: "fails"}


class Settings(NamedTuple):
    utility: str = "cost"
    time_limit: float = 120
    milp_limit: float = 10


class _Result(NamedTuple):
    verdict: str
    cost: Cost

    def __str__(self) -> str:
        return f"{self.verdict}, {self.cost}"


def budgets(folder: Path, files: Sequence[Path], settings: Settings) -> Table:
    """Whole processes, once each. `audit` decides all its axioms, and verifies and typesets too."""
    yield "file", "projects", "core, by `audit`", "size", "factor", "MILP", "`elect`"
    audits, factors, milps, elections = columns = [list[_Result]() for _ in range(4)]
    for file in files:
        output = folder / f"{file.stem}.json"
        elected = _certgen("elect", file, output, settings)
        elections.append(elected)
        projects = (
            len(json.loads(output.read_bytes())["election"]["candidates"])
            if output.exists()
            else ""
        )
        output.unlink(missing_ok=True)
        audited = _certgen("audit", file, output, settings)
        if audited.cost.exit_code == 2:
            yield file.stem, projects, "no funded projects on record", "", "", "", elected
            continue
        cost = python(
            "-m", "benchmarks.plain_milp", file, settings.utility, settings.milp_limit, repeat=1
        )
        milp = _Result(cost.output.strip() or _UNDECIDED, cost)
        audits.append(audited)
        milps.append(milp)
        factors.append(_factor(file, folder / "factor.json", settings))
        note = _disagreement(file, settings.utility, audited.verdict)
        yield file.stem, projects, f"{audited}{note}", size(output), factors[-1], milp, elected
    for name, summary in (("median", statistics.median), ("slowest", max), ("total", sum)):
        audit, *others = (
            f"{summary([result.cost.seconds for result in column] or [0]):.2f} s"
            for column in columns
        )
        yield name, "", audit, "", *others
    still_open = [sum(result.verdict == _UNDECIDED for result in column) for column in columns]
    yield "not decided", "", still_open[0], "", *still_open[1:]


def _factor(file: Path, output: Path, settings: Settings) -> _Result:
    """That of the core. It counts as decided if it is known to 1%."""
    cost = _certgen("audit", file, output, settings, "--axiom", "core", "--factor").cost
    if cost.exit_code:
        return _Result(_UNDECIDED, cost)
    claim = json.loads(output.read_bytes())["claims"][-1]
    low, high = claim["at_least"], claim["at_most"]
    figure = low if low == "inf" else f"{float(Fraction(low)):.3f}"
    return _Result(figure if low == high else f"{figure} to 1%", cost)


def _certgen(command: str, file: Path, output: Path, settings: Settings, *more: str) -> _Result:
    flags = ["--utility", settings.utility, "--time-limit", settings.time_limit, "-o", output]
    cost = python("-m", "certgen", command, file, *flags, *more, repeat=1)
    claims = json.loads(output.read_bytes())["claims"] if output.exists() else []
    verdicts = [_WORDS[c["holds"]] for c in claims if c.get("axiom") == "core" and "holds" in c]
    return _Result(verdicts[0] if verdicts else _UNDECIDED, cost)


def _disagreement(file: Path, utility: str, verdict: str) -> str:
    """With core.json, where that lies beside the file and knows the answer."""
    reference = file.with_name("core.json")
    known = json.loads(reference.read_bytes()).get(file.name, {}) if reference.exists() else {}
    wrong = utility in known and verdict == _WORDS[not known[utility]]
    return " (core.json disagrees)" if wrong else ""


def main(arguments: Sequence[str]) -> None:
    parser = argparse.ArgumentParser(
        prog="python -m benchmarks.budgets",
        description=__doc__,
        epilog="example: python -m benchmarks.budgets examples/town.pb --milp-limit 5",
    )
    add, default = parser.add_argument, Settings()
    add("paths", nargs="+", type=Path, metavar="PATH", help="a .pb file, or a folder of them")
    add("--utility", choices=("cost", "count"), default=default.utility)
    add("--time-limit", type=float, default=default.time_limit, metavar="SECONDS", help="certgen's")
    add("--milp-limit", type=float, default=default.milp_limit, metavar="SECONDS")
    args = parser.parse_args(arguments)
    if missing := [path for path in args.paths if not path.exists()]:
        parser.error(f"{missing[0]} does not exist")
    files = [
        f for path in args.paths for f in (sorted(path.glob("*.pb")) if path.is_dir() else [path])
    ]
    print(machine(), end="\n\n")
    with tempfile.TemporaryDirectory() as folder:
        show(budgets(Path(folder), files, Settings(args.utility, args.time_limit, args.milp_limit)))


if __name__ == "__main__":
    main(sys.argv[1:])
