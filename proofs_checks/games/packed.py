"""Rows of integers, each packed into one, so that a weighted sum takes one product a row."""

from array import array
from collections.abc import Sequence
from operator import mul
from sys import byteorder

from .. import limits, work

WORD_BYTES = 8  # digits of this size are unpacked at once, as an array


def _halves(count: int, size: int) -> int:
    """The integer whose `count` digits, of `size` bytes, each have only their top bit."""
    return int.from_bytes((bytes(size - 1) + b"\x80") * count, "little")


def _pack(values: Sequence[int], size: int) -> int:
    """One integer whose digits, of `size` bytes and either sign, are the values."""
    half = 1 << (8 * size - 1)
    raised = b"".join([(value + half).to_bytes(size, "little") for value in values])
    return int.from_bytes(raised, "little") - _halves(len(values), size)


def _unpack(packed: int, count: int, size: int) -> Sequence[int]:
    """Adding the halves stops all borrowing, and flipping them back leaves two's complements."""
    halves = _halves(count, size)
    data = ((packed + halves) ^ halves).to_bytes(count * size, "little")
    if size == WORD_BYTES and byteorder == "little":
        return array("q", data)
    digits = (data[k : k + size] for k in range(0, len(data), size))
    return [int.from_bytes(digit, "little", signed=True) for digit in digits]


class PackedRows:
    def __init__(self, rows: Sequence[Sequence[int]], width: int) -> None:
        self._rows = rows
        self._width = width
        work.spend(10 * width + 2 * len(rows) * width)
        column_sizes = [sum(map(abs, column)) for column in zip(*rows)]
        self._reach = max([1, *column_sizes])
        self._by_size: dict[int, list[int]] = {}

    def _packed(self, size: int) -> list[int]:
        if size not in self._by_size:
            cells = len(self._rows) * self._width
            limits.within(cells * size, limits.SCALED_DIGITS // 8, "bytes of a leaf")
            work.spend(len(self._rows) * (20 + self._width * (4 + size // 8)))
            work.store(cells, 8 * size)
            self._by_size[size] = [_pack(row, size) for row in self._rows]
        return self._by_size[size]

    def _digit_size(self, largest: int) -> int:
        """Bytes for any sum and its sign. It is a power of two, so that few packings are kept."""
        sum_bits = (max(1, largest) * self._reach).bit_length()
        return max(WORD_BYTES, 1 << (sum_bits // 8).bit_length())

    def combined(self, weights: Sequence[int], largest: int) -> Sequence[int]:
        """The sum of the rows times their weights. No weight's size may exceed `largest`."""
        bits = largest.bit_length()
        work.products(1, bits, self._reach.bit_length())
        size = self._digit_size(largest)
        work.spend(len(self._rows) * (1 + work.product_steps(8 * size * self._width, bits)))
        digit_steps = 1 if size == WORD_BYTES else 8 + size // 8
        work.spend(40 + self._width * digit_steps)
        return _unpack(sum(map(mul, weights, self._packed(size))), self._width, size)
