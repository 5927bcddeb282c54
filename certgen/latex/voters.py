"""For the typesetting of cells and relations, until it imports these from `certgen.report`."""

from certgen.report.voters import MOST_BALLOTS, Voters

__all__ = ["MOST_BALLOTS", "Voters"]
