"""Whether a game is superadditive or convex. Each test returns two coalitions that break it."""

from collections.abc import Iterator
from functools import cache
from itertools import combinations, islice

from .. import limits
from ..games import Game
from ..games.coalitions import everyone

Pair = tuple[int, int]
TRIED_PAIRS = 300  # of players, before the whole table is needed


def _near_the_ends(game: Game, disjoint: bool) -> Pair | None:
    """Most games that fail do so among the smallest or the largest coalitions."""
    n, value = len(game.players), cache(lambda mask: game._sign * game._value(mask))

    def pairs() -> Iterator[Pair]:
        for i, j in islice(combinations([1 << player for player in range(n)], 2), TRIED_PAIRS):
            yield i, j
            yield (i, everyone(n) ^ i) if disjoint else (everyone(n) ^ j, everyone(n) ^ i)

    return next(
        ((s, t) for s, t in pairs() if value(s) + value(t) > value(s | t) + value(s & t)), None
    )


def against_convexity(game: Game) -> Pair | None:
    """It is enough to test each S ∪ {i} with each S ∪ {j}."""
    if found := _near_the_ends(game, disjoint=False):
        return found
    import numpy as np

    n, table = len(game.players), game._table()[0]
    table = table.astype(object) if abs(table).max() >= 2**60 else table
    for i, j in combinations(range(n), 2):
        cube = table.reshape(-1, 2, 1 << j - i - 1, 2, 1 << i)
        gains = cube[:, 1, :, 1] + cube[:, 0, :, 0] - cube[:, 0, :, 1] - cube[:, 1, :, 0]
        if gains.min() < 0:
            high, middle, low = map(int, np.unravel_index(gains.argmin(), gains.shape))
            rest = high << j + 1 | middle << i + 1 | low
            return rest | 1 << i, rest | 1 << j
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
    table = game._table()[0]
    for first in range(1, 1 << n):
        others = subset_sums([1 << i for i in range(first.bit_length() - 1) if not first >> i & 1])
        lost = table[first] + table[others] > table[first | others]
        if lost.any():
            return int(others[lost.argmax()]), first
    return None
