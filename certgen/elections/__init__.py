"""Approval elections, from files and from Python objects."""

from certgen.elections.candidates import find_candidates
from certgen.elections.files import read_election
from certgen.elections.model import Ballot, Election
from certgen.elections.objects import as_election
from certgen.elections.options import ReadOptions, add_read_options, read_options

__all__ = [
    "Ballot",
    "Election",
    "ReadOptions",
    "add_read_options",
    "as_election",
    "find_candidates",
    "read_election",
    "read_options",
]
