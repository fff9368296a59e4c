"""What a group would earn apart: by the game's formula, or by a plan and prices in the terms."""

from collections.abc import Iterable

from ..certificate import read_owen
from ..coalitions import read_coalition
from ..document import record
from ..errors import Rejected
from ..games import Game, technology_of
from ..production import proved_value, worth
from ..rationals import Rational
from .terms import CLAIM


class Values:
    def __init__(self, game: Game, entries: Iterable[object]) -> None:
        self._game = game
        self._best: dict[int, object] = {}
        for entry in entries:
            given = record(entry, "values", "members best")
            mask = read_coalition(given["members"], "values", len(game.players))
            self._best[mask] = given["best"]

    def alone(self) -> list[Rational]:
        """Empty for a linear production game without terms, whose certificate does not say."""
        game = self._game
        values = []
        for player in range(len(game.players)):
            own = game.alone(player)
            if own is None and not self._best:
                return []
            values.append(self.of(1 << player) if own is None else own)
        return values

    def of(self, mask: int) -> Rational:
        game = self._game
        if game.value_steps is not None:
            return game.value(mask)
        technology = technology_of(game)
        if technology is None or mask not in self._best:
            raise Rejected(CLAIM, "a value that the statement uses has no plan and prices")
        prices, plan = read_owen(self._best[mask], technology)
        bound = worth(technology, prices, "a price vector", CLAIM)
        return proved_value(technology, {mask: plan}, [bound], mask)
