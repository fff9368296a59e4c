"""The nucleolus as a function of one figure."""

from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from .. import limits
from ..arithmetic.exact import any_number, plain
from ..display.frames import frame
from ..display.preview import Preview, Previewed
from ..errors import InputError, reading
from ..games import Game
from ..games.fields import Number, Vector
from .figure import InputName, Name, find_figure
from .pieces import Pieces

if TYPE_CHECKING:
    from pandas import DataFrame


class CurvePoint(NamedTuple):
    """An end of a curve, or a place where it bends.

    - `at`: the figure's amount.
    - `allocation`: each player's share there.
    """

    at: Fraction
    allocation: Vector


def _between(first: CurvePoint, second: CurvePoint, at: Fraction) -> Vector:
    along = (at - first.at) / (second.at - first.at)
    return tuple(a + along * (b - a) for a, b in zip(first.allocation, second.allocation))


@dataclass(frozen=True, repr=False)
class Curve(Previewed):
    """The nucleolus as one figure moves. Call it with an amount for the allocation there.

    - `players`: the names.
    - `concept`: "nucleolus" or "prenucleolus".
    - `figure`: what moves, in words.
    - `current`: its amount in the game.
    - `points`: each `CurvePoint`, by rising amount. The allocation is linear between them, and
      bends at each inner one.
    """

    players: tuple[str, ...]
    concept: str
    figure: str
    current: Fraction
    points: tuple[CurvePoint, ...]

    def __call__(self, at: Number | float) -> Vector:
        """The allocation where the figure has this amount."""
        amount = any_number(at, "at")
        points = self.points
        if not points[0].at <= amount <= points[-1].at:
            raise InputError(f"at: {plain(amount)} is outside the curve's interval")
        after = max(1, bisect_left(points, amount, key=lambda point: point.at))
        return _between(points[after - 1], points[after], amount)

    @property
    def svg(self) -> str:
        """A plot of how each share changes."""
        from .plot import draw

        return draw(self.players, self.figure, self.current, self.points)

    def to_frame(self) -> "DataFrame":
        """A row for each point, labelled `at`, and a column of Fractions for each player.

        It needs pandas.

        >>> game = ProductionDistributionGame({"A": 9, "B": 6}, {"A": 2, "B": 7})
        >>> print(*vary(game, "profit", player="B", start=0, stop=12).to_frame()["A"])
        99/2 18 21
        """
        shares = zip(*(point.allocation for point in self.points))
        return frame("at", [point.at for point in self.points], dict(zip(self.players, shares)))

    def _preview(self) -> Preview:
        rows = [(point.at, *point.allocation) for point in self.points]
        title = f"Curve: the {self.concept} as {self.figure} moves, checked"
        return Preview(title, ["at", *self.players], rows, len(rows), left=0)

    def _repr_html_(self) -> str:
        return f'<div class="tex2jax_ignore mathjax_ignore">{self.svg}</div>{super()._repr_html_()}'


def vary(
    game: Game,
    input: InputName,
    *,
    player: Name | None = None,
    market: Name | None = None,
    coalition: str | Iterable[Name] | None = None,
    start: Number,
    stop: Number,
    prenucleolus: bool = False,
) -> Curve:
    """The exact nucleolus as one unit profit, demand or table value moves from `start` to `stop`.

    The independent checker accepts each linear piece.

    >>> game = ProductionDistributionGame({"A": 9, "B": 6}, {"A": 2, "B": 7})
    >>> vary(game, "profit", player="B", start=0, stop=12)
    Curve: the nucleolus as the profit of B moves, checked
    at     A     B
    --  ----  ----
     0  49.5  31.5
     9    18    63
    12    21    87
    """
    figure = find_figure(game, input, player, market, coalition)
    low = any_number(start, "from")
    high = any_number(stop, "to")
    if low >= high:
        raise InputError(f"the interval must rise, and {plain(low)} is not below {plain(high)}")
    limits.within(len(game.players), limits.CURVE_PLAYERS, "a curve's players")
    # A negative unit profit counts as 0, so below 0 the game does not change.
    least = Fraction(0) if input == "profit" else low
    first = max(low, least)
    last = max(high, least)
    pieces = Pieces(figure, prenucleolus)
    for at in (first, last):
        with reading(f"with {figure} at {plain(at)}"):
            if input == "demand":
                _require_convex_in_demand(figure.at(at))
            pieces.solution(at)
    amounts = {low, high}
    amounts.update(min(at, high) for at in pieces.between(first, last))
    points = (CurvePoint(at, pieces.solution(max(at, least)).allocation) for at in sorted(amounts))
    concept = pieces.solution(first).concept
    return Curve(game.players, concept, str(figure), figure.current, _bends(points))


def _require_convex_in_demand(game: Game) -> None:
    if not game._uncapacitated:
        raise InputError(
            "a capacity can bind. Values are then concave in a demand, and the proof of a "
            "piece needs them convex. `compare` takes single amounts"
        )


def _bends(points: Iterable[CurvePoint]) -> tuple[CurvePoint, ...]:
    """Without the points that lie on the line between their neighbours."""
    kept: list[CurvePoint] = []
    for point in points:
        if len(kept) > 1 and _between(kept[-2], point, kept[-1].at) == kept[-1].allocation:
            kept.pop()
        kept.append(point)
    return tuple(kept)
