"""The chain of subspaces L_0 = span{N} ⊂ L_1 ⊂ …, and the level at which a coalition enters it.

Vectors are taken modulo N, where S equals minus its complement. So one player, the `anchor`,
needs no coordinate. The basis starts as the other players' unit vectors and changes as
coalitions join, so that each L_k is spanned by the basis vectors marked with a level ≤ k.
"""

from collections import defaultdict
from fractions import Fraction

from . import work
from .coalitions import members
from .rationals import Rational, in_integers, length, longest

Vector = dict[int, Rational]


def _ratio(amount: Rational, pivot: Rational) -> Rational:
    """An `int` if it is whole, since those are much faster."""
    exact = Fraction(amount, pivot)
    return exact.numerator if exact.denominator == 1 else exact


class Span:
    def __init__(self, n: int, anchor: int) -> None:
        self.n = n
        self.anchor = anchor
        self.players: dict[int, Vector] = {i: {i: 1} for i in range(n) if i != anchor}
        self.level: dict[int, int] = {}
        self.settled = 0  # players whose own singletons are known to lie in the span
        self._bits = 0  # the length of the longest number that a change of basis has multiplied
        self._is_whole = True

    @property
    def rank(self) -> int:
        return 1 + len(self.level)

    def pay(self, operations: int, other_bits: int = 0) -> None:
        """Pay for operations on coordinates, which are about as long as two factors."""
        bits = 2 * self._bits
        if self._is_whole:
            work.spend(operations * (2 + work.product_steps(bits, max(bits, other_bits))))
        else:
            work.fractions(operations, bits, max(bits, other_bits))

    def coordinates(self, mask: int) -> Vector:
        """The coalition's vector in the present basis, without its zeros."""
        sign = 1
        if mask >> self.anchor & 1:
            mask ^= (1 << self.n) - 1
            sign = -1
        vectors = [self.players[player] for player in members(mask)]
        work.spend(30 + self.n // 128 + 3 * len(vectors))
        self.pay(sum(map(len, vectors)))
        total: Vector = defaultdict(int)
        for vector in vectors:
            for axis, amount in vector.items():
                total[axis] += amount
        return {axis: sign * amount for axis, amount in total.items() if amount}

    def outside(self, mask: int) -> Vector:
        """The part of the coalition's vector beyond the span so far; empty if it lies inside."""
        # Settled players lie inside, so are moved to the side that `coordinates` does not add up.
        has_anchor = mask >> self.anchor & 1
        rest = mask | self.settled if has_anchor else mask & ~self.settled
        whole = self.coordinates(rest)
        return {axis: amount for axis, amount in whole.items() if axis not in self.level}

    def add(self, mask: int, level: int) -> None:
        """Make the coalition's outside part a basis vector, in place of one it uses."""
        part = self.outside(mask)
        if mask.bit_count() == self.n - 1:
            self.settled |= mask ^ ((1 << self.n) - 1)
        if not part:
            return
        self.pay(3 * len(part))
        axis = min(part, key=lambda a: part[a] ** 2)
        pivot = part.pop(axis)
        self.level[axis] = level
        if not part:
            return
        work.spend(2 * self.n)
        users = [vector for vector in self.players.values() if vector.get(axis)]
        ratios = {other: _ratio(amount, pivot) for other, amount in part.items()}
        factors = [*ratios.values(), *(vector[axis] for vector in users)]
        self._bits = max(self._bits, *map(length, factors))
        self._is_whole &= all(type(ratio) is int for ratio in ratios.values())
        self.pay(2 * len(ratios) * len(users))
        for other, ratio in ratios.items():
            for vector in users:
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
        amounts, _ = in_integers([amount for row in rows for amount in row.values()])
        work.products(len(amounts), longest(amounts))
        width = sum(map(abs, amounts)).bit_length() + 2
        shift = {axis: width * place for place, axis in enumerate(axes, 1)}
        bits = width * (len(axes) + 1)
        work.spend(bits)
        work.products(2 * len(amounts), bits)
        work.store(self.n, bits)
        digits = iter(amounts)
        packed = [sum(next(digits) << shift[axis] for axis in row) for row in rows]
        levels = [0, *(self.level[axis] for axis in axes)]
        return packed, [level for level in levels for _ in range(width)]
