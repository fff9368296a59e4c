"""The methods against the definition, against each other, and under the game's symmetries."""

from fractions import Fraction

import pytest
import reference
from hypothesis import example, given, settings
from hypothesis import strategies as st
from support import (
    BOUNDS_BIND,
    CAPACITATED,
    FULL,
    ONE_MARKET,
    THREE_PLAYERS,
    fractions,
    methods_for,
)

import exactpdg
from benchmarks import games as recipes
from exactpdg import (
    ExplicitGame,
    InputError,
    LinearProductionGame,
    NoImputationError,
    ProductionDistributionGame,
    game_from_dict,
    nucleolus,
    prenucleolus,
)
from exactpdg.strategies import (
    explicit_games,
    linear_production_games,
    production_distribution_games,
)

BIG = 10**100


def statuses(solution):
    return {check.claim: check.status for check in solution.checks}


@given(production_distribution_games(max_players=5 if FULL else 4))
@example(ProductionDistributionGame([3], [4]))
@example(ProductionDistributionGame([[3, 1]], [[4, 2]]))
@example(ProductionDistributionGame([2, 2, 1, 1], [1, 1, 1, 1]))
@example(ProductionDistributionGame([1, 3, 2], [0, 0, 0]))
@example(ProductionDistributionGame([0, 0, 0], [1, 2, 3]))
@example(ProductionDistributionGame([[1, 2], [9, 9], [3, 1]], [[5, 1], [0, 2], [4, 7]]))
@example(ProductionDistributionGame([BIG + 1, BIG + 7, 3, BIG], [BIG - 1, 1, BIG, 5]))
@example(ProductionDistributionGame([[BIG, 0], [0, 1], [1, 0]], [[0, 1], [0, BIG], [0, 2]]))
@example(ProductionDistributionGame(["1/3", "0.7", "2/7"], ["1/11", 2, "0.125"]))
def test_every_method_gives_the_textbook_nucleolus(game):
    expected = reference.nucleolus(reference.table(game))
    for method in methods_for(game):
        solution = nucleolus(game, method)
        assert solution.allocation == expected
        stepped = statuses(solution)["single-step-primal-dual"] == "verified"
        assert stepped == (len(game.markets) == 1)


@given(
    production_distribution_games(max_players=9)
    | production_distribution_games(max_players=7, max_value=BIG)
    | production_distribution_games(min_players=8, max_players=14, max_markets=1)
)
def test_the_methods_agree_on_larger_games_and_numbers(game):
    assert len({nucleolus(game, method).allocation for method in methods_for(game)}) == 1


@pytest.mark.parametrize("recipe", ["sole_leader", "all_ties", "six_orders", "cents"])
def test_sweep_matches_the_papers_method_and_the_scheme_at_forty_players(recipe):
    game = game_from_dict(getattr(recipes, recipe)(40, 1, 3))
    assert len({nucleolus(game, m).allocation for m in ("sweep", "primal-dual", "separation")}) == 1


@given(explicit_games(max_players=4) | explicit_games(max_players=4, max_value=BIG))
@example(BOUNDS_BIND)
def test_explicit_games_match_the_textbook(game):
    v = reference.table(game)
    solution = nucleolus(game)
    pre = prenucleolus(game)
    assert solution.allocation == reference.nucleolus(v)
    assert pre.allocation == reference.nucleolus(v, rational=False)
    excesses = [reference.paid(pre.allocation, s) - v[s] for s in range(1, len(v) - 1)]
    assert solution.least_core_value == min(excesses, default=None)
    has_core = reference.in_core(v, pre.allocation)
    assert statuses(solution)["core-membership"] == ("verified" if has_core else "not-applicable")


@given(
    production_distribution_games(max_players=5, capacitated=True)
    | production_distribution_games(max_players=4, capacitated=True, max_value=BIG)
)
def test_three_forms_of_a_game_have_one_nucleolus(game):
    as_table = ExplicitGame(reference.table(game), order="binary")
    forms = (game, game.to_linear_production(), as_table)
    assert len({nucleolus(form).allocation for form in forms}) == 1


@given(linear_production_games(max_players=4))
@example(LinearProductionGame([[1, -1], [0, "2/3"]], [5, -1], [[1, 0], [0, 3], ["1/2", 1]]))
def test_linear_production_games_match_the_textbook(game):
    assert nucleolus(game).allocation == reference.nucleolus(reference.table(game))


@given(production_distribution_games(max_players=6) | explicit_games(max_players=5))
def test_the_characterization_set_alone_gives_the_nucleolus(game):
    solution = nucleolus(game)
    family = [coalition.mask for coalition in solution.characterization_set]
    assert len(family) <= 2 * len(game.players) - 1
    rational = any(level.bounds for level in solution.levels)
    assert reference.nucleolus(reference.table(game), family, rational) == solution.allocation


