"""A table of all projects or candidates, with what became of each."""

from fractions import Fraction
from typing import NamedTuple

from certgen.elections import spell_money
from certgen.report.election import Audit, Report
from certgen.report.words import Name, Sentence, many
from verifier.errors import printable


class Project(NamedTuple):
    name: Name
    cost: str | None  # None in an election without costs
    amount: Fraction | None  # the same, to sort by
    votes: int
    chosen: list[bool]  # for each audit
    reasons: list[Sentence | None]  # likewise: why not, where that is known
    excluded: bool


def projects(report: Report) -> list[Project]:
    """In the certificate's order, with the excluded last."""
    election, audits, rows = report.election, report.audits, []

    def priced(cost: str | None) -> tuple[str | None, Fraction | None]:
        if cost is None:
            return None, None
        return spell_money(Fraction(cost), printable(election.get("currency", ""))), Fraction(cost)

    for c, name in report.voters.names.items():
        cost = priced(election["costs"][c - 1] if "costs" in election else None)
        chosen = [c in audit.outcome.members for audit in audits]
        reasons = [_loss(audit, c) for audit in audits]
        rows.append(Project(name, *cost, report.voters.votes[c], chosen, reasons, excluded=False))
    least = election.get("min_votes", 0)
    for name, item in zip(report.excluded, election.get("excluded", ()), strict=True):
        why = "excluded" + f", as it has fewer than {many(least, 'vote')}" * (item["votes"] < least)
        cost, chosen = priced(item.get("cost")), [False for _ in audits]
        reasons = [[why] for _ in audits]
        rows.append(Project(name, *cost, item["votes"], chosen, reasons, excluded=True))
    return rows


def _loss(audit: Audit, c: int) -> Sentence | None:
    return audit.counts[0].losses.get(c) if audit.counts else None
