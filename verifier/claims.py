"""Which rules prove which claim, and the words for what was proved."""

import os
from dataclasses import dataclass, replace
from typing import Any

from verifier.branch_tree import BranchTree
from verifier.case_tree import case_tree
from verifier.cell import QUOTAS, Bound, Cell, read_cell
from verifier.cone_tree import cone_tree
from verifier.election import Election, read_ballots, read_distribution, read_election
from verifier.errors import Malformed, quoted
from verifier.fields import Field
from verifier.limits import Limits
from verifier.lottery import constructions, lottery
from verifier.lower_bound import blocks, every_committee_beaten, witness
from verifier.payments import no_payments, payments
from verifier.prices import AXIOMS, no_prices, prices
from verifier.reading import parse, read_bytes
from verifier.work import Work

FORMAT = "certgen-certificate"
VERSION = 1
ADJECTIVES = {
    "core": "core-stable",
    "droop-core": "Droop core-stable",
    "weak": "weakly priceable",
    "lindahl": "Lindahl priceable",
    "priceable": "priceable (Peters and Skowron)",
}
_STABLE = {"hare": ADJECTIVES["core"], "droop": ADJECTIVES["droop-core"]}
_DEFAULT = Limits()

Report = dict[str, Any]


def verify_file(
    path: str | os.PathLike[str], *, jobs: int = 1, limits: Limits = _DEFAULT
) -> list[Report]:
    """Like `verify`, for a file."""
    return verify(read_bytes(path, limits), jobs=jobs, limits=limits)


def verify(data: bytes, *, jobs: int = 1, limits: Limits = _DEFAULT) -> list[Report]:
    """Return one report for each claim if all are proved; raise Rejected otherwise."""
    root = Field(parse(data, limits), limits)
    root["format"].choice([FORMAT])
    if type(root["version"].value) is not int or root["version"].value != VERSION:
        raise root["version"].malformed(f"this verifier reads version {VERSION} only")
    root.only("format", "version", "claims", "election")
    claims = _Claims(read_election(root["election"]) if "election" in root else None, Work())
    reports = [claims.read(item, n) for n, item in enumerate(root["claims"].items(), 1)]
    if not reports:
        raise root["claims"].malformed("there is no claim")
    claims.work.run(jobs)
    return reports


