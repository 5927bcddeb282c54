"""Turns the rows of a CSV file into ballots."""

import re
from fractions import Fraction

from certgen.elections.model import Election
from certgen.elections.options import ReadOptions
from certgen.elections.sheets.grid import Row, read_grid
from certgen.elections.sheets.header import find_header
from certgen.elections.sheets.layout import Layout, find_layout
from certgen.elections.sheets.lists import read_lists
from certgen.elections.sheets.words import mark, role, shape
from certgen.elections.tally import Tally
from certgen.elections.values import clean, show, show_all, weight, whole
from certgen.errors import InputError

_EITHER = "may be a voter who approves nobody; pass --empty-rows count or --empty-rows skip"
_TOTAL = re.compile(r"(?i)(grand )?(totals?|sum|summe)( votes)?:? ?[0-9]*")


def read_sheet(text: str, kind: str, options: ReadOptions) -> Election:
    tally = Tally()
    rows = read_grid(text, kind, options.list_separator)
    if comments := {r.line for r in rows if r.at(0).startswith("# ") and not any(r.cells[1:])}:
        tally.notes.append(f"Lines that start with '# ' are skipped, from line {min(comments)}.")
        rows = [row for row in rows if row.line not in comments]
    header = find_header(rows, options.header_line)
    if header is None:
        tally.notes.append("There is no header: every row is a ballot.")
    elif title := [row for row in rows if row.line < header.line and any(row.cells)]:
        above = show_all(cell for row in title for cell in row.filled())
        tally.notes.append(f"The text above the header in line {header.line} is skipped: {above}.")
    rows = _body(rows, header, tally.notes)
    if not (filled := [row for row in rows if any(row.cells)]):
        raise InputError("there are no ballots below the header")
    layout = find_layout(header, filled, options, tally.notes)
    rows = _voters(rows, layout, options.empty_rows, tally.notes)
    if layout.ticked:
        names, approvals = _read_marks(rows, layout)
    else:
        names, approvals = read_lists(rows, layout, options.list_separator, tally.notes)
    for row, approved in zip(rows, approvals, strict=True):
        tally.add(approved, *_size(row, layout))
    if layout.voter is not None:
        _check_ids(rows, approvals, layout, options, tally.notes)
    return tally.election(names)


def _body(rows: list[Row], header: Row | None, notes: list[str]) -> list[Row]:
    """The rows below the header, without its repeats and a closing row of totals."""
    body = [row for row in rows if header is None or row.line > header.line]
    last = next((row for row in reversed(body) if any(row.cells)), None)
    if last and _TOTAL.fullmatch(last.filled()[0]) and re.search("[0-9]", "".join(last.cells)):
        notes.append(f"The totals in line {last.line} are skipped.")
        body.remove(last)
    if header is None:
        return body
    # Where a cell approves by naming its column, a copy of the header is a ballot.
    copies = {row.line for row in body if row.cells == header.cells}
    others = (row for row in body if row.line not in copies)
    if copies and not any(c and c == header.at(j) for r in others for j, c in enumerate(r.cells)):
        notes.append(f"The header is repeated in line {min(copies)}; its copies are skipped.")
        body = [row for row in body if row.line not in copies]
    return body


def _voters(rows: list[Row], layout: Layout, empty_rows: str | None, notes: list[str]) -> list[Row]:
    """A row with no entries is padding, unless a voter who approves nobody would look the same."""
    filled = [row for row in rows if any(row.cells)]
    if empty_rows == "count":  # a spreadsheet writes separators, so then blank lines are not rows
        written = [row for row in rows if row.cells]
        rows = written if len(written) > len(filled) else rows
        notes.append(f"Empty rows count as voters (rows: {len(rows) - len(filled)}).")
        return rows
    ballot = set(layout.ballot)
    _check_footer(filled, ballot)
    dashed = [row for row in filled if any(not cell.strip("-") for cell in row.filled())]
    rule = (
        len(layout.headings) > 1
        and dashed == filled[:1]
        and not "".join(dashed[0].cells).strip("-")
    )
    if empty_rows == "skip":
        return filled[1:] if rule else filled
    if rule:
        raise InputError(f"line {filled[0].line}: a row of dashes {_EITHER}")
    labelled = all(any(c and j not in ballot for j, c in enumerate(r.cells)) for r in filled)
    spelt_out = layout.ticked and all(all(map(row.at, layout.ballot)) for row in filled)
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


