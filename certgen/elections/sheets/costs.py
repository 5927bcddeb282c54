"""Reads the sheet of --projects: ids, costs, names and what was funded."""

import re
from dataclasses import replace
from fractions import Fraction

from certgen.elections.amounts import read_amounts, split_currency
from certgen.elections.options import ReadOptions
from certgen.elections.sheets.columns import cut_columns, select_column
from certgen.elections.sheets.grid import find_grid
from certgen.elections.sheets.marks import read_marks
from certgen.elections.sheets.projects import Projects
from certgen.elections.sheets.roles import Column
from certgen.elections.sheets.row import PREAMBLE, Row
from certgen.elections.sheets.words import Topic, is_date, name_key, shape, topic
from certgen.elections.tally import check_size
from certgen.elections.values import clean, fold, keyword, show
from certgen.errors import InputError

# The columns' names in Pabulib and in Decidim. Any other is named by its option.
_HEADINGS = {
    "id": "id",
    "cost": "cost|budgetamount",
    "name": r"(name|title)(/\w+)?",
    "funded": "(selected|funded)(at)?",
}


def read_projects(rows: list[Row], options: ReadOptions) -> Projects:
    notes: list[str] = []
    header = _header(rows, options)
    grid = find_grid(rows, ReadOptions(header_line=header.line), notes, "projects")
    _check_width(header, grid.filled)
    found = _columns(cut_columns(grid), options)
    for column in found.values():
        if fault := column.fault:
            raise InputError(fault.problem)
    ids = _ids(grid.filled, found["id"])
    names = [clean(row.at(found["name"].index)) if "name" in found else "" for row in grid.filled]
    roles = ", ".join(f"{column.label} as {role}" for role, column in found.items())
    missing = ", ".join(f"--{role}-column" for role in ("name", "funded") if role not in found)
    notes.append(f"It has {roles}{f'; see also {missing}' * bool(missing)}.")
    projects = Projects(ids, names, [])
    if options.priced:
        cells = [
            (row.at(found["cost"].index), f"line {row.line}: project {show(id_)}: the cost")
            for id_, row in zip(ids, grid.filled, strict=True)
        ]
        costs, currency = read_amounts(cells, options.decimal_mark, _unit(found["cost"].heading))
        _check_total(grid.filled[-1].line, ids, costs)
        funded = _funded(grid.filled, found["funded"], notes) if "funded" in found else None
        projects = Projects(ids, names, costs, currency, funded)
    return replace(
        projects, notes=[f"The list of projects: {note[0].lower()}{note[1:]}" for note in notes]
    )


def _is_headed(role: str, heading: str) -> bool:
    if unit := _unit(heading):
        heading = heading[: heading.rindex(unit)].rstrip("([ ")
    return bool(re.fullmatch(f"(project)?({_HEADINGS[role]})", keyword(heading)))


def _unit(heading: str) -> str:
    """The currency in a heading such as `Cost (EUR)`."""
    match = re.search(r"[(\[] *(\S+?) *[)\]]$", heading)
    return match[1] if match and split_currency(f"1 {match[1]}") == ("1", match[1]) else ""


def _header(rows: list[Row], options: ReadOptions) -> Row:
    """The first row with a known heading, or else with several cells and no amount."""
    wide = [row for row in rows if len(row.filled()) > 1][:PREAMBLE]
    worded = [row for row in wide if not any(map(split_currency, row.filled()))]
    named = {fold(getattr(options, f"{role}_column") or "") for role in _HEADINGS}
    for row in worded:
        if any(fold(c) in named or _is_headed(r, c) for c in row.filled() for r in _HEADINGS):
            return row
    # Below a row with an amount, it is more likely a project whose cost is garbled.
    if worded and len(worded[0].filled()) > max(
        (len(row.filled()) for row in wide if row.line < worded[0].line), default=0
    ):
        return worded[0]
    raise InputError("the projects need a header and two columns; start with a row such as id,cost")


def _check_width(header: Row, rows: list[Row]) -> None:
    """An unquoted 60,000 would be read as 60."""
    width = max(len(header.cells), min(len(row.cells) for row in rows))
    headed = max(j for j, cell in enumerate(header.cells, 1) if cell)
    for row in rows:
        if len(row.cells) > width or any(row.cells[headed:]):
            raise InputError(
                f"line {row.line} has more cells than the header; give each column a heading, "
                'and put a name or an amount that contains the separator in double quotes (")'
            )


