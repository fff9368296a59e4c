"""Units that stand in the rows: in number formats, or in a column of their own."""

from collections.abc import Iterable, Iterator
from itertools import combinations
from typing import NamedTuple

from ...quoting import quoted
from ..options import ReadOptions, raise_unless_accepted, warn_unless_accepted
from ..to_cells.cell import Cell
from .currencies import format_text, is_percent_format
from .units import Unit, conflict, is_percent, unit_of

MOST_UNITS = 50  # that are compared in pairs; a column with more holds something else
_CURRENCY_IN_FORMAT = "[$"
_UNIT_HEADERS = ("unit", "units", "unit of measure", "per")
_IF_THE_SAME = "If they are the same"


class _Difference(NamedTuple):
    """Two cells whose units differ in their words. If it is certain, they differ in meaning."""

    first: Cell
    cell: Cell
    cause: str
    is_certain: bool


def _differences(stated: dict[str, Cell]) -> Iterator[_Difference]:
    units = [(unit_of(f"({text})"), text, cell) for text, cell in stated.items() if text]
    for (a, _, first), (b, text, cell) in combinations(units[:MOST_UNITS], 2):
        if a.differs_from(b):
            cause = f"is in {quoted(text)}, another unit or currency than cell {first.reference}"
            yield _Difference(first, cell, cause, conflict(a, b))


def _warning(cell: Cell, cause: str, options: ReadOptions) -> str:
    said = f"Cell {cell.reference} {cause}"
    return warn_unless_accepted(options, "units", said, _IF_THE_SAME)


def format_remarks(cells: Iterable[Cell], options: ReadOptions) -> list[str]:
    """For cells that must share a unit. Formats whose units conflict are refused."""
    stated = {format_text(cell.number_format): cell for cell in cells}
    remarks = []
    for first, cell, cause, is_certain in _differences(stated):
        has_currency = _CURRENCY_IN_FORMAT in first.number_format + cell.number_format
        if is_certain or has_currency:
            raise_unless_accepted(options, "units", cell.place, cause, _IF_THE_SAME)
        remarks.append(_warning(cell, cause, options))
    return remarks[:1]


def unit_column_remarks(
    head: Cell, cells: list[Cell], in_headers: list[Cell], options: ReadOptions
) -> list[str]:
    """For a column of text that has no role. It may give each row's unit, whatever its header.

    It is taken to do so if its header says so, or if at least half its texts are known measures.
    Only the first remark is returned, since one flag settles them all.
    """
    stated = {cell.text: cell for cell in cells if cell.text}
    if len(stated) > MOST_UNITS:
        return []
    is_named = head.text.casefold().strip(" .:") in _UNIT_HEADERS
    units = {text: unit_of(f"({text})") for text in stated}
    measured = [unit for unit in units.values() if unit.measures]
    if not is_named and 2 * len(measured) < len(units):
        return []
    remarks = []
    for _, cell, cause, is_certain in _differences(stated):
        if is_certain and is_named:
            raise_unless_accepted(options, "units", cell.place, cause, _IF_THE_SAME)
        remarks.append(_warning(cell, f"of the column {quoted(head.text)} {cause}", options))
    for header in in_headers:
        for text, unit in units.items():
            if _other_measure(unit, unit_of(header.text)):
                cause = f"is in {quoted(text)}, another unit than {quoted(header.text)}"
                remarks.append(_warning(stated[text], cause, options))
    return remarks[:1]


def _other_measure(a: Unit, b: Unit) -> bool:
    return bool(a.measures and b.measures) and a.measures.isdisjoint(b.measures)


def percent_sign_remarks(cells: Iterable[Cell], options: ReadOptions) -> list[str]:
    """A format such as `0.0"%"` prints the sign and leaves the number as it was typed."""
    formats: dict[str, Cell] = {}
    for cell in cells:
        formats.setdefault(cell.number_format, cell)
    for code, cell in formats.items():
        if is_percent(format_text(code)) and not is_percent_format(code):
            cause = (
                f"Cell {cell.reference} is shown with a % sign, so it may be a percentage. "
                f"It was read as the amount {cell.text}"
            )
            return [warn_unless_accepted(options, "percent", cause, "If it is an amount")]
    return []
