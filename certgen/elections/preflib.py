"""PrefLib files: `# KEY: value` lines, then `count: group, group, ...` from best to worst."""

import re
from collections.abc import Sequence
from itertools import chain

from certgen.elections.model import Election
from certgen.elections.options import PREFLIB
from certgen.elections.tally import Tally, check_size
from certgen.elections.values import clean, keyword, show, show_all, whole
from certgen.errors import InputError

_ITEM = r"(?:[0-9]{1,18}|\{ *+(?:[0-9]{1,18}(?: *+, *+[0-9]{1,18})*+ *+)?\})"
_LINE = re.compile(rf"([0-9]{{1,18}}) *+: *+((?:{_ITEM}(?: *+, *+{_ITEM})*+)?) *+,?")
_GROUP = re.compile(r"\{[^}]*\}|[0-9]+")
_NUMBER = re.compile("[0-9]+")


def read_preflib(text: str, kind: str, top: int | None) -> Election:
    tally = Tally()
    header, names, rows = _split(text, tally.notes)
    stated = header.get("datatype", "").lower()
    if stated and stated not in PREFLIB:
        raise InputError(f"DATA TYPE {show(stated)} is not one of {', '.join(PREFLIB)}")
    ranked = kind != "cat" or stated not in ("", "cat")
    if ranked and top is None:
        raise InputError("the file holds rankings; pass --top N to approve each voter's first N")
    top = top or 1
    orders = [
        (line, count, [[*map(int, _NUMBER.findall(group))] for group in _GROUP.findall(order)])
        for line, count, order in rows
    ]
    used = {c for _, _, groups in orders for group in groups for c in group}
    ids = _alternatives(header.get("numberalternatives"), names, used)
    number = {c: i for i, c in enumerate(ids, 1)}
    tied = 0
    for line, count, groups in orders:
        seen = set()
        for c in chain.from_iterable(groups):
            if c not in number or c in seen:
                problem = "is listed twice" if c in seen else "is not among those in the header"
                raise InputError(f"line {line}: alternative {c} {problem}; correct the line")
            seen.add(c)
        approved = [number[c] for group in groups[:top] for c in group]
        tally.add(approved, count)
        tied += count * (len(approved) > top)
    _check_braces(header.get("numbercategories", ""), orders)
    if ranked:
        tally.notes.append(f"Each voter approves the candidates down to rank {top}.")
        if tied:
            tally.notes.append(f"A tie is one rank, so {tied} of the voters approve over {top}.")
    else:
        depth = min(top, max((len(groups) for _, _, groups in orders), default=1))
        labels = [header.get(f"categoryname{i}") or str(i) for i in range(1, depth + 1)]
        tally.notes.append(f"Categories read as approved: {show_all(labels)} (--top {top}).")
    tally.compare("NUMBER VOTERS", header.get("numbervoters"), tally.voters.total())
    tally.compare("NUMBER ALTERNATIVES", header.get("numberalternatives"), len(ids))
    if 0 < len(names) < len(ids):
        tally.notes.append(f"The header names only {len(names)} of {len(ids)} alternatives.")
    for label in ("NUMBER UNIQUE ORDERS", "NUMBER UNIQUE PREFERENCES"):
        tally.compare(label, header.get(keyword(label)), len(rows))
    return tally.election([str(c) for c in ids], [names.get(c, "") for c in ids])


def _split(
    text: str, notes: list[str]
) -> tuple[dict[str, str], dict[int, str], list[tuple[int, int, str]]]:
    """The header, the alternatives' names, and each row's line number, count and order."""
    header: dict[str, str] = {}
    names: dict[int, str] = {}
    rows: list[tuple[int, int, str]] = []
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
            rows.append((line, int(match[1]), match[2]))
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


def _check_braces(stated: str, orders: Sequence[tuple[int, int, list[list[int]]]]) -> None:
    """Without its braces, `{1,2},3` would quietly lose an approval."""
    categories = whole(stated)
    for line, _, groups in orders:
        if categories and len(groups) > categories:
            raise InputError(
                f"line {line}: {len(groups)} categories, but NUMBER CATEGORIES is {categories}; "
                "put braces around each category, as in {1,2},3"
            )
