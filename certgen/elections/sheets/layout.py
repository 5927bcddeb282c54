"""Decides what each column of a CSV file holds."""

import csv
import re
from dataclasses import dataclass

from certgen.elections.options import ReadOptions
from certgen.elections.sheets.grid import SAMPLE, Row
from certgen.elections.sheets.header import heads_marks
from certgen.elections.sheets.words import (
    ORDINAL,
    is_date,
    is_number,
    is_sequence,
    mark,
    may_be_name,
    role,
)
from certgen.elections.values import fold, show, show_all
from certgen.errors import InputError


@dataclass
class Layout:
    headings: list[str]  # one a column, empty where there is none; columns count from 0
    ballot: list[int]  # the columns with approvals
    ticked: bool = False  # a column a candidate, rather than lists of names
    count: int | None = None
    weight: int | None = None
    voter: int | None = None  # the column of voter ids

    def label(self, column: int) -> str:
        heading = self.headings[column]
        return f"column {column + 1}" + (f" ({show(heading)})" if heading else "")


def find_layout(
    header: Row | None, body: list[Row], options: ReadOptions, notes: list[str]
) -> Layout:
    width = max(len(row.cells) for row in (header or body[0], *body))
    headings = [header.at(j) if header else "" for j in range(width)]
    columns: list[list[str]] = [[] for _ in headings]  # without their empty cells
    for row in body:
        for column, cell in zip(columns, row.cells, strict=False):
            if cell:
                column.append(cell)
    used = [j for j in range(width) if headings[j] or columns[j]]
    ticks = {cell for j in used if role(headings[j]) is None for cell in columns[j]}
    roles = {j: _role(headings[j], columns[j], ticks) for j in used}
    if options.count_column is not None:
        count, *more = _select(options.count_column, headings, "--count-column")
        if more:
            raise InputError("--count-column takes one column")
        roles = {j: "other" if r in ("count", "maybe count") else r for j, r in roles.items()} | {
            count: "count"
        }
    if options.ballot_columns is not None:
        chosen = set(_select(options.ballot_columns, headings, "--ballot-columns"))
        for j, found in roles.items():
            if j in chosen:
                roles[j] = "list" if found == "list" else None
            elif found in (None, "list", "maybe count"):
                roles[j] = "other"
    layout = Layout(headings, [j for j, found in roles.items() if found in (None, "list")])
    layout.ticked = header is not None and _is_ticked(layout, header, body, roles)
    if options.ballot_columns is None and header is None and layout.ballot:
        _check_bare(layout, body, columns)
    elif options.ballot_columns is None and header is not None:
        if layout.ballot[1:] and layout.ballot[0] == 0 and _holds_ids(layout, columns[0], body):
            roles[layout.ballot.pop(0)] = "id"
            layout.ticked = _is_ticked(layout, header, body, roles)
        _check_headed(layout, body, roles, options.count_column is not None)
    if not layout.ballot:
        raise InputError("no column seems to hold approvals; name them with --ballot-columns")
    _assign(layout, roles, notes)
    return layout


def _role(heading: str, cells: list[str], ticks: set[str]) -> str | None:
    """The cells overrule the heading: a candidate may be called `Date`, `No` or `N`."""
    found = role(heading)
    values = set(cells)
    marks = all(mark(cell) is not None for cell in values)
    numbers = bool(cells) and all(map(is_number, values))
    if found == "maybe count":
        if fold(heading) == "n" and marks and values != {"1"}:
            return None
        if not numbers:
            return {"voters": "id", "votes": "list", "ballots": "list"}.get(fold(heading))
        doubtful = fold(heading) in ("total", "sum") or (fold(heading) == "n" and marks)
        return found if doubtful or is_sequence(cells) else "count"
    if found is None:
        return "other" if cells and all(map(is_date, values)) else None
    if found == "list" or not marks or values.isdisjoint(ticks):
        return found
    if found == "id" and numbers and fold(heading) != "no":
        return found if len(values) in (1, len(cells)) else None
    return found if numbers and found in ("count", "weight") else None


def _is_ticked(layout: Layout, header: Row, body: list[Row], roles: dict[int, str | None]) -> bool:
    """Whether each heading is a candidate. `Candidate 1` may head marks or names."""
    shown = layout.ballot[:SAMPLE]
    named = [j for j in shown if layout.headings[j]]
    picked = [Row(row.line, [row.at(j) for j in shown]) for row in body[:SAMPLE]]
    cells = [cell for row in picked for cell in row.filled()]
    marks = sum(mark(cell) is not None for cell in cells)
    if len(named) < 2:
        return bool(named) and roles[named[0]] is None and marks == len(cells)
    if not any(may_be_name(header.at(j)) for j in named) and all(row.is_list() for row in picked):
        return False
    numbers = all(map(is_number, cells))
    if marks == len(cells) or (numbers and any(roles[j] is None for j in named)):
        return True
    top = Row(header.line, [header.at(j) for j in shown])
    return not numbers and (2 * marks > len(cells) or heads_marks(top, picked))


