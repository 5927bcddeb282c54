from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from certgen.elections.tally import MAX_CANDIDATES, Tally
from certgen.errors import InputError

# As characters, these are a line end, a surrogate pair, and ones of each width.
NUMBERS = [1, 2, 10, 255, 256, 0xD800, 0xDC00, 0xFFFF, 0x10000]
IDS = [str(c) for c in range(NUMBERS[-1])]


@settings(max_examples=20, deadline=None)
@given(st.lists(st.tuples(st.lists(st.sampled_from(NUMBERS)), st.integers(1, 3)), min_size=1))
def test_it_counts_and_sorts_as_tuples_would(rows):
    tally, expected = Tally(), Counter()
    for approved, voters in rows:
        tally.add(approved, voters)
        expected[tuple(sorted(set(approved)))] += voters
    election = tally.election(IDS)
    assert [(b.approved, b.voters) for b in election.ballots] == sorted(expected.items())
    assert tally.votes(len(IDS)) == election.votes()


@pytest.mark.parametrize("number", [MAX_CANDIDATES + 1, 2_000_000])
def test_too_many_candidates(number):
    with pytest.raises(InputError, match="more candidates than the limit"):
        Tally().add([1, number])
