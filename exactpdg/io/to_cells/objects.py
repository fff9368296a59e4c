"""DataFrames, and JSON that is not a game file, as sheets."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from numbers import Number
from typing import Any

from ...arithmetic.exact import any_number, plain
from ...games.pandas_objects import is_default, rows_of
from .cell import Cell, Row, Sheet, tidy


def _cell(row: int, column: int, value: Any) -> Cell:
    """A collection becomes a coalition's label, and pandas' missing values an empty cell."""
    if isinstance(value, list | tuple | set | frozenset):
        return Cell(row, column, "{" + "+".join(tidy(str(name)) for name in value) + "}")
    text = "" if value is None else tidy(str(value)).removesuffix(" 00:00:00")
    if not isinstance(value, str) and text.lower() in ("nan", "nat", "<na>"):
        return Cell(row, column, "")
    if isinstance(value, Number) and not isinstance(value, bool) and "inf" not in text.lower():
        number = any_number(value, Cell(row, column, "").place)
        return Cell(row, column, plain(number), number)
    return Cell(row, column, text)


def _filled_rows(rows: Iterable[Sequence[Any]]) -> Iterator[Row]:
    for number, values in enumerate(rows, 1):
        row = [_cell(number, column, value) for column, value in enumerate(values)]
        if not all(cell.blank for cell in row):
            yield row


def sheet_of(rows: Iterable[Sequence[Any]]) -> Sheet:
    return Sheet("", _filled_rows(rows), ",")


def frame_sheet(frame: Any) -> Sheet:
    """The column labels, then the rows. The index is a column unless it only numbers the rows."""
    index = frame.index
    if any(index.names):
        frame = frame.reset_index(allow_duplicates=True)
    elif not is_default(list(index)) and index.dtype.kind not in "iu":
        frame = frame.reset_index(names="name", allow_duplicates=True)
    levels = [list(frame.columns.get_level_values(k)) for k in range(frame.columns.nlevels)]
    return sheet_of([*levels, *rows_of(frame)])


def _mapping_sheet(content: Mapping[Any, Any], heading: str) -> Sheet | None:
    """Several games by name, one game's values by label, or columns by header."""
    parts = content.values()
    if all(isinstance(part, Mapping) for part in parts):
        rows = [[name, *pair] for name, part in content.items() for pair in part.items()]
        return sheet_of([["game", "coalition", heading], *rows])
    if not any(isinstance(part, Mapping | list) for part in parts):
        return sheet_of([["coalition", heading], *content.items()])
    if len(parts) > 1 and all(isinstance(part, list) for part in parts):
        lengths = {len(part) for part in parts}
        if len(lengths) == 1:
            return sheet_of([list(content), *zip(*parts)])
    return None


def _list_sheet(content: list[Any], heading: str) -> Sheet | None:
    """Records, or [label, value] pairs."""
    if all(isinstance(record, Mapping) for record in content):
        keys = list(dict.fromkeys(key for record in content for key in record))
        rows = [list(map(record.get, keys)) for record in content]
        return sheet_of([keys, *rows])
    if all(isinstance(pair, list) and len(pair) == 2 for pair in content):
        return sheet_of([["coalition", heading], *content])
    return None


def json_sheet(content: object, heading: str) -> Sheet | None:
    """None unless the JSON has the shape of a table. `heading` heads values that have none."""
    if isinstance(content, Mapping) and content:
        return _mapping_sheet(content, heading)
    if isinstance(content, list) and content:
        return _list_sheet(content, heading)
    return None
