"""Leaves of a netting game: a weight for each member, from which each period's tilt follows.

The weights are fractional memberships that make the excess least once each period's kink is
smoothed over a width. A few projected Newton steps find them.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
from flint import fmpz_mat

from ....arithmetic.arrays import Array, IntegerMatrix
from ....games.coalitions import everyone
from ....games.integer_meters import IntegerMeters
from ..bounds import ONE, Bounds, Leaf, Node, Open, leaf_of, mask_from
from ..floors import Floors, Test

SHARE_BITS = 15  # of a member's part in a period's size
MEMBER_BITS = 14
FULL = 1 << MEMBER_BITS
WIDTHS = (256, 64)  # of the smoothing, out of FULL
STEPS = 4  # at each width
SUM_BITS = 22  # of all the turnover, so that a tilted sum fits 32 bits
UP = 9  # from there to rough amounts


def _nearest(numerators: Array, denominator: Array | int) -> Array:
    rounded: Array = ((2 * numerators + denominator) // (2 * denominator)).astype(np.int32)
    return rounded


class Weights(Bounds):
    starts = 3

    def __init__(self, game: IntegerMeters) -> None:
        super().__init__()
        self._game, self.n, self.scale = game, game.n, game.scale
        net = game.net.astype(object)
        sizes, earnings = np.abs(net).sum(0), net * game.profit
        self._sizes, self._sharp = np.array(sizes.tolist()), max(sizes.tolist(), default=1)
        self._by_period, self._by_member = IntegerMatrix(net.T), IntegerMatrix(earnings)
        places = SUM_BITS - sum(game.turnover).bit_length()
        self.up, self.down = max(0, places + UP), max(0, -places - UP)
        self._parts = _nearest(net << SHARE_BITS, sizes)
        self._earnings = _nearest(earnings << max(places, 0), 1 << max(-places, 0))
        self._weights = np.abs(self._earnings).sum(0, dtype=np.int64)
        self._turnover = self.amounts(game.turnover, 1)
        self.error = (self.n + len(sizes) // 16) << UP
        full = everyone(self.n)
        adds = [game.value(full) - game.value(full ^ 1 << i) for i in range(self.n)]
        self.order, self.stakes = sorted(range(self.n), key=adds.__getitem__), self._turnover + 1

    def value(self, mask: int) -> int:
        self.meter.spend(10_000 + self._parts.size // 4)
        return self._game.value(mask)

    def rough_value(self, inside: Array) -> int:
        unmatched = np.abs(self._earnings[inside].sum(0, dtype=np.int32)).sum()
        return int(self._turnover[inside].sum()) - (int(unmatched) << UP)

    def flipped_values(self, inside: Array) -> Array:
        self.meter.spend(len(inside) * (self._parts.size // 4 + 5_000))
        values = []
        for row in inside.astype(np.int32):
            sign = 1 - 2 * row
            flipped = self._earnings * sign[:, None]
            flipped += np.einsum("i,it->t", row, self._earnings)
            unmatched = np.einsum("it->i", np.abs(flipped, out=flipped)).astype(np.int64)
            values.append(self._turnover @ row + self._turnover * sign - (unmatched << UP))
        return np.array(values)

    def _leaf(self, node: Node, weights: list[int], width: int) -> Leaf:
        """The bound exactly as the checker derives it."""
        self.meter.spend(30_000 + self._parts.size)
        weighted = self._by_period.product(weights) // self._sizes
        tilted = self._by_member.product(np.clip(weighted, -width, width).astype(np.int64), width)
        worth = [width * a - b for a, b in zip(self._game.turnover, tilted.tolist())]
        return leaf_of(node, worth, width, [width, *weights])

    def exact_weights(self, mask: int) -> list[int]:
        """With a width of 1, these tilt each period fully, and bound the coalition exactly."""
        return [self._sharp * (mask >> player & 1) for player in range(self.n)]

    def full_tree(self) -> dict[str, Any]:
        """An exact leaf for each coalition, which proves what enumeration finds."""

        def below(player: int, mask: int) -> Iterator[Any]:
            if player == self.n:
                yield self.written(Leaf([], 1, [1, *self.exact_weights(mask)]))
            else:
                yield player + 1
                yield from below(player + 1, mask)
                yield from below(player + 1, mask | 1 << player)

        return self.tree(list(below(0, 0)))

    def _descent(self, node: Node, test: Test, y: Array) -> Iterator[tuple[Array, Array, int, int]]:
        """Memberships, gains, width and gap. Row 0 is the required players together."""
        parts, earnings, turnover = (
            np.concatenate([rows[node.required].sum(0, rows.dtype)[None], rows[node.free]])
            for rows in (self._parts, self._earnings, self._turnover)
        )
        base, damping = test.shares - turnover, turnover // 256 + 1

        def smoothed(y: Array, width: int) -> tuple[Array, int]:
            """The tilts, and the smoothed excess."""
            self.meter.spend(15_000 + parts.size // 8 + 2 * len(self._weights))
            z = np.einsum("i,it->t", y, parts) >> SHARE_BITS
            tilts = np.maximum(np.minimum(z, width), -width)
            kinks = int(self._weights @ (tilts * (2 * z - tilts)))
            return tilts, (int(base @ y) + (kinks << UP) // (2 * width)) >> MEMBER_BITS

        for width in WIDTHS:
            tilts, excess = smoothed(y, width)
            for _ in range(STEPS):
                gains = (
                    base + (np.einsum("it,t->i", earnings, tilts).astype(np.int64) << UP) // width
                )
                yield y, gains, width, (gap := test.gap(gains))
                moving = np.flatnonzero(np.where(gains > 0, y > 0, y < FULL)[1:]) + 1
                slack = int(gains[1:] @ y[1:] >> MEMBER_BITS) - int(np.minimum(gains[1:], 0).sum())
                if not len(moving) or 2 * slack < gap:
                    break
                self.meter.spend(40_000 + 400 * len(moving) ** 2)
                near = np.flatnonzero(np.abs(tilts) < width)
                left, right = (rows[moving][:, near].astype(np.int64) for rows in (earnings, parts))
                curve = (np.einsum("it,jt->ij", left, right) << UP - 1) // width
                step = _solved(curve + np.diag(damping[moving]), gains[moving])
                for shorter in range(3):
                    tried = y.copy()
                    tried[moving] = np.clip(y[moving] - (step >> 2 * shorter), 0, FULL)
                    if (found := smoothed(tried, width))[1] <= excess:
                        break
                y, (tilts, excess) = tried, found
            if gap > 0 and 4 * gap > test.needed:
                return

    def close(self, node: Node, floors: Floors) -> Leaf | Open:
        test, weights = floors.at(node), node.required * FULL
        start = np.full(self.n, FULL // 2) if node.start is None else node.start
        if node.leaf:
            start = np.minimum(np.array(node.leaf.prices[1:], object), FULL)
        first = np.append(FULL, start[node.free]).astype(np.int32)
        for y, gains, width, gap in self._descent(node, test, first):  # noqa: B007
            weights[node.free] = y[1:]
            if gap <= 0 and test.is_met(leaf := self._leaf(node, weights.tolist(), width)):
                return leaf
        if not (weights % FULL).any():
            leaf = self._leaf(node, self.exact_weights(mask_from(weights > 0)), 1)
            if test.is_met(leaf):
                return leaf
        return Open(gains, y[1:] * ONE // FULL, weights)


def _solved(matrix: Array, gains: Array) -> Array:
    """The Newton step, in units of 1/FULL. Rounding may leave the matrix singular."""
    try:
        step = fmpz_mat(matrix.tolist()).solve(fmpz_mat(len(gains), 1, (gains * FULL).tolist()))
    except ZeroDivisionError:
        return np.sign(gains) * (FULL // 8)
    return np.array([max(-4 * FULL, min(4 * FULL, int(entry.floor()))) for entry in step.entries()])
