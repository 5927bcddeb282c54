"""Guesses at stable payments for many members, in floats and with no LP. The caller checks them.

A ballot splits its money in proportion to exp(pull / stiffness), where its reserve has the pull 0.
Each round moves a member's pull towards paying it the price. It also raises the toll of each loser
that is offered too much. Tolls stiffen the loser's ballots, whose parts then become more equal.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction

import numpy as np

from certgen.prices.electorate import Electorate
from certgen.prices.flows import Flow
from certgen.runs.run import Run
from certgen.solvers import Array

_PRICES = (0.9, 0.8, 0.97)  # as parts of the highest that can be paid, the likeliest first
_ROUNDS = 500  # for each price
_AIM = 0.99  # of the price: what the tolls bring the offers down to
_ENOUGH = 0.9999  # of the price: offers up to here survive rounding
_MOMENTUM = 0.9
_TOLL_STEP = 0.3
_HOPELESS_TOLL = 1000
_GRID = 10**8
_TINY = 1e-100  # keeps clear of 0/0


def balanced_payments(
    electorate: Electorate, committee: Sequence[int], highest_price: Fraction, run: Run
) -> Iterator[Flow]:
    """Members get about the same. Prices are shares of the total weight."""
    flow = Flow.nothing(electorate, committee)
    for part in _PRICES:
        parts = _balance(flow, list(committee), max(part * float(highest_price), _TINY), run)
        if parts is not None:
            rounded = flow.paying(np.floor(parts * _GRID).astype(np.int64), _GRID)
            if rounded.left().min() >= 0:
                yield rounded


def _balance(flow: Flow, members: list[int], price: float, run: Run) -> Array | None:
    """By entry, the part of its ballot that it pays; None if the rounds find no stable ones."""
    electorate, ballots = flow.electorate, len(flow.electorate.ballots)
    shares = electorate.shares[flow.payer]
    pulls, steps, tolls = np.zeros((3, electorate.m + 1))

    def by_member(values: Array) -> Array:
        return np.maximum(np.bincount(flow.member, values * shares, len(pulls)), _TINY)

    for _ in range(_ROUNDS):
        run.check_clock()
        stiffness = 1 + np.bincount(electorate.owner, tolls[electorate.candidate], ballots)
        parts = _parts(flow, pulls[flow.member] / stiffness[flow.payer])
        received = by_member(parts)
        lowest = received[members].min()
        levelled: Array = parts * lowest / received[flow.member]
        if _offers(flow, levelled, members).max() < _ENOUGH * lowest:
            return levelled
        # Newton's step for the logarithm of what a member gets, as if the other pulls stood still.
        slopes = by_member(parts / stiffness[flow.payer]) / received
        steps = _MOMENTUM * steps + np.clip(np.log(price / received), -1, 1) / slopes
        pulls += steps
        excesses = _offers(flow, parts, members) / (_AIM * price)
        tolls = np.maximum((1 + tolls) * excesses**_TOLL_STEP - 1, 0)
        if tolls.max() > _HOPELESS_TOLL:
            break
    return None


def _parts(flow: Flow, exponents: Array) -> Array:
    highest = np.zeros(len(flow.electorate.ballots))
    np.maximum.at(highest, flow.payer, exponents)
    powers = np.exp(exponents - highest[flow.payer])
    totals = np.exp(-highest) + np.bincount(flow.payer, powers, len(highest))
    parts: Array = powers / totals[flow.payer]
    return parts


def _offers(flow: Flow, parts: Array, members: list[int]) -> Array:
    """By candidate number, with 0 for the members."""
    electorate = flow.electorate
    largest = np.ones(len(electorate.ballots))
    largest -= np.bincount(flow.payer, parts, len(largest))
    np.maximum.at(largest, flow.payer, parts)
    offers = electorate.per_candidate(largest * electorate.shares)
    offers[members] = 0
    return offers
