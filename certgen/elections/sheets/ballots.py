"""Turns the rows of a CSV file into ballots."""

import re
from collections import Counter
from collections.abc import Callable
from fractions import Fraction
from functools import cache

from certgen.elections.model import Election
from certgen.elections.options import ReadOptions
from certgen.elections.sheets.grid import Row, read_grid
from certgen.elections.sheets.header import find_header
from certgen.elections.sheets.layout import Layout, find_layout
from certgen.elections.sheets.words import mark, shape
from certgen.elections.tally import Tally
from certgen.elections.values import clean, fold, natural_order, show, show_all, weight, whole
from certgen.errors import InputError

_Votes = tuple[list[str], list[list[int]]]  # the candidates, and each row's approvals
_NOBODY = ("", "-", "none", "(none)", "n/a", "set()")
_TOTAL = re.compile(r"(?i)(grand )?(totals?|sum|summe)( votes)?:?")


def read_sheet(text: str, kind: str, options: ReadOptions) -> Election:
    tally = Tally()
    rows = read_grid(text, kind, options.list_separator)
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
        names, approvals = _from_marks(rows, layout)
    else:
        names, approvals = _from_lists(rows, layout, options.list_separator, tally.notes)
    for row, approved in zip(rows, approvals, strict=True):
        tally.add(approved, *_size(row, layout))
    if layout.voter is not None:
        ids = [row.at(layout.voter) for row in rows if row.at(layout.voter)]
        if repeats := len(ids) - len(set(ids)):
            where = layout.label(layout.voter)
            tally.notes.append(f"Rows that repeat an id in {where} count too (rows: {repeats}).")
    return tally.election(names)


def _body(rows: list[Row], header: Row | None, notes: list[str]) -> list[Row]:
    """The rows below the header, without its repeats and a closing row of totals."""
    if header is None:
        return rows
    body = [row for row in rows if row.line > header.line]
    last = next((row for row in reversed(body) if any(row.cells)), None)
    if last and _TOTAL.fullmatch(last.filled()[0]) and any(map(str.isdigit, last.cells)):
        notes.append(f"The totals in line {last.line} are skipped.")
        body.remove(last)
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
    if empty_rows == "count":
        return rows
    if empty_rows == "skip":
        return filled
    ballot = set(layout.ballot)
    _check_footer(filled, ballot)
    labelled = all(any(c and j not in ballot for j, c in enumerate(r.cells)) for r in filled)
    spelt_out = layout.ticked and all(all(map(row.at, layout.ballot)) for row in filled)
    if labelled or spelt_out:
        return filled
    if empty := next((row for row in rows if row.cells and not any(row.cells)), None):
        raise InputError(
            f"line {empty.line}: an empty row may be a voter who approves nobody, or padding; "
            "pass --empty-rows count or --empty-rows skip"
        )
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


def _from_marks(rows: list[Row], layout: Layout) -> _Votes:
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


def _from_lists(rows: list[Row], layout: Layout, separator: str | None, notes: list[str]) -> _Votes:
    ballot = set(layout.ballot)
    cells = [[c for j, c in enumerate(row.cells) if c and j in ballot] for row in rows]
    split = _splitter(rows, cells, separator, notes)
    lists = [[name for cell in row for name in split(cell)] for row in cells]
    spellings = Counter(name for names in lists for name in names)
    if nobody := [name for name in spellings if name and fold(name) in _NOBODY]:
        notes.append(f"Read as approving nobody: {show_all(nobody)}.")
    usual: dict[str, str] = {}
    for name in sorted(spellings, key=lambda name: (-spellings[name], name)):
        if fold(name) not in _NOBODY:
            usual.setdefault(fold(name), name)
    names = sorted(usual.values(), key=natural_order)
    index = {fold(name): c for c, name in enumerate(names, 1)}
    number = {name: index[fold(name)] for name in spellings if fold(name) in index}
    if merged := [name for name, c in number.items() if name != names[c - 1]]:
        notes.append(f"Merged with a name that differs only in case: {show_all(merged)}.")
    notes.append(f"The candidates are the {len(names)} names in the ballots: {show_all(names)}.")
    return names, [[number[name] for name in row if name in number] for row in lists]


def _splitter(
    rows: list[Row], cells: list[list[str]], separator: str | None, notes: list[str]
) -> Callable[[str], list[str]]:
    """How a cell lists names. If rows spread them over cells, a cell is one name."""
    text = "".join({cell for row in cells for cell in row})
    found = [char for char in ";|," if char in text]
    broken = next((r for r, row in zip(rows, cells, strict=True) if "\n" in "".join(row)), None)
    if broken and separator != "\n":
        raise InputError(
            f"line {broken.line}: a name runs over several lines; "
            'remove the line break, or close the quotation mark (")'
        )
    if separator is None and found:
        if any(len(row) > 1 for row in cells):
            line, cell = next(
                (r.line, c)
                for r, row in zip(rows, cells, strict=True)
                for c in row
                if found[0] in c
            )
            if found != [","] or re.search(r",\S|,[^,]*,", cell):
                raise InputError(
                    f"line {line}: {show(cell)} may be one name or several; pass "
                    f"--list-separator {found[0]!r} to split it, or another character not to"
                )
            notes.append(f"Each cell is one name, also {show(cell)}; see --list-separator.")
        else:
            separator = found[0]
            notes.append(f"Names in a cell are split at {separator!r}; see --list-separator.")

    @cache
    def split(cell: str) -> list[str]:
        wrapped = cell[0] + cell[-1] in ("{}", "[]")  # as Python prints a set or a list
        cell = cell[1:-1] if wrapped else cell
        parts = cell.split(separator) if separator else [cell]
        return [clean(part.strip(" '\"") if wrapped else part) for part in parts]

    return split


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
