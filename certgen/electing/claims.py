"""The claims that `elect` makes when it is asked for a guarantee."""

from certgen.axioms.audit import axiom_claim
from certgen.axioms.budgets import budget_claim
from certgen.axioms.verdict import Verdict
from certgen.definitions.cell import Cell, Json, spell
from certgen.definitions.implications import Property
from certgen.electing.budget import Stable, stable_outcome
from certgen.electing.committee import core_plus_committee, stable_committee
from certgen.electing.least_core import least_core
from certgen.elections import Election
from certgen.prices.instance import Instance, electorate_of
from certgen.runs.run import Run


def elect_claim(election: Election, axiom: str, cell: Cell, run: Run) -> Json:
    search = stable_committee if axiom == "core" else core_plus_committee
    committee, proof = search(electorate_of(election), cell, run)
    about = Property.of(axiom, cell.quota)
    return axiom_claim(about, election.ids_of(committee), Verdict(True, proof))


def least_core_claim(election: Election, cell: Cell, run: Run) -> Json:
    committee, proof = least_core(electorate_of(election), cell, run)
    ids = election.ids_of(committee)
    return {"kind": "least-core", "k": cell.k, "quota": cell.quota, "committee": ids, **proof}


def elect_outcome_claim(election: Election, instance: Instance, run: Run) -> Json:
    found = stable_outcome(instance, run)
    if isinstance(found, Stable):
        return budget_claim(election, instance, found.outcome, "core", Verdict(True, found.tree))
    deviations = {spell(outcome): spell(found[outcome]) for outcome in sorted(found)}
    return {"kind": "empty-core", "utility": instance.utility, "deviations": deviations}
