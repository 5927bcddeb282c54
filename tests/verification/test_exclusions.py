"""Where an election departs from its file: it is checked, said, and part of the fingerprint."""

import pytest

from tests.verification import naive
from tests.verification.claims import accepted, assert_rejected, axiom_claim, version_3
from tests.verification.support import DELETE, edited, election, outcome, sample
from verifier import fingerprint

NO_COSTS = version_3(
    axiom_claim("core", "1", True, {}),
    election=election(2, {"1": 2}, excluded=[{"id": "x", "name": "X", "votes": 2}]),
)
WRONG = {
    "also-a-candidate": ({"election excluded 0 id": "a"}, "two candidates have this id", 1),
    "twice": ({"election excluded 0 id": "d"}, "two candidates have this id", 1),
    "more-votes-than-voters": ({"election excluded 0 votes": 5}, "5 is above 4", 1),
    "negative-votes": ({"election excluded 0 votes": -1}, "-1 is below 0", 1),
    "negative-cost": ({"election excluded 0 cost": "-1"}, "is negative", 1),
    "no-cost": ({"election excluded 0 cost": DELETE}, '"cost" is missing', 2),
    "nobody": ({"election excluded": []}, "nobody is excluded", 1),
    "threshold-alone": ({"election excluded": DELETE}, '"excluded" is missing', 2),
    "threshold-not-applied": ({"election min_votes": 3}, '"b" has 2 votes, and is not excluded', 1),
    "threshold-of-nothing": ({"election min_votes": 0}, "0 is below 1", 1),
    "same-budget": ({"election source_budget": "12"}, "nothing is overridden", 1),
    "no-budget": ({"election source_budget": "0"}, "must be positive", 1),
    "funded-stranger": ({"election funded": ["z"]}, '"z" is unknown or repeated', 1),
    "funded-twice": ({"election funded": ["a", "a"]}, '"a" is unknown or repeated', 1),
    "funds-the-excluded": ({"outcome": ["a", "c"]}, '"c" is unknown or repeated', 1),
}


@pytest.mark.parametrize("case", WRONG)
def test_wrong_record_is_rejected(case):
    changes, words, code = WRONG[case]
    assert_rejected(edited("excluded", changes), words, code)


@pytest.mark.parametrize(
    "changes",
    [
        {"election funded": ["c", "d"]},
        {"election excluded 0 votes": 0, "election excluded 1 votes": 4},
        {"election min_votes": 1},
    ],
)
def test_what_only_just_holds(changes):
    assert accepted(edited("excluded", changes))


@pytest.mark.parametrize(
    "changes",
    [{"election excluded 0 cost": "1"}, {"election funded": []}, {"election source_budget": "1"}],
)
def test_money_needs_costs(changes):
    assert accepted(NO_COSTS)
    assert_rejected(edited(NO_COSTS, changes), '"cost', exit_code=2)


def test_every_statement_says_what_was_changed():
    data = sample("excluded")
    statements = outcome(data | {"claims": data["claims"] * 2})[1].split("\n")
    assert [statement.partition("is core-stable.")[2] for statement in statements] == 2 * [
        " The budget of 12 overrides the file's 10. Excluded from the election for having fewer "
        'than 2 votes: "c". Excluded from the election by choice: "d".'
    ]
    assert outcome(NO_COSTS)[1].endswith('core-stable. Excluded from the election by choice: "x".')


@pytest.mark.parametrize(("n", "end"), [(70, '"x68", "x69".'), (72, '"x68", "x69" and 2 more.')])
def test_a_long_list_says_how_many_more_there_are(n, end):
    many = [{"id": f"x{i}", "name": "", "votes": 0} for i in range(n)]
    assert outcome(edited(NO_COSTS, {"election excluded": many}))[1].endswith(end)


def test_the_fingerprint_covers_all_but_what_was_funded():
    changes = [
        {"election excluded 0 id": "e"},
        {"election excluded 0 name": ""},
        {"election excluded 0 votes": 0},
        {"election excluded 0 cost": "0"},
        {"election min_votes": DELETE},
        {"election source_budget": DELETE},
        {"election funded": []},
    ]
    elections = [edited("excluded", each)["election"] for each in changes] + [NO_COSTS["election"]]
    found = list(map(fingerprint, elections))
    assert found == list(map(naive.fingerprint, elections))
    assert len(set(found)) == len(found)
    assert found[-2] == fingerprint(sample("excluded")["election"])
