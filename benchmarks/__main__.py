import argparse
import tempfile
from collections.abc import Callable
from pathlib import Path

from benchmarks import cells, elections, methods
from benchmarks.measure import Table, machine, show


def main() -> None:
    tables: dict[str, Callable[[Path], Table]] = {
        "cells": cells.cells,
        "methods": methods.methods,
        "lotteries": methods.lotteries,
        "elections": lambda folder: elections.elections(folder, args.elections),
        "frontier": cells.frontier,
        "beyond": cells.beyond,
        "nonempty": cells.nonempty,
        "jobs": cells.jobs,
    }
    parser = argparse.ArgumentParser(
        prog="python -m benchmarks",
        description="Print the tables of docs/results.md.",
        epilog="example: python -m benchmarks cells",
    )
    parser.add_argument("tables", nargs="+", choices=tables)
    parser.add_argument(
        "--elections", type=Path, default=Path(), metavar="FOLDER", help="with the Pabulib files"
    )
    args = parser.parse_args()
    for file, _ in elections.ELECTIONS.values() if "elections" in args.tables else ():
        if not (args.elections / file).exists():
            parser.error(f"{file} from Pabulib is not in {args.elections}; see --elections")
    print(machine(), end="\n\n")
    for name in args.tables:
        with tempfile.TemporaryDirectory() as folder:
            show(tables[name](Path(folder)))


main()
