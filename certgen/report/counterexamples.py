"""The election in a claim on all elections of a cell, and its file to go beside the certificate."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import islice
from typing import Self

from certgen.definitions.cell import Json
from certgen.definitions.objections import AXIOMS
from certgen.definitions.premises import RULES, TITLES, Question
from certgen.elections import as_election, write_abc_yaml
from certgen.report.outcome import Group, Outcome
from certgen.report.relations import question_of
from certgen.report.voters import Set, Voters
from certgen.report.winners import MOST_NAMED, Cast, tied_winners, twins

_MOST_WORK = 50_000  # objections to look at, times ballots


@dataclass(frozen=True)
class Counterexample:
    """Or the witness of a worst factor. Its committee is {1..k}."""

    question: Question
    m: int
    k: int
    proofs: Json  # as in the certificate
    factor: Fraction | None = None

    @classmethod
    def of(cls, claim: Json) -> Self:
        """For a claim that `has_example`, in the spelling of version 2 or later."""
        proofs = claim.get("refutation") or claim["lower"]
        m, k = claim.get("first") or (proofs.get("m", claim["m"]), claim["k"])
        factor = Fraction(claim["factor"]) if "factor" in claim else None
        return cls(question_of(claim), m, k, proofs, factor)

    @classmethod
    def of_worst(cls, claims: Iterable[Json]) -> Self:
        """The first with the largest factor."""
        return cls.of(max(claims, key=lambda claim: Fraction(claim.get("factor", 0))))

    @property
    def members(self) -> Set:
        return frozenset(range(1, self.k + 1))

    @cached_property
    def outcome(self) -> Outcome:
        """A witness need meet its premises only with the bound <= 0, which is the factor 1."""
        voters, bound = Voters(self.m, self.proofs["ballots"]), self.factor and Fraction(1)
        return Outcome(voters, self.members, self.question.quota, factor=bound)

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

    @cached_property
    def borderline(self) -> dict[str, bool]:
        """The Hare premises that a witness meets only with equality: surely, or else perhaps."""
        if self.factor is None or self.question.quota != "hare":
            return {}
        found = {name: self._is_tight(name) for name in self.question.premises if name in AXIOMS}
        return {name: bool(tight) for name, tight in found.items() if tight is not False}

    def _is_tight(self, name: str) -> bool | None:
        """Whether some objection has just the support that it needs; None if there are too many."""
        axiom, most = AXIOMS[name], _MOST_WORK // len(self.cast)
        if len(named := sorted(self.members.union(*self.cast))) > MOST_NAMED:
            return None
        objections = axiom.objections(self.members, twins(named, [self.members, *self.cast]))
        for objection in islice(objections, most):
            group = self.outcome.group(name, axiom.spell(objection))
            if group.share == group.due:
                return True
        return None if any(objections) else False

    def caveats(self) -> list[str]:
        """What a reader of the election alone should know, in plain sentences."""
        approached = [
            f"The committee {'meets' if surely else 'may meet'} {TITLES[name]} only with equality,"
            f" {'so' if surely else 'and then'} the factor is approached rather than attained:"
            " adding any small share of voters who approve just the committee makes it strict."
            for name, surely in self.borderline.items()
        ]
        return approached + [
            f"The committee is one of {count:,} tied winners of {TITLES[rule]}."
            if count
            else f"The committee may be one of several tied winners of {TITLES[rule]}."
            for rule, count in self.ties.items()
        ]


def has_example(claim: Json) -> bool:
    return "refutation" in claim or claim["kind"] == "worst-factor"


def endings(conclusions: Iterable[str]) -> dict[str, str]:
    """Of each one's file name. They depend only on what was asked, so a script can know them."""
    unique = dict.fromkeys(conclusions)
    return {name: ".abc.yaml" if len(unique) == 1 else f".{name}.abc.yaml" for name in unique}


def election_files(claims: Sequence[Json], conclusions: Sequence[str]) -> dict[str, str]:
    return {
        ending: _abc_yaml(Counterexample.of_worst(found))
        for name, ending in endings(conclusions).items()
        if (found := [claim for claim in claims if claim["then"] == name and has_example(claim)])
    }


def _abc_yaml(example: Counterexample) -> str:
    question, title = example.question, TITLES[example.question.conclusion]
    election = as_election(
        list(map(sorted, example.cast)),
        candidates=range(1, example.m + 1),
        weights=example.cast.values(),
    )
    if example.factor is None:
        verdict = f"meets {question.met}, and fails {title}"
    else:
        verdict = f"has the factor {example.factor} for {title}, the worst given {question.met}"
    sentences = [
        f"The committee {verdict}{question.under}.",
        *example.caveats(),
        "Candidate c of the certificate is c-1 here.",
    ]
    return write_abc_yaml(election, example.members, " ".join(sentences))
