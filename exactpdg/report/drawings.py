"""Coordinates for the report's drawings. They are exact until they become pixels."""

from collections.abc import Mapping
from fractions import Fraction
from itertools import pairwise
from typing import Any

from ..games import Game
from ..games.fields import Vector
from ..games.views import sign_of, value_of

_CORNERS = [(0, 0), (-500, 866), (500, 866)]


def bars(alone: Vector, amounts: Vector) -> list[list[tuple[float, float]]]:
    """Two bars a player, on one scale. Each is a start and a length, in percent of the width."""
    low, high = min(Fraction(0), *alone, *amounts), max(Fraction(0), *alone, *amounts)
    scale = 100 / ((high - low) or Fraction(1))

    def bar(amount: Fraction) -> tuple[float, float]:
        start = min(amount, Fraction(0)) - low
        return round(float(start * scale), 1), round(float(abs(amount) * scale), 1)

    return [[bar(own), bar(amount)] for own, amount in zip(alone, amounts)]


def along(low: Fraction, high: Fraction, share: Fraction) -> float | None:
    """In percent of the range, unless that is one point."""
    return round(float(100 * (share - low) / (high - low)), 1) if low < high else None


def _clip(polygon: list[Vector], player: int, most: Fraction) -> list[Vector]:
    """The part of a convex polygon where the player gains at most `most`."""
    kept = []
    for a, b in pairwise([*polygon, *polygon[:1]]):
        if a[player] <= most:
            kept.append(a)
        if (a[player] - most) * (b[player] - most) < 0:
            along = (most - a[player]) / (b[player] - a[player])
            kept.append(tuple(p + along * (q - p) for p, q in zip(a, b)))
    return kept


def core_vertices(game: Game) -> list[Vector]:
    """A three-player core's corners, as gains over the stand-alone values."""
    alone = [sign_of(game) * value_of(game, 1 << player) for player in range(3)]
    whole = sign_of(game) * value_of(game, 7)
    surplus = whole - sum(alone)
    polygon = [tuple(surplus * (i == k) for i in range(3)) for k in range(3) if surplus >= 0]
    for player in range(3):
        others = sign_of(game) * value_of(game, 7 ^ 1 << player)
        polygon = _clip(polygon, player, whole - others - alone[player])
    return list(dict.fromkeys(polygon))


def triangle(game: Game, gains: Mapping[str, Vector]) -> dict[str, Any] | None:
    """The splits that leave nobody worse off than alone, the core, and the named points."""
    surplus = sum(next(iter(gains.values())))
    if surplus <= 0:
        return None

    def flat(point: Vector) -> list[Fraction]:
        return [
            sum((g * c[axis] for g, c in zip(point, _CORNERS)), Fraction(0)) / surplus
            for axis in (0, 1)
        ]

    corners = [[Fraction(x), Fraction(y)] for x, y in _CORNERS]
    points = {name: flat(point) for name, point in gains.items()}
    xs, ys = zip(*corners, *points.values())
    zoom = min(300 / (max(xs) - min(xs)), 260 / (max(ys) - min(ys)))

    def pixel(point: list[Fraction]) -> tuple[float, float]:
        x = 200 + (point[0] - (max(xs) + min(xs)) / 2) * zoom
        return round(float(x), 1), round(float(36 + (point[1] - min(ys)) * zoom), 1)

    return {
        "corners": [pixel(corner) for corner in corners],
        "core": [pixel(flat(vertex)) for vertex in core_vertices(game)],
        "points": {name: pixel(point) for name, point in points.items()},
    }
