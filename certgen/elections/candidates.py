"""Finds the candidates that a user means."""

import csv
import difflib
from collections.abc import Iterable

from certgen.elections.model import Election
from certgen.elections.values import fold, show, show_all
from certgen.errors import InputError


def find_candidates(election: Election, wanted: str | Iterable[str | int]) -> tuple[int, ...]:
    """The sorted numbers (from 1) of candidates given by id or name; a string is "A,B,C".

    An exact id wins over an exact name, and that over a match up to case and Unicode form.
    """
    every_id = [*election.ids, *(gone.id for gone in election.excluded)]
    every_name = [*election.names, *(gone.name for gone in election.excluded)]
    ids, names = _index(every_id), _index(every_name)
    loose = _index(map(fold, every_id), map(fold, every_name))
    found: dict[int, str] = {}
    for text in split_names(wanted):
        matches = ids.get(text) or names.get(text) or loose.get(fold(text))
        if not matches:
            raise InputError(f"there is no candidate {show(text)}; {_hint(election, text)}")
        if len(matches) > 1:
            choices = show_all(every_id[c - 1] for c in sorted(matches))
            raise InputError(f"{show(text)} fits several candidates; use one of the ids {choices}")
        (c,) = matches
        if c > len(election.ids):
            raise InputError(
                f"{show(text)} is excluded, so it cannot be in the outcome; "
                "change --exclude or --min-votes, or the outcome"
            )
        if c in found:
            also = "" if found[c] == text else f" (also as {show(found[c])})"
            raise InputError(f"the candidate {show(text)} is given twice{also}")
        found[c] = text
    if not found:
        raise InputError("no candidates are given; list ids or names, as in A,B,C")
    return tuple(sorted(found))


def _index(*spellings: Iterable[str]) -> dict[str, set[int]]:
    index: dict[str, set[int]] = {}
    for labels in spellings:
        for c, label in enumerate(labels, 1):
            index.setdefault(label, set()).add(c)
    return index


def split_names(wanted: str | Iterable[str | int]) -> list[str]:
    """The names in a list, or in a string such as `A,"B, jr",C`."""
    if not isinstance(wanted, str):
        return [str(c).strip() for c in wanted]
    try:
        rows = list(csv.reader(wanted.splitlines(), skipinitialspace=True))
    except csv.Error:
        raise InputError(f"{show(wanted)} is not a list such as A,B,C") from None
    return [cell.strip() for row in rows for cell in row if cell.strip()]


def _hint(election: Election, text: str) -> str:
    labels = {fold(label): label for label in (*election.names, *election.ids)}
    key = fold(text)
    if cut := [label for k, label in labels.items() if k.startswith(key + ",")]:
        return f'put a name with a comma, such as {show(cut[0])}, in double quotes (")'
    if not key.isdigit():  # a number that looks similar is no better a guess than any other
        close = difflib.get_close_matches(key, labels, 1) or [k for k in labels if key in k]
        if key and close:
            return f"did you mean {show(labels[close[0]])}?"
    return f"the ids are {show_all(election.ids)}"
