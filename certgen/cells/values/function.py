"""Deviation functions: reading one, and solving its LP exactly."""

import os
from collections.abc import Mapping
from fractions import Fraction
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from certgen.definitions.cell import Cell, Json, mask, members, spell
from certgen.errors import InputError, Undecided
from certgen.exact.game import Game, Play
from certgen.exact.rounding import integers
from certgen.runs.run import Run
from certgen.solvers import Array
from verifier import Limits, Rejected
from verifier.errors import braces
from verifier.reading.fields import Context, Field
from verifier.reading.json_text import parse, read_bytes

Set = tuple[int, ...]
Function = dict[Set, Set]
MOST_CANDIDATES = 20  # the LP has a row for each ballot


def read_function(
    source: str | os.PathLike[str] | Mapping[str, Any], quota: str
) -> tuple[Cell, Function]:
    """From a file or a mapping like {"m": 4, "k": 2, "deviations": [{"committee": ..., ...}]}."""
    limits, name = Limits(), "" if isinstance(source, Mapping) else f"{os.fspath(source)}: "
    try:
        data = (
            dict(source)
            if isinstance(source, Mapping)
            else parse(read_bytes(source, limits), limits)
        )
        return _function(Field(data, Context(limits), label="function"), quota)
    except (Rejected, InputError) as error:
        raise InputError(f"{name}{error}") from None


def _function(root: Field, quota: str) -> tuple[Cell, Function]:
    m = root["m"].integer(2, root.limits["candidates"])
    cell = Cell(m, root["k"].integer(1), quota)
    function: Function = {}
    for item in root["deviations"].items():
        committee = _set(item["committee"], m, cell.k, cell.k)
        if committee in function:
            raise item.wrong(f"the committee {braces(committee)} is repeated")
        function[committee] = _set(item["deviation"], m, 1, cell.k)
    for committee in combinations(range(1, m + 1), cell.k):
        if committee not in function:
            short = cell.k <= MOST_CANDIDATES
            which = f"the committee {braces(committee)}" if short else "a committee"
            raise root.wrong(f"{which} is missing")
    return cell, dict(sorted(function.items()))


def _set(field: Field, m: int, least: int, most: int) -> Set:
    chosen = list(field.items())
    for item in chosen:
        if type(item.value) is not int or not 1 <= item.value <= m:
            raise item.wrong(f"unknown candidate {item.value!r:.40}; the candidates are 1..{m}")
    numbers = sorted(item.value for item in chosen)
    if len(set(numbers)) < len(numbers):
        raise field.wrong(f"{braces(numbers)} repeats a candidate")
    if not least <= len(numbers) <= most:
        allowed = least if least == most else f"{least} to {most}"
        raise field.wrong(f"{braces(numbers)} has size {len(numbers)}, not {allowed}")
    return tuple(numbers)


class Solved(NamedTuple):
    value: Fraction
    distribution: Json
    lottery: dict[Set, Fraction]


def solve_function(cell: Cell, m: int, function: Function, run: Run) -> Solved:
    if m > MOST_CANDIDATES:
        raise Undecided(
            f"a deviation function's LP is solved for up to {MOST_CANDIDATES} candidates"
        )
    value, weights, shares = Play(_FunctionGame(cell, m, function, run), run, [0]).optimum()
    distribution = {spell(members(ballot)): str(x) for ballot, x in sorted(shares.items())}
    lottery = {w: q for w, q in zip(function, weights.fractions(), strict=True) if q}
    return Solved(value, distribution, lottery)


def spell_function(function: Function) -> Json:
    return {spell(committee): spell(deviation) for committee, deviation in function.items()}


class _FunctionGame(Game):
    """The paper's DLP: row number A is the ballot with that bit mask."""

    def __init__(self, cell: Cell, m: int, function: Function, run: Run) -> None:
        self._run = run
        self.groups, self.scale = np.zeros(len(function), int), cell.q
        self._ballots = np.arange(1 << m, dtype=np.uint32)
        self._committees = np.array([mask(w) for w in function], np.uint32)
        self._deviations = np.array([mask(t) for t in function.values()], np.uint32)

    def _excess(self, ballots: Array, columns: slice | int) -> Array:
        committees, deviations = self._committees[columns], self._deviations[columns]
        support = np.bitwise_count(ballots & deviations) > np.bitwise_count(ballots & committees)
        excess: Array = support * self.scale - np.bitwise_count(deviations).astype(int)
        return excess

    def rows(self, numbers: Array, *, exact: bool) -> Array:
        excess = self._excess(self._ballots[numbers, None], slice(None))
        return excess if exact else excess / self.scale

    def _values(self, weights: list[Any], kind: type) -> Array:
        total: Array = np.zeros(len(self._ballots), kind)
        for j, weight in enumerate(weights):
            if weight:
                self._run.check_clock()
                total += self._excess(self._ballots, j).astype(kind) * weight
        return total

    def float_values(self, weights: Array) -> Array:
        return self._values(weights.tolist(), float) / self.scale

    def exact_values(self, numerators: tuple[int, ...]) -> Array:
        return self._values(list(numerators), integers(sum(numerators) * self.scale))
