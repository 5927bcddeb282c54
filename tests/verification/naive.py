"""A second checker, written from docs/certificate-format.md alone and slow on purpose.

It shares no code with the verifier and takes none of the document's shortcuts: it tries all 2^m
ballots, every single swap and every improving set, and finds case lists by filtering all subsets.
It knows no limits, so give it small certificates only.
"""

import re
from fractions import Fraction
from functools import cache
from itertools import combinations
from math import gcd
from typing import NamedTuple

EMPTY = frozenset()


class NotProved(Exception):
    pass


def accepts(data: dict) -> bool:
    """Whether this parsed certificate is well-formed and proves every claim in it."""
    try:
        certificate(data)
    except NotProved:
        return False
    return True


def need(condition):
    if not condition:
        raise NotProved


# Spelling


def typed(value, kind):
    need(type(value) is kind)
    return value


def record(value, required, optional=""):
    keys = set(typed(value, dict))
    need(set(required.split()) <= keys <= set(required.split() + optional.split()))
    return value


def integer(value, least):
    need(typed(value, int) >= least)
    return value


def rational(value):
    need(re.fullmatch(r"-?[0-9]+(/[1-9][0-9]*)?", typed(value, str)))
    need(str(Fraction(value)) == value)
    return Fraction(value)


def weight(value):
    need(rational(value) >= 0)
    return Fraction(value)


def sized(value, length):
    need(len(typed(value, list)) == length)
    return value


def members(value, m):
    need(re.fullmatch(r"([1-9][0-9]*(,[1-9][0-9]*)*)?", typed(value, str)))
    numbers = [int(part) for part in value.split(",") if part]
    need(numbers == sorted(set(numbers)) and (m is None or all(c <= m for c in numbers)))
    return frozenset(numbers)


def by_set(value, m):
    return {members(key, m): item for key, item in typed(value, dict).items()}


def shares(value, m):
    x = {key: weight(item) for key, item in by_set(value, m).items()}
    need(sum(x.values()) == 1)
    return x


# Notation


def subsets(items):
    items = sorted(items)
    return [frozenset(s) for n in range(len(items) + 1) for s in combinations(items, n)]


def first(n):
    return frozenset(range(1, n + 1))


def supports(a, w, t):
    return len(a & t) > len(a & w)


@cache
def harmonic(n):
    return sum(Fraction(1, i) for i in range(1, n + 1))


class Cell(NamedTuple):
    m: int
    k: int
    droop: bool
    largest: int

    def ballots(self):
        return subsets(first(self.m))

    def committees(self):
        return {s for s in self.ballots() if len(s) == self.k}

    def deviation(self, value):
        t = members(value, self.m)
        need(1 <= len(t) <= self.largest)
        return t

    def seats(self, n):
        return Fraction(n, self.k + self.droop)

    def e(self, w, t, a):
        return supports(a, w, t) - self.seats(len(t))

    def excess(self, w, t, x):
        return sum(share * self.e(w, t, a) for a, share in x.items())


def cell_of(m, k, quota, max_deviation=None):
    need(integer(k, 1) < integer(m, 2) and quota in ("hare", "droop"))
    largest = k if max_deviation is None else min(integer(max_deviation, 1), k)
    return Cell(m, k, quota == "droop", largest)


def meets(number, bound, strict):
    need(number < bound if strict else number <= bound)


# Rules for a cell


def all_beaten(cell, x, deviations, value):
    function = {w: cell.deviation(t) for w, t in by_set(deviations, cell.m).items()}
    need(set(function) == cell.committees())
    need(all(cell.excess(w, t, x) >= value for w, t in function.items()))
    return function


def witness(cell, proof, value, any_m):
    record(proof, "size distribution deviations")
    size = integer(proof["size"], cell.k + 1)
    need(size == cell.k + 1 if any_m else size <= cell.m)
    all_beaten(
        cell._replace(m=size), shares(proof["distribution"], size), proof["deviations"], value
    )


