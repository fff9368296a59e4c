"""Sums over coalitions in numpy integers, which are used only where a bound excludes overflow."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
SUM_BITS = 62  # one bit short of int64's, so that two such numbers can still be added


def integer_type(largest: int) -> type:
    """int64 if that holds every magnitude up to `largest`, else Python's own integers."""
    return np.int64 if largest < 2**SUM_BITS else object


class IntegerMatrix:
    """Products that never overflow: in int64 where a bound allows, else in Python's integers."""

    def __init__(self, rows: Any) -> None:
        self._wide: Array = np.array(rows, object)
        self._reach = max([1, *np.abs(self._wide).sum(1).tolist()])
        self._narrow: Array = self._wide.astype(integer_type(self._reach), order="C")
        self.totals: list[int] = self._wide.sum(1).tolist()
        self.size = self._wide.size

    def fitting(self, largest: int) -> Array:
        """The matrix, in a type that holds its product with a vector of entries up to `largest`."""
        return self._narrow if self._reach * max(1, largest) < 2**SUM_BITS else self._wide

    def product(self, vector: Any, largest: int | None = None) -> Array:
        """The matrix times the vector. A caller that knows its `largest` entry spares a pass."""
        if largest is None:
            largest = max(map(abs, vector))
        matrix = self.fitting(largest)
        column = np.asarray(vector, matrix.dtype)
        is_wide = matrix.dtype == object
        result: Array = matrix @ column if is_wide else np.einsum("ij,j->i", matrix, column)
        return result

    def times(self, vector: Sequence[int]) -> list[int]:
        result: list[int] = self.product(vector).tolist()
        return result


def subset_sums(parts: Sequence[int], dtype: type = np.int64) -> Array:
    """Entry S is the sum of `parts` over the coalition with mask S."""
    sums: Array = np.zeros(1 << len(parts), dtype)
    for player, part in enumerate(parts):
        np.add(sums[: 1 << player], part, out=sums[1 << player : 2 << player])
    return sums


def sums_at(parts: Sequence[int], masks: Array, dtype: type) -> Array:
    """The sum of `parts` over each of `masks`, through two half-size tables."""
    half = len(parts) // 2
    low = subset_sums(parts[:half], dtype)
    high = subset_sums(parts[half:], dtype)
    low_bits = (1 << half) - 1
    result: Array = low[masks & low_bits] + high[masks >> half]
    return result
