"""What the search asks of a kind of leaf.

Exact amounts are v·`scale`. Rough ones are 64-bit integers, 2^(`up` − `down`) times those. Rough
amounts guide the search, and only exact ones close a leaf.
"""

from abc import ABC, abstractmethod
from typing import Any

import numpy as np
from flint import fmpq

from ...arithmetic.arrays import Array
from ...arithmetic.exact import text
from ...work.budget import Meter
from .floors import Floors
from .nodes import Leaf, Node, Open

VALUE_BITS = 50  # of a rough value, which leaves room for sums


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
        reach = 1 << (VALUE_BITS + 2)
        divisor = denominator << self.down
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
    def close(self, nodes: list[Node], floors: Floors) -> list[Leaf | Open]:
        """For each node, a leaf that meets the floors, if one is found.

        With no free player one is always found, unless the node's coalition is short.
        """

    def written(self, leaf: Leaf) -> list[Any]:
        """Long integers become text, since a reader of JSON may round them."""
        return [k if abs(k) < 10**15 else text(k) for k in leaf.prices]

    def tree(self, nodes: list[Any]) -> dict[str, Any]:
        return {"nodes": nodes}
