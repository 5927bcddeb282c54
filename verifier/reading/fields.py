"""Typed access to JSON values that remember their place, for error messages."""

import re
from collections.abc import Callable, Collection, Iterator
from fractions import Fraction
from functools import lru_cache
from typing import Any, TypeVar, TypeVarTuple

from verifier.errors import Malformed, OverLimit, WrongProof, braces, quoted
from verifier.reading.limits import Limits
from verifier.rules.base import Set, Weight

T = TypeVar("T")
A = TypeVarTuple("A")

_RATIONAL = re.compile(r"-?[0-9]+(/[1-9][0-9]*)?")
_SET = re.compile(r"([1-9][0-9]{0,17}(,[1-9][0-9]{0,17})*+)?")
_SHORT = 100  # characters: no limit refuses such a number


class Context:
    """What the fields of one file share."""

    def __init__(self, limits: Limits, version: int = 1) -> None:
        self.limits, self.version = limits, version
        self.sets: dict[str, Set] = {}  # by spelling; most sets come many times
        self.unused: list[Field] = []  # parts of the file that no proof refers to


class Field:
    __slots__ = ("context", "label", "parent", "value")

    def __init__(
        self,
        value: Any,
        context: Context,
        parent: "Field | None" = None,
        label: str | int = "certificate",
    ) -> None:
        self.value, self.context, self.parent, self.label = value, context, parent, label

    @property
    def limits(self) -> Limits:
        return self.context.limits

    def __str__(self) -> str:
        """The place."""
        field, trail = self, ""
        while field.parent is not None:
            label = field.label if isinstance(field.label, int) else quoted(field.label)
            word = re.fullmatch(r"[a-z_]{1,20}", str(field.label))
            field, trail = field.parent, (f".{field.label}" if word else f"[{label}]") + trail
        return f"{field.label}{trail}"

    def malformed(self, message: str) -> Malformed:
        return Malformed(f"{self}: {message}")

    def wrong(self, message: str) -> WrongProof:
        return WrongProof(f"{self}: {message}")

    def build(self, kind: Callable[[*A], T], *args: *A) -> T:
        """A value of a type that checks its own conditions."""
        try:
            return kind(*args)
        except WrongProof as error:
            raise self.wrong(str(error)) from None

    def since_version(self, version: int) -> None:
        if self.context.version < version:
            raise self.malformed(f"this is not in version {self.context.version} of the format")

    def part(self, value: Any) -> "Field":
        """A piece of this field's value, such as one side of a string."""
        return Field(value, self.context, self.parent, self.label)

    def typed(self, kind: type, name: str) -> Any:
        if type(self.value) is not kind:  # not isinstance: a boolean is no integer here
            raise self.malformed(f"expected {name}")
        return self.value

    def __contains__(self, key: str) -> bool:
        return key in self.typed(dict, "an object")

    def __getitem__(self, key: str) -> "Field":
        if key not in self:
            raise self.malformed(f"the field {quoted(key)} is missing")
        return Field(self.value[key], self.context, self, key)

    def only(self, *keys: str) -> None:
        """Refuse other fields. A missing one is noticed when it is read."""
        for key in self.typed(dict, "an object"):
            if key not in keys:
                raise self.malformed(f"unknown field {quoted(key)}")

    def entries(self) -> Iterator[tuple["Field", "Field"]]:
        for key, value in self.typed(dict, "an object").items():
            yield Field(key, self.context, self, key), Field(value, self.context, self, key)

    def listed(self, what: str, read_key: Callable[["Field"], T]) -> Iterator[tuple[T, "Field"]]:
        """The entries of a map whose keys a rule enumerates, to which a misspelt one is extra."""
        for key, value in self.entries():
            try:
                found = read_key(key)
            except OverLimit:
                raise
            except Malformed:
                raise self.wrong(f"{quoted(key.value)} is not a {what} here") from None
            yield found, value

    def items(self, length: int | None = None) -> Iterator["Field"]:
        values = self.typed(list, "a list")
        if length is not None and len(values) != length:
            raise self.wrong(f"expected {length} items, found {len(values)}")
        return (Field(value, self.context, self, i) for i, value in enumerate(values))

    def text(self) -> str:
        return str(self.typed(str, "a string"))

    def boolean(self) -> bool:
        return bool(self.typed(bool, "true or false"))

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

    def digits(self) -> int:
        """A whole number inside a string."""
        number = self.rational()
        if number.denominator != 1 or number < 0:
            raise self.malformed(f"{quoted(self.value)} is not a whole number")
        return number.numerator

    def rational(self) -> Fraction:
        text = self.typed(str, 'a rational as a string, like "1/2"')
        self.limits.check("characters in a number", len(text))
        if (number := _rational(text)) is None:
            raise self.malformed(f'{quoted(text)} is not a rational in lowest terms, like "1/2"')
        return number

    def weight(self) -> Weight:
        if (number := self.rational()).numerator < 0:
            raise self.wrong(f"{number} is negative")
        return number

    def weights(self, length: int) -> list[Weight]:
        items = self.items(length)
        if all(type(text) is str and len(text) <= _SHORT for text in self.value):
            numbers = [n for n in map(_rational, self.value) if n is not None and n.numerator >= 0]
            if len(numbers) == length:
                return numbers
        return [item.weight() for item in items]  # slower, but it names the fault

    def candidates(self, m: int | None) -> Set:
        """A set of candidates from 1..m, or of any positive numbers if m is None."""
        text = self.typed(str, 'a set as a string, like "1,2,5"')
        if (members := self.context.sets.get(text)) is None:
            members = self.context.sets[text] = self._new_set(text)
        if m is not None and members and max(members) > m:
            raise self.wrong(f"{braces(members)} is not within the candidates 1..{m}")
        return members

    def _new_set(self, text: str) -> Set:
        self.limits.check("candidates", text.count(","))
        if _SET.fullmatch(text):
            listed = list(map(int, text.split(","))) if text else []
            if listed == sorted(members := frozenset(listed)):
                return members
        raise self.malformed(f'{quoted(text)} is not a set in increasing order, like "1,2,5"')


@lru_cache(maxsize=4096)
def _rational(text: str) -> Fraction | None:
    number = Fraction(text) if _RATIONAL.fullmatch(text) else None
    return number if str(number) == text else None