def _holds_ids(layout: Layout, cells: list[str], body: list[Row]) -> bool:
    """Whether a first column with an unfamiliar heading just tells the rows apart."""
    heading = fold(layout.headings[0])
    if len(set(cells)) < len(body) or (role(heading) == "list" and heading != "ballot"):
        return False
    if heading in ("", "ballot") and layout.headings[layout.ballot[1]]:
        return all(mark(cell) is None for cell in cells) or all(map(is_number, cells))
    if all(map(is_number, cells)):
        return is_sequence(cells)
    return layout.ticked and all(mark(cell) is None for cell in cells)


def _check_headed(
    layout: Layout, body: list[Row], roles: dict[int, str | None], count_given: bool
) -> None:
    """Stop where a column could be read in two ways."""
    for j, found in roles.items():
        if found == "count" and layout.ticked and not count_given and _sums_rows(layout, j, body):
            found = "maybe count"
        if found == "maybe count":
            raise InputError(
                f"{layout.label(j)} may or may not count voters; pass --count-column {j + 1}, "
                "or name the columns with approvals in --ballot-columns"
            )
    headings = [layout.headings[j] for j in layout.ballot if layout.headings[j]]
    series = {re.sub(ORDINAL, "", fold(heading)) for heading in headings}
    if not layout.ticked and len(series) > 1:
        raise InputError(
            f"the columns {show_all(headings)} hold neither marks such as 1/0 nor one series of "
            "choices; name those with approvals in --ballot-columns"
        )


def _sums_rows(layout: Layout, column: int, body: list[Row]) -> bool:
    """Whether the column counts each row's approvals, as a spreadsheet formula would."""
    ballot = set(layout.ballot)
    sums = (sum(bool(mark(c)) for j, c in enumerate(row.cells) if j in ballot) for row in body)
    agrees = all(row.at(column) == str(n) for row, n in zip(body, sums, strict=True))
    return agrees and len(body) > 3 and len({row.at(column) for row in body}) > 1


def _check_bare(layout: Layout, body: list[Row], columns: list[list[str]]) -> None:
    """Without a header, marks, ids and counts would all pass for candidates."""
    first = layout.ballot[0]
    rest = {cell for j in layout.ballot[1:] for cell in columns[j]}
    if rest and all(mark(c) is not None for c in rest) and not all(row.is_list() for row in body):
        raise InputError(
            f"line {body[0].line}: {show_all(body[0].cells)} are marks, not names; "
            "put a row with the candidates' names above them, or name it with --header-line"
        )
    cells = columns[first]
    ends = [row.filled()[-1] for row in body]
    inner = {cell for row in body for cell in row.filled()[:-1]}
    named = not all(re.fullmatch("[0-9,;| ]*", cell) for cell in rest)
    counts = all(map(is_number, cells)) and (named or any("," in c or ";" in c for c in rest))
    ids = len(set(cells)) == len(body) > 2 and (is_sequence(cells) or rest.isdisjoint(cells))
    if rest and (counts or ids):
        raise InputError(
            f"column {first + 1} ({show_all(cells[:3])}) may hold ids, counts or candidates; pass "
            f"--ballot-columns {first + 2}-, --count-column {first + 1} or --ballot-columns "
            f"{first + 1}-"
        )
    numbered = inner and all(map(is_number, ends)) and not any(map(is_number, inner))
    if numbered and layout.ballot[-1] == len(columns) - 1:
        raise InputError(
            f"the rows end in numbers ({show_all(ends[:3])}) that may be counts; "
            "add a header row, or pass --count-column or --ballot-columns"
        )


def _assign(layout: Layout, roles: dict[int, str | None], notes: list[str]) -> None:
    """Set the special columns, and tell the user of every column that holds no approvals."""
    counts = [j for j, found in roles.items() if found == "count"]
    weights = [j for j, found in roles.items() if found == "weight"]
    for rivals in (counts, weights):
        if len(rivals) > 1:
            both = " and ".join(map(layout.label, rivals[:2]))
            raise InputError(f"both {both} count voters; remove one, or pass --count-column")
    layout.count, layout.weight = next(iter(counts), None), next(iter(weights), None)
    layout.voter = next((j for j, found in roles.items() if found == "id"), None)
    notes += [f"The number of voters in each row is read from {layout.label(j)}." for j in counts]
    notes += [f"Each voter's weight is read from {layout.label(j)}." for j in weights]
    if skipped := [layout.label(j) for j, found in roles.items() if found in ("id", "other")]:
        more = ", ..." if len(skipped) > 8 else ""
        notes.append(f"Ignored as ids, times or remarks: {', '.join(skipped[:8])}{more}.")


def _select(wanted: str, headings: list[str], flag: str) -> list[int]:
    """The columns in a list such as `Ann,4-6,8-`; a heading wins over a number."""
    chosen: list[int] = []
    keys = [fold(heading) for heading in headings]
    try:
        parts = next(csv.reader([wanted], skipinitialspace=True))
    except csv.Error:
        parts = []
    for part in [wanted] if fold(wanted) in keys or not parts else parts:
        span = re.fullmatch(r"([0-9]{1,9})(-([0-9]{0,9}))?", part.strip())
        if fold(part) and fold(part) in keys:
            chosen += [j for j, key in enumerate(keys) if key == fold(part)]
        elif span and 0 < int(span[1]) <= (
            last := int(span[3] or len(keys) if span[2] else span[1])
        ) <= len(keys):
            chosen += range(int(span[1]) - 1, last)
        else:
            raise InputError(f"{flag}: {show(part)} is not a heading or among 1-{len(keys)}")
    return chosen
