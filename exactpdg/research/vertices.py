"""The core's vertices, by the double description method. Costs are negated here."""

from collections import defaultdict
from fractions import Fraction
from functools import reduce
from operator import and_

from .. import limits
from ..games import Game
from ..games.coalitions import everyone, members
from ..games.fields import Vector


def _cut(corners: dict[Vector, int], mask: int, value: Fraction, n: int) -> dict[Vector, int]:
    """Each corner has a bit for each coalition that is tight there.

    Two corners share an edge if no third is tight wherever both are.
    """
    points, tight, listed = list(corners), list(corners.values()), members(mask)
    slack = [sum(point[i] for i in listed) - value for point in points]
    kept = {p: t | (s == 0) << mask for p, t, s in zip(points, tight, slack) if s >= 0}
    holders: dict[int, int] = defaultdict(int)
    for place, coalitions in enumerate(tight if len(kept) < len(points) else ()):
        for coalition in members(coalitions):
            holders[coalition] |= 1 << place
    inside = [k for k, s in enumerate(slack) if s > 0]
    for b in (k for k, s in enumerate(slack) if s < 0):
        for a in inside:
            if (shared := tight[a] & tight[b]).bit_count() < n - 2:
                continue
            sharing = reduce(and_, map(holders.__getitem__, members(shared)), everyone(len(points)))
            if sharing.bit_count() == 2:
                along = slack[a] / (slack[a] - slack[b])
                crossing = tuple(p + along * (q - p) for p, q in zip(points[a], points[b]))
                kept[crossing] = shared | 1 << mask
    return kept


def core_vertices(game: Game) -> list[Vector]:
    """It starts from the splits that leave nobody worse off alone, and cuts them down."""
    n, sign = len(game.players), game._sign
    limits.within(n, limits.VERTEX_PLAYERS, "the core's vertices: players")
    alone = [sign * game._value(1 << player) for player in range(n)]
    gain = sign * game._value(everyone(n)) - sum(alone)
    corners = {
        tuple(own + gain * (i == k) for i, own in enumerate(alone)): sum(
            1 << (1 << i) for i in range(n) if i != k or not gain
        )
        for k in range(n if gain >= 0 else 0)
    }
    for mask in range(everyone(n) - 1, 0, -1):
        if mask.bit_count() > 1:
            corners = _cut(corners, mask, sign * game._value(mask), n)
    return list(corners)
