"""One input of a game, which a what-if changes."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, cast

from ..arithmetic.exact import to_fraction
from ..errors import InputError
from ..games import Coalition, ExplicitGame, Game, ProductionDistributionGame, require_game
from ..games.coalitions import mask_of, members, place_of
from ..games.explicit import named_members
from ..quoting import quoted

InputName = Literal["profit", "demand", "value"]
INPUTS = ("profit", "demand", "value")
Name = str | int


@dataclass(frozen=True)
class MarketFigure:
    game: ProductionDistributionGame
    input: str
    player: int
    market: int

    def __str__(self) -> str:
        words = f"the {self.input} of {self.game.players[self.player]}"
        if len(self.game.markets) > 1:
            words += f" in market {self.game.markets[self.market]}"
        return words

    def _rows(self) -> list[list[Fraction]]:
        rows = self.game._margins if self.input == "profit" else self.game.demand
        return list(map(list, rows))

    @property
    def current(self) -> Fraction:
        return self._rows()[self.player][self.market]

    def at(self, amount: Fraction) -> ProductionDistributionGame:
        rows = self._rows()
        rows[self.player][self.market] = amount
        if self.input == "demand":
            return self.game.replace(demand=rows)
        return self.game.replace(profit=rows)

    def slope(self, game: Game, mask: int) -> Fraction:
        """How fast v(S) rises with the figure, if S keeps to a plan that is best in this game.

        The game is one that `at` has made.
        """
        game = cast("ProductionDistributionGame", game)
        i = self.player
        j = self.market
        if not mask >> i & 1:
            return Fraction(0)
        if planner := game._planner:
            made = planner.solve(mask).plan.get(i * len(game.markets) + j)
            return to_fraction(made) if made else Fraction(0)
        # A tie goes to the earlier player. Only that one is known to have the capacity to serve.
        leader = max(members(mask), key=lambda k: game.profit[k][j])
        if self.input == "demand":
            return game.profit[leader][j]
        if leader != i or not game.profit[i][j]:
            return Fraction(0)
        return sum((game.demand[k][j] for k in members(mask)), Fraction(0))


@dataclass(frozen=True)
class TableFigure:
    game: ExplicitGame
    mask: int
    input = "value"

    def __str__(self) -> str:
        return f"the {self.game._value_word} of {Coalition(self.mask, self.game.players)}"

    @property
    def current(self) -> Fraction:
        return self.game._value(self.mask)

    def at(self, amount: Fraction) -> Game:
        values = list(self.game.values)
        values[self.mask - 1] = amount
        return self.game.replace(values=values)

    def slope(self, game: Game, mask: int) -> Fraction:
        return Fraction(game._sign if mask == self.mask else 0)


Figure = MarketFigure | TableFigure


def _coalition(given: str | Iterable[Name], players: tuple[str, ...]) -> int:
    """One name, or names with + or commas between them."""
    names = [given] if given in players else named_members(given)
    if isinstance(given, str) and not {*names} <= {*players}:
        names = named_members(given.strip("{} ").replace(",", "+"))
    mask = mask_of(map(str, names), players)
    if not mask:
        raise InputError("coalition: needs at least one player")
    return mask


def find_figure(
    game: Game,
    input: str,
    player: Name | None,
    market: Name | None,
    coalition: str | Iterable[Name] | None,
) -> Figure:
    """The figure that these arguments name. Only tables and markets have one that may change."""
    require_game(game)
    if input not in INPUTS:
        raise InputError(f"input: expected {' or '.join(INPUTS)}, found {quoted(input)}")
    if isinstance(game, ExplicitGame):
        if input != "value" or coalition is None or (player, market) != (None, None):
            raise InputError("a table's input is 'value', with a coalition and no player or market")
        return TableFigure(game, _coalition(coalition, game.players))
    if not isinstance(game, ProductionDistributionGame):
        raise InputError("one figure can be changed in a production-distribution game or a table")
    if input == "value" or player is None or coalition is not None:
        raise InputError("this game's input is 'profit' or 'demand', with a player and a market")
    if market is None and len(game.markets) > 1:
        raise InputError(f"market: is needed, since the game has {len(game.markets):,}")
    column = 0 if market is None else place_of(market, game.markets, "market", "markets")
    return MarketFigure(game, input, place_of(player, game.players, "player"), column)
