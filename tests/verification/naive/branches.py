"""Branch trees, for seats and for money."""

from fractions import Fraction
from itertools import combinations
from math import ceil
from string import ascii_lowercase, digits
from typing import NamedTuple

from tests.verification.naive.election import price_table
from tests.verification.naive.notation import (
    EMPTY,
    first,
    meets,
)
from tests.verification.naive.spelling import (
    by_set,
    integer,
    members,
    need,
    record,
    sized,
    typed,
    weight,
)


class Search(NamedTuple):
    """The sets T that a tree must cover, and who supports them."""

    x: dict
    needs: dict
    cost: dict
    utility: dict
    least: int
    most: int
    quota: Fraction
    is_budget: bool = False


def total(values, chosen):
    return sum(values[c] for c in chosen)


def seat_search(cell, x, needs, least, most):
    ones = dict.fromkeys(first(cell.m), 1)
    return Search(x, needs, ones, ones, least, most, cell.seats(1))


def branch_tree(cell, x, w, node, bound, strict):
    """For the core of a committee."""
    cover(seat_search(cell, x, {a: len(a & w) + 1 for a in x}, 1, cell.k), node, bound, strict)


def levels(axiom, cell, x, w, proof):
    trees = sized(record(proof, "levels")["levels"], min(cell.k, max(map(len, x))))
    for b, tree in enumerate(trees, 1):
        needs = {a: b for a in x if len(a & w) < b}
        search = seat_search(cell, x, needs, b, b if axiom == "ejr" else cell.k)
        cover(search, tree, 0, not cell.droop)


def leaves(node, cost, most, inside=EMPTY, outside=EMPTY):
    """Each leaf, with its set I and its free candidates."""
    room = most - total(cost, inside)
    free = frozenset(c for c in cost if c not in inside | outside and cost[c] <= room)
    if "branches" not in typed(node, dict):
        yield node, inside, free
        return
    need(typed(record(node, "branches rest")["branches"], list))
    for branch in node["branches"]:
        c = integer(record(branch, "candidate proof")["candidate"], 1)
        need(c in free and c not in outside)
        yield from leaves(branch["proof"], cost, most, inside | {c}, outside)
        outside |= {c}
    yield from leaves(node["rest"], cost, most, inside, outside)


def best(values, cost, free, s):
    """The knapsack LP by its dual, which is least at 0 or at some candidate's value per cost."""
    rates = {0, *(Fraction(values[c], cost[c]) for c in free if cost[c])}
    return min(rate * s + sum(max(0, values[c] - rate * cost[c]) for c in free) for rate in rates)


def cover(search, tree, bound, strict):
    for leaf, inside, free in leaves(tree, search.cost, search.most):
        spent = total(search.cost, inside)
        base, load = loads(search, leaf, inside, free)
        for s in range(search.least, search.most + 1):
            if spent <= s <= spent + total(search.cost, free):
                support = base + best(load, search.cost, free, s - spent)
                meets(support - s * search.quota, bound, strict)


def loads(search, leaf, inside, free):
    x, utility, m = search.x, search.utility, len(search.cost)
    table, choices = {}, dict.fromkeys(x, ((1, [], 0),))
    if "mixture" in leaf:
        choices = mixture(leaf, m, x)
    else:
        record(leaf, "", "" if search.is_budget else "prices")
        table = price_table(leaf.get("prices", {}), m, x)
    within_reach = best(utility, search.cost, free, search.most - total(search.cost, inside))
    base, load = 0, dict.fromkeys(free, 0)
    for a, needed in search.needs.items():
        r = needed - total(utility, a & inside)
        if r <= 0:
            base += x[a]
        elif r <= within_reach and r <= total(utility, a & free):
            if a in table:
                cheapest = min(total(table[a], t) for t in combinations(a & free, r))
                parts = [(1, max(0, 1 - cheapest), table[a])]
            else:
                parts = [
                    (share, *given_away(search, a & free, r, order, j))
                    for share, order, j in choices[a]
                ]
            for share, conceded, p in parts:
                base += x[a] * share * conceded
                for c in a & free:
                    load[c] += x[a] * share * p.get(c, 0)
    return base, load


def given_away(search, approved, r, order, j):
    """What a ballot with these free candidates concedes, and its prices."""
    given = [c for c in order if c in approved][:j]
    d = r - total(search.utility, given)
    if d <= 0:
        return 1, {}
    p = {c: min(1, Fraction(search.utility[c], d)) for c in approved if c not in given}
    if search.is_budget:
        p = {c: Fraction(ceil(price * 2**32), 2**32) for c, price in p.items()}
    return 0, p


def mixture(leaf, m, ballots):
    """For each ballot, its choices as (share, order of all candidates, j)."""
    orders = []
    for order in typed(record(leaf, "orders mixture")["orders"], list):
        listed = {integer(c, 1) for c in typed(order, list)}
        need(len(listed) == len(order) and listed <= first(m))
        orders.append(order + sorted(first(m) - listed))
    counts = {character: j for j, character in enumerate(digits + ascii_lowercase)} | {"*": m}
    rows = []
    for group in typed(leaf["mixture"], list):
        columns = []
        for share, order, given in (sized(choice, 3) for choice in typed(group, list)):
            need(integer(order, 0) < len(orders) and set(typed(given, str)) <= set(counts))
            columns.append([(weight(share), orders[order], counts[j]) for j in given])
        need(sum(weight(share) for share, _, _ in group) == 1)
        need(len({len(column) for column in columns}) == 1)
        rows += zip(*columns, strict=True)
    return dict(zip(sorted(ballots, key=sorted), sized(rows, len(ballots)), strict=True))


def pareto_tree(cell, x, w, tree):
    for leaf, inside, free in leaves(tree, dict.fromkeys(first(cell.m), 1), cell.k):
        y = dict.fromkeys(x, weight(record(leaf, "default weights")["default"]))
        for a, item in by_set(leaf["weights"], cell.m).items():
            need(a in x)
            y[a] = weight(item)
        for rest in combinations(free, cell.k - len(inside)):
            gain = sum(y[a] * (len(a & inside.union(rest)) - len(a & w)) for a in x)
            meets(gain, min(y.values()), True)


def dominating(cell, x, w, proof):
    other = members(record(proof, "committee")["committee"], cell.m)
    gains = [len(a & other) - len(a & w) for a in x]
    need(len(other) == cell.k and min(gains) >= 0 and max(gains) > 0)
