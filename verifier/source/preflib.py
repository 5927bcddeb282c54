"""A PrefLib .cat file, and the .dat file with its voters' weights if it has one."""

import re
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

from verifier.election import Election
from verifier.errors import Malformed, quoted
from verifier.reading.limits import Limits
from verifier.rules.base import Set
from verifier.source.text import decimal, read_text, tidy

_NUMBER = "[0-9]{1,18}"
_CATEGORY = rf"(?:{_NUMBER}|\{{ *+(?:{_NUMBER}(?: *+, *+{_NUMBER})*+ *+)?\}})"
_PREFERENCE = rf"{_CATEGORY}(?: *+, *+{_CATEGORY})*+"
_Preference = tuple[Set, ...]  # the alternatives in each category, from the best


class _File(NamedTuple):
    header: dict[str, str]
    lines: list[tuple[int, str]]  # the others, with their numbers


def read_preflib(
    path: Path, top: int, weighted: bool, limits: Limits, notes: list[str]
) -> Election:
    """The first `top` categories are approved."""
    header, lines = _split(read_text(path, limits))
    if header.get("DATA TYPE", "cat") != "cat":
        raise Malformed(f"the DATA TYPE is {quoted(header['DATA TYPE'])}, not cat")
    names = _names(header, limits)
    number = {alternative: c for c, alternative in enumerate(names, 1)}
    cast = _votes(lines, header, set(names))
    weights = _weights(path, header, cast, limits, notes) if weighted else None
    if not weighted:
        notes.append("any weights file is ignored")
    voters: Counter[Set] = Counter()
    totals: dict[Set, Fraction | int] = {}
    for preference, count in cast.items():
        ballot = frozenset(number[a] for category in preference[:top] for a in category)
        counted = None if weights is None else [w for w in weights[preference] if w > 0]
        if counted != []:  # a voter of weight 0 is no voter
            voters[ballot] += count if counted is None else len(counted)
            totals[ballot] = totals.get(ballot, 0) + (count if counted is None else sum(counted))
    categories = "category" if top == 1 else f"{top} categories"
    notes.append(f"approved means the first {categories} (see --top)")
    return Election([str(a) for a in names], list(names.values()), voters, totals, None)


def _split(text: str) -> _File:
    file = _File({}, [])
    for number, line in enumerate(map(tidy, text.split("\n")), 1):
        if line.startswith("#"):
            key, _, value = (part.strip() for part in line[1:].partition(":"))
            if file.header.setdefault(key, value) != value:
                raise Malformed(f"line {number}: a second {quoted(key)}")
        elif line:
            file.lines.append((number, line))
    return file


def _names(header: dict[str, str], limits: Limits) -> dict[int, str]:
    """By the alternative's number, in increasing order. A missing name is the number."""
    if not re.fullmatch(_NUMBER, stated := header.get("NUMBER ALTERNATIVES", "")):
        raise Malformed("the header needs NUMBER ALTERNATIVES")
    limits.check("candidates", int(stated))
    start = 0 if "ALTERNATIVE NAME 0" in header else 1
    keys = {a: f"ALTERNATIVE NAME {a}" for a in range(start, start + int(stated))}
    if strays := {key for key in header if key.startswith("ALTERNATIVE NAME")} - {*keys.values()}:
        raise Malformed(f"{quoted(min(strays))} is beyond NUMBER ALTERNATIVES")
    return {a: header.get(key) or str(a) for a, key in keys.items()}


def _preference(text: str) -> _Preference:
    categories = re.findall(r"\{[^}]*\}|[0-9]+", text)
    return tuple(frozenset(map(int, re.findall("[0-9]+", each))) for each in categories)


def _votes(
    lines: list[tuple[int, str]], header: dict[str, str], known: set[int]
) -> Counter[_Preference]:
    cast: Counter[_Preference] = Counter()
    categories = header.get("NUMBER CATEGORIES", "")
    for number, line in lines:
        if not (match := re.fullmatch(rf"({_NUMBER}) *: *({_PREFERENCE}) *,?", line)):
            raise Malformed(f"line {number}: {quoted(line)} is not a line like 3: {{1,2}},4")
        preference, listed = _preference(match[2]), re.findall("[0-9]+", match[2])
        if len(known.intersection(map(int, listed))) < len(listed):
            raise Malformed(f"line {number}: an alternative is unknown or repeated")
        if re.fullmatch(_NUMBER, categories) and len(preference) > int(categories):
            raise Malformed(f"line {number}: more categories than NUMBER CATEGORIES")
        cast[preference] += int(match[1])
    return +cast  # without the lines that nobody cast


def _weights(
    path: Path, header: dict[str, str], cast: Counter[_Preference], limits: Limits, notes: list[str]
) -> dict[_Preference, list[Fraction]] | None:
    """One for each voter. PrefLib has other .dat files too, whose lines look different."""
    layout = re.compile(rf"({_PREFERENCE}) *:(.+)")
    for name in _related(path, header, notes):
        try:
            lines = _split(read_text(path.with_name(name), limits)).lines
            if not (lines and layout.fullmatch(lines[0][1])):
                notes.append(f"{quoted(name)} has no weights")
                continue
            weights: dict[_Preference, list[Fraction]] = {}
            for number, line in lines:
                if not (match := layout.fullmatch(line)):
                    raise Malformed(f"line {number} is not a line like {{1,2}}: 5, 70")
                cells = match[2].removesuffix(",").split(",")
                found = [decimal(cell.strip(), number) for cell in cells]
                weights.setdefault(_preference(match[1]), []).extend(found)
            if {preference: len(found) for preference, found in weights.items()} != dict(cast):
                raise Malformed("it does not have one weight for each voter")
        except Malformed as error:
            raise Malformed(f"the weights in {quoted(name)}: {error}") from None
        notes.append(f"the weights are those of {quoted(name)}")
        return weights
    return None


def _related(path: Path, header: dict[str, str], notes: list[str]) -> Iterator[str]:
    """The .dat files in the same folder that the header lists, and the one with the same stem."""
    listed = [name.strip() for name in header.get("RELATED FILES", "").split(",")]
    listed = [name for name in listed if name.lower().endswith(".dat")]
    beside = {file.name for file in path.parent.iterdir() if file.suffix.lower() == ".dat"}
    for name in dict.fromkeys([*listed, f"{path.stem}.dat"]):
        if name in beside:
            yield name
        elif name in listed:
            notes.append(f"the related file {quoted(name)} is not beside it, and may hold weights")
