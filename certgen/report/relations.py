"""What claims on implications ask, and what follows from several together."""

from collections import defaultdict
from typing import NamedTuple

from certgen.definitions.cell import Json
from certgen.definitions.objections import AXIOMS
from certgen.definitions.premises import RULES, Question


class Range(NamedTuple):
    """One cell, or all up to `max_m`."""

    quota: str | None
    m: int | str | None
    k: int | None
    max_m: int | None


class Compatible(NamedTuple):
    rule: str
    axioms: list[str]
    cells: Range


def in_version_2(claim: Json) -> Json:
    """`comparison` and `minimal` are the cases in which the core is the only premise."""
    if claim["kind"] not in ("comparison", "minimal"):
        return claim
    general = {**claim, "if": ["core"], "then": claim["axiom"]}
    if old := claim.get("refutation"):
        proofs = {"premises": {"core": old["core"]}, "conclusion": old["no_prices"]}
        general["refutation"] = {"ballots": old["ballots"], **proofs}
    if claim["kind"] == "comparison":
        return {**general, "kind": "implication"}
    first = [claim["m"], claim["k"]]
    return {**general, "kind": "first-counterexample", "first": first, "max_m": claim["m"]}


def question_of(claim: Json) -> Question:
    return Question(tuple(claim["if"]), claim["then"], claim["quota"], "factor" in claim)


def is_pair(claim: Json) -> bool:
    """Whether the claim could be an entry of a map."""
    searched = claim["kind"] == "first-counterexample"
    return searched and len(claim["if"]) == 1 and claim["then"] in AXIOMS


def is_map(claims: list[Json]) -> bool:
    """For claims with the same quota and range."""
    if not all(map(is_pair, claims)):
        return False
    premises, conclusions = {c["if"][0] for c in claims}, {c["then"] for c in claims}
    return len(premises) > 1 and len(conclusions) > 1


def compatibilities(claims: list[Json]) -> list[Compatible]:
    """A rule always has a winner, so the axioms that it implies can be met together."""
    conclusions: dict[tuple[str, Range], list[str]] = defaultdict(list)
    for claim in map(in_version_2, claims):
        proved = claim.get("implies") or claim.get("first", True) is None
        if proved and len(claim["if"]) == 1 and claim["if"][0] in RULES:
            conclusions[claim["if"][0], Range(*map(claim.get, Range._fields))].append(claim["then"])
    found: dict[tuple[Range, frozenset[str]], Compatible] = {}  # two rules may show the same
    for (rule, cells), names in conclusions.items():
        if len(axioms := list(dict.fromkeys(names))) > 1:
            found.setdefault((cells, frozenset(axioms)), Compatible(rule, axioms, cells))
    return list(found.values())
