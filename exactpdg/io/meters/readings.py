"""The numbers of the chosen series, in one unit and on one line of time."""

from collections import defaultdict
from collections.abc import Sequence
from math import lcm
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...errors import reading
from .choices import MeterOptions
from .exports import read_options
from .numbers import Whole, read_numbers, whole_numbers
from .series import Series
from .sheet import Sheet


class Values(NamedTuple):
    """Whole multiples of one fraction. They are 0 where they are not `known`."""

    units: Whole
    known: NDArray[np.bool_]


class Readings:
    """`readings[series]` has a value for each of its cells, over the common `denominator`."""

    def __init__(self, found: Sequence[Series], options: MeterOptions) -> None:
        blocks = defaultdict(list)
        for series in found:
            columns = np.flatnonzero(np.bincount(series.columns)).tolist()
            rows = np.flatnonzero(np.bincount(series.rows))
            blocks[series.sheet].append((rows, columns))
        numbers = {}
        for sheet, own in blocks.items():
            with reading(sheet.source):
                numbers[sheet] = read_numbers(sheet.grid, own, read_options(options))
        self.denominator = lcm(*(own.denominator for own in numbers.values()))
        self._by_code: dict[Sheet, Values] = {}
        for sheet, read in numbers.items():
            units = read.units
            if read.denominator != self.denominator:
                factor = self.denominator // read.denominator
                units = whole_numbers([factor * number for number in units.tolist()])
            self._by_code[sheet] = Values(units, ~read.missing)

    def __getitem__(self, series: Series) -> Values:
        units, known = self._by_code[series.sheet]
        codes = series.codes
        return Values(units[codes], known[codes])
