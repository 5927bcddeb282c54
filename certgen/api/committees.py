"""`audit` for committees, where each candidate takes one seat."""

from collections.abc import Iterable, Mapping, Sequence
from functools import partial

from certgen.api.proving import prove
from certgen.certificate import Certificate
from certgen.definitions.cell import Cell, Json, choices
from certgen.definitions.implications import Property
from certgen.document import AXIOMS_OF_VERSION_1, document
from certgen.elections import Election, find_candidates
from certgen.runs.run import Run

DEFAULT_AXIOMS = AXIOMS_OF_VERSION_1
AXIOMS = (
    *DEFAULT_AXIOMS,
    *("jr", "pjr", "ejr", "pjr+", "ejr+", "fjr", "core+", "pareto", "stable-priceable"),
)
AUDIT_CHOICES = (*AXIOMS, "all")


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

    borrowing = not set(names) <= set(AXIOMS_OF_VERSION_1)  # which has no borrowed evidence
    return _prove_audit(election, members, asked, run, borrowing=borrowing)


def _prove_audit(
    election: Election,
    committee: Sequence[int],
    asked: Sequence[Property],
    run: Run,
    *,
    borrowing: bool,
) -> Certificate:
    """Claims come in the order asked. Without `borrowing`, they need no version 2 for that."""
    from certgen.axioms.audit import Audit, Finding, claims_and_lemmas, dearness
    from certgen.prices.instance import electorate_of

    audit = Audit(electorate_of(election), committee, asked, borrowing=borrowing)
    ids = election.ids_of(committee)

    def assemble(results: Mapping[str, Finding]) -> Json:
        findings = {about: results[about.name] for about in asked if about.name in results}
        if not borrowing:
            data = document(claims_and_lemmas(findings, ids, borrowing=False)[0], election)
            if data["version"] == 1:
                return data
        claims, lemmas = claims_and_lemmas(findings, ids, borrowing=True)
        return document(claims, election, lemmas)

    in_order = sorted(asked, key=dearness)
    searches = {about.name: partial(audit.decide, about) for about in in_order}
    return prove(searches, run, assemble=assemble)
