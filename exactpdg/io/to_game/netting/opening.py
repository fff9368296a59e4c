"""The grids of a text, a workbook or a DataFrame's sheet."""

from .... import limits
from ....errors import InputError, LimitError
from ...meters.grid import Grid, sheet_grid
from ...meters.text_grid import text_grid
from ...options import ReadOptions
from ...to_cells.cell import Sheet
from ...to_cells.delimited import DELIMITERS, candidate_sheets
from .export import header_place

OPENING = 2**18  # characters in which the header is looked for


def sheet_grids(sheets: list[Sheet]) -> list[Grid]:
    return list(map(sheet_grid, sheets))


def workbook_grids(data: bytes, options: ReadOptions) -> list[Grid]:
    """Every sheet, since those that are not read must be accounted for."""
    from ...meters import workbook_grid  # openpyxl is slow to load

    every_sheet = ReadOptions(accept=options.accept)
    return workbook_grid.workbook_grids(data, every_sheet, keep_fractions=True)


def _delimiter(text: str, options: ReadOptions) -> str | None:
    """The one that shows a header soonest."""
    places = {}
    for sheet in candidate_sheets(text[:OPENING]):
        place = header_place(sheet.without(options.skip_rows))
        if place is not None:
            places[sheet.delimiter] = place
    return min(places, key=places.__getitem__, default=None)


def text_grids(text: str, options: ReadOptions) -> list[Grid]:
    """The quick reader may be misled by a remark or a title. Then the cells are built."""
    limits.within(max(text.count("\n"), text.count("\r")), limits.SHEET_ROWS, "rows")
    limits.within(max(map(text.count, DELIMITERS)), limits.SHEET_CELLS, "cells")
    delimiter = _delimiter(text, options)
    try:
        grid = text_grid(text)
    except InputError as error:
        if delimiter is None or isinstance(error, LimitError):
            raise
    else:
        if delimiter in (None, grid.delimiter):
            return [grid]
    return sheet_grids([s for s in candidate_sheets(text) if s.delimiter == delimiter])
