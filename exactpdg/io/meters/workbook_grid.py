"""A workbook's sheets as grids, without an XML element for each cell.

Spreadsheet programs and libraries all write a cell as `<c r="B7" …>…</c>`. A regular expression
cuts those out, and each distinct remainder is read once. Any other sheet takes the slow way.
"""

import datetime
import re
from collections.abc import Iterator
from functools import cache
from typing import IO
from xml.etree.ElementTree import Element

import numpy as np
from defusedxml.ElementTree import fromstring
from openpyxl.utils.cell import column_index_from_string, range_boundaries
from openpyxl.utils.datetime import from_excel

from ... import limits
from ..options import ReadOptions
from ..to_cells.cell import tidy
from ..to_cells.workbook import MERGED, Workbook, damage, open_workbook, shown
from .clocks import DAY
from .grid import Coder, Codes, Grid, require_room, sheet_grid

_CELL = re.compile(rb'<c r="([A-Z]{1,3})([0-9]{1,7})"(?![^>]*/>)([^>]*>.*?)</c>', re.DOTALL)
_NUMBER = re.compile(rb'(?: s="([0-9]+)")?(?: t="n")?><v>(-?[0-9][-+.0-9Ee]{0,30})</v>')
_PIECE = 2**20  # bytes of XML held at a time
_LAST_DATE = 2_958_465  # 31 December 9999
_FIRST_DATE = 61  # before this, spreadsheets count a 29 February 1900


def _pieces(stream: IO[bytes]) -> Iterator[bytes]:
    """The XML in pieces that end with a row."""
    held: list[bytes] = []
    while piece := stream.read(_PIECE):
        rows, end, rest = piece.rpartition(b"</row>")
        if end:
            yield b"".join([*held, rows, end])
            held = []
        held.append(rest)
    yield b"".join(held)


def _is_usual(book: Workbook, sheet: Element) -> bool:
    """Whether each cell names its place first. Too many cells are refused here, unbuilt."""
    cells = 0
    placed = 0
    filled = 0
    with book.open(sheet) as stream:
        for piece in _pieces(stream):
            if b"<!" in piece or b"<c>" in piece:
                return False
            cells += piece.count(b"<c ")
            placed += piece.count(b'<c r="')
            filled += piece.count(b"</c>")
    limits.within(filled, limits.SHEET_CELLS, "cells")
    return cells > 0 and placed == cells


class _Contents(dict[bytes, int]):
    """From what follows a cell's place in the XML to its code."""

    def __init__(self, book: Workbook, keep_fractions: bool) -> None:
        self._book = book
        self._keep_fractions = keep_fractions
        self.coder = Coder()

    def __missing__(self, rest: bytes) -> int:
        code = self._plain_number(rest)
        if code is None:
            code = self.coder.cell(self._book.cell(1, 0, fromstring(b"<c" + rest + b"</c>")))
        self[rest] = code
        return code

    def _plain_number(self, rest: bytes) -> int | None:
        found = _NUMBER.fullmatch(rest)
        if found is None:
            return None
        style = (found[1] or b"0").decode()
        stored = found[2].decode()
        if style in self._book.dates:
            return self._time(float(stored))
        if not stored.lstrip("-").isdigit():
            stored = shown(float(stored), is_formula=False)
        return self.coder.number(stored, self._book.formats.get(style, ""))

    def _time(self, days: float) -> int | None:
        """To the second, since times that were filled down drift by some milliseconds."""
        seconds = round(days * DAY)
        if 0 <= days <= 1:  # a clock, so that 24:00 stays one
            minutes, second = divmod(seconds, 60)
            text = f"{minutes // 60:02}:{minutes % 60:02}:{second:02}"
        elif _FIRST_DATE <= days <= _LAST_DATE:
            when = self._book.epoch + datetime.timedelta(seconds=seconds)
            text = str(when).removesuffix(" 00:00:00")
        else:
            return None
        if self._keep_fractions:
            unrounded = from_excel(days, self._book.epoch)
            if unrounded.microsecond:
                return self.coder.rounded_time(text, str(unrounded))
        return self.coder.text(text)


@cache
def _column(letters: bytes) -> int:
    return column_index_from_string(letters.decode()) - 1


def _spread(codes: Codes, merged: list[bytes]) -> None:
    """A merged cell holds for its whole range."""
    covered = 0
    for reference in merged:
        left, top, right, bottom = (edge or 1 for edge in range_boundaries(reference.decode()))
        area = codes[top - 1 : bottom, left - 1 : right]
        covered += area.size
        limits.within(covered, limits.EXPORT_CELLS, "merged cells")
        if area.size:
            area[:] = area[0, 0]


def _codes(book: Workbook, sheet: Element, contents: _Contents) -> Codes:
    """The filled cells are collected first, since only they tell the size of the matrix."""
    parts = []
    merged = []
    with book.open(sheet) as stream:
        for piece in _pieces(stream):
            if b"mergeCell" in piece:
                merged += MERGED.findall(piece)
            cells = _CELL.findall(piece)
            rows = np.array([int(cell[1]) - 1 for cell in cells], np.int32)
            columns = np.array([_column(cell[0]) for cell in cells], np.int32)
            found = np.array([contents[cell[2]] for cell in cells], np.int32)
            filled = found != 0
            if filled.any():
                parts.append((rows[filled], columns[filled], found[filled]))
    height = max((int(rows.max()) + 1 for rows, _, _ in parts), default=0)
    width = max((int(columns.max()) + 1 for _, columns, _ in parts), default=0)
    require_room(height, width)
    codes = np.zeros((height, width), np.int32)
    for rows, columns, found in parts:
        codes[rows, columns] = found
    _spread(codes, merged)
    return codes


def workbook_grids(data: bytes, options: ReadOptions, keep_fractions: bool = False) -> list[Grid]:
    """The sheet of `--sheet`, or else all but those of `--ignore-sheet`. Hidden ones say so.

    With `keep_fractions`, the grids have their `unrounded` times.
    """
    grids = []
    with damage():
        book = open_workbook(data, "formulas" in options.accept)
        for element in book.sheets:
            sheet = book.sheet(element)
            if options.sheet is not None and not sheet.is_one_of([tidy(options.sheet)]):
                continue
            if sheet.is_one_of(options.ignore_sheets):
                continue
            if _is_usual(book, element):
                contents = _Contents(book, keep_fractions)
                codes = _codes(book, element, contents)
                grids.append(contents.coder.grid(sheet, codes, np.arange(1, len(codes) + 1)))
            else:
                grids.append(sheet_grid(sheet))
    return grids
