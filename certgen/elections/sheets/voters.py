"""Which rows are one voter. Many platforms export a row for each voter and choice."""

import re
import unicodedata
from collections.abc import Sequence

from certgen.elections.options import ReadOptions
from certgen.elections.sheets.roles import Column, Columns, Role
from certgen.elections.sheets.row import Row
from certgen.elections.sheets.words import is_error, name_key, shape
from certgen.elections.values import clean, fold, show
from certgen.errors import InputError

_ROUNDED = re.compile(r"[0-9][.,][0-9]+[eE]\+[0-9]+")


def group_rows(
    rows: list[Row],
    approvals: list[list[int]],
    columns: Columns,
    options: ReadOptions,
    notes: list[str],
) -> list[tuple[Row, list[int]]]:
    """For each voter, or each row of several, the first row and all that is approved."""
    title = _split_title(rows, approvals, columns, options)
    if column := columns.first(Role.JOINING):
        if title:
            cell = title.at(columns.approvals[0].index)
            char = next(char for char in ";|," if char in cell)
            raise InputError(
                f"line {title.line}: {show(cell)} may be one name or several; pass "
                f"--list-separator {char!r} to split it, or another character not to"
            )
        _check_counts(columns, options)
        return _join(rows, approvals, column, columns.having(Role.COUNT, Role.WEIGHT), notes)
    if not options.rows_are_voters and (title or max(map(len, approvals)) < 2):
        _check_one_row_each(rows, approvals, columns)
    _note_ids(rows, columns, notes)
    return list(zip(rows, approvals, strict=True))


def varies_for_a_voter(column: Column, joining: Column, rows: list[Row]) -> bool:
    pairs = {(row.at(joining.index), row.at(column.index)) for row in rows}
    return len(pairs) > len({voter for voter, _ in pairs})


def _split_title(
    rows: list[Row], approvals: list[list[int]], columns: Columns, options: ReadOptions
) -> Row | None:
    """A row that was split at punctuation, if every cell may as well be one project's title."""
    settled = options.list_separator or options.candidates or options.projects
    if settled or columns.marked or len(columns.approvals) > 1:
        return None
    split = [row for row, approved in zip(rows, approvals, strict=True) if len(approved) > 1]
    cells = set(map(tuple, approvals))
    parts = {c for cell in cells if len(cell) > 1 for c in cell}
    lists = any((c,) in cells for c in parts) or sum(len(cell) > 1 for cell in cells) >= len(parts)
    prose = all(re.search("[,;|] ", row.at(columns.approvals[0].index)) for row in split)
    return split[0] if prose and not lists else None


def _join(
    rows: list[Row],
    approvals: list[list[int]],
    column: Column,
    alike: list[Column],
    notes: list[str],
) -> list[tuple[Row, list[int]]]:
    voters: dict[str, tuple[Row, list[int]]] = {}
    keys = {cell: _voter_key(cell) for cell in set(column.cells)}
    for row, approved in zip(rows, approvals, strict=True):
        if not (key := keys.get(row.at(column.index))):
            raise InputError(f"line {row.line}: {column.label} names no voter; fill it in")
        first, ballot = voters.setdefault(key, (row, []))
        ballot += approved
        for other in alike:
            if (here := row.at(other.index)) != (there := first.at(other.index)):
                raise InputError(
                    f"line {row.line}: {other.label} has {show(here)}, but {show(there)} for the "
                    f"same voter in line {first.line}; give a voter's rows one value"
                )
    _check_ids({key: row.line for key, (row, _) in voters.items()}, notes)
    return list(voters.values())


def _voter_key(id_: str) -> str:
    """Letter case may tell two codes apart, but not two e-mail addresses."""
    return fold(id_) if "@" in id_ else unicodedata.normalize("NFKC", clean(id_))


def _check_ids(lines: dict[str, int], notes: list[str]) -> None:
    """Several voters must not share an id that was rounded, or that stands for a missing one."""
    words = [id_ for id_ in lines if not re.search("[0-9@]", id_)]
    lone_word = words[0] if len(words) == 1 < len(lines) - 1 else None  # as NULL among codes
    if lone_word and len({shape(id_) for id_ in lines}) > 2:
        lone_word = None
    for id_, line in lines.items():
        if _ROUNDED.fullmatch(id_):
            raise InputError(
                f"line {line}: the id {show(id_)} has lost its last digits, so it may be that of "
                "several voters; export the ids as text"
            )
        if id_ == lone_word or is_error(id_) or id_ in ("-", "N/A", "n/a"):
            raise InputError(f"line {line}: {show(id_)} may stand for no id; give each voter one")
    if similar := len(lines) - len({name_key(id_).lstrip("0") for id_ in lines}):
        notes.append(
            "Ids that differ only in letter case, leading zeros or a final dot are different "
            f"voters (ids: {similar})."
        )


def _check_counts(columns: Columns, options: ReadOptions) -> None:
    """Beside one voter's choice, a number under `votes` is more likely points than voters."""
    column = columns.first(Role.COUNT)
    if column and options.count_column is None and set(column.cells) != {"1"}:
        raise InputError(
            f"{column.label} may count voters, or one voter's points; pass --count-column "
            f"{column.index + 1}, or keep only the rows that approve and remove the column"
        )


def _check_one_row_each(rows: list[Row], approvals: list[list[int]], columns: Columns) -> None:
    """No row approves two. So it is a choose-one vote, or one with a row for each choice."""
    others = columns.having(Role.VOTER, Role.REMARK, Role.LEFT_OUT)
    chosen = [c for approved in approvals for c in approved]
    suspects = [c for c in others if _may_name_voters(c, rows, len(set(chosen)) == len(chosen))]
    if suspects:
        column = max(suspects, key=lambda c: (c.role is Role.VOTER, len(set(c.cells))))
        named = _option_value(column, columns.all)
        raise InputError(
            f"{column.label} does not tell the rows apart, and none approves two candidates, so a "
            f"voter may have several rows; pass --voter-column {named} "
            "to join them, or --rows-are-voters if each row is a voter of its own"
        )


def _may_name_voters(column: Column, rows: list[Row], could_be_one_voter: bool) -> bool:
    distinct = len(set(column.cells))
    if column.index == 0 and rows[0].at(0) and len(column.cells) < len(rows):
        return True  # an id that is written only in a voter's first row, as in merged cells
    mostly_filled = 2 * len(column.cells) > len(rows)
    return mostly_filled and distinct < len(column.cells) and (distinct > 1 or could_be_one_voter)


def _option_value(column: Column, columns: Sequence[Column]) -> str:
    """Its heading if that needs no quotes in a shell, or else its number."""
    plain = re.fullmatch(r"[^\W\d]\w{0,40}", column.heading)
    alone = sum(fold(other.heading) == fold(column.heading) for other in columns) == 1
    return column.heading if plain and alone else str(column.index + 1)


def _note_ids(rows: list[Row], columns: Columns, notes: list[str]) -> None:
    """The ids show where rows are not one voter each."""
    if (column := columns.first(Role.VOTER)) is None:
        return
    ids = [cell for row in rows if (cell := row.at(column.index))]
    if len(ids) == len(rows) - 1 > 0 and not rows[0].at(column.index):
        notes.append(f"Line {rows[0].line} counts as a voter, although it alone has no id.")
    if repeats := len(ids) - len(set(ids)):
        notes.append(f"Rows that repeat an id in {column.label} count too (rows: {repeats}).")
