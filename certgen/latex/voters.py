"""For the typesetting of cells, until it imports these from `certgen.report`."""

from certgen.report.voters import MOST_BALLOTS, Voters

__all__ = ["MOST_BALLOTS", "Voters"]
