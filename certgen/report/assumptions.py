"""What the verdicts take for granted. The verifier checks these, unlike the election's notes."""

from fractions import Fraction

from certgen.elections import spell_money
from certgen.report import reasons
from certgen.report.election import Report
from certgen.report.words import Sentence, listed, many
from verifier.errors import printable

_SEATS = "Each candidate takes one seat, and a voter counts the members that she approves."


def assumptions(report: Report) -> list[Sentence]:
    monies = (audit.outcome.money for audit in report.audits)
    plain = list(dict.fromkeys(reasons.utility(money) if money else _SEATS for money in monies))
    if report.voters.weighted:
        plain.append("Voters have weights, and all shares are by weight.")
    sentences: list[Sentence] = [[text] for text in plain]
    return sentences + departures(report)


def departures(report: Report) -> list[Sentence]:
    """Where the election is not the one in the file."""
    election, found = report.election, list[Sentence]()
    thing, least = "project" if "costs" in election else "candidate", election.get("min_votes", 0)
    pairs = list(zip(report.excluded, election.get("excluded", ()), strict=True))
    for names, why in [
        (
            [n for n, item in pairs if item["votes"] < least],
            f" for fewer than {many(least, 'vote')}",
        ),
        ([n for n, item in pairs if item["votes"] >= least], ""),
    ]:
        if names:
            verb, whose = ("is", "Its") if len(names) == 1 else ("are", "Their")
            start = f"{many(len(names), thing)} {verb} excluded{why}: "
            found.append([start, *listed(names), f". {whose} voters still count."])
    if "source_budget" in election:
        currency = printable(election.get("currency", ""))
        used, own = (
            spell_money(Fraction(election[f]), currency) for f in ("budget", "source_budget")
        )
        found.append([f"The budget is set to {used}, in place of the file's {own}."])
    return found
