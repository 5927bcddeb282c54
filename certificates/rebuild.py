"""Rebuilds every certificate in this folder, and its index: python certificates/rebuild.py"""

import os
import shutil
import subprocess
import sys
import tempfile
from itertools import takewhile
from pathlib import Path

from verifier import verify_file

FOLDER = Path(__file__).resolve().parent
QUOTAS = {"hare": "", "droop": " --quota droop"}
COMMANDS = {
    "value-5-3.json": "emit --m 5 --k 3",
    "value-5-3-droop.json": "emit --m 5 --k 3 --quota droop",
    "milp-5-3.json": "emit --m 5 --k 3 --claim value --witness milp",
    "lottery-5-3.json": "emit --m 5 --k 3 --claim value --method lottery",
    "lottery-7-3.json.gz": "emit --m 7 --k 3 --method lottery",
    "value-8-4.json": "emit --m 8 --k 4",
    **{
        name.format(quota): command + flag
        for name, command in {
            "table-{}.json": "table --max-m 7",
            "large-committee-{}.json.gz": "emit --m 40 --k 39",
            "singletons-{}.json.gz": "emit --m any --k 30 --max-deviation 1",
            "minimal-weak-{}.json.gz": "minimal --axiom weak",
            "minimal-lindahl-{}.json": "minimal --axiom lindahl",
            "weak-6-2-{}.json.gz": "emit --m 6 --k 2 --claim weak",
        }.items()
        for quota, flag in QUOTAS.items()
    },
    **{
        f"dual-{name}.json": f"dual examples/{name}.json"
        for name in ("singletons", "one-pair", "large-committee")
    },
    **{
        f"audit-{name}.json": f"audit examples/{file}.csv --committee {committee}"
        for name, file, committee in [
            ("running", "running", "c1,c2,c3"),
            ("running-blocked", "running", "c1,c3,c5"),
            ("running-stable", "running", "c2,c4,c5"),
            ("running-four-seats", "running", "c1,c3,c4,c5"),
            ("running-modified", "running-modified", "c1,c3,c4,c5"),
            ("droop-not-weak", "droop-not-weak", "c1,c2,c3"),
            ("weak-not-lindahl", "weak-not-lindahl", "c1,c2"),
            ("lindahl-not-priceable", "lindahl-not-priceable", "a,b"),
        ]
    },
    "least-core-camps.json": "elect examples/camps.csv --k 3 --least-core",
    **{f"any-{k}-hare.json": f"emit --m any --k {k}" for k in range(1, 8)},
    **{f"any-{k}-droop.json": f"emit --m any --k {k} --quota droop" for k in range(1, 6)},
    "any-8-nonempty.json.gz": "emit --m any --k 8 --claim nonempty",
    "frontier-table-11-hare.json.gz": "table --max-m 11",
    "frontier-12-9-hare.json.gz": "emit --m 12 --k 9",
    "frontier-14-9-hare.json.gz": "emit --m 14 --k 9",
    "frontier-table-10-droop.json.gz": "table --max-m 10 --quota droop",
    "frontier-11-8-droop.json.gz": "emit --m 11 --k 8 --quota droop",
    "frontier-11-9-droop.json.gz": "emit --m 11 --k 9 --quota droop",
}
_HEAD = """# Certificates

Each file is the output of `certgen` with the arguments beside it, run from the root of the
checkout. The statements are the verifier's. To check all files:

```sh slow
verify certificates/*.json certificates/*.json.gz
```

To rebuild them and this page, in a few minutes. Another solver or solver version may find other
proofs of the same statements.

```sh slow
python certificates/rebuild.py
```

| file | `certgen` | proves |
|---|---|---|
"""


def row(name: str, jobs: int = 1) -> str:
    """The index entry, from the verifier's report on the file."""
    reports = verify_file(FOLDER / name, jobs=jobs)
    statements = [report["statement"] for report in reports]
    if COMMANDS[name].startswith("table"):
        values = {report["k"]: report["value"] for report in reports}
        if any(values[report["k"]] != report["value"] for report in reports):
            sys.exit(f"{name}: the value depends on m, so the index needs other words")
        listed = ", ".join(values.values())
        statements = [f"The values of {len(reports)} cells; for k = 1, 2, ... they are {listed}."]
    words = [statement.removesuffix(".").split(" ") for statement in statements]
    shared = len(list(takewhile(lambda column: len(set(column)) == 1, zip(*words, strict=False))))
    text = "; ".join(" ".join(each[shared if n else 0 :]) for n, each in enumerate(words))
    return f"| [{name}]({name}) | `{COMMANDS[name]}` | {text}. |\n"


def main() -> None:
    jobs = os.cpu_count() or 1
    with tempfile.TemporaryDirectory() as scratch:
        for name, command in COMMANDS.items():
            print(f"certgen {command}", flush=True)
            flags = ["--quiet", "--jobs", str(jobs), "-o", f"{scratch}/{name}"]
            certgen = [sys.executable, "-m", "certgen", *command.split(), *flags]
            subprocess.run(certgen, cwd=FOLDER.parent, check=True)
        for name in COMMANDS:
            shutil.move(f"{scratch}/{name}", FOLDER / name)
    (FOLDER / "README.md").write_text(_HEAD + "".join(row(name, jobs) for name in COMMANDS))


if __name__ == "__main__":
    main()
