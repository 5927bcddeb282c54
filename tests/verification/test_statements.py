"""The words for a claim say what was proved, and tell committees apart."""

import hashlib

import pytest

from tests.verification.claims import funded
from tests.verification.support import audit, edited, outcome, sample, spell

ELECTION = "In the certificate's election with"


def about_two(size, *verdicts):
    return "\n".join(
        f"{ELECTION} {size} candidates, who take one seat each, the committee of size k = 2 with "
        f'the members {{#1 "1", #2 "2"}} {verdict}.'
        for verdict in verdicts
    )


def about_money(*verdicts):
    return "\n".join(
        f"{ELECTION} 2 voters, whose utility is the {utility} of the funded projects that they "
        "approve, a budget of 5 and 2 projects with costs, the outcome that funds 1 of them, the "
        f'members {{#1 "1"}}, {verdict}.'
        for utility, verdict in verdicts
    )


STATEMENTS = {
    "value-hare": "For m = 5 candidates and committees of size k = 3, the value under the Hare "
    "quota is exactly -1/12: every election has a committee whose largest excess is at most -1/12, "
    "and in some election no committee has less.",
    "value-lottery-any": "For every m > 2 candidates and committees of size k = 2, counting only "
    "deviations of size at most 1, the value under the Hare quota is exactly -1/6: every election "
    "has a committee whose largest excess is at most -1/6, and in some election no committee has "
    "less.",
    "nonempty-hare": "For m = 4 candidates and committees of size k = 2, every election has a "
    "core-stable committee.",
    "nonempty-droop-any": "For every m > 2 candidates and committees of size k = 2, every election "
    "has a Droop core-stable committee.",
    "dual-large-committee": "For m = 4 candidates and committees of size k = 3, the certificate's "
    "deviation function has the DLP value -5/12 under the Hare quota. A further lottery meets the "
    "paper's bound -1/12.",
    "implies-lindahl-droop": "For m = 3 candidates and committees of size k = 2, every Droop "
    "core-stable committee is Lindahl priceable.",
    "counterexample-weak-droop": "For m = 5 candidates and committees of size k = 3, some election "
    "has a Droop core-stable committee that is not weakly priceable.",
    "minimal": "For m = 4 candidates and committees of size k = 2, some election has a core-stable "
    "committee that is not Lindahl priceable. There is none for a smaller m, nor for m = 4 and a "
    "smaller k.",
    "least-core-hare": f"{ELECTION} 6 voters and 5 candidates, who take one seat each, the "
    'committee of size k = 2 with the members {#2 "c2", #4 "c4"} is in '
    "the sizewise-least core under the Hare quota: its largest excess is -1/2, and no committee of "
    "2 has less.",
    "audit-not-priceable": "\n".join(
        f"{ELECTION} 5 voters and 3 candidates, who take one seat each, the committee of size "
        f'k = 2 with the members {{#1 "a", #2 "b"}} is {verdict}.'
        for verdict in (
            "core-stable",
            "not Droop core-stable",
            "weakly priceable",
            "Lindahl priceable",
            "not priceable (Peters and Skowron)",
        )
    ),
    "implied-any": "For every m > 2 candidates and committees of size k = 2, every committee that "
    "is among the tied winners of PAV is core-stable.",
    "implied-droop": "For m = 3 candidates and committees of size k = 2, every committee that "
    "satisfies EJR+ under the Droop quota and is among the tied winners of sequential PAV "
    "satisfies PJR under the Droop quota.",
    "not-implied-pav": "For m = 10 candidates and committees of size k = 8, some election has a "
    "committee that is among the tied winners of PAV and satisfies EJR+ under the Hare quota but "
    "is not core-stable. So the implication fails for some m.",
    "not-implied-revseqpav": "For m = 5 candidates and committees of size k = 1, some election has "
    "a committee that is among the tied winners of reverse sequential PAV but is not Droop "
    "core-stable.",
    "first-counterexample": "For m = 3 candidates and committees of size k = 2, some election has "
    "a committee that satisfies JR under the Hare quota but violates PJR under the Hare quota. "
    "There is none for a smaller m, nor for m = 3 and a smaller k.",
    "no-counterexample": "For every m <= 3 candidates and every size k < m, every committee that "
    "satisfies EJR+ under the Droop quota satisfies PJR+ under the Droop quota.",
    "ranking-two-levels": "For m = 3 candidates, every election has a ranking of the candidates in "
    "which, for each k from 1 to 2, the committee of the first k satisfies EJR+ under the Droop "
    "quota.",
    "borrowed-refutations": about_two(
        "1 voter and 3",
        "violates PJR under the Hare quota",
        "violates core+ under the Droop quota",
        "is not Lindahl priceable",
    ),
    "not-stable-priceable": about_two("2 voters and 3", "is not stably priceable"),
    "budget-fails": about_money(
        ("number", "is not core-stable"),
        ("cost", "violates EJR+ up to any project"),
        ("cost", "is not priceable from at least that budget"),
    ),
    "budget-holds": about_money(
        ("cost", "satisfies EJR+ up to any project"),
        ("cost", "is priceable from at least that budget"),
    ),
    "budget-core-count": f"{ELECTION} 4 voters, whose utility is the number of the funded projects "
    "that they approve, a budget of 7 and 5 projects with costs, the outcome that funds 3 of them, "
    'the members {#2 "2", #4 "4", #5 "5"}, is core-stable.',
    "empty-core": f"{ELECTION} 3 voters, whose utility is the cost of the funded projects that "
    "they approve, a budget of 15 and 9 projects with costs, no outcome within the budget is "
    "core-stable.",
}


