"""Many small inverses at once, in 64-bit fixed point. They round, so they only guide a search."""

import numpy as np

from ....arithmetic.arrays import Array

BITS = 20  # after the point
RIDGE_BITS = 8  # the diagonal grows by a 256th, so an inverse's entries stay below 2^(BITS + 10)
_GUARD_BITS = 4  # of a vector, after the point
_LARGEST = 1 << 24  # entry of a scaled vector, so that sums of products fit 64 bits
_POWERS_OF_FOUR = 4 ** np.arange(31)


class Inverses:
    """Of a stack of positive definite matrices A, whose entries are below 2^(62 − BITS).

    Rows and columns are first divided by powers of 2 that bring the diagonal close to 1.
    """

    def __init__(self, matrices: Array) -> None:
        along = np.arange(matrices.shape[1])
        self._shifts = np.searchsorted(_POWERS_OF_FOUR, matrices[:, along, along])
        both_shifts = self._shifts[:, :, None] + self._shifts[:, None, :]
        scaled = (matrices << BITS) >> both_shifts
        scaled[:, along, along] += scaled[:, along, along] >> RIDGE_BITS
        for place in along.tolist():
            _eliminate(scaled, place)
        self._scaled = scaled

    def times(self, vectors: Array, places: int) -> Array:
        """A⁻¹·b·2^`places`, for each matrix and its vector b."""
        scaled = np.clip((vectors << _GUARD_BITS) >> self._shifts, -_LARGEST, _LARGEST)
        product: Array = np.einsum("bij,bj->bi", self._scaled, scaled)
        return product >> (self._shifts + BITS + _GUARD_BITS - places)

    def pivots(self) -> Array:
        """Each 1 / (A⁻¹)_ii: what is left of A_ii once all other rows are eliminated."""
        diagonal = np.maximum(np.einsum("bii->bi", self._scaled), 1)
        left: Array = (1 << (2 * self._shifts + BITS)) // diagonal
        return left


def _eliminate(matrices: Array, place: int) -> None:
    """One step of Gauss-Jordan inversion in place. Rounding must not bring a pivot to 0."""
    pivots = np.maximum(matrices[:, place, place], 1 << (BITS - RIDGE_BITS - 2))
    column = matrices[:, :, place].copy()
    matrices[:, :, place] = 0
    matrices[:, place, place] = 1 << BITS
    row = (matrices[:, place] << BITS) // pivots[:, None]
    matrices -= (column[:, :, None] * row[:, None, :]) >> BITS
    matrices[:, place] = row
