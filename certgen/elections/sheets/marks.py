"""Approvals from a column for each candidate, with marks such as 1/0, x or yes/no."""

from certgen.elections.options import ReadOptions
from certgen.elections.progress import tracked
from certgen.elections.sheets.roles import Column
from certgen.elections.sheets.row import Row
from certgen.elections.sheets.words import (
    APPROVING_CROSSES,
    REJECTING_CROSSES,
    TICKS,
    GivenMark,
    grid_name,
    mark,
    name_key,
    plain_mark,
)
from certgen.elections.values import clean, shorten, show, show_all
from certgen.errors import InputError

_ROLES = "--ballot-columns, --voter-column, --count-column or --weight-column"


def with_given_marks(rows: list[Row], options: ReadOptions) -> list[Row]:
    """The rows, in which each cell that --approve or --reject names is a mark."""
    meanings: dict[str, bool] = {}
    for words, approves in ((options.approve, True), (options.reject, False)):
        for word in [words] if isinstance(words, str) else words or ():
            if not plain_mark(word):
                raise InputError("--approve and --reject take a word; an empty cell never approves")
            if meanings.setdefault(plain_mark(word), approves) != approves:
                raise InputError(f"{show(word)} is given to both --approve and --reject")
    if not meanings:
        return rows
    given: dict[str, GivenMark] = {}
    for cell in {cell for row in rows for cell in row.cells}:
        if plain_mark(cell) in meanings:
            given[cell] = GivenMark(cell)
            given[cell].approves = meanings[plain_mark(cell)]
    return [Row(row.line, [given.get(cell, cell) for cell in row.cells]) for row in rows]


def read_marks(
    rows: list[Row], columns: list[Column], given: list[str], notes: list[str], flags: str = _ROLES
) -> tuple[list[str], list[list[int]]]:
    """The candidates (those `given`, if any), and the numbers of those that each row approves.

    `flags` are the options that say what a column holds.
    """
    if given:
        columns = _in_order_of(given, columns)
    names = _names(columns)
    meanings = [{cell: _meaning(cell, column) for cell in set(column.cells)} for column in columns]
    _check_known(rows, columns, meanings, flags)
    number = {
        (column.index, cell): c
        for c, (column, meaning) in enumerate(zip(columns, meanings, strict=True), 1)
        for cell, approves in meaning.items()
        if approves
    }
    approvals = [
        [*filter(None, map(number.get, enumerate(row.cells)))]
        for row in tracked(rows, "reading ballots", len(rows))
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


def _meaning(cell: str, column: Column) -> bool | None:
    if (found := mark(cell)) is not None:
        return found
    return (name_key(cell) == name_key(column.heading) and not cell.isdigit()) or None


def _check_known(
    rows: list[Row], columns: list[Column], meanings: list[dict[str, bool | None]], flags: str
) -> None:
    doubtful = [pair for pair in zip(columns, meanings, strict=True) if None in pair[1].values()]
    for row in rows:
        for column, meaning in doubtful:
            if (cell := row.at(column.index)) and meaning[cell] is None:
                raise InputError(
                    f"line {row.line}, {column.label}: {show(cell)} is not a mark such as 1/0, x "
                    f"or yes/no; {_either_way(cell)}, correct it, or say what the columns hold "
                    f"with {flags}"
                )


def _either_way(cell: str) -> str:
    return f"pass --approve {show(cell)} or --reject {show(cell)}"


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
            cell = row.at(column.index)
            if plain_mark(cell) in crosses and not isinstance(cell, GivenMark):
                raise InputError(
                    f"line {row.line}, {column.label}: {show(cell)} may mean yes or no; "
                    + _either_way(cell)
                )
