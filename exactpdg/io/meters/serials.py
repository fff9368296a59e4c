"""A spreadsheet's serial times, such as 46202.25, which a CSV has where a format was lost."""

import re
from fractions import Fraction

import numpy as np

from .clocks import DAY
from .sheet import Kind, Sheet
from .times import iso

_SERIAL = re.compile(r"[3-6][0-9]{4}(?:[.,][0-9]{1,20})?")  # from 1982 to 2091
_SERIAL_OF_1970 = 25569


def _label(serial: str) -> str:
    """To the nearest minute, since the decimals were cut."""
    days = Fraction(serial.replace(",", ".")) - _SERIAL_OF_1970
    return iso(60 * round(days * DAY / 60))


def write_out_serials(sheet: Sheet, column: int) -> bool:
    """Put times in their place, if all the column's numbers are serials and some have a clock."""
    grid = sheet.grid
    rows = np.flatnonzero(sheet.kinds[:, column] == Kind.NUMBER)
    codes, places = np.unique(grid.codes[rows, column], return_inverse=True)
    serials = grid.texts_of(codes)
    if not all(map(_SERIAL.fullmatch, serials)) or all(map(str.isdigit, serials)):
        return False
    grid.codes[rows, column] = len(grid.texts) + places
    grid.texts += map(_label, serials)
    sheet.kinds[rows, column] = Kind.DATE_AND_CLOCK
    return True
