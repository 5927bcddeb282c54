"""Logs of finished tasks, so that a stopped search can go on.

Each command writes a log of its own, and locks it while it runs. It may read another command's
log, and never changes, renames or removes it.

Format, version 1. The first line is a JSON object with `format`, `version` and `command`. Commands
that differ only in `command.goal` can use each other's records. A log without a goal belongs to any
of them, and is removed by one that has proved every tree in it.

Each further line is a checksum, a space and a record. The checksum is the SHA-256, in hex, of the
first line with its line break and then the record. A record is the JSON list of:

    key      the tree's name, "|", and the path as a JSON list of [split, case]
    split    what the node splits on. In a case tree [W, null], or [F, inactive] for a split on the
             best committee; sets are masks there, with candidate c as bit c-1, and so are cases
    cases    a list of [case, n], where n is a position in `entries`, or null if it stays open
    entries  the leaves, as in the certificate
"""

import hashlib
import json
import os
import re
import secrets
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

from certgen.definitions.cell import Json
from certgen.errors import InputError
from certgen.runs.reporter import Reporter

_FORMAT = {"format": "certgen-checkpoint", "version": 1}
_LONGEST_HEADER = 2**16
_SUFFIX_BYTES = 4  # in hex, they tell the logs at one place apart


class _Record(NamedTuple):
    body: bytes  # as JSON, which takes far less memory than its values
    borrowed: bool


class _Log:
    """One file. Checksums catch damage; what guards the result is the verifier."""

    def __init__(self, path: Path, file: BinaryIO, header: bytes) -> None:
        self.path, self.file, self.header = path, file, header
        self.trees: set[str] = set()  # that it has records of
        self.size = 0  # of its sound part

    def read(self) -> Iterator[tuple[str, bytes]]:
        """The keys and bodies of the records up to the first bad line."""
        self.file.seek(0)
        if self.file.readline(_LONGEST_HEADER) != self.header:
            return
        self.size = len(self.header)
        for line in self.file:
            body = line.partition(b" ")[2][:-1]
            key = re.match(rb'\[("(?:[^"\\]|\\.)*"),', body)
            if key is None or line != self._line(body):
                return
            self.size += len(line)
            yield self._noted(json.loads(key[1])), body

    def append(self, key: str, body: bytes) -> None:
        self.file.seek(self.size)
        self.size += self.file.write(self.header * (self.size == 0) + self._line(body))
        self.file.flush()
        self._noted(key)

    def _noted(self, key: str) -> str:
        self.trees.add(_tree_of(key))
        return key

    def _line(self, body: bytes) -> bytes:
        return hashlib.sha256(self.header + body).hexdigest().encode() + b" " + body + b"\n"


