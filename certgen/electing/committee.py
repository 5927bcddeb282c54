"""Finds a committee in the core or in core+: PAV local search, and on from there if that fails.

For the core, recursive PAV (Peters, arXiv:2501.18304) gets up to half of the time. Then come swaps
that raise the harmonic entropy. Under Hare they reach core+ after polynomially many steps; under
Droop they may stall. Last, the other committees are tried, nearest first.
"""

import heapq
from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress

from certgen.axioms.searches import evidence
from certgen.axioms.verdict import Verdict
from certgen.definitions.cell import Cell, Json, unspell
from certgen.electing.entropy import entropy_swap
from certgen.electing.pav import Committee, local_pav, swap_gains
from certgen.errors import Undecided
from certgen.prices.electorate import Electorate
from certgen.runs.run import Run

# For each committee that has failed, the candidates that it was faulted for leaving out.
Failed = dict[Committee, Collection[int]]


def faulted(verdict: Verdict) -> list[int]:
    """The candidates that a refutation turns on."""
    if "deviation" in verdict.evidence:
        return unspell(verdict.evidence["deviation"])
    return [c for c, y in enumerate(verdict.evidence["multipliers"], 1) if y != "0"]


def stable_committee(electorate: Electorate, cell: Cell, run: Run) -> tuple[Committee, Json]:
    """With its branch tree."""
    failed: Failed = {}

    def judge(committee: Committee, run: Run) -> Verdict:
        verdict = evidence(electorate, committee, "core", cell.quota, run)
        if not verdict.holds:
            failed[committee] = faulted(verdict)
        return verdict

    start = local_pav(electorate, electorate.shares, cell.k, (), run)
    early = run.share(1 / 2)  # a branch tree may never end, while the swaps do
    with suppress(Undecided):
        for committee in recursive_pav(electorate, start, failed, early):
            if (verdict := judge(committee, early)).holds:
                return committee, verdict.evidence
    # Whatever is in core+ has prices, so its tree is one leaf.
    committee, _ = swap_to_core_plus(electorate, start, cell, run)
    if (verdict := judge(committee, run)).holds:
        return committee, verdict.evidence
    for committee in nearest_first(electorate, failed, run):
        if (verdict := judge(committee, run)).holds:
            return committee, verdict.evidence
    raise Undecided(f"each of the {len(failed):,} committees was blocked")


def core_plus_committee(electorate: Electorate, cell: Cell, run: Run) -> tuple[Committee, Json]:
    """With its flow."""
    start = local_pav(electorate, electorate.shares, cell.k, (), run)
    committee, verdict = swap_to_core_plus(electorate, start, cell, run)
    failed: Failed = {}
    others = nearest_first(electorate, failed, run)
    while not verdict.holds:
        failed[committee] = faulted(verdict)
        if not (committee := next(others, ())):
            raise Undecided(f"none of the {len(failed):,} committees is in core+")
        verdict = evidence(electorate, committee, "core+", cell.quota, run)
    return committee, verdict.evidence


def swap_to_core_plus(
    electorate: Electorate, committee: Committee, cell: Cell, run: Run
) -> tuple[Committee, Verdict]:
    """Where the swaps end. Under Hare that is in core+; under Droop they may stall before."""
    while not (verdict := evidence(electorate, committee, "core+", cell.quota, run)).holds:
        if (better := entropy_swap(electorate, committee, cell.q, run)) is None:
            break
        committee = better
    return committee, verdict


def recursive_pav(
    electorate: Electorate, committee: Committee, blocked: Failed, run: Run
) -> Iterator[Committee]:
    """Peters, arXiv:2501.18304. The caller enters each committee in `blocked` to get the next."""
    fixed: set[int] = set()
    shares, k = electorate.shares, len(committee)
    while committee not in blocked:
        yield committee
        fixed.update(blocked[committee])
        if len(fixed) <= k:
            shares = shares * (
                electorate.counts(blocked[committee]) <= electorate.counts(committee)
            )
            committee = local_pav(electorate, shares, k, fixed, run)


def nearest_first(
    electorate: Electorate, failed: Mapping[Committee, Collection[int]], run: Run
) -> Iterator[Committee]:
    """All other committees. The caller enters each in `failed` to get the next."""
    queue, seen = [(0.0, committee) for committee in sorted(failed)], set(failed)
    while queue:
        run.check_clock()
        _, committee = heapq.heappop(queue)
        if committee not in failed:
            yield committee
        gains = swap_gains(electorate, electorate.shares, committee)
        for row, out in enumerate(committee):
            for into in set(range(1, electorate.m + 1)).difference(committee):
                neighbour = tuple(sorted({*committee, into} - {out}))
                if neighbour not in seen:
                    seen.add(neighbour)
                    # Letting in a candidate that was missed is the likeliest cure.
                    cost = (into not in failed[committee]) - gains[row, into]
                    heapq.heappush(queue, (cost, neighbour))
