"""What guides the choice of a player to branch on. None of it can change an answer."""

from fractions import Fraction
from random import Random

import numpy as np
import pytest
import reference
from flint import fmpq_mat

from benchmarks import games
from exactpdg import NettingGame, game_from_dict, nucleolus
from exactpdg.solvers.branching.leaves.inverses import Inverses
from exactpdg.solvers.branching.leaves.pseudo_costs import PseudoCosts
from exactpdg.solvers.branching.leaves.rough_meters import RoughMeters
from exactpdg.solvers.branching.nodes import ONE
from exactpdg.work.budget import Meter


def uneven_matrix(seed):
    """Positive definite, with a diagonal over eight orders of magnitude."""
    rng = Random(seed)
    rows = np.array([[rng.randint(-9, 9) * 10**k for _ in range(40)] for k in range(5)])
    return rows @ rows.T


def leaves_of(document):
    nodes = nucleolus(game_from_dict(document), "branching").certificate["tree"]["nodes"]
    return sum(isinstance(node, list) for node in nodes)


@pytest.mark.parametrize("seed", range(3))
def test_rounded_pivots_are_close_to_the_exact_ones(seed):
    matrix = uneven_matrix(seed)
    inverse = fmpq_mat(matrix.tolist()).inv()
    exact = [float(1 / inverse[k, k]) for k in range(5)]
    assert Inverses(matrix[None]).pivots()[0].tolist() == pytest.approx(exact, rel=0.01)


def test_a_rounded_solution_is_close_to_the_exact_one():
    matrix = np.array([[4000, 1000], [1000, 3000]]) << 10
    solution = np.array([3, -2])
    found = Inverses(matrix[None]).times((matrix @ solution)[None], 10)[0]
    assert found.tolist() == pytest.approx([3 << 10, -2 << 10], rel=0.01)


def test_a_singular_matrix_has_positive_pivots():
    assert (Inverses(np.full((1, 3, 3), 10**6)).pivots() > 0).all()


def test_a_player_that_raised_both_children_outranks_one_that_raised_one():
    costs = PseudoCosts([0, 0])
    for player, is_taken, rise in [(0, False, 0), (0, True, 900), (1, False, 300), (1, True, 300)]:
        costs.record(player, is_taken, ONE // 2, rise)
    assert costs.products(np.arange(2)).argmax() == 1


def test_a_village_is_the_same_game_on_every_machine():
    totals = [sum(row) for row in games.village(5, 2, 3, sun=20)["net"]]
    assert totals == [-6754, -24621, -69174, 8621, 17401]


@pytest.mark.parametrize("sun", [6, 20, 60])
def test_a_small_village_gets_the_textbook_nucleolus(sun):
    game = game_from_dict(games.village(5, 2, 1, sun))
    assert nucleolus(game, "branching").allocation == reference.nucleolus(reference.table(game))


@pytest.mark.parametrize("unit", [1, Fraction(10**20, 3)])
def test_a_village_agrees_with_enumeration(unit):
    game = game_from_dict(games.village(11, 3, 2, sun=20)).replace(profit=unit)
    assert nucleolus(game, "branching").allocation == nucleolus(game, "enumeration").allocation


def test_a_dark_month_needs_a_small_part_of_its_coalitions():
    assert leaves_of(games.village(18, 30, 1, sun=6)) < 2**18 // 200


def test_rounding_errors_do_not_add_up_over_the_periods():
    """A small constant load beside a huge pair, so that each of its readings is rounded."""
    periods = 1000
    net = [[2**21 + 1] * periods, [-(2**21) - 1] * periods, [-3] * periods]
    rough = RoughMeters(NettingGame(net, 1)._meters, Meter())
    widths = np.array([1])
    balances = np.full((1, periods), -1)
    assert rough.places < 0
    assert abs(rough.worth(balances, widths)[0, 2]) <= 1  # a need earns nothing in a shortage
