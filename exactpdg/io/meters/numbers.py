"""A grid's numbers, exactly, as whole multiples of one fraction.

Plain decimals are read here. Any other text goes to `Amounts`, with one plain decimal of each
shape, so the rule that a file has one decimal mark stays in one place.
"""

import re
from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import lcm
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ... import limits
from ..options import ReadOptions
from ..to_cells.cell import Cell
from ..to_table.amounts import Amounts
from .grid import Grid, Places

Whole = NDArray[Any]  # int64 if each entry is below `SMALL`, and else Python's integers
SMALL = 2**40  # so that int64 holds a sum of 2**22 entries, which is more than `METER_CELLS`
PLAIN = re.compile(r"(-?[0-9]{1,20})(?:([.,])([0-9]{1,24}))?")
_GROUPED = re.compile(r"-?[1-9][0-9]{0,2}[.,][0-9]{3}")
_DIGIT = re.compile(r"\d")
_UNSEEN = np.iinfo(np.intp).max


class Numbers(NamedTuple):
    """By code: a cell's value is `units[code] / denominator`. So `units[grid.codes[rows, k]]`
    is a whole column.

    A cell with no digit, such as an empty one, a dash or n/a, is `missing`, and its units are 0.
    """

    units: Whole
    denominator: int
    missing: NDArray[np.bool_]
    currency: str | None


def whole_numbers(values: Sequence[int]) -> Whole:
    is_small = max(map(abs, values), default=0) < SMALL
    return np.array(values, np.int64 if is_small else object)


def _first_places(grid: Grid, blocks: Iterable[tuple[Places, Sequence[int]]]) -> Places:
    """For each code, its first cell in the blocks, as row × width + column."""
    first = np.full(len(grid.texts), _UNSEEN, np.intp)
    for rows, columns in blocks:
        for column in columns:
            np.minimum.at(first, grid.codes[rows, column], rows * grid.width + column)
    return first


def _is_missing(grid: Grid, code: int) -> bool:
    if code in grid.faults:
        return "#N/A" in grid.faults[code]
    return not _DIGIT.search(grid.texts[code])


def read_numbers(
    grid: Grid,
    blocks: Iterable[tuple[Places, Sequence[int]]],
    options: ReadOptions,
    currencies: Iterable[tuple[str, Cell]] = (),
) -> Numbers:
    """The numbers in the blocks, each some rows by some columns. An error names its cell."""
    first = _first_places(grid, blocks)
    tops = [0] * len(grid.texts)
    bottoms = [1] * len(grid.texts)
    powers = [10**places for places in range(25)]
    missing = np.zeros(len(grid.texts), np.bool_)
    shapes: dict[tuple[str | None, bool, str | None], int] = {}
    two_ways = []
    unusual = []
    for code in np.flatnonzero(first != _UNSEEN).tolist():
        text = grid.texts[code]
        plain = PLAIN.fullmatch(text)
        if plain and options.significant is None:
            whole, mark, decimals = plain.groups("")
            tops[code] = int(whole + decimals)
            bottoms[code] = powers[len(decimals)]
            number_format = grid.stored.get(code)
            may_be_grouped = number_format is None and bool(_GROUPED.fullmatch(text))
            shapes.setdefault((mark, may_be_grouped, number_format), code)
            if may_be_grouped:
                two_ways.append(code)
        elif _is_missing(grid, code):
            missing[code] = True
        else:
            unusual.append(code)

    asked = sorted([*shapes.values(), *unusual], key=first.__getitem__)
    cells = {code: grid.cell(*divmod(int(first[code]), grid.width)) for code in asked}
    amounts = Amounts(cells.values(), options, grid.delimiter != ";", currencies)
    separator = "," if amounts.mark == "point" else "."
    for code in two_ways:
        if separator in grid.texts[code]:
            bottoms[code] = 1
    for code in unusual:
        value: Fraction = amounts[cells[code]]
        tops[code] = value.numerator
        bottoms[code] = value.denominator

    denominator = 1
    for bottom in set(bottoms):
        denominator = lcm(denominator, bottom)
        digits = denominator.bit_length() * 3 // 10
        limits.within(digits, limits.METER_DIGITS, "digits in the readings' common denominator")
    units = whole_numbers([top * (denominator // bottom) for top, bottom in zip(tops, bottoms)])
    return Numbers(units, denominator, missing, amounts.currency)
