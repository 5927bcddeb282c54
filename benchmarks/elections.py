"""Committee elections: electing, auditing, growth with the input, and abcvoting beside them."""

import json
import random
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
STAKING, STAKING_SEATS = "staking.abc.yaml", 1000
CAP = 30  # seconds for one check of abcvoting
# The axioms that abcvoting checks, with its names for them.
ABCVOTING = {name: name for name in ("jr", "pjr", "ejr", "ejr+", "fjr", "core", "pareto")} | {
    "priceable": "priceability",
    "stable-priceable": "stable-priceability",
}


def elections(folder: Path, source: Path) -> Table:
    yield "election", "k", "`elect`", "`verify`", "`audit`", "`verify`", "size", "`check_core`"
    files = {name: (source / file, k) for name, (file, k) in ELECTIONS.items()}
    files["Lodz, tenfold"] = folder / "tenfold.pb", files["Lodz"][1]
    _elsewhere("_tenfold", files["Lodz"][0], folder / "tenfold.pb")
    file = folder / "election.json"
    for name, (election, k) in files.items():
        elected = prove(file, "elect", election, "--k", k)
        committee = _committee(file)
        audited = prove(file, "audit", election, "--committee", committee)
        other = _elsewhere("_abcvoting", election, committee, "core")
        yield name, k, *elected, *audited, size(file), f"{_answer(other)} ({other.seconds:.1f} s)"


def axioms(folder: Path, source: Path) -> Table:
    """Two guarantees together; and every axiom, on the committee that plain `elect` finds."""
    yield "election", "k", "`elect` both", "`audit --axiom all`", "`verify`", "size", "fail"
    file = folder / "election.json"
    for name, (election, k) in ELECTIONS.items():
        both, _ = prove(file, "elect", source / election, "--k", k, *_flags(["core+", "priceable"]))
        costs = prove(file, *_audit_of_elected(file, source / election, k), "--axiom", "all")
        failed = [f"`{axiom}`" for axiom, holds in _verdicts(file).items() if not holds]
        yield name, k, both, *costs, size(file), ", ".join(failed) or "none"


def abcvoting(folder: Path, source: Path) -> Table:
    """Each of its checks alone; then those that answer, in one process of each program."""
    yield "election", *(f"`{name}`" for name in ABCVOTING), "together", "certgen", "ratio"
    file = folder / "election.json"
    for name, (election, k) in ELECTIONS.items():
        audit = _audit_of_elected(file, source / election, k)
        arguments = "_abcvoting", source / election, _committee(file)
        alone = {axiom: _elsewhere(*arguments, axiom) for axiom in ABCVOTING}
        answered = [axiom for axiom, cost in alone.items() if _answer(cost) in ("True", "False")]
        cells = {axiom: _answer(cost) for axiom, cost in alone.items()}
        if not answered:
            yield name, *cells.values(), "", "", ""
            continue
        theirs, (ours, _) = (
            _elsewhere(*arguments, *answered),
            prove(file, *audit, *_flags(answered)),
        )
        verdicts = _verdicts(file)
        for axiom in answered:
            agrees = cells[axiom] == str(verdicts.get(axiom))
            cells[axiom] = f"{alone[axiom].seconds:.1f} s{'' if agrees else ', differs'}"
        yield name, *cells.values(), theirs, ours, f"{theirs.seconds / ours.seconds:.1f}"


def staking(folder: Path, source: Path) -> Table:
    """An election of validators, with stakes of all sizes."""
    yield "command", "time", "`verify`", "size"
    file, election = folder / "election.json", source / STAKING
    elected = prove(file, "elect", election, "--k", STAKING_SEATS, "--axiom", "core+")
    yield "`elect --axiom core+`", *elected, size(file)
    audited = prove(file, "audit", election, "--committee", _committee(file))
    yield "`audit`", *audited, size(file)


def _audit_of_elected(file: Path, election: Path, k: int) -> list[object]:
    prove(file, "elect", election, "--k", k, repeat=1)
    return ["audit", election, "--committee", _committee(file)]


def _flags(names: list[str]) -> list[str]:
    return [f"--axiom={name}" for name in names]


def _committee(file: Path) -> str:
    return ",".join(json.loads(file.read_bytes())["claims"][0]["committee"])


def _verdicts(file: Path) -> dict[str, bool]:
    return {claim["axiom"]: claim["holds"] for claim in json.loads(file.read_bytes())["claims"]}


def _answer(cost: Cost) -> str:
    if cost.exit_code == -signal.SIGALRM:
        return f"over {CAP} s"
    return cost.output.splitlines()[-1] if cost.output else "no answer"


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


def _abcvoting(path: str, committee: str, *names: str) -> str:
    from certgen.elections import find_candidates, read_election

    try:
        from abcvoting.preferences import Profile
        from abcvoting.properties import check
    except ImportError:
        return "not installed"
    signal.alarm(CAP * len(names))
    election = read_election(path)
    profile = Profile(len(election.ids))
    for ballot in election.ballots:
        profile.add_voters([[c - 1 for c in ballot.approved]] * ballot.voters)
    members = {c - 1 for c in find_candidates(election, committee)}
    try:
        return " ".join(str(check(ABCVOTING[name], profile, members)) for name in names)
    except Exception as error:
        return "refused: licence" if "license" in str(error) else type(error).__name__


if __name__ == "__main__":
    print(globals()[sys.argv[1]](*sys.argv[2:]))
