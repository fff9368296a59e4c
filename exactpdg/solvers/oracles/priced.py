"""The enumeration oracle for capacitated and linear production games.

Feasible resource prices bound every v(S) from above at once. So the table starts as such a bound,
and a coalition's LP is solved only when the bound makes it look violated; its prices then tighten
the whole table. The prices gathered are the certificate's proof of condition 3.
"""

from collections.abc import Iterable

import numpy as np
from flint import fmpq

from ...arithmetic.arrays import Array, integer_type, subset_sums, sums_at
from ...arithmetic.exact import over_common_denominator
from ...games.coalitions import everyone
from ...games.planner import Planner, Production
from ..scheme.fixed_span import Span
from ..scheme.maschler import Point
from .enumeration import TableSearch, worst

TRIES = 8  # suspects valued at once. Each costs a linear program, whose prices may clear the rest.
FINE_BITS = 30  # of v(N) in the table, at least


class PricedOracle:
    def __init__(self, planner: Planner) -> None:
        self.n = planner.n
        self.scale = planner.unit
        self._planner = planner
        self._solved: dict[int, Production] = {}
        self._bounds: dict[tuple[fmpq, ...], tuple[list[int], int]] = {}
        owen = planner.solve(everyone(self.n))
        # Bounds may be fractions, and the table rounds them up: make the unit small beside v(N).
        self.scale <<= max(0, FINE_BITS - int((owen.value * self.scale).ceil()).bit_length())
        self._search = TableSearch(self.n, int((owen.value * self.scale).ceil()) + self.n)
        self._ceiling = (self._search.largest >> self._search.shift) + 1
        self._search.upper = np.full(1 << self.n, self._ceiling, np.int64)
        self._add(owen.prices)
        self.order = list(range(self.n))

    @property
    def prices(self) -> list[tuple[fmpq, ...]]:
        return list(self._bounds)

    def production(self, mask: int) -> Production:
        if mask not in self._solved:
            self._solved[mask] = self._planner.solve(mask)
            self._add(self._solved[mask].prices)
        return self._solved[mask]

    def _add(self, prices: Iterable[fmpq]) -> None:
        """Tighten the table. No v(S) exceeds v(N), so larger parts may be cut down to fit."""
        key = tuple(prices)
        if key in self._bounds:
            return
        parts, unit = over_common_denominator(w * self.scale for w in self._planner.worth(key))
        self._bounds[key] = parts, unit
        divisor = unit << self._search.shift
        coarse = [min(-(-part // divisor), self._ceiling) for part in parts]
        np.minimum(self._search.upper, subset_sums(coarse), out=self._search.upper)

    def value(self, mask: int) -> fmpq:
        return self.production(mask).value * self.scale

    def restrict(self, span: Span) -> None:
        self._search.restrict(span)

    def violated(self, point: Point) -> list[int]:
        """Try the coarse table while new prices tighten it, then settle what is left exactly."""
        while True:
            masks, coarse = self._search.suspects(point)
            known = len(self._bounds)
            if found := self._confirmed(point, worst(masks, coarse, TRIES)):
                return found
            if len(self._bounds) == known:
                break
        masks = self._unsettled(point, masks)
        while len(masks):
            if found := self._confirmed(point, masks[:TRIES].tolist()):
                return found
            masks = self._unsettled(point, masks)
        return []

    def _confirmed(self, point: Point, masks: list[int]) -> list[int]:
        return [mask for mask in masks if point.violates(mask, self.value(mask))]

    def _unsettled(self, point: Point, masks: Array) -> Array:
        """Exactly: the masks whose excess no price vector shows to reach ε."""
        for parts, unit in self._bounds.values():
            if not len(masks):
                break
            gains = [x * unit - part * point.denominator for x, part in zip(point.shares, parts)]
            needed = point.excess * unit
            dtype = integer_type(sum(map(abs, gains)) + abs(needed))
            masks = masks[sums_at(gains, masks, dtype) < needed]
        return masks
