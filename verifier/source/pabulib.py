"""A Pabulib .pb file: three tables, under the titles META, PROJECTS and VOTES."""

import csv
import io
import re
from collections import Counter
from fractions import Fraction
from pathlib import Path

from verifier.election import Election, Money
from verifier.errors import Malformed, quoted
from verifier.reading.limits import Limits
from verifier.rules.base import Set
from verifier.source.text import decimal, read_text, tidy

_TITLES = ("META", "PROJECTS", "VOTES")
_Rows = list[tuple[int, list[str]]]  # each with the number of its last line; the header is first


def read_pabulib(path: Path, with_costs: bool, limits: Limits, notes: list[str]) -> Election:
    """Its `min_votes` is the number that the file asks for, and is not applied."""
    meta, projects, votes = _sections(read_text(path, limits))
    ids = [tidy(cell) for _, cell in _column(projects, "project_id")]
    number = {id_: c for c, id_ in enumerate(ids, 1)}
    if len(number) < len(ids):
        raise Malformed("two projects have the same id")
    named = _column(projects, "name" if "name" in projects[0][1] else "project_id")
    names = [tidy(cell) or id_ for id_, (_, cell) in zip(ids, named, strict=True)]
    voters: Counter[Set] = Counter()
    for line, vote in _column(votes, "vote"):
        listed = [id_ if id_ in number else tidy(id_) for id_ in vote.split(",") if id_]
        if unknown := [id_ for id_ in listed if id_ not in number]:
            raise Malformed(f"line {line}: the project {quoted(unknown[0])} is not in PROJECTS")
        voters[frozenset(number[id_] for id_ in listed)] += 1
    least = _least_votes(meta)
    if (kind := _fact(meta, "vote_type")[1]) not in ("approval", "choose-1"):
        notes.append(f"its vote_type is {quoted(kind)}, and each listed project counts as approved")
        least = 0  # it is a number of points
    election = Election(ids, names, voters, voters, None, min_votes=least)
    if not with_costs:
        notes.append("its costs and budget are not compared, as the certificate has none")
        return election
    costs = [_amount(*cell) for cell in _column(projects, "cost")]
    money = Money(costs, _amount(*_fact(meta, "budget")))
    return election._replace(money=money, funded=_funded(projects, ids))


def _least_votes(meta: _Rows) -> int:
    stated = [cells[1:2] for _, cells in meta if cells[0] == "min_project_score_threshold"]
    match = re.fullmatch(r"([0-9]{1,18})(\.00?)?", ";".join(map("".join, stated)))
    return int(match[1]) if match else 0


def _funded(projects: _Rows, ids: list[str]) -> frozenset[str] | None:
    """Those with the mark 1. Pabulib has 2 and 3 for projects that other money paid for."""
    marks = _column(projects, "selected") if "selected" in projects[0][1] else []
    for line, mark in marks:
        if not re.fullmatch(r"([0-3](\.00?)?)?", mark):
            raise Malformed(f"line {line}: selected is {quoted(mark)}, not 0, 1, 2 or 3")
    if not any(mark for _, mark in marks):
        return None
    return frozenset(id_ for id_, (_, mark) in zip(ids, marks, strict=True) if mark[:1] == "1")


def _sections(text: str) -> list[_Rows]:
    sections: list[_Rows] = []
    reader = csv.reader(io.StringIO(text), delimiter=";", skipinitialspace=True)
    try:
        for row in reader:
            cells = [cell.strip() for cell in row]
            if not any(cells):
                continue
            if len(sections) < len(_TITLES) and [*filter(None, cells)] == [_TITLES[len(sections)]]:
                sections.append([])
            elif sections:
                is_header = not sections[-1]
                sections[-1].append(
                    (reader.line_num, [*map(str.lower, cells)] if is_header else cells)
                )
            else:
                raise Malformed(f"line {reader.line_num}: expected META")
    except csv.Error as error:
        raise Malformed(f"line {reader.line_num}: {error}") from None
    if len(sections) < len(_TITLES) or not all(sections):
        raise Malformed(f"expected the tables {', '.join(_TITLES)}, in that order")
    return sections


def _column(rows: _Rows, name: str) -> list[tuple[int, str]]:
    (first_line, header), *body = rows
    if header.count(name) != 1:
        raise Malformed(f"line {first_line}: the header needs one column {quoted(name)}")
    position = header.index(name)
    for line, cells in body:
        if len(cells) <= position or any(cells[len(header) :]):
            raise Malformed(f"line {line}: the cells do not match the header")
        if "vote" in header and any("\n" in cell for cell in cells):
            raise Malformed(f"line {line}: a vote runs over several lines")
    return [(line, cells[position]) for line, cells in body]


def _fact(meta: _Rows, key: str) -> tuple[int, str]:
    found = [(line, ";".join(filter(None, cells[1:]))) for line, cells in meta if cells[0] == key]
    if len(found) != 1:
        raise Malformed(f"META needs one {key}")
    return found[0]


def _amount(line: int, text: str) -> Fraction:
    if re.fullmatch("[1-9][0-9]{0,2}[.,][0-9]{3}", text):
        raise Malformed(f"line {line}: {quoted(text)} could be a decimal or thousands")
    return decimal(text.replace(",", "."), line)
