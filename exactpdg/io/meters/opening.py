"""The grids in a file of any format."""

from ..options import ReadOptions
from ..to_cells.decoding import open_bytes
from .grid import Grid, sheet_grid
from .text_grid import text_grid


def open_grids(data: bytes, options: ReadOptions, notes: list[str]) -> list[Grid]:
    """A text file's one grid, or one for each sheet that the options do not leave out."""
    if data.startswith(b"PK\x03\x04"):
        from .workbook_grid import workbook_grids  # openpyxl is slow to load

        return workbook_grids(data, options)
    content = open_bytes(data, options, notes)
    del data  # a caller that keeps no copy gets the memory back
    if isinstance(content, str):
        return [text_grid(content)]
    return list(map(sheet_grid, content))