@dataclass
class _Claims:
    """A method for each kind. It returns the statement, which holds once `work` has run."""

    election: Election | None
    work: Work

    def read(self, item: Field, number: int) -> Report:
        kinds = {  # the method, the fields that the report repeats, and the other fields
            "value": (self.value, "m k quota max_deviation value", "lower upper"),
            "nonempty": (self.nonempty, "m k quota", "upper"),
            "dual": (
                self.dual,
                "m k quota value",
                "deviations distribution lottery u constructions",
            ),
            "axiom": (self.axiom, "axiom committee holds", "proof refutation"),
            "least-core": (self.least_core, "k quota committee value", "lower upper"),
            "comparison": (self.comparison, "m k quota axiom implies", "proof refutation"),
            "minimal": (self.minimal, "m k quota axiom", "refutation earlier"),
        }
        kind = item["kind"].choice(kinds)
        method, reported, others = kinds[kind]
        claim = Field(item.value, item.limits, None, f"claim {number} ({kind})")
        claim.only("kind", *reported.split(), *others.split())
        fields = {name: claim[name].value for name in reported.split()}
        try:
            return {"kind": kind, **fields, "statement": method(claim)}
        except Malformed as error:  # a limit does not know where it was reached
            placed = str(error).startswith(claim.place())
            raise (error if placed else claim.malformed(str(error))) from None

    def value(self, claim: Field) -> str:
        cell, value = read_cell(claim, any_m=True), claim["value"].rational()
        scope = _scope(cell)
        if claim["max_deviation"].value is not None:
            cell = replace(cell, max_deviation=claim["max_deviation"].integer(1))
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
        case_tree(claim["upper"], cell, cell.stable, self.work)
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
        election, axiom = self._election(claim), claim["axiom"].choice(ADJECTIVES)
        profile, committee = election.profile, election.committee(claim["committee"])
        holds, field = _evidence(claim, "holds")
        cell = Cell(profile.m, len(committee), "droop" if axiom == "droop-core" else "hare")
        if axiom == "priceable":
            (payments if holds else no_payments)(field, profile, committee, self.work)
        elif axiom in AXIOMS and holds:
            prices(field, axiom, profile, committee, self.work)
        elif axiom in AXIOMS:
            no_prices(field, axiom, profile, committee)
        elif holds:
            BranchTree(cell, profile, committee, cell.stable).walk(field, self.work)
        else:
            field.only("deviation")
            deviation = cell.deviation(field["deviation"])
            self.work.add(field, profile.size, blocks, cell, profile, committee, deviation)
        return f"{_subject(election, claim)} is {'' if holds else 'not '}{ADJECTIVES[axiom]}."

    def least_core(self, claim: Field) -> str:
        election, value = self._election(claim), claim["value"].rational()
        profile, committee = election.profile, election.committee(claim["committee"])
        k = claim["k"].integer(len(committee), len(committee))
        cell = Cell(profile.m, k, claim["quota"].choice(QUOTAS))
        every_committee_beaten(claim["lower"], cell, profile, value, self.work)
        BranchTree(cell, profile, committee, Bound(value)).walk(claim["upper"], self.work)
        return (
            f"{_subject(election, claim)} is in the sizewise-least core under the "
            f"{cell.quota.title()} quota: its largest excess is {value}, and no committee of "
            f"{k} has less."
        )

    def comparison(self, claim: Field) -> str:
        cell, axiom = read_cell(claim), claim["axiom"].choice(AXIOMS)
        implies, field = _evidence(claim, "implies")
        if not implies:
            return self._counterexample(field, cell, claim["m"].value, axiom)
        cone_tree(field, cell, claim["m"].value, axiom, self.work)
        return f"{_scope(cell)}, every {_STABLE[cell.quota]} committee is {ADJECTIVES[axiom]}."

    def minimal(self, claim: Field) -> str:
        cell, axiom, m = read_cell(claim), claim["axiom"].choice(AXIOMS), claim["m"].value
        claim.limits.count(2 for _ in range(m))
        cells = [(n, k) for n in range(2, m + 1) for k in range(1, n) if (n, k) < (m, cell.k)]
        claim["earlier"].cover((f"m={n},k={k}" for n, k in cells), "cell")
        for n, k in cells:
            proof = claim["earlier"][f"m={n},k={k}"]
            cone_tree(proof, Cell(n, k, cell.quota), n, axiom, self.work)
        statement = self._counterexample(claim["refutation"], cell, m, axiom)
        return f"{statement} None has with fewer candidates, or with {m} and fewer seats."

    def _counterexample(self, field: Field, cell: Cell, m: int, axiom: str) -> str:
        field.only("ballots", "core", "no_prices")
        profile, committee = read_ballots(field["ballots"], m), frozenset(range(1, cell.k + 1))
        BranchTree(cell, profile, committee, cell.stable).walk(field["core"], self.work)
        no_prices(field["no_prices"], axiom, profile, committee)
        return (
            f"{_scope(cell)}, some election has a {_STABLE[cell.quota]} committee that is not "
            f"{ADJECTIVES[axiom]}."
        )

    def _election(self, claim: Field) -> Election:
        if self.election is None:
            raise claim.malformed("the certificate has no election")
        return self.election


def _evidence(claim: Field, name: str) -> tuple[bool, Field]:
    verdict = claim[name].boolean()
    if ("refutation" if verdict else "proof") in claim:
        raise claim[name].wrong("the claim carries evidence for the opposite verdict")
    return verdict, claim["proof" if verdict else "refutation"]


def _scope(cell: Cell) -> str:
    m = f"every m > {cell.k}" if cell.m is None else f"m = {cell.m}"
    return f"For {m} candidates and committees of size k = {cell.k}"


def _subject(election: Election, claim: Field) -> str:
    ids = ", ".join(quoted(item.text()) for item in claim["committee"].items())
    voters = (
        f"{election.voters}{' weighted' * election.weighted} voter{'s' * (election.voters > 1)}"
    )
    return (
        f"In the certificate's election with {voters} and {election.profile.m} candidates, "
        f"the committee {{{ids}}}"
    )
