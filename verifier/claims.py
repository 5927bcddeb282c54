"""Which rules prove which claim, and the words for what was proved."""

import os
import sys
from typing import Any

from verifier.branch_tree import BranchTree
from verifier.case_tree import case_tree
from verifier.cell import QUOTAS, Bound, Cell, read_cell
from verifier.cone_tree import cone_tree
from verifier.election import Profile, read_ballots, read_distribution, read_election
from verifier.errors import Malformed, quoted
from verifier.fields import Field, Set
from verifier.limits import Limits
from verifier.lottery import constructions, lottery
from verifier.lower_bound import beats, every_committee_beaten, witness
from verifier.payments import no_payments, payments
from verifier.prices import AXIOMS, no_prices, prices
from verifier.reading import parse, read_bytes
from verifier.work import Work

KINDS = {  # the fields that the report repeats, and the other fields
    "value": ("m k quota max_deviation value", "lower upper"),
    "nonempty": ("m k quota", "upper"),
    "dual": ("m k quota value", "deviations distribution lottery u constructions"),
    "axiom": ("axiom committee holds", "proof refutation"),
    "least-core": ("k quota committee value", "lower upper"),
    "comparison": ("m k quota axiom implies", "proof refutation"),
    "minimal": ("m k quota axiom", "refutation earlier"),
}
ADJECTIVES = {
    "core": "core-stable",
    "droop-core": "Droop core-stable",
    "weak": "weakly priceable",
    "lindahl": "Lindahl priceable",
    "priceable": "priceable (Peters and Skowron)",
}
_STABLE = {"hare": ADJECTIVES["core"], "droop": ADJECTIVES["droop-core"]}
_DEFAULT = Limits()

Reports = list[dict[str, Any]]


def verify_file(path: str | os.PathLike[str], jobs: int = 1, limits: Limits = _DEFAULT) -> Reports:
    return verify(read_bytes(path, limits), jobs, limits)


def verify(data: bytes, jobs: int = 1, limits: Limits = _DEFAULT) -> Reports:
    """Return one report for each claim if all are proved; raise Rejected otherwise."""
    digits = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(0)  # our own limits bound every number that is read or printed
    try:
        root = Field(parse(data, limits), limits)
        root["format"].choice(["certgen-certificate"])
        if type(root["version"].value) is not int or root["version"].value != 1:
            raise root["version"].malformed("this verifier reads version 1 only")
        root.only("format", "version", "claims", "election")
        claims = _Claims(root, Work(len(data)))
        reports = [claims.read(item, n) for n, item in enumerate(root["claims"].items(), 1)]
        if not reports:
            raise root["claims"].malformed("there is no claim")
        claims.work.run(jobs)
        return reports
    finally:
        sys.set_int_max_str_digits(digits)


