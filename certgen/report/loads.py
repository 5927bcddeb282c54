"""What a proof puts on each candidate, beside the limit that it must keep."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from fractions import Fraction

from certgen.definitions.cell import Json
from certgen.report.outcome import Outcome
from certgen.report.voters import Ballot, Figure, Set, read_number


def _in_order(candidates: Set, figures: Iterable[Figure]) -> dict[int, Figure]:
    """A certificate lists a ballot's figures by increasing candidate."""
    return dict(zip(sorted(candidates), figures, strict=True))


class Loads:
    """Both are shares of the voters. A limit is the candidate's cost over Q unless it is set."""

    def __init__(self, kind: str, outcome: Outcome) -> None:
        self.kind, self.outcome = kind, outcome
        self.amounts: dict[int, Figure] = {}
        self.limits: dict[int, Fraction] = {}
        self.omitted: Set = frozenset()  # candidates that these loads say nothing of
        self.worth = Fraction(outcome.q)  # the seats or money of all voters together

    def add(self, share: Figure, prices: Mapping[int, Figure]) -> None:
        amounts = self.amounts
        for c, price in prices.items():
            amounts[c] = amounts.get(c, 0) + share * price

    def limit(self, c: int) -> Fraction:
        return self.limits.get(c, self.outcome.costs[c] / self.worth)

    @property
    def positive(self) -> list[tuple[int, Figure]]:
        return sorted((c, load) for c, load in self.amounts.items() if load)

    def heaviest(self) -> list[tuple[int, Fraction]]:
        """Candidates with the part of its limit that each load takes up, largest first."""
        parts = ((c, Fraction(load) / self.limit(c)) for c, load in self.positive if self.limit(c))
        return sorted(parts, key=lambda pair: -round(pair[1], 9))  # equal but for float noise


def reserves(proof: Json, outcome: Outcome) -> Loads:
    loads = Loads("reserves", outcome)
    for ballot in outcome.voters.everyone:
        paid, reserve = split(ballot, proof.get("flow", {}), outcome)
        loads.add(ballot.x, paid | dict.fromkeys(ballot.approved - outcome.members, reserve))
    return loads


def split(ballot: Ballot, flow: Json, outcome: Outcome) -> tuple[dict[int, Figure], Figure]:
    """What the ballot pays to each of its members, and its reserve."""
    voters, held = outcome.voters, ballot.approved & outcome.members
    if ballot.key in flow:
        paid = _in_order(held, voters.figures(flow[ballot.key]))
    else:
        paid = _in_order(held, [voters.ratio(held < ballot.approved, len(held) + 1)] * len(held))
    return paid, max(0, 1 - sum(paid.values()))


def prices(proof: Json, outcome: Outcome) -> Loads:
    loads = Loads("prices", outcome)
    for ballot in outcome.voters.everyone:
        loads.add(ballot.x, _in_order(ballot.approved, prices_of(ballot, proof, outcome)))
    return loads


def prices_of(ballot: Ballot, proof: Json, outcome: Outcome) -> list[Figure]:
    if ballot.key in proof["prices"]:
        return outcome.voters.figures(proof["prices"][ballot.key])
    held, size = len(ballot.approved & outcome.members), len(ballot.approved)
    return [outcome.voters.ratio(held < size, held + 1)] * size


def offers(axiom: str, proof: Json, outcome: Outcome) -> Loads:
    """What the voters of each loser have left, or under stable priceability could offer."""
    voters, loads = outcome.voters, Loads(axiom, outcome)
    total, unit = voters.total.as_integer_ratio()
    loads.worth = voters.total / Fraction(proof["price"])
    for ballot in voters.everyone:
        amounts = map(read_number, proof["payments"].get(ballot.key, ()))
        shares = [voters.ratio(a.numerator * unit, a.denominator * total) for a in amounts]
        offer = max([0, ballot.x - sum(shares), *(shares if axiom == "stable-priceable" else ())])
        loads.add(offer, dict.fromkeys(ballot.approved - outcome.members, 1))
    return loads


def supports(axiom: str, outcome: Outcome) -> Loads:
    """For each loser, the level at which its supporters come closest to blocking."""
    most = 1 if axiom == "jr" else outcome.budget
    joining: dict[int, dict[int, Figure]] = defaultdict(dict)  # by loser and level
    for ballot in outcome.voters.everyone:
        held = outcome.cost(ballot.approved & outcome.members)
        for c in ballot.approved - outcome.members:
            if 0 < (level := held + outcome.costs[c]) <= most:
                joining[c][level] = joining[c].get(level, 0) + ballot.x
    loads = Loads(axiom, outcome)
    for c, shares in joining.items():
        support: Figure = 0
        points = []
        for level in sorted(shares):
            support += shares[level]
            points.append((support * outcome.voters.ratio(outcome.q, level), support, level))
        _, loads.amounts[c], level = max(points)
        loads.limits[c] = outcome.due(level)
    return loads
