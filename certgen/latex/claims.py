"""A subsection for each certificate: its opening, its theorems, and what they need defined."""

from collections.abc import Iterator
from typing import NamedTuple

from certgen.definitions.cell import Json
from certgen.latex.cells import values
from certgen.latex.cells.dual import dual
from certgen.latex.page import Part
from certgen.latex.relations import implications
from certgen.latex.relations.ranking import ranking
from certgen.latex.relations.survey import survey
from certgen.latex.relations.worst import worst_factors
from certgen.latex.report.election import TypesetReport
from certgen.report.election import ABOUT_AN_ELECTION
from certgen.report.relations import compatibilities, in_version_2, is_map, question_of
from certgen.report.tables import grouped
from certgen.report.verified import Verified

_THEOREMS = {
    "value": values.value,
    "nonempty": values.nonempty,
    "dual": dual,
    "implication": implications.implication,
    "first-counterexample": implications.first_counterexample,
    "ranking": ranking,
}


class Subsection(NamedTuple):
    kinds: set[str]
    cells: list[tuple[int | str | None, int | None]]
    topics: set[str]  # what the notation must define
    report: Part | None
    surveys: list[Part]
    theorems: list[Part]
    sha256: str


def subsection(certificate: Verified) -> Subsection:
    claims = [in_version_2(claim) for claim in certificate.data["claims"]]
    general = [claim for claim in claims if claim["kind"] not in ABOUT_AN_ELECTION]
    topics = {topic for claim in general for topic in _topics(claim)}
    opening, surveys, theorems = None, [], []
    if len(general) < len(claims):
        report = TypesetReport(certificate.data)
        opening, theorems = report.opening(certificate.fingerprint), report.theorems()
        topics |= report.topics()
    for group in grouped(general):
        if group[0]["kind"] == "value" and len(group) > 1:
            theorems.append(values.grid(group))
        elif group[0]["kind"] == "worst-factor":
            theorems.append(worst_factors(group))
        elif is_map(group):
            figure, theorem = survey(group)
            surveys.append(figure)
            theorems.append(theorem)
        else:
            theorems += [_THEOREMS[claim["kind"]](claim) for claim in group]
    return Subsection(
        kinds={claim["kind"] for claim in claims},
        cells=list(dict.fromkeys((claim.get("m"), claim.get("k")) for claim in claims)),
        topics=topics,
        report=opening,
        surveys=surveys,
        theorems=theorems + list(map(implications.compatible, compatibilities(general))),
        sha256=certificate.sha256,
    )


def _topics(claim: Json) -> Iterator[str]:
    yield from ("seats", claim["kind"])
    if "then" in claim:
        yield from (*claim["if"], claim["then"], *["quota"] * question_of(claim).has_quota)
        yield from ["factor"] * ("factor" in claim)
    else:
        yield claim.get("axiom", "core")
