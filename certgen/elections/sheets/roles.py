"""The columns of a sheet, and the roles that they can have."""

import re
from dataclasses import dataclass
from enum import Enum, auto

from certgen.elections.sheets.row import Fault
from certgen.elections.sheets.words import (
    Topic,
    grid_name,
    is_number,
    is_sequence,
    mark,
    name_key,
    topic,
)
from certgen.elections.values import clean, fold, shorten, show, ungroup


class Role(Enum):
    APPROVALS = auto()  # one candidate's marks, or lists of names
    COUNT = auto()  # how many voters a row stands for
    WEIGHT = auto()  # the weight of each of them
    VOTER = auto()  # who cast the ballot
    JOINING = auto()  # the same, where rows with one value are one voter
    REMARK = auto()  # or a time
    ABSTENTION = auto()  # marks for approving nobody
    LEFT_OUT = auto()  # by an option that names other columns


@dataclass(eq=False)
class Column:
    index: int  # from 0
    heading: str  # may be empty
    cells: list[str]  # without the empty ones
    role: Role = Role.APPROVALS

    @property
    def label(self) -> str:
        return f"column {self.index + 1}" + (f" ({show(self.heading)})" if self.heading else "")

    @property
    def fault(self) -> Fault | None:
        cells = [self.heading, *self.cells]
        has_one = Fault in map(type, cells)  # far quicker than the search
        return next(cell for cell in cells if isinstance(cell, Fault)) if has_one else None

    @property
    def has_marks(self) -> bool:
        return all(mark(cell) is not None for cell in set(self.cells))

    @property
    def has_numbers(self) -> bool:
        """`60 000` is one, but a column of nothing but `101 102` more likely lists codes."""
        cells = set(self.cells)
        if not all(re.fullmatch("[1-9][0-9]{2}( [1-9][0-9]{2})*", cell) for cell in cells):
            return all(is_number(ungroup(cell)) for cell in cells)
        return bool(cells) and all(map(is_number, cells))

    @property
    def asks_for_names(self) -> bool:
        """Whether the heading is a question, or a word such as `Choice 2`."""
        plural = fold(self.heading) in ("votes", "ballots") and not self.has_numbers
        return plural or topic(self.heading) is Topic.CHOICE

    @property
    def may_add_up(self) -> bool:
        return fold(self.heading) in ("total", "sum")

    @property
    def is_doubtful_count(self) -> bool:
        """`Total` may add up a row, `N` may be a candidate, and `Votes` may number the rows."""
        if self.role is not Role.COUNT or topic(self.heading) is not Topic.QUANTITY:
            return False
        candidate = fold(self.heading) == "n" and self.has_marks
        return self.may_add_up or candidate or is_sequence(self.cells)

    @property
    def spellings(self) -> set[str]:
        """The keys of the names by which `--candidates` may mean this column."""
        parts = grid_name(clean(self.heading))
        return {name_key(self.heading), name_key(parts[1] if parts else self.heading)}


@dataclass
class Columns:
    all: list[Column]  # those with a heading or a cell
    marked: bool = False  # each column of approvals is a candidate, rather than a list of names

    @property
    def approvals(self) -> list[Column]:
        return self.having(Role.APPROVALS)

    def having(self, *roles: Role) -> list[Column]:
        return [column for column in self.all if column.role in roles]

    def first(self, role: Role) -> Column | None:
        return next(iter(self.having(role)), None)

    def notes(self) -> list[str]:
        """What becomes of every column that holds no approvals."""
        numbers = [column for column in self.having(Role.LEFT_OUT) if column.has_numbers]
        ignored = self.having(Role.VOTER, Role.REMARK)
        left_out = [column for column in self.having(Role.LEFT_OUT) if not column.has_numbers]
        sentences = {
            "Rows with the same value in {} are one voter.": self.having(Role.JOINING),
            "The number of voters in each row is read from {}.": self.having(Role.COUNT),
            "Each voter's weight is read from {}.": self.having(Role.WEIGHT),
            "Ignored as ids, times or remarks: {}.": ignored,
            "Left out: {}.": left_out,
            "Numbers are left out: {}. To use a column of them, pass --weight-column or "
            "--count-column.": numbers,
            "Read as approving nobody, unless --candidates lists it: {}.": self.having(
                Role.ABSTENTION
            ),
        }
        return [
            sentence.format(shorten([column.label for column in found]))
            for sentence, found in sentences.items()
            if found
        ]
