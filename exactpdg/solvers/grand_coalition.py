"""The witnesses for Lemmas 2 and 3: prices and a plan for N, and a move within the core."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any, NamedTuple

from flint import fmpq

from ..arithmetic.exact import text
from ..games import Game
from ..games.coalitions import ranges
from ..games.kind import GrandCoalition
from ..games.planner import Production


def plan_texts(plan: Mapping[int, Fraction | fmpq]) -> dict[str, str]:
    """A plan as a certificate holds it."""
    return {str(product + 1): text(plan[product]) for product in sorted(plan)}


def owen_document(game: Game, best: GrandCoalition) -> dict[str, Any]:
    """The certificate's `owen`. A netting game's checker needs no plan."""
    if game._is_community:
        return {"prices": [text(price) for price in best.prices]}
    return _prices_and_plan(best)


def _prices_and_plan(best: GrandCoalition | Production) -> dict[str, Any]:
    return {"prices": [text(price) for price in best.prices], "plan": plan_texts(best.plan)}


class Transfer(NamedTuple):
    """A payment to a market's leader that moves Owen's point within the core."""

    market: int
    payer: int
    leader: int
    amount: Fraction

    def to_dict(self) -> dict[str, Any]:
        places = {"market": self.market + 1, "from": self.payer + 1, "to": self.leader + 1}
        return places | {"amount": text(self.amount)}


def find_transfer(game: Game) -> Transfer | None:
    """Where condition (iii) of Lemma 3 first fails, if the lemma applies and it does."""
    markets = game._uncapacitated
    if markets is None or markets.n == 1:
        return None
    for market, (leader, *others) in enumerate(markets.order):
        profit = markets.profit[market]
        demand = markets.demand[market]
        lead = profit[leader] - profit[others[0]]
        buyers = [player for player in others if demand[player]]
        if lead and buyers:
            payer = buyers[0]
            return Transfer(market, payer, leader, Fraction(lead * demand[payer], markets.scale))
    return None


def valued_coalitions(game: Game, masks: list[int]) -> list[dict[str, object]]:
    """A best plan and prices for these, and for the single players, where there is no formula."""
    planner = game._planner
    if planner is None:
        return []
    if not game._market_names:  # with markets, a player alone has a formula
        masks = [*masks, *(1 << player for player in range(len(game.players)))]
    return [
        {"members": ranges(mask), "best": _prices_and_plan(planner.solve(mask))} for mask in masks
    ]
