"""The tree. A leaf's bound does not depend on the allocation, so one tree serves every attempt."""

from collections.abc import Callable, Container, Iterator
from typing import Any

import numpy as np

from ...arithmetic.arrays import Array
from .bounds import Bounds
from .floors import Floors
from .nodes import ONE, Leaf, Node, Open, least_of, mask_from

# Coalitions found below their floor before the allocation is given up. More spare runs of the
# scheme, and grow the tree further for floors that are wrong.
SHORTFALLS = 24
LEAF_TEST_STEPS = 100  # for each player. `Meter` says how to fit it.


def split(node: Node, outcome: Open, floors: Floors) -> None:
    """Give a node that has a free player its two children."""
    player = _player_for(node, outcome, floors)
    free = node.free.copy()
    required = node.required.copy()
    free[player] = False
    required[player] = True
    node.player = player
    node.start = None
    node.children = (Node(node.required, free, outcome.start), Node(required, free, outcome.start))


def _player_for(node: Node, outcome: Open, floors: Floors) -> int:
    """The most urgent player; or, if only flips fail, the one whose own fails worst."""
    free = node.free.nonzero()[0]
    if outcome.urgency is not None:
        cheapest = _joined(node, outcome.gains[1:] < 0).nonzero()[0].tolist()
        if least_of(outcome.gains) < floors.rough_floor(cheapest):
            return int(free[outcome.urgency.argmax()])
    failures = floors.rough_alone[free] - np.abs(outcome.gains[1:])
    return int(free[failures.argmax()])


def _joined(node: Node, is_taken: Array) -> Array:
    """The required players, and those of the free ones that are taken."""
    inside = node.required.copy()
    inside[node.free] = is_taken
    return inside


class TreeSearch:
    def __init__(self, bounds: Bounds) -> None:
        self._bounds = bounds
        self._root = Node(np.zeros(bounds.n, bool), np.ones(bounds.n, bool))
        self.leaves = 0
        self.visits = 0  # attempts to close a node
        self.visit_steps = 0  # the work of those

    def _preorder(self) -> Iterator[Node]:
        waiting = [self._root]
        while waiting:
            node = waiting.pop()
            yield node
            waiting += reversed(node.children)

    def open_nodes(self) -> list[Node]:
        return [node for node in self._preorder() if not node.children and not node.leaf]

    def shortfalls(
        self, floors: Floors, watch: Callable[[Floors], None], known: Container[int] = ()
    ) -> list[int]:
        """Some coalitions below their floor, other than those `known`. Empty if there is none.

        `watch` is called as the tree grows.
        """
        found: dict[int, None] = {}
        waiting = [self._root]
        while len(found) < SHORTFALLS:
            nodes = self._next_batch(waiting, floors)
            if not nodes:
                break
            count = len(found)
            for node, outcome in zip(nodes, self._visit(nodes, floors)):
                mask = self._settle(node, outcome, floors)
                if mask is not None and mask not in known:
                    found[mask] = None
            for node in reversed(nodes):
                waiting += reversed(node.children)
            if len(found) > count:
                # The allocation will change, and its faults elsewhere teach more than those nearby.
                del waiting[len(waiting) // 2 + 1 :]
            watch(floors)
        return list(found)

    def _next_batch(self, waiting: list[Node], floors: Floors) -> list[Node]:
        """Take from the stack the next nodes that have no leaf which meets these floors."""
        nodes: list[Node] = []
        while waiting and len(nodes) < self._bounds.batch:
            node = waiting.pop()
            if node.children:
                waiting += reversed(node.children)
            elif not self._is_closed(node, floors):
                nodes.append(node)
        return nodes

    def _visit(self, nodes: list[Node], floors: Floors) -> list[Leaf | Open]:
        before = self._bounds.meter.spent
        outcomes = self._bounds.close(nodes, floors)
        self.visits += len(nodes)
        self.visit_steps += self._bounds.meter.spent - before
        return outcomes

    def _is_closed(self, node: Node, floors: Floors) -> bool:
        if node.leaf is None:
            return False
        self._bounds.meter.spend(LEAF_TEST_STEPS * len(node.free))
        return floors.at(node).is_met(node.leaf)

    def _settle(self, node: Node, outcome: Leaf | Open, floors: Floors) -> int | None:
        """Close the node or split it. Returns a coalition below its floor, if it meets one."""
        if node.leaf:
            node.leaf = None
            self.leaves -= 1
        if isinstance(outcome, Leaf):
            node.leaf = outcome
            node.start = None
            self.leaves += 1
            return None
        if not node.free.any():
            return mask_from(node.required)
        split(node, outcome, floors)
        if outcome.membership is None:
            likely = _joined(node, outcome.gains[1:] < 0)
        else:
            likely = _joined(node, outcome.membership > ONE // 2)
        return mask_from(likely) if self._is_short(likely, floors) else None

    def _is_short(self, inside: Array, floors: Floors) -> bool:
        bounds = self._bounds
        excess = floors.rough_shares[inside].sum() - bounds.rough_value(inside)
        if excess > floors.rough_floor(inside.nonzero()[0].tolist()) + bounds.error:
            return False
        mask = mask_from(inside)
        return floors.is_short(mask, bounds.value(mask))

    def written(self) -> dict[str, Any]:
        """The finished tree, as a certificate holds it."""
        nodes: list[Any] = []
        for node in self._preorder():
            if node.leaf:
                nodes.append(self._bounds.written(node.leaf))
            else:
                nodes.append(node.player + 1)
        return self._bounds.tree(nodes)
