"""The core, EJR+ and priceability of an outcome within a budget, and the `budget` claim."""

from fractions import Fraction

from certgen.axioms.core.branch_tree import bound_deviations
from certgen.axioms.priceability.payments import payments
from certgen.axioms.representation.jr_ejr_fjr import against_one_loser
from certgen.axioms.verdict import Verdict
from certgen.definitions.cell import Bound, Json
from certgen.elections import Election
from certgen.prices.deviations import Deviation
from certgen.prices.instance import Instance, Outcome
from certgen.runs.run import Run

_STABLE = Bound(Fraction(0), strict=True)


def audit_claim(
    election: Election, instance: Instance, outcome: Outcome, axiom: str, run: Run
) -> Json:
    return budget_claim(election, instance, outcome, axiom, _verdict(instance, outcome, axiom, run))


def _verdict(instance: Instance, outcome: Outcome, axiom: str, run: Run) -> Verdict:
    if axiom == "priceable":
        return payments(
            instance.electorate, outcome, run, costs=instance.costs, budget=instance.limit
        )
    if axiom == "ejr+":
        return ejr_plus(instance, outcome)
    return Verdict.of_core(core(instance, outcome, run))


def budget_claim(
    election: Election, instance: Instance, outcome: Outcome, axiom: str, verdict: Verdict
) -> Json:
    return {
        "kind": "budget",
        "axiom": axiom,
        "utility": instance.utility,
        "outcome": election.ids_of(outcome),
        **verdict.fields(),
    }


def core(instance: Instance, outcome: Outcome, run: Run) -> Json | Deviation:
    """A branch tree, or a deviation that blocks."""
    deviations = instance.deviations(outcome)
    gratis = tuple(c for c in instance.wanted if not instance.cost([c]))
    if deviations.support(gratis):  # the tree is only about sets that cost something
        return gratis
    return bound_deviations(deviations, _STABLE, run)


def ejr_plus(instance: Instance, outcome: Outcome) -> Verdict:
    """Up to any project."""
    return against_one_loser("ejr+", instance.deviations(outcome), outcome, _STABLE)
