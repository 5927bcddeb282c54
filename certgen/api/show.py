"""What an election file holds, as certgen reads it."""

import os
from collections import Counter
from dataclasses import replace
from typing import Any

from certgen.definitions.cell import Json
from certgen.document import fingerprint
from certgen.elections import Election, ReadOptions, as_election, read_election
from certgen.elections.description import total_voters, total_weight
from certgen.elections.files import file_format
from certgen.elections.pabulib import ONE_SEAT
from certgen.errors import InputError


def show(election: Any, options: ReadOptions | None = None) -> Json:
    """What `certgen show --json` prints. `election` is anything that `as_election` takes."""
    if isinstance(election, str | os.PathLike):
        election = read_with_any_costs(election, options or ReadOptions())
    elif options is not None:
        raise InputError("reading options are only for a file")
    election = as_election(election)
    approvals: Counter[int] = Counter()
    for ballot in election.ballots:
        for c in ballot.approved:
            approvals[c] += ballot.voters
    summary: Json = {
        "candidates": list(election.names),
        "ids": list(election.ids),
        "approvals": [approvals[c] for c in range(1, len(election.ids) + 1)],
        "voters": total_voters(election),
        "weight": str(total_weight(election)),
        "notes": list(election.notes),
        "fingerprint": fingerprint(election),
    }
    if budget := election.budget:
        funded = None if budget.funded is None else [election.ids[c - 1] for c in budget.funded]
        summary |= {
            "fingerprint_without_costs": fingerprint(replace(election, budget=None)),
            "budget": str(budget.limit),
            "currency": budget.currency,
            "costs": [str(cost) for cost in budget.costs],
            "funded": funded,
        }
    return summary


def read_with_any_costs(path: str | os.PathLike[str], options: ReadOptions) -> Election:
    """The election, with any costs. If they cannot be read, a note says why."""
    if file_format(path, options) != "pb" or options.costs:
        return read_election(path, options)
    try:
        return read_election(path, replace(options, costs=True))
    except InputError as error:
        election = read_election(path, options)  # raises if the fault is not in the costs
        notes = [note for note in election.notes if note != ONE_SEAT]
        return replace(election, notes=(f"The costs cannot be used: {error}.", *notes))
