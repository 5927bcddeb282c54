"""The election in a claim on all elections of a cell, and its file to go beside the certificate."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

from certgen.definitions.cell import Json
from certgen.definitions.premises import RULES, TITLES, Question
from certgen.elections import as_election, write_abc_yaml
from certgen.report.outcome import Group, Outcome
from certgen.report.relations import question_of
from certgen.report.voters import Set, Voters
from certgen.report.winners import Cast, tied_winners


@dataclass(frozen=True)
class Counterexample:
    """Its committee is {1..k}."""

    question: Question
    m: int
    k: int
    proofs: Json  # as in the certificate

    @classmethod
    def of(cls, claim: Json) -> Self:
        """For a claim in the spelling of version 2."""
        proofs = claim["refutation"]
        m, k = claim.get("first") or (proofs.get("m", claim["m"]), claim["k"])
        return cls(question_of(claim), m, k, proofs)

    @property
    def members(self) -> Set:
        return frozenset(range(1, self.k + 1))

    @cached_property
    def outcome(self) -> Outcome:
        return Outcome(Voters(self.m, self.proofs["ballots"]), self.members, self.question.quota)

    @cached_property
    def cast(self) -> Cast:
        return {ballot.approved: ballot.voters for ballot in self.outcome.voters.everyone}

    @property
    def group(self) -> Group:
        """Those who object, where the conclusion is a group axiom."""
        return self.outcome.group(self.question.conclusion, *self.proofs["conclusion"].values())

    @cached_property
    def ties(self) -> dict[str, int | None]:
        """The rules that may have other winners too, with the number of all if that is known."""
        rules = (name for name in self.question.premises if name in RULES)
        counts = {rule: tied_winners(rule, self.cast, self.m, self.k) for rule in rules}
        return {rule: count for rule, count in counts.items() if count != 1}

    def caveats(self) -> list[str]:
        """What a reader of the election alone should know, in plain sentences."""
        return [
            f"The committee is one of {count:,} tied winners of {TITLES[rule]}."
            if count
            else f"The committee may be one of several tied winners of {TITLES[rule]}."
            for rule, count in self.ties.items()
        ]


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
    under = f" ({quota.title()} quota)" * example.question.has_quota
    sentences = [
        f"The committee meets {met}, and fails {TITLES[conclusion]}{under}.",
        *example.caveats(),
        "Candidate c of the certificate is c-1 here.",
    ]
    return write_abc_yaml(election, example.members, " ".join(sentences))
