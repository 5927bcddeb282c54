"""The election in a claim on all elections of a cell, and its file to go beside the certificate."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple, Self

from certgen.definitions.cell import Cell, Json, unspell
from certgen.definitions.objections import AXIOMS, Objection
from certgen.definitions.premises import TITLES, Question
from certgen.elections import as_election, write_abc_yaml
from certgen.report.relations import question_of
from certgen.report.winners import Cast, Set


class Counterexample(NamedTuple):
    """Its committee is {1..k}."""

    question: Question
    m: int
    k: int
    cast: Cast
    proofs: Json  # as in the certificate

    @classmethod
    def of(cls, claim: Json) -> Self:
        """For a claim in the spelling of version 2."""
        proofs = claim["refutation"]
        m, k = claim.get("first") or (proofs.get("m", claim["m"]), claim["k"])
        cast = {frozenset(unspell(ballot)): n for ballot, n in proofs["ballots"].items()}
        return cls(question_of(claim), m, k, cast, proofs)

    @property
    def cell(self) -> Cell:
        return Cell(self.m, self.k, self.question.quota)

    @property
    def members(self) -> Set:
        return frozenset(range(1, self.k + 1))

    @property
    def objection(self) -> Objection:
        """Where the conclusion is a group axiom."""
        return AXIOMS[self.question.conclusion].parse(*self.proofs["conclusion"].values())

    def support(self, axiom: str, objection: Objection) -> int:
        def supports(ballot: Set) -> bool:
            def count(candidates: Iterable[int]) -> Any:  # a number serves as an array of one
                return len(ballot.intersection(candidates))

            return bool(AXIOMS[axiom].supporters(objection, count, count(self.members)))

        return sum(n for ballot, n in self.cast.items() if supports(ballot))


def endings(conclusions: Iterable[str]) -> dict[str, str]:
    """Of each one's file name. They depend only on what was asked, so a script can know them."""
    unique = dict.fromkeys(conclusions)
    return {name: ".abc.yaml" if len(unique) == 1 else f".{name}.abc.yaml" for name in unique}


def election_files(claims: Iterable[Json], conclusions: Sequence[str]) -> dict[str, str]:
    ending = endings(conclusions)
    examples = (Counterexample.of(claim) for claim in claims if "refutation" in claim)
    return {ending[example.question.conclusion]: _abc_yaml(example) for example in examples}


def _abc_yaml(example: Counterexample) -> str:
    premises, conclusion, quota = example.question
    election = as_election(
        list(map(sorted, example.cast)),
        candidates=range(1, example.m + 1),
        weights=example.cast.values(),
    )
    met = " and ".join(TITLES[name] for name in premises)
    description = (
        f"The committee meets {met}, and fails {TITLES[conclusion]}"
        f" ({quota.title()} quota). Candidate c of the certificate is c-1 here."
    )
    return write_abc_yaml(election, example.members, description)
