"""The witnesses for Lemmas 2 and 3: prices and a plan for N, and a move within the core."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any, NamedTuple

from flint import fmpq

from ..exact import text, to_fraction
from ..games import Game, LinearProductionGame, ProductionDistributionGame
from ..games.coalitions import everyone, ranges
from ..games.fields import Vector
from ..games.views import integer_markets, planner_of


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
        best = planner_of(game).solve(everyone(len(game.players)))
        made = {product: to_fraction(amount) for product, amount in best.plan.items()}
        return GrandCoalition(tuple(map(to_fraction, best.prices)), made)
    prices, plan = [Fraction(0)] * len(game.players), {}
    for j, (order, demand) in enumerate(zip(integer_markets(game).order, zip(*game.demand))):
        prices.append(game.profit[order[0]][j])
        if prices[-1] and any(demand):
            plan[order[0] * len(game.markets) + j] = sum(demand, Fraction(0))
    return GrandCoalition(tuple(prices), plan)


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
    for j, (leader, *others) in enumerate(integer_markets(game).order):
        if others and (lead := game.profit[leader][j] - game.profit[others[0]][j]):
            for payer in others:
                if game.demand[payer][j]:
                    return Transfer(j, payer, leader, lead * game.demand[payer][j])
    return None


def valued_coalitions(game: Game, masks: list[int]) -> list[dict[str, object]]:
    """A best plan and prices for these, and for the single players, where there is no formula."""
    if isinstance(game, LinearProductionGame):
        masks = [*masks, *(1 << player for player in range(len(game.players)))]
    elif not isinstance(game, ProductionDistributionGame) or game.uncapacitated:
        return []
    planner = planner_of(game)
    solved = ((mask, planner.solve(mask)) for mask in masks)
    return [
        {
            "members": ranges(mask),
            "best": {"prices": list(map(text, best.prices)), "plan": plan_texts(best.plan)},
        }
        for mask, best in solved
    ]
