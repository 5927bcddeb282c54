"""What a page carries so that it can check itself: the certificate, the verifier and Python."""

import gzip
import hashlib
import io
import zipfile
from base64 import b64encode
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

import verifier
from certgen.definitions.cell import Json
from certgen.page import runtime

_LARGEST_PLAIN = 800_000  # bytes; a larger certificate is gzipped, which `verify` reads too


class Download(NamedTuple):
    name: str
    address: str  # the button checks these very bytes
    size: int
    sha256: str


def download(content: bytes) -> Download:
    packed = content.startswith(b"\x1f\x8b")
    if not packed and len(content) > _LARGEST_PLAIN:
        packed, content = True, gzip.compress(content, mtime=0)
    return Download(
        "certificate.json.gz" if packed else "certificate.json",
        f"data:application/{'gzip' if packed else 'json'};base64,{_base64(content)}",
        len(content),
        hashlib.sha256(content).hexdigest(),
    )


def checker(carried: Mapping[str, bytes]) -> Json:
    """For check.js, which fetches each file of the runtime that is not `carried`."""
    return {
        "verifier": _base64(_verifier()),
        "address": runtime.ADDRESS,
        "size": runtime.SIZE,
        "sha256": runtime.SHA256,
        "carried": {
            name: _base64(gzip.compress(data, 6, mtime=0)) for name, data in carried.items()
        },
    }


def _verifier() -> bytes:
    """The package's own sources in a zip file, which has the same bytes every time."""
    folder, packed = Path(verifier.__file__).parent, io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for path in sorted(folder.rglob("*.py")):
            entry = zipfile.ZipInfo(path.relative_to(folder.parent).as_posix())
            archive.writestr(entry, path.read_bytes(), zipfile.ZIP_DEFLATED)
    return packed.getvalue()


def _base64(content: bytes) -> str:
    return b64encode(content).decode()
