"""Elections from Python objects."""

import os
from collections import Counter
from collections.abc import Iterable, Mapping
from fractions import Fraction
from numbers import Integral, Rational
from typing import Any

from certgen.elections.files import read_election
from certgen.elections.model import Election
from certgen.elections.tally import Tally, check_size
from certgen.elections.values import clean, natural_order, show, weight
from certgen.errors import InputError


def as_election(
    source: object,
    *,
    candidates: int | Iterable[str | int] | None = None,
    weights: Iterable[object] | None = None,
) -> Election:
    """An `Election` from itself, a path, an abcvoting `Profile`, or a list of approval sets.

    For a list, `candidates` gives the ids (default: those that someone approves) or their count m,
    which means 0 to m - 1 as in abcvoting, or 1 to m if a ballot has m. `weights` has one number a
    ballot; a float stands for the decimal that it prints as.
    """
    is_profile = hasattr(source, "num_cand") and hasattr(source, "cand_names")
    has_own = is_profile or isinstance(source, Election | str | os.PathLike)
    if has_own and (candidates is not None or weights is not None):
        raise InputError("`candidates` and `weights` are only for a list of approval sets")
    if isinstance(source, Election):
        return source
    if isinstance(source, str | os.PathLike):
        return read_election(source)
    if is_profile:
        return _from_profile(source)
    return _from_sets(source, candidates, weights)


def _from_profile(profile: Any) -> Election:
    ballots, weights = [voter.approved for voter in profile], [voter.weight for voter in profile]
    names = [clean(str(name)) for name in profile.cand_names]
    return _from_sets(ballots, range(profile.num_cand), weights, names)


def _from_sets(
    source: object, candidates: object, weights: object, names: list[str] | None = None
) -> Election:
    ballots = [
        [_id(c, f"ballot {i}") for c in _members(ballot, f"ballot {i}")]
        for i, ballot in enumerate(_members(source, "the election"), 1)
    ]
    ids = _ids(candidates, {c for ballot in ballots for c in ballot})
    number = {c: i for i, c in enumerate(ids, 1)}
    if len(number) < len(ids):
        twice = next(c for i, c in enumerate(ids, 1) if number[c] != i)
        raise InputError(f"`candidates` lists {show(twice)} twice")
    shares = None if weights is None else _members(weights, "`weights`")
    if shares is not None and len(shares) != len(ballots):
        raise InputError(f"{len(shares)} weights for {len(ballots)} ballots")
    tally = Tally()
    for i, ballot in enumerate(ballots, 1):
        if unknown := [c for c in ballot if c not in number]:
            raise InputError(f"ballot {i}: {show(unknown[0])} is not among the candidates")
        if len(set(ballot)) < len(ballot):  # most likely a row of 0s and 1s
            twice = Counter(ballot).most_common(1)[0][0]
            raise InputError(f"ballot {i} lists {show(twice)} twice; list who is approved, once")
        share = None if shares is None else _weight(shares[i - 1], f"ballot {i}")
        tally.add([number[c] for c in ballot], 1, share)
    return tally.election(ids, names)


def _ids(candidates: object, used: set[str]) -> list[str]:
    if candidates is None:
        return sorted(used, key=natural_order)
    if isinstance(candidates, Integral):
        size = check_size(int(candidates), "`candidates`")
        first = 1 if str(size) in used and "0" not in used else 0
        return [str(c) for c in range(first, first + size)]
    ids = [_id(c, "`candidates`") for c in _members(candidates, "`candidates`")]
    return sorted(ids, key=natural_order) if isinstance(candidates, set | frozenset) else ids


def _members(value: object, what: str) -> list[object]:
    # A string or a dict is iterable too, but not in the way that its author meant.
    is_dict = isinstance(value, Mapping) and bool(value)
    if is_dict or isinstance(value, str | bytes) or not isinstance(value, Iterable):
        raise InputError(f"{what} must be a list or a set, not {type(value).__name__}")
    return list(value)


def _id(value: object, place: str) -> str:
    if isinstance(value, bool) or not isinstance(value, str | Integral) or not clean(str(value)):
        raise InputError(f"{place}: {show(str(value))} is not an integer or a name")
    return clean(str(value))


def _weight(value: object, place: str) -> Fraction:
    if isinstance(value, Rational) and int(value.numerator) > 0:
        return Fraction(int(value.numerator), int(value.denominator))
    return weight(str(value), place)
