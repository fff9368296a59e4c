"""That the nucleolus is linear between two games (docs/research.md#why-a-piece-is-exact)."""

from collections.abc import Sequence
from fractions import Fraction

from . import tables
from .certificate import Certificate
from .errors import Rejected
from .games import Game, Markets, Table
from .levels import Floors
from .rationals import Rational, numbers
from .span import Span

CLAIM = "linear-piece"


def _convex_figures(first: Game, second: Game) -> tuple[str, ...]:
    """How `compared` begins the name of each figure in which every value is convex."""
    if isinstance(first, Table):
        return ("the value of",)
    if not isinstance(first, Markets) or not isinstance(second, Markets):
        return ()
    if first.uncapacitated and second.uncapacitated:
        return ("the profit of", "the demand of")
    return ("the profit of",)


def _difference(first: Game, second: Game) -> tuple[str, Rational, Rational]:
    """The one figure in which two games differ. Every value must be convex in it."""
    markets = [getattr(game, "markets", None) for game in (first, second)]
    if (
        type(first) is not type(second)
        or first.players != second.players
        or markets[0] != markets[1]
    ):
        raise Rejected(CLAIM, "the games do not have the same players and markets")
    pairs = [(name, i, i) for i, name in enumerate(first.players)]
    found = [(what, a, b) for what, a, b in first.compared(second, pairs) if a != b]
    if len(found) != 1:
        raise Rejected(CLAIM, f"the games differ in {len(found)} figures, not one")
    what, before, after = found[0]
    convex = _convex_figures(first, second)
    if before is None or after is None or not what.startswith(convex):
        raise Rejected(CLAIM, "values need not be convex in the figure that differs")
    return what, before, after


def _check_floors(end: Certificate, floors: list[Rational], span: Span) -> None:
    """Condition 3 at an end, for the middle's chain of spans.

    The end's own levels hold all its low coalitions in their span, so it is enough to test theirs.
    """
    if floors != sorted(floors):
        raise Rejected(CLAIM, "the levels do not rise at an end")
    if isinstance(end.game, Table):
        tables.check_table(end.game, Floors(end.allocation, floors, span))
        return
    for level in end.levels:
        if any(level.excess < floors[span.entry_level(mask) - 1] for mask, _ in level.coalitions):
            raise Rejected(CLAIM, "a coalition is below its floor at an end")


def check_piece(
    proofs: Sequence[Certificate], floors: Sequence[Sequence[object]]
) -> tuple[Fraction, ...]:
    """`proofs` are three accepted certificates, and `floors` the middle one's excesses at the ends.

    Returns the figure's three amounts.
    """
    first, middle, last = proofs
    what, low, inside = _difference(first.game, middle.game)
    again, same, high = _difference(middle.game, last.game)
    _difference(first.game, last.game)
    if (what, inside) != (again, same) or not low < inside < high:
        raise Rejected(CLAIM, "the middle game does not lie between the other two")
    before, after = (numbers(given, "floors") for given in floors)
    if len({p.concept for p in proofs}) > 1 or not len(before) == len(after) == len(middle.levels):
        raise Rejected(CLAIM, "the three certificates do not match")
    along = Fraction(inside - low, high - low)
    own = [level.excess for level in middle.levels]
    triples = zip(first.allocation + before, middle.allocation + own, last.allocation + after)
    if any(a + along * (c - a) != b for a, b, c in triples):
        raise Rejected(CLAIM, "the middle's shares and excesses are not on the line")
    span = middle.span
    if span is None or first.span is None or last.span is None:
        raise Rejected(CLAIM, "a certificate has not been checked")
    if middle.levels:
        _check_floors(first, before, span)
        _check_floors(last, after, span)
    return tuple(map(Fraction, (low, inside, high)))
