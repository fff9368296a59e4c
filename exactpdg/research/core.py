"""The core as a whole."""

from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from ..allocations.analysis import Attempts
from ..allocations.excess import Allocation, least_excess, read_shares
from ..allocations.owen import owen_allocation
from ..allocations.shapley import shapley_value
from ..certifying.solution import nucleolus
from ..display.frames import frame
from ..display.preview import Preview, Previewed
from ..errors import InputError
from ..games import Coalition, Game, require_game
from ..games.coalitions import everyone
from ..games.fields import Vector
from ..quoting import printable
from .ranges import Range, core_ranges
from .shape import Pair, against_convexity, against_superadditivity
from .triangle import draw_triangle, has_triangle
from .vertices import core_vertices

if TYPE_CHECKING:
    from pandas import DataFrame

# What the report's style sheet gives the drawing, on white so that a dark notebook shows it too.
_DRAWING_STYLE = "max-width: 480px; font: 12px sans-serif; fill: #1b2630; background: white"


class _OfAGame:
    """A result that remembers its game in a slot, so `vars` and `asdict` give only the result."""

    __slots__ = ("_remembered",)

    @property
    def _game(self) -> Game | None:
        """None in a result that a caller built, or copied with `dataclasses.replace`."""
        return getattr(self, "_remembered", None)

    def _remember(self, game: Game | None) -> None:
        object.__setattr__(self, "_remembered", game)

    def __getstate__(self) -> tuple[dict[str, Any], Game | None]:
        return vars(self), self._game

    def __setstate__(self, state: tuple[dict[str, Any], Game | None]) -> None:
        fields, game = state
        vars(self).update(fields)
        self._remember(game)


@dataclass(frozen=True, repr=False)
class Core(_OfAGame, Previewed):
    """The splits of v(N) that no coalition can improve on. A field past a limit is None.

    - `players`: the names.
    - `is_empty`: whether there is no such split.
    - `ranges`: each player's least and greatest share, or None if the core is empty.
    - `vertices`: the core's corners, or None if it is empty.
    - `superadditive`: whether disjoint coalitions never lose by joining.
    - `superadditive_witness`: if not, disjoint S and T with v(S) + v(T) > v(S ∪ T).
    - `convex`: whether a player never adds less to a larger coalition.
    - `convex_witness`: if not, S and T with v(S) + v(T) > v(S ∪ T) + v(S ∩ T).
    - `omitted`: the name of each field that is past a limit, paired with why.

    A cost game is judged by its savings, so there the inequalities are reversed.

    `allocation in core` is exact, and needs neither the ranges nor the vertices. In a notebook, the
    core of three players also draws itself.
    """

    players: tuple[str, ...]
    is_empty: bool | None
    ranges: tuple[tuple[Fraction, Fraction], ...] | None
    vertices: tuple[Vector, ...] | None
    superadditive: bool | None
    superadditive_witness: tuple[Coalition, Coalition] | None
    convex: bool | None
    convex_witness: tuple[Coalition, Coalition] | None
    omitted: tuple[tuple[str, str], ...]

    def __contains__(self, allocation: Allocation) -> bool:
        """Whether the shares add up to v(N), and no coalition does better on its own."""
        if self._game is None:
            raise InputError("`in` needs the game, which only the result of core(game) has")
        shares = read_shares(self._game, allocation)
        if self.is_empty:
            return False
        if sum(shares) != self._game._value(everyone(len(shares))):
            return False
        worst = least_excess(self._game, shares, sign_only=True)
        return worst is None or worst.excess >= 0

    def to_frame(self) -> "DataFrame":
        """A row for each player, with its `least` and `greatest` share as Fractions.

        There are no rows if `ranges` is None. It needs pandas.

        >>> core(ProductionDistributionGame([9, 6, 4], [2, 7, 3])).to_frame().loc["1", "greatest"]
        Fraction(48, 1)
        """
        if self.ranges is None:
            return frame("player", [], {"least": [], "greatest": []})
        least, greatest = zip(*self.ranges)
        return frame("player", self.players, {"least": least, "greatest": greatest})

    def _preview(self) -> Preview:
        answers = {True: "yes", False: "no", None: "unknown"}
        name = "Core: empty" if self.is_empty else "Core"
        shape = f"superadditive: {answers[self.superadditive]}; convex: {answers[self.convex]}"
        title = f"{name} ({shape})"
        rows = [(player, *ends) for player, ends in zip(self.players, self.ranges or ())]
        return Preview(title, ["player", "least", "greatest"], rows, len(rows))

    def _repr_html_(self) -> str:
        table = super()._repr_html_()
        if self._game is None or not has_triangle(self._game):
            return table
        names = [printable(name) for name in self.players]
        svg = draw_triangle(self._game, names, _marked_splits(self._game))
        opening = f'<div class="tex2jax_ignore mathjax_ignore" style="{_DRAWING_STYLE}">'
        return f"{opening}{svg}</div>{table}"


def _marked_splits(game: Game) -> dict[str, Vector]:
    """Those that the report marks too."""
    splits = {"Nucleolus": nucleolus(game).allocation}
    if not game._is_table:
        splits["Owen"] = owen_allocation(game)
    splits["Shapley"] = shapley_value(game)
    return splits


def signed_ranges(game: Game) -> tuple[Range, ...] | None:
    """In the game's own sense, or None if the core is empty."""
    ranges = core_ranges(game)
    if ranges is None:
        return None
    if game._sign > 0:
        return tuple(ranges)
    return tuple((-high, -low) for low, high in ranges)


def _signed_vertices(game: Game) -> tuple[Vector, ...] | None:
    vertices = [tuple(game._sign * share for share in corner) for corner in core_vertices(game)]
    return tuple(sorted(vertices)) or None


def _named(pair: Pair | None, players: tuple[str, ...]) -> tuple[Coalition, Coalition] | None:
    if pair is None:
        return None
    first, second = pair
    return Coalition(first, players), Coalition(second, players)


def core(game: Game) -> Core:
    """Each player's range in the core, its vertices, and whether the game is convex.

    >>> core(ProductionDistributionGame([9, 6, 4], [2, 7, 3]))
    Core (superadditive: yes; convex: yes)
    player  least  greatest
    ------  -----  --------
    1          18        48
    2          42        63
    3          12        27
    """
    require_game(game)
    attempt = Attempts()
    ranges = attempt("ranges", lambda: signed_ranges(game))
    is_empty = None if attempt.gave_up("ranges") else ranges is None
    vertices = None
    if not is_empty:
        vertices = attempt("vertices", lambda: _signed_vertices(game))
    not_convex = attempt("convex", lambda: against_convexity(game))
    convex = None if attempt.gave_up("convex") else not_convex is None
    not_superadditive = None
    if not convex:  # a convex game is superadditive
        not_superadditive = attempt("superadditive", lambda: against_superadditivity(game))
    found = Core(
        players=game.players,
        is_empty=is_empty,
        ranges=ranges,
        vertices=vertices,
        superadditive=None if attempt.gave_up("superadditive") else not_superadditive is None,
        superadditive_witness=_named(not_superadditive, game.players),
        convex=convex,
        convex_witness=_named(not_convex, game.players),
        omitted=tuple(attempt.omitted),
    )
    found._remember(game)
    return found
