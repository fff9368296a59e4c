"""A curve as SVG. Its coordinates are exact until they become pixels."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from html import escape

from ..arithmetic.exact import decimal, last_place, plain
from ..games.fields import Vector
from ..quoting import printable

# Okabe and Ito's colours, which colour-blind readers can tell apart.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
# The colours come round again, dashed, so that 12 players each have a line of their own.
NAMED_LINES = 12
LEFT, RIGHT, TOP, BOTTOM = 80, 540, 44, 330
NAME_LENGTH = 22


def _ticks(low: Fraction, high: Fraction) -> list[Fraction]:
    unit = last_place((high - low) / 6, 1)
    step = next(unit * k for k in (1, 2, 5, 10) if (high - low) / (unit * k) <= 6)
    return [step * k for k in range(-(-low // step), high // step + 1)]


def _axis(low: Fraction, high: Fraction, first: int, last: int) -> Callable[[Fraction], str]:
    return lambda amount: decimal(
        first + round((amount - low) / (high - low) * (last - first), 1), 1
    )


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


def draw(
    players: Sequence[str],
    figure: str,
    current: Fraction,
    points: Sequence[tuple[Fraction, Vector]],
) -> str:
    """Changes are drawn, since shares of very different sizes would hide them."""
    ats, (_, first) = [at for at, _ in points], points[0]
    changes = [[shares[i] - own for _, shares in points] for i, own in enumerate(first)]
    low, high = min(map(min, changes)), max(map(max, changes))
    margin = (high - low) / 20 or Fraction(1)
    low, high = low - margin, high + margin
    x, y = _axis(ats[0], ats[-1], LEFT, RIGHT), _axis(low, high, BOTTOM, TOP)
    parts = [_text(LEFT, 20, f"Change in each share, from {plain(ats[0])}")]
    for tick in _ticks(low, high):
        parts.append(f'<path d="M{LEFT} {y(tick)}H{RIGHT}" stroke="#e2e6ea"/>')
        parts.append(_text(LEFT - 8, y(tick), plain(tick), "end", 11))
    for tick in _ticks(ats[0], ats[-1]):
        parts.append(f'<path d="M{x(tick)} {BOTTOM}v5" stroke="#555"/>')
        parts.append(_text(x(tick), BOTTOM + 16, plain(tick), "middle", 11))
    parts.append(f'<path d="M{LEFT} {TOP}V{BOTTOM}H{RIGHT}" fill="none" stroke="#555"/>')
    parts.append(_text((LEFT + RIGHT) // 2, BOTTOM + 40, figure, "middle"))
    if ats[0] <= current <= ats[-1]:
        parts.append(f'<path d="M{x(current)} {TOP}V{BOTTOM}" stroke="#555" stroke-dasharray="3"/>')
        parts.append(_text(x(current), TOP - 7, "now", "middle"))
    ranked = sorted(range(len(players)), key=lambda i: min(changes[i]) - max(changes[i]))
    for place, i in reversed(list(enumerate(ranked))):
        colour = _colour(place)
        corners = [(x(at), y(change)) for at, change in zip(ats, changes[i])]
        line = " ".join(f"{a},{b}" for a, b in corners)
        parts.append(f'<polyline points="{line}" {_stroke(place)}/>')
        parts += [f'<circle cx="{a}" cy="{b}" r="2.5" fill="{colour}"/>' for a, b in corners]
        if place <= NAMED_LINES:
            name = players[i] if place < NAMED_LINES else "the others"
            parts.append(f'<path d="M556 {TOP + 2 + 22 * place}h16" {_stroke(place)}/>')
            parts.append(_text(578, TOP + 2 + 22 * place, name, most=NAME_LENGTH))
    return (
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 740 390" width="740" role="img" '
        f'font-family="sans-serif" font-size="13"><title>{escape(printable(figure))}</title>'
        '<rect width="740" height="390" fill="white"/>\n' + "\n".join(parts) + "\n</svg>\n"
    )