class Split(NamedTuple):
    """A best-committee split has the letters FW, and a deviation split WT."""

    letters: str
    sets: tuple
    inactive: tuple = ()


def largest_number(node):
    if type(node) is not dict:
        return 0
    cases = typed(node.get("cases"), dict)
    sets = [*cases, node.get("fixed", ""), node.get("committee", "")]
    numbers = [c for text in sets for c in members(text, None)]
    return max([0, *numbers, *map(largest_number, cases.values())])


def canonical(chosen, sets):
    """No member has a lower-numbered non-member in its block."""
    return not any(
        d not in chosen and all((c in s) == (d in s) for s in sets)
        for c in chosen
        for d in range(1, c)
    )


def case_tree(cell, proof, bound, strict):
    need(bound >= -cell.seats(1))
    leaves, used = typed(proof["leaves"], list), set()

    def visit(node, path):
        if type(node) is int:
            need(0 <= node < len(leaves))
            used.add(node)
            return case_leaf(cell, path, leaves[node], bound, strict)
        if "committee" in typed(node, dict):
            own = members(record(node, "committee cases")["committee"], cell.m)
            need(len(own) == cell.k)
            letters, inactive = "WT", []
            options = [t for t in cell.ballots() if len(t) <= cell.largest and not t <= own]
        else:
            own = members(record(node, "fixed inactive cases")["fixed"], cell.m)
            need(len(own) <= cell.k)
            letters, inactive = "FW", [integer(i, 0) for i in typed(node["inactive"], list)]
            need(inactive == sorted(set(inactive)))
            need(all(i < len(path) and path[i].letters == "WT" for i in inactive))
            options = [w for w in cell.committees() if own <= w]
        sets = [own, *(s for split in path for s in split.sets)]
        cases = by_set(node["cases"], cell.m)
        need(set(cases) == {s for s in options if canonical(s, sets)})
        for case, child in cases.items():
            visit(child, [*path, Split(letters, (own, case), tuple(inactive))])
        return None

    visit(proof["tree"], [])
    need(len(used) == len(leaves))


def name(c, path):
    return "/".join(
        "".join(letter for letter, s in zip(split.letters, split.sets, strict=True) if c in s)
        or "-"
        for split in path
    )


def name_parts(text, path):
    parts = sized(text.split("/"), len(path))
    for part, split in zip(parts, path, strict=True):
        need(part in (("FW", "W", "-") if split.letters == "FW" else ("WT", "W", "T", "-")))
    return parts


def case_leaf(cell, path, entry, bound, strict):
    pairs, swaps = [], []
    names = {c: name(c, path) for c in first(cell.m)}
    for i, (split, item) in enumerate(zip(path, sized(entry, len(path)), strict=True)):
        if split.letters == "WT":
            pairs.append((weight(item), *split.sets))
            continue
        for key, b in typed(item, dict).items():
            out, into = sized(key.split(">"), 2)
            need(name_parts(out, path)[i] == "W" and name_parts(into, path)[i] == "-")
            need(set(name_parts(into, path)) != {"-"})
            b, (fixed, w) = weight(b), split.sets
            swaps += [
                (b, w, w - {c} | {d}, split.inactive)
                for c in w - fixed
                for d in first(cell.m) - w
                if (names[c], names[d]) == (out, into)
            ]
    need(sum(q for q, _, _ in pairs) == 1)
    for a in cell.ballots():
        total = sum(q * cell.e(w, t, a) for q, w, t in pairs)
        for b, w, swapped, inactive in swaps:
            before, after = len(a & w), len(a & swapped)
            if before != after and not any(supports(a, *path[i].sets) for i in inactive):
                total -= b * (harmonic(after) - harmonic(before))
        meets(total, bound, strict)


def lottery(cell, function, proof, bound):
    q, u = shares(proof["lottery"], cell.m), rational(proof["u"])
    need(set(q) <= set(function))
    for a in cell.ballots():
        need(sum(q[w] for w in q if supports(a, w, function[w])) <= u)
    need(u - sum(q[w] * cell.seats(len(function[w])) for w in q) <= bound)


