"""A table's weighted nucleolus: the Maschler scheme with the rows x(S) ≥ v(S) + ε·w(S)."""

from dataclasses import replace
from heapq import nsmallest

import numpy as np
from flint import fmpq

from ..arithmetic.arrays import Array, integer_type, subset_sums
from ..games import Game
from ..games.scaling import in_integers
from ..games.weights import Weights
from ..work.progress import report
from .oracles.enumeration import EnumerationOracle, masks_inside
from .proof import Proof, require_imputation
from .scheme.fixed_span import Span
from .scheme.maschler import CUTS, Level, Point, Scheme


class _WeightedOracle:
    """It looks at every coalition. `table` and `weights` hold integers, by mask."""

    def __init__(self, table: Array, scale: int, weights: list[int]) -> None:
        self.n = len(weights).bit_length() - 1
        self.scale = scale
        self.order = list(range(self.n))
        self._table = table
        self._largest_value = max(int(table.max()), -int(table.min()), 1)
        self._largest_weight = max(weights)
        self._weights: Array = np.array(weights, integer_type(self._largest_weight))
        self._open: Array = np.zeros(0, np.int64)

    def value(self, mask: int) -> fmpq:
        return fmpq(int(self._table[mask]))

    def restrict(self, span: Span) -> None:
        is_outside = np.ones(1 << self.n, np.bool_)
        is_outside[masks_inside(span)] = False
        self._open = np.flatnonzero(is_outside)

    def violated(self, point: Point) -> list[int]:
        reach = sum(map(abs, point.shares)) + self._largest_value * point.denominator
        dtype = integer_type(reach + (1 + abs(point.excess)) * self._largest_weight)
        slack = subset_sums(point.shares, dtype)[self._open]
        slack -= self._table[self._open].astype(dtype) * point.denominator
        slack -= self._weights[self._open].astype(dtype) * point.excess
        below = np.flatnonzero(slack < 0)
        shortfalls = zip(slack[below].tolist(), self._open[below].tolist())
        return [mask for _, mask in nsmallest(CUTS, shortfalls)]


def find_weighted_proof(game: Game, weights: Weights, individually_rational: bool) -> Proof:
    """Its `least_core` is about the plain excesses, so that value keeps one meaning."""
    if individually_rational:
        require_imputation(game)
    table, scale = game._table()
    n = len(game.players)
    if n == 1:
        return Proof("enumeration", [fmpq(int(table[1]), scale)], [])

    plain = Scheme(EnumerationOracle(table, scale, list(range(n))))
    first = plain.next_level()

    (whole,), per_weight = in_integers([weights.by_mask])
    scheme = Scheme(_WeightedOracle(table, scale, whole), individually_rational, whole.__getitem__)
    levels: list[Level] = []
    while scheme.rank < n:
        report(f"solving: level {len(levels) + 1}, rank {scheme.rank} of {n}")
        level = scheme.next_level()
        levels.append(replace(level, excess=level.excess * per_weight))
    return Proof("enumeration", scheme.allocation(), levels, least_core=(plain.allocation(), first))
