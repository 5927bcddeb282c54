"""`elect` for a committee with a guarantee."""

from collections.abc import Iterable
from functools import partial

from certgen.api.proving import prove
from certgen.certificate import Certificate
from certgen.definitions.cell import Contest, choices
from certgen.document import document
from certgen.elections import Election
from certgen.errors import InputError
from certgen.runs.run import Run

ELECT_CHOICES = ("core", "core+", "priceable")


def elect_committee(
    election: Election, k: int, axioms: str | Iterable[str], quota: str, least_core: bool, run: Run
) -> Certificate:
    names = choices("axiom", axioms, ELECT_CHOICES) or ["core"]
    asked = " and ".join(names)
    if least_core and names != ["core"]:
        raise InputError(f"the least core is about the core, not {asked}: ask for one of them")
    cell = Contest(len(election.ids), k, quota)

    from certgen.electing.claims import elect_claims, least_core_claim

    if least_core:
        search = partial(least_core_claim, election, cell)
        return prove({"least core": search}, run, election=election)
    searches = {asked: partial(elect_claims, election, names, cell)}
    return prove(searches, run, assemble=lambda found: document(found[asked], election))
