"""A theorem, lemma or corollary of a report."""

from dataclasses import dataclass

from certgen.definitions.implications import Property
from certgen.latex.page import Part
from certgen.latex.report.corollaries import Chain
from certgen.report.factors import Factor
from certgen.report.outcome import Outcome
from certgen.report.rules import Count


@dataclass
class Result:
    position: int  # from 1, within its report
    kind: str  # the name of its template
    outcome: Outcome
    about: Property
    holds: bool = True
    lemma: bool = False
    proof: Part | None = None
    source: "Result | None" = None  # of a corollary
    chain: Chain = ()
    chart: Part | None = None
    subject: Count | Factor | None = None

    @property
    def root(self) -> "Result":
        """The theorem or lemma that has the evidence."""
        return self.source.root if self.source else self
