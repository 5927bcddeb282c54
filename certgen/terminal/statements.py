"""What the terminal says about claims on all elections of a cell."""

import textwrap

from certgen.cells.relations.written import failing_cell
from certgen.certificate import Certificate
from certgen.definitions.cell import Cell, Json, spell, unspell
from certgen.definitions.objections import AXIOMS
from certgen.definitions.premises import PREMISES, RULES, TITLES

_WIDTH = 100


def statements(certificate: Certificate) -> list[str]:
    lines = []
    for claim, report in zip(certificate.data["claims"], certificate.reports, strict=True):
        lines += _wrapped(report["statement"])
        if "refutation" in claim:
            lines += _counterexample(claim)
    return lines


def compatibility(certificate: Certificate) -> list[str]:
    """A rule always has a winner, so the axioms that it implies can be met together."""
    proved = [claim for claim in certificate.data["claims"] if "refutation" not in claim]
    if len(proved) < 2 or len(proved[0]["if"]) > 1 or proved[0]["if"][0] not in RULES:
        return []
    claim, (*others, last) = proved[0], (TITLES[claim["then"]] for claim in proved)
    if "max_m" in claim:
        where = f"in every cell with m <= {claim['max_m']}"
    else:
        m = "every m" if claim["m"] == "any" else f"m = {claim['m']}"
        where = f"for k = {claim['k']} and {m}"
    where += " (Droop quota)" * (claim["quota"] == "droop")
    return _wrapped(
        f"So {', '.join(others)} and {last} are compatible {where}: every election has a winner of"
        f" {TITLES[claim['if'][0]]}, which satisfies {'them all' if others[1:] else 'both'}."
    )


def map_table(certificate: Certificate) -> list[str]:
    claims = certificate.data["claims"]
    entries = {(name, name): "" for name in AXIOMS} | {
        (claim["if"][0], claim["then"]): "({},{})".format(*claim["first"])
        if claim["first"]
        else "yes"
        for claim in claims
    }
    rows = [["", *AXIOMS]] + [[p, *(entries.get((p, c), "?") for c in AXIOMS)] for p in PREMISES]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    heading = (
        f"Does the row imply the column, under the {claims[0]['quota'].title()} quota? yes: in"
        f" every cell with m <= {claims[0]['max_m']}. (m,k): the first cell, by m and then k,"
        " with a counterexample." + " ?: undecided." * bool(certificate.undecided)
    )
    table = ("  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
    return [*textwrap.wrap(heading, _WIDTH), *table]


def _wrapped(text: str, indent: str = "") -> list[str]:
    return textwrap.wrap(text, _WIDTH, initial_indent=indent, subsequent_indent="  ")


def _counterexample(claim: Json) -> list[str]:
    refutation, cell = claim["refutation"], failing_cell(claim)
    voters = ", ".join(f"{n} x {{{ballot}}}" for ballot, n in refutation["ballots"].items())
    committee = spell(range(1, cell.k + 1))
    size = f" of m = {cell.m} candidates" * ("m" in refutation)
    lines = [f"  The committee is {{{committee}}}{size}, and the ballots are {voters}."]
    if claim.get("then") in AXIOMS:
        (spelled,) = refutation["conclusion"].values()
        lines += _wrapped(_blocked(claim["then"], spelled, refutation["ballots"], cell), "  ")
    return lines


def _blocked(name: str, spelled: str, ballots: dict[str, int], cell: Cell) -> str:
    from certgen.prices.electorate import Electorate  # --help needs no numpy

    axiom = AXIOMS[name]
    objection = axiom.parse(spelled)
    electorate = Electorate(cell.m or 0, {tuple(unspell(a)): n for a, n in ballots.items()})
    held = electorate.counts(range(1, cell.k + 1))
    support = electorate.weights[axiom.supporters(objection, electorate.counts, held)].sum()
    details = {
        None: "",
        "level": f" at level {objection.level}",
        "within": f" with X = {{{spell(objection.within)}}}",
    }
    seats = axiom.seats(objection)
    return (
        f"The objection T = {{{spell(objection.wanted)}}}{details[axiom.detail]} has the support of"
        f" {support} of {electorate.total} voter{'s' * (electorate.total > 1)}, and needs"
        f" {'' if cell.stable.strict else 'more than '}{seats}/{cell.q}."
    )
