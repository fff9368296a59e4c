"""Boxes: the coalitions that share one leader in each market (Lemma 6's index vectors)."""

from typing import NamedTuple

from ...games.integer_markets import IntegerMarkets


class Box(NamedTuple):
    """The coalitions between `required`, the leaders, and `allowed`. Both are masks."""

    leaders: tuple[int, ...]
    required: int
    allowed: int


def list_boxes(game: IntegerMarkets, budget: int) -> list[Box] | None:
    """All the boxes, or None as soon as listing them takes over `budget` partial ones.

    Each market splits every box by its leader there. The players are tried from the best down:
    each leads one part and is barred from the later ones, until a required player is reached.
    """
    boxes = [Box((), 0, (1 << game.n) - 1)]
    for order in game.order:
        ranked = [(player, 1 << player) for player in order]
        parts = []
        for leaders, required, whole in boxes:
            allowed = whole
            for player, bit in ranked:
                if allowed & bit:
                    parts.append(Box((*leaders, player), required | bit, allowed))
                    if required & bit:
                        break
                    allowed ^= bit
            if len(parts) > budget:
                return None
        budget -= len(parts)
        boxes = parts
    return boxes
