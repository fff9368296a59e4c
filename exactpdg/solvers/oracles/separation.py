"""The separation oracle of Section 5: Question 1, asked of each box (Lemmas 5 and 6)."""

from collections.abc import Iterable, Sequence
from functools import cache

from flint import fmpq

from ...games.coalitions import members
from ...games.integer_markets import IntegerMarkets
from ..scheme.fixed_span import Span
from ..scheme.maschler import CUTS, Point
from .box_list import Box

SCREEN_FROM = 30  # fewer boxes do not repay importing numpy


def cheapest_outside(
    cost: dict[int, int], required: int, signatures: Sequence[int]
) -> tuple[int, int] | None:
    """Question 1: the least a(S) and its S, for Q ⊆ S ⊆ Q ∪ R outside the span; None if no S is.

    `cost` is a on Q ∪ R. The free minimiser takes Q and every negative cost. If it lies in the
    span, any S outside differs from it in a player whose singleton is outside; flip the cheapest.
    Each leader is paid once, however many markets it leads.
    """
    chosen = [player for player, a in cost.items() if a < 0 or required >> player & 1]
    total = sum(cost[player] for player in chosen)
    mask = sum(1 << player for player in chosen)
    if sum(signatures[player] for player in chosen):
        return total, mask
    flips = [(abs(a), i) for i, a in cost.items() if signatures[i] and not required >> i & 1]
    if not flips:
        return None
    extra, player = min(flips)
    return total + extra, mask ^ (1 << player)


class SeparationOracle:
    def __init__(self, game: IntegerMarkets, boxes: list[Box]) -> None:
        self.n = game.n
        self.scale = game.scale
        self.order = game.leaders_last()
        self._game = game
        self._boxes = boxes
        self._earnings = cache(self._earnings_in)
        self._screen = None
        if len(boxes) >= SCREEN_FROM:
            from .box_screen import BoxScreen

            self._screen = BoxScreen(game, boxes)

    def _earnings_in(self, index: int) -> list[tuple[int, int]]:
        """Each allowed player, and what its demand earns at the leaders' unit profits."""
        box = self._boxes[index]
        game = self._game
        listed = members(box.allowed)
        earned = [0] * len(listed)
        for leader, profit, demand in zip(box.leaders, game.profit, game.demand):
            earned = [total + profit[leader] * demand[i] for total, i in zip(earned, listed)]
        return list(zip(listed, earned))

    def value(self, mask: int) -> fmpq:
        return fmpq(self._game.value(mask))

    def restrict(self, span: Span) -> None:
        self._signatures = span.signatures

    def violated(self, point: Point) -> list[int]:
        shares, excess, denominator = point
        suspects: Iterable[int] = (
            self._screen.suspects(point) if self._screen else range(len(self._boxes))
        )
        found = []
        for index in suspects:
            cost = {i: shares[i] - denominator * earned for i, earned in self._earnings(index)}
            best = cheapest_outside(cost, self._boxes[index].required, self._signatures)
            if best and best[0] < excess:
                found.append(best)
                if len(found) == CUTS:
                    break
        return [mask for _, mask in sorted(found)]
