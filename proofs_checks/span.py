"""The chain of subspaces L_0 = span{N} ⊂ L_1 ⊂ …, and the level at which a coalition enters it.

Vectors are taken modulo N, where S equals minus its complement. So one player, the `anchor`,
needs no coordinate. The basis starts as the other players' unit vectors and changes as
coalitions join, so that each L_k is spanned by the basis vectors marked with a level ≤ k.
"""

from collections import defaultdict
from fractions import Fraction

from . import work
from .coalitions import members
from .rationals import Rational, common_denominator, scaled

Vector = dict[int, Rational]


class Span:
    def __init__(self, n: int, anchor: int) -> None:
        self.n = n
        self.anchor = anchor
        self.players: dict[int, Vector] = {i: {i: 1} for i in range(n) if i != anchor}
        self.level: dict[int, int] = {}
        self.settled = 0  # players whose own singletons are known to lie in the span

    @property
    def rank(self) -> int:
        return 1 + len(self.level)

    def coordinates(self, mask: int) -> Vector:
        sign = 1
        if mask >> self.anchor & 1:
            mask, sign = mask ^ ((1 << self.n) - 1), -1
        total: Vector = defaultdict(int)
        entries = 0
        for player in members(mask):
            entries += len(self.players[player])
            for axis, amount in self.players[player].items():
                total[axis] += amount
        work.spend(entries * 4)
        return {axis: sign * amount for axis, amount in total.items() if amount}

    def outside(self, mask: int) -> Vector:
        """The part of the coalition's vector beyond the span so far; empty if it lies inside."""
        rest = mask | self.settled if mask >> self.anchor & 1 else mask & ~self.settled
        return {a: amount for a, amount in self.coordinates(rest).items() if a not in self.level}

    def add(self, mask: int, level: int) -> None:
        """Make the coalition's outside part a basis vector, in place of one it uses."""
        part = self.outside(mask)
        if mask.bit_count() == self.n - 1:
            self.settled |= mask ^ ((1 << self.n) - 1)
        if not part:
            return
        axis = min(part, key=lambda a: part[a] ** 2)
        pivot = part.pop(axis)
        self.level[axis] = level
        for other, amount in part.items():
            exact = Fraction(amount, pivot)
            ratio = exact.numerator if exact.denominator == 1 else exact
            work.spend(self.n * work.FRACTION // 4, exact.numerator * exact.denominator)
            for vector in self.players.values():
                if vector.get(axis):
                    vector[other] = vector.get(other, 0) - ratio * vector[axis]

    def entry_level(self, mask: int) -> int:
        """t(S): the least k with S in L_k. Needs rank n."""
        return max((self.level[axis] for axis in self.coordinates(mask)), default=0)

    def signatures(self) -> tuple[list[int], list[int]]:
        """One integer a player, and a table: t(S) = table[bit length of their sum over S].

        The integer's digits, in base 2^width, are the player's coordinates by rising level.
        No sum of digits reaches a quarter of the base, so the top nonzero digit sets the length.
        """
        axes = sorted(self.level, key=self.level.__getitem__)
        rows = [self.coordinates(1 << player) for player in range(self.n)]
        amounts = [amount for row in rows for amount in row.values()]
        scale = common_denominator(amounts, 1)
        width = sum(map(abs, scaled(amounts, scale))).bit_length() + 2
        work.spend(self.n * len(axes) * (1 + width * len(axes) // 1024))
        packed = [
            sum(int(scale * row.get(a, 0)) << width * r for r, a in enumerate(axes, 1))
            for row in rows
        ]
        levels = [0, *(self.level[axis] for axis in axes)]
        return packed, [level for level in levels for _ in range(width)]
