"""Weak and Lindahl priceability: prices, or inequalities that no prices meet."""

from fractions import Fraction

from certgen.definitions.cell import Json
from certgen.latex.evidence.loads import Loads, in_order
from certgen.latex.maths import read_set
from certgen.latex.outcome import Outcome
from certgen.latex.page import Part

MOST_INEQUALITIES = 24
MOST_APPROVALS = 60  # on the ballots that the inequalities mention


def prices(proof: Json, outcome: Outcome) -> Part:
    voters, rows, loads = outcome.voters, [], Loads("prices", outcome)
    for ballot in voters.everyone:
        if ballot.key in proof["prices"]:
            row = voters.figures(proof["prices"][ballot.key])
        else:
            held = len(ballot.approved & outcome.members)
            default = voters.ratio(held < len(ballot.approved), held + 1)
            row = [default] * len(ballot.approved)
        rows.append((ballot, tuple(row)))
        loads.add(ballot.x, in_order(ballot.approved, row))
    return Part(
        "evidence/prices",
        k=outcome.budget,
        listed=len(proof["prices"]),
        rows=rows if voters.small else [],
        loads=loads,
    )


def no_prices(proof: Json, outcome: Outcome) -> Part:
    voters, k = outcome.voters, outcome.budget
    t = nonzero(proof["t"])
    g = {
        key: {s: Fraction(w) for s, w in row.items() if w != "0"} for key, row in proof["g"].items()
    }
    g = {key: row for key, row in g.items() if row}
    count = sum(map(len, g.values()))
    shown = (
        len(t) + count <= MOST_INEQUALITIES and sum(map(len, map(read_set, g))) <= MOST_APPROVALS
    )
    sets = [
        (ballot, sorted(read_set(key)), weight)
        for ballot in (voters.everyone if shown else ())
        for key, weight in g.get(ballot.key, {}).items()
    ]
    loads = [
        (c, list(dict.fromkeys(ballot for ballot, members, _ in sets if c in members)), weight)
        for c, weight in t.items()
    ]
    return Part(
        "evidence/no_prices",
        ballots=voters.table(g) if shown and not voters.small else None,
        limit=Fraction(1, k),
        limited=loads,
        sets=sets,
        improving=count,
        right=sum(t.values()) / Fraction(k) - sum(sum(row.values()) for row in g.values()),
        cancels=all(
            weight * ballot.share == sum(w for a, s, w in sets if a == ballot and c in s)
            for c, ballots, weight in loads
            for ballot in ballots
        ),
    )


def nonzero(multipliers: list[str]) -> dict[int, Fraction]:
    return {c: Fraction(y) for c, y in enumerate(multipliers, 1) if y != "0"}
