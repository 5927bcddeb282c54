"""The premises' facts on the types of ballot that a symmetry leaves."""

from collections.abc import Iterable, Iterator
from functools import cached_property, lru_cache
from itertools import islice
from math import prod
from typing import NamedTuple, TypeVar

import numpy as np

from certgen.cells.relations.ballots import Parts, Types, refine, types
from certgen.cells.relations.contradiction import Supposition
from certgen.cells.relations.facts import Fact, Given, Premises, Unblocked, orbit_sum
from certgen.errors import Undecided
from certgen.runs.run import Run
from certgen.solvers import Array

_MOST_TYPES = 2**14
_MOST_FACTS, _MOST_ENTRIES = 20_000, 10**7  # the second is facts times types

G = TypeVar("G", bound=Given)


class Lead(NamedTuple):
    """A way for the conclusion to fail that the premises allow."""

    types: Types
    supposition: Supposition  # on those types


class Known:
    """Where a question is symmetric, so is some proof: an orbit's facts can share one weight."""

    def __init__(self, premises: Premises, parts: Parts) -> None:
        if prod(len(part) + 1 for part in parts) > _MOST_TYPES:
            raise Undecided(f"out of reach: a case has more than {_MOST_TYPES:,} types of ballot")
        self.premises, self.types = premises, types(parts)

    def suppose(self, supposed: Fact, run: Run) -> Supposition:
        return Supposition(supposed, list(self.everything.values()), run)

    def lead(self, supposed: Fact, run: Run) -> Lead | None:
        supposition = self.suppose(supposed, run)
        return Lead(self.types, supposition) if supposition.contradiction() is None else None

    def stronger(self, claim: Unblocked, blocks: Fact) -> Unblocked | None:
        """An objection of a premise whose excess is at least the claim's on every ballot."""
        givens, excesses = self._objections
        for position in np.flatnonzero((excesses + blocks.values >= 0).all(axis=1)):
            finer = types(refine(self.types.parts, givens[position].sets))
            if (givens[position].on(finer).values >= claim.on(finer).values).all():
                found: Unblocked = givens[position]
                return found
        return None

    def attempts(self) -> Iterator[dict[Given, Fact]]:
        """Sums over orbits: first of the rules' swaps, which are few and easy to read."""
        if self._swaps:
            yield self._swaps
        if not self._swaps or len(self.everything) > len(self._swaps):
            yield self.everything

    @cached_property
    def everything(self) -> dict[Given, Fact]:
        givens = (g for g in self.premises.facts(self.types.parts) if g not in self._swaps)
        return self._swaps | self._sums(givens)

    @cached_property
    def _swaps(self) -> dict[Given, Fact]:
        return self._sums(g for g in self.premises.of_rules(self.types.parts) if g.is_swap)

    @cached_property
    def _objections(self) -> tuple[list[Unblocked], Array]:
        givens = self._listed(self.premises.of_axioms(self.types.parts))
        excesses = np.array([given.on(self.types).values for given in givens])
        return givens, excesses.reshape(len(givens), len(self.types.masks))

    def _sums(self, givens: Iterable[Given]) -> dict[Given, Fact]:
        return {given: orbit_sum(given, self.types) for given in self._listed(givens)}

    def _listed(self, givens: Iterable[G]) -> list[G]:
        most = min(_MOST_FACTS, _MOST_ENTRIES // len(self.types.masks))
        if len(listed := list(islice(givens, most + 1))) > most:
            raise Undecided(f"out of reach: the premises give a case more than {most:,} facts")
        return listed


known = lru_cache(32)(Known)
