"""Owen's core point (Lemma 2) and the singleton-core test (Lemma 3)."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any, NamedTuple

from flint import fmpq

from proofs_checks import games as checker_games
from proofs_checks import lemmas
from proofs_checks.certificate import read_owen

from ..errors import InputError, own_result
from ..exact import text, to_fraction
from ..games import Game, LinearProductionGame, ProductionDistributionGame
from ..games.coalitions import everyone
from ..games.fields import Vector
from ..games.views import linear_form


def plan_texts(plan: Mapping[int, Fraction | fmpq]) -> dict[str, str]:
    """A plan as a certificate holds it."""
    return {str(product + 1): text(plan[product]) for product in sorted(plan)}


class GrandCoalition(NamedTuple):
    """Optimal dual prices, and an optimal plan by product, both numbered as in Lemma 1."""

    prices: Vector
    plan: dict[int, Fraction]

    def to_dict(self) -> dict[str, Any]:
        return {"prices": [text(price) for price in self.prices], "plan": plan_texts(self.plan)}


def grand_coalition(game: ProductionDistributionGame | LinearProductionGame) -> GrandCoalition:
    """Solve (P) and (D). Without capacities each market's leader serves it, and sets its price."""
    if isinstance(game, LinearProductionGame) or not game.uncapacitated:
        best = linear_form(game)._planner().solve(everyone(len(game.players)))
        made = {product: to_fraction(amount) for product, amount in best.plan.items()}
        return GrandCoalition(tuple(map(to_fraction, best.prices)), made)
    prices, plan = [Fraction(0)] * len(game.players), {}
    for j, (order, demand) in enumerate(zip(game._markets.order, zip(*game.demand))):
        prices.append(game.profit[order[0]][j])
        if prices[-1] and any(demand):
            plan[order[0] * len(game.markets) + j] = sum(demand)
    return GrandCoalition(tuple(prices), plan)


def _require_production(game: Game) -> ProductionDistributionGame | LinearProductionGame:
    if not isinstance(game, ProductionDistributionGame | LinearProductionGame):
        raise InputError(
            "prices and plans need a production-distribution or linear production game"
        )
    return game


def checked_owen(game: Game) -> tuple[GrandCoalition, Vector]:
    """The grand coalition's solution, and Owen's point as the checker derives it from that."""
    game = _require_production(game)
    best = grand_coalition(game)
    with own_result():
        if isinstance(game, LinearProductionGame):
            technology = checker_games.read_technology(game.to_dict())
        else:
            technology = checker_games.read_markets(game.to_dict()).technology
        point = lemmas.check_owen(technology, *read_owen(best.to_dict(), technology))
    return best, tuple(map(Fraction, point))


def owen_allocation(game: Game) -> tuple[Fraction, ...]:
    """Owen's core point (γ): each player's capacity and demand, valued at `owen_prices`."""
    return checked_owen(game)[1]


def owen_prices(game: Game) -> tuple[Fraction, ...]:
    """Optimal dual prices by resource: the n capacities (ω), then the m markets (β).

    Where several are optimal these are the lexicographically least, except that an uncapacitated
    game always gets ω = 0 and β_j = max_i α_ij.
    """
    return checked_owen(game)[0].prices


def production_plan(game: Game) -> tuple[tuple[Fraction, ...], ...]:
    """An optimal plan (y) for all players together: what each player serves in each market.

    For a linear production game it is one row, with an amount for each product.
    """
    game = _require_production(game)
    plan = checked_owen(game)[0].plan
    if isinstance(game, LinearProductionGame):
        rows, width = 1, len(game.prices)
    else:
        rows, width = len(game.players), len(game.markets)
    return tuple(
        tuple(plan.get(row * width + j, Fraction(0)) for j in range(width)) for row in range(rows)
    )


class Transfer(NamedTuple):
    """A payment to a market's leader that moves Owen's point within the core."""

    market: int
    payer: int
    leader: int
    amount: Fraction

    def to_dict(self) -> dict[str, Any]:
        places = {"market": self.market + 1, "from": self.payer + 1, "to": self.leader + 1}
        return places | {"amount": text(self.amount)}


def find_transfer(game: ProductionDistributionGame) -> Transfer | None:
    """Where condition (iii) of Lemma 3 first fails, if it does."""
    for j, (leader, *others) in enumerate(game._markets.order):
        if others and (lead := game.profit[leader][j] - game.profit[others[0]][j]):
            for payer in others:
                if game.demand[payer][j]:
                    return Transfer(j, payer, leader, lead * game.demand[payer][j])
    return None


def require_uncapacitated(game: Game, what: str) -> ProductionDistributionGame:
    if not isinstance(game, ProductionDistributionGame) or not game.uncapacitated:
        raise InputError(f"{what} needs a production-distribution game where no capacity can bind")
    return game


def second_core_point(game: Game) -> tuple[Fraction, ...] | None:
    """A core point other than Owen's, or None if the core is a single point (Lemma 3)."""
    game = require_uncapacitated(game, "the singleton-core test")
    transfer = find_transfer(game)
    with own_result():
        read = checker_games.read_markets(game.to_dict())
        lemmas.check_transfer(read, transfer.to_dict() if transfer else None)
    if transfer is None:
        return None
    point = list(owen_allocation(game))
    point[transfer.payer] -= transfer.amount
    point[transfer.leader] += transfer.amount
    return tuple(point)


def core_is_singleton(game: Game) -> bool:
    """Lemma 3, for an uncapacitated game. When it is False, `second_core_point` shows why."""
    return second_core_point(game) is None
