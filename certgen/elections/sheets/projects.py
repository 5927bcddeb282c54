"""The projects that a sheet of votes is about, and how its names find them."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from certgen.elections.sheets.words import grid_name, name_key
from certgen.elections.values import show, show_all
from certgen.errors import InputError


@dataclass(frozen=True)
class Projects:
    ids: list[str]  # distinct, even by `name_key`
    names: list[str]  # empty where there is none
    costs: list[Fraction]  # none if they are not asked for
    currency: str = ""
    funded: tuple[int, ...] | None = None
    notes: Sequence[str] = ()

    @cached_property
    def labels(self) -> dict[str, str]:
        """The ids and names, by their `name_key`."""
        return {name_key(label): label for label in (*self._by_id, *self.names, *self.ids) if label}

    @cached_property
    def _by_id(self) -> dict[str, set[int]]:
        """A column with gaps often comes back from other programs with 7.0 for 7."""
        index = _index(self.ids)
        return {f"{key}.0": found for key, found in index.items() if key.isdigit()} | index

    def find(self, wanted: Collection[str]) -> dict[str, int]:
        """The number of each. All are ids if they can be, else all are names, else some of each."""
        by_id, by_name = self._by_id, _index(self.names)
        either = {key: by_id.get(key, set()) | by_name.get(key, set()) for key in self.labels}
        keys = {label: self._key(label) for label in wanted}
        index = next(i for i in (by_id, by_name, either) if i.keys() >= set(keys.values()))
        for label, key in keys.items():
            if len(index[key]) > 1:
                ids = show_all(self.ids[c - 1] for c in sorted(index[key]))
                raise InputError(f"{show(label)} fits the projects {ids}; give the votes by id")
        return {label: min(index[key]) for label, key in keys.items()}

    def _key(self, label: str) -> str:
        in_brackets = grid_name(label)
        for key in (name_key(label), name_key(in_brackets[1] if in_brackets else label)):
            if key in self.labels:
                return key
        raise InputError(
            f"{show(label)} is not among the projects, whose ids are {show_all(self.ids)}; list "
            "it with its cost, or leave a column that is no project out of --ballot-columns"
        )


def _index(labels: list[str]) -> dict[str, set[int]]:
    index: dict[str, set[int]] = {}
    for c, label in enumerate(labels, 1):
        index.setdefault(name_key(label), set()).add(c)
    return index
