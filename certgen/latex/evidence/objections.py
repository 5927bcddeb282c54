"""An objection that blocks, or all objections that name one loser."""

from collections import defaultdict
from fractions import Fraction

from certgen.definitions.cell import Json
from certgen.latex.evidence.loads import Loads
from certgen.latex.maths import Figure
from certgen.latex.outcome import Outcome
from certgen.latex.page import Part


def blocking(axiom: str, proof: Json, outcome: Outcome) -> Part:
    group = outcome.group(axiom, proof["deviation" if axiom == "core" else "objection"])
    return Part("evidence/objection", outcome=outcome, group=group)


def every_objection(axiom: str, outcome: Outcome) -> Part:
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
        loads.limits[c] = Fraction(level, outcome.q)
    return Part("evidence/every_objection", axiom=axiom, outcome=outcome, loads=loads)
