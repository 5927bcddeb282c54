"""The proof or refutation of one axiom for one outcome, in a report or in a counterexample."""

from certgen.definitions.cell import Json
from certgen.latex.evidence import branch_tree, flows, objections, pareto, payments, prices
from certgen.latex.outcome import Outcome
from certgen.latex.page import Part


def evidence(axiom: str, holds: bool, proof: Json, outcome: Outcome) -> Part:
    """Besides what it prints, the part may have `loads` to chart."""
    return (_proof if holds else _refutation)(axiom, proof, outcome)


def _proof(axiom: str, proof: Json, outcome: Outcome) -> Part:
    match axiom:
        case "core":
            return branch_tree.branch_tree(proof, outcome, outcome.stable)
        case "ejr" | "fjr":
            return branch_tree.levels(axiom, proof, outcome)
        case "pjr" | "pjr+":
            return flows.flow_tree(axiom, proof, outcome)
        case "core+":
            return flows.reserves(proof, outcome)
        case "weak" | "lindahl":
            return prices.prices(proof, outcome)
        case "priceable" | "stable-priceable":
            return payments.payments(axiom, proof, outcome)
        case "pareto":
            return pareto.pareto_tree(proof, outcome)
        case "jr" | "ejr+":
            return objections.every_objection(axiom, outcome)
    return Part("evidence/enumerated")


def _refutation(axiom: str, proof: Json, outcome: Outcome) -> Part:
    match axiom:
        case "weak" | "lindahl":
            return prices.no_prices(proof, outcome)
        case "core+" | "priceable" | "stable-priceable":
            return payments.multipliers(axiom, proof, outcome)
        case "pareto":
            return pareto.dominated(proof, outcome)
    return objections.blocking(axiom, proof, outcome)
