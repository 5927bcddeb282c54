"""The report on a certificate's election, with an audit for each outcome that it speaks of."""

from dataclasses import dataclass, field, replace

from certgen.definitions.cell import Json
from certgen.definitions.implications import Property
from certgen.report.chart import Chart, chart, clearest_first
from certgen.report.factors import Factor
from certgen.report.outcome import Money, Outcome
from certgen.report.rules import Count
from certgen.report.verdicts import Verdict
from certgen.report.voters import People, Set, Voters
from certgen.report.words import Name

ABOUT_AN_ELECTION = ("axiom", "least-core", "budget", "empty-core", "rule", "factor")


@dataclass(eq=False)
class Audit:
    """All that is claimed of one outcome under one utility."""

    outcome: Outcome  # without members if the claim is that the core is empty
    recorded: bool | None  # whether the file records this outcome; None if none is known
    verdicts: list[Verdict] = field(default_factory=list)
    lemmas: list[Verdict] = field(default_factory=list)
    cores: list[Json] = field(default_factory=list)  # `least-core` and `empty-core` claims
    counts: list[Count] = field(default_factory=list)
    factors: list[Factor] = field(default_factory=list)

    @property
    def label(self) -> str:
        """As on the command line."""
        rules = dict.fromkeys(count.rule for count in self.counts)
        return ", ".join(rules) or ("funded" if self.recorded else "given")

    @property
    def by_utility(self) -> bool:
        """Whether any claim depends on how voters count projects."""
        counted = any(count.by_utility for count in self.counts)
        return counted or bool(self.verdicts or self.factors or self.cores)

    @property
    def record(self) -> str | None:
        if self.recorded is None:
            return None
        return f"It is {'' if self.recorded else 'not '}the outcome that the file records."

    @property
    def unserved(self) -> People:
        """Those who approve nothing in the outcome, also if they approve nothing at all."""
        return self.outcome.voters.without(self.outcome.members)

    @property
    def reach(self) -> str:
        unserved = self.unserved
        if not unserved.voters:
            return "Every voter approves something in it."
        get = "gets" if unserved.voters == 1 else "get"
        return f"{self.outcome.voters.spell(*unserved)} {get} nothing that they approve."

    @property
    def chart(self) -> Chart | None:
        return next(filter(None, map(chart, clearest_first(self.verdicts + self.lemmas))), None)


class Report:
    def __init__(self, data: Json) -> None:
        self.election: Json = data["election"]
        self.voters = Voters.of(self.election)
        self.excluded = [Name(0, e["id"], e["name"]) for e in self.election.get("excluded", ())]
        self._numbers = {name.id: c for c, name in self.voters.names.items()}
        self._audits: dict[tuple[Set | None, str | None], Audit] = {}
        verdicts: dict[int, Verdict] = {}
        for position, claim in enumerate([*data["claims"], *data.get("lemmas", ())], 1):
            lemma = position > len(data["claims"])
            if claim["kind"] in ("axiom", "budget"):
                verdicts[position] = self._verdict(claim, lemma=lemma)
            elif claim["kind"] in ABOUT_AN_ELECTION and not lemma:
                audit = self._audit(claim)
                if claim["kind"] == "rule":
                    audit.counts.append(Count(self.election, claim, audit.outcome))
                elif claim["kind"] == "factor":
                    audit.factors.append(Factor(claim, audit.outcome))
                else:
                    audit.cores.append(claim)
        for verdict in verdicts.values():
            verdict.lender = verdicts.get(verdict.evidence.get("from", 0))
        self.audits = list(self._audits.values())

    def _audit(self, claim: Json) -> Audit:
        ids, utility = claim.get("committee", claim.get("outcome")), claim.get("utility")
        members = None if ids is None else frozenset(self._numbers[id_] for id_ in ids)
        if (members, utility) not in self._audits:
            money = Money.read(self.election, utility) if utility else None
            outcome = Outcome(self.voters, members or frozenset(), money=money)
            funded = self.election.get("funded")
            recorded = None if funded is None or ids is None else set(funded) == set(ids)
            self._audits[members, utility] = Audit(outcome, recorded)
        return self._audits[members, utility]

    def _verdict(self, claim: Json, *, lemma: bool) -> Verdict:
        audit, about, holds = self._audit(claim), Property.of_claim(claim), claim["holds"]
        outcome = replace(audit.outcome, quota=about.quota)
        verdict = Verdict(about, holds, claim["proof" if holds else "refutation"], outcome, lemma)
        (audit.lemmas if lemma else audit.verdicts).append(verdict)
        return verdict
