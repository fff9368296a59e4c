"""Leaves of a netting game: a weight for each member, from which each period's tilt follows.

The weights are fractional memberships that make the excess least once each period's kink is
smoothed over a width. A few projected Newton steps find them.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ....arithmetic.arrays import Array, IntegerMatrix
from ....games.coalitions import everyone
from ....games.integer_meters import IntegerMeters
from ..bounds import Bounds
from ..floors import Floors
from ..nodes import ONE, Leaf, Node, Open, leaf_of, mask_from
from .descent import Descent
from .rough_meters import FULL, UP, RoughMeters

TURNS = 9  # bounds tried at a node, at most. More left no fewer leaves on `village`.
BATCH = 128  # nodes at once, unless that is more than BATCH_CELLS, which keeps them in the cache
BATCH_CELLS = 2**18  # nodes × periods
CERTAINTY = ONE * 3 // 10  # added to y·(1 − y), so that a member who is in or out may be chosen
LEAST_UNPAID = 32  # each member counts as unpaid by the rounding error over this, to rank ties
# Steps of work, beside those for each reading. `Meter` says how to fit them.
LEAF_STEPS = 30_000
LEAF_PERIOD_STEPS = 50
VALUE_STEPS = 10_000


class Weights(Bounds):
    starts = 3
    margin = 4  # fitted to `village` with 36 to 45 members, against the work that each took

    def __init__(self, game: IntegerMeters) -> None:
        """The exact readings make the leaves, and their rough copy guides the search."""
        super().__init__()
        self._game = game
        self.n = game.n
        self.scale = game.scale
        net = game.net.astype(object)
        sizes = np.abs(net).sum(0).tolist()
        self._sizes = np.array(sizes)
        self._sharp = max(sizes, default=1)
        self._by_period = IntegerMatrix(net.T)
        self._by_member = IntegerMatrix(net * game.profit)
        self._rough = RoughMeters(game, self.meter)
        self.up = max(0, self._rough.places)
        self.down = max(0, -self._rough.places)
        # A unit of the coarse amounts for each member, and one for every 16 periods.
        self.error = (self.n + len(sizes) // 16) << UP
        self.batch = max(8, min(BATCH, BATCH_CELLS // (len(sizes) + 1)))
        # Most of what a leaf costs is the checker's time, which the budget should bound too.
        self._leaf_steps = LEAF_STEPS + net.size + LEAF_PERIOD_STEPS * len(sizes)
        full = everyone(self.n)
        total = game.value(full)
        adds = [total - game.value(full ^ (1 << i)) for i in range(self.n)]
        self.order = sorted(range(self.n), key=adds.__getitem__)
        self._marginal = self.amounts(adds, 1)
        self._owen = self._worth(self.exact_weights(full), 1)
        self._rough_owen = self.amounts(self._owen, 1)

    def value(self, mask: int) -> int:
        self.meter.spend(VALUE_STEPS + self._by_member.size // 4)
        return self._game.value(mask)

    def rough_value(self, inside: Array) -> int:
        return self._rough.value(inside)

    def flipped_values(self, inside: Array) -> Array:
        return self._rough.flipped_values(inside)

    def _worth(self, weights: list[int], width: int) -> list[int]:
        """Each member's w times the width, exactly as the checker derives it."""
        weighted = self._by_period.product(weights) // self._sizes
        tilts = np.minimum(np.maximum(weighted, -width), width).astype(np.int64)
        tilted = self._by_member.product(tilts, width).tolist()
        return [width * turnover - part for turnover, part in zip(self._game.turnover, tilted)]

    def _leaf(self, node: Node, weights: list[int], width: int) -> Leaf:
        self.meter.spend(self._leaf_steps)
        return leaf_of(node, self._worth(weights, width), width, [width, *weights])

    def exact_weights(self, mask: int) -> list[int]:
        """With a width of 1, these tilt each period fully, and bound the coalition exactly."""
        return [self._sharp if mask >> player & 1 else 0 for player in range(self.n)]

    def full_tree(self) -> dict[str, Any]:
        """An exact leaf for each coalition, which proves what enumeration finds."""

        def below(player: int, mask: int) -> Iterator[Any]:
            if player == self.n:
                yield self.written(Leaf([], 1, [1, *self.exact_weights(mask)]))
            else:
                yield player + 1
                yield from below(player + 1, mask)
                yield from below(player + 1, mask | (1 << player))

        return self.tree(list(below(0, 0)))

    def _start(self, node: Node) -> Any:
        """The weights of the node's last leaf, or else its parent's."""
        if node.leaf:
            return [min(weight, FULL) for weight in node.leaf.prices[1:]]
        if node.start is None:
            return [FULL // 2] * self.n
        return node.start

    def close(self, nodes: list[Node], floors: Floors) -> list[Leaf | Open]:
        outcomes: dict[Node, Leaf | Open] = dict(self._owen_leaves(nodes, floors))
        others = [node for node in nodes if node not in outcomes]
        if others:
            outcomes.update(zip(others, self._descend(others, floors)))
        return [outcomes[node] for node in nodes]

    def _owen_leaves(self, nodes: list[Node], floors: Floors) -> Iterator[tuple[Node, Leaf]]:
        """Owen's point bounds every coalition.

        In real readings many members are often paid just their part of it. Many coalitions then
        tie at an excess of 0, and no smoothed bound is sharp enough for them.
        """
        required = np.array([node.required for node in nodes])
        free = np.array([node.free for node in nodes])
        gains = np.tile(floors.rough_shares - self._rough_owen, (len(nodes), 1))
        prices = [1, *self.exact_weights(everyone(self.n))]
        for node, gap in zip(nodes, floors.gaps(gains, required, free).tolist()):
            if gap > 2 * self.n:  # more than rounding each share and each w can explain
                continue
            self.meter.spend(self._leaf_steps)
            leaf = leaf_of(node, self._owen, 1, prices)
            if floors.at(node).is_met(leaf):
                yield node, leaf

    def _descend(self, nodes: list[Node], floors: Floors) -> list[Leaf | Open]:
        required = np.array([node.required for node in nodes])
        free = np.array([node.free for node in nodes])
        start = np.array([self._start(node) for node in nodes])
        descent = Descent(self._rough, floors, required, free, start)
        leaves = self._leaves(nodes, floors, descent)
        outcomes: dict[int, Leaf | Open] = dict(leaves)
        left = [row for row in range(len(nodes)) if row not in leaves]
        if left:
            rows = np.array(left)
            memberships = descent.memberships[rows].astype(np.int64) * ONE // FULL
            urgencies = self._urgencies(descent.stiffness(rows), memberships, floors)
            for row, membership, urgency in zip(left, memberships, urgencies):
                gains = descent.gains[row]
                is_free = free[row]
                laid_out = np.concatenate([[gains[required[row]].sum()], gains[is_free]])
                weights = descent.memberships[row].copy()
                outcomes[row] = Open(laid_out, membership[is_free], urgency[is_free], weights)
        return [outcomes[row] for row in range(len(nodes))]

    def _leaves(self, nodes: list[Node], floors: Floors, descent: Descent) -> dict[int, Leaf]:
        """The leaves that the descent finds, by their nodes' places."""
        leaves: dict[int, Leaf] = {}

        def try_leaf(row: int, weights: list[int], width: int) -> None:
            leaf = self._leaf(nodes[row], weights, width)
            if floors.at(nodes[row]).is_met(leaf):
                leaves[row] = leaf

        rows = np.arange(len(nodes))
        for turn in range(TURNS):
            if turn > 0:
                rows = descent.advance(rows)
            for row in descent.passing(rows):
                try_leaf(row, descent.memberships[row].tolist(), int(descent.widths[row]))
            rows = np.array([row for row in rows.tolist() if row not in leaves], np.intp)
            if not len(rows):
                break
        is_coalition = ~(descent.memberships % FULL).any(1)
        for row in np.flatnonzero(is_coalition).tolist():
            if row not in leaves:
                try_leaf(row, self.exact_weights(mask_from(descent.memberships[row] > 0)), 1)
        return leaves

    def _urgencies(self, stiffness: Array, memberships: Array, floors: Floors) -> Array:
        """The square of a member's doubt times the geometric mean of two guides.

        Stiffness foretells the rise of the bound nearby. What the member adds to all the others
        beyond its share tells of the rise further off. Together they leave fewer leaves on
        `village` than either alone. Turnover is a poor guide: when surplus is scarce, any large
        consumer can stand in for another.
        """
        unpaid = np.maximum(self._marginal - floors.rough_shares, 0) + self.error // LEAST_UNPAID
        doubt = CERTAINTY + memberships * (ONE - memberships) // ONE
        urgencies: Array = (stiffness * doubt**2).astype(object) * unpaid
        return urgencies
