"""PrefLib's weights files: a `.dat` beside the election, with lines `{1,2}: 5, 70`."""

import os
import re
from collections import Counter
from fractions import Fraction
from pathlib import Path

from certgen.elections.orders import ORDER, Order, parse_order, spell_order
from certgen.elections.text import decode, read_bytes
from certgen.elections.values import clean, rational, show, too_long
from certgen.errors import InputError

Weights = dict[Order, list[Fraction]]  # one weight for each voter with that preference

_LINE = re.compile(rf"({ORDER}) *+:(.+)")


def find_weights(
    path: Path, related: str, voters: Counter[Order], encoding: str | None, notes: list[str]
) -> tuple[Weights, str] | tuple[None, None]:
    """The weights, and their file, for the election in `path`, which lists the `related` files."""
    listed = [name.strip() for name in related.split(",") if name.strip().lower().endswith(".dat")]
    for name in dict.fromkeys([*listed, path.stem + ".dat"]):
        # A header must not be able to point at a file in another folder.
        if re.search(r"[/\\]", name) or not os.path.isfile(path.parent / name):
            if name in listed:
                notes.append(
                    f"The related file {show(name)} is not in this file's folder; "
                    "if it holds the voters' weights, put it there."
                )
            continue
        try:
            lines = _data_lines(read_bytes(path.parent / name), encoding)
            if lines and _LINE.fullmatch(lines[0][1]):
                weights = _parse(lines)
                _check_match(weights, voters)
                notes.append(f"The voters' weights are read from {show(name)}.")
                return weights, str(path.parent / name)
        except InputError as error:
            raise InputError(
                f"the weights file {show(name)}: {error}; correct it, or pass --no-weights "
                "to give each voter weight 1"
            ) from None
        notes.append(f"The file {show(name)} is not used: it has no weights such as '{{1,2}}: 5'.")
    return None, None


def _data_lines(data: bytes, encoding: str | None) -> list[tuple[int, str]]:
    try:
        text = decode(data, encoding)
    except InputError:  # weights are ASCII, so other bytes are in a comment or in other data
        text = data.decode("utf-8-sig", "replace").replace("\r\n", "\n").replace("\r", "\n")
    lines = enumerate(map(clean, text.split("\n")), 1)
    return [(line, content) for line, content in lines if content and content[0] != "#"]


def _parse(lines: list[tuple[int, str]]) -> Weights:
    weights: Weights = {}
    for line, content in lines:
        if not (match := _LINE.fullmatch(content)):
            raise InputError(f"line {line}: {show(content)} is not a line such as '{{1,2}}: 5, 70'")
        found = weights.setdefault(parse_order(match[1]), [])
        for cell in match[2].removesuffix(",").split(","):
            if (weight := rational(cell.strip())) is None:
                problem = too_long(cell) or "is not a weight"
                raise InputError(f"line {line}: {show(cell.strip())} {problem}")
            found.append(weight)
    return weights


def _check_match(weights: Weights, voters: Counter[Order]) -> None:
    for order in (*voters, *weights):
        if (given := len(weights.get(order, ()))) != voters[order]:
            raise InputError(
                f"{given} weights for the {voters[order]} voters of {show(spell_order(order))}"
            )
