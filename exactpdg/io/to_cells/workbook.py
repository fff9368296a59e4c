"""xlsx workbooks, transitional or strict.

The sheets' XML is read here, because openpyxl's streaming reader hides what decides a reading:
merged ranges, and whether a formula has a stored value. It also builds every formatted empty cell.
"""

import datetime
import io
import posixpath
import re
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, NamedTuple
from urllib.parse import unquote
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import fromstring, iterparse
from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format
from openpyxl.utils.cell import coordinate_to_tuple, range_boundaries
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel

from ... import limits
from ...arithmetic.exact import parse
from ...errors import InputError
from ...quoting import quoted
from .cell import UNCALCULATED, Cell, Row, Sheet, tidy

_EMPTY_CELLS = re.compile(rb'(?:<c r="[^<>/]*+(?:/>|></c>))++')
MERGED = re.compile(rb"""<(?:\w+:)?mergeCell\s+ref=["']([A-Z0-9:$]+)""")
# Built in for East Asian and Thai dates and percentages, and absent from openpyxl's list.
_LOCAL_FORMATS = {67: "0%", 68: "0%"} | dict.fromkeys(
    [*range(27, 37), *range(50, 59), *range(71, 82)], "yyyy-mm-dd"
)
# Past this many cells, a sheet's are counted before more are built, so that one too large is
# refused soon. Below it, counting would only slow the usual file down.
FEW_CELLS = 100_000
_DAYS_TO_YEAR_10000 = 2_958_466  # the first serial number that is no date
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")


class _Link(NamedTuple):
    """A relationship from one part of the archive to another."""

    key: str
    kind: str
    part: str


class _Span(NamedTuple):
    """A merged range. It stops before the column `right`, and after the row `bottom`."""

    first: Cell
    right: int
    bottom: int


class _StoredRow(NamedTuple):
    """A row's cells by column, the merged ranges that cross it, and its width with them."""

    number: int
    cells: dict[int, Cell]
    spans: list[_Span]
    width: int

    def filled(self) -> Row:
        """With the gaps as empty cells, and each merged range repeating its first cell."""
        cells = dict(self.cells)
        for first, right, _ in self.spans:
            for column in range(first.column, right):
                if (self.number, column) != (first.row, first.column):
                    cells[column] = first._replace(row=self.number, column=column, merged=True)
        return [cells.get(k) or Cell(self.number, k, "") for k in range(self.width)]


@contextmanager
def damage() -> Iterator[None]:
    """A damaged workbook makes the zip and XML libraries raise almost any exception."""
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception as error:
        raise InputError(f"is not a readable xlsx workbook ({quoted(str(error))})") from None


def shown(value: float, is_formula: bool) -> str:
    """The decimal a stored float stands for, without its binary noise.

    A spreadsheet keeps 15 significant digits of what is typed. Arithmetic spoils more than the
    rest: =4.1-4 stores 0.09999999999999964 and shows 0.1. So a computed value is the nearest
    decimal of six places if it is within a billionth of it, both absolutely and relatively.
    """
    typed = f"{value:.15g}"
    short = round(value, 6)
    computed = is_formula or float(typed) != value
    if computed and abs(value - short) <= 1e-9 * min(1, abs(short)):
        return f"{short:.15g}"
    return typed


def _text(holder: Element) -> str:
    """Plain or rich text, without its phonetic guides."""
    parts = [*holder.findall("{*}t"), *holder.findall("{*}r/{*}t")]
    return _unescaped("".join(part.text or "" for part in parts))


def _unescaped(text: str) -> str:
    return tidy(_ESCAPE.sub(lambda match: chr(int(match[1], 16)), text))


def _links(archive: zipfile.ZipFile, part: str) -> list[_Link]:
    """A part's relationships. Programs differ in the case and the escaping of the paths."""
    folder, name = posixpath.split(part)
    parts = {entry.casefold(): entry for entry in archive.namelist()}
    listing = parts.get(posixpath.join(folder, "_rels", f"{name}.rels").casefold())
    if not listing:
        return []
    links = []
    for link in fromstring(archive.read(listing)):
        path = posixpath.normpath(posixpath.join("/", folder, link.get("Target", "")))[1:]
        if target := parts.get(path.casefold()) or parts.get(unquote(path).casefold()):
            kind = link.get("Type", "").rpartition("/")[2]
            links.append(_Link(link.get("Id", ""), kind, target))
    return links


