"""`elect` for a committee with a guarantee."""

from functools import partial

from certgen.api.proving import prove
from certgen.certificate import Certificate
from certgen.definitions.cell import Cell, check_choice
from certgen.elections import Election
from certgen.errors import InputError
from certgen.runs.run import Run

ELECT_CHOICES = ("core", "core+")


def elect_committee(
    election: Election, k: int, axiom: str, quota: str, least_core: bool, run: Run
) -> Certificate:
    check_choice("axiom", axiom, ELECT_CHOICES)
    if least_core and axiom != "core":
        raise InputError(f"the least core is about the core, not {axiom}: ask for one of them")
    cell = Cell(len(election.ids), k, quota)

    from certgen.electing.claims import elect_claim, least_core_claim

    if least_core:
        searches = {"least core": partial(least_core_claim, election, cell)}
    else:
        searches = {axiom: partial(elect_claim, election, axiom, cell)}
    return prove(searches, run, election=election)
