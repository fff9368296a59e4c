"""A three-player core as SVG, for reports and notebooks. It is exact until it becomes pixels."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from html import escape
from itertools import pairwise

from ..games import Game
from ..games.coalitions import everyone
from ..games.fields import Vector

Point = tuple[Fraction, Fraction]
Pixel = tuple[float, float]

# An equilateral triangle, with the first player at the top.
CORNERS = ((0, 0), (-500, 866), (500, 866))
# The part of the 400 × 330 picture that leaves room around it for the names.
WIDTH = 300
HEIGHT = 260
CENTRE = 200
TOP = 36
# Each name's offset from its corner, and its anchor.
NAME_PLACES = ((0, -14, "middle"), (-40, 22, "start"), (40, 22, "end"))
NAME_LENGTH = 24  # two such names fit under the base
CORE_COLOURS = 'fill="#bfe3cf" stroke="#2b7a4f"'


def _gains(game: Game, shares: Vector) -> Vector:
    return tuple(game._sign * (share - own) for share, own in zip(shares, game._stand_alone))


def _joint_gain(game: Game) -> Fraction:
    return game._sign * (game._value(everyone(3)) - sum(game._stand_alone))


def _all_to(player: int, gain: Fraction) -> Vector:
    return tuple(gain if other == player else Fraction(0) for other in range(3))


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


def core_outline(game: Game) -> list[Vector]:
    """The core's corners in order around it, as gains over the stand-alone values."""
    gain = _joint_gain(game)
    if gain < 0:
        return []
    polygon = [_all_to(player, gain) for player in range(3)]
    for player, most in enumerate(_gains(game, game._adds)):
        polygon = _clip(polygon, player, most)
    return list(dict.fromkeys(polygon))


def _flat(gains: Vector) -> Point:
    """The mean of the corners, weighted by the players' gains."""
    total = sum(gains, Fraction(0))
    x = sum(gain * corner[0] for gain, corner in zip(gains, CORNERS))
    y = sum(gain * corner[1] for gain, corner in zip(gains, CORNERS))
    return x / total, y / total


class _View:
    """Fits some splits into the picture. One outside the triangle makes the triangle smaller."""

    def __init__(self, visible: Sequence[Vector]) -> None:
        xs, ys = zip(*map(_flat, visible))
        self._zoom = min(WIDTH / (max(xs) - min(xs)), HEIGHT / (max(ys) - min(ys)))
        self._middle = (max(xs) + min(xs)) / 2
        self._top = min(ys)

    def pixel(self, gains: Vector) -> Pixel:
        x, y = _flat(gains)
        across = CENTRE + (x - self._middle) * self._zoom
        down = TOP + (y - self._top) * self._zoom
        return round(float(across), 1), round(float(down), 1)


def _polygon(corners: Sequence[Pixel], style: str) -> str:
    points = " ".join(f"{x},{y}" for x, y in corners)
    return f'<polygon points="{points}" {style}/>'


def _core(corners: Sequence[Pixel]) -> str:
    """A point and a segment have no area, so they are drawn thick."""
    if len(corners) == 1:
        x, y = corners[0]
        return f'<circle cx="{x}" cy="{y}" r="11" {CORE_COLOURS} stroke-width="2"/>'
    width = 4 if len(corners) == 2 else 1.5
    return _polygon(corners, f'{CORE_COLOURS} stroke-width="{width}" stroke-linejoin="round"')


def _marker(rule: str, x: float, y: float) -> str:
    hollow = 'fill="none" stroke-width="2"'
    if rule == "Owen":
        square = f'x="{x - 6:g}" y="{y - 6:g}" width="12" height="12"'
        return f'<rect {square} {hollow} stroke="#a8480b"/>'
    if rule == "Shapley":
        return f'<path d="M{x} {y - 8:g}l8 8l-8 8l-8 -8z" {hollow} stroke="#6b3fa0"/>'
    return f'<circle cx="{x}" cy="{y}" r="4" fill="#14507a"/>'


def _name(name: str, corner: Pixel, place: tuple[int, int, str]) -> str:
    x, y = corner
    right, down, anchor = place
    if len(name) > NAME_LENGTH:
        name = name[: NAME_LENGTH - 1] + "…"
    return f'<text x="{x + right:g}" y="{y + down:g}" text-anchor="{anchor}">{escape(name)}</text>'


def _legend(rules: Sequence[str], has_core: bool) -> list[str]:
    title = "Core" if has_core else "Core (empty)"
    parts = [
        f'<rect x="290" y="40" width="12" height="12" {CORE_COLOURS}/>',
        f'<text x="310" y="50">{title}</text>',
    ]
    for line, rule in enumerate(rules, 1):
        y = 46 + 22 * line
        parts.append(_marker(rule, 296, y))
        parts.append(f'<text x="310" y="{y + 4}">{escape(rule)}</text>')
    return parts


def has_triangle(game: Game) -> bool:
    """Whether there are three players, and they gain by working together."""
    return len(game.players) == 3 and _joint_gain(game) > 0


def draw_triangle(game: Game, names: Sequence[str], splits: Mapping[str, Vector]) -> str:
    """The splits that leave nobody worse off than alone, the core in them, and each rule's split.

    The game must have a triangle. The names are escaped here.
    """
    gain = _joint_gain(game)
    extremes = [_all_to(player, gain) for player in range(3)]
    marked = {rule: _gains(game, shares) for rule, shares in splits.items()}
    view = _View([*extremes, *marked.values()])
    corners = [view.pixel(extreme) for extreme in extremes]
    outline = [view.pixel(vertex) for vertex in core_outline(game)]

    parts = ['<svg viewBox="0 0 400 330" role="img" aria-label="The core and the splits">']
    parts.append(_polygon(corners, 'fill="#f7f9fa" stroke="#7d8b97"'))
    if outline:
        parts.append(_core(outline))
    parts += map(_name, names, corners, NAME_PLACES)
    parts += [_marker(rule, *view.pixel(gains)) for rule, gains in marked.items()]
    parts += _legend(list(marked), has_core=bool(outline))
    parts.append("</svg>")
    return "\n".join(parts)
