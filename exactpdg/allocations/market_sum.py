"""The market decomposition (Remark 2) and the sum of the markets' nucleoli (Section 7)."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from ..certifying.writing import certificate_of
from ..door import accept_market_sum
from ..games import ProductionDistributionGame
from ..solvers.proof import find_proof
from ..work.progress import report
from .owen import DECOMPOSITION, require_uncapacitated


def market_games(game: ProductionDistributionGame) -> tuple[ProductionDistributionGame, ...]:
    """The one-market games v_j that add up to an uncapacitated game.

    >>> game = ProductionDistributionGame([[3, 1], [1, 2]], [[1, 1], [2, 4]])
    >>> [str(market.value(game.players)) for market in market_games(game)]
    ['9', '10']
    """
    game = require_uncapacitated(game, DECOMPOSITION)
    return tuple(
        ProductionDistributionGame(profit, demand, players=game.players, markets=[market])
        for market, profit, demand in zip(game.markets, zip(*game.profit), zip(*game.demand))
    )


def market_sum(game: ProductionDistributionGame) -> tuple[Fraction, ...]:
    """The sum of the markets' nucleoli: in the core, though in general not the nucleolus.

    Each market's nucleolus is certified, which puts the sum in the core without enumeration.

    >>> print(*market_sum(ProductionDistributionGame([[3, 1], [1, 2]], [[1, 1], [2, 4]])))
    13/2 25/2
    """
    parts = market_games(game)

    def certificates() -> Iterator[dict[str, Any]]:
        for done, part in enumerate(parts):
            proof = find_proof(part, "sweep", individually_rational=True)
            report(f"market sum: {done:,} of {len(parts):,} markets")
            yield certificate_of(part, "nucleolus", proof)

    return accept_market_sum(game.to_dict(), certificates())
