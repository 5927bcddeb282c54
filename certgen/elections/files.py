"""Opens an election file and hands it to the reader for its format."""

import hashlib
import os
from dataclasses import replace
from pathlib import Path

from certgen.elections.abcyaml import read_abc_yaml
from certgen.elections.changes import with_budget, without
from certgen.elections.model import Election
from certgen.elections.options import FORMATS, PREFLIB, SHEETS, ReadOptions
from certgen.elections.pabulib import read_pabulib
from certgen.elections.preflib import read_preflib
from certgen.elections.sheets import read_sheet
from certgen.elections.text import decode, read_bytes
from certgen.errors import InputError

_ALIASES = {"yml": "yaml", "tab": "tsv", "xlsm": "xlsx"}
_READ = f"one of the formats that are read: {', '.join(FORMATS)}"
_NOT_READ = {
    "blt": "BLT",
    "abif": "ABIF",
    "wmd": "PrefLib matching",
    "xls": "old Excel",
    "ods": "OpenDocument",
    "numbers": "Numbers",
}


def read_election(path: str | os.PathLike[str], options: ReadOptions | None = None) -> Election:
    """The election in a file. Its `notes` are for the user; an `InputError` names the file."""
    options = options or ReadOptions()
    return changed(read_unchanged(path, options), options)


def read_unchanged(path: str | os.PathLike[str], options: ReadOptions) -> Election:
    """With all its candidates, and with its own budget if it has one."""
    name = os.fspath(path)
    try:
        return _read(Path(name), options)
    except InputError as error:
        raise InputError(f"{name if name.isprintable() else repr(name)}: {error}") from None


def changed(election: Election, options: ReadOptions) -> Election:
    if options.budget is not None:
        election = with_budget(election, options.budget, options.decimal_mark)
    return without(election, options.exclude, options.min_votes)


def file_format(path: str | os.PathLike[str], options: ReadOptions) -> str:
    """The format that the options name, or else the file's extension."""
    kind = (options.format or Path(path).suffix).lower().rpartition(".")[2]
    return _ALIASES.get(kind, kind)


def _read(path: Path, options: ReadOptions) -> Election:
    data = read_bytes(path)
    kind = file_format(path, options)
    if kind in _NOT_READ:
        raise InputError(f"the {_NOT_READ[kind]} format is not read; convert it to {_READ}")
    if kind not in FORMATS and not options.format:
        decode(data, options.encoding)  # says so if the file is packed, where no format would help
        raise InputError(f"unknown extension; pass --format if it is {_READ}")
    options.check(kind)
    if kind in SHEETS:
        election = read_sheet(data, kind, options)
    elif kind in PREFLIB:
        election = read_preflib(decode(data, options.encoding), kind, path, options)
    elif kind == "yaml":
        election = read_abc_yaml(decode(data, options.encoding))
    else:
        election = read_pabulib(decode(data, options.encoding), options)
    return replace(election, sha256=hashlib.sha256(data).hexdigest())
