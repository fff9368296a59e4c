"""Owen's core point (Lemma 2) and the singleton-core test (Lemma 3)."""

from fractions import Fraction

from ..door import accept_owen, accept_transfer
from ..errors import InputError
from ..games import Game, ProductionDistributionGame, require_game
from ..games.fields import Vector
from ..games.kind import GrandCoalition
from ..solvers.grand_coalition import find_transfer, owen_document

DECOMPOSITION = "the market decomposition"
SINGLETON_TEST = "the singleton-core test"


def checked_owen(game: Game) -> tuple[GrandCoalition, Vector]:
    """The grand coalition's solution, and Owen's point as the checker derives it from that."""
    require_game(game)
    best = game._grand_coalition()
    if best is None:
        raise InputError(
            "prices and plans need a production-distribution, linear production or netting game"
        )
    return best, accept_owen(game.to_dict(), owen_document(game, best))


def owen_allocation(game: Game) -> tuple[Fraction, ...]:
    """Owen's core point (γ): each player's capacity and demand, valued at `owen_prices`.

    >>> print(*owen_allocation(ProductionDistributionGame([9, 6, 4], [2, 7, 3])))
    18 63 27
    """
    _, point = checked_owen(game)
    return point


def owen_prices(game: Game) -> tuple[Fraction, ...]:
    """Optimal dual prices by resource: the n capacities (ω), then the m markets (β).

    Where several are optimal these are the lexicographically least, except that an uncapacitated
    game always gets ω = 0 and β_j = max_i α_ij. A netting game has one for each period: what a
    unit of surplus is paid. A unit of need gets the rest of the unit profit.

    >>> print(*owen_prices(ProductionDistributionGame([9, 6, 4], [2, 7, 3])))
    0 0 0 9
    """
    best, _ = checked_owen(game)
    return best.prices


def production_plan(game: Game) -> tuple[tuple[Fraction, ...], ...]:
    """An optimal plan (y) for all players together: what each player serves in each market.

    For a linear production game it is one row, with an amount for each product. For a netting game
    it is one row, with the amount matched in each period.

    >>> production_plan(ProductionDistributionGame([9, 6], [2, 7], capacity=[5, 9]))
    ((Fraction(5, 1),), (Fraction(4, 1),))
    """
    best, _ = checked_owen(game)
    amounts = [best.plan.get(product, Fraction(0)) for product in range(best.rows * best.width)]
    starts = range(0, len(amounts), best.width)
    return tuple(tuple(amounts[start : start + best.width]) for start in starts)


def require_uncapacitated(game: Game, what: str) -> ProductionDistributionGame:
    if not isinstance(game, ProductionDistributionGame) or not game.uncapacitated:
        raise InputError(f"{what} needs a production-distribution game where no capacity can bind")
    return game


def second_core_point(game: ProductionDistributionGame) -> tuple[Fraction, ...] | None:
    """A core point other than Owen's, or None if the core is a single point (Lemma 3).

    >>> print(*second_core_point(ProductionDistributionGame([9, 6, 4], [2, 7, 3])))
    39 42 27
    """
    game = require_uncapacitated(game, SINGLETON_TEST)
    transfer = find_transfer(game)
    accept_transfer(game.to_dict(), transfer.to_dict() if transfer else None)
    if transfer is None:
        return None
    point = list(owen_allocation(game))
    point[transfer.payer] -= transfer.amount
    point[transfer.leader] += transfer.amount
    return tuple(point)


def core_is_singleton(game: ProductionDistributionGame) -> bool:
    """Lemma 3, for an uncapacitated game. When it is False, `second_core_point` shows why.

    >>> core_is_singleton(ProductionDistributionGame([9, 9, 4], [2, 7, 3]))
    True
    """
    return second_core_point(game) is None