# Rules for one election


def voters(value, m):
    w = {a: Fraction(integer(n, 1)) for a, n in by_set(value, m).items()}
    need(w)
    return w


def normalised(w):
    return {a: part / sum(w.values()) for a, part in w.items()}


def read_election(value):
    record(value, "candidates ballots sha256 notes", "weights")
    ids = []
    for candidate in typed(value["candidates"], list):
        typed(record(candidate, "id name")["name"], str)
        ids.append(typed(candidate["id"], str))
    need(len(set(ids)) == len(ids))
    need(value["sha256"] is None or re.fullmatch("[0-9a-f]{64}", typed(value["sha256"], str)))
    need(all(type(note) is str for note in typed(value["notes"], list)))
    w = voters(value["ballots"], len(ids))
    for a, total in by_set(value.get("weights", {}), len(ids)).items():
        need(a in w and rational(total) > 0)
        w[a] = rational(total)
    return ids, w


def price_table(value, m, ballots, paid_for=lambda a: a):
    table = {}
    for a, row in by_set(value, m).items():
        need(a in ballots)
        goods = sorted(paid_for(a))
        table[a] = dict(zip(goods, map(weight, sized(row, len(goods))), strict=True))
    return table


def branch_tree(cell, x, w, node, bound, strict, inside=EMPTY, outside=EMPTY):
    free = first(cell.m) - inside - outside
    if "branches" in typed(node, dict):
        need(typed(record(node, "branches rest")["branches"], list) and len(inside) < cell.k)
        for branch in node["branches"]:
            c = integer(record(branch, "candidate proof")["candidate"], 1)
            need(c in free and c not in outside)
            branch_tree(cell, x, w, branch["proof"], bound, strict, inside | {c}, outside)
            outside |= {c}
        branch_tree(cell, x, w, node["rest"], bound, strict, inside, outside)
        return
    table = price_table(record(node, "", "prices").get("prices", {}), cell.m, x)
    base, load = 0, dict.fromkeys(free, 0)
    for a, share in x.items():
        r = len(a & w) + 1 - len(a & inside)
        if r <= 0:
            base += share
        elif r <= cell.k - len(inside) and r <= len(a & free):
            p = table.get(a, dict.fromkeys(a, Fraction(1, r)))
            s = min(sum(p[c] for c in t) for t in combinations(a & free, r))
            base += share * max(0, 1 - s)
            for c in a & free:
                load[c] += share * p[c]
    for extra in subsets(free):
        size = len(inside | extra)
        if 1 <= size <= cell.k:
            meets(base + sum(load[c] for c in extra) - cell.seats(size), bound, strict)


def improving(axiom, a, w):
    if axiom == "weak":
        return [a & w | {d} for d in a - w]
    return [t for t in subsets(a) if len(t) > len(a & w)]


def unaffordable_prices(axiom, value, m, ballots, w):
    table = price_table(value, m, ballots)
    for a in ballots:
        p = table.setdefault(a, dict.fromkeys(a, 0 if a <= w else Fraction(1, len(a & w) + 1)))
        need(all(sum(p[c] for c in t) >= 1 for t in improving(axiom, a, w)))
    return table


def prices(axiom, cell, x, w, proof):
    p = unaffordable_prices(axiom, record(proof, "prices")["prices"], cell.m, x, w)
    for c in first(cell.m):
        need(sum(x[a] * p[a].get(c, 0) for a in x) < Fraction(1, cell.k))


def no_prices(axiom, cell, x, w, proof):
    t = [weight(item) for item in sized(record(proof, "t g")["t"], cell.m)]
    total = 0
    for a, row in by_set(proof["g"], cell.m).items():
        g = {s: weight(item) for s, item in by_set(row, cell.m).items()}
        need(a in x and set(g) <= set(improving(axiom, a, w)))
        need(all(sum(g[s] for s in g if c in s) <= t[c - 1] * x[a] for c in first(cell.m)))
        total += sum(g.values())
    need(total > 0 and total >= sum(t) / cell.k)


