"""Comparisons of axioms and rules, among them the slowest cells with up to 8 candidates."""

import json
from collections import Counter
from itertools import groupby, product
from pathlib import Path

from benchmarks.measure import Table, prove, python, size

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


def worst_factors(folder: Path) -> Table:
    """Each table as far as it gets in a minute of search. A factor is given where it changes."""
    yield "rule", "axiom", "complete to m =", "for k: the factor (from m)"
    file = folder / "worst.json"
    for rule, axiom in product(("pav", "seqpav", "revseqpav"), ("jr", "ejr+", "core")):
        question = "--if", rule, "--then", axiom, "--factor", "--max-m", 20, "--time-limit", 60
        python("-m", "certgen", "compare", *question, "-o", file, repeat=1)
        claims = json.loads(file.read_bytes())["claims"]
        last = max(m for m, cells in Counter(c["m"] for c in claims).items() if cells == m - 1)
        cells = sorted((c["k"], c["m"], c["factor"]) for c in claims if c["m"] <= last)
        firsts = (next(same) for _, same in groupby(cells, lambda cell: cell[::2]))
        yield f"`{rule}`", f"`{axiom}`", last, ", ".join(f"{k}: {a} ({m})" for k, m, a in firsts)
