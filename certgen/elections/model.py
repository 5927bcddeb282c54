"""An approval election, with identical ballots merged."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction


@dataclass(frozen=True)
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

    def cost(self, candidates: Iterable[int]) -> Fraction:
        return sum((self.costs[c - 1] for c in candidates), Fraction())


@dataclass(frozen=True)
class Election:
    """Candidate number c (from 1) has the id `ids[c - 1]` and the name `names[c - 1]`."""

    ids: tuple[str, ...]  # distinct and non-empty, as the file spells them
    names: tuple[str, ...]  # the id again where the file gives no name
    ballots: tuple[Ballot, ...]  # at least one, distinct, sorted by `approved`
    sha256: str | None = None  # of the source file's bytes
    notes: tuple[str, ...] = ()  # what the user must be told about how the file was read
    budget: Budget | None = None  # None in a committee election, where each takes one seat
    weights_file: str | None = field(default=None, compare=False)  # its path, if one was read

    def ids_of(self, candidates: Iterable[int]) -> list[str]:
        return [self.ids[c - 1] for c in candidates]
