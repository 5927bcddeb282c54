"""Facts and their contradictions, and counterexamples."""

from fractions import Fraction
from itertools import permutations
from math import gcd

from tests.verification.naive.committees import proved, refuted
from tests.verification.naive.election import normalised, voters
from tests.verification.naive.group_axioms import GROUP_AXIOMS, blocks, objection, objections
from tests.verification.naive.notation import (
    EMPTY,
    canonical,
    cell_of,
    first,
    harmonic,
    meets,
    subsets,
)
from tests.verification.naive.prices import unaffordable_prices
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

RULES = ("pav", "seqpav", "revseqpav")


def fact(premises, cell, text):
    """A function on ballots, whether it is strict, and the candidates that it names."""
    premise, colon, rest = text.partition(":")
    need(colon and premise in premises)
    if premise in GROUP_AXIOMS:
        o = objection(premise, cell, first(cell.k), rest)
        return (lambda a: o.e(cell, a)), not cell.droop, o.t | o.x
    r = members(rest, cell.m)
    j = len(r)
    if premise == "pav":
        need(j == cell.k)
    elif premise == "seqpav":
        need(1 <= j <= cell.k and first(j - 1) <= r)
    else:
        need(cell.k <= j < cell.m and r <= first(j + 1))
    return (lambda a: harmonic(len(a & r)) - harmonic(len(a & first(j)))), False, r


def facts(premises, cell, value, prefix="", within=None):
    """Each as (weight, function, strict)."""
    found = []
    for text, y in typed(value, dict).items():
        f, strict, named = fact(premises, cell, prefix + text)
        need(within is None or named <= within)
        found.append((weight(y), f, strict))
    return found


def blocking(y, o, cell):
    return y, (lambda a: -o.e(cell, a)), cell.droop


def contradiction(m, weighted):
    tie_is_enough = any(strict and y > 0 for y, _, strict in weighted)
    for a in subsets(first(m)):
        meets(0, sum(y * f(a) for y, f, _ in weighted), not tie_is_enough)


def cutting_sets(premises, cell):
    """Two candidates are in one block if they lie in the same ones of these sets."""
    w = first(cell.k)
    alone = (w if "seqpav" in premises else EMPTY) | (
        first(cell.m) - w if "revseqpav" in premises else EMPTY
    )
    return [w, *({c} for c in alone)]


def canonical_objections(premises, conclusion, cell):
    w, sets = first(cell.k), cutting_sets(premises, cell)
    return {
        text: o
        for text, o in objections(conclusion, cell.m, w).items()
        if not o.t <= w and canonical(o.t, sets) and canonical(o.x, [*sets, o.t])
    }


def implied_objections(premises, conclusion, cell, proof, any_m=False, factor=None):
    judged = cell if factor is None else cell.at_most(factor / cell.k)
    wanted = canonical_objections(premises, conclusion, cell)
    cases = typed(record(proof, "cases")["cases"], dict)
    need(set(cases) == set(wanted))
    for text, o in wanted.items():
        within = first(max(first(cell.k) | o.t)) if any_m else None
        listed = facts(premises, cell, cases[text], within=within)
        contradiction(cell.m, [*listed, blocking(1, o, judged)])


def root_rays(premises, cell):
    sets, everyone = cutting_sets(premises, cell), range(1, cell.m + 1)
    return [
        [int(d <= c and all((c in s) == (d in s) for s in sets)) for d in everyone]
        for c in everyone
    ]


def ray_fact(t, p, k):
    return lambda a: Fraction(sum(t), k) - sum(p[a][c] * t[c - 1] for c in a)


