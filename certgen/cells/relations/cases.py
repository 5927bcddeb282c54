"""Implied objections: for each objection of the conclusion, facts that keep it from blocking.

A case needs only the candidates up to the largest in W and T. An election on those that meets
their facts meets the premises for any m, if nobody approves the others.
"""

import time
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from itertools import chain, islice
from typing import NamedTuple

from certgen.cells.relations.ballots import MOST_CANDIDATES, Parts, refine
from certgen.cells.relations.contradiction import Supposition
from certgen.cells.relations.facts import Fact, Premises, Unblocked, orbit, weighted_sum
from certgen.cells.relations.known import Lead, known
from certgen.definitions.cell import Json
from certgen.definitions.objections import AXIOMS, Objection
from certgen.errors import OutOfTime, Undecided
from certgen.runs.run import Run
from certgen.runs.turns import in_order

_MOST_APART = 16  # whole orbits of facts tell all candidates apart, so the verifier tries 2^m
_MOST_CASES = 20_000
_CASES_IN_A_TASK = 64

# Proofs of other cases, with the sum of their facts. With little symmetry, one often serves many.
Earlier = defaultdict[Parts, list[tuple[Json, Fact]]]


class Case(NamedTuple):
    premises: Premises
    conclusion: str
    objection: Objection

    @property
    def key(self) -> str:
        return AXIOMS[self.conclusion].spell(self.objection)

    @property
    def m(self) -> int:
        return self.objection.wanted[-1]

    @property
    def claim(self) -> Unblocked:
        premises = self.premises
        return Unblocked(self.conclusion, self.objection, premises.committee, premises.quota)

    @property
    def parts(self) -> Parts:
        return refine(self.premises.blocks(self.m), self.claim.sets)

    def prove(self, run: Run, earlier: Earlier) -> Json | None:
        """Facts with their weights, or None if the objection can block."""
        run.check_clock()
        if self.m > MOST_CANDIDATES:
            raise Undecided(f"out of reach: a case covers up to {MOST_CANDIDATES} candidates")
        parts = self.parts
        facts = known(self.premises, parts)
        blocks = self.claim.on(facts.types).denied()
        if blocks.is_absurd():  # no ballot can support it
            return {}
        if (single := facts.stronger(self.claim, blocks)) is not None:
            return {single.name: "1"}
        for proof, total in earlier[parts]:
            if weighted_sum([blocks, total], [1, 1]).is_absurd():
                return proof
        for orbits in facts.attempts():
            sums = list(orbits.values())
            weights = Supposition(blocks, sums, run).contradiction()
            if weights is None:
                continue
            if self.m > _MOST_APART:
                raise Undecided(
                    f"out of reach: the case {self.key} takes several facts on {self.m} candidates,"
                    f" and such a proof covers up to {_MOST_APART}"
                )
            used = [(given, y) for given, y in zip(orbits, weights, strict=True) if y]
            proof = {fact.name: str(y) for given, y in used for fact in orbit(given, parts)}
            earlier[parts].append((proof, weighted_sum(sums, weights)))
            return proof
        return None

    def lead(self, run: Run) -> Lead | None:
        """None if the objection cannot block."""
        facts = known(self.premises, self.parts)
        return facts.lead(self.claim.on(facts.types).denied(), run)


def cases_up_to(premises: Premises, conclusion: str, m: int) -> Iterator[Case]:
    """The cases of a cell, those on fewer candidates first."""
    for fewer in range(premises.k + 1, min(m, last_m(premises, conclusion) or m) + 1):
        objections = AXIOMS[conclusion].objections(premises.committee, premises.blocks(fewer))
        yield from (Case(premises, conclusion, o) for o in objections if o.wanted[-1] == fewer)


def last_m(premises: Premises, conclusion: str) -> int | None:
    """Past this many candidates there are no new cases; None if they never end."""
    if "revseqpav" in premises.names:
        return None
    return premises.k + (1 if AXIOMS[conclusion].one_loser else premises.k)


def first_failure(
    cases: Iterable[Case], proofs: dict[Case, Json], label: str, run: Run
) -> Case | None:
    """Prove the cases that `proofs` lacks and add them to it, up to the first that has no proof."""
    listed = list(islice(cases, _MOST_CASES + 1))
    waiting = [case for case in listed if case not in proofs]
    tasks = (waiting[n : n + _CASES_IN_A_TASK] for n in range(0, len(waiting), _CASES_IN_A_TASK))
    start, closed = time.monotonic(), 0
    try:
        with closing(in_order(_prove_in_turn, tasks, run)) as results:
            for case, proof in chain.from_iterable(results):
                if proof is None:
                    return case
                proofs[case] = proof
                closed += 1
                run.reporter.progress(
                    label, closed, len(waiting) - closed, time.monotonic() - start
                )
    except OutOfTime as error:
        still_open = len(waiting) - closed
        status = f"{len(listed) - still_open:,} cases are closed and {still_open:,} open"
        raise OutOfTime(f"{error}; {status}") from None
    finally:
        run.reporter.end_progress()
    if len(listed) > _MOST_CASES:
        raise Undecided(f"out of reach: there are more than {_MOST_CASES:,} cases")
    return None


def _prove_in_turn(cases: Sequence[Case], run: Run) -> list[tuple[Case, Json | None]]:
    results = []
    earlier: Earlier = defaultdict(list)
    for case in cases:
        results.append((case, proof := case.prove(run, earlier)))
        if proof is None:
            break
    return results
