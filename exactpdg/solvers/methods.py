"""The methods by name: which games each takes, its limits, and what `auto` picks."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Literal, TypeAlias, TypeVar, get_args

from .. import limits
from ..errors import InputError, LimitError
from ..games import ExplicitGame, Game, NettingGame
from ..games.integer_markets import IntegerMarkets
from ..quoting import quoted
from ..work.budget import INSTEAD, BudgetSpent
from .oracles.box_list import Box, list_boxes
from .oracles.separation import SeparationOracle
from .scheme.maschler import Oracle

if TYPE_CHECKING:
    from .branching.method import Branching

Method = Literal[
    "auto", "primal-dual", "sweep", "separation", "dynamic-program", "enumeration", "branching"
]
METHODS = get_args(Method)
ONE_MARKET_METHODS = ("primal-dual", "sweep")
QUICK_NETTING_TABLE = 5  # players up to which enumeration is the cheaper
QUICK_PRICED_TABLE = 16
FEW_RESOURCES = 4  # shared ones. With so few, the tree is large and the price vectors are not many.
Engine: TypeAlias = "Oracle | IntegerMarkets | Branching"
T = TypeVar("T")


def run_method(game: Game, method: str, run: Callable[[str, Engine], T]) -> T:
    """If `auto` picked branching and its budget runs out, a method of known cost takes over."""
    try:
        return run(*choose(game, method))
    except BudgetSpent as error:
        markets = game._uncapacitated
        other = _bounded(game, markets, None) if method == "auto" else None
        if other is None:
            if markets is None:
                raise
            raise BudgetSpent(f"{error} {INSTEAD}") from None
    return run(*other)


def choose(game: Game, method: str) -> tuple[str, Engine]:
    """The method that will run, with its oracle, its search or, for one market, the market."""
    if method not in METHODS:
        raise InputError(f"method: {quoted(method)} is not one of {', '.join(METHODS)}")
    markets = game._uncapacitated
    if markets is None:
        return _choose_without_formula(game, method)
    if markets.m == 1 and method in ("auto", "sweep"):
        return "sweep", markets
    if method in ONE_MARKET_METHODS:
        if markets.m > 1:
            raise InputError(f"method: '{method}' needs one market, not {markets.m}; use 'auto'")
        limits.within(markets.n, limits.PRIMAL_DUAL_PLAYERS, "primal-dual (try sweep): players")
        return method, markets
    if method == "dynamic-program":
        from .oracles.dynamic_program import DynamicProgramOracle

        return method, DynamicProgramOracle(markets)
    if method == "enumeration":
        return method, _enumeration(game)
    if method == "separation":
        if boxes := _boxes(markets, None):
            return method, SeparationOracle(markets, boxes)
        raise _too_large(markets, "separation")
    return _cheapest(game, markets) if method == "auto" else _branching(game)


def _cheapest(game: Game, markets: IntegerMarkets) -> tuple[str, Engine]:
    rival_cost = _branching_cost(markets)
    if cheaper := _bounded(game, markets, rival_cost):
        return cheaper
    if rival_cost is None:
        raise _too_large(markets, "every method")
    return _branching(game)


def _choose_without_formula(game: Game, method: str) -> tuple[str, Engine]:
    is_table = isinstance(game, ExplicitGame)
    if method == "enumeration" or (method == "auto" and (is_table or _table_is_cheaper(game))):
        return "enumeration", _enumeration(game)
    if method in ("auto", "branching") and not is_table:
        return _branching(game)
    needed = "a game that is not a table" if method == "branching" else ""
    needed = needed or "a production-distribution game in which no capacity can bind"
    raise InputError(f"method: '{method}' needs {needed}; use 'auto'")


def _table_is_cheaper(game: Game) -> bool:
    n, planner = len(game.players), game._planner
    if planner is None:
        return n <= QUICK_NETTING_TABLE
    shared = sum(sum(map(bool, owned)) > 1 for owned in zip(*planner.endowments))
    return n <= (limits.PRICED_PLAYERS if shared <= FEW_RESOURCES else QUICK_PRICED_TABLE)


def _branching(game: Game) -> tuple[str, Engine]:
    """One player leaves nothing to branch on."""
    from .branching.method import Branching

    return "branching", Branching(game) if len(game.players) > 1 else _enumeration(game)


def _too_large(game: IntegerMarkets, which: str) -> LimitError:
    size = f"{game.n:,} players in {game.m:,} markets"
    return LimitError(f"{size} is too large for {which} (docs/limits.md). {INSTEAD}")


def _bounded(
    game: Game, markets: IntegerMarkets | None, most: int | None
) -> tuple[str, Oracle] | None:
    """Separation or enumeration, whichever is cheaper, unless both cost over `most`."""
    if markets is None:
        fits = len(game.players) <= _table_players(game)
        return ("enumeration", _enumeration(game)) if fits else None
    table_cost = _table_cost(markets)
    if boxes := _boxes(markets, min(filter(None, (table_cost, most)), default=None)):
        return "separation", SeparationOracle(markets, boxes)
    if table_cost is not None and table_cost <= (most or table_cost):
        return "enumeration", _enumeration(game)
    return None


def _branching_cost(game: IntegerMarkets) -> int | None:
    """What branching tends to cost, in the same units; None if it is past its limit."""
    if game.n > limits.BRANCHING_PLAYERS or game.n * game.m > limits.BRANCHING_CELLS:
        return None
    return 4_000 + game.n**4 // (4 * game.m) + 10 * game.m


def _table_cost(game: IntegerMarkets) -> int | None:
    """What enumeration costs, in units of one partial box; None if it is past its limit."""
    if game.n > limits.TABLE_PLAYERS or 2**game.n * game.m > limits.TABLE_WORK:
        return None
    return 200 + (1 << game.n) * (game.m + 3 * game.n) // 1000 + 3 * game.m


def _boxes(game: IntegerMarkets, rival_cost: int | None) -> list[Box] | None:
    if game.n > limits.PLAYERS:
        return None
    boxes = list_boxes(game, min(limits.BOXES, rival_cost or limits.BOXES))
    return boxes if boxes and len(boxes) * game.n <= limits.BOX_CELLS else None


def _table_players(game: Game) -> int:
    return limits.NETTING_TABLE_PLAYERS if isinstance(game, NettingGame) else limits.PRICED_PLAYERS


def _enumeration(game: Game) -> Oracle:
    from .oracles.enumeration import EnumerationOracle
    from .oracles.priced import PricedOracle

    n = len(game.players)
    if markets := game._uncapacitated:
        return EnumerationOracle(*game._table(), markets.leaders_last())
    if not isinstance(game, ExplicitGame):
        limits.within(n, _table_players(game), "enumeration (try branching): players")
    if planner := game._planner:
        return PricedOracle(planner)
    return EnumerationOracle(*game._table(), list(range(n)))
