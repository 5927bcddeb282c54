"""`certgen show`."""

import json
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator

from certgen.api.show import read_with_any_costs, show
from certgen.cli.command import Command
from certgen.definitions.cell import Json
from certgen.elections import Election, add_read_options, read_options, spell_money
from certgen.elections.description import count_candidates, describe_budget, describe_voters
from verifier.errors import printable


def _arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("election", metavar="ELECTION", help="PrefLib, Pabulib, .abc.yaml, CSV, TSV or .xlsx")
    add("--json", action="store_true", help="print one JSON object")
    add_read_options(parser)


def _show(args: Namespace) -> int:
    election = read_with_any_costs(args.election, read_options(args))
    summary = show(election)
    if args.json:
        print(json.dumps(summary))
    else:
        print("\n".join(map(printable, _lines(election, summary))))
    return 0


def _lines(election: Election, summary: Json) -> Iterator[str]:
    yield describe_voters(election)
    yield from describe_budget(election)
    yield f"{count_candidates(election)}:"
    yield from _table(election, summary["approvals"])
    yield f"fingerprint: {summary['fingerprint']}"
    if election.budget:
        yield f"fingerprint without costs: {summary['fingerprint_without_costs']}"
    yield from (f"note: {note}" for note in election.notes)


def _table(election: Election, approvals: list[int]) -> Iterator[str]:
    """A row for each candidate. Its name comes last, in full, so that it cannot shift a number."""
    columns = {"approvals": [f"{voters:,}" for voters in approvals]}
    if budget := election.budget:
        columns["cost"] = [spell_money(cost) for cost in budget.costs]
        if budget.funded is not None:
            funded = set(budget.funded)
            columns["funded"] = ["yes" if c in funded else "no" for c, _ in enumerate(approvals, 1)]
    if election.ids != election.names:
        columns["id"] = list(election.ids)
    widths = [max(map(len, [heading, *cells])) for heading, cells in columns.items()]
    rows = [tuple(columns), *zip(*columns.values(), strict=True)]
    for row, name in zip(rows, ["name", *election.names], strict=True):
        yield "  ".join(["", *map(str.rjust, row, widths), name])


COMMANDS = [
    Command(
        "show", "print what is read from an election", "examples/running.csv", _arguments, _show
    )
]
