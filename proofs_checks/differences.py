"""How the game of a certificate differs from the one in a user's own file."""

from collections.abc import Iterator, Mapping
from typing import Any

from . import work
from .document import items
from .errors import printable, quoted
from .games import Game, Markets, Netting, read_game
from .games.game import Compared, Pair, paired
from .rationals import Rational, number, numbers
from .statement.money import exactly

Terms = Mapping[str, Any]


class _Priced:
    """What a file or a report says of a game's margins, beyond the certificate."""

    def __init__(self, game: Markets, terms: Terms) -> None:
        self._game = game
        self._losses = terms.get("losses", {})
        self.prices: list[Rational] = []
        if terms.get("price"):
            self.prices = numbers(items(terms["price"], "price", len(game.markets)), "price")
        self.says_more = bool(self.prices or self._losses)

    def margin(self, player: int, market: int) -> Rational:
        """The unit profit, or the loss that the game counts as 0."""
        key = str(player * len(self._game.markets) + market + 1)
        loss = min(0, number(self._losses.get(key, 0), "losses"))
        return self._game.profit[market][player] or loss


def _prices_and_costs(
    certified: Markets, terms: Terms, given: Markets, given_terms: Terms, players: list[Pair]
) -> Iterator[Compared]:
    """Those that both the report and the file have."""
    stated = _Priced(certified, terms)
    own = _Priced(given, given_terms)
    if not (stated.says_more and own.says_more):
        return
    are_priced = bool(stated.prices and own.prices)
    for market, j, k in paired(certified.markets, given.markets):
        if j is None or k is None:
            continue
        if are_priced:
            yield f"the price in {market}", stated.prices[j], own.prices[k]
        for name, i, h in players:
            work.spend(8 * work.FRACTION + len(name) + len(market))
            margin = stated.margin(i, j)
            own_margin = own.margin(h, k)
            if are_priced:
                cost = stated.prices[j] - margin
                own_cost = own.prices[k] - own_margin
                yield f"the cost of {name} in {market}", cost, own_cost
            elif own_margin < 0 and margin <= 0:
                yield f"the loss of {name} in {market}", -margin, -own_margin


def _written(figure: Rational | None) -> str:
    return "unlimited" if figure is None else exactly(figure).replace(",", "")


def _other_players(certified: Game, given: Game, every_player: bool) -> list[str]:
    theirs = set(certified.players)
    own = set(given.players)
    lacking = [name for name in given.players if name not in theirs]
    said = [f"the certificate's game has no player {quoted(name)}" for name in lacking]
    if every_player:
        extra = [name for name in certified.players if name not in own]
        said += [f"the certificate's game has one more player, {quoted(name)}" for name in extra]
    return said


def idle_members(certified: Mapping[str, object]) -> set[str]:
    """Those of a netting game whose readings are all 0. Such a member might as well be absent."""
    game = read_game(certified)
    if not isinstance(game, Netting):
        return set()
    return {name for name, readings in zip(game.players, game.net) if not any(readings)}


def differences(
    certified: Mapping[str, object],
    terms: Terms,
    given: Mapping[str, object],
    given_terms: Terms,
    every_player: bool,
) -> list[str]:
    """Each one in words. Players and markets are matched by name, and in any order.

    Both games go through this checker's reader, so the first is the game it really checked.
    """
    if certified["kind"] != given["kind"]:
        return ["the certificate is about another kind of game"]
    first = read_game(certified)
    second = read_game(given)
    places = {name: k for k, name in enumerate(first.players)}
    pairs = [(name, places[name], h) for h, name in enumerate(second.players) if name in places]
    comparisons = []
    if first != second:
        comparisons.append(first.compared(second, pairs))
    if isinstance(first, Markets) and isinstance(second, Markets):
        comparisons.append(_prices_and_costs(first, terms, second, given_terms, pairs))
    said = _other_players(first, second, every_player)
    for comparison in comparisons:
        for what, theirs, own in comparison:
            if theirs != own:
                figures = f"it has {_written(theirs)}, and the file has {_written(own)}"
                said.append(f"the certificate's game differs in {printable(what)}: {figures}")
    return said
