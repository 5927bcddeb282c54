"""Whether premises imply an axiom: in one cell, or in every cell up to a first counterexample."""

from collections import defaultdict
from itertools import islice
from typing import NamedTuple

from certgen.definitions.cell import Json
from certgen.definitions.objections import AXIOMS
from certgen.definitions.premises import Question
from certgen.latex.cells.values import read_cell
from certgen.latex.evidence import evidence
from certgen.latex.outcome import Outcome
from certgen.latex.page import Part
from certgen.latex.relations.cone_trees import cone_trees
from certgen.latex.relations.facts import Proofs, implied
from certgen.latex.relations.rules import winner
from certgen.latex.voters import Voters


class _Range(NamedTuple):
    """One cell, or all up to `max_m`."""

    quota: str | None
    m: int | str | None
    k: int | None
    max_m: int | None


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


def is_pair(claim: Json) -> bool:
    """Whether the claim could be an entry of a map."""
    searched = claim["kind"] == "first-counterexample"
    return searched and len(claim["if"]) == 1 and claim["then"] in AXIOMS


def implication(claim: Json) -> Part:
    question, cell = _question(claim), read_cell(claim)
    if claim["implies"]:
        m, proof = None, _proof(question, {(claim["m"], cell.k): claim["proof"]})
    else:
        m = claim["refutation"].get("m", cell.m)
        proof = _counterexample(question, claim["refutation"], m, cell.k)
    return Part("relations/implication", question=question, cell=cell, failing=m, proof=proof)


def first_counterexample(claim: Json) -> Part:
    question, first = _question(claim), claim["first"]
    cells = ((m, k) for m in range(2, claim["max_m"] + 1) for k in range(1, m))
    earlier: Proofs = {
        (m, k): claim["earlier"][f"m={m},k={k}"] for m, k in islice(cells, len(claim["earlier"]))
    }
    return Part(
        "relations/first_counterexample",
        question=question,
        first=first,
        max_m=claim["max_m"],
        counterexample=first and _counterexample(question, claim["refutation"], *first),
        earlier=_proof(question, earlier) if earlier else None,
    )


def compatibilities(claims: list[Json]) -> list[Part]:
    """A rule always has a winner, so the axioms that it implies can be met together."""
    conclusions: dict[tuple[str, _Range], list[str]] = defaultdict(list)
    for claim in claims:
        proved = claim.get("implies") or claim.get("first", True) is None
        if proved and len(claim["if"]) == 1 and claim["if"][0] not in AXIOMS:
            cells = _Range(*map(claim.get, _Range._fields))
            conclusions[claim["if"][0], cells].append(claim["then"])
    theorems: dict[tuple[_Range, frozenset[str]], Part] = {}  # two rules may show the same
    for (rule, cells), names in conclusions.items():
        if len(axioms := list(dict.fromkeys(names))) > 1:
            theorem = Part("relations/compatible", rule=rule, axioms=axioms, **cells._asdict())
            theorems.setdefault((cells, frozenset(axioms)), theorem)
    return list(theorems.values())


def _question(claim: Json) -> Question:
    return Question(tuple(claim["if"]), claim["then"], claim["quota"])


def _proof(question: Question, proofs: Proofs) -> Part:
    return (implied if question.conclusion in AXIOMS else cone_trees)(question, proofs)


def _counterexample(question: Question, refutation: Json, m: int, k: int) -> Part:
    voters, committee = Voters(m, refutation["ballots"]), frozenset(range(1, k + 1))
    outcome = Outcome(voters, committee, question.quota)
    premises = {
        name: evidence(name, True, proof, outcome)
        if name in AXIOMS
        else winner(name, proof, outcome)
        for name, proof in refutation["premises"].items()
    }
    return Part(
        "relations/counterexample",
        question=question,
        outcome=outcome,
        premises=premises,
        conclusion=evidence(question.conclusion, False, refutation["conclusion"], outcome),
    )
