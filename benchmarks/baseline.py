"""This checkout beside another, such as that of a release: the same commands, run in turns."""

from pathlib import Path

from benchmarks.measure import ROOT, Cost, Table, python_in

COMMANDS = [
    "emit --m 5 --k 3",
    "emit --m 12 --k 9",
    "emit --m 6 --k 2 --claim weak",
    "emit --m 6 --k 3 --method lottery",
    "map --max-m 6",
    "ranking --m 8",
    "elect Poland_Lodz_2020.pb --k 50",
    "elect Poland_Warszawa_2025_Mokotow.pb --k 24 --axiom core+",
    "audit Poland_Lodz_2020.pb",
    "elect Poland_Warszawa_2025_Mokotow.pb",
]
_ROUNDS = 5


def baseline(folder: Path, elections: Path, other: Path) -> Table:
    """Both verifiers check the baseline's certificate. A ratio is our time over the baseline's."""
    yield "`certgen`", "baseline", "this", "ratio", "same bytes", "ratio of `verify`"
    files = {other: folder / "theirs.json", ROOT: folder / "ours.json"}
    for command in COMMANDS:
        words = [elections / w if w.endswith(".pb") else w for w in command.split()]
        old, new = _in_turns({c: ["certgen", *words, "-o", file] for c, file in files.items()})
        checks = _in_turns({checkout: ["verifier", files[other]] for checkout in files})
        same = "yes" if len({file.read_bytes() for file in files.values()}) == 1 else "no"
        yield f"`{command}`", old, new, _ratio(old, new), same, _ratio(*checks)


def _in_turns(commands: dict[Path, list[object]]) -> list[Cost]:
    """The fastest run of each, since whatever else the machine does can only add time."""
    rounds = [
        [python_in(checkout, "-m", *words, repeat=1) for checkout, words in commands.items()]
        for _ in range(_ROUNDS)
    ]
    return [min(costs) for costs in zip(*rounds, strict=True)]


def _ratio(old: Cost, new: Cost) -> str:
    return f"{new.seconds / old.seconds:.2f}"
