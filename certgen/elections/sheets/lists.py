"""Reads CSV rows that list the names of approved candidates."""

import re
from collections import Counter
from collections.abc import Callable
from functools import cache

from certgen.elections.sheets.grid import Row
from certgen.elections.sheets.layout import Layout
from certgen.elections.sheets.words import shape
from certgen.elections.values import clean, fold, natural_order, show, show_all
from certgen.errors import InputError

_NOBODY = ("", "-", "none", "(none)", "n/a", "set()")


def read_lists(
    rows: list[Row], layout: Layout, separator: str | None, notes: list[str]
) -> tuple[list[str], list[list[int]]]:
    """The candidates, and the numbers of those that each row approves."""
    ballot = set(layout.ballot)
    cells = [[c for j, c in enumerate(row.cells) if c and j in ballot] for row in rows]
    split = _splitter(rows, cells, separator, notes)
    lists = [[name for cell in row for name in split(cell)] for row in cells]
    spellings = Counter(name for names in lists for name in names)
    if nobody := [name for name in spellings if name and _key(name) in _NOBODY]:
        notes.append(f"Read as approving nobody: {show_all(nobody)}.")
    usual: dict[str, str] = {}
    for name in sorted(spellings, key=lambda name: (-spellings[name], name)):
        if _key(name) not in _NOBODY:
            usual.setdefault(_key(name), name)
    names = sorted(usual.values(), key=natural_order)
    index = {_key(name): c for c, name in enumerate(names, 1)}
    number = {name: index[_key(name)] for name in spellings if _key(name) in index}
    if merged := [name for name, c in number.items() if name != names[c - 1]]:
        notes.append(f"Merged with a name that differs only in case or a dot: {show_all(merged)}.")
    notes.append(f"The candidates are the {len(names)} names in the ballots: {show_all(names)}.")
    return names, [[number[name] for name in row if name in number] for row in lists]


def _key(name: str) -> str:
    return fold(name).removesuffix(".")


def _splitter(
    rows: list[Row], cells: list[list[str]], separator: str | None, notes: list[str]
) -> Callable[[str], list[str]]:
    lines: dict[str, int] = {}  # where each distinct cell first appears
    for row, listed in zip(rows, cells, strict=True):
        for cell in listed:
            lines.setdefault(cell, row.line)
    if separator != "\n" and (broken := next((c for c in lines if "\n" in c), None)):
        raise InputError(
            f"line {lines[broken]}: a name runs over several lines; "
            'remove the line break, or close the quotation mark (")'
        )
    separator = separator or _separator(lines, any(len(row) > 1 for row in cells), notes)

    @cache
    def split(cell: str) -> list[str]:
        wrapped = cell[0] + cell[-1] in ("{}", "[]")  # as Python prints a set or a list
        cell = cell[1:-1] if wrapped else cell
        parts = cell.split(separator) if separator else [cell]
        return [clean(part.strip(" '\"") if wrapped else part) for part in parts]

    return split


def _separator(lines: dict[str, int], spread: bool, notes: list[str]) -> str | None:
    """What separates names in a cell. If rows spread them over cells, a cell is one name."""
    text = "".join(lines)
    found = [char for char in ";|," if char in text]
    if not found and " " in text and len({shape(w) for cell in lines for w in cell.split()}) == 1:
        found = [" "]  # codes, as in "c1 c4"
    separator = found.pop(0) if found and not spread else None
    names = {n.strip(): line for c, line in lines.items() for n in c.split(separator or "\n")}
    for char in (*found, " "):
        for name, line in names.items():
            parts = [part.strip() in names for part in name.split(char)]
            if char == " ":
                doubtful = all(parts) or char in found
            else:  # "Li, A" is one name, but not if "Li" is one too
                doubtful = any(parts) or (spread and not re.fullmatch("[^,;|]*, [^,;|]*", name))
            if len(parts) > 1 and doubtful:
                raise InputError(
                    f"line {line}: {show(name)} may be one name or several; pass "
                    f"--list-separator {char!r} to split it, or another character not to"
                )
    if separator:
        notes.append(f"Names in a cell are split at {separator!r}; see --list-separator.")
    elif found:
        notes.append("Each cell is one name, even with a comma; see --list-separator.")
    return separator
