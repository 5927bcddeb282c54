"""The results about one outcome: its verdicts, who is wronged, its charts and its theorems."""

from dataclasses import replace
from fractions import Fraction

from certgen.definitions.cell import Bound, Cell, Json
from certgen.definitions.implications import Property
from certgen.latex.evidence import evidence
from certgen.latex.evidence.branch_tree import branch_tree
from certgen.latex.maths import read_set
from certgen.latex.outcome import Outcome
from certgen.latex.page import Part
from certgen.latex.report.chart import chart
from certgen.latex.report.corollaries import Verdict, sources
from certgen.latex.report.names import Names
from certgen.latex.report.result import Result
from certgen.latex.report.wronged import wrongs

MOST_BARS, FEWER_BARS = 15, 6  # in the first chart, and in later ones
MOST_OUTCOMES = 48  # of an empty core
_FIRST_CHART = ("core+", "lindahl", "core", "weak", "ejr+", "jr", "stable-priceable", "priceable")


class Audit:
    def __init__(self, outcome: Outcome, names: Names, before: int) -> None:
        """`before` results of the report come before these."""
        self.outcome, self.names, self.before = outcome, names, before
        self.results: list[Result] = []  # in the order of the proofs
        self.rows: list[Result] = []  # in the order of the claims, and without lemmas
        self.wrongs: list[Part] = []
        self.chart: Part | None = None

    def prove(self, claims: list[Json], lemmas: list[Json]) -> None:
        verdicts = [Verdict.read(claim) for claim in claims if "axiom" in claim]
        self._axioms(verdicts + [Verdict.read(lemma, lemma=True) for lemma in lemmas])
        for claim in claims:
            if claim["kind"] == "least-core":
                self._least_core(claim)
            elif claim["kind"] == "empty-core":
                self._empty_core(claim)
        self._draw()

    def _add(self, kind: str, about: Property) -> Result:
        outcome = replace(self.outcome, quota=about.quota)
        self.results.append(Result(self.before + len(self.results) + 1, kind, outcome, about))
        return self.results[-1]

    def _axioms(self, verdicts: list[Verdict]) -> None:
        # The steps between axioms are for committees.
        order = dict.fromkeys(range(len(verdicts))) if self.outcome.money else sources(verdicts)
        results: dict[int, Result] = {}
        refuted = []
        for i, source in order.items():
            about, holds, proof, lemma, claim = verdicts[i]
            result = results[i] = self._add("axiom" if source is None else "corollary", about)
            result.holds, result.lemma = holds, lemma
            if source is None:
                result.proof = evidence(about.axiom, holds, proof, result.outcome)
                if not holds:
                    refuted.append((result, claim))
            else:
                result.source, result.chain = results[source], verdicts[source].gives(verdicts[i])
        self.wrongs = wrongs(refuted, self.names)
        self.rows += [results[i] for i in sorted(results) if not results[i].lemma]

    def _least_core(self, claim: Json) -> None:
        result = self._add("least_core", Property("core", claim["quota"]))
        voters, value = self.outcome.voters, Fraction(claim["value"])
        result.proof = Part(
            "evidence/least_core",
            value=value,
            upper=branch_tree(claim["upper"], result.outcome, Bound(value)),
            committees=len(claim["lower"]),
            excesses=voters.excesses(Cell(voters.m, claim["k"], claim["quota"]), claim["lower"]),
        )
        self.rows.append(result)

    def _empty_core(self, claim: Json) -> None:
        result, deviations = self._add("empty_core", Property("core", "hare")), claim["deviations"]
        shown = self.outcome.voters.small and len(deviations) <= MOST_OUTCOMES
        rows = [
            (read_set(key), replace(self.outcome, members=read_set(key)).group("core", deviation))
            for key, deviation in (deviations.items() if shown else ())
        ]
        result.proof = Part(
            "evidence/empty_core", outcome=self.outcome, outcomes=len(deviations), rows=rows
        )
        self.rows.append(result)

    def _draw(self) -> None:
        """The report opens with one chart. Other proofs get theirs where they have no table."""
        loaded = [
            (result, result.proof.fields["loads"])
            for result in self.results
            if result.proof and result.proof.fields.get("loads")
        ]
        for result, loads in sorted(loaded, key=lambda pair: _FIRST_CHART.index(pair[0].about[0])):
            if not self.chart:
                self.chart = chart(
                    loads, result.about, self.names, MOST_BARS, ahead=result.position
                )
            elif not self.outcome.voters.small:
                result.chart = chart(loads, result.about, self.names, FEWER_BARS, ahead=0)
