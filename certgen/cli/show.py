"""`certgen show`."""

import json
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator

from certgen.api.show import read_and_publish, summarise
from certgen.cli.command import Command, add_force
from certgen.definitions.cell import Json
from certgen.elections import Election, add_read_options, read_options, spell_money
from certgen.elections.description import (
    count_candidates,
    describe_budget,
    describe_exclusions,
    describe_voters,
)
from verifier.errors import printable


def _arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("election", metavar="ELECTION", help="PrefLib, Pabulib, .abc.yaml, CSV, TSV or .xlsx")
    add("--json", action="store_true", help="print one JSON object")
    add("-o", "--output", metavar="CITY.pb", help="write the budget as a Pabulib file to publish")
    add_force(parser)
    add_read_options(parser)


def _show(args: Namespace) -> int:
    election = read_and_publish(args.election, read_options(args), args.output, args.force)
    summary = summarise(election)
    if args.json:
        print(json.dumps(summary))
    else:
        lines = [*_lines(election, summary), *_written(args.output, summary)]
        print("\n".join(map(printable, lines)))
    return 0


def _written(output: str | None, summary: Json) -> Iterator[str]:
    if output is not None:
        yield f"Wrote {output}, with the projects and the ballots but nothing else about voters."
        if "excluded" in summary or "source_budget" in summary:
            yield (
                "It has all projects and the source's own budget, so that `verify --source` can "
                "check what was changed. Pass the same changes when you read it."
            )


def _lines(election: Election, summary: Json) -> Iterator[str]:
    yield describe_voters(election)
    yield from describe_budget(election)
    yield f"{count_candidates(election)}:"
    yield from _table(election, summary["approvals"])
    yield from describe_exclusions(election)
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