def _check_footer(rows: list[Row], ballot: set[int]) -> None:
    """A remark under the id column would pass for a voter who approves nobody."""
    *others, last = rows
    if 0 not in ballot and last.at(0) and len(last.filled()) == 1 and others:
        shapes = {shape(row.at(0)) for row in others}
        wordier = last.at(0).count(" ") > 1 + max(row.at(0).count(" ") for row in others)
        if wordier or (len(shapes) == 1 < len(others) and shape(last.at(0)) not in shapes):
            raise InputError(
                f"line {last.line}: {show(last.at(0))} may be a remark or a voter who approves "
                "nobody; remove the line, or pass --empty-rows count"
            )


def _check_ids(
    rows: list[Row],
    approvals: list[list[int]],
    layout: Layout,
    options: ReadOptions,
    notes: list[str],
) -> None:
    """The ids show where rows are not one voter each."""
    assert layout.voter is not None
    where = layout.label(layout.voter)
    ids = [cell for row in rows if (cell := row.at(layout.voter))]
    if ids and options.header_line is None and role(rows[0].at(layout.voter)) == "id":
        line = rows[0].line
        raise InputError(f"line {line} looks like a second header; pass --header-line {line}")
    if repeats := len(ids) - len(set(ids)):
        if not layout.ticked and options.ballot_columns is None and max(map(len, approvals)) < 2:
            raise InputError(
                f"{where} repeats ids, with one name a row; put each voter's names in one row, "
                "or pass --ballot-columns to count every row as a voter"
            )
        notes.append(f"Rows that repeat an id in {where} count too (rows: {repeats}).")


def _read_marks(rows: list[Row], layout: Layout) -> tuple[list[str], list[list[int]]]:
    """The candidates, and the numbers of those that each row approves."""
    names = [clean(layout.headings[j]) for j in layout.ballot]
    grid = [re.fullmatch(r"([^[]*)\[(.+)\]", name) for name in names]  # "Question [Ann]"
    if all(grid) and len({match[1] for match in grid if match}) == 1:
        names = [match[2].strip() or match[0] for match in grid if match]
    seen = set()
    for j, name in zip(layout.ballot, names, strict=True):
        if not name or name in seen:
            raise InputError(
                f"{layout.label(j)} needs a heading of its own; "
                "give it one, or leave it out with --ballot-columns"
            )
        seen.add(name)
    number = {j: c for c, j in enumerate(layout.ballot, 1)}

    def approves(row: Row, j: int) -> bool:
        cell = row.cells[j]
        if (found := mark(cell)) is None and (cell != layout.headings[j] or cell.isdigit()):
            raise InputError(
                f"line {row.line}, {layout.label(j)}: {show(cell)} is not a mark such as 1/0, x or "
                "yes/no; correct it, or say what the columns hold with --ballot-columns or "
                "--count-column"
            )
        return found is not False

    return names, [
        [number[j] for j in range(len(row.cells)) if j in number and approves(row, j)]
        for row in rows
    ]


def _size(row: Row, layout: Layout) -> tuple[int, Fraction | None]:
    """How many voters the row stands for, and their weight in all if the file has weights."""
    voters = 1 if layout.count is None else whole(row.at(layout.count))
    if voters is None:
        raise InputError(
            f"line {row.line}: the count {show(row.at(layout.count or 0))} is not a whole number; "
            "write it in plain digits, or head the column 'weight' for fractions"
        )
    if layout.weight is None:
        return voters, None
    cell = row.at(layout.weight)
    if re.fullmatch("[1-9][0-9]{0,2}[.,][0-9]{3}", cell):
        raise InputError(
            f"line {row.line}: the weight {show(cell)} may be in thousands; "
            f"write {re.sub('[.,]', '', cell)} or {cell.replace(',', '.')}0"
        )
    return voters, voters * weight(cell.replace(",", "."), f"line {row.line}")
