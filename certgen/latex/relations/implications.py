"""Whether premises imply an axiom: in one cell, or in every cell up to a first counterexample."""

from itertools import islice

from certgen.definitions.cell import Json
from certgen.definitions.objections import AXIOMS
from certgen.definitions.premises import Question
from certgen.latex.cells.values import read_cell
from certgen.latex.evidence import evidence
from certgen.latex.page import Part
from certgen.latex.relations.cone_trees import cone_trees
from certgen.latex.relations.facts import Proofs, implied
from certgen.report.counterexamples import Counterexample
from certgen.report.relations import Compatible, question_of
from certgen.report.winners import best_rival, choices, score


def implication(claim: Json) -> Part:
    question, cell = question_of(claim), read_cell(claim)
    if claim["implies"]:
        m, proof = None, _proof(question, {(claim["m"], cell.k): claim["proof"]})
    else:
        example = Counterexample.of(claim)
        m, proof = example.m, counterexample(example)
    return Part("relations/implication", question=question, cell=cell, failing=m, proof=proof)


def first_counterexample(claim: Json) -> Part:
    question, first = question_of(claim), claim["first"]
    cells = ((m, k) for m in range(2, claim["max_m"] + 1) for k in range(1, m))
    earlier: Proofs = {
        (m, k): claim["earlier"][f"m={m},k={k}"] for m, k in islice(cells, len(claim["earlier"]))
    }
    return Part(
        "relations/first_counterexample",
        question=question,
        first=first,
        max_m=claim["max_m"],
        counterexample=first and counterexample(Counterexample.of(claim)),
        earlier=_proof(question, earlier) if earlier else None,
    )


def compatible(found: Compatible) -> Part:
    rule, axioms, cells = found
    return Part("relations/compatible", rule=rule, axioms=axioms, **cells._asdict())


def _proof(question: Question, proofs: Proofs) -> Part:
    return (implied if question.conclusion in AXIOMS else cone_trees)(question, proofs)


def counterexample(example: Counterexample) -> Part:
    question, proofs, outcome = example.question, example.proofs, example.outcome
    premises = {
        name: evidence(name, True, proof, outcome)
        if name in AXIOMS
        else _winner(name, example, shown=outcome.voters.small)
        for name, proof in proofs["premises"].items()
    }
    return Part(
        "relations/counterexample",
        premises=premises,
        example=example,
        conclusion=Part("relations/ratio", example=example)
        if example.factor
        else evidence(question.conclusion, False, proofs["conclusion"], outcome),
    )


def _winner(rule: str, example: Counterexample, *, shown: bool) -> Part:
    cast, m, members = example.cast, example.m, example.members
    if rule == "pav":
        rival = best_rival(cast, m, members) if shown else None
        return Part("relations/pav", score=score(cast, members), rival=rival)
    order = example.proofs["premises"][rule]["order"]
    steps = choices(cast, m, order, adding=rule == "seqpav") if shown else []
    return Part("relations/sequence", rule=rule, order=order, choices=steps)