@pytest.mark.parametrize("name", STATEMENTS)
def test_statement(name):
    assert outcome(sample(name)) == (0, STATEMENTS[name])


def test_statement_says_that_voters_are_weighted():
    assert (
        f"{ELECTION} 6 voters (shares are by weight" in outcome(sample("audit-weighted-holds"))[1]
    )


def test_statement_gives_the_deviation_size_that_was_checked():
    assert "size at most 3," in outcome(edited("value-hare", {"max_deviation": 9}))[1]


def statement(m, members, ids=None, **fields):
    data = audit(m, {"": 1} | fields.pop("ballots", {}), spell(members), "core", True, {}, **fields)
    for candidate, id_ in zip(data["election"]["candidates"], ids or (), strict=False):
        candidate["id"] = id_
    data["claims"][0]["committee"] = [data["election"]["candidates"][c - 1]["id"] for c in members]
    code, words = outcome(data)
    assert code == 0, words
    return words


@pytest.mark.parametrize(
    "ids", [["Alice", "Alic\u0435"], ["Alice", "Alice\ufe0f"], ["x" * 70 + "1", "x" * 70 + "2"]]
)
def test_ids_that_look_alike_are_told_apart_by_number(ids):
    assert "k = 1 with the members {#1 " in statement(2, [1], ids)
    assert "k = 1 with the members {#2 " in statement(2, [2], ids)


def test_how_many_members_are_listed():
    assert '#7 "7", #8 "8"} is' in statement(9, range(1, 9))
    marked = ",".join(f"#{c}" for c in range(1, 71))
    assert f"at the positions {{{marked}}} is" in statement(71, range(1, 71))
    digest = hashlib.sha256(spell(range(1, 72)).encode()).hexdigest()
    words = (
        f"positions {{#1,#2,#3,#4,#5,#6,#7,#8,...}} (the whole list has the SHA-256 {digest}) is"
    )
    assert words in statement(72, range(1, 72))


def test_one_id_cannot_pass_for_two():
    assert r'{#1 "a\u201d, \u201cb"}' in statement(2, [1], ["a”, “b"])


@pytest.mark.parametrize("k", [9, 70, 71, 1000])
def test_large_committees_are_brief_and_never_alike(k):
    one, other = statement(k + 1, range(1, k + 1)), statement(k + 1, [*range(1, k), k + 1])
    assert one != other and len(one) < 450 and f"k = {k} " in one and "one seat each" in one


@pytest.mark.parametrize(
    ("weights", "words"),
    [
        ({"1": "1/1000000"}, "weigh at least 999,000,000 times as much"),
        ({"1": "1998"}, "at least 2 times"),
        ({"1": "1000"}, "at least 1.00 times"),
        ({"": "4/3"}, "at least 1.33 times"),
        ({"": "19/2"}, "at least 9.50 times"),
        ({"": "21/2"}, "at least 10 times"),
        ({"": str(10**12)}, "at least 10^12 times"),
        ({"": str(10**30)}, "at least 10^30 times"),
        ({"": "2", "1": "1998"}, "every ballot has the same weight for each voter"),
    ],
)
def test_unequal_weights_are_spelled_out(weights, words):
    said = statement(2, [1], ballots={"1": 999}, weights=weights)
    assert "1000 voters (shares are by weight" in said and words in said


def test_the_positions_of_funded_projects_cannot_pass_for_their_ids():
    data = funded([1] * 9, 9, {"1": 1}, spell(range(1, 10)), "core", True, {})
    assert "the members at the positions {#1,#2,#3,#4,#5,#6,#7,#8,#9}, is" in outcome(data)[1]
