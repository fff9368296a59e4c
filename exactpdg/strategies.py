"""Hypothesis strategies for games. They need the `hypothesis` extra."""

try:
    from hypothesis import strategies as st
except ImportError as error:
    raise ImportError("exactpdg.strategies needs Hypothesis: pip install hypothesis") from error

from .games import ExplicitGame, LinearProductionGame, NettingGame, ProductionDistributionGame

__all__ = [
    "explicit_games",
    "linear_production_games",
    "netting_games",
    "production_distribution_games",
]


def _numbers(count: int, largest: int, smallest: int = 0) -> st.SearchStrategy[list[int]]:
    """Tiny numbers are mixed in, so that ties and zeros are common."""
    number = st.integers(0, min(3, largest)) | st.integers(smallest, largest)
    return st.lists(number, min_size=count, max_size=count)


def _matrix(rows: int, columns: int, largest: int) -> st.SearchStrategy[list[list[int]]]:
    return st.lists(_numbers(columns, largest), min_size=rows, max_size=rows)


@st.composite
def production_distribution_games(
    draw: st.DrawFn,
    *,
    min_players: int = 1,
    max_players: int = 6,
    max_markets: int = 3,
    max_value: int = 50,
    capacitated: bool = False,
) -> ProductionDistributionGame:
    """Games with integer data from 0 to `max_value`.

    >>> from hypothesis import given
    >>> @given(production_distribution_games(max_players=3))
    ... def test_owen_is_efficient(game):
    ...     assert sum(owen_allocation(game)) == game.value(game.players)
    >>> test_owen_is_efficient()
    """
    n = draw(st.integers(min_players, max_players))
    m = draw(st.integers(1, max_markets))
    profit = draw(_matrix(n, m, max_value))
    demand = draw(_matrix(n, m, max_value))
    capacity = draw(_numbers(n, max_value * m)) if capacitated else None
    return ProductionDistributionGame(profit, demand, capacity=capacity)


@st.composite
def explicit_games(
    draw: st.DrawFn, *, min_players: int = 1, max_players: int = 5, max_value: int = 20
) -> ExplicitGame:
    """Profit games that have an imputation. The core is often empty.

    >>> from hypothesis import find
    >>> len(find(explicit_games(min_players=2), lambda game: True).values)
    3
    """
    n = draw(st.integers(min_players, max_players))
    values = draw(_numbers(2**n - 1, max_value, -max_value))
    if n > 1:
        values[-1] = abs(values[-1]) + sum(values[2**player - 1] for player in range(n))
    return ExplicitGame(values, order="binary")


@st.composite
def linear_production_games(
    draw: st.DrawFn, *, min_players: int = 1, max_players: int = 5, max_value: int = 20
) -> LinearProductionGame:
    """Bounded games with up to three resources and three products.

    >>> from hypothesis import find
    >>> find(linear_production_games(min_players=2), lambda game: True).players
    ('1', '2')
    """
    n = draw(st.integers(min_players, max_players))
    resources = draw(st.integers(1, 3))
    products = draw(st.integers(1, 3))
    technology = draw(_matrix(resources, products, max_value))
    for product in range(products):
        # A product that used no resource would make the game unbounded.
        used = draw(st.integers(0, resources - 1))
        technology[used][product] += 1
    prices = draw(_numbers(products, max_value))
    endowments = draw(_matrix(n, resources, max_value))
    return LinearProductionGame(technology, prices, endowments)


@st.composite
def netting_games(
    draw: st.DrawFn,
    *,
    min_players: int = 1,
    max_players: int = 6,
    max_periods: int = 8,
    max_value: int = 50,
) -> NettingGame:
    """Games with integer surpluses, needs and unit profits of up to `max_value`.

    >>> from hypothesis import given
    >>> @given(netting_games(max_players=3))
    ... def test_nobody_earns_alone(game):
    ...     assert game.value(game.players[:1]) == 0
    >>> test_nobody_earns_alone()
    """
    n = draw(st.integers(min_players, max_players))
    periods = draw(st.integers(1, max_periods))
    tiny = min(3, max_value)
    amount = st.integers(-tiny, tiny) | st.integers(-max_value, max_value)
    row = st.lists(amount, min_size=periods, max_size=periods)
    net = draw(st.lists(row, min_size=n, max_size=n))
    return NettingGame(net, draw(_numbers(periods, max_value)))
