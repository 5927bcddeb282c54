"""Comparisons of axioms and rules, among them the slowest cells with up to 8 candidates."""

from pathlib import Path

from benchmarks.measure import Table, prove, size

COMMANDS = [
    "compare --m 8 --k 4 --if ejr+ --then fjr",
    "compare --m 8 --k 4 --if pav --then core",
    "compare --m 8 --k 5 --if seqpav --then fjr",
    "compare --m 8 --k 7 --if seqpav --then fjr",
    "compare --m 8 --k 7 --if seqpav --then core",
    "compare --m 8 --k 4 --if revseqpav --then fjr",
    "compare --m any --k 7 --if pav --then core ejr+",
    "compare --max-m 10 --if pav --then core",
    "compare --max-m 8 --if pav --then core weak lindahl",
    "map --max-m 7",
    "map --max-m 7 --quota droop",
]


def relations(folder: Path) -> Table:
    yield "`certgen`", "time, memory", "`verify`", "gzipped"
    for number, command in enumerate(COMMANDS):
        file = folder / f"relations-{number}.json.gz"
        yield f"`{command}`", *prove(file, *command.split()), size(file)
