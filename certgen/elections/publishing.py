"""Writes a budget as a Pabulib file that a city can publish."""

import csv
import io
from collections.abc import Iterator, Sequence
from fractions import Fraction

from certgen.elections.amounts import plain_amount
from certgen.elections.description import total_voters
from certgen.elections.model import Budget, Election
from certgen.elections.values import rational, show
from certgen.errors import InputError

_MAX_VOTERS = 20_000_000  # each takes a line
_NOT_IDS = ("meta", "projects", "votes", "none")  # pabutools takes them for a title, or for nothing


def write_pabulib(election: Election) -> str:
    """The voters are numbered anew in the order of their ballots, so no row leads to a person."""
    budget = _checked(election)
    out = io.StringIO()
    writer = csv.writer(out, delimiter=";", lineterminator="\n")
    writer.writerows([["META"], ["key", "value"], *_facts(election, budget).items()])
    writer.writerows([["PROJECTS"], *_projects(election, budget)])
    writer.writerows([["VOTES"], ["voter_id", "vote"]])
    votes = ((",".join(election.ids_of(b.approved)), b.voters) for b in election.ballots)
    writer.writerows(enumerate((vote for vote, voters in votes for _ in range(voters)), 1))
    return out.getvalue()


def _checked(election: Election) -> Budget:
    if election.budget is None:
        raise InputError("a Pabulib file needs costs and a budget; pass --projects and --budget")
    if election.excluded or election.budget.source_limit is not None:
        raise InputError("a Pabulib file has all projects and its own budget; write it unchanged")
    if any(ballot.weight != ballot.voters for ballot in election.ballots):
        raise InputError("a Pabulib file gives each voter weight 1, and these voters have others")
    if total_voters(election) > _MAX_VOTERS:
        raise InputError(f"a Pabulib file has a line for each voter; at most {_MAX_VOTERS:,} fit")
    for id_ in election.ids:
        if "," in id_ or id_.lower() in _NOT_IDS:
            raise InputError(
                f"{show(id_)} cannot be an id in a Pabulib file; give --projects a column 'id' "
                "that numbers them"
            )
    return election.budget


def _facts(election: Election, budget: Budget) -> dict[str, object]:
    facts = {
        "comment": "Written by certgen. Voters are numbered in the order of their ballots.",
        "num_projects": len(election.ids),
        "num_votes": total_voters(election),
        "budget": _decimal(budget.limit),
        "currency": budget.currency,
        "vote_type": "approval",
        "rule": "unknown",
        "min_project_score_threshold": election.least_votes,
    }
    return {key: value for key, value in facts.items() if value}


def _projects(election: Election, budget: Budget) -> Iterator[Sequence[object]]:
    columns: dict[str, Sequence[object]] = {
        "project_id": election.ids,
        "cost": [*map(_decimal, budget.costs)],
        "votes": election.votes(),
        "name": election.names,
    }
    if budget.funded is not None:
        columns["selected"] = [int(c in budget.funded) for c in range(1, len(election.ids) + 1)]
    yield list(columns)
    yield from zip(*columns.values(), strict=True)


def _decimal(value: Fraction) -> str:
    if "/" in (text := plain_amount(value)) or rational(text) is None:
        raise InputError(f"the amount {show(text)} is no short decimal, as a Pabulib file needs")
    return text
