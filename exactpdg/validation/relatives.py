"""Other nucleoli than the one asked for: with other weights, or with or without the bounds."""

from collections.abc import Iterator
from fractions import Fraction

from ..errors import InputError
from ..games import ExplicitGame, Game
from ..games.fields import Vector
from ..games.weights import WEIGHT_NAMES, Weighting
from .concept import Concept, Expected
from .export import export_values
from .precision import largest_gap
from .surplus import TABULATED_PLAYERS
from .witness import total_gap


def _weightings(game: Game, asked: Concept) -> list[Weighting | None]:
    """The one asked for comes first. Each costs a solve, which a large plain game is spared."""
    if asked.weighting is None and len(game.players) > TABULATED_PLAYERS:
        return [None]
    others = [weighting for weighting in (None, *WEIGHT_NAMES) if weighting != asked.weighting]
    return [asked.weighting, *others]


def _variants(expected: Expected, weighting: Weighting | None) -> list[Concept]:
    """Under any weights, the nucleolus and the prenucleolus differ only if the core is empty."""
    asked = expected.concept
    variants = [Concept(asked.pre, weighting)]
    if not expected.has_core:
        variants.append(Concept(not asked.pre, weighting))
    return [concept for concept in variants if concept != asked]


def _allocation(game: Game, concept: Concept) -> Vector:
    if concept.weighting is not None and not game._is_table:
        game = ExplicitGame(export_values(game, "binary"), order="binary")
    return concept.solve(game).allocation


def matching_relatives(
    game: Game, expected: Expected, shares: Vector, tolerance: Fraction
) -> Iterator[tuple[Concept, Fraction]]:
    """Those within the tolerance, at most one for each weighting, with their largest gaps."""
    if total_gap(shares, expected.solution) > tolerance * len(shares):
        return
    for weighting in _weightings(game, expected.concept):
        for concept in _variants(expected, weighting):
            try:
                gap = largest_gap(shares, _allocation(game, concept))
            except InputError:  # it does not exist here, or is past a limit
                continue
            if gap <= tolerance:
                yield concept, gap
                break
