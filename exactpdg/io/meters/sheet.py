"""One sheet of an export: its grid, the kind of each cell, and how flags name its parts."""

import re
from collections.abc import Iterable
from enum import IntEnum
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ...errors import Remedy
from ..to_cells.cell import Cell, column_letters, tidy
from ..to_table.amounts import is_number
from .grid import Grid, Places
from .numbers import PLAIN
from .times import any_moment

HEADER_ROWS = 100
_DIGIT = re.compile(r"\d")
_NONZERO = re.compile("[1-9]")
_NEGATIVE = re.compile(r"[-−][0.,]*[1-9]")


class Kind(IntEnum):
    """A `WORD` has no digit, and `TEXT` has one. The last three are times."""

    EMPTY = 0
    NUMBER = 1
    WORD = 2
    TEXT = 3
    CLOCK = 4
    DATE = 5
    DATE_AND_CLOCK = 6


def _kind(text: str) -> Kind:
    if PLAIN.fullmatch(text):
        return Kind.NUMBER
    if not text:
        return Kind.EMPTY
    if not _DIGIT.search(text):
        return Kind.WORD
    found = any_moment(text)
    if found is None:
        return Kind.NUMBER if is_number(Cell(0, 0, text)) else Kind.TEXT
    if found.day is None:
        return Kind.CLOCK
    return Kind.DATE if found.clock is None else Kind.DATE_AND_CLOCK


class Sheet:
    """`name` starts the names of its series, and `source` the messages about it."""

    def __init__(self, grid: Grid, name: str, source: str) -> None:
        self.grid = grid
        self.name = name
        self.source = source
        by_code = np.array(list(map(_kind, grid.texts)), np.uint8)
        by_code[list(grid.faults)] = Kind.NUMBER  # so that they are refused as readings
        self.kinds: NDArray[np.uint8] = by_code[grid.codes]
        self._flag_name = name
        self.named: set[str] = set()

    @cached_property
    def is_negative(self) -> NDArray[np.bool_]:
        """By code, as far as the text shows without being read."""
        return np.array([bool(_NEGATIVE.match(text)) for text in self.grid.texts], np.bool_)

    @cached_property
    def is_nonzero(self) -> NDArray[np.bool_]:
        """By code, in the same way."""
        return np.array([bool(_NONZERO.search(text)) for text in self.grid.texts], np.bool_)

    def text(self, row: int, column: int) -> str:
        return self.grid.texts[int(self.grid.codes[row, column])]

    def place(self, row: int, column: int) -> str:
        return self.grid.cell(row, column).place

    def distinct(self, column: int, rows: Places) -> list[str]:
        return self.grid.texts_of(np.flatnonzero(np.bincount(self.grid.codes[rows, column])))

    def whole_numbers(self, column: int, rows: Places) -> list[int] | None:
        """The column's distinct values, in order, if each cell is a whole number with no sign."""
        if (self.kinds[rows, column] != Kind.NUMBER).any():
            return None
        texts = self.distinct(column, rows)
        if not all(re.fullmatch("[0-9]{1,40}", text) for text in texts):
            return None
        return sorted(set(map(int, texts)))

    def columns_named(self, names: Iterable[str]) -> list[int]:
        """By a header, or else by a letter. `named` keeps the names that were found."""
        columns = []
        for name in names:
            found = self._under(name)
            if not found:
                letters = name.removeprefix("column ")
                found = [k for k in range(self.grid.width) if column_letters(k) == letters]
            if found:
                self.named.add(name)
            columns += found
        return columns

    def _under(self, header: str) -> list[int]:
        """The columns that have this text in the first row that has it at all."""
        wanted = tidy(header).casefold()
        for row in range(min(HEADER_ROWS, self.grid.height)):
            texts = self.grid.row(row)
            if found := [k for k, text in enumerate(texts) if text and text.casefold() == wanted]:
                return found
        return []

    def flag_name(self, column: int, top: int) -> str:
        """What a flag may call a column whose data start in the row `top`."""
        for row in reversed(range(min(top, HEADER_ROWS))):
            header = self.text(row, column)
            if not header.startswith("-") and self._under(header) == [column]:
                return header
        letters = column_letters(column)
        return f"column {letters}" if self._under(letters) else letters

    def skipping(self, when: str, rows: Iterable[int]) -> Remedy:
        prefix = f"{self._flag_name}:" if self._flag_name else ""
        flags: list[str] = []
        for row in rows:
            flags += ["--skip-row", f"{prefix}{self.grid.row_numbers[row]}"]
        return Remedy(when, tuple(flags))