def _main_part(archive: zipfile.ZipFile) -> tuple[str, Element]:
    """The name and the XML of the part that lists the sheets."""
    names = [link.part for link in _links(archive, "") if link.kind == "officeDocument"]
    if "xl/workbook.xml" in archive.namelist():
        names.append("xl/workbook.xml")
    if names:
        book = fromstring(archive.read(names[0]))
        if book.tag.endswith("workbook"):
            return names[0], book
    raise InputError("is an archive but not an xlsx workbook; save it as xlsx or CSV")


def _is_set(book: Element, setting: str) -> bool:
    return any(part.get(setting) in ("1", "true") for part in book)


def _number_formats(styles: Element) -> dict[str, str]:
    """Each style's number format, by the style's index as a cell writes it."""
    codes = dict(BUILTIN_FORMATS) | _LOCAL_FORMATS
    for own in styles.findall("{*}numFmts/{*}numFmt"):
        codes[int(own.attrib["numFmtId"])] = own.get("formatCode", "")
    used = (int(style.get("numFmtId", 0)) for style in styles.findall("{*}cellXfs/{*}xf"))
    return {str(index): codes.get(code, "") for index, code in enumerate(used)}


def _without_empty_cells(xml: bytes) -> bytes:
    """Cells that hold only a format can be cut out, if every cell names its own place."""
    if xml.count(b'<c r="') == xml.count(b"<c ") and b"<c>" not in xml:
        return _EMPTY_CELLS.sub(b"", xml)
    return xml


