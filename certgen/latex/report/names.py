"""The ids and names of an election's candidates, in as much room as there is."""

from typing import NamedTuple

from certgen.latex.maths import candidate
from certgen.latex.table import width
from certgen.latex.text import text
from certgen.report.voters import Set, Voters

MOST_LISTED = 100
_ROOM = 1500  # em for the names of one list: about half a page
_NAME, _LEAST_NAME, _ID = 60, 16, 45  # em


class Listing(NamedTuple):
    labels: dict[int, str]
    omitted: int


class Names:
    def __init__(self, voters: Voters) -> None:
        self.candidates = voters.names
        self.distinct = any(item.name != item.id for item in self.candidates.values())

    def label(self, c: int, most: float) -> str:
        """The candidate's symbol and name, within about `most` em."""
        symbol, item = f"${candidate(c)}$~", self.candidates[c]
        if item.name == f"c{c}":
            return symbol
        return symbol + text(_apart(item.name or item.id), most - width(symbol))

    def listing(self, candidates: Set) -> Listing:
        """Names are shortened to fit, then left out, and at last the list is cut."""
        most = min(_NAME, _ROOM / max(1, len(candidates)))
        labels = {}
        for c in sorted(candidates)[:MOST_LISTED]:
            item = self.candidates[c]
            label = text(item.id, _ID)
            if item.name not in ("", item.id) and most >= _LEAST_NAME:
                label = f"{text(item.name, most)} ({label})"
            labels[c] = f"${candidate(c)}$~{_apart(label)}"
        return Listing(labels, len(candidates) - len(labels))


def _apart(label: str) -> str:
    """A bare number would run into the index of the symbol before it."""
    return f"({label})" if label.isdigit() else label
