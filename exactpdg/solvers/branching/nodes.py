"""The nodes of the tree, and the two outcomes of an attempt to close one.

A node holds the coalitions with all its required players and any of its free ones. A leaf bounds
their values from above by an additive w.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ...arithmetic.arrays import Array

ONE = 1024  # a fractional membership of 1


class Leaf(NamedTuple):
    """w·`denominator`, of the required players together and then of each free one."""

    worth: list[int]
    denominator: int
    prices: Any  # whatever `written` needs


@dataclass(eq=False)
class Node:
    """A branch has a `player` and `children`, without and with it. An open node has neither."""

    required: Array
    free: Array
    start: Any = None  # from the attempt on its parent
    leaf: Leaf | None = None
    player: int = -1
    children: tuple["Node", ...] = ()


class Open(NamedTuple):
    """A node that no leaf was found for. `gains` is the last rough x − w, laid out like a leaf's.

    `membership` is how far the relaxation takes each free player in, and `urgency` is greatest
    for the one to branch on. Both are None if w is exact.
    """

    gains: Array
    membership: Array | None
    urgency: Array | None
    start: Any


def least_of(gains: Array) -> int:
    """The least x − w on a node, from gains that are laid out like a leaf's w."""
    return int(gains[0] + np.minimum(gains[1:], 0).sum())


def doubt_of(membership: Array) -> Array:
    """From ONE / 2 for a player that is in or out, to ONE for one that is half in."""
    doubt: Array = ONE // 2 + np.minimum(membership, ONE - membership)
    return doubt


def mask_from(inside: Array) -> int:
    return int.from_bytes(np.packbits(inside, bitorder="little").tobytes(), "little")


def leaf_of(node: Node, worth: list[int], unit: int, prices: list[int]) -> Leaf:
    """A leaf of version 3, from every player's w."""
    own = [w for w, is_free in zip(worth, node.free.tolist()) if is_free]
    fixed = sum(w for w, is_required in zip(worth, node.required.tolist()) if is_required)
    return Leaf([fixed, *own], unit, prices)
