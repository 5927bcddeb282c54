"""For the typesetting of relations, until it imports these from `certgen.report`."""

from certgen.report.outcome import Group, Outcome

__all__ = ["Group", "Outcome"]
