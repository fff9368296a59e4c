"""Owen's point, the Shapley value, the market sum and rounding, against their definitions."""

from fractions import Fraction

import pytest
import reference
from hypothesis import given
from hypothesis import strategies as st
from support import CAPACITATED, EXAMPLE_2, THREE_PLAYERS, fractions

import exactpdg
from benchmarks.games import recipe
from exactpdg import InputError, ProductionDistributionGame, analyze, game_from_dict, nucleolus
from exactpdg.strategies import (
    explicit_games,
    linear_production_games,
    production_distribution_games,
)

UNCAPACITATED = production_distribution_games(max_players=5)
WITH_CAPACITIES = production_distribution_games(max_players=4, capacitated=True)
PRODUCTION = UNCAPACITATED | WITH_CAPACITIES | linear_production_games(max_players=4)
ANY = PRODUCTION | explicit_games() | explicit_games(max_value=2**62)


@given(ANY)
def test_values_and_shapley_match_their_definitions(game):
    v = reference.table(game)
    assert exactpdg.export_values(game, "binary") == tuple(v[1:])
    every_other = sum(1 << player for player in range(0, len(game.players), 2))
    assert game.value(game.players[::2]) == v[every_other]
    analysis = analyze(game)
    assert analysis.shapley == reference.shapley(v)
    assert analysis.shapley_in_core == reference.in_core(v, analysis.shapley)


@given(PRODUCTION)
def test_owens_point_is_in_the_core(game):
    assert reference.in_core(reference.table(game), exactpdg.owen_allocation(game))


@given(UNCAPACITATED | WITH_CAPACITIES)
def test_the_plan_is_feasible_and_earns_the_grand_coalitions_value(game):
    plan = exactpdg.production_plan(game)
    assert all(q is None or sum(row) <= q for row, q in zip(plan, game.capacity))
    for served, demand in zip(zip(*plan), zip(*game.demand)):
        assert sum(served) <= sum(demand)
        assert min(served) >= 0
    takings = [sum(y * a for y, a in zip(*rows)) for rows in zip(plan, game.profit)]
    assert sum(takings) == reference.table(game)[-1]


@given(production_distribution_games(max_players=4, max_value=3))
def test_lemma_3_agrees_with_the_cores_extent(game):
    v = reference.table(game)
    singleton = all(low == high for low, high in reference.core_extent(v))
    assert exactpdg.core_is_singleton(game) is singleton
    second = exactpdg.second_core_point(game)
    owen = exactpdg.owen_allocation(game)
    if singleton:
        assert second is None
        assert nucleolus(game).allocation == owen
    else:
        assert second != owen
        assert reference.in_core(v, second)


@given(production_distribution_games(max_players=4))
def test_the_markets_add_up_and_so_do_their_nucleoli(game):
    parts = [reference.table(part) for part in exactpdg.market_games(game)]
    v = reference.table(game)
    assert list(map(sum, zip(*parts))) == v
    total = exactpdg.market_sum(game)
    assert total == tuple(map(sum, zip(*map(reference.nucleolus, parts))))
    assert reference.in_core(v, total)


@given(ANY | production_distribution_games(max_players=7, max_markets=1), st.data())
def test_worst_excess_of_any_point(game, data):
    v = reference.table(game)
    n = len(game.players)
    x = data.draw(st.lists(st.fractions(-50, 900, max_denominator=7), min_size=n, max_size=n))
    excess = {s: reference.paid(x, s) - v[s] for s in range(1, 2**n - 1)}
    worst = exactpdg.worst_excess(game, x)
    if n == 1:
        assert worst is None
    else:
        assert worst.excess == min(excess.values()) == excess[worst.coalition.mask]


@given(ANY, st.sampled_from(["0.01", "0.05", "1", "1000", "1/3"]))
def test_rounded_amounts_add_up(game, unit):
    shares = nucleolus(game).allocation
    step = Fraction(unit)
    rounded = exactpdg.round_allocation(game, shares, unit)
    assert sum(rounded.amounts) == rounded.total
    assert 2 * abs(rounded.total - sum(shares)) <= step
    for amount, share in zip(rounded.amounts, shares):
        assert amount % step == 0
        assert abs(amount - share) < step
    assert rounded.in_core == reference.in_core(reference.table(game), rounded.amounts)


def test_rounding_breaks_ties_by_order_and_halves_away_from_zero():
    def rounded(shares, unit):
        return exactpdg.round_allocation(EXAMPLE_2, fractions(shares), unit).amounts

    assert rounded("10/3 4/3 4/3", "0.01") == fractions("3.34 1.33 1.33")
    assert rounded("0.1 0.3 0.1", 1) == (0, 1, 0)
    assert rounded("-0.1 -0.3 -0.1", 1) == (0, -1, 0)


@pytest.mark.long
def test_analyze_gives_the_rest_when_the_nucleolus_is_past_its_limit():
    game = game_from_dict(recipe(160, 12, 1))
    analysis = analyze(game)
    assert analysis.nucleolus is None
    assert "market sum" in dict(analysis.omitted)["nucleolus"]
    totals = {sum(x) for x in (analysis.owen, analysis.shapley, analysis.market_sum)}
    assert totals == {game.value(game.players)}
    assert analysis.core_is_singleton is False


@pytest.mark.parametrize(
    ("function", "game"),
    [
        (exactpdg.owen_allocation, THREE_PLAYERS),
        (exactpdg.market_sum, CAPACITATED),
        (exactpdg.core_is_singleton, CAPACITATED),
    ],
)
def test_an_allocation_that_does_not_apply_is_refused(function, game):
    with pytest.raises(InputError, match="needs? a production-distribution"):
        function(game)


def test_the_shapley_value_can_leave_the_core():
    assert analyze(ProductionDistributionGame([1, 1, 0], [1, 1, 1])).shapley_in_core is False