class _Claims:
    """A method for each kind. It returns the statement, which holds once `work` has run."""

    def __init__(self, root: Field, work: Work) -> None:
        self.election = read_election(root["election"]) if "election" in root else None
        self.work = work

    def read(self, item: Field, number: int) -> dict[str, Any]:
        kind = item["kind"].choice(KINDS)
        reported, others = map(str.split, KINDS[kind])
        claim = Field(item.value, item.limits, None, f"claim {number} ({kind})")
        claim.only("kind", *reported, *others)
        try:
            statement = getattr(self, kind.replace("-", "_"))(claim)
        except Malformed as error:  # a limit does not know where it was reached
            placed = str(error).startswith(claim.place())
            raise (error if placed else claim.malformed(str(error))) from None
        return {"kind": kind, **{key: claim[key].value for key in reported}, "statement": statement}

    def value(self, claim: Field) -> str:
        cell, value = read_cell(claim, any_m=True), claim["value"].rational()
        scope = _scope(cell)
        if claim["max_deviation"].value is not None:
            cell = cell._replace(largest=min(cell.k, claim["max_deviation"].integer(1)))
            scope += f", counting only deviations of size at most {cell.largest}"
        witness(claim["lower"], cell, value, self.work)
        case_tree(claim["upper"], cell, Bound(value), self.work)
        return (
            f"{scope}, the value under the {cell.quota.title()} quota is exactly {value}: every "
            f"election has a committee whose largest excess is at most {value}, and in some "
            "election no committee has less."
        )

    def nonempty(self, claim: Field) -> str:
        cell = read_cell(claim, any_m=True)
        case_tree(claim["upper"], cell, cell.stable(), self.work)
        return f"{_scope(cell)}, every election has a {_STABLE[cell.quota]} committee."

    def dual(self, claim: Field) -> str:
        cell, value = read_cell(claim), claim["value"].rational()
        profile = read_distribution(claim["distribution"], claim["m"].value)
        function = every_committee_beaten(claim["deviations"], cell, profile, value, self.work)
        lottery(claim, cell, function, value, self.work)
        bounds = constructions(claim["constructions"], cell, function, self.work)
        return (
            f"{_scope(cell)}, the certificate's deviation function has the DLP value {value} "
            f"under the {cell.quota.title()} quota."
        ) + "".join(f" A further lottery meets the paper's bound {bound}." for bound in bounds)

    def axiom(self, claim: Field) -> str:
        profile, committee, subject = self._committee(claim)
        axiom, k = claim["axiom"].choice(ADJECTIVES), len(committee)
        holds, field = _evidence(claim, "holds")
        cell = Cell(profile.m, k, "droop" if axiom == "droop-core" else "hare", largest=k)
        stable = cell.stable()
        if axiom == "priceable":
            (payments if holds else no_payments)(field, profile, committee, self.work)
        elif axiom in AXIOMS and holds:
            prices(field, axiom, profile, committee, self.work)
        elif axiom in AXIOMS:
            no_prices(field, axiom, profile, committee)
        elif holds:
            BranchTree(cell, profile, committee, stable).walk(field, self.work)
        else:
            field.only("deviation")
            deviation = cell.deviation(field["deviation"])
            self.work.add(field, profile.size, beats, cell, profile, committee, deviation, stable)
        return f"{subject} is {'' if holds else 'not '}{ADJECTIVES[axiom]}."

    def least_core(self, claim: Field) -> str:
        profile, committee, subject = self._committee(claim)
        value, k = claim["value"].rational(), claim["k"].integer(len(committee), len(committee))
        cell = Cell(profile.m, k, claim["quota"].choice(QUOTAS), largest=k)
        every_committee_beaten(claim["lower"], cell, profile, value, self.work)
        BranchTree(cell, profile, committee, Bound(value)).walk(claim["upper"], self.work)
        return (
            f"{subject} is in the sizewise-least core under the {cell.quota.title()} quota: "
            f"its largest excess is {value}, and no committee of {k} has less."
        )

    def comparison(self, claim: Field) -> str:
        cell, axiom, m = read_cell(claim), claim["axiom"].choice(AXIOMS), claim["m"].value
        implies, field = _evidence(claim, "implies")
        if not implies:
            return self._counterexample(field, cell, m, axiom)
        cone_tree(field, cell, m, axiom, self.work)
        return f"{_scope(cell)}, every {_STABLE[cell.quota]} committee is {ADJECTIVES[axiom]}."

    def minimal(self, claim: Field) -> str:
        cell, axiom, m = read_cell(claim), claim["axiom"].choice(AXIOMS), claim["m"].value
        claim.limits.count(2 for _ in range(m))
        cells = [(n, k) for n in range(m + 1) for k in range(1, n) if (n, k) < (m, cell.k)]
        claim["earlier"].cover((f"m={n},k={k}" for n, k in cells), "cell")
        for n, k in cells:
            proof = claim["earlier"][f"m={n},k={k}"]
            cone_tree(proof, Cell(n, k, cell.quota, largest=k), n, axiom, self.work)
        statement = self._counterexample(claim["refutation"], cell, m, axiom)
        return f"{statement} There is none for a smaller m, nor for m = {m} and a smaller k."

    def _counterexample(self, field: Field, cell: Cell, m: int, axiom: str) -> str:
        field.only("ballots", "core", "no_prices")
        profile, committee = read_ballots(field["ballots"], m), frozenset(range(1, cell.k + 1))
        BranchTree(cell, profile, committee, cell.stable()).walk(field["core"], self.work)
        no_prices(field["no_prices"], axiom, profile, committee)
        found = f"a {_STABLE[cell.quota]} committee that is not {ADJECTIVES[axiom]}"
        return f"{_scope(cell)}, some election has {found}."

    def _committee(self, claim: Field) -> tuple[Profile, Set, str]:
        """The election's profile, the claim's committee, and the words for the two."""
        if (election := self.election) is None:
            raise claim.malformed("the certificate has no election")
        ids = ", ".join(quoted(item.text()) for item in claim["committee"].items())
        size = f"{election.voters} and {election.profile.m} candidates"
        subject = f"In the certificate's election with {size}, the committee {{{ids}}}"
        return election.profile, election.committee(claim["committee"]), subject


def _evidence(claim: Field, name: str) -> tuple[bool, Field]:
    verdict = claim[name].typed(bool, "true or false")
    if ("refutation" if verdict else "proof") in claim:
        raise claim[name].wrong("the claim carries evidence for the opposite verdict")
    return verdict, claim["proof" if verdict else "refutation"]


def _scope(cell: Cell) -> str:
    m = f"every m > {cell.k}" if cell.m is None else f"m = {cell.m}"
    return f"For {m} candidates and committees of size k = {cell.k}"
