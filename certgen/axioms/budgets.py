"""The core, EJR+ and priceability of an outcome within a budget, and the `budget` claim."""

from dataclasses import replace

from certgen.axioms.branching import Memory
from certgen.axioms.core.branch_tree import bound_deviations
from certgen.axioms.priceability.payments import payments
from certgen.axioms.representation.jr_ejr_fjr import against_one_loser
from certgen.axioms.verdict import Verdict
from certgen.definitions.cell import Json, Quota
from certgen.elections import Election
from certgen.prices.deviations import Deviation
from certgen.prices.instance import Instance, Outcome
from certgen.runs.run import Run


def audit_claim(
    election: Election, instance: Instance, outcome: Outcome, axiom: str, run: Run
) -> Json:
    verdict = budget_evidence(instance, outcome, axiom, _hare(instance), run)
    return budget_claim(election, instance, outcome, axiom, verdict)


def budget_evidence(
    instance: Instance,
    outcome: Outcome,
    axiom: str,
    quota: Quota,
    run: Run,
    memory: Memory | None = None,
) -> Verdict:
    """The axiom's proof or refutation. EJR+ is up to any project; priceability has no quota."""
    if axiom == "priceable":
        return payments(
            instance.electorate, outcome, run, costs=instance.costs, budget=instance.limit
        )
    if axiom == "ejr+":
        deviations = replace(instance.deviations(outcome), rate=quota.rate)
        return against_one_loser(axiom, deviations, outcome, quota.stable)
    return Verdict.of_core(core(instance, outcome, run, quota, memory))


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


def core(
    instance: Instance,
    outcome: Outcome,
    run: Run,
    quota: Quota | None = None,
    memory: Memory | None = None,
) -> Json | Deviation:
    """A branch tree, or a deviation that blocks."""
    quota = quota or _hare(instance)
    deviations = replace(instance.deviations(outcome), rate=quota.rate)
    gratis = tuple(c for c in instance.wanted if not instance.cost([c]))
    if deviations.support(gratis):  # the tree is only about sets that cost something
        return gratis
    return bound_deviations(deviations, quota.stable, run, memory)


def _hare(instance: Instance) -> Quota:
    return Quota.named("hare", instance.limit)
