"""The election of a certificate."""

import hashlib
import re
from fractions import Fraction
from math import lcm
from typing import NamedTuple

from tests.verification.naive.notation import (
    spell,
)
from tests.verification.naive.spelling import (
    by_set,
    integer,
    need,
    rational,
    record,
    sized,
    typed,
    weight,
)

MONEY = "costs budget currency source_budget funded"


class Election(NamedTuple):
    ids: list
    weights: dict
    cost: dict | None  # whole numbers, as is the budget
    budget: int | None
    scale: int = 1  # by which they were multiplied

    def chosen(self, value):
        names = [typed(item, str) for item in typed(value, list)]
        need(len(set(names)) == len(names) and set(names) <= set(self.ids))
        return frozenset(self.ids.index(item) + 1 for item in names)


def voters(value, m):
    w = {a: Fraction(integer(n, 1)) for a, n in by_set(value, m).items()}
    need(w)
    return w


def normalised(w):
    return {a: part / sum(w.values()) for a, part in w.items()}


def read_election(value):
    record(value, "candidates ballots sha256 notes", f"weights {MONEY} excluded min_votes")
    ids = []
    for candidate in typed(value["candidates"], list):
        typed(record(candidate, "id name")["name"], str)
        ids.append(typed(candidate["id"], str))
    need(len(set(ids)) == len(ids))
    need(value["sha256"] is None or re.fullmatch("[0-9a-f]{64}", typed(value["sha256"], str)))
    need(all(type(note) is str for note in typed(value["notes"], list)))
    w = voters(value["ballots"], len(ids))
    changes(value, ids, w)
    for a, total in by_set(value.get("weights", {}), len(ids)).items():
        need(a in w and rational(total) > 0)
        w[a] = rational(total)
    if not set(MONEY.split()) & set(value):
        return Election(ids, w, None, None)
    typed(value.get("currency", ""), str)
    costs = [weight(item) for item in sized(value.get("costs"), len(ids))]
    budget = rational(value.get("budget"))
    need(budget > 0)
    scale = lcm(budget.denominator, *(cost.denominator for cost in costs))
    cost = {c: int(amount * scale) for c, amount in enumerate(costs, 1)}
    return Election(ids, w, cost, int(budget * scale), scale)


def changes(value, ids, heads):
    """Where the election departs from its file, and what that file records."""
    known = list(ids)
    if "excluded" in value or "min_votes" in value:
        need(typed(value.get("excluded"), list))
        for item in value["excluded"]:
            record(item, "id name votes" + " cost" * ("costs" in value))
            need(typed(item["id"], str) not in known and type(item["name"]) is str)
            need(integer(item["votes"], 0) <= sum(heads.values()))
            weight(item.get("cost", "0"))
            known.append(item["id"])
    if "min_votes" in value:
        votes = [sum(n for a, n in heads.items() if c in a) for c in range(1, len(ids) + 1)]
        need(all(n >= integer(value["min_votes"], 1) for n in votes))
    if "source_budget" in value:
        need(rational(value["source_budget"]) > 0 and value["source_budget"] != value.get("budget"))
    funded = [typed(item, str) for item in typed(value.get("funded", []), list)]
    need(len(set(funded)) == len(funded) and set(funded) <= set(known))


def fingerprint(value):
    """Of the `election` field of a certificate."""

    def text(string):
        return ",".join(str(ord(character)) for character in string)

    w = read_election(value).weights
    lines = [f"candidate {text(c['id'])} {text(c['name'])}" for c in value["candidates"]]
    for a in sorted(w, key=sorted):
        lines.append(f"ballot {spell(a)} {value['ballots'][spell(a)]} {w[a]}")
    if "costs" in value:
        lines += [*(f"cost {cost}" for cost in value["costs"]), f"budget {value['budget']}"]
    if "source_budget" in value:
        lines.append(f"source_budget {value['source_budget']}")
    for each in value.get("excluded", []):
        parts = [text(each["id"]), text(each["name"]), str(each["votes"]), each.get("cost")]
        lines.append(" ".join(["excluded", *(part for part in parts if part is not None)]))
    if "min_votes" in value:
        lines.append(f"min_votes {value['min_votes']}")
    return hashlib.sha256("".join(f"{line}\n" for line in lines).encode()).hexdigest()


def price_table(value, m, ballots, paid_for=lambda a: a):
    table = {}
    for a, row in by_set(value, m).items():
        need(a in ballots)
        goods = sorted(paid_for(a))
        table[a] = dict(zip(goods, map(weight, sized(row, len(goods))), strict=True))
    return table
