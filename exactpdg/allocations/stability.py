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
    """Outside the core, the coalition `would_leave` is better off by `shortfall` on its own."""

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
        game, total = self._game, sum(shares)
        if self._limit is None:
            try:
                return least_excess(game, shares, sign_only=True)
            except LimitError as error:
                self._limit = error
        excesses = [x - own for x, own in zip(shares, game._stand_alone())]
        excesses += [total - x - others for x, others in zip(shares, game._values_without())]
        least, place = min((game._sign * excess, k) for k, excess in enumerate(excesses))
        if least >= 0:
            raise self._limit
        is_complement, player = divmod(place, len(shares))
        mask = is_complement * everyone(len(shares)) ^ 1 << player
        return WorstExcess(least, Coalition(mask, game.players))
