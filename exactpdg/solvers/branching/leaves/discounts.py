"""Leaves of an uncapacitated game: a price for each buyer in each market (version 2)."""

from typing import Any

import numpy as np

from .... import limits
from ....arithmetic.arrays import Array
from ....arithmetic.exact import text
from ....games.integer_markets import IntegerMarkets
from ..bounds import Bounds
from ..floors import Floors
from ..nodes import ONE, Leaf, Node, Open, doubt_of
from .grid import Grid
from .pricing import Prices, Relaxation

# More turns and more patience close a node that would be split, and waste work on one that must be.
# To fit them again, time the benchmark's games with many markets.
TURNS = 800  # primal-dual steps at a node, at most
PATIENCE = 30  # a node is split once this many steps show that the rest cannot close it
EXACT_TRIES = 3  # of bounds that only rounding separates from their floor
TURN_STEPS = 20_000  # the fixed cost of a turn. `Meter` says how to fit it.


def _has_stalled(record: list[int]) -> bool:
    """Whether the turns left cannot close the gap, at the pace of the last PATIENCE.

    `record` has the least gap so far, after each turn.
    """
    turn = len(record) - 1
    if turn < PATIENCE:
        return False
    gained = record[turn - PATIENCE] - record[turn]
    return gained * (TURNS - turn) < record[turn] * PATIENCE


class Discounts(Bounds):
    def __init__(self, game: IntegerMarkets) -> None:
        super().__init__()
        limits.within(game.n * game.m, limits.BRANCHING_CELLS, "branching: players times markets")
        grid = Grid(game)
        self._game = game
        self._grid = grid
        self.n = game.n
        self.scale = game.scale
        self.order = game.leaders_last()
        self.up = grid.up
        self.down = grid.shift
        self.error = grid.error
        self._cold = Prices(
            np.tile(grid.profit.max(0), (game.n + 1, 1)).astype(np.int32),
            np.append(np.full(game.n, ONE // 2), ONE),
        )
        without, alone = grid.flipped_values(np.array([[True] * game.n, [False] * game.n]))
        # What each adds to all the others, less what it earns alone.
        self._stakes = np.maximum(grid.largest - without - alone, 0) + 1

    def value(self, mask: int) -> int:
        return self._game.value(mask)

    def rough_value(self, inside: Array) -> int:
        grid = self._grid
        return int(grid.profit[inside].max(0, initial=0) @ grid.demand[inside].sum(0))

    def flipped_values(self, inside: Array) -> Array:
        self.meter.spend(2 * len(inside) * self._grid.profit.size)
        return self._grid.flipped_values(inside)

    def close(self, nodes: list[Node], floors: Floors) -> list[Leaf | Open]:
        return [self._close(node, floors) for node in nodes]

    def _close(self, node: Node, floors: Floors) -> Leaf | Open:
        """Step until the bound passes, or stalls."""
        if not (node.required | node.free).any():
            return Leaf([0], 1, (np.zeros(0, int), np.zeros((1, 0), int)))
        relaxation = Relaxation(self._grid, node.required, node.free, node.start or self._cold)
        if node.leaf:
            relaxation.discounts = node.leaf.prices[1]
        test = floors.at(node)
        stakes = np.append(1, self._stakes[relaxation.free] // 2 + 1)
        tries = EXACT_TRIES
        record: list[int] = []
        for turn in range(TURNS):
            self.meter.spend(relaxation.size + TURN_STEPS)
            gains = test.shares - relaxation.worth()
            gap = test.gap(gains)
            is_due = gap <= -self.error or len(gains) == 1
            if not is_due and gap <= self.error and tries:
                is_due = True
                tries -= 1
            if is_due:
                prices = relaxation.markets, relaxation.discounts
                leaf = Leaf(relaxation.exact_worth(), 1 << self.up, prices)
                if test.is_met(leaf):
                    return leaf
            record.append(min(gap, record[-1]) if record else gap)
            if _has_stalled(record) or not len(relaxation.markets):
                break
            relaxation.move(turn, gains, stakes)
        if not len(relaxation.markets):
            return Open(gains, None, None, relaxation.prices())
        membership = relaxation.mean[1:]
        urgency = (self._stakes[relaxation.free] // ONE + 1) * doubt_of(membership)
        return Open(gains, membership, urgency, relaxation.prices())

    def written(self, leaf: Leaf) -> list[Any]:
        texts = [""] * self._game.m
        (markets, discounts) = leaf.prices
        for market, column in zip(markets.tolist(), discounts.T.tolist()):
            if any(column):
                texts[market] = " ".join(map(str, column))
        return texts

    def tree(self, nodes: list[Any]) -> dict[str, Any]:
        return {"step": text(self._grid.step), "nodes": nodes}
