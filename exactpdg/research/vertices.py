"""The core's vertices, by the double description method. Costs are negated here."""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from itertools import product

from .. import limits
from ..games import Game
from ..games.coalitions import everyone, members
from ..games.fields import Vector

# Each corner, with bit S set for each coalition S that is tight there.
Corners = dict[Vector, int]


def _imputations(game: Game) -> Corners:
    """The splits that leave nobody worse off than alone. In each corner, one player gains all."""
    n = len(game.players)
    alone = [game._sign * own for own in game._stand_alone]
    gain = game._sign * game._value(everyone(n)) - sum(alone)
    tight_alone = [1 << (1 << player) for player in range(n)]
    if gain < 0:
        return {}
    if gain == 0:
        return {tuple(alone): sum(tight_alone)}
    corners = {}
    for player in range(n):
        point = list(alone)
        point[player] += gain
        corners[tuple(point)] = sum(tight_alone) - tight_alone[player]
    return corners


def _edges(
    tight: list[int], inside: list[int], outside: list[int], n: int
) -> Iterator[tuple[int, int]]:
    """The pairs of an inner and an outer corner, by their places, that share an edge.

    Two corners do if no third is tight wherever both are. An edge needs n − 2 tight coalitions,
    which rules out most pairs at once.
    """
    holders: dict[int, int] = defaultdict(int)  # by coalition, the corners where it is tight
    for place, coalitions in enumerate(tight):
        for coalition in members(coalitions):
            holders[coalition] |= 1 << place
    for outer, inner in product(outside, inside):
        shared = tight[inner] & tight[outer]
        if shared.bit_count() < n - 2:
            continue
        sharing = everyone(len(tight))
        for coalition in members(shared):
            sharing &= holders[coalition]
        if sharing.bit_count() == 2:
            yield inner, outer


def _cut(corners: Corners, mask: int, value: Fraction, n: int) -> Corners:
    """The corners of the part where the coalition gets at least its value.

    They are the old ones in that part, and the points where an edge leaves it.
    """
    points = list(corners)
    tight = list(corners.values())
    listed = members(mask)
    slack = [sum(point[i] for i in listed) - value for point in points]
    kept = {}
    inside = []
    outside = []
    for place, point in enumerate(points):
        if slack[place] > 0:
            kept[point] = tight[place]
            inside.append(place)
        elif slack[place] == 0:
            kept[point] = tight[place] | (1 << mask)
        else:
            outside.append(place)
    if not outside:
        return kept
    for inner, outer in _edges(tight, inside, outside, n):
        along = slack[inner] / (slack[inner] - slack[outer])
        crossing = tuple(p + along * (q - p) for p, q in zip(points[inner], points[outer]))
        kept[crossing] = (tight[inner] & tight[outer]) | (1 << mask)
    return kept


def core_vertices(game: Game) -> list[Vector]:
    """It starts from the imputations, and cuts them down by each coalition in turn."""
    n = len(game.players)
    limits.within(n, limits.VERTEX_PLAYERS, "the core's vertices: players")
    corners = _imputations(game)
    for mask in range(everyone(n) - 1, 0, -1):
        if mask.bit_count() > 1:
            corners = _cut(corners, mask, game._sign * game._value(mask), n)
    return list(corners)
