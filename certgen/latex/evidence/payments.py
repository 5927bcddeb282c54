"""Payments in the sense of Peters and Skowron, and multipliers against them or against core+."""

from collections import defaultdict
from fractions import Fraction
from math import lcm

from certgen.definitions.cell import Json
from certgen.latex.evidence.loads import Loads
from certgen.latex.evidence.prices import MOST_INEQUALITIES, nonzero
from certgen.latex.maths import read_number
from certgen.latex.outcome import Outcome
from certgen.latex.page import Part
from certgen.report.grievances import least_rate


def payments(axiom: str, proof: Json, outcome: Outcome) -> Part:
    voters, price = outcome.voters, Fraction(proof["price"])
    total, rows, loads = voters.total, [], Loads(axiom, outcome)
    loads.worth = total / price
    for ballot in voters.everyone:
        amounts = [read_number(amount) for amount in proof["payments"].get(ballot.key, ())]
        shares = [
            voters.ratio(a.numerator * total.denominator, a.denominator * total.numerator)
            for a in amounts
        ]
        offer = max([0, ballot.x - sum(shares), *(shares if axiom == "stable-priceable" else ())])
        loads.add(offer, dict.fromkeys(ballot.approved - outcome.members, 1))
        if voters.small:
            paid = zip(sorted(ballot.approved & outcome.members), amounts, strict=False)
            rows.append((ballot, [pair for pair in paid if pair[1]], ballot.weight - sum(amounts)))
    return Part(
        "evidence/payments",
        axiom=axiom,
        outcome=outcome,
        price=price,
        payers=len(proof["payments"]),
        rows=rows,
        loads=loads,
    )


def multipliers(axiom: str, proof: Json, outcome: Outcome) -> Part:
    voters, y = outcome.voters, nonzero(proof["multipliers"])
    unit = lcm(*(multiplier.denominator for multiplier in y.values()))
    whole = {c: int(y.get(c, 0) * unit) for c in voters.candidates}  # for very many ballots
    rates = [
        least_rate(
            axiom,
            sum(whole[c] for c in ballot.approved - outcome.members),
            (whole[c] for c in ballot.approved & outcome.members),
        )
        for ballot in voters.everyone
    ]
    weights: dict[Fraction, int | Fraction] = defaultdict(int)
    for ballot, rate in zip(voters.everyone, rates, strict=True):
        weights[rate] += ballot.weight
    shown = len(y) <= MOST_INEQUALITIES
    return Part(
        "evidence/no_reserves" if axiom == "core+" else "evidence/no_payments",
        axiom=axiom,
        outcome=outcome,
        multipliers=y,
        shown=shown,
        rates=tuple(Fraction(rate, unit) for rate in rates) if voters.small else (),
        left=Fraction(sum(rate * weight for rate, weight in weights.items()), unit),
        right=sum(multiplier * outcome.costs[c] for c, multiplier in y.items()),
    )
