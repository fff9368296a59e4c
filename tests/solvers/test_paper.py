"""The paper's examples, and a counterexample to each of its errors (docs/paper.md)."""

from fractions import Fraction
from itertools import combinations
from random import Random

import pytest
import reference
from support import EXAMPLE_2, ONE_MARKET, fractions

import exactpdg
from benchmarks.games import cubic_graph, graph_game
from exactpdg import LinearProductionGame, ProductionDistributionGame, game_from_dict, nucleolus
from exactpdg.solvers.oracles.dynamic_program import _shortest_paths
from exactpdg.solvers.oracles.separation import cheapest_outside
from proofs_checks.games import read_markets
from proofs_checks.lemmas import check_owen
from proofs_checks.symbolic import shapley
from proofs_checks.symbolic.market import Market

# Player 1 leads both markets. At x = (5, 3), y = x − Σ_j α_1j·d = (1, −1) and {1} has excess 1.
LEADS_TWICE = ProductionDistributionGame([[2, 2], [1, 1]], [[1, 1], [1, 1]])
Y = {0: 1, 1: -1}


def test_example_1_is_not_convex():
    v = ProductionDistributionGame(price=2, cost=[1, 1, 2], demand=["1/3"] * 3).value
    assert v([1, 3]) + v([2, 3]) == Fraction(4, 3) > v([3]) + v([1, 2, 3]) == 1


def test_example_2():
    assert nucleolus(EXAMPLE_2).allocation == fractions("10/3 4/3 4/3")
    assert exactpdg.market_sum(EXAMPLE_2) == fractions("3 3/2 3/2")


def test_theorem_2s_family():
    solution = nucleolus(ONE_MARKET, "primal-dual")
    everyone = set(solution.players)
    expected = [everyone, *(everyone - {i} for i in "234"), *(s.minimiser for s in solution.steps)]
    assert set(solution.characterization_set) == set(map(frozenset, expected))


def test_error_shapley_sign():
    market = Market(2)
    game = ProductionDistributionGame([2, 1], [1, 1])
    at = {market.profit[1]: 2, market.profit[2]: 1, market.demand[1]: 1, market.demand[2]: 1}
    assert fractions(str(shapley.printed(market, i).subs(at)) for i in (1, 2)) == fractions(
        "1.5 1.5"
    )
    assert exactpdg.shapley_value(game) == reference.shapley([0, 2, 1, 4]) == fractions("2.5 1.5")


def test_error_lemma_6_pays_a_leader_once_per_market():
    printed = sum(Y[leader] for leader in (0, 0))
    excess, coalition = cheapest_outside(Y, required=0b01, signatures=[1, -1])
    assert (coalition, excess) == (0b01, 5 - reference.value(LEADS_TWICE, 0b01))
    assert (printed, excess) == (2, 1)


def test_error_appendix_graph_pays_leaders_again_as_nodes():
    """The printed path 0 → 1 → sink costs y_1 + y_1 on its first arc, and y_1 on its second."""
    printed = sum(Y[leader] for leader in (0, 0)) + Y[0]
    length, coalition = _shortest_paths(frozenset([0]), Y, [1, -1], 3)[1]
    assert (coalition, length) == (0b01, 5 - reference.value(LEADS_TWICE, 0b01))
    assert (printed, length) == (3, 1)


def test_error_lemma_2_a_market_without_demand_has_other_optimal_prices():
    game = ProductionDistributionGame([[2, 1], [1, 1]], [[1, 0], [1, 0]])
    assert exactpdg.owen_prices(game) == (0, 0, 2, 1)
    technology = read_markets(game.to_dict()).technology
    assert check_owen(technology, [0, 0, 2, 7], {0: 2}) == [2, 2]


def test_error_theorem_2_is_at_most():
    """One step fixes both other players, so the family has 4 sets and not 5."""
    solution = nucleolus(ProductionDistributionGame([3, 2, 0], [1, 3, 1]), "primal-dual")
    assert (len(solution.steps), len(solution.characterization_set)) == (1, 4)


def least_cover(edges):
    """One end of the first edge is in the cover: try both."""
    if not edges:
        return 0
    return 1 + min(least_cover([e for e in edges if end not in e]) for end in edges[0])


def stated_shares(k, edges):
    quarter = Fraction(least_cover(edges), 4)
    return (*[Fraction(1, 2)] * k, len(edges) - quarter, Fraction(k, 2) + quarter)


@pytest.mark.parametrize("seed", range(24))
def test_the_reduction_from_vertex_cover(seed):
    rng = Random(seed)
    k = 4 + seed % 5
    edges = sorted({(0, 1), (2, 3), *(e for e in combinations(range(k), 2) if rng.random() < 0.4)})
    assert nucleolus(game_from_dict(graph_game(k, edges))).allocation == stated_shares(k, edges)


def test_the_benchmarks_cubic_graph():
    document = cubic_graph(18, 40, 1)
    edges = [tuple(i for i in range(16) if document["profit"][i][j]) for j in range(24)]
    assert nucleolus(game_from_dict(document)).allocation == stated_shares(16, edges)


def test_a_star_needs_another_formula():
    edges = [(0, 1), (0, 2)]
    assert nucleolus(game_from_dict(graph_game(3, edges))).allocation != stated_shares(3, edges)


def sparse_matrix(rng):
    """For three players in two markets."""
    return [[rng.choice([0, 0, 2]) for _ in range(2)] for _ in range(3)]


def test_a_linear_production_game_that_no_markets_give():
    three_inputs = LinearProductionGame([[1], [1], [1]], [1], [[1, 0, 0], [0, 1, 0], [0, 0, 1]])
    assert reference.table(three_inputs) == [0] * 7 + [1]
    rng = Random(0)
    earning = 0
    for _ in range(60):
        profit = sparse_matrix(rng)
        demand = sparse_matrix(rng)
        capacity = [rng.choice([0, 1, None]) for _ in range(3)]
        *smaller, whole = reference.table(
            ProductionDistributionGame(profit, demand, capacity=capacity)
        )
        assert any(smaller) == (whole > 0)
        if whole > 0:
            earning += 1
    assert 0 < earning < 60
