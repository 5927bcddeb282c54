"""Public Pabulib elections: electing, auditing, growth with the input, and abcvoting."""

import random
import re
import signal
import sys
from pathlib import Path

from benchmarks.measure import Cost, Table, prove, python, size

ELECTIONS = {
    "Assen": ("Netherlands_Assen_2024.pb", 4),
    "Dieppe": ("Canada_Stanford_Dataset_PB_Dieppe_2018_vote_approvals.pb", 5),
    "Wieliczka": ("Poland_Wieliczka_2023_Green_Budget.pb", 10),
    "Toulouse": ("France_Toulouse_2022.pb", 66),
    "Mokotow": ("Poland_Warszawa_2025_Mokotow.pb", 24),
    "Lodz": ("Poland_Lodz_2020.pb", 50),
}
CAP = 60


def elections(folder: Path, source: Path) -> Table:
    yield "election", "k", "`elect`", "`verify`", "`audit`", "`verify`", "size", "`check_core`"
    files = {name: (source / file, k) for name, (file, k) in ELECTIONS.items()}
    files["Lodz, tenfold"] = folder / "tenfold.pb", files["Lodz"][1]
    _elsewhere("_tenfold", files["Lodz"][0], folder / "tenfold.pb")
    file = folder / "election.json"
    for name, (election, k) in files.items():
        elected = prove(file, "elect", election, "--k", k)
        committee = ",".join(re.findall(r'"(.*?)"', elected[1].output))
        audited = prove(file, "audit", election, "--committee", committee)
        other = _elsewhere("_check_core", election, committee)
        answer = other.output.splitlines()[-1] if other.output else "no answer"
        yield name, k, *elected, *audited, size(file), f"{answer} ({other.seconds:.1f} s)"


def _elsewhere(function: str, *arguments: object) -> Cost:
    """In its own process, since a child's peak memory starts from ours."""
    return python("-m", "benchmarks.elections", function, *arguments, repeat=1)


def _tenfold(original: str, copy: str) -> None:
    """Nine more voters for each, with one approval redrawn so that distinct ballots grow too."""
    head, _, votes = Path(original).read_text("utf-8").partition("VOTES\n")
    columns, *rows = (line.split(";") for line in votes.splitlines())
    ballots = [row[columns.index("vote")].split(",") for row in rows]
    approvals, rng = [c for ballot in ballots for c in ballot], random.Random(0)
    for ballot in ballots * 9:
        ballots.append(sorted({*rng.sample(ballot, len(ballot) - 1), rng.choice(approvals)}))
    lines = (f"{number};{','.join(ballot)}\n" for number, ballot in enumerate(ballots))
    Path(copy).write_text(f"{head}VOTES\nvoter_id;vote\n{''.join(lines)}", "utf-8")


def _check_core(path: str, committee: str) -> str:
    from certgen.elections import find_candidates, read_election

    try:
        from abcvoting.preferences import Profile
        from abcvoting.properties import check_core
    except ImportError:
        return "not installed"
    signal.alarm(CAP)
    election = read_election(path)
    profile = Profile(len(election.ids))
    for ballot in election.ballots:
        profile.add_voters([[c - 1 for c in ballot.approved]] * ballot.voters)
    try:
        return str(check_core(profile, {c - 1 for c in find_candidates(election, committee)}))
    except Exception as error:
        return "refused: licence" if "license" in str(error) else type(error).__name__


if __name__ == "__main__":
    print(globals()[sys.argv[1]](*sys.argv[2:]))
