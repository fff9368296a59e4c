"""CSV and its relatives. The delimiter is the one under which the header can be found."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import count

from .. import limits
from .cells import Cell, Sheet, tidy

DELIMITERS = ",;\t|"
_DECLARED = re.compile(r'"?sep=([^\r\n])"?[,;\t ]*(?=[\r\n])', re.IGNORECASE)


def _rows(text: str, delimiter: str, first_row: int) -> Iterator[list[Cell]]:
    """Strict about quotes, since one left open would swallow the rows after it."""
    padding = re.compile(f'" +(?=[{re.escape(delimiter)}\\r\\n]|$)')
    lines = (padding.sub('"', line) for line in io.StringIO(text, newline=""))
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    for number in count(1):
        try:
            row = next(reader, None)
        except csv.Error as error:
            yield [Cell(number, 0, "", fault=f"the row's quotes are not valid CSV ({error})")]
            continue
        if row is None:
            return
        limits.within(len(row), limits.SHEET_COLUMNS, f"row {number}: columns")
        if number >= first_row and any(entry.strip() for entry in row):
            yield [Cell(number, column, tidy(entry)) for column, entry in enumerate(row)]


def candidate_sheets(text: str) -> list[Sheet]:
    """The text under each delimiter it may use; only one if a `sep=` line declares it."""
    limits.within(max(text.count("\n"), text.count("\r")), limits.SHEET_ROWS, "rows")
    limits.within(max(map(text.count, DELIMITERS)), limits.SHEET_CELLS, "cells")
    if (declared := _DECLARED.match(text)) and declared[1] not in '" ':
        return [Sheet("", _rows(text, declared[1], 2), declared[1])]
    return [Sheet("", _rows(text, delimiter, 1), delimiter) for delimiter in DELIMITERS]
