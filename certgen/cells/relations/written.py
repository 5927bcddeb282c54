"""Counterexamples as election files, to go beside their certificate."""

from collections.abc import Iterable, Sequence

from certgen.definitions.cell import Cell, Json, unspell
from certgen.definitions.premises import TITLES
from certgen.elections import as_election, write_abc_yaml


def endings(conclusions: Iterable[str]) -> dict[str, str]:
    """Of each one's file name. They depend only on what was asked, so a script can know them."""
    unique = dict.fromkeys(conclusions)
    return {name: ".abc.yaml" if len(unique) == 1 else f".{name}.abc.yaml" for name in unique}


def failing_cell(claim: Json) -> Cell:
    """That of the claim's counterexample."""
    if "first" in claim:
        m, k = claim["first"]
        return Cell(m, k, claim["quota"])
    return Cell(claim["refutation"].get("m", claim["m"]), claim["k"], claim["quota"])


def election_files(claims: Iterable[Json], conclusions: Sequence[str]) -> dict[str, str]:
    ending = endings(conclusions)
    return {ending[claim["then"]]: _abc_yaml(claim) for claim in claims if "refutation" in claim}


def _abc_yaml(claim: Json) -> str:
    cell, voters = failing_cell(claim), claim["refutation"]["ballots"]
    candidates = range(1, (cell.m or 0) + 1)
    election = as_election(
        list(map(unspell, voters)), candidates=candidates, weights=voters.values()
    )
    met = " and ".join(TITLES[name] for name in claim["if"])
    description = (
        f"The committee meets {met}, and fails {TITLES[claim['then']]}"
        f" ({cell.quota.title()} quota). Candidate c of the certificate is c-1 here."
    )
    return write_abc_yaml(election, range(1, cell.k + 1), description)
