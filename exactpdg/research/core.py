"""The core as a whole."""

from dataclasses import dataclass
from fractions import Fraction

from ..allocations.analysis import Attempts
from ..display.preview import Preview, Previewed
from ..games import Coalition, Game
from ..games.fields import Vector
from ..games.views import require_game, sign_of
from .ranges import Range, core_ranges
from .shape import Pair, against_convexity, against_superadditivity
from .vertices import core_vertices


@dataclass(frozen=True, repr=False)
class Core(Previewed):
    """`ranges` has each player's least and greatest share. It and `vertices` are None if the core
    is empty. Any field that is past a limit is None too, and `omitted` pairs it with why.

    A witness is two coalitions with v(S) + v(T) > v(S ∪ T) + v(S ∩ T). Against superadditivity they
    are disjoint. A cost game is judged by its savings, so there the inequality is reversed.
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

    def _preview(self) -> Preview:
        answers = {True: "yes", False: "no", None: "unknown"}
        title = (
            f"Core{': empty' if self.is_empty else ''} (superadditive: "
            f"{answers[self.superadditive]}; convex: {answers[self.convex]})"
        )
        rows = [(name, *ends) for name, ends in zip(self.players, self.ranges or ())]
        return Preview(title, ["player", "least", "greatest"], rows, len(rows))


def signed_ranges(game: Game) -> tuple[Range, ...] | None:
    ranges = core_ranges(game) or []
    return (
        tuple((low, high) if sign_of(game) > 0 else (-high, -low) for low, high in ranges) or None
    )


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
    is_empty = None if attempt.omitted else ranges is None
    corners = None if is_empty else attempt("vertices", lambda: core_vertices(game))
    bent = attempt("convex", lambda: against_convexity(game))
    convex = None if "convex" in dict(attempt.omitted) else bent is None
    split = None if convex else attempt("superadditive", lambda: against_superadditivity(game))

    def named(pair: Pair | None) -> tuple[Coalition, Coalition] | None:
        return pair and (Coalition(pair[0], game.players), Coalition(pair[1], game.players))

    vertices = sorted(tuple(sign_of(game) * x for x in corner) for corner in corners or ())
    return Core(
        players=game.players,
        is_empty=is_empty,
        ranges=ranges,
        vertices=tuple(vertices) or None,
        superadditive=None if "superadditive" in dict(attempt.omitted) else split is None,
        superadditive_witness=named(split),
        convex=convex,
        convex_witness=named(bent),
        omitted=tuple(attempt.omitted),
    )