def _columns(every: list[Column], options: ReadOptions) -> dict[str, Column]:
    """By role. The options decide first, then the headings, then the cells if one column fits."""
    found: dict[str, Column] = {}
    for role in _HEADINGS:
        if (wanted := getattr(options, f"{role}_column")) is not None:
            found[role] = select_column(wanted, every, f"--{role}-column")
    for role in _HEADINGS:
        headed = [c for c in every if _is_headed(role, c.heading) and c not in found.values()]
        if role == "name":  # one for each language
            headed = [column for column in headed if column.cells][:1]
        if role not in found and headed:
            found[role] = _only(role, headed)
    if "id" not in found:
        found["id"] = _id_column(every, found)
    if "cost" not in found and options.priced:
        rest = [c for c in every if c not in found.values() and _may_be_costs(c)]
        found["cost"] = _only("cost", rest)
    return {role: found[role] for role in _HEADINGS if role in found}


def _only(role: str, columns: list[Column]) -> Column:
    if len(columns) != 1:
        which = " or ".join(column.label for column in columns[:4]) or "no column"
        raise InputError(f"{which} may be the {role} column; name it with --{role}-column")
    return columns[0]


def _id_column(every: list[Column], found: dict[str, Column]) -> Column:
    """The first, unless another has some of its values, as a ballot's numbers and the rows' do."""
    free = [c for c in every if c.cells and c not in (found.get("cost"), found.get("funded"))]
    rivals = [
        column
        for column in free[1:]
        if len(set(column.cells)) == len(column.cells)
        and column.cells != free[0].cells
        and not set(column.cells).isdisjoint(free[0].cells)
    ]
    return _only("id", free[:1] + rivals)


def _may_be_costs(column: Column) -> bool:
    """One amount is enough, and so is `ca. 600`, lest a column of votes take the costs' place."""
    counts = topic(column.heading) in (Topic.VOTER, Topic.COUNT, Topic.QUANTITY)
    numeric = any(split_currency(c) or (c[0].isdigit() and not is_date(c)) for c in column.cells)
    worded = all(re.search(r" [0-9][0-9 .,]{2}", c) and not is_date(c) for c in column.cells)
    return (
        bool(numeric or worded or column.fault)
        and not counts
        and not set(column.cells) <= {"0", "1"}
    )


def _ids(rows: list[Row], column: Column) -> list[str]:
    ids: dict[str, str] = {}
    check_size(len(rows), "the list")
    for row in rows:
        if not name_key(id_ := clean(row.at(column.index))) or name_key(id_) in ids:
            raise InputError(
                f"line {row.line}: the project needs an id of its own in {column.label}, not "
                f"{show(id_)}; correct or remove the line, or pass --id-column"
            )
        ids[name_key(id_)] = id_
    whole = all(re.fullmatch(r"[0-9]+\.0", id_) for id_ in ids)
    return [id_.removesuffix(".0") if whole else id_ for id_ in ids.values()]


def _check_total(line: int, ids: list[str], costs: list[Fraction]) -> None:
    """In any language, a total shows by its amount and by a word among codes."""
    *others, last = map(shape, ids)
    if len(set(others)) == 1 < len(others) and last not in others and 2 * costs[-1] == sum(costs):
        raise InputError(
            f"line {line}: {show(ids[-1])} costs as much as all others, so it may be their total; "
            "remove the line, or move it up if it is a project"
        )


def _funded(rows: list[Row], column: Column, notes: list[str]) -> tuple[int, ...] | None:
    """By marks, or by the date on which a project was chosen. None if the column is blank."""
    if not column.cells:
        return None
    cells = [row.at(column.index) for row in rows]
    cells = ["1" if _is_time(cell, column) else cell for cell in cells]
    marked = [Row(r.line, [""] * column.index + [c]) for r, c in zip(rows, cells, strict=True)]
    column = Column(column.index, column.heading or "funded", [cell for cell in cells if cell])
    _, approvals = read_marks(marked, [column], [], notes, "--funded-column")
    return tuple(c for c, approved in enumerate(approvals, 1) if approved)


def _is_time(cell: str, column: Column) -> bool:
    """Under `selected_at`, a year or a spreadsheet's number of the day is enough."""
    if keyword(column.heading).endswith("edat") and re.search("[1-9][0-9]{3}", cell):
        return True
    return is_date(cell) and bool(re.search("[1-9]", cell))  # 0000-00-00 stands for never
