"""The dual simplex method in 64-bit fixed point. It rounds, so it only proposes bases and prices.

It maximises c·z − x·y over A·z ≤ Σ y_i·b_i and z ≥ 0, where y_i is player i's membership, between
two bounds. Every basis it reaches is dual feasible for any bounds, so any one is a warm start.
"""

from collections.abc import Sequence
from copy import copy
from typing import Self

import numpy as np
from flint import fmpq_mat, fmpz_mat

from ..arithmetic.arrays import Array

BITS = 24  # after the point, in an entry
COST_BITS = 27
LEAST_PIVOT = 1 << BITS - 11
TOLERANCE = 1 << BITS + 1  # of an amount, which has twice the bits
_HALF = 1 << BITS - 1
_UNBOUNDED = 1 << 61


def shifted(value: int, places: int) -> int:
    return value << places if places >= 0 else value >> -places


def _bits(values: Sequence[int], less: Sequence[int]) -> int:
    return max((abs(v).bit_length() - k for v, k in zip(values, less) if v), default=0)


class Tableau:
    """The columns are the players, the products and the resources' slacks, scaled by powers of 2.

    A unit of column k's reduced cost is 2^`places[k]` of the game's own units.
    """

    def __init__(
        self, recipes: list[list[int]], prices: list[int], owned: list[list[int]], basis: list[int]
    ) -> None:
        """`basis` must be dual feasible. It numbers the products, and then the resources."""
        n, size = len(owned), len(basis)
        slacks = [[int(r == k) for r in range(size)] for k in range(size)]
        columns = [[-a for a in row] for row in owned] + recipes + slacks
        by_row = [_bits(row, [0] * len(row)) for row in zip(*recipes)]
        by_column = [_bits(column, by_row) for column in columns]
        self.n, self.basis = n, np.array(basis) + n
        square = fmpq_mat(fmpz_mat([columns[k] for k in self.basis]).transpose())
        inverse, divisor = square.inv().numer_denom()
        exact, unit = inverse * fmpz_mat(columns).transpose(), int(divisor)
        costs = [0] * n + prices + [0] * size
        paid = (fmpz_mat([[costs[k] for k in self.basis]]) * exact).entries()
        top = _bits([max(cost, 0) for cost in costs], by_column) - COST_BITS
        self.places = [top + bits for bits in by_column]

        def fixed(value: int, places: int, most: int) -> int:
            return max(-1 << most, min(1 << most, shifted(value, places) // unit)) if value else 0

        self._rows: Array = np.array(
            [
                [fixed(int(a), BITS + by_column[b] - k, BITS + 12) for a, k in zip(row, by_column)]
                for row, b in zip(exact.tolist(), self.basis.tolist())
            ]
        )
        reduced = (int(a) - cost * unit for a, cost in zip(paid, costs))
        self.costs: Array = np.array(
            [fixed(a, -k, COST_BITS + 8) for a, k in zip(reduced, self.places)]
        )
        largest = max(by_column[:n])
        self._full: Array = np.array([1 << max(0, BITS + k - largest) for k in by_column[:n]])
        self.size, self.pivots = self._rows.size, 0

    def copy(self) -> Self:
        other = copy(self)
        other._rows, other.costs, other.basis = map(np.copy, (self._rows, self.costs, self.basis))
        return other

    def pay(self, shares: Sequence[int], places: int) -> None:
        """Set x, given in units of 2^`places`, while no player is in the basis."""
        most = 1 << COST_BITS + 8
        paid = (shifted(x, places - k) for x, k in zip(shares, self.places))
        self.costs[: self.n] += [max(-most, min(most, x)) for x in paid]

    def bound(self, required: Array, free: Array) -> None:
        """Call it before pivoting. Each free player starts at the bound that its cost favours."""
        n, width, self.is_optimal = self.n, len(self.costs), False
        self._low, self._high = np.zeros(width, np.int64), np.full(width, _UNBOUNDED)
        self._low[:n], self._high[:n] = (
            self._full * m << BITS for m in (required, required | free)
        )
        # Fractional members bring rounding into every row.
        self._tolerance = TOLERANCE << 9 if free.any() else TOLERANCE
        inside = required | free & (self.costs[:n] < 0)
        self._level = np.zeros(width, np.int64)
        self._level[:n] = self._full * inside
        # +1 where a column may rise from its bound, and −1 where it may fall.
        self._room = np.ones(width, np.int64)
        self._room[:n] = free * (1 - 2 * inside)
        self._level[self.basis] = self._room[self.basis] = 0

    def _amounts(self) -> Array:
        amounts: Array = -(self._rows[:, : self.n] @ self._level[: self.n])
        return amounts

    def membership(self, one: int) -> Array:
        """Each y_i, from 0 to `one`."""
        level = self._level.copy()
        level[self.basis] = self._amounts() >> BITS
        inside: Array = np.minimum(np.maximum(level[: self.n], 0), self._full) * one // self._full
        return inside

    def pivot(self) -> bool:
        """False if the basis is optimal, or if rounding leaves no way on."""
        rows, basis, amounts = self._rows, self.basis, self._amounts()
        below = self._low[basis] - amounts
        outside = np.maximum(below, amounts - self._high[basis])
        self.is_optimal = outside.max() <= self._tolerance
        if self.is_optimal:
            return False
        # Steepest edge: the violation over the length of its row of the inverse.
        lengths = np.abs(rows[:, -len(basis) :]).sum(1) >> BITS - 8
        place = (outside * (outside > self._tolerance) // (lengths + 1)).argmax()
        row, leaving, rises = rows[place], basis[place], below[place] > 0
        rates = row * self._room
        able = np.flatnonzero(rates < -LEAST_PIVOT if rises else rates > LEAST_PIVOT)
        if not len(able):
            return False
        # The 64 settles a tie in favour of the larger pivot.
        entering = able[((np.abs(self.costs[able]) + 64 << BITS) // np.abs(rates[able])).argmin()]
        row = (row << BITS) // row[entering]
        used = np.flatnonzero(rows[:, entering])
        rows[used] -= rows[used, entering, None] * row + _HALF >> BITS
        self.costs -= self.costs[entering] * row + _HALF >> BITS
        rows[place], basis[place] = row, entering
        self._level[leaving] = (self._low if rises else self._high)[leaving] >> BITS
        self._room[leaving] = (1 if rises else -1) * (self._low[leaving] < self._high[leaving])
        self._level[entering] = self._room[entering] = 0
        self.pivots += 1
        return True
