"""Whether a game is superadditive or convex. Each test returns two coalitions that break it."""

from fractions import Fraction
from functools import cache
from itertools import combinations, islice

from .. import limits
from ..games import Game
from ..games.coalitions import everyone, members

Pair = tuple[int, int]
# Pairs of players to try before the whole table is needed. It covers every pair of a game that has
# a table, and keeps a larger one from valuing some n² coalitions.
TRIED_PAIRS = 300


def _near_the_ends(game: Game, disjoint: bool) -> Pair | None:
    """Most games that fail do so among the smallest or the largest coalitions."""
    n = len(game.players)

    @cache
    def value(mask: int) -> Fraction:
        return game._sign * game._value(mask)

    singles = [1 << player for player in range(n)]
    for i, j in islice(combinations(singles, 2), TRIED_PAIRS):
        large = (i, everyone(n) ^ i) if disjoint else (everyone(n) ^ j, everyone(n) ^ i)
        for s, t in ((i, j), large):
            if value(s) + value(t) > value(s | t) + value(s & t):
                return s, t
    return None


def against_convexity(game: Game) -> Pair | None:
    """It is enough to test each S ∪ {i} with each S ∪ {j}."""
    if found := _near_the_ends(game, disjoint=False):
        return found
    import numpy as np

    n = len(game.players)
    table, _ = game._table()
    if abs(table).max() >= 2**60:  # four such values could overflow
        table = table.astype(object)
    for i, j in combinations(range(n), 2):
        # The axes are a mask's bits above j, bit j, those between, bit i, and those below i.
        cube = table.reshape(-1, 2, 1 << (j - i - 1), 2, 1 << i)
        gains = cube[:, 1, :, 1] + cube[:, 0, :, 0] - cube[:, 0, :, 1] - cube[:, 1, :, 0]
        if gains.min() < 0:
            high, middle, low = map(int, np.unravel_index(gains.argmin(), gains.shape))
            rest = (high << (j + 1)) | (middle << (i + 1)) | low
            return rest | (1 << i), rest | (1 << j)
    return None


def against_superadditivity(game: Game) -> Pair | None:
    """Only a table can fail: in any other game, two coalitions can each keep to their own plan."""
    if not game._is_table:
        return None
    if found := _near_the_ends(game, disjoint=True):
        return found
    from ..arithmetic.arrays import subset_sums

    n = len(game.players)
    limits.within(n, limits.SUPERADDITIVE_PLAYERS, "the test of superadditivity: players")
    table, _ = game._table()
    for first in range(1, 1 << n):
        # Each pair comes once: `first` is the one with the highest player.
        outside = everyone(first.bit_length()) ^ first
        others = subset_sums([1 << player for player in members(outside)])
        lost = table[first] + table[others] > table[first | others]
        if lost.any():
            return int(others[lost.argmax()]), first
    return None