class Checkpoint:
    """The logs at one place: the file of that name, and those with a suffix after it."""

    def __init__(self, place: str | os.PathLike[str] | None) -> None:
        self._place = None if place is None else Path(place)
        self._reporter = Reporter()
        self._header = b""  # of this command; nothing is saved while it is empty
        self._logs: list[_Log] = []  # those that we have locked; we append to the first
        self._records: dict[str, _Record] = {}
        self._trees: set[str] = set()  # that this run has asked about
        self._found: set[str] = set()  # that records were read of

    @property
    def resumed(self) -> bool:
        return bool(self._found)

    @property
    def file(self) -> Path | None:
        """Where this command's progress is, if it has any."""
        return next((log.path for log in self._logs if log.trees and log.path.exists()), None)

    def open(self, search: Json, goal: Json, reporter: Reporter) -> None:
        """Commands with the same `search` can use each other's records; `goal` tells them apart."""
        if self._place is None:
            return
        self._header, self._reporter = _header({**search, "goal": goal}), reporter
        self._logs, self._records, self._trees = [], {}, set()
        try:
            sources = [path for path in _files_at(self._place) if self._read(path, search)]
        except OSError as error:
            self.close()
            raise InputError(
                f"cannot use {error.filename or self._place}: {error.strerror}"
            ) from None
        self._found = set(map(_tree_of, self._records))
        if self.resumed:
            holds = "holds" if len(sources) == 1 else "hold"
            names = " and ".join(map(str, sources))
            reporter.notice(f"resuming from {names}, which {holds} {len(self._records):,} splits")

    def holds(self, tree: str) -> bool:
        """Whether records of this tree were read."""
        return tree in self._found

    def get(self, tree: str, path: object) -> list[Any] | None:
        self._trees.add(tree)
        if not self._records or (record := self._records.pop(_key(tree, path), None)) is None:
            return None
        try:
            key, *fields = json.loads(record.body)
        except ValueError:
            return None
        if record.borrowed:  # its owner may finish and remove it before we do
            self._save(key, record.body)
        return list(fields)

    def put(self, tree: str, path: object, fields: list[Any]) -> None:
        key = _key(tree, path)
        self._save(key, _compact([key, *fields]).encode())

    @property
    def saving(self) -> bool:
        return bool(self._header)

    def distrust(self) -> None:
        """Forget what was read, and empty our own logs."""
        self._records.clear()
        self._found.clear()
        for log in self._logs:
            log.size, log.trees = 0, set()
            with suppress(OSError):
                log.file.truncate(0)

    def close(self) -> None:
        self._header = b""
        self._records.clear()
        for log in self._logs:
            with suppress(OSError):  # a failed write was reported when it happened
                log.file.close()

    def remove(self) -> None:
        """Once the results are on disk. A log stays if it holds more, or is in use again."""
        self.close()
        for log in self._logs:
            if log.trees <= self._trees:
                with suppress(OSError):
                    with log.path.open("r+b") as file:
                        if not _lock(file) or os.fstat(file.fileno()).st_size != log.size:
                            continue
                        if sys.platform != "win32":
                            log.path.unlink()
                    if sys.platform == "win32":  # where an open file cannot be removed
                        log.path.unlink()

    def _read(self, path: Path, search: Json) -> bool:
        """Take the log over if it is ours and free, or else borrow from it. Has it any records?"""
        with path.open("rb") as file:
            header = file.readline(_LONGEST_HEADER)
            # A log that names no goal belongs to whichever command can use it.
            ours = self._header.startswith(header) or header == _header(search)
            if ours and (log := self._take(path, header)):
                return bool(log.trees)
            if _search_of(header) != search:
                self._reporter.notice(
                    f"the checkpoint {path} is cut short or belongs to another problem; "
                    "it is not used, and stays as it is"
                )
                return False
            log = _Log(path, file, header)
            for key, body in log.read():
                self._records.setdefault(key, _Record(body, borrowed=True))
            return bool(log.trees)

    def _take(self, path: Path, header: bytes) -> _Log | None:
        file = path.open("r+b")
        if not _lock(file):
            file.close()
            return None
        log = _Log(path, file, header if header.endswith(b"\n") else self._header)
        self._logs.append(log)
        self._records.update((key, _Record(body, borrowed=False)) for key, body in log.read())
        if log.size < os.fstat(file.fileno()).st_size:
            file.truncate(log.size)
            self._reporter.notice(f"the checkpoint {path} is cut short or damaged; redoing its end")
        return log

    def _save(self, key: str, body: bytes) -> None:
        if self._place is None or not self.saving:
            return
        try:
            if not self._logs:
                self._logs.append(_new_log(self._place, self._header))
            self._logs[0].append(key, body)
        except OSError as error:
            self._reporter.notice(f"progress is not saved to {self._place}: {error.strerror}")
            self._header = b""


def _new_log(place: Path, header: bytes) -> _Log:
    path = place
    while True:
        with suppress(FileExistsError):
            file = path.open("x+b")
            if _lock(file):
                return _Log(path, file, header)
            file.close()
        path = place.with_name(f"{place.name}.{secrets.token_hex(_SUFFIX_BYTES)}")


def _files_at(place: Path) -> list[Path]:
    name = re.compile(rf"{re.escape(place.name)}(\.[0-9a-f]{{{2 * _SUFFIX_BYTES}}})?")
    folder = place.parent.iterdir() if place.parent.is_dir() else ()
    return sorted(path for path in folder if name.fullmatch(path.name) and path.is_file())


def _lock(file: BinaryIO) -> bool:
    """The system lifts the lock when the file is closed, also after a kill."""
    if sys.platform != "win32":
        import fcntl

        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            return False
        except OSError:  # a file system without locks is no reason to lose progress
            pass
    return os.fstat(file.fileno()).st_nlink > 0  # or its owner has just removed it


def _header(command: Json) -> bytes:
    return json.dumps({**_FORMAT, "command": command}, sort_keys=True).encode() + b"\n"


def _search_of(header: bytes) -> Json | None:
    with suppress(ValueError, TypeError, LookupError, AttributeError, RecursionError):
        command = json.loads(header)["command"]
        if header == _header(command):
            return {name: value for name, value in command.items() if name != "goal"}
    return None


def _key(tree: str, path: object) -> str:
    return f"{tree}|{_compact(path)}"


def _tree_of(key: str) -> str:
    return key.partition("|[")[0]


def _compact(value: object) -> str:
    return json.dumps(value, separators=(",", ":"))