@given(production_distribution_games(capacitated=True) | production_distribution_games(), st.data())
def test_relabelling_and_scaling(game, data):
    order = data.draw(st.permutations(range(len(game.players))))
    a = Fraction(7, 3)
    b = Fraction(2, 11)
    changed = ProductionDistributionGame(
        [[a * entry for entry in game.profit[i]] for i in order],
        [[b * entry for entry in game.demand[i]] for i in order],
        capacity=[game.capacity[i] and b * game.capacity[i] for i in order],
    )
    original = nucleolus(game).allocation
    assert nucleolus(changed).allocation == tuple(a * b * original[i] for i in order)


@given(explicit_games())
def test_cost_and_profit_forms_mirror_each_other(game):
    """Costs c(S) = 100·|S| − v(S) have the savings v."""
    costs = [100 * mask.bit_count() - v for mask, v in enumerate(game.values, 1)]
    mirror = ExplicitGame(costs, order="binary", sense="cost")
    for solve in (nucleolus, prenucleolus):
        assert solve(mirror).allocation == tuple(100 - x for x in solve(game).allocation)
    assert exactpdg.shapley_value(mirror) == tuple(100 - x for x in exactpdg.shapley_value(game))


@settings(max_examples=40)
@given(production_distribution_games(min_players=2, max_markets=1))
def test_each_primal_dual_step_is_lemma_7_by_brute_force(game):
    v = reference.table(game)
    n = len(game.players)
    leader = max(range(n), key=lambda i: game.profit[i])
    x = [game.profit[leader][0] * d for (d,) in game.demand]
    excess = 0
    fixed = 0
    solution = nucleolus(game, "primal-dual")
    for step in solution.steps:
        ratios = {
            s: (reference.paid(x, s) - v[s] - excess) / (1 + (s & ~fixed).bit_count())
            for s in range(2**n)
            if s & ~fixed and not s >> leader & 1
        }
        assert step.increase == min(ratios.values()) == ratios[step.minimiser.mask]
        assert step.excess == excess + step.increase
        x, excess, fixed = step.allocation, step.excess, fixed | step.minimiser.mask
        assert step.fixed_players.mask == fixed
    assert x == solution.allocation


def test_published_answers():
    assert nucleolus(THREE_PLAYERS).allocation == fractions("2.75 3.75 5.5")
    assert nucleolus(BOUNDS_BIND).allocation == (1, 1, 0)
    assert prenucleolus(BOUNDS_BIND).allocation == (3, 3, -4)
    assert nucleolus(BOUNDS_BIND).least_core_value == -4


@pytest.mark.parametrize(("values", "sense"), [([2, 2, 3], "profit"), ([2, 2, 5], "cost")])
def test_without_an_imputation_the_error_points_to_the_prenucleolus(values, sense):
    game = ExplicitGame(values, order="binary", sense=sense)
    with pytest.raises(NoImputationError, match="no imputation.*prenucleolus"):
        nucleolus(game)
    assert prenucleolus(game).allocation == (Fraction(values[-1], 2),) * 2


@pytest.mark.parametrize(
    ("n", "m", "method"), [(4, 2000, "enumeration"), (40, 2, "separation"), (40, 1, "sweep")]
)
def test_auto_picks_by_cost(n, m, method):
    assert nucleolus(game_from_dict(recipes.recipe(n, m, 1))).method == method


def test_capacities_that_cannot_bind_take_the_uncapacitated_methods():
    def with_capacity(capacity):
        return ProductionDistributionGame(ONE_MARKET.profit, ONE_MARKET.demand, capacity=capacity)

    solution = nucleolus(with_capacity([23, 21, 14, 11]))
    assert (solution.method, solution.allocation) == ("sweep", nucleolus(ONE_MARKET).allocation)
    assert nucleolus(with_capacity([23, 21, 13, 11])).method == "enumeration"


def test_twenty_symmetric_capacitated_players():
    """Ten can produce and ten own demand, like left and right gloves: all share equally."""
    game = ProductionDistributionGame([6] * 20, [0, 1] * 10, capacity=[1, 0] * 10)
    assert nucleolus(game).allocation == (3,) * 20


@pytest.mark.parametrize(
    ("game", "method", "cause"),
    [
        (CAPACITATED, "separation", "no capacity can bind"),
        (THREE_PLAYERS, "sweep", "production-distribution"),
        (ProductionDistributionGame([[1, 2]], [[1, 2]]), "primal-dual", "one market"),
        (ONE_MARKET, "simplex", "not one of"),
        ("game.csv", "auto", "read_game"),
    ],
)
def test_a_method_that_does_not_fit_is_refused(game, method, cause):
    with pytest.raises(InputError, match=cause):
        nucleolus(game, method)
