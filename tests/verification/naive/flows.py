"""Flows: PJR, PJR+ and core+."""

from fractions import Fraction

from tests.verification.naive.election import price_table
from tests.verification.naive.notation import (
    EMPTY,
    first,
    meets,
    subsets,
)
from tests.verification.naive.spelling import (
    by_set,
    integer,
    need,
    record,
    sized,
    typed,
    weight,
)


def flow(value, m, x, w):
    """Each ballot's payments, and its reserve."""
    p = price_table(value, m, x, lambda a: a & w)
    for a in x:
        p.setdefault(a, dict.fromkeys(a & w, 0 if a <= w else Fraction(1, len(a & w) + 1)))
    r = {a: 1 - sum(p[a].values()) for a in x}
    need(min(r.values()) >= 0)
    return p, r


def flow_tree(cell, x, w, node, i=EMPTY, o=EMPTY, j=EMPTY, p=EMPTY, plus=False):
    if "branches" not in typed(node, dict):
        flow_leaf(cell, x, w, record(node, "", "flow").get("flow", {}), i, o, j, p, plus)
        return
    need(typed(record(node, "branches rest")["branches"], list))
    for branch in node["branches"]:
        if "member" in typed(branch, dict):
            c = integer(record(branch, "member proof")["member"], 1)
            need(c in w - j - p)
            flow_tree(cell, x, w, branch["proof"], i, o, j | {c}, p, plus)
            p |= {c}
        else:
            c = integer(record(branch, "candidate proof")["candidate"], 1)
            need(c in first(cell.m) - i - o and not plus)
            flow_tree(cell, x, w, branch["proof"], i | {c}, o, j, p)
            o |= {c}
    flow_tree(cell, x, w, node["rest"], i, o, j, p, plus)


def flow_leaf(cell, x, w, value, i, o, j, p, plus):
    paid, reserve = flow(value, cell.m, x, w)
    counting = [
        a
        for a in x
        if i <= a
        and not a & p
        and max(len(i), len(a & w | j) + 1) <= min(cell.k, cell.k if plus else len(a - o))
    ]
    for members_of_x in subsets(w - p):
        s = len(members_of_x) + 1
        if j <= members_of_x and len(i) <= s <= min(cell.k, cell.m - len(o)):
            support = sum(
                x[a] * (reserve[a] + sum(paid[a][c] for c in a & members_of_x)) for a in counting
            )
            meets(support, cell.seats(s), not cell.droop)


def flow_for_each_loser(cell, x, w, proof):
    flows = by_set(record(proof, "flows")["flows"], cell.m)
    losers = [frozenset([c]) for c in first(cell.m) - w]
    need(set(flows) <= set(losers))
    for loser in losers:
        given = typed(flows.get(loser, {}), dict)
        flow_tree(cell, x, w, given if "branches" in given else {"flow": given}, loser, plus=True)


def core_plus(cell, x, w, proof):
    p, r = flow(record(proof, "", "flow").get("flow", {}), cell.m, x, w)
    need(all(payment <= r[a] for a in x for payment in p[a].values()))
    for c in first(cell.m):
        load = sum(x[a] * (p[a][c] if c in w else r[a]) for a in x if c in a)
        meets(load, cell.seats(1), c not in w and not cell.droop)


def no_core_plus(cell, x, w, proof):
    row = sized(record(proof, "multipliers")["multipliers"], cell.m)
    y = {c: weight(item) for c, item in enumerate(row, 1)}
    cost = {
        a: min(Fraction(sum(y[c] for c in a - w | j), len(j) + 1) for j in subsets(a & w))
        for a in x
    }
    tie_is_enough = not cell.droop and any(y[c] for c in first(cell.m) - w)
    meets(sum(y.values()) * cell.seats(1), sum(x[a] * cost[a] for a in x), not tie_is_enough)
