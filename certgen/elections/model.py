"""An approval election, with identical ballots merged."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property


@dataclass(frozen=True, slots=True)
class Ballot:
    """All voters who approve exactly the same candidates."""

    approved: tuple[int, ...]  # increasing candidate numbers, from 1
    voters: int  # at least 1
    weight: Fraction  # their total weight, positive; equal to `voters` in an unweighted election


@dataclass(frozen=True)
class Budget:
    """The money in a participatory budget. Candidate number c (from 1) costs `costs[c - 1]`."""

    costs: tuple[Fraction, ...]  # at least 0; a cost may exceed the limit
    limit: Fraction  # positive
    currency: str = ""
    funded: tuple[int, ...] | None = None  # increasing candidate numbers; None if not recorded
    lines: tuple[int, ...] = field(default=(), compare=False)  # of each project, in a file
    source_limit: Fraction | None = None  # the file's own budget, where `limit` differs from it

    def cost(self, candidates: Iterable[int]) -> Fraction:
        return sum((self.costs[c - 1] for c in candidates), Fraction())


@dataclass(frozen=True)
class Excluded:
    """A candidate of the source that cannot be chosen. Its voters still count."""

    id: str
    name: str
    votes: int  # the voters who approved it
    cost: Fraction | None = None  # None if its costs were not read
    funded: bool = False


@dataclass(frozen=True)
class Election:
    """Candidate number c (from 1) has the id `ids[c - 1]` and the name `names[c - 1]`.

    The `excluded` have no number, and are in no ballot.
    """

    ids: tuple[str, ...]  # distinct and non-empty, as the file spells them
    names: tuple[str, ...]  # the id again where the file gives no name
    ballots: tuple[Ballot, ...]  # at least one, distinct, sorted by `approved`
    sha256: str | None = None  # of the source file's bytes
    notes: tuple[str, ...] = ()  # what the user must be told about how the file was read
    budget: Budget | None = None  # None in a committee election, where each takes one seat
    weights_file: str | None = field(default=None, compare=False)  # its path, if one was read
    excluded: tuple[Excluded, ...] = ()  # in the source's order
    min_votes: int = 0  # if positive, those with fewer votes are among the `excluded`
    least_votes: int = 0  # what the source says a candidate needs, whether applied or not

    def ids_of(self, candidates: Iterable[int]) -> list[str]:
        return [self.ids[c - 1] for c in candidates]

    def votes(self) -> list[int]:
        """How many voters approve each candidate, in order."""
        return self._votes[1:]

    @cached_property
    def _votes(self) -> list[int]:
        votes = [0] * (len(self.ids) + 1)
        for ballot in self.ballots:
            voters = ballot.voters
            for c in ballot.approved:
                votes[c] += voters
        return votes

    def funded_ids(self) -> list[str] | None:
        """The outcome that the source records, with any excluded projects last."""
        if self.budget is None or self.budget.funded is None:
            return None
        return self.ids_of(self.budget.funded) + [e.id for e in self.excluded if e.funded]
