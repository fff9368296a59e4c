"""The oracle that looks at every coalition, for any game whose table fits."""

import numpy as np
from flint import fmpq

from ...arithmetic.arrays import Array, subset_sums, sums_at
from ..scheme.fixed_span import Span
from ..scheme.maschler import CUTS, Point
from .coarse import coarsen, rounded_up, shift_for


def masks_inside(span: Span) -> Array:
    """The coalitions whose excess the span fixes, by rising mask."""
    first, *others = span.complement
    inside = np.flatnonzero(subset_sums(first) == 0)
    for w in others:
        inside = inside[sums_at(w, inside, np.int64) == 0]
    return inside


class TableSearch:
    """Coarse upper bounds on all 2^n values, and which coalitions lie outside the span."""

    def __init__(self, n: int, largest: int) -> None:
        self.n = n
        self.largest = largest
        self.shift = shift_for(largest)
        self.upper: Array = np.zeros(0, np.int64)

    def restrict(self, span: Span) -> None:
        self._inside = masks_inside(span)

    def suspects(self, point: Point) -> tuple[Array, Array]:
        """The coalitions that may be violated, and a coarse excess to rank them by."""
        coarse = coarsen(point, self.shift, self.largest)
        if coarse is None:
            # Nothing can be ruled out.
            excess = np.zeros(1 << self.n, np.int64)
            threshold = 1
        else:
            excess = subset_sums(coarse.shares)
            threshold = coarse.excess
            excess -= self.upper * coarse.factor if coarse.factor > 1 else self.upper
        excess[self._inside] = threshold
        masks = np.flatnonzero(excess < threshold)
        return masks, excess[masks]


def worst(masks: Array, excess: Array, count: int = CUTS) -> list[int]:
    """The `count` masks of least excess, with ties settled by mask so that runs repeat."""
    if len(masks) > count:
        cutoff = np.partition(excess, count - 1)[count - 1]
        kept = np.concatenate([np.flatnonzero(excess < cutoff), np.flatnonzero(excess == cutoff)])
        masks, excess = masks[kept[:count]], excess[kept[:count]]
    return [int(mask) for mask in masks[np.argsort(excess, kind="stable")]]


class EnumerationOracle:
    def __init__(self, table: Array, scale: int, order: list[int]) -> None:
        """`table` holds v·`scale` by mask, as int64 or as Python integers."""
        self.n = len(order)
        self.scale = scale
        self.order = order
        self._table = table
        self._search = TableSearch(self.n, max(int(table.max()), -int(table.min())))
        self._search.upper = rounded_up(table, self._search.shift)

    def value(self, mask: int) -> fmpq:
        return fmpq(int(self._table[mask]))

    def restrict(self, span: Span) -> None:
        self._search.restrict(span)

    def violated(self, point: Point) -> list[int]:
        """The likeliest suspects usually do. Only if none is violated are all decided exactly."""
        masks, coarse = self._search.suspects(point)
        likely = worst(masks, coarse)
        found = [mask for mask in likely if point.violates(mask, int(self._table[mask]))]
        if found or len(likely) == len(masks):
            return found
        exact = sums_at(point.shares, masks, object)
        exact -= self._table[masks].astype(object) * point.denominator
        below = exact < point.excess
        return worst(masks[below], exact[below])
