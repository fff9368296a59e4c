"""Whether a rule's split is in the core, and who would leave if it is not."""

from dataclasses import dataclass
from fractions import Fraction

from ..errors import LimitError
from ..games import Coalition, Game
from ..games.coalitions import everyone
from ..games.fields import Vector
from .excess import WorstExcess, least_excess


@dataclass(frozen=True)
class Stability:
    """Whether one rule's split is in the core.

    - `rule`: the name of its field in `Analysis`.
    - `in_core`: whether no coalition does better on its own.
    - `would_leave`: a coalition that does, or None in the core.
    - `shortfall`: by how much it does, or None in the core.
    """

    rule: str
    in_core: bool
    would_leave: Coalition | None = None
    shortfall: Fraction | None = None


class StabilityTest:
    """Finds the coalition that gains most by leaving, or with `branching` one that gains much.

    Past the limits, it tries the simple ones.
    """

    def __init__(self, game: Game) -> None:
        self._game = game
        self._limit: LimitError | None = None

    def __call__(self, rule: str, shares: Vector) -> Stability:
        """For shares that add up to v(N)."""
        worst = self._worst(shares)
        if worst is None or worst.excess >= 0:
            return Stability(rule, True)
        return Stability(rule, False, worst.coalition, -worst.excess)

    def _worst(self, shares: Vector) -> WorstExcess | None:
        """A limit is met once and remembered, so that later rules do not spend the budget again."""
        if self._limit is None:
            try:
                return least_excess(self._game, shares, sign_only=True)
            except LimitError as error:
                self._limit = error
        worst = _worst_simple(self._game, shares)
        if worst.excess >= 0:
            raise self._limit  # some other coalition may still do better
        return worst


def _worst_simple(game: Game, shares: Vector) -> WorstExcess:
    """Among the single players, and the coalitions of all but one. The shares add up to v(N)."""
    n = len(shares)
    excesses = [x - own for x, own in zip(shares, game._stand_alone)]
    excesses += [added - x for x, added in zip(shares, game._adds)]
    least, place = min((game._sign * excess, k) for k, excess in enumerate(excesses))
    mask = 1 << place if place < n else everyone(n) ^ (1 << (place - n))
    return WorstExcess(least, Coalition(mask, game.players))
