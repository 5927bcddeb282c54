"""Step 3: turns the rows into ballots."""

import re
from fractions import Fraction

from certgen.elections.model import Election
from certgen.elections.options import ReadOptions
from certgen.elections.progress import tracked
from certgen.elections.sheets.columns import given_candidates
from certgen.elections.sheets.grid import Grid
from certgen.elections.sheets.lists import read_lists
from certgen.elections.sheets.marks import read_marks
from certgen.elections.sheets.projects import Projects
from certgen.elections.sheets.roles import Column, Columns, Role
from certgen.elections.sheets.row import Row
from certgen.elections.sheets.voters import group_rows
from certgen.elections.sheets.words import mark, shape
from certgen.elections.tally import Tally
from certgen.elections.values import show, show_all, thousands_advice, ungroup, weight, whole
from certgen.errors import InputError

_EITHER = "may be a voter who approves nobody; pass --empty-rows count or --empty-rows skip"


def count_ballots(
    grid: Grid, columns: Columns, projects: Projects | None, options: ReadOptions, tally: Tally
) -> Election:
    rows = _voters(grid.rows, columns, options.empty_rows, tally.notes)
    names, approvals = _approvals(rows, columns, projects, options, tally.notes)
    if projects is not None:
        approvals = _by_project(names, approvals, columns, projects, tally.notes)
    counts, weights = columns.first(Role.COUNT), columns.first(Role.WEIGHT)
    ballots = group_rows(rows, approvals, columns, options, tally.notes)
    for row, approved in tracked(ballots, "counting ballots", len(ballots)):
        voters = _count(row, counts) if counts else 1
        tally.add(approved, voters, voters * _weight(row, weights) if weights else None)
    return tally.election(projects.ids, projects.names) if projects else tally.election(names)


def _approvals(
    rows: list[Row],
    columns: Columns,
    projects: Projects | None,
    options: ReadOptions,
    notes: list[str],
) -> tuple[list[str], list[list[int]]]:
    given, separator = given_candidates(options), options.list_separator
    if columns.marked:
        return read_marks(rows, columns.approvals, given, notes)
    if projects and not given:
        labels = list(projects.labels.values())
        return read_lists(rows, columns.approvals, labels, separator, notes, "--projects")
    return read_lists(rows, columns.approvals, given, separator, notes)


def _by_project(
    names: list[str],
    approvals: list[list[int]],
    columns: Columns,
    projects: Projects,
    notes: list[str],
) -> list[list[int]]:
    """The approvals, with the projects' numbers in place of those of the `names`."""
    for column in columns.having(Role.LEFT_OUT, Role.REMARK, Role.ABSTENTION):
        if column.spellings & projects.labels.keys() and any(map(mark, set(column.cells))):
            raise InputError(
                f"{column.label} has votes for a project, but is not read as approvals; list it "
                "in --candidates or --ballot-columns, and in --exclude if it cannot be chosen"
            )
    used = range(1, len(names) + 1) if columns.marked else {c for row in approvals for c in row}
    found = projects.find([names[c - 1] for c in sorted(used)])
    if unseen := sorted(set(range(1, len(projects.ids) + 1)) - set(found.values())):
        ids = show_all(projects.ids[c - 1] for c in unseen)
        notes.append(f"Listed as projects, but not among the votes: {ids}.")
    return [[found[names[c - 1]] for c in approved] for approved in approvals]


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
    rule = (
        not "".join(filled[0].cells).strip("-")
        and max(len(row.cells) for row in filled) > 1
        and all(cell.strip("-") for row in filled[1:] for cell in row.filled())
    )
    if empty_rows == "skip":
        return filled[1:] if rule else filled
    if rule:
        raise InputError(f"line {filled[0].line}: a row of dashes {_EITHER}")
    labelled = all(any(c and j not in ballot for j, c in enumerate(r.cells)) for r in filled)
    if labelled or (columns.marked and all(all(map(row.at, ballot)) for row in filled)):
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
    return weight(ungroup(cell if "." in cell else cell.replace(",", ".")), f"line {row.line}")
