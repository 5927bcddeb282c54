"""Typed access to JSON values that remember their place, for error messages."""

import re
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import Any

from verifier.errors import Malformed, WrongProof, braces, quoted
from verifier.limits import Limits

Set = frozenset[int]

_RATIONAL = re.compile(r"-?[0-9]+(/[1-9][0-9]*)?")
_SET = re.compile(r"([1-9][0-9]{0,17}(,[1-9][0-9]{0,17})*+)?")


@dataclass(slots=True)
class Field:
    value: Any
    limits: Limits
    parent: "Field | None" = None
    label: str | int = "certificate"

    def place(self) -> str:
        field, trail = self, ""
        while field.parent is not None:
            label = field.label if isinstance(field.label, int) else quoted(field.label)
            word = re.fullmatch(r"[a-z_]{1,20}", str(field.label))
            field, trail = field.parent, (f".{field.label}" if word else f"[{label}]") + trail
        return f"{field.label}{trail}"

    def malformed(self, message: str) -> Malformed:
        return Malformed(f"{self.place()}: {message}")

    def wrong(self, message: str) -> WrongProof:
        return WrongProof(f"{self.place()}: {message}")

    def typed(self, kind: type, name: str) -> Any:
        if type(self.value) is not kind:  # not isinstance: a boolean is no integer here
            raise self.malformed(f"expected {name}")
        return self.value

    def __contains__(self, key: str) -> bool:
        return key in self.typed(dict, "an object")

    def __getitem__(self, key: str) -> "Field":
        if key not in self:
            raise self.malformed(f"the field {quoted(key)} is missing")
        return Field(self.value[key], self.limits, self, key)

    def only(self, *keys: str) -> None:
        """Refuse other fields. A missing one is noticed when it is read."""
        for key in self.typed(dict, "an object"):
            if key not in keys:
                raise self.malformed(f"unknown field {quoted(key)}")

    def entries(self) -> Iterator[tuple["Field", "Field"]]:
        for key in self.typed(dict, "an object"):
            yield Field(key, self.limits, self, key), self[key]

    def cover(self, keys: Iterable[str], what: str) -> None:
        """Require exactly these keys, which the caller has enumerated itself."""
        extra = set(self.typed(dict, "an object"))
        for key in keys:
            if key not in extra:
                raise self.wrong(f"the {what} {quoted(key)} is missing")
            extra.remove(key)
        if extra:
            raise self.wrong(f"{quoted(min(extra))} is not a {what} here")

    def items(self, length: int | None = None) -> Iterator["Field"]:
        values = self.typed(list, "a list")
        if length is not None and len(values) != length:
            raise self.wrong(f"expected {length} items, found {len(values)}")
        return (Field(value, self.limits, self, i) for i, value in enumerate(values))

    def text(self) -> str:
        return str(self.typed(str, "a string"))

    def choice(self, options: Collection[str]) -> str:
        if self.text() not in options:
            raise self.malformed(f"{quoted(self.value)} is not one of {', '.join(options)}")
        return self.text()

    def integer(self, least: int, most: int | None = None) -> int:
        number = int(self.typed(int, "an integer"))
        if number < least:
            raise self.wrong(f"{number} is below {least}, the least that is allowed here")
        if most is not None and number > most:
            raise self.wrong(f"{number} is above {most}, the most that is allowed here")
        return number

    def rational(self) -> Fraction:
        text = self.typed(str, 'a rational as a string, like "1/2"')
        self.limits.check("characters in a number", len(text))
        if (number := _remembered(text)) is None:
            raise self.malformed(f'{quoted(text)} is not a rational in lowest terms, like "1/2"')
        return number

    def weight(self) -> Fraction:
        if (number := self.rational()).numerator < 0:
            raise self.wrong(f"{number} is negative")
        return number

    def candidates(self, m: int | None) -> Set:
        """A set of candidates from 1..m, or of any positive numbers if m is None."""
        text = self.typed(str, 'a set as a string, like "1,2,5"')
        self.limits.check("candidates", text.count(","))
        members = [int(c) for c in text.split(",") if c] if _SET.fullmatch(text) else None
        if members is None or members != sorted(set(members)):
            raise self.malformed(f'{quoted(text)} is not a set in increasing order, like "1,2,5"')
        if m is not None and members and members[-1] > m:
            raise self.wrong(f"{braces(members)} is not within the candidates 1..{m}")
        return frozenset(members)


def spell(candidates: Iterable[int]) -> str:
    """The one spelling of a set."""
    return ",".join(map(str, sorted(candidates)))


def scaled(number: Fraction | int, denominator: int) -> int:
    """The numerator of `number` over a multiple of its denominator."""
    return number.numerator * (denominator // number.denominator)


def width(*numbers: int) -> int:
    """For how many items, or steps, a number as long as the longest of these counts."""
    return 1 + max(numbers).bit_length() // 256


def _rational(text: str) -> Fraction | None:
    number = Fraction(text) if _RATIONAL.fullmatch(text) else None
    return number if str(number) == text else None


_remembered = lru_cache(maxsize=4096)(_rational)
