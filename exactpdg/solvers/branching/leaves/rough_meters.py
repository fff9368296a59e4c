"""A netting game in small integers, with each period's kink smoothed over a width.

Everything here is rounded and only guides the search. Each method works on many nodes at once,
a row for each, since numpy's cost for a call is more than that of one node's arithmetic.
"""

from math import isqrt

import numpy as np

from ....arithmetic.arrays import Array
from ....games.integer_meters import IntegerMeters
from ....work.budget import Meter
from .inverses import Inverses

SHARE_BITS = 15  # of a member's part in a period's size
MEMBER_BITS = 14
FULL = 1 << MEMBER_BITS  # a membership of 1
SUM_BITS = 31  # of all the turnover, as a rough amount
UP = 9  # bits that the local search drops from it, so that its sums fit 32 bits
ROOT_BITS = 4  # after the point, in the square root of a period's weight
DAMPING = 256  # a member's curvature is raised by its turnover over this

# Steps of work, fitted to timings of `village` and `community` as `Meter` describes.
CALL_STEPS = 10_000  # the fixed cost of a value or of a batch's balances
WORTH_STEPS = 30_000
CURVATURE_STEPS = 40_000
PASS_STEPS = 500  # the fixed cost of one node's pass over the readings
FLIPS_STEPS = 5_000  # of one coalition's flips
ELIMINATION_STEPS = 5_000  # of one row, in all the matrices of a batch
MATRIX_STEPS = 4_000  # of setting up one of them


def _nearest(numerators: Array, denominator: Array | int) -> Array:
    rounded: Array = ((2 * numerators + denominator) // (2 * denominator)).astype(np.int64)
    return rounded


def _carried(rows: Array, places: int) -> Array:
    """Drop these many bits, and carry each entry's remainder on to the next.

    Rounding each entry by itself would err the same way in period after period, and a month of
    that is more than a small member's whole excess.
    """
    totals = (rows.cumsum(1) >> places).astype(np.int64)
    rounded: Array = np.diff(totals, axis=1, prepend=0)
    return rounded


def _tilts(balances: Array, widths: Array) -> Array:
    tilts: Array = np.minimum(balances, widths[:, None])
    np.maximum(tilts, -widths[:, None], out=tilts)
    return tilts


class RoughMeters:
    """A rough amount is v·scale·2^`places`.

    A period's *balance* is its net amount at some memberships, as a part of its size, out of FULL.
    Its *tilt* is that, kept within the width.
    """

    def __init__(self, game: IntegerMeters, meter: Meter) -> None:
        self._meter = meter
        net = game.net.astype(object)
        self.places = SUM_BITS - sum(game.turnover).bit_length()
        up = max(self.places, 0)
        down = max(-self.places, 0)
        self.turnover: Array = np.array([(total << up) >> down for total in game.turnover])
        self._parts = _nearest(net << SHARE_BITS, np.abs(net).sum(0)).astype(np.int32)
        self._earnings = _carried((net * game.profit) << up, down)
        self._coarse = _carried(self._earnings, UP).astype(np.int32)
        self._weights = np.abs(self._earnings).sum(0)
        roots = [isqrt(weight << 2 * ROOT_BITS) for weight in self._weights.tolist()]
        self._rooted_parts = (self._parts * np.array(roots, np.int64)) >> ROOT_BITS
        self._pass_steps = PASS_STEPS + self._parts.size // 16 + len(self._weights) // 2

    def value(self, inside: Array) -> int:
        self._meter.spend(CALL_STEPS + self._pass_steps)
        unmatched = np.abs(self._coarse[inside].sum(0, dtype=np.int32)).sum()
        return int(self.turnover[inside].sum()) - (int(unmatched) << UP)

    def flipped_values(self, inside: Array) -> Array:
        """For each row of `inside` and each member, the value once that member is flipped."""
        self._meter.spend(len(inside) * (self._parts.size // 4 + FLIPS_STEPS))
        values = []
        for row in inside.astype(np.int32):
            sign = 1 - 2 * row  # +1 to join and −1 to leave, still in 32 bits
            flipped = self._coarse * sign[:, None]
            flipped += np.einsum("i,it->t", row, self._coarse)
            unmatched = np.einsum("it->i", np.abs(flipped, out=flipped)).astype(np.int64)
            values.append(self.turnover @ row + self.turnover * sign - (unmatched << UP))
        return np.array(values)

    def balances(self, memberships: Array) -> Array:
        self._meter.spend(CALL_STEPS + len(memberships) * self._pass_steps)
        balances: Array = np.einsum("bi,it->bt", memberships, self._parts)
        balances += 1 << (SHARE_BITS - 1)
        balances >>= SHARE_BITS
        return balances

    def worth(self, balances: Array, widths: Array) -> Array:
        """Each member's w at these tilts. It is also the gradient of the smoothed value."""
        self._meter.spend(WORTH_STEPS + len(balances) * self._pass_steps)
        tilts = _tilts(balances, widths).astype(np.int64)
        tilted = np.einsum("it,bt->bi", self._earnings, tilts)
        worth: Array = self.turnover - tilted // widths[:, None]
        return worth

    def values(self, memberships: Array, balances: Array) -> Array:
        """The values of fractional coalitions, without smoothing."""
        unmatched = np.einsum("bt,t->b", np.abs(balances), self._weights)
        values: Array = (memberships @ self.turnover - unmatched) >> MEMBER_BITS
        return values

    def smoothed_values(self, memberships: Array, balances: Array, widths: Array) -> Array:
        """The same, with |balance| replaced by Huber's function."""
        tilts = _tilts(balances, widths)
        kinks = np.einsum("bt,t->b", tilts * (2 * balances - tilts), self._weights)
        values: Array = (memberships @ self.turnover - kinks // (2 * widths)) >> MEMBER_BITS
        return values

    def curvature(self, balances: Array, widths: Array, chosen: Array) -> tuple[Array, Inverses]:
        """The smoothed excess's Hessian over each row's `chosen` members, inverted.

        Also returns the members that its rows stand for. Members that were not chosen pad the
        shorter lists, and have only a diagonal entry.
        """
        counts = chosen.sum(1)
        size = int(counts.max())
        listed = np.argsort(~chosen, axis=1, kind="stable")[:, :size]
        is_curved = np.abs(balances) < widths[:, None]
        products = int(is_curved.sum(1) @ (counts * (counts + len(self.turnover))))
        inverting = ELIMINATION_STEPS * size + len(chosen) * (MATRIX_STEPS + size**3 // 2)
        self._meter.spend(CURVATURE_STEPS + inverting + products // 12)
        matrices = np.zeros((len(chosen), size, size), np.int64)
        for row, count in enumerate(counts.tolist()):
            periods = is_curved[row].nonzero()[0]
            parts = self._rooted_parts.take(periods, 1).take(listed[row, :count], 0)
            matrices[row, :count, :count] = np.einsum("it,jt->ij", parts, parts)
        matrices //= widths[:, None, None] << (2 * SHARE_BITS - MEMBER_BITS)
        along = np.arange(size)
        matrices[:, along, along] += self.turnover[listed] // DAMPING + 1
        return listed, Inverses(matrices)
