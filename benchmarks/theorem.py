"""Cells by the general theorem, from `emit` to a PDF and to Coq's verdict."""

from contextlib import chdir
from pathlib import Path

from benchmarks.coq import check
from benchmarks.measure import Table, program, prove, python, size

CELLS = [("20", 12), ("100", 50), ("1000", 400), ("any", 20)]
COMMANDS = [
    *(f"emit --m {m} --k {k}{flag}" for m, k in CELLS for flag in ("", " --quota droop")),
    "table --max-m 30 --method theorem",
]


def theorem(folder: Path) -> Table:
    yield "`certgen`", "time, memory", "`verify`", "size", "`pdflatex`", "`coqc`"
    file = folder / "cell.json"
    for command in COMMANDS:
        costs = prove(file, *command.split())
        with chdir(folder):
            python("-m", "certgen", "render", file, "--standalone", "-o", "whole.tex", repeat=1)
            typeset = program("pdflatex", "-interaction=batchmode", "whole.tex")
        yield f"`{command}`", *costs, size(file), typeset, check(file, folder / "Proof.v")[1]
