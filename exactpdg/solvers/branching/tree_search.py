"""The tree. A leaf's bound does not depend on the allocation, so one tree serves every attempt."""

from collections.abc import Container, Iterator
from typing import Any

import numpy as np

from ...arithmetic.arrays import Array
from ...work.progress import report
from .bounds import ONE, Bounds, Leaf, Node, Open, mask_from
from .floors import Floors

SHORTFALLS = 24  # coalitions found below their floor before the allocation is given up


class TreeSearch:
    def __init__(self, bounds: Bounds) -> None:
        self._bounds = bounds
        self._root = Node(np.zeros(bounds.n, bool), np.ones(bounds.n, bool))
        self._leaves = 0

    def _preorder(self) -> Iterator[Node]:
        waiting = [self._root]
        while waiting:
            node = waiting.pop()
            yield node
            waiting += reversed(node.children)

    def shortfalls(self, floors: Floors, known: Container[int] = ()) -> list[int]:
        """Some coalitions below their floor, other than those `known`. None means there is none."""
        found: dict[int, None] = {}
        meter = self._bounds.meter
        waiting = [self._root]
        while waiting and len(found) < SHORTFALLS:
            if (node := waiting.pop()).children:
                waiting += reversed(node.children)
                continue
            if node.leaf:
                meter.spend(100 * len(node.free))
                if floors.at(node).is_met(node.leaf):
                    continue
            mask = self._settle(node, floors)
            waiting += reversed(node.children)
            if mask is not None and mask not in known and mask not in found:
                found[mask] = None
                # The allocation will change, and its faults elsewhere teach more than those nearby.
                del waiting[len(waiting) // 2 + 1 :]
            report(f"proving: {self._leaves:,} leaves, {meter.percent}% of the budget")
        return list(found)

    def _settle(self, node: Node, floors: Floors) -> int | None:
        """Close the node or split it. Returns a coalition below its floor, if it meets one."""
        outcome = self._bounds.close(node, floors)
        self._leaves += isinstance(outcome, Leaf) - bool(node.leaf)
        if isinstance(outcome, Leaf):
            node.leaf, node.start = outcome, None
            return None
        node.leaf, free = None, np.flatnonzero(node.free)
        if not len(free):
            return mask_from(node.required)
        cheapest, likely = node.required.copy(), node.required.copy()
        cheapest[free] = outcome.gains[1:] < 0
        likely[free] = (
            cheapest[free] if outcome.membership is None else outcome.membership > ONE // 2
        )
        self._split(
            node, int(free[self._urgency(outcome, free, cheapest, floors).argmax()]), outcome
        )
        return mask_from(likely) if self._is_short(likely, floors) else None

    def _urgency(self, outcome: Open, free: Array, cheapest: Array, floors: Floors) -> Array:
        """A player's stake times its doubt; or, if only flips fail, how badly its own does."""
        gains, membership, _ = outcome
        least = gains[0] + np.minimum(gains[1:], 0).sum()
        urgency: Array = floors.rough_alone[free] - np.abs(gains[1:])
        if membership is not None and least < floors.rough_floor(np.flatnonzero(cheapest).tolist()):
            doubt = np.minimum(membership, ONE - membership)
            urgency = (self._bounds.stakes[free] // ONE + 1) * (ONE // 2 + doubt)
        return urgency

    def _is_short(self, inside: Array, floors: Floors) -> bool:
        bounds = self._bounds
        excess = floors.rough_shares[inside].sum() - bounds.rough_value(inside)
        if excess > floors.rough_floor(np.flatnonzero(inside).tolist()) + bounds.error:
            return False
        return floors.is_short(mask := mask_from(inside), bounds.value(mask))

    def _split(self, node: Node, player: int, outcome: Open) -> None:
        free, required = node.free.copy(), node.required.copy()
        free[player], required[player] = False, True
        node.player, node.start = player, None
        node.children = (
            Node(node.required, free, outcome.start),
            Node(required, free, outcome.start),
        )

    def written(self) -> dict[str, Any]:
        """The finished tree, as a certificate holds it."""
        bounds = self._bounds
        nodes = self._preorder()
        return bounds.tree([bounds.written(k.leaf) if k.leaf else k.player + 1 for k in nodes])
