"""The methods by name: which games each takes, its limits, and what `auto` picks."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Literal, TypeAlias, TypeVar, get_args

from .. import limits
from ..errors import InputError, LimitError
from ..games import Game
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
# The players up to which enumeration is quicker than branching. To fit one again, time both
# methods on that kind's benchmark games as the players grow, and take where the times cross.
QUICK_NETTING_TABLE = 5
QUICK_PRICED_TABLE = 16
FEW_RESOURCES = 4  # shared ones. With so few, the tree is large and the price vectors are not many.

# What the methods cost on an uncapacitated game. The unit is one partial box of `list_boxes`, so
# that separation's cost is counted and the listing can stop as soon as a rival is cheaper. These
# are rough estimates, which only pick among methods that give the same answer. To fit them again,
# time each method on the benchmark's `recipe` over a grid of players and markets, and divide by
# separation's time for each partial box. They matter only where two methods' costs cross.
BRANCHING_SETUP = 4_000
BRANCHING_PER_MARKET = 10
BRANCHING_GROWTH_DIVISOR = 4  # of n⁴/m: fewer markets make a larger tree
TABLE_SETUP = 200
TABLE_PER_MARKET = 3
TABLE_PASSES_PER_PLAYER = 3  # by the scheme, beside one pass a market to fill the table
TABLE_ENTRIES_PER_UNIT = 1000

Engine: TypeAlias = "Oracle | IntegerMarkets | Branching"
T = TypeVar("T")


def run_method(game: Game, method: str, run: Callable[[str, Engine], T]) -> T:
    """If `auto` picked branching and its budget runs out, a method of known cost takes over."""
    try:
        return run(*choose(game, method))
    except BudgetSpent as error:
        markets = game._uncapacitated
        fallback = _bounded(game, markets, None) if method == "auto" else None
        if fallback is None:
            if markets is None:
                raise
            raise BudgetSpent(f"{error} {INSTEAD}") from None
    return run(*fallback)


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
    if method == "auto":
        method = "enumeration" if game._is_table or _table_is_cheaper(game) else "branching"
    if method == "enumeration":
        return method, _enumeration(game)
    if method != "branching":
        needed = "a production-distribution game in which no capacity can bind"
        raise InputError(f"method: '{method}' needs {needed}; use 'auto'")
    if game._is_table:
        raise InputError("method: 'branching' needs a game that is not a table; use 'auto'")
    return _branching(game)


def _table_is_cheaper(game: Game) -> bool:
    n = len(game.players)
    planner = game._planner
    if planner is None:
        return n <= QUICK_NETTING_TABLE
    shared = [amounts for amounts in zip(*planner.endowments) if _owners(amounts) > 1]
    if len(shared) <= FEW_RESOURCES:
        return n <= limits.PRICED_PLAYERS
    return n <= QUICK_PRICED_TABLE


def _owners(amounts: tuple[int, ...]) -> int:
    return len(amounts) - amounts.count(0)


def _branching(game: Game) -> tuple[str, Engine]:
    """One player leaves nothing to branch on."""
    from .branching.method import Branching

    if len(game.players) == 1:
        return "branching", _enumeration(game)
    return "branching", Branching(game)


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
    rival_costs = [cost for cost in (table_cost, most) if cost is not None]
    if boxes := _boxes(markets, min(rival_costs, default=None)):
        return "separation", SeparationOracle(markets, boxes)
    if table_cost is not None and table_cost == min(rival_costs):
        return "enumeration", _enumeration(game)
    return None


def _branching_cost(game: IntegerMarkets) -> int | None:
    """What branching tends to cost, in partial boxes; None if it is past its limit."""
    if game.n > limits.BRANCHING_PLAYERS or game.n * game.m > limits.BRANCHING_CELLS:
        return None
    search = game.n**4 // (BRANCHING_GROWTH_DIVISOR * game.m)
    return BRANCHING_SETUP + BRANCHING_PER_MARKET * game.m + search


def _table_cost(game: IntegerMarkets) -> int | None:
    """What enumeration costs, in partial boxes; None if it is past its limit."""
    if game.n > limits.TABLE_PLAYERS or 2**game.n * game.m > limits.TABLE_WORK:
        return None
    passes = game.m + TABLE_PASSES_PER_PLAYER * game.n
    entries = passes * (1 << game.n)
    return TABLE_SETUP + TABLE_PER_MARKET * game.m + entries // TABLE_ENTRIES_PER_UNIT


def _boxes(game: IntegerMarkets, rival_cost: int | None) -> list[Box] | None:
    """Separation's boxes; None if it is past its limits, or costs more than its rival."""
    if game.n > limits.PLAYERS:
        return None
    boxes = list_boxes(game, min(limits.BOXES, rival_cost or limits.BOXES))
    return boxes if boxes and len(boxes) * game.n <= limits.BOX_CELLS else None


def _table_players(game: Game) -> int:
    return limits.NETTING_TABLE_PLAYERS if game._is_community else limits.PRICED_PLAYERS


def _enumeration(game: Game) -> Oracle:
    from .oracles.enumeration import EnumerationOracle
    from .oracles.priced import PricedOracle

    n = len(game.players)
    if markets := game._uncapacitated:
        return EnumerationOracle(*game._table(), markets.leaders_last())
    if not game._is_table:
        limits.within(n, _table_players(game), "enumeration (try branching): players")
    if planner := game._planner:
        return PricedOracle(planner)
    return EnumerationOracle(*game._table(), list(range(n)))
