"""What a tree must show: each coalition's excess reaches the level at which it enters the span."""

from bisect import bisect_left
from collections.abc import Sequence
from functools import cached_property
from typing import Protocol

import numpy as np
from flint import fmpq

from ...arithmetic.arrays import Array
from ...arithmetic.exact import over_common_denominator
from ...games.coalitions import members
from .nodes import Leaf, Node, least_of

_PRIME = 2**55 - 55  # 256 residues add up within 64 bits
_NO_FLOOR = -(2**60)


class Rounding(Protocol):
    """How a kind of leaf turns exact amounts into rough ones (see `Bounds`)."""

    error: int

    def amounts(self, numerators: list[int], denominator: int) -> Array: ...


class Floors:
    """Amounts are v·scale. `spans[k]` has the signatures of the span before level k + 1.

    A coalition inside the first span, which is nobody or everyone, has no floor of its own: the
    lowest floor is at most 0, and at most the excess `of_everyone`.
    """

    def __init__(
        self,
        rounding: Rounding,
        shares: Sequence[fmpq],
        excesses: Sequence[fmpq],
        spans: list[list[int]],
        of_everyone: fmpq | int = 0,
    ) -> None:
        n = len(shares)
        self._spans = spans
        self.error = rounding.error
        lowest = min(fmpq(0), fmpq(of_everyone), *excesses)
        whole, self.denominator = over_common_denominator([*shares, lowest, *excesses])
        self.shares = whole[:n]
        self._floors = whole[n:]
        levels_alone = [self._level([player]) for player in range(n)]
        self.alone = [self._floors[level] for level in levels_alone]
        rough = rounding.amounts(whole, self.denominator)
        self.rough_shares = rough[:n]
        self._rough_floors = rough[n:]
        self.rough_alone = self._rough_floors[levels_alone]

    def _level(self, players: list[int]) -> int:
        """The first span that holds the coalition. The spans grow, so it can be bisected for."""

        def is_inside(signatures: list[int]) -> bool:
            return not sum(map(signatures.__getitem__, players))

        if not is_inside(self._spans[-1]):
            return len(self._spans)
        return bisect_left(self._spans, True, key=is_inside)

    def floor(self, players: list[int]) -> int:
        return self._floors[self._level(players)]

    def rough_floor(self, players: list[int]) -> int:
        return int(self._rough_floors[self._level(players)])

    @cached_property
    def _residues(self) -> Array:
        """The signatures modulo a prime. Hardly any sum is 0 by chance, and that only misguides."""
        return np.array([[signature % _PRIME for signature in span] for span in self._spans])

    def gaps(self, gains: Array, required: Array, free: Array) -> Array:
        """`Test.gap` of many nodes. Each argument has a row for a node, and a column a player."""
        cheapest = required | (free & (gains < 0))
        sums = np.einsum("bi,ki->bk", cheapest, self._residues)
        levels = np.count_nonzero(sums % _PRIME, axis=1)
        flips = (self.rough_alone - np.abs(gains)).max(1, where=free, initial=_NO_FLOOR)
        gaps: Array = np.maximum(self._rough_floors[levels], flips) - gains.sum(1, where=cheapest)
        return gaps

    def is_short(self, mask: int, value: int | fmpq) -> bool:
        """Whether the coalition, which is worth `value`, is below its floor."""
        players = members(mask)
        paid = sum(map(self.shares.__getitem__, players))
        return paid - value * self.denominator < self.floor(players)

    def at(self, node: Node) -> "Test":
        return Test(self, node)


class Test:
    """The two tests of a box, on one node's x − w.

    The node's cheapest coalition must reach its own floor. A coalition with a higher floor differs
    from it in a player whose floor alone is that high, so each such flip must reach that floor.
    """

    def __init__(self, floors: Floors, node: Node) -> None:
        self._floors = floors
        self._free = node.free.nonzero()[0]
        self._fixed: list[int] = node.required.nonzero()[0].tolist()

    @cached_property
    def shares(self) -> Array:
        """Rough, and laid out like a leaf's w."""
        shares = self._floors.rough_shares
        return np.concatenate([[shares[self._fixed].sum()], shares[self._free]])

    @cached_property
    def _alone(self) -> Array:
        alone: Array = self._floors.rough_alone[self._free]
        return alone

    def gap(self, gains: Array) -> int:
        """About how far rough gains are from passing. Below 0, they have that much to spare."""
        free = gains[1:]
        least = least_of(gains)
        error = self._floors.error
        # With no free player there is no flip to fail: the initial value passes clearly.
        needed = int((self._alone - np.abs(free)).max(initial=least - 4 * error))
        if needed - least <= error:
            cheapest = self._fixed + self._free[free < 0].tolist()
            needed = max(needed, self._floors.rough_floor(cheapest))
        return needed - least

    def is_met(self, leaf: Leaf) -> bool:
        """Exactly, with everything multiplied by both denominators."""
        floors = self._floors
        unit = leaf.denominator
        fixed_worth, *free_worth = leaf.worth
        gains = {
            player: floors.shares[player] * unit - floors.denominator * worth
            for player, worth in zip(self._free.tolist(), free_worth)
        }
        taken = [player for player, gain in gains.items() if gain < 0]
        least = sum(map(floors.shares.__getitem__, self._fixed)) * unit
        least -= floors.denominator * fixed_worth
        least += sum(map(gains.__getitem__, taken))
        if any(least + abs(gain) < floors.alone[player] * unit for player, gain in gains.items()):
            return False
        return least >= floors.floor(self._fixed + taken) * unit