class Workbook:
    """An open archive. `formats` and `dates` say how each style shows a number."""

    def __init__(self, archive: zipfile.ZipFile, formulas_are_empty: bool) -> None:
        self._archive = archive
        self._formulas_are_empty = formulas_are_empty
        main, book = _main_part(archive)
        self._links = _links(archive, main)
        self.sheets = book.findall("{*}sheets/{*}sheet")
        # Libraries that cannot calculate store 0 for each formula and set this flag.
        self._has_placeholders = _is_set(book, "fullCalcOnLoad")
        self.epoch = MAC_EPOCH if _is_set(book, "date1904") else WINDOWS_EPOCH
        self._strings = [_text(item) for item in self._part("sharedStrings").findall("{*}si")]
        self.formats = _number_formats(self._part("styles"))
        self.dates = {style for style, code in self.formats.items() if is_date_format(code)}

    def _part(self, kind: str) -> Element:
        """An absent part reads as an empty one."""
        for link in self._links:
            if link.kind == kind:
                return fromstring(self._archive.read(link.part))
        return Element(kind)

    def _is_uncalculated(self, parts: dict[str, Element], kind: str, stored: str) -> bool:
        """For a formula. A stored empty text is believed only of one that can give it."""
        if stored:
            return self._has_placeholders and stored == "0"
        formula = parts["f"].text
        may_be_empty = not formula or '""' in formula
        return not (kind in ("s", "str") and "v" in parts and may_be_empty)

    def _date(self, serial: float) -> str:
        when = from_excel(serial, self.epoch)
        if isinstance(when, datetime.datetime) and when.time() == datetime.time():
            return str(when.date())
        return str(when)

    def cell(self, row: int, column: int, node: Element) -> Cell:
        """A `<c>` element, which may hold a value `v`, a formula `f` and an inline string `is`."""
        parts = {child.tag.rpartition("}")[2]: child for child in node}
        if "is" in parts:
            return Cell(row, column, _text(parts["is"]))
        kind = node.get("t", "n")
        stored = (parts["v"].text or "") if "v" in parts else ""
        if "f" in parts and self._is_uncalculated(parts, kind, stored):
            return Cell(row, column, "", fault="" if self._formulas_are_empty else UNCALCULATED)
        if not stored or kind in ("str", "d"):
            return Cell(row, column, _unescaped(stored).removesuffix("T00:00:00"))
        if kind == "e":
            return Cell(row, column, "", fault=f"holds the error {quoted(stored)}")
        if kind == "s":
            return Cell(row, column, self._strings[int(stored)])
        if kind != "n":  # a truth value
            return Cell(row, column, str(stored == "1"))
        style = node.get("s", "0")
        if style in self.dates and 0 <= float(stored) < _DAYS_TO_YEAR_10000:
            return Cell(row, column, self._date(float(stored)))
        text = stored if stored.lstrip("-").isdigit() else shown(float(stored), "f" in parts)
        place = Cell(row, column, text).place
        return Cell(row, column, text, parse(text, place), self.formats.get(style, ""))

    def _cells(self, number: int, row: Element) -> dict[int, Cell]:
        """Those that are not blank. One that names no place follows the one before."""
        cells = {}
        column = -1
        for node in row:
            place = node.get("r")
            column = coordinate_to_tuple(place)[1] - 1 if place else column + 1
            if len(node):
                cell = self.cell(number, column, node)
                if not cell.blank:
                    cells[column] = cell
        return cells

    def _filled_rows(self, xml: bytes) -> Iterator[tuple[int, dict[int, Cell]]]:
        number = 0
        for _, node in iterparse(io.BytesIO(xml)):
            if node.tag.rpartition("}")[2] == "row":
                number = int(node.get("r", number + 1))
                limits.within(number, limits.SHEET_ROWS, "rows")
                cells = self._cells(number, node)
                node.clear()
                if cells:
                    yield number, cells

    def _stored_rows(self, xml: bytes) -> Iterator[_StoredRow]:
        starts = defaultdict(list)
        for reference in MERGED.findall(xml):
            left, top, right, bottom = (k or 1 for k in range_boundaries(reference.decode()))
            starts[top].append((left - 1, right, bottom))
        spans: list[_Span] = []
        for number, cells in self._filled_rows(xml):
            spans = [span for span in spans if span.bottom >= number]
            for left, right, bottom in starts.get(number, ()):
                if left in cells:
                    spans.append(_Span(cells[left], right, bottom))
            width = max([max(cells) + 1, *(span.right for span in spans)])
            yield _StoredRow(number, cells, spans, width)

    def _require_room(self, xml: bytes) -> None:
        """Count the cells before building them: those stored, and if they are few, the gaps too."""
        stored = sum(map(xml.count, (b"</v>", b"</is>", b":v></", b":is></")))
        limits.within(stored, limits.SHEET_CELLS, "cells")
        if stored < 2 * FEW_CELLS:
            widths = sum(row.width for row in self._stored_rows(xml))
            limits.within(widths, limits.SHEET_CELLS, "cells")

    def open(self, sheet: Element) -> IO[bytes]:
        """The sheet's XML."""
        (key,) = (value for name, value in sheet.items() if name.endswith("}id"))
        (part,) = (link.part for link in self._links if link.key == key)
        return self._archive.open(part)

    def sheet(self, sheet: Element) -> Sheet:
        hidden = sheet.get("state", "visible") != "visible"
        return Sheet(_unescaped(sheet.attrib["name"]), self.rows(sheet), None, hidden)

    def rows(self, sheet: Element) -> Iterator[Row]:
        with damage():
            with self.open(sheet) as stream:
                xml = _without_empty_cells(stream.read())
            seen = 0
            for row in self._stored_rows(xml):
                if seen <= FEW_CELLS < seen + row.width:
                    self._require_room(xml)
                seen += row.width
                limits.within(seen, limits.SHEET_CELLS, "cells")
                yield row.filled()


def open_workbook(data: bytes, formulas_are_empty: bool) -> Workbook:
    archive = zipfile.ZipFile(io.BytesIO(data))
    size = sum(entry.file_size for entry in archive.infolist())
    limits.within(size, limits.UNPACKED_WORKBOOK_BYTES, "bytes in the unpacked workbook")
    return Workbook(archive, formulas_are_empty)


def workbook_sheets(data: bytes, formulas_are_empty: bool) -> list[Sheet]:
    with damage():
        book = open_workbook(data, formulas_are_empty)
        return [book.sheet(sheet) for sheet in book.sheets]
