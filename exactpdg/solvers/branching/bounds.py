"""What the search asks of a kind of leaf.

Exact amounts are v·`scale`. Rough ones are 64-bit integers, 2^(`up` − `down`) times those. Rough
amounts guide the search, and only exact ones close a leaf.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from flint import fmpq

from ...arithmetic.arrays import Array
from ...arithmetic.exact import text
from ...work.budget import Meter

if TYPE_CHECKING:
    from .floors import Floors

ONE = 1024  # a fractional membership of 1
VALUE_BITS = 50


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


class Bounds(ABC):
    n: int
    scale: int
    order: list[int]  # see `Oracle`
    up: int
    down: int
    error: int  # about as far as rounding can move a rough excess
    starts = 16  # of a local search, at most
    margin = 1000  # a search is given up if it is forecast to take this many budgets
    batch = 1  # nodes that are best given to `close` at once

    def __init__(self) -> None:
        self.meter = Meter()

    def amounts(self, numerators: list[int], denominator: int) -> Array:
        """Exact amounts as rough ones, rounded down and kept within what sums can hold."""
        reach, divisor = 1 << VALUE_BITS + 2, denominator << self.down
        return np.array([max(-reach, min(reach, (a << self.up) // divisor)) for a in numerators])

    @abstractmethod
    def value(self, mask: int) -> int | fmpq: ...

    @abstractmethod
    def rough_value(self, inside: Array) -> int:
        """About v(S), or more."""

    @abstractmethod
    def flipped_values(self, inside: Array) -> Array:
        """For each row of `inside` and each player, `rough_value` once that player is flipped."""

    @abstractmethod
    def close(self, nodes: list[Node], floors: "Floors") -> list[Leaf | Open]:
        """For each node, a leaf that meets the floors, if one is found.

        With no free player one is always found, unless the node's coalition is short.
        """

    def written(self, leaf: Leaf) -> list[Any]:
        return [k if abs(k) < 10**15 else text(k) for k in leaf.prices]

    def tree(self, nodes: list[Any]) -> dict[str, Any]:
        return {"nodes": nodes}
