"""What can be checked about a game without a whole certificate. Each takes documents."""

from collections.abc import Iterable, Mapping
from fractions import Fraction

from . import lemmas
from .certificate import read_owen
from .claims import check
from .errors import Rejected
from .games import Markets, Netting, read_game, read_markets, technology_of


def owen_point(game: Mapping[str, object], owen: object) -> tuple[Fraction, ...]:
    """Lemma 2: the core point that these prices give, if the plan shows them to be optimal."""
    found = read_game(game)
    if isinstance(found, Netting):
        return tuple(map(Fraction, found.owen_point(owen)))
    technology = technology_of(found)
    if technology is None:
        raise Rejected("owen-core-point", "this kind of game has no prices")
    prices, plan = read_owen(owen, technology)
    return tuple(map(Fraction, lemmas.check_owen(technology, prices, plan)))


def singleton_core(game: object, transfer: object) -> bool:
    return lemmas.check_transfer(read_markets(game), transfer)


def conversion(game: object, converted: object) -> None:
    lemmas.check_conversion(read_game(game), read_game(converted))


def market_sum(game: object, parts: Iterable[dict[str, object]]) -> tuple[Fraction, ...]:
    """Remark 2: v = Σ v_j, so a sum of points in the markets' cores is in the core. Return it."""
    whole = read_game(game)
    if not isinstance(whole, Markets) or not whole.uncapacitated:
        raise Rejected("market-sum", "the game is not uncapacitated")
    total = [Fraction(0)] * len(whole.players)
    profit = []
    demand = []
    for part in parts:
        shares = check(part).allocation
        market = read_game(part["game"])
        if not isinstance(market, Markets) or not market.uncapacitated:
            raise Rejected("market-sum", "a part is not an uncapacitated game")
        total = [a + b for a, b in zip(total, shares)]
        profit += market.profit
        demand += market.demand
    if (profit, demand) != (whole.profit, whole.demand):
        raise Rejected("market-sum", "the parts are not the game's markets")
    return tuple(total)