def payments(cell, budget, w, proof):
    r = rational(record(proof, "price payments")["price"])
    table = price_table(proof["payments"], cell.m, budget, lambda a: a & w)
    left = {a: budget[a] - sum(table.get(a, {}).values()) for a in budget}
    need(r > 0 and min(left.values()) >= 0)
    need(all(sum(row.get(c, 0) for row in table.values()) == r for c in w))
    need(all(sum(left[a] for a in left if c in a) <= r for c in first(cell.m) - w))


def no_payments(cell, budget, w, proof):
    row = sized(record(proof, "multipliers")["multipliers"], cell.m)
    y = {c: rational(item) if c in w else weight(item) for c, item in enumerate(row, 1)}
    costs = sum(budget[a] * min([sum(y[c] for c in a - w), *(y[c] for c in a & w)]) for a in budget)
    need(costs >= 0 >= sum(y.values()) and costs > sum(y.values()))


# Comparisons


def counterexample(axiom, cell, proof):
    x = normalised(voters(record(proof, "ballots core no_prices")["ballots"], cell.m))
    branch_tree(cell, x, first(cell.k), proof["core"], 0, not cell.droop)
    no_prices(axiom, cell, x, first(cell.k), proof["no_prices"])


def cone_tree(axiom, cell, node, rays=None):
    m, k, w = cell.m, cell.k, first(cell.k)
    if rays is None:
        ones = [first(i + 1) if i < k else first(i + 1) - w for i in range(m)]
        rays = [[int(c in s) for c in range(1, m + 1)] for s in ones]
    if "edge" in typed(node, dict):
        record(node, "edge mix pieces")
        i, j = (integer(item, 0) for item in sized(node["edge"], 2))
        a, b = (integer(item, 1) for item in sized(node["mix"], 2))
        need(i != j and i < m and j < m)
        new = [a * rays[i][c] + b * rays[j][c] for c in range(m)]
        new = [entry // gcd(*new) for entry in new]
        for old, piece in zip((i, j), sized(node["pieces"], 2), strict=True):
            cone_tree(axiom, cell, piece, [*rays[:old], new, *rays[old + 1 :]])
        return
    p = unaffordable_prices(axiom, record(node, "prices rays")["prices"], m, cell.ballots(), w)
    for t, row in zip(rays, sized(node["rays"], m), strict=True):
        y = {cell.deviation(key): weight(item) for key, item in typed(row, dict).items()}
        for a in cell.ballots():
            left = sum(p[a][c] * t[c - 1] for c in a) - Fraction(sum(t), k)
            right = sum(y[s] * cell.e(w, s, a) for s in y)
            meets(left, right, cell.droop or not any(y.values()))


# Claims


def tree_cell(claim):
    """The cell of a claim with a case tree. For "any", m is large enough to stand for all."""
    m, tree = claim["m"], record(claim["upper"], "tree leaves")["tree"]
    if m == "any":
        m = largest_number(tree) + integer(claim["k"], 1)
    return cell_of(m, claim["k"], claim["quota"], claim.get("max_deviation"))


def verdict(claim, fields, flag):
    yes = typed(claim.get(flag), bool)
    key = "proof" if yes else "refutation"
    return yes, record(claim, f"kind {fields} {flag} {key}")[key]


def seated(claim, election, quota):
    need(election is not None)
    ids, budget = election
    names = [typed(item, str) for item in typed(claim["committee"], list)]
    need(len(set(names)) == len(names) and set(names) <= set(ids))
    w = frozenset(ids.index(item) + 1 for item in names)
    return cell_of(len(ids), len(w), quota), budget, w


def value_claim(claim, _):
    cell = tree_cell(record(claim, "kind m k quota max_deviation value lower upper"))
    witness(cell, claim["lower"], rational(claim["value"]), claim["m"] == "any")
    case_tree(cell, claim["upper"], rational(claim["value"]), False)


def nonempty_claim(claim, _):
    cell = tree_cell(record(claim, "kind m k quota upper"))
    case_tree(cell, claim["upper"], 0, not cell.droop)


def dual_claim(claim, _):
    record(claim, "kind m k quota value deviations distribution lottery u constructions")
    cell, value = cell_of(claim["m"], claim["k"], claim["quota"]), rational(claim["value"])
    function = all_beaten(cell, shares(claim["distribution"], cell.m), claim["deviations"], value)
    lottery(cell, function, claim, value)
    k, sizes, unused = cell.k, [len(t) for t in function.values()], ["singleton", "large-committee"]
    for item in typed(claim["constructions"], list):
        need(record(item, "theorem lottery u bound")["theorem"] in unused)
        unused.remove(item["theorem"])
        if item["theorem"] == "singleton":
            need(sum(size > 1 for size in sizes) <= 1)
            bound = Fraction(-1, k * (k + 2 - max(sizes)))
        else:
            need(k == cell.m - 1)
            bound = Fraction(-1, k * (k + 1))
        need(rational(item["bound"]) == (0 if cell.droop else bound))
        lottery(cell, function, item, rational(item["bound"]))


def axiom_claim(claim, election):
    holds, proof = verdict(claim, "axiom committee", "holds")
    axiom = claim["axiom"]
    need(axiom in ("core", "droop-core", "weak", "lindahl", "priceable"))
    cell, budget, w = seated(claim, election, "droop" if axiom == "droop-core" else "hare")
    x = normalised(budget)
    if axiom == "priceable":
        (payments if holds else no_payments)(cell, budget, w, proof)
    elif axiom in ("weak", "lindahl"):
        (prices if holds else no_prices)(axiom, cell, x, w, proof)
    elif holds:
        branch_tree(cell, x, w, proof, 0, not cell.droop)
    else:
        excess = cell.excess(w, cell.deviation(record(proof, "deviation")["deviation"]), x)
        meets(0, excess, cell.droop)


def least_core_claim(claim, election):
    record(claim, "kind k quota committee value lower upper")
    cell, budget, w = seated(claim, election, claim["quota"])
    need(integer(claim["k"], 1) == cell.k)
    x, value = normalised(budget), rational(claim["value"])
    all_beaten(cell, x, claim["lower"], value)
    branch_tree(cell, x, w, claim["upper"], value, False)


def comparison_claim(claim, _):
    implies, proof = verdict(claim, "m k quota axiom", "implies")
    need(claim["axiom"] in ("weak", "lindahl"))
    cell = cell_of(claim["m"], claim["k"], claim["quota"])
    (cone_tree if implies else counterexample)(claim["axiom"], cell, proof)


def minimal_claim(claim, _):
    axiom = record(claim, "kind m k quota axiom refutation earlier")["axiom"]
    need(axiom in ("weak", "lindahl"))
    cell = cell_of(claim["m"], claim["k"], claim["quota"])
    counterexample(axiom, cell, claim["refutation"])
    cells = [(m, k) for m in range(cell.m + 1) for k in range(1, m) if (m, k) < (cell.m, cell.k)]
    earlier = record(claim["earlier"], " ".join(f"m={m},k={k}" for m, k in cells))
    for m, k in cells:
        cone_tree(axiom, cell_of(m, k, claim["quota"]), earlier[f"m={m},k={k}"])


KINDS = {
    "value": value_claim,
    "nonempty": nonempty_claim,
    "dual": dual_claim,
    "axiom": axiom_claim,
    "least-core": least_core_claim,
    "comparison": comparison_claim,
    "minimal": minimal_claim,
}


def certificate(data):
    record(data, "format version claims", "election")
    need(data["format"] == "certgen-certificate" and typed(data["version"], int) == 1)
    election = read_election(data["election"]) if "election" in data else None
    need(typed(data["claims"], list))
    for claim in data["claims"]:
        need(typed(typed(claim, dict).get("kind"), str) in KINDS)
        KINDS[claim["kind"]](claim, election)
