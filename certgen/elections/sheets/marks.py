"""Approvals from a column for each candidate, with marks such as 1/0, x or yes/no."""

from certgen.elections.sheets.roles import Column
from certgen.elections.sheets.row import Row
from certgen.elections.sheets.words import (
    APPROVING_CROSSES,
    REJECTING_CROSSES,
    TICKS,
    grid_name,
    mark,
    name_key,
    plain_mark,
)
from certgen.elections.values import clean, shorten, show, show_all
from certgen.errors import InputError


def read_marks(
    rows: list[Row], columns: list[Column], given: list[str], notes: list[str]
) -> tuple[list[str], list[list[int]]]:
    """The candidates (those `given`, if any), and the numbers of those that each row approves."""
    if given:
        columns = _in_order_of(given, columns)
    names = _names(columns)
    number = {column.index: c for c, column in enumerate(columns, 1)}
    approvals = [
        [
            number[j]
            for j, cell in enumerate(row.cells)
            if cell and j in number and _approves(cell, row.line, columns[number[j] - 1])
        ]
        for row in rows
    ]
    _check_spellings(rows, columns, notes)
    if not given and (blank := [column.label for column in columns if not column.cells]):
        notes.append(f"Empty, and read as a candidate that nobody approves: {shorten(blank)}.")
    return names, approvals


def _in_order_of(given: list[str], columns: list[Column]) -> list[Column]:
    matches: dict[str, list[Column]] = {}
    for column in columns:
        for key in column.spellings:
            matches.setdefault(key, []).append(column)
    for name in given:
        if len(found := matches.get(name_key(name), [])) != 1:
            raise InputError(
                f"--candidates: {show(name)} heads {len(found)} columns of approvals, not one; "
                "correct the name, or choose columns with --ballot-columns"
            )
    return [matches[name_key(name)][0] for name in given]


def _names(columns: list[Column]) -> list[str]:
    names = [clean(column.heading) for column in columns]
    parts = [found for name in names if (found := grid_name(name))]
    if len(parts) == len(names) and len({question for question, _ in parts}) == 1:
        names = [name for _, name in parts]
    seen = set()
    for column, name in zip(columns, names, strict=True):
        if not name or name in seen:
            raise InputError(
                f"{column.label} needs a heading of its own; "
                "give it one, or leave it out with --ballot-columns"
            )
        seen.add(name)
    return names


def _approves(cell: str, line: int, column: Column) -> bool:
    if (found := mark(cell)) is not None:
        return found
    if name_key(cell) == name_key(column.heading) and not cell.isdigit():
        return True
    raise InputError(
        f"line {line}, {column.label}: {show(cell)} is not a mark such as 1/0, x or yes/no; "
        "correct it, or say what the columns hold with --ballot-columns, --count-column or "
        "--weight-column"
    )


def _check_spellings(rows: list[Row], columns: list[Column], notes: list[str]) -> None:
    """A cross is a vote on paper, but a no beside a tick. Say how a mixture of marks is read."""
    cells = {cell for column in columns for cell in column.cells}
    marks = {plain_mark(cell): mark(cell) for cell in cells}
    yes = sorted(spelling for spelling, approves in marks.items() if approves)
    no = sorted(spelling for spelling, approves in marks.items() if approves is False)
    only_noes = len(no) == len(marks)
    ticks_and_crosses = not TICKS.isdisjoint(yes) and not APPROVING_CROSSES.isdisjoint(yes)
    if only_noes and not REJECTING_CROSSES.isdisjoint(no):
        crosses = REJECTING_CROSSES
    elif ticks_and_crosses and not no and all(len(c.cells) == len(rows) for c in columns):
        crosses = APPROVING_CROSSES
    else:
        if ticks_and_crosses or len(yes) + len(no) > 2:
            notes.append(
                f"Marks that approve: {show_all(yes)}; that do not: {show_all([*no, ''])}."
            )
        return
    for row in rows:
        for column in columns:
            if plain_mark(cell := row.at(column.index)) in crosses:
                raise InputError(
                    f"line {row.line}, {column.label}: {show(cell)} may mean yes or no; "
                    "replace it everywhere with 1 or with 0"
                )
