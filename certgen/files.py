"""Writing files so that a failure leaves the old ones as they were."""

import os
import secrets
from collections.abc import Iterable, Mapping
from pathlib import Path

from certgen.errors import InputError


def check_writable(paths: Iterable[Path], inputs: Iterable[str | os.PathLike[str]] = ()) -> None:
    """Fail before a long search, and never overwrite what the command reads."""
    sources = [source for source in inputs if os.path.exists(source)]
    for path in paths:
        try:
            if path.exists() and not path.is_file():
                raise InputError(f"cannot write {path}: it is not a regular file")
            if path.exists() and any(path.samefile(source) for source in sources):
                raise InputError(f"cannot write {path}: it is an input; choose another with -o")
            if path.exists() and not os.access(path, os.W_OK):
                raise InputError(f"cannot write {path}: it is read-only")
            probe = _temporary(path)
            probe.touch(exist_ok=False)
            probe.unlink()
        except OSError as error:
            raise InputError(f"cannot write {path}: {error.strerror}") from None


def write_atomically(contents: Mapping[Path, bytes]) -> None:
    """All files are on disk in full before the first one takes its name."""
    check_writable(contents)
    temporaries = {path: _temporary(path) for path in contents}
    try:
        for path, temporary in temporaries.items():
            with temporary.open("xb") as file:
                file.write(contents[path])
                file.flush()
                os.fsync(file.fileno())
        for path, temporary in temporaries.items():
            temporary.replace(os.path.realpath(path))
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None
    finally:
        for temporary in temporaries.values():
            temporary.unlink(missing_ok=True)


def _temporary(path: Path) -> Path:
    return Path(os.path.realpath(path)).with_name(f".certgen-{secrets.token_hex(6)}.tmp")
