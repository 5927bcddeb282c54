"""Looks in a workbook's XML for what python-calamine would pass over.

It gives an error such as #N/A as an empty cell, and a formula as its stored value, which may be a
placeholder. It also fills the whole rectangle around the cells, however far apart they are.
"""

import io
import posixpath
import re
from collections.abc import Iterator
from xml.etree import ElementTree
from zipfile import ZipFile

from certgen.elections.progress import tracked
from certgen.elections.sheets.row import Fault
from certgen.elections.values import show
from certgen.errors import InputError

# A workbook is compressed and sparse, so a few bytes can stand for any amount of text.
_MAX_GROWTH = 100
_ALWAYS_ALLOWED = 10_000_000  # bytes
_MAX_ROWS = 1_048_576  # Excel's own limit
_TOO_LARGE = f"the workbook unpacks to over {_MAX_GROWTH} times its size; save the table as CSV"
_RECALCULATE = "open the workbook in a spreadsheet program, recalculate all of it, and save it"
_CHUNK = 2**20

# Each starts with a fixed letter, which makes a search of 100 MB quick. Tags may have a prefix.
_COLUMN = re.compile(rb"""r=["']([A-Z]+)[0-9]+["'][^<>/]*>(?!</)""")
_LINE = re.compile(rb"""r=["'][A-Z]+([0-9]+)["'][^<>/]*>(?!</)""")
_ERROR = re.compile(rb"""t\s*=\s*["']e["'][^<>]*>""")
_FORMULA = re.compile(rb"f(?<=[<:]f)(?:\s[^<>]*)?/?>")
_SHARED = re.compile(rb"""t=["']s["'][^<>]*>\s*<(?:\w+:)?v>([0-9]+)<""")
_CELL = re.compile(rb"<(?:\w+:)?c(?:\s[^<>]*)?>")
_PLACE = re.compile(rb"""[^>]*\sr=["']([A-Z]{1,3})([1-9][0-9]{0,6})["'][^<>/]*>(?!</)""")
_CELL_END = re.compile(rb"</(?:\w+:)?c\s*>")
_VALUE = re.compile(rb"<(?:\w+:)?(?:v(?:\s[^<>/]*)?>([^<]+)|is>)")
_TO_CALCULATE = re.compile(rb"""fullCalcOnLoad\s*=\s*["'](?:1|true)""")


class Archive:
    def __init__(self, data: bytes) -> None:
        self._zip = ZipFile(io.BytesIO(data))  # it never unpacks more than the declared size
        self._allowed = max(_ALWAYS_ALLOWED, _MAX_GROWTH * len(data))
        if sum(member.file_size for member in self._zip.infolist()) > self._allowed:
            raise InputError(_TOO_LARGE)
        self._names = {name.lower().replace("\\", "/"): name for name in self._zip.namelist()}
        self._book = self._part("xl/workbook.xml")

    def faults(self, title: str) -> Iterator[tuple[int, int, Fault]]:
        """The line, column (from 1) and text of each cell without a value. It checks the size."""
        xml = self._part(self._path(title))
        if b"sheetData" not in xml:
            raise ValueError(f"the sheet {title} is not in UTF-8")
        self._check_size(xml)
        for found in _ERROR.finditer(xml):
            if cell := _cell_at(xml, found.end()):
                yield _fault(cell, f"holds the error {show(_stored(cell))}; correct or clear it")
        stale = bool(_TO_CALCULATE.search(self._book) or _TO_CALCULATE.search(xml))
        for found in _FORMULA.finditer(xml):
            if (cell := _cell_at(xml, found.start() - 1)) and (lack := _lack(cell, stale)):
                yield _fault(cell, f"has a formula but {lack}; {_RECALCULATE}")

    def _part(self, path: str) -> bytes:
        return self._zip.read(self._names[path.lower()])

    def _path(self, title: str) -> str:
        sheets = ElementTree.fromstring(self._book).iterfind(".//{*}sheet")
        (sheet,) = (sheet for sheet in sheets if sheet.get("name") == title)
        (link,) = (value for key, value in sheet.items() if key.endswith("}id"))
        links = ElementTree.fromstring(self._part("xl/_rels/workbook.xml.rels"))
        (target,) = (each.attrib["Target"] for each in links if each.get("Id") == link)
        return posixpath.normpath(posixpath.join("/xl", target.removeprefix("xl/"))).lstrip("/")

    def _check_size(self, xml: bytes) -> None:
        width = height = 0
        starts = range(0, len(xml), _CHUNK)
        for start in tracked(starts, "opening the workbook", len(starts)):
            end = xml.find(b">", start + _CHUNK) + 3  # with enough to see what follows that tag
            span = start, end if end > start + _CHUNK else len(xml)
            width = max([width, *map(_column_number, set(_COLUMN.findall(xml, *span)))])
            height = max([height, *map(int, set(_LINE.findall(xml, *span)))])
        if height > _MAX_ROWS:
            raise InputError(f"the sheet has over {_MAX_ROWS:,} rows; save the table as CSV")
        self._allowed -= width * height + self._shared_text(xml)
        if self._allowed < 0:
            raise InputError(_TOO_LARGE)

    def _shared_text(self, xml: bytes) -> int:
        """The length of the texts that are stored once and copied into each of their cells."""
        if "xl/sharedstrings.xml" not in self._names:
            return 0
        lengths = [*map(len, re.split(rb"</(?:\w+:)?si>", self._part("xl/sharedstrings.xml")))]
        long = {b"%d" % i: length for i, length in enumerate(lengths) if length > 1000}
        return sum(long.get(i, 0) for i in _SHARED.findall(xml)) if long else 0


def _column_number(letters: bytes) -> int:
    return sum(26**i * (letter - ord("A") + 1) for i, letter in enumerate(reversed(letters[:9])))


def _cell_at(xml: bytes, position: int) -> bytes | None:
    """The cell whose opening tag is the last tag that ends by this position, if that is one."""
    start = xml.rfind(b"<", 0, xml.rfind(b">", 0, position))
    if not (tag := _CELL.match(xml, start)):
        return None
    end = None if tag[0].endswith(b"/>") else _CELL_END.search(xml, start)
    return xml[start : (end or tag).end()]


def _fault(cell: bytes, problem: str) -> tuple[int, int, Fault]:
    if not (place := _PLACE.match(cell)):
        raise InputError(f"a cell {problem}")
    name = (place[1] + place[2]).decode()
    fault = Fault(f"={name}")  # neither a mark nor a number
    fault.problem = f"cell {name} {problem}"
    return int(place[2]), _column_number(place[1]), fault


def _stored(cell: bytes) -> str:
    found = _VALUE.search(cell)
    return (found[1] or b"").decode(errors="replace") if found else ""


def _lack(formula: bytes, stale: bool) -> str | None:
    """A formula that gave the empty text has the type `str`."""
    if not (_VALUE.search(formula) or re.match(rb"""[^>]*\st=["']str""", formula)):
        return "no value"
    return "a value that was never calculated" if stale else None