def cone_tree(axiom, cell, node, premises=("core",), prefix="core:", rays=None):
    """By default as in a `comparison` claim."""
    m, rays = cell.m, rays or root_rays(premises, cell)
    if "edge" in typed(node, dict):
        record(node, "edge mix pieces")
        i, j = (integer(item, 0) for item in sized(node["edge"], 2))
        a, b = (integer(item, 1) for item in sized(node["mix"], 2))
        need(i != j and i < m and j < m)
        new = [a * rays[i][c] + b * rays[j][c] for c in range(m)]
        new = [entry // gcd(*new) for entry in new]
        for old, piece in zip((i, j), sized(node["pieces"], 2), strict=True):
            cone_tree(axiom, cell, piece, premises, prefix, [*rays[:old], new, *rays[old + 1 :]])
        return
    table = record(node, "prices rays")["prices"]
    p = unaffordable_prices(axiom, table, m, cell.ballots(), first(cell.k))
    for t, row in zip(rays, sized(node["rays"], m), strict=True):
        contradiction(m, [*facts(premises, cell, row, prefix), (1, ray_fact(t, p, cell.k), False)])


def implied(premises, conclusion, cell, proof):
    if conclusion in GROUP_AXIOMS:
        implied_objections(premises, conclusion, cell, proof)
    else:
        cone_tree(conclusion, cell, proof, premises, "")


def chosen_by(rule, cell, weights, proof):
    def require_best(chosen, rivals):
        scores = {s: sum(n * harmonic(len(a & s)) for a, n in weights.items()) for s in rivals}
        need(scores[chosen] == max(scores.values()))

    w, everyone = first(cell.k), first(cell.m)
    if rule == "pav":
        record(proof, "")
        require_best(w, cell.committees())
        return
    order = [integer(c, 1) for c in typed(record(proof, "order")["order"], list)]
    need(sorted(order) == sorted(w if rule == "seqpav" else everyone - w))
    current = EMPTY if rule == "seqpav" else everyone
    for c in order:
        options = everyone - current if rule == "seqpav" else current
        require_best(current ^ {c}, [current ^ {d} for d in options])
        current ^= {c}


def met(premises, cell, weights, proofs):
    for premise, evidence in record(proofs, " ".join(premises)).items():
        if premise in RULES:
            chosen_by(premise, cell, weights, evidence)
        else:
            proved(premise, cell, weights, first(cell.k), evidence)


def counterexample(premises, conclusion, cell, proof):
    weights = voters(proof["ballots"], cell.m)
    met(premises, cell, weights, proof["premises"])
    refuted(conclusion, cell, weights, first(cell.k), proof["conclusion"])


def ranking_cases(axiom, m, quota, ranking):
    return {
        f"{k}:{text}": (o, cell_of(m, k, quota))
        for k in range(1, m)
        for text, o in objections(axiom, m, frozenset(ranking[:k])).items()
        if not o.t <= set(ranking[:k])
    }


def ranking_tree(axiom, m, quota, node, path=()):
    if "ranking" in typed(node, dict):
        ranking = [integer(c, 1) for c in typed(record(node, "ranking cases")["ranking"], list)]
        need(sorted(ranking) == sorted(first(m)))
        wanted = ranking_cases(axiom, m, quota, ranking)
        need(set(typed(node["cases"], dict)) == set(wanted))
        for key, case in wanted.items():
            ranking_tree(axiom, m, quota, node["cases"][key], (*path, case))
        return
    weights = map(weight, sized(record(node, "path facts")["path"], len(path)))
    known = [blocking(y, *case) for y, case in zip(weights, path, strict=True)]
    contradiction(m, known + facts(["revseqpav"], cell_of(m, 1, quota), node["facts"]))


def no_ranking(axiom, m, quota, proof):
    x = normalised(voters(record(proof, "ballots blocked")["ballots"], m))
    blocked = by_set(proof["blocked"], m)
    for w, text in blocked.items():
        cell = cell_of(m, len(w), quota)
        need(blocks(objection(axiom, cell, w, text), cell, x))
    for ranking in permutations(first(m)):
        need(any(frozenset(ranking[:k]) in blocked for k in range(1, m)))
