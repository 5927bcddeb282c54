"""What the terminal says after `audit` or `elect`."""

from certgen.elections import Election, describe
from certgen.report import reasons
from certgen.report.election import Audit, Report
from certgen.report.outcome import Money, Outcome
from certgen.report.verified import Verified
from certgen.report.words import Sentence
from verifier.errors import quoted

_MOST_MEMBERS = 100  # that are listed; the certificate has them all
_FIRST_MEMBERS = 10
_LABEL_WIDTH, _LABEL_WIDTH_WITH_MONEY = len("droop-core "), len("priceable ")


def summary(certificate: Verified, election: Election) -> list[str]:
    return [*describe(election), *verdicts(certificate)]


def verdicts(certificate: Verified) -> list[str]:
    return [line for audit in Report(certificate.data).audits for line in _audit(audit)]


def _audit(audit: Audit) -> list[str]:
    outcome, money = audit.outcome, audit.outcome.money
    if not money:
        lines = _committee(outcome)
    else:
        lines = [*([] if audit.cores else _projects(outcome, money)), reasons.utility(money)]
    labels = [reasons.label(verdict) for verdict in audit.verdicts]
    width = max([_LABEL_WIDTH_WITH_MONEY if money else _LABEL_WIDTH, *map(len, labels)])
    for label, verdict in zip(labels, audit.verdicts, strict=True):
        answer = "holds" if verdict.holds else "fails"
        lines.append(f"{label:<{width}} {answer}  {_spelled(reasons.reason(verdict))}")
    return lines + [reasons.core(claim) for claim in audit.cores]


def _spelled(sentence: Sentence) -> str:
    return "".join(piece if isinstance(piece, str) else quoted(piece.name) for piece in sentence)


def _committee(outcome: Outcome) -> list[str]:
    chosen = [outcome.voters.names[c] for c in sorted(outcome.members)]
    shown = chosen if len(chosen) <= _MOST_MEMBERS else chosen[:_FIRST_MEMBERS]
    lines = [f"The committee of {len(chosen):,}:"]
    if all(each.name == each.id for each in shown):
        lines.append("  " + ", ".join(quoted(each.id) for each in shown))
    else:
        lines += [f"  {quoted(each.id)} {quoted(each.name)}" for each in shown]
    if len(shown) < len(chosen):
        lines.append(f"  and {len(chosen) - len(shown):,} more, listed in the certificate")
    return lines


def _projects(outcome: Outcome, money: Money) -> list[str]:
    if not outcome.members:
        return ["The outcome funds no project."]
    costs = {outcome.voters.names[c]: money.spell(money.costs[c]) for c in sorted(outcome.members)}
    width = max(map(len, costs.values()))
    lines = [f"The outcome costs {money.spell(outcome.cost(outcome.members))}:"]
    for each, cost in costs.items():
        labels = dict.fromkeys([each.id, each.name])
        lines.append(f"  {cost:>{width}}  {' '.join(map(quoted, labels))}")
    return lines
