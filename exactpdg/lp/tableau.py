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
COST_BITS = 27  # of the largest price
# Entries and costs are cut off at these sizes, so that a pivot's products fit 64 bits.
MOST_ENTRY_BITS = BITS + 12
MOST_COST_BITS = COST_BITS + 8
# These four tell a real quantity from rounding error. Too small, and pivots follow the error; too
# large, and they stop short of the optimum. Either costs exact solves, and never the answer.
LEAST_PIVOT = 1 << (BITS - 11)
TOLERANCE = 1 << (BITS + 1)  # of an amount, which has twice the bits
FRACTIONAL_BITS = 9  # more of tolerance, since fractional members bring rounding into every row
TIE_COST = 64  # added in the ratio test, it settles a tie in favour of the larger pivot
_HALF = 1 << (BITS - 1)
_UNBOUNDED = 1 << 61


def shifted(value: int, places: int) -> int:
    return value << places if places >= 0 else value >> -places


def _bits(values: Sequence[int], less: Sequence[int]) -> int:
    """The bits of the largest value, once each has dropped its own number in `less`."""
    return max((abs(v).bit_length() - k for v, k in zip(values, less) if v), default=0)


def _clamped(value: int, bits: int) -> int:
    return max(-1 << bits, min(1 << bits, value))


class Tableau:
    """The columns are the players, the products and the resources' slacks, scaled by powers of 2.

    A unit of column k's reduced cost is 2^`places[k]` of the game's own units.
    """

    def __init__(
        self, recipes: list[list[int]], prices: list[int], owned: list[list[int]], basis: list[int]
    ) -> None:
        """`basis` must be dual feasible. It numbers the products, and then the resources."""
        n = len(owned)
        size = len(basis)
        slacks = [[int(r == k) for r in range(size)] for k in range(size)]
        columns = [[-a for a in row] for row in owned] + recipes + slacks
        # Each row, and then each column, is scaled to bring its largest entry close to 1.
        by_row = [_bits(row, [0] * len(row)) for row in zip(*recipes)]
        by_column = [_bits(column, by_row) for column in columns]
        self.n = n
        self.basis = np.array(basis) + n

        # The exact tableau at this basis, over the denominator `unit`.
        square = fmpq_mat(fmpz_mat([columns[k] for k in self.basis]).transpose())
        inverse, divisor = square.inv().numer_denom()
        exact = inverse * fmpz_mat(columns).transpose()
        unit = int(divisor)
        costs = [0] * n + prices + [0] * size
        paid = (fmpz_mat([[costs[k] for k in self.basis]]) * exact).entries()

        # The same in fixed point.
        top = _bits([max(cost, 0) for cost in costs], by_column) - COST_BITS
        self.places = [top + bits for bits in by_column]

        def fixed(value: int, places: int, most: int) -> int:
            return _clamped(shifted(value, places) // unit, most) if value else 0

        rows = []
        for row, basic in zip(exact.tolist(), self.basis.tolist()):
            up = BITS + by_column[basic]
            rows.append([fixed(int(a), up - k, MOST_ENTRY_BITS) for a, k in zip(row, by_column)])
        self._rows: Array = np.array(rows)
        reduced = (int(a) - cost * unit for a, cost in zip(paid, costs))
        self.costs: Array = np.array(
            [fixed(a, -k, MOST_COST_BITS) for a, k in zip(reduced, self.places)]
        )
        # A membership of 1, in each player's column.
        largest = max(by_column[:n])
        self._full: Array = np.array([1 << max(0, BITS + k - largest) for k in by_column[:n]])
        self.size = self._rows.size
        self.pivots = 0

    def copy(self) -> Self:
        other = copy(self)
        other._rows = np.copy(self._rows)
        other.costs = np.copy(self.costs)
        other.basis = np.copy(self.basis)
        return other

    def pay(self, shares: Sequence[int], places: int) -> None:
        """Set x, given in units of 2^`places`, while no player is in the basis."""
        paid = (shifted(x, places - k) for x, k in zip(shares, self.places))
        self.costs[: self.n] += [_clamped(x, MOST_COST_BITS) for x in paid]

    def bound(self, required: Array, free: Array) -> None:
        """Call it before pivoting. Each free player starts at the bound that its cost favours."""
        n = self.n
        width = len(self.costs)
        self.is_optimal = False
        self._low = np.zeros(width, np.int64)
        self._high = np.full(width, _UNBOUNDED)
        self._low[:n] = (self._full * required) << BITS
        self._high[:n] = (self._full * (required | free)) << BITS
        self._tolerance = TOLERANCE << FRACTIONAL_BITS if free.any() else TOLERANCE
        inside = required | (free & (self.costs[:n] < 0))
        self._level = np.zeros(width, np.int64)
        self._level[:n] = self._full * inside
        # +1 where a column may rise from its bound, and −1 where it may fall.
        self._room = np.ones(width, np.int64)
        self._room[:n] = np.where(free, np.where(inside, -1, 1), 0)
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
        amounts = self._amounts()
        below = self._low[self.basis] - amounts
        outside = np.maximum(below, amounts - self._high[self.basis])
        self.is_optimal = outside.max() <= self._tolerance
        if self.is_optimal:
            return False
        place = self._leaving_place(outside)
        rises = bool(below[place] > 0)
        entering = self._entering_column(place, rises)
        if entering is None:
            return False
        self._rest_at_bound(self.basis[place], rises)
        self._enter(place, entering)
        self.pivots += 1
        return True

    def _leaving_place(self, outside: Array) -> int:
        """Steepest edge: the largest violation over the length of its row of the inverse."""
        inverse = self._rows[:, -len(self.basis) :]
        lengths = np.abs(inverse).sum(1) >> (BITS - 8)
        violations = np.where(outside > self._tolerance, outside, 0)
        return int((violations // (lengths + 1)).argmax())

    def _entering_column(self, place: int, rises: bool) -> int | None:
        """The ratio test, among the columns that can move this row's amount towards its bound."""
        rates = self._rows[place] * self._room
        able = np.flatnonzero(rates < -LEAST_PIVOT if rises else rates > LEAST_PIVOT)
        if not len(able):
            return None
        ratios = ((np.abs(self.costs[able]) + TIE_COST) << BITS) // np.abs(rates[able])
        return int(able[ratios.argmin()])

    def _rest_at_bound(self, column: int, rises: bool) -> None:
        """A column that leaves the basis stays at the bound that it had violated."""
        low = self._low[column]
        high = self._high[column]
        self._level[column] = (low if rises else high) >> BITS
        if low == high:
            self._room[column] = 0
        else:
            self._room[column] = 1 if rises else -1

    def _enter(self, place: int, column: int) -> None:
        """Eliminate the column from the other rows and the costs, rounding to the nearest."""
        rows = self._rows
        row = (rows[place] << BITS) // rows[place, column]
        used = np.flatnonzero(rows[:, column])
        rows[used] -= (rows[used, column, None] * row + _HALF) >> BITS
        self.costs -= (self.costs[column] * row + _HALF) >> BITS
        rows[place] = row
        self.basis[place] = column
        self._level[column] = 0
        self._room[column] = 0
