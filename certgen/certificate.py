"""A certificate that the verifier has accepted. Nothing else is ever written or typeset."""

import gzip
import hashlib
import json
import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Self

from certgen.cell import Json, spell
from certgen.elections import Election
from certgen.errors import InputError
from certgen.files import write_atomically
from verifier import Limits, Rejected, verify
from verifier.reading import parse, read_bytes

_WIDTH = 100


@dataclass(frozen=True, repr=False)
class Certificate:
    content: bytes  # of the file
    data: Json  # the same, parsed
    reports: list[Json]  # the verifier's, one for each claim
    undecided: tuple[str, ...] = ()  # claims that were asked for and are not in it, with reasons
    notes: tuple[str, ...] = ()

    def __repr__(self) -> str:
        return f"Certificate({[report['statement'] for report in self.reports]})"

    @classmethod
    def load(cls, path: str | os.PathLike[str], *, jobs: int = 1, limit_factor: int = 1) -> Self:
        limits = Limits(limit_factor)
        try:
            content = read_bytes(path, limits)
            reports = verify(content, jobs=jobs, limits=limits)
        except Rejected as error:
            raise InputError(f"{os.fspath(path)} does not verify: {error}") from None
        return cls(content, parse(content, limits), reports)

    @property
    def sha256(self) -> str:
        return hashlib.sha256(self.content).hexdigest()

    def latex(self, *, standalone: bool = False) -> str:
        from certgen.latex import render

        return render([self], standalone=standalone)

    def write(self, path: str | os.PathLike[str] = "certificate.json") -> tuple[Path, Path]:
        """Write the JSON (gzipped for a name in .gz) and the LaTeX beside it; return both paths."""
        json_path, tex_path = output_paths(path)
        packed, content = self.content.startswith(b"\x1f\x8b"), self.content
        if json_path.suffix.lower() != ".gz":
            content = gzip.decompress(content) if packed else content
        elif not packed:
            content = compressed(content)
        latex = replace(self, content=content).latex()
        write_atomically({json_path: content, tex_path: latex.encode()})
        return json_path, tex_path


def output_paths(path: str | os.PathLike[str]) -> tuple[Path, Path]:
    path = Path(path)
    for suffix in (".json", ".json.gz"):
        if path.name.lower().endswith(suffix):
            return path, path.with_name(path.name[: -len(suffix)] + ".tex")
    raise InputError(f"cannot write {path}: a certificate's name must end in .json or .json.gz")


def document(claims: Sequence[Json], election: Election | None = None) -> Json:
    data: Json = {"format": "certgen-certificate", "version": 1, "claims": list(claims)}
    if election is not None:
        ballots = {spell(ballot.approved): ballot for ballot in election.ballots}
        weights = {key: str(b.weight) for key, b in ballots.items() if b.weight != b.voters}
        candidates = zip(election.ids, election.names, strict=True)
        data["election"] = {
            "sha256": election.sha256,
            "notes": list(election.notes),
            "candidates": [{"id": id_, "name": name} for id_, name in candidates],
            "ballots": {key: ballot.voters for key, ballot in ballots.items()},
            **({"weights": weights} if weights else {}),
        }
    return data


def serialise(data: Json) -> bytes:
    return (_layout(data, 0) + "\n").encode()


def compressed(content: bytes) -> bytes:
    return gzip.compress(content, mtime=0)  # no time stamp, so the same bytes every time


def _layout(value: Any, depth: int) -> str:
    """Short lists and objects on one line, and others with a line for each item."""
    if isinstance(value, dict):
        parts = [f"{json.dumps(key)}: {_layout(item, depth + 1)}" for key, item in value.items()]
        left, right = "{}"
    elif isinstance(value, list):
        parts = [_layout(item, depth + 1) for item in value]
        left, right = "[]"
    else:
        return json.dumps(value)
    if sum(map(len, parts)) + 2 * len(parts) <= _WIDTH:
        return left + ", ".join(parts) + right
    indent = "\n" + " " * min(depth, 20)
    return f"{left}{indent} " + f",{indent} ".join(parts) + indent + right
