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
from typing import IO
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
FEW_CELLS = 100_000
_Span = tuple[Cell, int, int]  # a merged range: its first cell, its right edge and its last row
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")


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


def _links(archive: zipfile.ZipFile, part: str) -> list[tuple[str, str, str]]:
    """A part's relationships: each one's id, its kind and the part it leads to."""
    folder, name = posixpath.split(part)
    parts = {entry.casefold(): entry for entry in archive.namelist()}
    listing = parts.get(posixpath.join(folder, "_rels", f"{name}.rels").casefold())
    return [
        (link.get("Id", ""), link.get("Type", "").rpartition("/")[2], found)
        for link in (fromstring(archive.read(listing)) if listing else ())
        for path in [posixpath.normpath(posixpath.join("/", folder, link.get("Target", "")))[1:]]
        if (found := parts.get(path.casefold()) or parts.get(unquote(path).casefold()))
    ]


class Workbook:
    def __init__(self, archive: zipfile.ZipFile, formulas_are_empty: bool) -> None:
        self._archive, self._formulas_are_empty = archive, formulas_are_empty
        main = [part for _, kind, part in _links(archive, "") if kind == "officeDocument"]
        main += {"xl/workbook.xml"}.intersection(archive.namelist())
        if not main or not (book := fromstring(archive.read(main[0]))).tag.endswith("workbook"):
            raise InputError("is an archive but not an xlsx workbook; save it as xlsx or CSV")
        self._links = _links(archive, main[0])
        self.sheets = book.findall("{*}sheets/{*}sheet")

        def is_set(key: str) -> bool:
            return any(part.get(key) in ("1", "true") for part in book)

        # Libraries that cannot calculate store 0 for each formula and set this flag.
        self._placeholders = is_set("fullCalcOnLoad")
        self.epoch = MAC_EPOCH if is_set("date1904") else WINDOWS_EPOCH
        self._strings = [_text(item) for item in self._part("sharedStrings").findall("{*}si")]
        styles = self._part("styles")
        codes = (
            dict(BUILTIN_FORMATS)
            | _LOCAL_FORMATS
            | {
                int(code.attrib["numFmtId"]): code.get("formatCode", "")
                for code in styles.findall("{*}numFmts/{*}numFmt")
            }
        )
        used = (int(style.get("numFmtId", 0)) for style in styles.findall("{*}cellXfs/{*}xf"))
        self.formats = {str(k): codes.get(code, "") for k, code in enumerate(used)}
        self.dates = {key for key, code in self.formats.items() if is_date_format(code)}

    def _part(self, wanted: str) -> Element:
        parts = (self._archive.read(part) for _, kind, part in self._links if kind == wanted)
        return next(map(fromstring, parts), Element(wanted))

    def cell(self, row: int, column: int, node: Element) -> Cell:
        parts = {child.tag.rpartition("}")[2]: child for child in node}
        kind, style = node.get("t", "n"), node.get("s", "0")
        stored = (parts["v"].text or "") if "v" in parts else ""
        if "f" in parts and "is" not in parts:
            # A stored empty text is believed only of a formula that can give one.
            formula = parts["f"].text
            empty_text = kind in ("s", "str") and "v" in parts and (not formula or '""' in formula)
            if (not stored and not empty_text) or (self._placeholders and stored == "0"):
                return Cell(row, column, "", fault="" if self._formulas_are_empty else UNCALCULATED)
        if "is" in parts:
            return Cell(row, column, _text(parts["is"]))
        if not stored or kind in ("str", "d"):
            return Cell(row, column, _unescaped(stored).removesuffix("T00:00:00"))
        if kind == "e":
            return Cell(row, column, "", fault=f"holds the error {quoted(stored)}")
        if kind != "n":
            return Cell(
                row, column, self._strings[int(stored)] if kind == "s" else str(stored == "1")
            )
        if style in self.dates and 0 <= float(stored) < 2_958_466:
            when = from_excel(float(stored), self.epoch)
            midnight = isinstance(when, datetime.datetime) and when.time() == datetime.time()
            return Cell(row, column, str(when)[:10] if midnight else str(when))
        text = stored if stored.lstrip("-").isdigit() else shown(float(stored), "f" in parts)
        place = Cell(row, column, text).place
        return Cell(row, column, text, parse(text, place), self.formats.get(style, ""))

    def _stored_rows(self, xml: bytes) -> Iterator[tuple[int, dict[int, Cell]]]:
        number = 0
        for _, node in iterparse(io.BytesIO(xml)):
            if node.tag.rpartition("}")[2] == "row":
                number, column, cells = int(node.get("r", number + 1)), -1, {}
                limits.within(number, limits.SHEET_ROWS, "rows")
                for child in node:
                    place = child.get("r")
                    column = coordinate_to_tuple(place)[1] - 1 if place else column + 1
                    if len(child) and not (cell := self.cell(number, column, child)).blank:
                        cells[column] = cell
                node.clear()
                if cells:
                    yield number, cells

    def _merged_rows(self, xml: bytes) -> Iterator[tuple[int, dict[int, Cell], list[_Span], int]]:
        """Each row's stored cells, the merged ranges that cross it, and its width."""
        starts = defaultdict(list)
        for reference in MERGED.findall(xml):
            left, top, right, bottom = (k or 1 for k in range_boundaries(reference.decode()))
            starts[top].append((left - 1, right, bottom))
        spans: list[_Span] = []
        for number, cells in self._stored_rows(xml):
            spans = [span for span in spans if span[2] >= number]
            spans += [(cells[k], r, b) for k, r, b in starts.get(number, ()) if k in cells]
            yield number, cells, spans, max([max(cells) + 1, *(span[1] for span in spans)])

    def _require_room(self, xml: bytes) -> None:
        """Count the cells before building them, where that is quick."""
        stored = sum(map(xml.count, (b"</v>", b"</is>", b":v></", b":is></")))
        limits.within(stored, limits.SHEET_CELLS, "cells")
        if stored < 2 * FEW_CELLS:
            widths = sum(width for *_, width in self._merged_rows(xml))
            limits.within(widths, limits.SHEET_CELLS, "cells")

    def open(self, sheet: Element) -> IO[bytes]:
        """The sheet's XML."""
        (key,) = (value for name, value in sheet.items() if name.endswith("}id"))
        (part,) = (part for link, _, part in self._links if link == key)
        return self._archive.open(part)

    def sheet(self, sheet: Element) -> Sheet:
        hidden = sheet.get("state", "visible") != "visible"
        return Sheet(_unescaped(sheet.attrib["name"]), self.rows(sheet), None, hidden)

    def rows(self, sheet: Element) -> Iterator[Row]:
        with damage():
            with self.open(sheet) as stream:
                xml = stream.read()
            if xml.count(b'<c r="') == xml.count(b"<c ") and b"<c>" not in xml:
                xml = _EMPTY_CELLS.sub(b"", xml)  # safe, as every cell names its own place
            seen = 0
            for number, cells, spans, width in self._merged_rows(xml):
                if seen <= FEW_CELLS < seen + width:
                    self._require_room(xml)
                limits.within(seen := seen + width, limits.SHEET_CELLS, "cells")
                for first, right, _ in spans:
                    for k in range(first.column, right):
                        if (number, k) != first[:2]:
                            cells[k] = first._replace(row=number, column=k, merged=True)
                yield [cells.get(k) or Cell(number, k, "") for k in range(width)]


def open_workbook(data: bytes, formulas_are_empty: bool) -> Workbook:
    archive = zipfile.ZipFile(io.BytesIO(data))
    size = sum(entry.file_size for entry in archive.infolist())
    limits.within(size, limits.UNPACKED_WORKBOOK_BYTES, "bytes in the unpacked workbook")
    return Workbook(archive, formulas_are_empty)


def workbook_sheets(data: bytes, formulas_are_empty: bool) -> list[Sheet]:
    with damage():
        book = open_workbook(data, formulas_are_empty)
        return [book.sheet(sheet) for sheet in book.sheets]
