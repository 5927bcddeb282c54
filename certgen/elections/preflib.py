"""PrefLib files: `# KEY: value` lines, then `count: group, group, ...` from best to worst."""

import re
from collections import Counter
from collections.abc import Container
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from certgen.elections.model import Election
from certgen.elections.options import PREFLIB, ReadOptions
from certgen.elections.orders import ORDER, Order, parse_order
from certgen.elections.tally import Tally, check_size
from certgen.elections.values import clean, keyword, show, show_all, whole
from certgen.elections.weights import find_weights
from certgen.errors import InputError

_LINE = re.compile(rf"([0-9]{{1,18}}) *+: *+((?:{ORDER})?) *+,?")


class _Row(NamedTuple):
    line: int
    voters: int
    order: Order


def read_preflib(text: str, kind: str, path: Path, options: ReadOptions) -> Election:
    tally = Tally()
    header, names, rows = _split(text, tally.notes)
    stated = header.get("datatype", "").lower()
    if stated and stated not in PREFLIB:
        raise InputError(f"DATA TYPE {show(stated)} is not one of {', '.join(PREFLIB)}")
    ranked = kind != "cat" or stated not in ("", "cat")
    if ranked and options.top is None:
        raise InputError("the file holds rankings; pass --top N to approve each voter's first N")
    top = options.top or 1
    used = {c for row in rows for group in row.order for c in group}
    ids = _alternatives(header.get("numberalternatives"), names, used)
    number = {c: i for i, c in enumerate(ids, 1)}
    _check_alternatives(rows, number)
    _check_braces(header.get("numbercategories", ""), rows)
    voters: Counter[Order] = Counter()
    for row in rows:
        voters[row.order] += row.voters
    related = header.get("relatedfiles", "")
    if options.no_weights:
        weights = weights_file = None
        tally.notes.append("No weights file is looked for: each voter has weight 1.")
    else:
        weights, weights_file = find_weights(path, related, voters, options.encoding, tally.notes)
    tied = 0
    for order, count in voters.items():
        approved = [number[c] for group in order[:top] for c in group]
        if weights is None:
            tally.add(approved, count)
        else:
            for weight in filter(None, weights.get(order, ())):
                tally.add(approved, 1, weight)
        tied += count * (len(approved) > top)
    if weightless := voters.total() - tally.total():
        tally.notes.append(f"Voters of weight 0 are left out (voters: {weightless}).")
    if ranked:
        tally.notes.append(f"Each voter approves the candidates down to rank {top}.")
        if tied:
            tally.notes.append(f"A tie is one rank, so {tied} of the voters approve over {top}.")
    else:
        labels = _categories(header, min(top, max(map(len, voters), default=1)))
        tally.notes.append(f"Categories read as approved: {show_all(labels)} (--top {top}).")
    tally.compare("NUMBER VOTERS", header.get("numbervoters"), voters.total())
    tally.compare("NUMBER ALTERNATIVES", header.get("numberalternatives"), len(ids))
    if 0 < len(names) < len(ids):
        tally.notes.append(f"The header names only {len(names)} of {len(ids)} alternatives.")
    for label in ("NUMBER UNIQUE ORDERS", "NUMBER UNIQUE PREFERENCES"):
        tally.compare(label, header.get(keyword(label)), len(rows))
    election = tally.election([str(c) for c in ids], [names.get(c, "") for c in ids])
    return replace(election, weights_file=weights_file)


def _split(text: str, notes: list[str]) -> tuple[dict[str, str], dict[int, str], list[_Row]]:
    """The header, the alternatives' names, and the rows."""
    header: dict[str, str] = {}
    names: dict[int, str] = {}
    rows: list[_Row] = []
    has_header = "#" in text
    for line, raw in enumerate(text.split("\n"), 1):
        if not (content := clean(raw)):
            continue
        if content.startswith("#"):
            key, _, value = content.lstrip("#").partition(":")
            key, value = keyword(key), value.strip()
            header[key] = value
            c = whole(key[15:]) if key.startswith("alternativename") else None
            if c is not None and names.setdefault(c, value) != value:
                raise InputError(f"line {line}: alternative {c} has two names; remove one")
        elif match := _LINE.fullmatch(content):
            rows.append(_Row(line, int(match[1]), parse_order(match[2])))
        elif has_header and not header and not rows and not re.match("[0-9]+ ?:", content):
            if not notes:
                notes.append(f"The text above the header, {show(content)}, is skipped.")
        else:
            old = " (files from before 2022 need converting)" if content.isdigit() else ""
            raise InputError(
                f"line {line}: {show(content)} is not a PrefLib line such as '3: {{1,2}},4'{old}"
            )
    return header, names, rows


def _alternatives(stated: str | None, names: dict[int, str], used: set[int]) -> list[int]:
    """The format numbers them from 1, but some tools start at 0 or leave gaps."""
    if not stated:
        return sorted(names or used)
    if (size := whole(stated)) is None:
        raise InputError(f"NUMBER ALTERNATIVES is {show(stated)}; write a whole number")
    if len(names) >= check_size(size, f"NUMBER ALTERNATIVES is {size}"):
        return sorted(names)
    first = 0 if 0 in (names or used) else 1
    return sorted({*names, *range(first, first + size)})


def _categories(header: dict[str, str], depth: int) -> list[str]:
    """The names of the first categories. The format numbers them from 1, but not all files do."""
    keys = (re.fullmatch("categoryname([0-9]{1,9})", key) for key in header)
    names = {int(key[1]): header[key[0]] for key in keys if key}
    first = 0 if 0 in names else 1
    complete = len(names) == whole(header.get("numbercategories", ""))
    numbers = sorted(names)[:depth] if complete else range(first, first + depth)
    return [names.get(i) or str(i) for i in numbers]


def _check_alternatives(rows: list[_Row], known: Container[int]) -> None:
    for row in rows:
        seen = set()
        for c in chain.from_iterable(row.order):
            if c not in known or c in seen:
                problem = "is listed twice" if c in seen else "is not among those in the header"
                raise InputError(f"line {row.line}: alternative {c} {problem}; correct the line")
            seen.add(c)


def _check_braces(stated: str, rows: list[_Row]) -> None:
    """Without its braces, `{1,2},3` would quietly lose an approval."""
    categories = whole(stated)
    for line, _, groups in rows:
        if categories and len(groups) > categories:
            raise InputError(
                f"line {line}: {len(groups)} categories, but NUMBER CATEGORIES is {categories}; "
                "put braces around each category, as in {1,2},3"
            )
