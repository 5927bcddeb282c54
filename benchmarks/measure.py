"""Times whole processes, and prints Markdown tables."""

import os
import platform
import subprocess
import sys
import time
from collections.abc import Iterable, Sequence
from contextlib import chdir
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[1]
Table = Iterable[Sequence[object]]  # the first row is the heading


class Cost(NamedTuple):
    seconds: float
    megabytes: float  # the peak of the largest process
    exit_code: int
    output: str

    def __str__(self) -> str:
        digits = 2 if self.seconds < 1 else 1 if self.seconds < 100 else 0
        failure = f", exit {self.exit_code}" if self.exit_code else ""
        return f"{self.seconds:.{digits}f} s, {self.megabytes:.0f} MB{failure}"


def python(*arguments: object, repeat: int = 3) -> Cost:
    """The median of `repeat` runs; a run of ten seconds or more is not repeated."""
    costs = [program(sys.executable, *arguments)]
    while len(costs) < repeat and costs[0].seconds < 10:
        costs.append(program(sys.executable, *arguments))
    return sorted(costs)[len(costs) // 2]


def python_in(checkout: Path, *arguments: object, repeat: int = 3) -> Cost:
    """There, `-m` finds that checkout's packages before the installed ones."""
    with chdir(checkout):
        return python(*arguments, repeat=repeat)


def program(*command: object) -> Cost:
    start = time.perf_counter()
    process = subprocess.Popen(
        list(map(str, command)), stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
    )
    output = process.stdout.read() if process.stdout else ""
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return Cost(time.perf_counter() - start, peak / 1e6, process.returncode, output)


def prove(file: Path, *arguments: object, jobs: int = 1, repeat: int = 3) -> tuple[Cost, Cost]:
    """Make a certificate and verify it. The first cost includes certgen's own verification."""
    flags = ["--jobs", jobs, "--time-limit", 3600, "-o", file]
    made = python("-m", "certgen", *arguments, *flags, repeat=repeat)
    return made, python("-m", "verifier", file, "--jobs", jobs, repeat=repeat)


def size(*files: Path) -> str:
    return f"{sum(file.stat().st_size for file in files if file.exists()) / 1000:,.0f} kB"


def machine() -> str:
    packages = ", ".join(f"{name} {version(name)}" for name in ("gurobipy", "highspy", "numpy"))
    system = f"{os.cpu_count()} cores, {platform.machine()} {platform.system()}"
    return f"{system}, Python {platform.python_version()}, {packages}"


def show(table: Table) -> None:
    for number, row in enumerate(table):
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
        if number == 0:
            print("|---" * len(row) + "|")
    print()
