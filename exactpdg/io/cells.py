"""A sheet of cells, whichever kind of file it came from."""

import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060"))


def tidy(text: str) -> str:
    """One spelling for text that looks the same: composed accents and single plain spaces."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", text).translate(_INVISIBLE)
    return " ".join(text.split())


def column_letters(column: int) -> str:
    """A, B, …, Z, AA, for columns 0, 1, …"""
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(65 + column % 26)


class Cell(NamedTuple):
    """`number` is set where a workbook stores one; `fault` says why a cell cannot be used."""

    row: int
    column: int
    text: str
    number: Fraction | None = None
    number_format: str = ""
    fault: str = ""

    @property
    def place(self) -> str:
        return f"row {self.row}, column {column_letters(self.column)} (cell {self.reference})"

    @property
    def reference(self) -> str:
        return f"{column_letters(self.column)}{self.row}"

    @property
    def blank(self) -> bool:
        return not self.text and not self.fault


@dataclass
class Sheet:
    """`rows` yields the rows that are not empty. `delimiter` is None for a workbook."""

    name: str
    rows: Iterator[list[Cell]]
    delimiter: str | None
