"""Sentences and rows that the terminal and the report share. They return plain, unescaped text."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import filterfalse

from .allocations.rounding import Rounded
from .certifying.solution import Solution
from .exact import decimal, places_of, plain, readable
from .games import ExplicitGame, Game, LinearProductionGame, ProductionDistributionGame
from .games.coalitions import members
from .games.orders import masks_in
from .games.views import given_margins, reading_of, value_of
from .preview import counted


def game_summary(game: Game) -> str:
    players = counted(len(game.players), "player")
    if isinstance(game, ExplicitGame):
        return f"explicit {game.sense} game, {players}"
    if isinstance(game, LinearProductionGame):
        return f"linear production game, {players}, {counted(len(game.prices), 'product')}"
    binding = "" if game.uncapacitated else ", with capacities"
    return f"{players} in {counted(len(game.markets), 'market')}{binding}"


def game_cells(game: Game) -> Iterator[list[str | Fraction]]:
    """The game as it was read: a header, then the rows."""
    if isinstance(game, ExplicitGame):
        yield ["coalition", "cost" if game.sense == "cost" else "value"]
        masks = masks_in("lexicographic", len(game.players))
        for mask in filterfalse(reading_of(game).absent.__contains__, masks):
            yield ["+".join(game.players[i] for i in members(mask)), value_of(game, mask)]
    elif isinstance(game, LinearProductionGame):
        yield ["", *(f"resource {r + 1}" for r in range(len(game.technology))), "price"]
        for k, (recipe, price) in enumerate(zip(zip(*game.technology), game.prices), 1):
            yield [f"product {k} uses", *recipe, price]
        for player, owned in zip(game.players, game.endowments):
            yield [f"{player} owns", *owned, ""]
    else:
        yield from _market_rows(game)


def _market_rows(game: ProductionDistributionGame) -> Iterator[list[str | Fraction]]:
    limited = any(q is not None for q in game.capacity)
    priced = ["price", "cost"] if game.price else []
    yield ["player", "market", "demand", *priced, "profit", *["capacity"] * limited]
    for i, (player, q) in enumerate(zip(game.players, game.capacity)):
        capacity: list[str | Fraction] = ["unlimited" if q is None else q] * limited
        for j, market in enumerate(game.markets):
            if (i, j) in reading_of(game).absent:
                continue
            terms = [game.price[j], game.cost[i][j]] if game.price and game.cost else []
            amounts = [game.demand[i][j], *terms, given_margins(game)[i][j]]
            yield [player, market, *amounts, *capacity]


def game_rows(game: Game) -> Iterator[list[str]]:
    """The same as text. Every number is exact."""
    return ([c if isinstance(c, str) else plain(c) for c in row] for row in game_cells(game))


def name_columns(game: Game) -> int:
    """How many of the columns of `game_rows` hold names."""
    return 2 if isinstance(game, ProductionDistributionGame) else 1


def core_sentence(solution: Solution) -> str:
    least = solution.least_core_value
    if least is not None and least < 0:
        return (
            f"The core is empty: the least-core value is {readable(least)}, so under any split "
            "some coalition does better on its own."
        )
    return "The exact split is in the core: no coalition does better on its own."


def payable(amount: Fraction, unit: Fraction) -> str:
    """With as many decimals as the unit has."""
    places = places_of(unit)
    return plain(amount) if places is None else decimal(amount, places)


def rounding_sentences(rounded: Rounded, is_cash: bool = True) -> list[str]:
    """Where the amounts are not the cash that each ends with, only a warning judges stability."""
    total = payable(rounded.total, rounded.unit)
    said = [
        f"Rounded to {plain(rounded.unit)} by largest remainder, the amounts add up to {total}."
    ]
    if rounded.total_gap:
        said.append(f"That total differs from the exact one by {readable(rounded.total_gap)}.")
    if not is_cash:
        said.append("Payments are whole units, so each ends with up to one unit more or less.")
    elif worst := rounded.worst:
        said.append(
            f"The worst excess after rounding is {readable(worst.excess)}, for {worst.coalition}."
        )
        if worst.excess < 0:
            said.append("That coalition does better on its own: the amounts are not in the core.")
        elif rounded.in_core:
            said.append("The amounts are still in the core.")
        else:
            said.append("No smaller coalition does better on its own.")
    return said
