"""Claims about the certificate's election."""

from collections.abc import Sequence

from verifier.election import Election
from verifier.errors import quoted
from verifier.reading.cells import QUOTAS, read_function
from verifier.reading.election import profile_of
from verifier.reading.evidence import EvidenceField
from verifier.reading.fields import Field
from verifier.rules.base import Set
from verifier.rules.cell import Cell, Setting
from verifier.rules.election_claims import (
    Borrowed,
    BudgetVerdict,
    EmptyCore,
    LeastCore,
    Verdict,
    money,
)
from verifier.rules.implications import WITH_QUOTA, Axiom

_SINCE_VERSION_1 = ("core", "droop-core", "weak", "lindahl", "priceable")
_WITH_QUOTA_FIELD = tuple(name for name in WITH_QUOTA if name != "core")
AXIOMS = (*_SINCE_VERSION_1, *_WITH_QUOTA_FIELD, "stable-priceable", "pareto")


def verdict_of(claim: Field, name: str) -> tuple[bool, Field]:
    """The boolean in the field `name`, and the evidence for it."""
    verdict = claim[name].boolean()
    if ("refutation" if verdict else "proof") in claim:
        raise claim[name].wrong("the claim carries evidence for the opposite verdict")
    return verdict, claim["proof" if verdict else "refutation"]


class Audits:
    """A method for each kind of claim."""

    def __init__(self, field: Field, election: Election, claims: Sequence[Field]) -> None:
        self.election, self.claims = election, claims
        self.profile = profile_of(field, len(election.ids), election.weights)
        self.numbers = {id_: c for c, id_ in enumerate(election.ids, 1)}
        self.verdicts: dict[Field, Verdict] = {}  # so that a source is read once
        self.settings: dict[str, Setting] = {}  # of the budget, by utility

    def axiom(self, claim: Field) -> Verdict:
        if claim not in self.verdicts:
            committee, axiom = self._committee(claim), _axiom(claim)
            holds, field = verdict_of(claim, "holds")
            own = EvidenceField(field, self.profile, committee)
            evidence = self._borrowed(field) if "from" in field else own
            self.verdicts[claim] = Verdict(self.profile, committee, axiom, holds, evidence)
        return self.verdicts[claim]

    def _borrowed(self, field: Field) -> Borrowed:
        field["from"].since_version_2()
        field.only("from")
        source = self.claims[field["from"].integer(1, len(self.claims)) - 1]
        if source["kind"].value != "axiom" or "from" in verdict_of(source, "holds")[1]:
            raise field.wrong("that is not an axiom claim with evidence of its own")
        return Borrowed(field, self.axiom(source))

    def least_core(self, claim: Field) -> LeastCore:
        committee, value, m = self._committee(claim), claim["value"].rational(), self.profile.m
        k = claim["k"].integer(len(committee), len(committee))
        cell = Cell(m, k, claim["quota"].choice(QUOTAS), largest=k)
        lower = read_function(claim["lower"], m)
        upper = EvidenceField(claim["upper"], self.profile, committee).price_tree()
        return LeastCore(self.profile, cell, committee, value, lower, upper)

    def budget(self, claim: Field) -> BudgetVerdict:
        setting = self._money(claim, self._members(claim["outcome"]))
        axiom = claim["axiom"].choice(("core", "ejr+", "priceable"))
        holds, field = verdict_of(claim, "holds")
        evidence = EvidenceField(field, self.profile, setting.committee, money=True)
        return BudgetVerdict(self.profile, setting, axiom, holds, evidence)

    def empty_core(self, claim: Field) -> EmptyCore:
        setting = self._money(claim, frozenset())
        function = read_function(claim["deviations"], self.profile.m, "maximal outcome")
        return EmptyCore(self.profile, setting, function)

    def _money(self, claim: Field, outcome: Set) -> Setting:
        if self.election.money is None:
            raise claim.malformed("the certificate's election has no costs")
        utility = claim["utility"].choice(("cost", "count"))
        if utility not in self.settings:
            self.settings[utility] = money(*self.election.money, utility)
        return self.settings[utility]._replace(committee=outcome)

    def _committee(self, claim: Field) -> Set:
        members = self._members(claim["committee"])
        if not 1 <= len(members) < self.profile.m:
            raise claim["committee"].wrong(f"a committee needs 1 to {self.profile.m - 1} members")
        return members

    def _members(self, field: Field) -> Set:
        members: set[int] = set()
        for item in field.items():
            number = self.numbers.get(item.text())
            if number is None or number in members:
                raise item.wrong(f"the id {quoted(item.value)} is unknown or repeated")
            members.add(number)
        return frozenset(members)


def _axiom(claim: Field) -> Axiom:
    name = claim["axiom"].choice(AXIOMS)
    if name not in _SINCE_VERSION_1:
        claim["axiom"].since_version_2()
    if name in _WITH_QUOTA_FIELD:
        return Axiom(name, claim["quota"].choice(QUOTAS))
    if "quota" in claim:
        raise claim.malformed('unknown field "quota"')
    return Axiom("core", "droop") if name == "droop-core" else Axiom(name, "hare")
