"""The everyday commands about cells, and the frontier."""

import gzip
import json
from pathlib import Path
from typing import Any

from benchmarks.measure import Table, prove, size

COMMANDS = [
    "emit --m 5 --k 3",
    "emit --m 7 --k 3 --claim value",
    "emit --m 8 --k 4 --claim value",
    "emit --m any --k 7",
    "emit --m 40 --k 39",
    "emit --m any --k 30 --max-deviation 1",
    "table --max-m 7",
    "minimal --axiom weak",
    "minimal --axiom weak --quota droop",
    "minimal --axiom lindahl",
    "emit --m 6 --k 2 --claim weak",
]
FRONTIER = [
    "emit --m 12 --k 9",
    "table --max-m 13",
    "emit --m 14 --k 9",
    "table --max-m 9 --quota droop",
    *(
        f"emit --m {m} --k {k} --quota droop"
        for m, k in [(10, 6), (10, 7), (10, 8), (11, 8), (11, 9)]
    ),
    "emit --m any --k 8 --claim nonempty",
]
BEYOND = ["table --max-m 14", *(f"emit --m 11 --k {k} --quota droop" for k in (6, 7))]


def cells(folder: Path) -> Table:
    yield "`certgen`", "time, memory", "`verify`", "size"
    file = folder / "cell.json"
    for command in COMMANDS:
        yield f"`{command}`", *prove(file, *command.split()), size(file)


def frontier(folder: Path) -> Table:
    return _trees(folder, FRONTIER)


def beyond(folder: Path) -> Table:
    return _trees(folder, BEYOND)


def _trees(folder: Path, commands: list[str]) -> Table:
    yield "`certgen`", "leaves", "time, memory", "`verify`", "gzipped"
    for number, command in enumerate(commands):
        file = folder / f"tree-{number}.json.gz"
        costs = prove(file, *command.split(), jobs=2, repeat=1)
        yield f"`{command}`", f"{_leaves(file):,}", *costs, size(file)


def nonempty(folder: Path) -> Table:
    """Sums over every k, and the largest peak."""
    yield "`emit --claim nonempty`", "leaves", "time, memory", "`verify`", "gzipped"
    for m in 14, 15:
        files = {k: folder / f"nonempty-{m}-{k}.json.gz" for k in range(1, m)}
        runs = [
            prove(file, "emit", "--claim", "nonempty", "--m", m, "--k", k, jobs=2, repeat=1)
            for k, file in files.items()
        ]
        totals = (
            costs[0]._replace(
                seconds=sum(cost.seconds for cost in costs),
                megabytes=max(cost.megabytes for cost in costs),
                exit_code=max(cost.exit_code for cost in costs),
            )
            for costs in zip(*runs, strict=True)
        )
        leaves = sum(map(_leaves, files.values()))
        yield f"m = {m}, every k", f"{leaves:,}", *totals, size(*files.values())


def jobs(folder: Path) -> Table:
    yield "`certgen`", "one job", "two jobs", "speed-up", "same bytes"
    files = folder / "one.json", folder / "two.json"
    for command in "emit --m 12 --k 9", "emit --m 13 --k 9", "emit --m 14 --k 9":
        one, two = (prove(f, *command.split(), jobs=n, repeat=1)[0] for n, f in enumerate(files, 1))
        same = files[0].read_bytes() == files[1].read_bytes()
        yield f"`{command}`", one, two, f"{one.seconds / two.seconds:.2f}", "yes" if same else "no"


def _leaves(file: Path) -> int:
    def count(node: Any) -> int:
        return 1 if isinstance(node, int) else sum(map(count, node["cases"].values()))

    claims = json.loads(gzip.decompress(file.read_bytes()))["claims"] if file.exists() else []
    return sum(count(claim["upper"]["tree"]) for claim in claims)
