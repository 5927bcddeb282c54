"""`audit` and `elect` for committees, where each candidate takes one seat."""

from collections.abc import Iterable
from functools import partial

from certgen.certificate import Certificate
from certgen.common.cell import Cell, check_choice, choices
from certgen.common.implications import Property
from certgen.document import AXIOMS_OF_VERSION_1
from certgen.elections import Election, find_candidates
from certgen.errors import InputError
from certgen.runs.proving import prove
from certgen.runs.run import Run

DEFAULT_AXIOMS = AXIOMS_OF_VERSION_1
AXIOMS = (
    *DEFAULT_AXIOMS,
    *("jr", "pjr", "ejr", "pjr+", "ejr+", "fjr", "core+", "pareto", "stable-priceable"),
)
AUDIT_CHOICES = (*AXIOMS, "all")
ELECT_CHOICES = ("core", "core+")


def audit_committee(
    election: Election,
    committee: str | Iterable[str | int],
    axioms: Iterable[str],
    quota: str,
    run: Run,
) -> Certificate:
    chosen = choices("axiom", axioms, AUDIT_CHOICES) or DEFAULT_AXIOMS
    names = AXIOMS if "all" in chosen else chosen
    members = find_candidates(election, committee)
    Cell(len(election.ids), len(members), quota)  # checks them
    asked = list(dict.fromkeys(Property.of(name, quota) for name in names))

    from certgen.one_election.claims import prove_audit

    borrowing = not set(names) <= set(AXIOMS_OF_VERSION_1)  # which has no borrowed evidence
    return prove_audit(election, members, asked, run, borrowing=borrowing)


def elect_committee(
    election: Election, k: int, axiom: str, quota: str, least_core: bool, run: Run
) -> Certificate:
    check_choice("axiom", axiom, ELECT_CHOICES)
    if least_core and axiom != "core":
        raise InputError(f"the least core is about the core, not {axiom}: ask for one of them")
    cell = Cell(len(election.ids), k, quota)

    from certgen.one_election.claims import elect_claim, least_core_claim

    if least_core:
        searches = {"least core": partial(least_core_claim, election, cell)}
    else:
        searches = {axiom: partial(elect_claim, election, axiom, cell)}
    return prove(searches, run, election=election)
