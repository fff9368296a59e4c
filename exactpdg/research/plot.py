"""A curve as SVG. Its coordinates are exact until they become pixels."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from html import escape
from math import ceil, floor

from ..arithmetic.exact import decimal, last_place, plain
from ..games.fields import Vector
from ..quoting import printable

# Okabe and Ito's colours, which colour-blind readers can tell apart.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
# The colours come round again, dashed, so that 12 players each have a line of their own.
NAMED_LINES = 12
# The axes' box in the 740 × 390 picture. The legend is to its right.
LEFT = 80
RIGHT = 540
TOP = 44
BOTTOM = 330
# The characters that fit in the legend, and beside a tick.
NAME_LENGTH = 22
TICK_LENGTH = 11
MOST_INTERVALS = 6  # between the ticks of an axis

Axis = Callable[[Fraction], str]


def _ticks(low: Fraction, high: Fraction) -> list[Fraction]:
    """The multiples of a round step: 1, 2 or 5 times a power of ten."""
    finest = (high - low) / MOST_INTERVALS
    unit = last_place(finest, 1)
    step = next(unit * k for k in (1, 2, 5, 10) if unit * k >= finest)
    return [step * k for k in range(ceil(low / step), floor(high / step) + 1)]


def _axis(low: Fraction, high: Fraction, first: int, last: int) -> Axis:
    def pixel(amount: Fraction) -> str:
        along = (amount - low) / (high - low)
        return decimal(first + round(along * (last - first), 1), 1)

    return pixel


def _text(x: object, y: object, words: str, anchor: str = "start", most: int = 80) -> str:
    shown = printable(words if len(words) <= most else words[: most - 1] + "…")
    return f'<text x="{x}" y="{y}" dy=".35em" text-anchor="{anchor}">{escape(shown)}</text>'


def _colour(place: int) -> str:
    return COLOURS[place % len(COLOURS)] if place < NAMED_LINES else "#b5bcc2"


def _stroke(place: int) -> str:
    solid = f'fill="none" stroke="{_colour(place)}" stroke-width="2"'
    if len(COLOURS) <= place < NAMED_LINES:
        return f'{solid} stroke-dasharray="6 4"'
    return solid


def _series(corners: Sequence[tuple[str, str]], place: int) -> list[str]:
    line = " ".join(f"{x},{y}" for x, y in corners)
    dots = [f'<circle cx="{x}" cy="{y}" r="2.5" fill="{_colour(place)}"/>' for x, y in corners]
    return [f'<polyline points="{line}" {_stroke(place)}/>', *dots]


def _legend_entry(name: str, place: int) -> list[str]:
    """Past the named lines, one entry stands for all the others."""
    if place > NAMED_LINES:
        return []
    if place == NAMED_LINES:
        name = "the others"
    y = TOP + 2 + 22 * place
    return [f'<path d="M556 {y}h16" {_stroke(place)}/>', _text(578, y, name, most=NAME_LENGTH)]


def draw(
    players: Sequence[str],
    figure: str,
    current: Fraction,
    points: Sequence[tuple[Fraction, Vector]],
) -> str:
    """Changes are drawn, since shares of very different sizes would hide them."""
    ats = [at for at, _ in points]
    by_player = zip(*(shares for _, shares in points))
    changes = [[share - shares[0] for share in shares] for shares in by_player]
    low = min(map(min, changes))
    high = max(map(max, changes))
    margin = (high - low) / 20 or Fraction(1)
    low -= margin
    high += margin
    x = _axis(ats[0], ats[-1], LEFT, RIGHT)
    y = _axis(low, high, BOTTOM, TOP)
    parts = [_text(LEFT, 20, f"Change in each share, from {plain(ats[0])}")]
    for tick in _ticks(low, high):
        parts.append(f'<path d="M{LEFT} {y(tick)}H{RIGHT}" stroke="#e2e6ea"/>')
        parts.append(_text(LEFT - 8, y(tick), plain(tick), "end", TICK_LENGTH))
    for tick in _ticks(ats[0], ats[-1]):
        parts.append(f'<path d="M{x(tick)} {BOTTOM}v5" stroke="#555"/>')
        parts.append(_text(x(tick), BOTTOM + 16, plain(tick), "middle", TICK_LENGTH))
    parts.append(f'<path d="M{LEFT} {TOP}V{BOTTOM}H{RIGHT}" fill="none" stroke="#555"/>')
    parts.append(_text((LEFT + RIGHT) // 2, BOTTOM + 40, figure, "middle"))
    if ats[0] <= current <= ats[-1]:
        parts.append(f'<path d="M{x(current)} {TOP}V{BOTTOM}" stroke="#555" stroke-dasharray="3"/>')
        parts.append(_text(x(current), TOP - 7, "now", "middle"))
    # The shares that move most get the names, and are drawn last, on top of the others.
    ranked = sorted(range(len(players)), key=lambda i: min(changes[i]) - max(changes[i]))
    for place, i in reversed(list(enumerate(ranked))):
        corners = [(x(at), y(change)) for at, change in zip(ats, changes[i])]
        parts += _series(corners, place)
        parts += _legend_entry(players[i], place)
    return (
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 740 390" width="740" role="img" '
        f'font-family="sans-serif" font-size="13"><title>{escape(printable(figure))}</title>'
        '<rect width="740" height="390" fill="white"/>\n' + "\n".join(parts) + "\n</svg>\n"
    )
