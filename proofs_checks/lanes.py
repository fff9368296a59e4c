"""A number for each coalition of a few players, all packed into one integer.

Coalition L's number is the digit of weight 2^(width·L), and may be negative. So a sum of such rows,
or a multiple of one, is one operation. Only a row that is read must keep within the width.
"""

from collections.abc import Sequence

from . import work


class Lanes:
    def __init__(self, players: int, bits: int) -> None:
        """Every number that is read must be below 2^`bits` in size."""
        self.players = players
        self.everyone = (1 << players) - 1
        self.width = bits + 1
        self.row_bits = self.width << players
        self.sum_steps = work.product_steps(self.row_bits)
        self.spread_steps = 4 * players + 4 * self.sum_steps
        work.store(1, self.row_bits)
        self._signs = self.spread(1 << bits, self.everyone)

    def spread(self, value: int, mask: int) -> int:
        """The row with `value` for each coalition within `mask`, and 0 for the others."""
        row = value
        for player in range(self.players):
            if mask >> player & 1:
                row += row << (self.width << player)
        return row

    def sums(self, parts: Sequence[int]) -> int:
        """The row with the sum of `parts` over each coalition."""
        row = 0
        for player, part in enumerate(parts):
            joined = row + self.spread(part, (1 << player) - 1)
            row += joined << (self.width << player)
        return row

    def entry(self, row: int, mask: int) -> int:
        """One coalition's number. Raising every lane by half its range stops all borrowing."""
        raised = (row + self._signs) >> (self.width * mask)
        lane = raised & ((1 << self.width) - 1)
        return lane - (1 << (self.width - 1))

    def negatives(self, row: int) -> int:
        """A bit for each negative number: it borrows the top bit of its lane, and no more."""
        return ((row + self._signs) & self._signs) ^ self._signs

    def all(self) -> int:
        """A bit for each coalition, placed as `negatives` places it."""
        return self._signs

    def first(self, flags: int) -> int:
        """The least coalition that has its bit in `flags`."""
        up_to_lowest = flags ^ (flags - 1)
        return (up_to_lowest.bit_length() - 1) // self.width
