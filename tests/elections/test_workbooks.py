import csv
import io
import random
import zipfile
from datetime import datetime
from fractions import Fraction

import pytest
from openpyxl import Workbook

from certgen.errors import InputError
from tests.elections.samples import MARKS, VOTES, votes
from tests.elections.test_fuzz import check
from tests.elections.test_inputs import INPUTS
from tests.elections.test_sheets import SAME

ROWS = list(csv.reader(io.StringIO(MARKS)))
SHEET = "xl/worksheets/sheet1.xml"


def workbook(**sheets):
    book = Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        sheet.sheet_state = "hidden" if title == "Hidden" else "visible"
        for row in rows:
            sheet.append(row)
    book.save(out := io.BytesIO())
    return out.getvalue()


def edited(data, old, new, part=SHEET):
    """The workbook with a change in its XML, by default in that of the first sheet."""
    out = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(data)) as source,
        zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as target,
    ):
        assert old in source.read(part).decode()
        for name in source.namelist():
            text = source.read(name).decode()
            target.writestr(name, text.replace(old, new, 1) if name == part else text)
    return out.getvalue()


@pytest.mark.parametrize("name", ["marks", "lists", "spread", "title", "totals", "counted marks"])
def test_a_workbook_reads_like_its_text(read, name):
    election = read(workbook(Votes=csv.reader(io.StringIO(SAME[name]))), "xlsx")
    assert (votes(election), election.notes) == (VOTES, read(SAME[name]).notes)


def test_typed_cells(read):
    rows = [
        ["When", "A", "B", "weight"],
        [datetime(2025, 3, 1, 10), True, 0.0, 1.125],
        [datetime(2025, 3, 2), False, 1, 0.1 + 0.2],
    ]
    election = read(workbook(Votes=rows), "xlsx")
    assert election.ids == ("A", "B")
    assert [ballot.weight for ballot in election.ballots] == [Fraction(9, 8), Fraction(3, 10)]


def test_other_sheets_are_named(read):
    data = workbook(Hidden=[["secret"]], Empty=[], Votes=ROWS, Board=[["id", "A"], ["v", 1]])
    election = read(data, "xlsx")
    assert votes(election) == VOTES
    assert "'Votes' is read, not 'Hidden', 'Empty', 'Board'; see --sheet" in election.notes[0]
    assert votes(read(data, "xlsx", sheet="board")) == {"A": 1}
    with pytest.raises(InputError, match="--sheet 'Club' is not among 'Hidden'"):
        read(data, "xlsx", sheet="Club")


def test_a_cover_sheet_is_passed_over_as_advised(read):
    data = workbook(Cover=[["Spring vote"]], Votes=ROWS)
    with pytest.raises(InputError, match="'Cover' is read, not 'Votes'; see --sheet"):
        read(data, "xlsx")
    assert votes(read(data, "xlsx", sheet="Votes")) == VOTES


def test_a_formula_needs_its_value(read):
    asking = workbook(Votes=[["id", "A", "B"], ["v", 1, "=B2"]])
    saved = edited(asking, 'fullCalcOnLoad="1"', "", "xl/workbook.xml")
    for data in (asking, saved):
        with pytest.raises(InputError, match="cell C2 has a formula but no value"):
            read(data, "xlsx")
    with pytest.raises(InputError, match="cell C2 has a formula but a value that was never"):
        read(edited(asking, "</f><v", "</f><v>0</v><v"), "xlsx")
    assert votes(read(edited(saved, "</f><v />", "</f><v>1</v>"), "xlsx")) == {"A+B": 1}
    assert votes(read(edited(saved, 'r="C2"', 'r="C2" t="str"'), "xlsx")) == {"A": 1}


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        ('<c r="B7" t="e"><f>1/0</f><v>#DIV/0!</v></c>', "cell B7 holds the error '#DIV/0!'"),
        ("<c t='e' s='0' r='B7'>\n <v>#NUM!</v>\n</c>", "cell B7 holds the error '#NUM!'"),
        ('<x:c xmlns:x="x" r="B7" t="e"><x:v>#N/A</x:v></x:c>', "cell B7 holds the error '#N/A'"),
        ('<c t="e"/>', "a cell holds the error"),
        ('<c r="B7">\n <f t="shared" si="0"/></c>', "cell B7 has a formula but no value"),
        ('<x:c xmlns:x="x" r="B7"><x:f>1</x:f></x:c>', "cell B7 has a formula but no value"),
    ],
)
def test_a_bad_cell_is_found_however_it_is_written(read, cell, message):
    data = edited(workbook(Votes=ROWS), "</sheetData>", f'<row r="7">{cell}</row></sheetData>')
    with pytest.raises(InputError, match=message):
        read(data, "xlsx")


