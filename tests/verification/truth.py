"""Whether a claim is true, whatever its proof says.

Claims about one election or one deviation function are decided from the paper's definitions, by
brute force and exact linear programming. Claims about a whole cell are looked up.
"""

from fractions import Fraction
from itertools import combinations

# The first cell where stability does not imply the axiom, under either quota, and for m <= 5 the
# later ones, to which the first counterexample extends.
NOT_IMPLIED = {"weak": [(5, 3)], "lindahl": [(4, 2), (5, 2), (5, 3)]}


def all_true(data: dict) -> bool:
    """Whether every claim of this well-formed certificate is true."""
    return all(is_true(claim, data.get("election")) for claim in data["claims"])


def is_true(claim: dict, election: dict | None = None) -> bool:
    kind = claim["kind"]
    if kind in ("axiom", "least-core"):
        return about_election(claim, election)
    m, k, quota = claim["m"], claim["k"], claim["quota"]
    if k < 1 or (m != "any" and m <= k):
        return False
    if kind == "nonempty":
        return True
    if kind == "value":
        # The paper's lower bound, which is the value in every cell where the value is known.
        return Fraction(claim["value"]) == (Fraction(-1, k * (k + 1)) if quota == "hare" else 0)
    if kind == "dual":
        function = {members(w): members(t) for w, t in claim["deviations"].items()}
        total = set(function) == set(subsets(range(1, m + 1), [k]))
        return total and Fraction(claim["value"]) == dlp_value(m, quota, function)
    if kind == "minimal":
        return (m, k) == NOT_IMPLIED[claim["axiom"]][0]
    if m > 5:
        raise LookupError(f"no known answer for ({m},{k})")
    return claim["implies"] == ((m, k) not in NOT_IMPLIED[claim["axiom"]])


def about_election(claim, election):
    ids = [candidate["id"] for candidate in election["candidates"]]
    weights = election["ballots"] | election.get("weights", {})
    weights = {members(a): Fraction(n) for a, n in weights.items()}
    w = frozenset(ids.index(name) + 1 for name in claim["committee"])
    if claim["kind"] == "axiom":
        return claim["holds"] == satisfies(claim["axiom"], len(ids), weights, w)
    worst = {
        other: largest_excess(len(ids), weights, other, claim["quota"])
        for other in subsets(range(1, len(ids) + 1), [claim["k"]])
    }
    return worst.get(w) == min(worst.values()) == Fraction(claim["value"])


def satisfies(axiom, m, weights, w):
    if axiom == "core":
        return largest_excess(m, weights, w, "hare") < 0
    if axiom == "droop-core":
        return largest_excess(m, weights, w, "droop") <= 0
    if axiom == "priceable":
        return highest_price(m, weights, w) > 0
    return dearest_improvement(axiom, m, weights, w) > 1


def members(text):
    return frozenset(int(part) for part in text.split(",") if part)


def subsets(items, sizes):
    return [frozenset(s) for size in sizes for s in combinations(items, size)]


def excess(a, w, t, quota):
    return (len(a & t) > len(a & w)) - Fraction(len(t), len(w) + (quota == "droop"))


def largest_excess(m, weights, w, quota):
    return max(
        sum(n * excess(a, w, t, quota) for a, n in weights.items()) / sum(weights.values())
        for t in subsets(range(1, m + 1), range(1, len(w) + 1))
    )


def dlp_value(m, quota, function):
    """Max over x of min over W. Excesses are shifted by 2, so that x = 0 is a feasible start."""
    ballots = subsets(range(1, m + 1), range(m + 1))
    rows = [
        ({"goal": 1} | {a: -2 - excess(a, w, t, quota) for a in ballots}, 0)
        for w, t in function.items()
    ]
    return maximum([*rows, (dict.fromkeys(ballots, 1), 1)]) - 2


def dearest_improvement(axiom, m, weights, w):
    """How much the cheapest improving set can be made to cost, up to 2."""
    rows = [({"goal": 1}, 2)]
    for c in range(1, m + 1):
        rows.append(({(a, c): n for a, n in weights.items()}, sum(weights.values()) / len(w)))
    for a in weights:
        sets = subsets(a, range(len(a & w) + 1, len(a) + 1))
        if axiom == "weak":
            sets = [a & w | {d} for d in a - w]
        rows += [({"goal": 1} | {(a, c): -1 for c in t}, 0) for t in sets]
    return maximum(rows)


def highest_price(m, weights, w):
    """The largest r of Peters and Skowron, with all budgets scaled by a factor of at most 1."""
    rows = [({"scale": 1}, 1)]
    rows += [({"scale": -n} | {(a, c): 1 for c in a & w}, 0) for a, n in weights.items()]
    for c in range(1, m + 1):
        fans = [a for a in weights if c in a]
        if c in w:
            rows += [({"goal": -s} | {(a, c): s for a in fans}, 0) for s in (1, -1)]
        else:
            spent = {(a, d): -1 for a in fans for d in a & w}
            rows.append(({"goal": -1, "scale": sum(weights[a] for a in fans)} | spent, 0))
    return maximum(rows)


def maximum(rows):
    """The largest "goal" with variables >= 0 and each row <= its bound >= 0, by Bland's rule."""
    names = list(dict.fromkeys(name for row, _ in rows for name in row))
    table = [
        [Fraction(row.get(name, 0)) for name in names]
        + [Fraction(i == j) for j in range(len(rows))]
        + [Fraction(bound)]
        for i, (row, bound) in enumerate(rows)
    ]
    costs = [Fraction(-(name == "goal")) for name in names] + [Fraction(0)] * (len(rows) + 1)
    basis = [len(names) + i for i in range(len(rows))]
    while (j := next((j for j, c in enumerate(costs[:-1]) if c < 0), None)) is not None:
        _, _, i = min((row[-1] / row[j], basis[i], i) for i, row in enumerate(table) if row[j] > 0)
        table[i], basis[i] = [entry / table[i][j] for entry in table[i]], j
        for row in (*table[:i], *table[i + 1 :], costs):
            if factor := row[j]:
                row[:] = [a - factor * b if b else a for a, b in zip(row, table[i], strict=True)]
    return costs[-1]
