"""From a file to JSON values, refusing whatever two readers might take differently."""

import gzip
import io
import json
import os
import zlib
from typing import Any, NoReturn

from verifier.errors import Malformed, quoted
from verifier.limits import Limits


def read_bytes(path: str | os.PathLike[str], limits: Limits) -> bytes:
    try:
        with open(path, "rb") as file:
            return _read_within(file, limits)
    except OSError as error:
        raise Malformed(f"cannot read the file: {error.strerror}") from None


def parse(data: bytes, limits: Limits) -> Any:
    if data.startswith(b"\x1f\x8b"):
        try:
            data = _read_within(gzip.GzipFile(fileobj=io.BytesIO(data)), limits)
        except (OSError, EOFError, zlib.error) as error:
            raise Malformed(f"broken gzip data: {error}") from None
    limits.check("bytes", len(data))
    # Every value follows one of these marks, so this bounds the parser's memory beforehand.
    limits.check("JSON values", sum(data.count(mark) for mark in b"[{,:"))
    longest = limits["characters in a number"]

    def integer(text: str) -> int:
        if len(text) > longest:
            limits.check("characters in a number", len(text))
        return int(text)

    try:
        return json.loads(
            data,
            object_pairs_hook=_object,
            parse_int=integer,
            parse_float=_no_float,
            parse_constant=_no_float,
        )
    except RecursionError:
        raise Malformed("the JSON is nested too deeply") from None
    except ValueError as error:
        raise Malformed(f"not complete, valid JSON: {error}") from None


def _read_within(file: io.BufferedIOBase, limits: Limits) -> bytes:
    data = bytearray()
    while chunk := file.read(2**20):
        data += chunk
        limits.check("bytes", len(data))
    return bytes(data)


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    result = {}
    for key, value in pairs:
        if key in result:
            raise Malformed(f"the key {quoted(key)} appears twice in one object")
        result[key] = value
    return result


def _no_float(text: str) -> NoReturn:
    raise Malformed(f'{quoted(text)} is a float; write an integer, or a rational like "1/2"')
