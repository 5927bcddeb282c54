"""The verdicts that `audit` gives on a committee, where each candidate takes one seat."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cached_property, partial
from typing import TYPE_CHECKING

from certgen.api.audits import Outcome
from certgen.definitions.cell import QUOTAS, Json, check_choice, choices
from certgen.definitions.implications import Property
from certgen.document import AXIOMS_OF_VERSION_1, document
from certgen.elections import Election
from certgen.runs.tasks import Task

if TYPE_CHECKING:
    from certgen.axioms.audit import Finding
    from certgen.prices.electorate import Electorate

DEFAULT_AXIOMS = AXIOMS_OF_VERSION_1
AXIOMS = (
    *DEFAULT_AXIOMS,
    *("jr", "pjr", "ejr", "pjr+", "ejr+", "fjr", "core+", "pareto", "stable-priceable"),
)
AUDIT_CHOICES = (*AXIOMS, "all")


class CommitteeJudge:
    """If `alone`, the certificate has no other claims, and stays in version 1 where it can."""

    utility: str | None = None
    slow: Collection[str] = ()  # `searches` has them last already

    def __init__(self, election: Election, axioms: Iterable[str], quota: str, alone: bool) -> None:
        chosen = choices("axiom", axioms, AUDIT_CHOICES) or DEFAULT_AXIOMS
        names = AXIOMS if "all" in chosen else chosen
        check_choice("quota", quota, QUOTAS)
        self.election = election
        self._asked = list(dict.fromkeys(Property.of(name, quota) for name in names))
        self.axioms: Sequence[str] = [about.name for about in self._asked]
        self._borrowing = not (alone and set(names) <= set(AXIOMS_OF_VERSION_1))

    @cached_property
    def _electorate(self) -> "Electorate":
        from certgen.prices.instance import electorate_of

        return electorate_of(self.election)

    def searches(self, outcome: Outcome) -> Mapping[str, Task["Finding"]]:
        from certgen.axioms.audit import Audit, dearness

        audit = Audit(self._electorate, outcome, self._asked, borrowing=self._borrowing)
        in_order = sorted(self._asked, key=dearness)
        return {about.name: partial(audit.decide, about) for about in in_order}

    def claims(
        self, outcome: Outcome, found: Mapping[str, "Finding"]
    ) -> tuple[list[Json], list[Json]]:
        from certgen.axioms.audit import claims_and_lemmas

        ids = self.election.ids_of(outcome)
        findings = {about: found[about.name] for about in self._asked if about.name in found}
        if not self._borrowing:
            claims, lemmas = claims_and_lemmas(findings, ids, borrowing=False)
            if document(claims, self.election)["version"] == 1:
                return claims, lemmas
        return claims_and_lemmas(findings, ids, borrowing=True)
