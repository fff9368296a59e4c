"""A sheet as a matrix of small integers, each the place of a text in a list.

Meter exports are large and repeat themselves, so each distinct text is kept, and later read, once.
"""

import csv
import io
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain, count, islice

import numpy as np
from numpy.typing import NDArray

from ... import limits
from ...arithmetic.exact import parse
from ...errors import InputError
from ..options import ReadOptions
from ..to_cells.cell import Cell, Sheet, tidy
from ..to_cells.decoding import open_bytes
from ..to_cells.delimited import DECLARED, MARKDOWN_RULE, candidate_sheets

Codes = NDArray[np.int32]
Places = NDArray[np.intp]

_DELIMITERS = "\t;|,"  # the comma is last, since it may be a decimal mark
_SAMPLE = 2**18  # characters: enough to get past titles and headers
_BATCH = 512  # rows held as strings at a time; more only feeds the garbage collector


@dataclass
class Grid:
    """The rows that are not empty. `texts[codes[row, column]]` is a cell's text, and 0 is empty.

    Rows and columns count from 0, and `row_numbers` has the numbers that a user sees. `stored`
    maps the code of a workbook's number to its format, and `faults` that of an unusable cell to
    the reason. A workbook has no `delimiter`.
    """

    name: str
    texts: list[str]
    codes: Codes
    row_numbers: Places
    delimiter: str | None
    hidden: bool = False
    stored: dict[int, str] = field(default_factory=dict)
    faults: dict[int, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        filled = np.asarray(self.codes.any(axis=1))
        if not filled.all():
            self.keep_rows(filled)

    @property
    def height(self) -> int:
        return len(self.codes)

    @property
    def width(self) -> int:
        return int(self.codes.shape[1])

    def keep_rows(self, kept: NDArray[np.bool_]) -> None:
        self.codes = self.codes[kept]
        self.row_numbers = self.row_numbers[kept]

    def texts_of(self, codes: Codes | Places) -> list[str]:
        return [self.texts[code] for code in codes.tolist()]

    def row(self, row: int) -> list[str]:
        return self.texts_of(self.codes[row])

    def column(self, column: int, rows: Places | slice = slice(None)) -> list[str]:
        return self.texts_of(self.codes[rows, column])

    def cell(self, row: int, column: int) -> Cell:
        """One cell in full, for a message or for the slow path."""
        code = int(self.codes[row, column])
        cell = Cell(int(self.row_numbers[row]), int(column), self.texts[code])
        if code in self.stored:
            number = parse(cell.text, cell.place)
            return cell._replace(number=number, number_format=self.stored[code])
        return cell._replace(fault=self.faults.get(code, ""))


class Coder:
    """Gives each distinct content of a cell its code."""

    def __init__(self) -> None:
        self.texts = [""]
        self.stored: dict[int, str] = {}
        self.faults: dict[int, str] = {}
        self._codes: dict[str | tuple[str, str, bool], int] = {"": 0}

    def text(self, text: str) -> int:
        code = self._codes.setdefault(text, len(self.texts))
        if code == len(self.texts):
            self.texts.append(text)
        return code

    def number(self, text: str, number_format: str) -> int:
        code = self._codes.setdefault((text, number_format, True), len(self.texts))
        if code == len(self.texts):
            self.texts.append(text)
            self.stored[code] = number_format
        return code

    def cell(self, cell: Cell) -> int:
        if cell.number is not None:
            return self.number(cell.text, cell.number_format)
        if not cell.fault:
            return self.text(cell.text)
        code = self._codes.setdefault(("", cell.fault, False), len(self.texts))
        if code == len(self.texts):
            self.texts.append("")
            self.faults[code] = cell.fault
        return code


def require_room(rows: int, columns: int) -> None:
    limits.within(columns, limits.SHEET_COLUMNS, "columns")
    limits.within(rows * columns, limits.EXPORT_CELLS, "cells")


def stacked(blocks: list[Codes]) -> Codes:
    """The blocks one below another, with empty cells to the right of the narrower ones."""
    height = sum(map(len, blocks))
    width = max((block.shape[1] for block in blocks), default=0)
    require_room(height, width)
    codes = np.zeros((height, width), np.int32)
    top = 0
    for block in blocks:
        codes[top : top + len(block), : block.shape[1]] = block
        top += len(block)
    return codes


def sheet_grid(sheet: Sheet) -> Grid:
    """The slow way, for Markdown, data frames and unusual workbooks."""
    coder = Coder()
    rows = list(sheet)
    codes = stacked([np.array([list(map(coder.cell, row))], np.int32) for row in rows])
    numbers = np.array([row[0].row for row in rows], np.intp)
    return Grid(
        sheet.name,
        coder.texts,
        codes,
        numbers,
        sheet.delimiter,
        sheet.hidden,
        coder.stored,
        coder.faults,
    )


def _delimiter(sample: str) -> str:
    """The first that stands, outside quotes, in most lines."""
    lines = [line for line in re.sub(r'"[^"]*"', "x", sample).splitlines() if line.strip()]
    counts = {mark: sum(mark in line for line in lines) for mark in _DELIMITERS}
    most = max(counts.values())
    return next(mark for mark in _DELIMITERS if 2 * counts[mark] > most or most == 0)


def _pieces(text: str, delimiter: str) -> Iterator[io.StringIO]:
    """Whole lines, some at a time, since a `StringIO` takes four bytes for a character."""
    padding = re.compile(f'" +(?=[{re.escape(delimiter)}\\r\\n]|$)')
    start = 0
    while start < len(text):
        end = text.find("\n", start + _SAMPLE) + 1 or len(text)
        yield io.StringIO(padding.sub('"', text[start:end]), newline="")
        start = end


def _cleaned(text: str) -> str:
    """Exports write ="901" to keep a spreadsheet from taking a key for a number."""
    text = tidy(text)
    if text.startswith('="') and text.endswith('"'):
        return text[2:-1].strip()
    return text


def _coded_rows(text: str, delimiter: str) -> tuple[list[str], list[Codes]]:
    """The distinct entries as they are written, and the rows in blocks."""
    lines = chain.from_iterable(_pieces(text, delimiter))
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    known: defaultdict[str, int] = defaultdict(count(1).__next__, {"": 0})
    blocks = []
    height = 0
    try:
        while rows := list(islice(reader, _BATCH)):
            widths = set(map(len, rows))
            width = max(widths)
            height += len(rows)
            require_room(height, width)
            if len(widths) > 1:
                rows = [row + [""] * (width - len(row)) for row in rows]
            entries = map(known.__getitem__, chain.from_iterable(rows))
            block = np.fromiter(entries, np.int32, len(rows) * width)
            blocks.append(block.reshape(len(rows), width))
    except csv.Error as error:
        raise InputError(f"line {reader.line_num}: is not valid CSV ({error})") from None
    return list(known), blocks


def text_grid(text: str) -> Grid:
    """CSV, its relatives and Markdown."""
    sample = text[:_SAMPLE]
    if MARKDOWN_RULE.search(sample):
        return sheet_grid(candidate_sheets(text)[0])
    declared = DECLARED.match(text)
    delimiter = declared[1] if declared and declared[1] not in '" ' else _delimiter(sample)
    lines = max(text.count("\n"), text.count("\r"))
    limits.within(text.count(delimiter) + lines, limits.EXPORT_CELLS, "cells")
    texts, blocks = _coded_rows(text, delimiter)
    cleaned = list(map(_cleaned, texts))
    if cleaned != texts:
        coder = Coder()
        recoded = np.array(list(map(coder.text, cleaned)), np.int32)
        for block in blocks:
            block[:] = recoded[block]
        texts = coder.texts
    codes = stacked(blocks)
    if declared:
        codes[0] = 0
    return Grid("", texts, codes, np.arange(1, len(codes) + 1), delimiter)


def open_grids(data: bytes, options: ReadOptions, notes: list[str]) -> list[Grid]:
    """A text file's one grid, or one for each sheet that the options do not leave out."""
    if data.startswith(b"PK\x03\x04"):
        from .workbook_grid import workbook_grids

        grids = workbook_grids(data, options)
    else:
        content = open_bytes(data, options, notes)
        del data  # a caller that keeps no copy gets the memory back
        grids = [text_grid(content)] if isinstance(content, str) else list(map(sheet_grid, content))
    if options.skip_rows:
        for grid in grids:
            grid.keep_rows(~np.isin(grid.row_numbers, list(options.skip_rows)))
    return grids
