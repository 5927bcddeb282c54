"""Equal Shares on real budgets: all of `elect --rule`, beside the count alone in pabutools."""

import json
import sys
import time
from pathlib import Path

from benchmarks.measure import Table, python, size

_COUNTS = (
    ("Łódź 2020", "Poland_Lodz_2020.pb", "equal-shares"),
    ("Mokotów 2025", "Poland_Warszawa_2025_Mokotow.pb", "equal-shares"),
    ("Wieliczka 2023", "Poland_Wieliczka_2023_Green_Budget.pb", "equal-shares-add1"),
)


def counts(folder: Path, elections: Path) -> Table:
    """certgen's time includes starting, reading, verifying and typesetting."""
    yield "election", "rule", "`elect --rule`", "size", "pabutools' count", "ratio", "outcomes"
    output = folder / "count.json"
    for name, file, rule in _COUNTS:
        ours = python("-m", "certgen", "elect", elections / file, "--rule", rule, "-o", output)
        [claim] = json.loads(output.read_bytes())["claims"]
        theirs = python("-m", "benchmarks.counts", elections / file, rule, repeat=1)
        seconds, funded = json.loads(theirs.output)
        agreement = f"{len(claim['outcome'])} and {len(funded)} projects"
        if set(funded) == set(claim["outcome"]):
            agreement = "the same"
        ratio = f"{seconds / ours.seconds:.1f}"
        yield name, f"`{rule}`", ours, size(output), f"{seconds:.1f} s", ratio, agreement


def _in_pabutools(file: str, rule: str) -> tuple[float, list[str]]:
    """Neither reading nor merging equal ballots is timed."""
    from pabutools.election import Cost_Sat, parse_pabulib
    from pabutools.rules import method_of_equal_shares

    instance, profile = parse_pabulib(file)
    merged = profile.as_multiprofile()
    step = 1 if rule == "equal-shares-add1" else None
    start = time.perf_counter()
    funded = method_of_equal_shares(instance, merged, Cost_Sat, voter_budget_increment=step)
    return time.perf_counter() - start, [project.name for project in funded]


if __name__ == "__main__":
    print(json.dumps(_in_pabutools(*sys.argv[1:])))
