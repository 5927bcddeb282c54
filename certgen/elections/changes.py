"""What a user changes about an election that was read: who can be chosen, and the budget."""

from collections.abc import Collection, Iterable
from dataclasses import replace

from certgen.elections.amounts import read_budget
from certgen.elections.candidates import find_candidates
from certgen.elections.model import Budget, Election, Excluded
from certgen.elections.money import threshold_note
from certgen.elections.tally import Tally
from certgen.elections.values import show, whole
from certgen.errors import InputError

Names = str | Iterable[str | int]


def with_budget(election: Election, given: object, decimal_mark: str | None = None) -> Election:
    """The election under another budget than its own, which it remembers."""
    if (budget := election.budget) is None:
        raise InputError("`budget` needs `costs`, by id or in the candidates' order")
    limit, _ = read_budget(given, decimal_mark, budget.currency)
    own = budget.source_limit or budget.limit
    budget = replace(budget, limit=limit, source_limit=None if limit == own else own)
    return replace(election, budget=budget)


def without(election: Election, exclude: Names | None, min_votes: int | str | None) -> Election:
    """The election without the named candidates and those with fewer votes. Their voters stay."""
    if exclude is None and min_votes is None:
        return election
    if election.excluded:
        raise InputError("the election has exclusions already; give them all at once")
    least, votes = _least(election, min_votes), election.votes()
    gone = {c for c, count in enumerate(votes, 1) if count < least}
    try:
        gone.update(find_candidates(election, exclude) if exclude else ())
    except InputError as error:
        raise InputError(f"--exclude: {error}") from None
    if len(gone) == len(votes):
        raise InputError("--exclude and --min-votes leave no candidate; exclude fewer")
    if not gone:
        return replace(election, min_votes=least)
    rest = _keep(election, [c for c in range(1, len(votes) + 1) if c not in gone])
    budget, notes = election.budget, election.notes
    funded = (budget and budget.funded) or ()
    excluded = tuple(
        Excluded(
            election.ids[c - 1],
            election.names[c - 1],
            votes[c - 1],
            budget.costs[c - 1] if budget else None,
            c in funded,
        )
        for c in sorted(gone)
    )
    if min(rest.votes()) >= election.least_votes:
        notes = tuple(note for note in notes if note != threshold_note(election.least_votes, True))
    return replace(rest, notes=notes, excluded=excluded, min_votes=least)


def _least(election: Election, min_votes: int | str | None) -> int:
    if min_votes is None:
        return 0
    if min_votes == "file":
        if not election.least_votes:
            raise InputError(
                "--min-votes file: the file sets no least number of votes (Pabulib's "
                "min_project_score_threshold, for approvals); give a number, or leave it out"
            )
        return election.least_votes
    if (least := whole(str(min_votes))) is None:
        raise InputError(f"--min-votes takes a whole number or 'file', not {show(str(min_votes))}")
    return least


def _keep(election: Election, kept: list[int]) -> Election:
    number = {c: i for i, c in enumerate(kept, 1)}
    tally = Tally()
    for ballot in election.ballots:
        weight = None if ballot.weight == ballot.voters else ballot.weight
        tally.add([number[c] for c in ballot.approved if c in number], ballot.voters, weight)
    rest = tally.election(election.ids_of(kept), [election.names[c - 1] for c in kept])
    budget = election.budget and _budget_of(election.budget, number)
    return replace(election, ids=rest.ids, names=rest.names, ballots=rest.ballots, budget=budget)


def _budget_of(budget: Budget, kept: Collection[int]) -> Budget:
    funded = None
    if budget.funded is not None:
        funded = tuple(i for i, c in enumerate(kept, 1) if c in budget.funded)
    costs = tuple(budget.costs[c - 1] for c in kept)
    lines = tuple(budget.lines[c - 1] for c in kept if budget.lines)
    return replace(budget, costs=costs, funded=funded, lines=lines)
