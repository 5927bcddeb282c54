"""A theorem, lemma or corollary of a report."""

from dataclasses import dataclass

from certgen.definitions.implications import Property
from certgen.latex.page import Part
from certgen.latex.report.corollaries import Chain
from certgen.report.outcome import Outcome


@dataclass
class Result:
    position: int  # from 1, within its report
    kind: str  # "axiom", "corollary", "least_core" or "empty_core"
    outcome: Outcome
    about: Property
    holds: bool = True
    lemma: bool = False
    proof: Part | None = None
    source: "Result | None" = None  # of a corollary
    chain: Chain = ()
    chart: Part | None = None

    @property
    def root(self) -> "Result":
        """The theorem or lemma that has the evidence."""
        return self.source.root if self.source else self
