"""A sheet as a matrix of small integers, each the place of a text in a list.

Meter exports are large and repeat themselves, so each distinct text is kept, and later read, once.
"""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from ... import limits
from ...arithmetic.exact import parse
from ..to_cells.cell import Cell, Sheet

Codes = NDArray[np.int32]
Places = NDArray[np.intp]


@dataclass
class Grid:
    """The rows that are not empty. `texts[codes[row, column]]` is a cell's text, and 0 is empty.

    Rows and columns count from 0, and `row_numbers` has the numbers that a user sees. `stored`
    maps the code of a workbook's number to its format, and `faults` that of an unusable cell to
    the reason. `unrounded` maps that of a workbook's time, whose text is rounded to the second, to
    the text with its fraction, if that was asked for. A workbook has no `delimiter`.
    """

    name: str
    texts: list[str]
    codes: Codes
    row_numbers: Places
    delimiter: str | None
    hidden: bool = False
    stored: dict[int, str] = field(default_factory=dict)
    faults: dict[int, str] = field(default_factory=dict)
    unrounded: dict[int, str] = field(default_factory=dict)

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
        self._stored: dict[int, str] = {}
        self._faults: dict[int, str] = {}
        self._unrounded: dict[int, str] = {}
        self._codes: dict[object, int] = {"": 0}

    def _code(self, content: object, text: str) -> int:
        code = self._codes.setdefault(content, len(self.texts))
        if code == len(self.texts):
            self.texts.append(text)
        return code

    def text(self, text: str) -> int:
        return self._code(text, text)

    def number(self, text: str, number_format: str) -> int:
        code = self._code(("number", text, number_format), text)
        self._stored[code] = number_format
        return code

    def rounded_time(self, text: str, unrounded: str) -> int:
        code = self._code(("time", unrounded), text)
        self._unrounded[code] = unrounded
        return code

    def cell(self, cell: Cell) -> int:
        if cell.number is not None:
            return self.number(cell.text, cell.number_format)
        if not cell.fault:
            return self.text(cell.text)
        code = self._code(("fault", cell.fault), "")
        self._faults[code] = cell.fault
        return code

    def grid(self, sheet: Sheet, codes: Codes, row_numbers: Places) -> Grid:
        """The sheet, whose cells have these codes."""
        return Grid(
            sheet.name,
            self.texts,
            codes,
            row_numbers,
            sheet.delimiter,
            sheet.hidden,
            self._stored,
            self._faults,
            self._unrounded,
        )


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


def filled_down_codes(codes: Codes) -> Codes:
    """A column in which each empty cell repeats the last one above it that is not."""
    written = np.where(codes != 0, np.arange(len(codes)), 0)
    return codes[np.maximum.accumulate(written)]


def sheet_grid(sheet: Sheet) -> Grid:
    """The slow way, for Markdown, data frames and unusual workbooks."""
    coder = Coder()
    rows = list(sheet)
    codes = stacked([np.array([list(map(coder.cell, row))], np.int32) for row in rows])
    numbers = np.array([row[0].row for row in rows], np.intp)
    return coder.grid(sheet, codes, numbers)
