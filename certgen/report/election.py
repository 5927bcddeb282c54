"""The report on a certificate's election, with an audit for each outcome that it speaks of."""

from dataclasses import dataclass, field, replace

from certgen.definitions.cell import Json
from certgen.definitions.implications import Property
from certgen.report.outcome import Money, Outcome
from certgen.report.verdicts import Verdict
from certgen.report.voters import Set, Voters

ABOUT_AN_ELECTION = ("axiom", "least-core", "budget", "empty-core")


@dataclass(eq=False)
class Audit:
    """All that is claimed of one outcome under one utility."""

    outcome: Outcome  # without members if the claim is that the core is empty
    verdicts: list[Verdict] = field(default_factory=list)
    lemmas: list[Verdict] = field(default_factory=list)
    cores: list[Json] = field(default_factory=list)  # `least-core` and `empty-core` claims


class Report:
    def __init__(self, data: Json) -> None:
        self.election: Json = data["election"]
        self.voters = Voters.of(self.election)
        self._numbers = {name.id: c for c, name in self.voters.names.items()}
        self._audits: dict[tuple[Set | None, str | None], Audit] = {}
        verdicts: dict[int, Verdict] = {}
        for position, claim in enumerate([*data["claims"], *data.get("lemmas", ())], 1):
            lemma = position > len(data["claims"])
            if claim["kind"] in ("axiom", "budget"):
                verdicts[position] = self._verdict(claim, lemma=lemma)
            elif claim["kind"] in ABOUT_AN_ELECTION and not lemma:
                self._audit(claim).cores.append(claim)
        for verdict in verdicts.values():
            verdict.lender = verdicts.get(verdict.evidence.get("from", 0))
        self.audits = list(self._audits.values())

    def _audit(self, claim: Json) -> Audit:
        ids, utility = claim.get("committee", claim.get("outcome")), claim.get("utility")
        members = None if ids is None else frozenset(self._numbers[id_] for id_ in ids)
        if (members, utility) not in self._audits:
            money = Money.read(self.election, utility) if utility else None
            outcome = Outcome(self.voters, members or frozenset(), money=money)
            self._audits[members, utility] = Audit(outcome)
        return self._audits[members, utility]

    def _verdict(self, claim: Json, *, lemma: bool) -> Verdict:
        audit, about, holds = self._audit(claim), Property.of_claim(claim), claim["holds"]
        outcome = replace(audit.outcome, quota=about.quota)
        verdict = Verdict(about, holds, claim["proof" if holds else "refutation"], outcome, lemma)
        (audit.lemmas if lemma else audit.verdicts).append(verdict)
        return verdict
