"""Step 3: turns the rows into ballots."""

import re
from fractions import Fraction

from certgen.elections.model import Election
from certgen.elections.options import ReadOptions
from certgen.elections.sheets.columns import given_candidates
from certgen.elections.sheets.grid import Grid
from certgen.elections.sheets.lists import read_lists
from certgen.elections.sheets.marks import read_marks
from certgen.elections.sheets.roles import Column, Columns, Role
from certgen.elections.sheets.row import Row
from certgen.elections.sheets.words import shape
from certgen.elections.tally import Tally
from certgen.elections.values import show, thousands_advice, weight, whole
from certgen.errors import InputError

_EITHER = "may be a voter who approves nobody; pass --empty-rows count or --empty-rows skip"


def count_ballots(grid: Grid, columns: Columns, options: ReadOptions, tally: Tally) -> Election:
    rows = _voters(grid.rows, columns, options.empty_rows, tally.notes)
    given = given_candidates(options)
    if columns.marked:
        names, approvals = read_marks(rows, columns.approvals, given, tally.notes)
    else:
        separator = options.list_separator
        names, approvals = read_lists(rows, columns.approvals, given, separator, tally.notes)
    counts, weights = columns.first(Role.COUNT), columns.first(Role.WEIGHT)
    for row, approved in zip(rows, approvals, strict=True):
        voters = _count(row, counts) if counts else 1
        tally.add(approved, voters, voters * _weight(row, weights) if weights else None)
    _check_ids(rows, approvals, columns, options, tally.notes)
    return tally.election(names)


def _voters(
    rows: list[Row], columns: Columns, empty_rows: str | None, notes: list[str]
) -> list[Row]:
    """A row with no entries is padding, unless a voter who approves nobody would look the same."""
    filled = [row for row in rows if any(row.cells)]
    if empty_rows == "count":  # a spreadsheet writes separators, so then blank lines are not rows
        written = [row for row in rows if row.cells]
        rows = written if len(written) > len(filled) else rows
        notes.append(f"Empty rows count as voters (rows: {len(rows) - len(filled)}).")
        return rows
    ballot = {column.index for column in columns.approvals}
    _check_remarks(filled, ballot)
    dashed = [row for row in filled if any(not cell.strip("-") for cell in row.filled())]
    rule = (
        max(len(row.cells) for row in filled) > 1
        and dashed == filled[:1]
        and not "".join(dashed[0].cells).strip("-")
    )
    if empty_rows == "skip":
        return filled[1:] if rule else filled
    if rule:
        raise InputError(f"line {filled[0].line}: a row of dashes {_EITHER}")
    labelled = all(any(c and j not in ballot for j, c in enumerate(r.cells)) for r in filled)
    spelt_out = columns.marked and all(all(map(row.at, ballot)) for row in filled)
    if labelled or spelt_out:
        return filled
    if empty := next((row for row in rows if row.cells and not any(row.cells)), None):
        raise InputError(f"line {empty.line}: an empty row {_EITHER}")
    if blank := [r.line for r in rows if not r.cells and filled[0].line < r.line < filled[-1].line]:
        notes.append(
            f"Blank lines are skipped (the first is line {blank[0]}); "
            "--empty-rows count makes them voters who approve nobody."
        )
    return filled


def _check_remarks(rows: list[Row], ballot: set[int]) -> None:
    """A remark in the id column would pass for a voter who approves nobody."""
    if 0 not in ballot and (row := _remark_among_codes(rows) or _footer(rows)):
        raise InputError(
            f"line {row.line}: {show(row.at(0))} may be a remark or a voter who approves "
            "nobody; remove the line, or pass --empty-rows count"
        )


def _remark_among_codes(rows: list[Row]) -> Row | None:
    """Several words, where every voter with a ballot has a number, a code or a time."""
    ids = [row.at(0) for row in rows if any(row.cells[1:])]
    if not ids or not all(re.search("[0-9]", id_) for id_ in ids):
        return None
    spaces = max(id_.count(" ") for id_ in ids)
    return next((row for row in rows if row.at(0).count(" ") > 1 + spaces), None)


def _footer(rows: list[Row]) -> Row | None:
    """In the last row, less is enough: more words than the other ids, or another shape."""
    *others, last = rows
    if not others or any(last.cells[1:]):
        return None
    shapes = {shape(row.at(0)) for row in others}
    wordier = last.at(0).count(" ") > 1 + max(row.at(0).count(" ") for row in others)
    odd = len(shapes) == 1 < len(others) and shape(last.at(0)) not in shapes
    return last if wordier or odd else None


def _check_ids(
    rows: list[Row],
    approvals: list[list[int]],
    columns: Columns,
    options: ReadOptions,
    notes: list[str],
) -> None:
    """The ids show where rows are not one voter each."""
    if (column := columns.first(Role.VOTER)) is None:
        return
    where = column.label
    ids = [cell for row in rows if (cell := row.at(column.index))]
    if len(ids) == len(rows) - 1 > 0 and not rows[0].at(column.index):
        notes.append(f"Line {rows[0].line} counts as a voter, although it alone has no id.")
    if repeats := len(ids) - len(set(ids)):
        if not columns.marked and options.ballot_columns is None and max(map(len, approvals)) < 2:
            raise InputError(
                f"{where} repeats ids, with one name a row; put each voter's names in one row, "
                "or pass --ballot-columns to count every row as a voter"
            )
        notes.append(f"Rows that repeat an id in {where} count too (rows: {repeats}).")


def _count(row: Row, column: Column) -> int:
    """How many voters the row stands for."""
    cell = row.at(column.index)
    if (voters := whole(cell)) is None:
        raise InputError(
            f"line {row.line}: the count {show(cell)} is not a whole number; write it in plain "
            f"digits, or pass --weight-column {column.index + 1} if it is one voter's weight"
        )
    return voters


def _weight(row: Row, column: Column) -> Fraction:
    """The weight of each of the row's voters."""
    cell = row.at(column.index)
    if advice := thousands_advice(cell):
        raise InputError(f"line {row.line}: the weight {show(cell)} {advice}")
    return weight(cell if "." in cell else cell.replace(",", "."), f"line {row.line}")
