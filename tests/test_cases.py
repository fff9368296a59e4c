"""Every stored case gives its stored answers."""

import pytest
from support import cases, fractions, methods_for

import exactpdg
from benchmarks.games import recipe
from exactpdg import ExplicitGame, LinearProductionGame, game_from_dict, nucleolus


@pytest.mark.parametrize("case", cases("production_distribution"))
def test_production_distribution(case):
    game = game_from_dict(case["game"])
    for method in methods_for(game):
        assert nucleolus(game, method).allocation == fractions(case["nucleolus"])
    assert exactpdg.shapley_value(game) == fractions(case["shapley"])


@pytest.mark.parametrize("case", cases("large"))
def test_large(case):
    game = game_from_dict(recipe(case["players"], case["markets"], case["seed"]))
    assert nucleolus(game).allocation == fractions(case["nucleolus"])


@pytest.mark.parametrize("case", cases("published"))
def test_published(case):
    game = ExplicitGame(case["values"], order="binary", sense=case["sense"])
    assert getattr(exactpdg, case["concept"])(game).allocation == fractions(case["exact"])


@pytest.mark.parametrize("case", cases("linear_production"))
def test_linear_production(case):
    game = LinearProductionGame(case["technology"], case["prices"], case["endowments"])
    assert exactpdg.export_values(game, "binary") == fractions(case["published_values"])
    assert exactpdg.owen_prices(game) == fractions(case["exact_shadow_prices"])
    assert exactpdg.owen_allocation(game) == fractions(case["published_owen"])
    assert nucleolus(game).allocation == fractions(case["published_nucleolus"])
