"""A damaged file gives a well-formed election or one printable line, never a crash."""

import random

import pytest

from certgen.errors import InputError
from tests.elections.samples import FILES
from tests.elections.test_sheets import SAME

PIECES = [
    *"\n\r\t ,;:|#\"'{}[]&*!-?/.01x²٣\x00\x1b\x85\u2028\u200b\ufeff",
    *("9" * 5000, "1e99", "\n\n", ",,", "count", "weight", "id", "VOTES\n", "*a", "&a ", "\\ud800"),
]
OPTIONS = {
    "cat": [{"top": 2}, {"top": 10**12}],
    "pb": [{"listed_as_approved": True}],
    "csv": [
        *({"header_line": n} for n in (0, 1, 2)),
        *({"ballot_columns": c} for c in ("1", "2-", "Ann,4", "")),
        *({"empty_rows": choice} for choice in ("count", "skip")),
        {"count_column": "1"},
        {"list_separator": ","},
        {"weight_column": "1"},
        *({"voter_column": c} for c in ("1", "id")),
        {"approve": "Ann", "reject": ["1"]},
        {"candidates": "Zoë,Ann,Bo"},
        *({"transpose": True, "header_line": n} for n in (None, 0, 2)),
    ],
}


def damage(text, rng):
    for _ in range(rng.randint(1, 4)):
        i, j = rng.randint(0, len(text)), rng.randint(0, len(text))
        piece = rng.choice([rng.choice(PIECES), rng.choice(PIECES), "", text[j : j + 12]])
        text = text[:i] + piece + text[i + rng.choice([0, 0, 1, 1, 3, 10, 40]) :]
    return text


def check(read, text, extension, options):
    try:
        election = read(text, extension, **options)
    except InputError as error:
        assert str(error).isprintable() and len(str(error)) < 1000
        return
    m = len(election.ids)
    assert len(set(election.ids)) == len(election.names) == m > 0
    assert all(s and s.isprintable() for s in election.ids + election.names + election.notes)
    approved = [ballot.approved for ballot in election.ballots]
    assert approved and approved == sorted(set(approved))
    for ballot in election.ballots:
        assert list(ballot.approved) == sorted({c for c in ballot.approved if 1 <= c <= m})
        assert ballot.voters > 0 and ballot.weight > 0


@pytest.mark.parametrize("extension", ["cat", "pb", "abc.yaml", "csv"])
def test_damaged_files(read, extension):
    rng = random.Random(extension)
    texts = list(SAME.values()) if extension == "csv" else [dict(FILES)[extension]]
    for _ in range(600):
        options = rng.choice([{}, rng.choice(OPTIONS.get(extension, [{}]))])
        check(read, damage(rng.choice(texts), rng), extension, options)


def test_damaged_lists_of_projects(read, tmp_path):
    rng, path = random.Random(0), tmp_path / "projects.csv"
    text = "id;name;cost;selected\n7;Ann;1 000,50 zł;1\n8;Bo;2.000.000;\n9;Zoë;30;2025-05-01\n"
    for _ in range(300):
        path.write_text(damage(text, rng), "utf-8")
        check(read, rng.choice(list(SAME.values())), "csv", {"projects": path, "budget": 9})
