"""CSV and TSV files."""

from certgen.elections.model import Election
from certgen.elections.options import ReadOptions
from certgen.errors import InputError


def read_sheet(text: str, kind: str, options: ReadOptions) -> Election:
    raise InputError("CSV files cannot be read yet")
