"""DataFrames, and JSON that is not a game file, as sheets."""

from collections.abc import Iterable, Mapping, Sequence
from numbers import Number
from typing import Any

from ...arithmetic.exact import any_number, plain
from ...games.pandas_objects import is_default, rows_of
from .cell import Cell, Sheet, tidy


def _cell(row: int, column: int, value: Any) -> Cell:
    if isinstance(value, list | tuple | set | frozenset):
        return Cell(row, column, "{" + "+".join(tidy(str(name)) for name in value) + "}")
    text = "" if value is None else tidy(str(value)).removesuffix(" 00:00:00")
    if not isinstance(value, str) and text.lower() in ("nan", "nat", "<na>"):
        return Cell(row, column, "")
    if isinstance(value, Number) and not isinstance(value, bool) and "inf" not in text.lower():
        number = any_number(value, Cell(row, column, "").place)
        return Cell(row, column, plain(number), number)
    return Cell(row, column, text)


def sheet_of(rows: Iterable[Sequence[Any]]) -> Sheet:
    cells = ([_cell(i, j, value) for j, value in enumerate(row)] for i, row in enumerate(rows, 1))
    return Sheet("", (row for row in cells if not all(cell.blank for cell in row)), ",")


def frame_sheet(frame: Any) -> Sheet:
    """The column labels, then the rows. The index is a column unless it only numbers the rows."""
    index = frame.index
    if any(index.names) or not (is_default(list(index)) or index.dtype.kind in "iu"):
        frame = frame.reset_index(names=None if any(index.names) else "name", allow_duplicates=True)
    levels = [list(frame.columns.get_level_values(k)) for k in range(frame.columns.nlevels)]
    return sheet_of([*levels, *rows_of(frame)])


def json_sheet(content: object, heading: str) -> Sheet | None:
    """Records, [label, value] pairs, labels mapped to values, or several such mappings by name."""
    if isinstance(content, Mapping) and content:
        if all(isinstance(part, Mapping) for part in content.values()):
            rows = [[name, *pair] for name, part in content.items() for pair in part.items()]
            return sheet_of([["game", "coalition", heading], *rows])
        if not any(isinstance(part, Mapping | list) for part in content.values()):
            return sheet_of([["coalition", heading], *content.items()])
        if all(isinstance(part, list) for part in content.values()):
            if len({len(part) for part in content.values()}) == 1 < len(content):
                return sheet_of([list(content), *zip(*content.values())])
    if isinstance(content, list) and content:
        if all(isinstance(record, Mapping) for record in content):
            keys = list(dict.fromkeys(key for record in content for key in record))
            return sheet_of([keys, *([record.get(key) for key in keys] for record in content)])
        if all(isinstance(pair, list) and len(pair) == 2 for pair in content):
            return sheet_of([["coalition", heading], *content])
    return None
