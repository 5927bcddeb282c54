"""A certificate: its version, its election, and which reader takes which kind of claim."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from verifier.reading import cells, relations
from verifier.reading.audits import Audits
from verifier.reading.election import read_election
from verifier.reading.fields import Context, Field
from verifier.reading.limits import Limits
from verifier.rules.cell_claims import Nonempty, Value
from verifier.rules.counts import Counted
from verifier.rules.dual import Dual
from verifier.rules.election_claims import BudgetVerdict, EmptyCore, LeastCore, Verdict
from verifier.rules.factors import Factor
from verifier.rules.relation_claims import FirstCounterexample, Implication, Ranking, WorstFactor

VERSIONS = (1, 2, 3)
Claim = (
    (Value | Nonempty | Dual)
    | (Verdict | LeastCore | BudgetVerdict | EmptyCore | Counted | Factor)
    | (Implication | FirstCounterexample | WorstFactor | Ranking)
)


class Kind(NamedTuple):
    since: int  # the format version
    says: str  # the fields that the report repeats
    others: str


KINDS = {
    "value": Kind(1, "m k quota max_deviation value", "lower upper"),
    "nonempty": Kind(1, "m k quota", "upper"),
    "dual": Kind(1, "m k quota value", "deviations distribution lottery u constructions"),
    "axiom": Kind(1, "axiom quota committee holds", "proof refutation"),
    "least-core": Kind(1, "k quota committee value", "lower upper"),
    "comparison": Kind(1, "m k quota axiom implies", "proof refutation"),
    "minimal": Kind(1, "m k quota axiom", "refutation earlier"),
    "budget": Kind(2, "axiom utility outcome holds", "proof refutation"),
    "empty-core": Kind(2, "utility", "deviations"),
    "implication": Kind(2, "m k quota if then implies", "proof refutation"),
    "first-counterexample": Kind(2, "quota if then max_m first", "earlier refutation"),
    "ranking": Kind(2, "m quota axiom exists", "proof refutation"),
    "rule": Kind(3, "rule k utility outcome", "proof"),
    "factor": Kind(3, "axiom utility outcome at_least at_most", "lower upper"),
    "worst-factor": Kind(3, "m k quota if then factor", "lower upper"),
}
_ABOUT_ALL_ELECTIONS: dict[str, Callable[[Field], Claim]] = {
    "value": cells.value,
    "nonempty": cells.nonempty,
    "dual": cells.dual,
    "comparison": relations.implication,
    "minimal": relations.first_counterexample,
    "implication": relations.implication,
    "first-counterexample": relations.first_counterexample,
    "ranking": relations.ranking,
    "worst-factor": relations.worst_factor,
}
_ABOUT_ITS_ELECTION: dict[str, Callable[[Audits, Field], Claim]] = {
    "axiom": Audits.axiom,
    "least-core": Audits.least_core,
    "budget": Audits.budget,
    "empty-core": Audits.empty_core,
    "rule": Audits.rule,
    "factor": Audits.factor,
}


class Certificate:
    def __init__(self, data: Any, limits: Limits) -> None:
        root = Field(data, Context(limits))
        root["format"].choice(["certgen-certificate"])
        if type(root["version"].value) is not int or root["version"].value not in VERSIONS:
            raise root["version"].malformed("this verifier reads versions 1 to 3 only")
        root.context.version = root["version"].value
        root.only("format", "version", "claims", "election", "lemmas")
        self.election = read_election(root["election"]) if "election" in root else None
        self.claims = list(_labelled(root["claims"], "claim", 1))
        if not self.claims:
            raise root["claims"].malformed("there is no claim")
        self.lemmas: list[Field] = []
        if "lemmas" in root:
            root["lemmas"].since_version(2)
            self.lemmas = list(_labelled(root["lemmas"], "lemma", len(self.claims) + 1))
        self._audits = None
        if self.election is not None:
            self._audits = Audits(root["election"], self.election, self.claims + self.lemmas)

    def read(self, claim: Field) -> Claim:
        kind = claim["kind"].value
        if kind in _ABOUT_ALL_ELECTIONS:
            return _ABOUT_ALL_ELECTIONS[kind](claim)
        if self._audits is None:
            raise claim.malformed("the certificate has no election")
        return _ABOUT_ITS_ELECTION[kind](self._audits, claim)


def what_it_says(claim: Field) -> dict[str, Any]:
    keys = ["kind", *KINDS[claim["kind"].value].says.split()]
    return {key: claim[key].value for key in keys if key in claim}


def _labelled(field: Field, noun: str, start: int) -> Iterator[Field]:
    for number, item in enumerate(field.items(), start):
        name = item["kind"].choice(KINDS if noun == "claim" else ["axiom"])
        claim = Field(item.value, item.context, None, f"{noun} {number} ({name})")
        claim.since_version(KINDS[name].since)
        claim.only("kind", *KINDS[name].says.split(), *KINDS[name].others.split())
        yield claim