@pytest.mark.parametrize("bad", ["#N/A", "=B2"])
def test_a_bad_cell_stops_only_where_it_could_matter(read, bad):
    def sheet(heading, first, *more):
        rows = [["id", "A", "B", heading], ["v", 1, 0, first], ["w", 0, 1, bad], *more]
        return workbook(Votes=rows)

    total = ["Total", "=SUM(B2:B3)", "=SUM(C2:C3)"]
    assert votes(read(sheet("comment", "fine", total), "xlsx")) == {"A": 1, "B": 1}
    assert votes(read(sheet("Total", 1), "xlsx", ballot_columns="A,B")) == {"A": 1, "B": 1}
    for heading, first, options in [
        ("C", 1, {}),
        ("Date", 1, {}),
        ("weight", 2, {"ballot_columns": "A,B"}),
        ("votes", 2, {"ballot_columns": "A,B"}),
        ("email", "a@example.org", {"voter_column": "email"}),
    ]:
        with pytest.raises(InputError, match="cell D3 "):
            read(sheet(heading, first), "xlsx", **options)
    with pytest.raises(InputError, match="cell D4 "):
        read(sheet("comment", "fine", [None, None, None, bad]), "xlsx")


def test_only_the_sheet_that_is_read_must_be_sound(read):
    data = workbook(Sums=[["#REF!"]], Votes=[*ROWS, ['t="e" <f>', 1, 1, 0]])
    assert votes(read(data, "xlsx", sheet="Votes")) == VOTES | {"Ann+Bo": 3}


def test_formatted_empty_cells_take_no_room(read):
    far = '<row r="1048576"><c r="XFC1048576" s="0"></c><c r="XFD1048576" s="0"/></row></sheetData>'
    assert votes(read(edited(workbook(Votes=ROWS), "</sheetData>", far), "xlsx")) == VOTES


def test_a_long_text_in_many_cells_is_too_large(read):
    data = (INPUTS / "escaped-return.xlsx").read_bytes()
    data = edited(data, "<t>Bo</t>", f"<t>{'o' * 100_000}</t>", "xl/sharedStrings.xml")
    rows = "".join(f'<row r="{n}"><c r="B{n}" t="s"><v>7</v></c></row>' for n in range(5, 200))
    with pytest.raises(InputError, match="unpacks to over"):
        read(edited(data, "</sheetData>", rows + "</sheetData>"), "xlsx")


def test_a_wrong_stated_size_cuts_nothing(read):
    assert votes(read(edited(workbook(Votes=ROWS), "A1:D6", "A1:B2"), "xlsx")) == VOTES


def _far_rows(column, lines):
    return "".join(f'<row r="{n}"><c r="{column}{n}"><v>1</v></c></row>' for n in lines)


@pytest.mark.parametrize(
    ("xml", "message"),
    [
        (" " * 11_000_000, "unpacks to over 100 times its size"),
        (_far_rows("XFD", [1000]), "unpacks to over 100 times its size"),
        (f'<row r="7"><c t="str"><v>{"a" * 200_000}</v></c></row>', "line 7: a cell has over"),
        (_far_rows("A", [10**12]), "over 1,048,576 rows"),
        ("<row", "a damaged or encrypted one"),
    ],
    ids=["packed", "sparse", "long cell", "far row", "damaged"],
)
def test_limits(read, xml, message):
    with pytest.raises(InputError, match=message):
        read(edited(workbook(Votes=ROWS), "</sheetData>", xml + "</sheetData>"), "xlsx")


def test_text_under_the_wrong_name_is_read_as_advised(read):
    with pytest.raises(InputError, match="pass --format csv"):
        read(MARKS, "xlsx")
    assert votes(read(MARKS, "xlsx", format="csv")) == VOTES
    assert votes(read(workbook(Votes=ROWS), "csv", format="xlsx")) == VOTES


def test_damaged_workbooks(read):
    rng, data = random.Random(1), workbook(Votes=ROWS)
    for _ in range(40):
        i = rng.randrange(len(data))
        check(read, data[:i] + rng.randbytes(3) + data[i + 3 :], "xlsx", {})
