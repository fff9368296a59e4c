"""The witnesses for Lemmas 2 and 3: prices and a plan for N, and a move within the core."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any, NamedTuple

from flint import fmpq

from ..arithmetic.exact import text
from ..games import Game, LinearProductionGame, NettingGame, ProductionDistributionGame
from ..games.coalitions import ranges
from ..games.kind import GrandCoalition


def plan_texts(plan: Mapping[int, Fraction | fmpq]) -> dict[str, str]:
    """A plan as a certificate holds it."""
    return {str(product + 1): text(plan[product]) for product in sorted(plan)}


def owen_document(game: Game, best: GrandCoalition) -> dict[str, Any]:
    """The certificate's `owen`. A netting game's checker needs no plan."""
    prices = {"prices": [text(price) for price in best.prices]}
    return prices if isinstance(game, NettingGame) else prices | {"plan": plan_texts(best.plan)}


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
    if not isinstance(game, ProductionDistributionGame) or not game.uncapacitated:
        return None
    for j, (leader, *others) in enumerate(game._markets.order):
        if others and (lead := game.profit[leader][j] - game.profit[others[0]][j]):
            for payer in others:
                if game.demand[payer][j]:
                    return Transfer(j, payer, leader, lead * game.demand[payer][j])
    return None


def valued_coalitions(game: Game, masks: list[int]) -> list[dict[str, object]]:
    """A best plan and prices for these, and for the single players, where there is no formula."""
    if (planner := game._planner) is None:
        return []
    if isinstance(game, LinearProductionGame):
        masks = [*masks, *(1 << player for player in range(len(game.players)))]
    solved = ((mask, planner.solve(mask)) for mask in masks)
    return [
        {
            "members": ranges(mask),
            "best": {"prices": list(map(text, best.prices)), "plan": plan_texts(best.plan)},
        }
        for mask, best in solved
    ]
