"""The name of each column of readings, from however many rows stand above it."""

import re

import numpy as np

from ...errors import InputError
from ..options import ReadOptions
from ..to_cells.cell import column_letters
from .grid import Places
from .numbers import read_numbers
from .rows import is_total
from .sheet import HEADER_ROWS, Kind, Sheet


def _holds_sums(sheet: Sheet, row: int, rows: Places, columns: list[int]) -> bool:
    """Whether most of the row's numbers are their columns' sums, to the nearest whole."""
    try:
        numbers = read_numbers(sheet.grid, [(np.append(rows, row), columns)], ReadOptions())
    except InputError:
        return False
    sums = 0
    for column in columns:
        stated = numbers.units[sheet.grid.codes[row, column]]
        if abs(numbers.units[sheet.grid.codes[rows, column]].sum() - stated) < numbers.denominator:
            sums += 1
    return 2 * sums > len(columns)


def _can_name(sheet: Sheet, row: int, rows: Places, columns: list[int]) -> bool:
    """Words can name a column, and so can meter numbers. Times and totals cannot."""
    kinds = sheet.kinds[row, columns]
    if np.isin(kinds, (Kind.WORD, Kind.TEXT)).any():
        return True
    filled = [sheet.text(row, column) for column in columns if sheet.text(row, column)]
    if not filled or not all(re.fullmatch("[0-9]+", text) for text in filled):
        return False
    if any(map(is_total, sheet.grid.row(row))):
        return False
    return not _holds_sums(sheet, row, rows, columns)


def _tell_apart(levels: list[list[str]]) -> int:
    return len(set(zip(*levels)))


def _header_rows(sheet: Sheet, rows: Places, columns: list[int]) -> list[list[str]]:
    """Top down, each with a text for each column.

    Once the rows below tell all columns apart, an empty row ends the header, and so does a title:
    a row that starts to the left of the readings and holds a time or covers few of them.
    """
    top = int(rows[0])
    numbers = sheet.grid.row_numbers
    levels: list[list[str]] = []
    for row in reversed(range(max(0, top - HEADER_ROWS), top)):
        texts = [sheet.text(row, column) for column in columns]
        if _tell_apart(levels) == len(columns):
            is_sparse = 2 * sum(map(bool, texts)) <= len(columns)
            if numbers[row] + 1 < numbers[row + 1]:
                break
            has_time = (sheet.kinds[row, columns] >= Kind.CLOCK).any()
            if (is_sparse or has_time) and sheet.grid.codes[row, : columns[0]].any():
                continue
        if _can_name(sheet, row, rows, columns):
            levels.insert(0, texts)
    while len(levels) > 1 and _is_figures(levels[-1]):
        if _tell_apart(levels[:-1]) < _tell_apart(levels):
            break
        levels.pop()
    return levels


def _is_figures(texts: list[str]) -> bool:
    return all(re.fullmatch("[0-9]*", text) for text in texts)


def _spread(levels: list[list[str]]) -> None:
    """A merged header, saved as CSV, stands only over its first column. It ends with its parent."""
    for depth, texts in enumerate(levels[:-1]):
        for k in range(1, len(texts)):
            if not texts[k] and all(above[k] == above[k - 1] for above in levels[:depth]):
                texts[k] = texts[k - 1]


def column_names(sheet: Sheet, rows: Places, columns: list[int]) -> list[tuple[str, str]]:
    """For each column, the headers that tell it from the others, and all its headers."""
    levels = _header_rows(sheet, rows, columns)
    _spread(levels)
    telling = [texts for texts in levels if len(set(texts) - {""}) > 1]
    if _tell_apart(telling) < _tell_apart(levels):  # only a blank tells some columns apart
        telling = [texts for texts in levels if len(set(texts)) > 1]
    if not telling and levels:
        telling = [_main_header(sheet, rows, columns[0], levels)]
    names = []
    for k, column in enumerate(columns):
        parts: list[str] = []
        for texts in telling:
            if texts[k] and texts[k] not in parts[-1:]:  # a cell merged downwards says it once
                parts.append(texts[k])
        name = "/".join(parts) or f"column {column_letters(column)}"
        names.append((name, " / ".join(texts[k] for texts in levels)))
    return names


def _main_header(sheet: Sheet, rows: Places, column: int, levels: list[list[str]]) -> list[str]:
    """Of a lone column's headers, the lowest whose row has other headers too, unlike a unit's."""
    for row in reversed(range(max(0, int(rows[0]) - HEADER_ROWS), int(rows[0]))):
        for texts in levels:
            if texts[0] == sheet.text(row, column) and np.count_nonzero(sheet.kinds[row]) > 1:
                return texts
    return levels[-1]
