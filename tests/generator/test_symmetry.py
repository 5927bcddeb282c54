"""The search's shortcuts against all subsets, all ballots and single swaps."""

from fractions import Fraction
from itertools import combinations

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from certgen.cells.case_trees.leaf import LeafGame
from certgen.cells.case_trees.path import Split, Step, blocks, cases
from certgen.definitions.cell import Cell, mask, members


@st.composite
def splits(draw, cell, path):
    candidates = st.integers(1, cell.m)
    if not draw(st.booleans()):
        return Split(mask(draw(st.sets(candidates, min_size=cell.k, max_size=cell.k))))
    earlier = [i for i, step in enumerate(path) if not step.split.best and draw(st.booleans())]
    return Split(mask(draw(st.sets(candidates, max_size=cell.k))), tuple(earlier))


@st.composite
def paths(draw):
    """A cell, a path in it with a deviation, and one more split."""
    m = draw(st.integers(3, 6))
    cell, path = Cell(m, draw(st.integers(1, m - 1)), draw(st.sampled_from(["hare", "droop"]))), ()
    for _ in range(draw(st.integers(0, 3))):
        split = draw(splits(cell, path))
        path += (Step(split, draw(st.sampled_from(cases(cell, path, split)))),)
    split = Split(mask(range(1, cell.k + 1)))
    path += (Step(split, draw(st.sampled_from(cases(cell, path, split)))),)
    return cell, path, draw(splits(cell, path))


@given(paths())
def test_cases_are_one_set_from_each_orbit(drawn):
    cell, path, split = drawn
    sets = [split.own, *(bits for step in path for bits in (step.split.own, step.case))]

    def orbit(chosen):
        return tuple(sorted(tuple(c in members(s) for s in sets) for c in members(chosen)))

    if split.best:
        every = [w for w in range(2**cell.m) if w.bit_count() == cell.k and not split.own & ~w]
    else:
        every = [t for t in range(2**cell.m) if t.bit_count() <= cell.k and t & ~split.own]
    assert sorted(map(orbit, cases(cell, path, split))) == sorted(set(map(orbit, every)))


def naive_entry(cell, path, column, ballot):
    def supports(step):
        return (ballot & step.case).bit_count() > (ballot & step.split.own).bit_count()

    def score(committee):
        return sum(Fraction(1, n + 1) for n in range((ballot & committee).bit_count()))

    step, swap = path[column[0]], column[1]
    if not swap:
        return supports(step) - Fraction(step.case.bit_count(), cell.q)
    if any(supports(path[i]) for i in step.split.inactive):
        return 0
    outs, ins = (members(blocks(path)[name]) for name in swap.split(">"))
    return sum(score(step.case) - score(step.case ^ mask([c, d])) for c in outs for d in ins)


@given(paths(), st.randoms(use_true_random=False))
def test_rows_of_ballot_types_are_the_rows_of_all_ballots(drawn, rng):
    cell, path, _ = drawn
    game, ballots = LeafGame(cell, path), np.arange(2**cell.m)
    naive = np.array(
        [[naive_entry(cell, path, c, a) for c in game.columns] for a in ballots.tolist()], object
    )
    rows = np.array(game.rows_of(ballots))
    assert set(rows) == set(range(game.size))
    assert (game.rows(rows, exact=True) == naive * game.scale).all()
    assert np.allclose(game.rows(rows, exact=False), naive.astype(float))
    for size in 5, 10**20:
        weights = tuple(rng.randint(0, 5) * size for _ in game.columns)
        expected = naive @ np.array(weights, object)
        assert (game.exact_values(weights)[rows] == expected * game.scale).all()
        floats = game.float_values(np.array(weights, float) / size)[rows]
        assert np.allclose(floats, (expected / size).astype(float))


def test_any_m_has_the_cases_of_twice_k():
    committee = Split(mask([1, 2, 3]))
    assert cases(Cell(None, 3), (), committee) == cases(Cell(6, 3), (), committee)
    assert len(cases(Cell(10**9, 3), (), committee)) == len(list(combinations(range(4), 2)))
