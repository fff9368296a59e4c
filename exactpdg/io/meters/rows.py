"""Which rows of a sheet hold readings: those below the headers that have a time."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ...errors import unsettled
from ...quoting import quoted, some
from ..to_table.table import TOTAL
from .grid import Places
from .remarks import Remarks
from .sheet import Kind, Sheet

_SHOWN_ROWS = 20


def is_total(text: str) -> bool:
    return bool(TOTAL.fullmatch(text[:100]))


def has_readings(sheet: Sheet, column: int) -> NDArray[np.bool_]:
    """For each row, whether it has a number outside this column."""
    numbers = sheet.kinds == Kind.NUMBER
    numbers[:, column] = False
    found: NDArray[np.bool_] = numbers.any(axis=1)
    return found


def _is_title(sheet: Sheet, row: int, following: int) -> bool:
    """A lone row with a time and a number, where the header comes only after it."""
    words = np.isin(sheet.kinds[:following], (Kind.WORD, Kind.TEXT))
    has_reading = sheet.kinds[following] == Kind.NUMBER
    headers = np.flatnonzero(words[:, has_reading].all(axis=1))
    return len(headers) > 0 and bool(headers[0] > row)


def _has_lost_its_time(sheet: Sheet, row: int, columns: Sequence[int]) -> bool:
    """Whether the row just above the readings is like them, with a header above it in turn."""
    if row < 1 or any(map(is_total, sheet.grid.row(row))):
        return False
    label = sheet.text(row, columns[-1])
    if label and not label[0].isdigit():
        return False
    above, own, below = np.delete(sheet.kinds[row - 1 : row + 2], columns, axis=1)
    is_headed = np.isin(above[own == Kind.NUMBER], (Kind.WORD, Kind.TEXT)).all()
    return bool((own == below).all() and (own == Kind.NUMBER).any() and is_headed)


def timed_rows(sheet: Sheet, column: int, is_timed: NDArray[np.bool_]) -> Places:
    """From the first run of times that has a reading. A date in a title starts no such run."""
    candidates = np.flatnonzero(is_timed & has_readings(sheet, column))
    top = int(candidates[0]) if len(candidates) else 0
    if len(candidates) > 1 and _is_title(sheet, top, int(candidates[1])):
        top = int(candidates[1])
    while top > 0 and is_timed[top - 1]:
        top -= 1
    return top + np.flatnonzero(is_timed[top:])


def account_for_others(
    sheet: Sheet, rows: Places, columns: Sequence[int], remarks: Remarks
) -> None:
    """A row among or below the readings that has no time is a total, a footer or an error."""
    grid = sheet.grid
    top = int(rows[0])
    headers = {codes.tobytes() for codes in grid.codes[:top]}
    totals = []
    faults = []
    if _has_lost_its_time(sheet, top - 1, columns):
        faults.append(top - 1)
    is_other = np.arange(grid.height) >= top
    is_other[rows] = False
    for row in np.flatnonzero(is_other).tolist():
        if grid.codes[row].tobytes() in headers:
            continue
        kinds = sheet.kinds[row]
        is_below = row > rows[-1]
        if not (kinds == Kind.NUMBER).any():
            may_be_header = np.count_nonzero(kinds) > 1 and not is_below
            if may_be_header:
                faults.append(row)
        elif any(map(is_total, grid.row(row))) or (is_below and _is_worded(sheet, row, columns)):
            totals.append(grid.row_numbers[row])
        else:
            faults.append(row)
    if faults:
        text = sheet.text(faults[0], columns[-1])
        cause = f"{quoted(text)} is not a time" if text else "the row has no time"
        skip = sheet.skipping("If such rows are not readings", faults[:_SHOWN_ROWS])
        raise unsettled(sheet.place(faults[0], columns[-1]), cause, skip)
    if totals:
        remarks.note(f"{sheet.source}: rows with no time were left out as totals: {some(totals)}.")


def _is_worded(sheet: Sheet, row: int, columns: Sequence[int]) -> bool:
    """Whether the row starts with a word, and has nothing like a time where the times are."""
    kinds = sheet.kinds[row]
    first = kinds[np.flatnonzero(kinds)[0]]
    has_no_time = all(kinds[column] in (Kind.EMPTY, Kind.WORD) for column in columns)
    return has_no_time and first in (Kind.WORD, Kind.TEXT)
