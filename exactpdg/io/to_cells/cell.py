"""A sheet of cells, whichever kind of file it came from."""

import unicodedata
from collections.abc import Collection, Iterable, Iterator
from fractions import Fraction
from itertools import count, islice
from typing import NamedTuple

from ...errors import InputError, Remedy, unsettled

_ROWS_AT_ONCE = 16  # read ahead; finding a header should not read the whole sheet
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060"))


def tidy(text: str) -> str:
    """One spelling for text that looks the same: composed accents and single plain spaces."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", text).translate(_INVISIBLE)
    return " ".join(text.split())


def column_letters(column: int) -> str:
    """A, B, …, Z, AA, for columns 0, 1, …"""
    rounds, place = divmod(column, 26)
    letter = chr(ord("A") + place)
    return column_letters(rounds - 1) + letter if rounds else letter


class Cell(NamedTuple):
    """`number` is set where a workbook stores one; `fault` says why a cell cannot be used.

    A `merged` cell repeats the first of its merged range. `source` names a joined sheet or file.
    """

    row: int
    column: int
    text: str
    number: Fraction | None = None
    number_format: str = ""
    fault: str = ""
    merged: bool = False
    source: str = ""

    @property
    def place(self) -> str:
        at = f"row {self.row}, column {column_letters(self.column)} (cell {self.reference})"
        return f"{self.source}: {at}" if self.source else at

    @property
    def reference(self) -> str:
        return f"{column_letters(self.column)}{self.row}"

    @property
    def content(self) -> tuple[object, ...]:
        """Every field but the row and the column. Cells of equal content have equal values."""
        return self[2:]

    @property
    def blank(self) -> bool:
        return not self.text and not self.fault


UNCALCULATED = (
    "the formula has no stored value; open the workbook in a spreadsheet program, recalculate "
    "and save it"
)
Row = list[Cell]


def at(row: Row, column: int) -> Cell:
    """The cell in this column, which is empty if the row stops short of it."""
    return row[column] if column < len(row) else Cell(row[0].row, column, "")


def require_sound(cell: Cell) -> None:
    if cell.fault == UNCALCULATED:
        remedy = Remedy("If every such cell is meant to be empty", ("--accept", "formulas"))
        raise unsettled(cell.place, cell.fault, remedy)
    if cell.fault:
        raise InputError(f"{cell.place}: {cell.fault}")


class Sheet:
    """The rows that are not empty, read as they are asked for. A workbook has no `delimiter`."""

    def __init__(
        self, name: str, rows: Iterable[Row], delimiter: str | None, hidden: bool = False
    ) -> None:
        self.name = name
        self.delimiter = delimiter
        self.hidden = hidden
        self._unread = iter(rows)
        self._read: list[Row] = []

    def __iter__(self) -> Iterator[Row]:
        for place in count():
            if place == len(self._read):
                self._read += islice(self._unread, _ROWS_AT_ONCE)
            if place == len(self._read):
                return
            yield self._read[place]

    def first(self, rows: int) -> list[Row]:
        return list(islice(self, rows))

    def is_one_of(self, names: Iterable[object]) -> bool:
        return self.name.casefold() in (tidy(str(name)).casefold() for name in names)

    def without(self, numbers: Collection[int]) -> "Sheet":
        """The sheet less the rows with these numbers."""
        if not numbers:
            return self
        kept = (row for row in self if row[0].row not in numbers)
        return Sheet(self.name, kept, self.delimiter, self.hidden)
