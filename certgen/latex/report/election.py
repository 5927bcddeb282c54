"""The report on a certificate's election, with an audit for each outcome that it speaks of."""

from collections import defaultdict

from certgen.definitions.cell import Json
from certgen.latex.maths import Set
from certgen.latex.outcome import Money, Outcome
from certgen.latex.page import Part
from certgen.latex.report.audit import Audit
from certgen.latex.report.names import Names
from certgen.latex.voters import MOST_CANDIDATES, Voters

ABOUT_AN_ELECTION = ("axiom", "least-core", "budget", "empty-core")
MOST_SPELLED = 12  # members of a committee, for a theorem to repeat them

Subject = tuple[Set | None, str | None]  # no members for an empty core, and no utility for seats


class Report:
    def __init__(self, data: Json) -> None:
        self.election = data["election"]
        self.names, self.voters = Names(self.election), Voters.of(self.election)
        claims, lemmas = self._by_subject(data["claims"]), self._by_subject(data.get("lemmas", []))
        self.audits: list[Audit] = []
        for subject in claims | lemmas:
            members, utility = subject
            money = Money.read(self.election, utility) if utility else None
            outcome = Outcome(self.voters, members or frozenset(), money=money)
            audit = Audit(outcome, self.names, sum(len(each.results) for each in self.audits))
            audit.prove(claims.get(subject, []), lemmas.get(subject, []))
            self.audits.append(audit)

    def opening(self, fingerprint: str | None) -> Part:
        outcomes = [audit.outcome for audit in self.audits]
        members = frozenset().union(*(outcome.members for outcome in outcomes))
        return Part(
            "report/opening",
            audits=[audit for audit in self.audits if audit.rows],
            voters=self.voters,
            election=self.election,
            fingerprint=fingerprint,
            names=self.names,
            money=next((outcome.money for outcome in outcomes if outcome.money), None),
            single=len({outcome.members for outcome in outcomes}) == 1,
            members=members,
            listing=self.names.listing(members) if self.voters.m > MOST_CANDIDATES else None,
        )

    def theorems(self) -> list[Part]:
        several = len({audit.outcome.members for audit in self.audits}) > 1
        return [
            Part(
                f"report/{result.kind}",
                result=result,
                outcome=result.outcome,
                several=several,
                spelled=several or len(result.outcome.members) <= MOST_SPELLED,
            )
            for audit in self.audits
            for result in audit.results
        ]

    def topics(self) -> set[str]:
        topics = {"election"}
        for result in (result for audit in self.audits for result in audit.results):
            axioms = {each.axiom for each in (result.about, *result.chain)}
            if result.outcome.money:
                topics |= {"money", *(f"{axiom} in money" for axiom in axioms)}
            else:
                topics |= {"seats", *axioms}
        return topics

    def _by_subject(self, claims: list[Json]) -> dict[Subject, list[Json]]:
        groups = defaultdict(list)
        for claim in claims:
            if claim["kind"] in ABOUT_AN_ELECTION:
                ids = claim.get("committee", claim.get("outcome"))
                members = None if ids is None else self.names.numbered(ids)
                groups[members, claim.get("utility")].append(claim)
        return groups
