import random
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from certgen.definitions.cell import Bound
from certgen.exact.basis import optimum
from certgen.exact.game import MatrixGame, Play
from certgen.exact.rounding import nearest, on_grid
from tests.support import both_solvers, new_run


def proved_value(matrix, groups, weights, distribution):
    """The value, if weights and distribution are feasible and their bounds meet."""
    weights, distribution = np.array(weights, object), np.array(distribution, object)
    assert min(weights) >= 0
    assert min(distribution) >= 0
    assert sum(distribution) == 1
    columns = distribution @ matrix
    assert all(columns[groups < 0] >= 0)
    numbers = range(groups.max() + 1)
    assert all(sum(weights[groups == g]) == 1 for g in numbers)
    assert max(matrix @ weights) == sum(min(columns[groups == g]) for g in numbers)
    return max(matrix @ weights)


def random_game(rng, size):
    groups = np.array([0, 1, *rng.choices([-1, 0, 1], k=5)])
    matrix = np.array([[rng.randint(-size, size) for _ in groups] for _ in range(8)], object)
    matrix[0, groups < 0] = 0  # keeps the value bounded
    return matrix, groups


def test_exact_pivoting_reaches_the_optimum_from_any_basis():
    rng, pivots = random.Random(1), 0
    for _ in range(60):
        matrix, groups = random_game(rng, 2)
        columns, tight = (rng.sample(range(7), rng.randint(0, 7)) for _ in range(2))
        vertex = optimum(matrix, groups, columns, tight, lambda: None)
        proved_value(matrix, groups, vertex.weights, vertex.distribution)
        pivots += vertex.pivots
    assert pivots > 100


@both_solvers
@pytest.mark.parametrize("size", [3, 10**7], ids=["rounding works", "only the basis works"])
def test_optimum_is_exact(solver, size):
    rng, units = random.Random(2), []
    for _ in range(15):
        matrix, groups = random_game(rng, size)
        best = Play(MatrixGame(matrix, size, groups), new_run(solver), [0]).optimum()
        shares = [best.distribution.get(i, 0) for i in range(len(matrix))]
        assert proved_value(matrix, groups, best.weights.fractions(), shares) == best.value * size
        units.append(best.weights.unit)
    assert (max(units) > 10**12) == (size > 3)


@both_solvers
def test_a_difference_below_any_tolerance_decides(solver):
    """The columns look equal in floats, so for one order the solver's basis is wrong."""
    scale, groups = 10**30, np.zeros(2, int)
    for row in [scale, scale - 1], [scale - 1, scale]:
        game = MatrixGame(np.array([row], object), scale, groups)
        best = Fraction(scale - 1, scale)
        assert game.value(Play(game, new_run(solver), [0]).within(Bound(best))) == best
        assert Play(game, new_run(solver), [0]).within(Bound(best - Fraction(1, scale))) is None


@given(st.lists(st.floats(0.001, 1), min_size=1, max_size=9), st.integers(1, 1000))
def test_roundings_keep_a_group_summing_to_one(values, unit):
    values, groups = np.array([*(v / sum(values) for v in values), 2.5]), [0] * len(values) + [-1]
    for guess in (
        on_grid(values, np.array(groups), unit),
        *nearest(values, np.array(groups), [unit]),
    ):
        assert sum(guess.fractions()[:-1]) == 1
        assert min(guess.numerators) >= 0
