"""The branching method, its bound and its tree."""

from fractions import Fraction
from itertools import combinations_with_replacement, product

import pytest
import reference
from forgeries import blinkered_certificate
from hypothesis import given
from hypothesis import strategies as st
from naive_checker import players_of
from support import FULL, ONE_MARKET, THREE_PLAYERS
from trees import full_tree

from benchmarks import games
from exactpdg import (
    LimitError,
    ProductionDistributionGame,
    analyze,
    check_certificate,
    game_from_dict,
    limits,
    nucleolus,
    round_allocation,
    verify,
    work_budget,
)
from exactpdg.arithmetic.exact import to_fmpq, to_fraction
from exactpdg.solvers.branching import local_search
from exactpdg.solvers.branching.method import Branching
from exactpdg.strategies import production_distribution_games
from proofs_checks import Malformed, Rejected, check
from proofs_checks import limits as checker_limits
from proofs_checks.games import read_markets
from proofs_checks.tree import upper_bound

GAMES = production_distribution_games(max_players=8, max_markets=6) | production_distribution_games(
    max_value=10**30
)
NINE = game_from_dict(games.regional(9, 6, 2))
LARGE = game_from_dict(games.recipe(26, 12 if FULL else 26, 3))


@given(GAMES)
def test_branching_agrees_with_enumeration(game):
    assert nucleolus(game, "branching").allocation == nucleolus(game, "enumeration").allocation


@pytest.mark.parametrize(
    "recipe", ["regional", "cents", "few_values", "half_zeros", "both_spread", "past_64_bits"]
)
@pytest.mark.parametrize("starts", [0, local_search.STARTS])
@pytest.mark.sampled
def test_the_answer_is_right_with_and_without_the_local_search(monkeypatch, recipe, starts):
    monkeypatch.setattr(local_search, "STARTS", starts)
    game = game_from_dict(getattr(games, recipe)(11, 5, 1))
    assert nucleolus(game, "branching").allocation == nucleolus(game, "enumeration").allocation


@given(production_distribution_games(max_players=5), st.data())
def test_a_leafs_bound_holds_for_any_prices(game, data):
    n = len(game.players)
    v = reference.table(game)
    required = data.draw(st.integers(0, 2**n - 1))
    free = data.draw(st.integers(0, 2**n - 1)) & ~required
    discounts = st.lists(
        st.integers(0, 60), min_size=free.bit_count() + 1, max_size=free.bit_count() + 1
    )
    leaf = [" ".join(map(str, data.draw(discounts))) for _ in game.markets]
    step = data.draw(st.fractions(-1, 3, max_denominator=4))
    worth = upper_bound(read_markets(game.to_dict()), required, free, leaf, step)
    for mask in range(2**n):
        if mask & ~free == required:
            assert sum(w for i, w in worth.items() if mask >> i & 1) >= v[mask] * step.denominator


@given(GAMES.filter(lambda game: len(game.players) > 1), st.data())
def test_the_worst_excess_by_branching(game, data):
    v = reference.table(game)
    reach = int(v[-1] + 1) * data.draw(st.sampled_from([1, 1, 10**20]))
    x = [Fraction(data.draw(st.integers(-reach // 4, reach)), 3) for _ in game.players]
    least, mask = Branching(game).worst(list(map(to_fmpq, x)))
    excess = [reference.paid(x, s) - worth for s, worth in enumerate(v)]
    assert to_fraction(least) == excess[mask] == min(excess[1:-1])


def test_version_2_is_written_only_with_a_tree():
    assert nucleolus(NINE, "branching").certificate["version"] == 2
    assert nucleolus(NINE).certificate["version"] == 1
    assert nucleolus(ONE_MARKET, "branching").certificate["version"] == 1
    for wrong in (
        nucleolus(NINE, "branching").certificate | {"version": 1},
        nucleolus(NINE).certificate | {"version": 2},
        nucleolus(THREE_PLAYERS).certificate | {"version": 2},
    ):
        with pytest.raises(Malformed):
            check(wrong)


def test_a_wrong_allocation_that_only_a_mid_sized_coalition_exposes():
    """Even the full tree, whose every leaf is exact, cannot hide it."""
    forged = blinkered_certificate(NINE, 0)
    assert forged["allocation"] != nucleolus(NINE).certificate["allocation"]
    tree = {"version": 2, "tree": {"step": "1", "nodes": full_tree(9, 6)}}
    with pytest.raises(Rejected, match="condition 3") as caught:
        check(forged | tree)
    assert 1 < len(players_of(caught.value.reason.split("{")[1].split("}")[0])) < 8
    assert check(nucleolus(NINE).certificate | tree).allocation == nucleolus(NINE).allocation


def test_a_huge_tree_meets_the_checkers_budget(monkeypatch, cli, save):
    tree = {"version": 2, "tree": {"step": "1", "nodes": full_tree(9, 6)}}
    path = save(nucleolus(NINE).certificate | tree)
    monkeypatch.setattr(checker_limits, "WORK", 10**5)
    refused = cli("check", path)
    assert refused.code == 2
    assert "--budget" in refused.err
    assert cli("check", path, "--budget", "10").code == 0


def test_the_budget_stops_the_search_and_a_flag_raises_it(monkeypatch, cli, save):
    monkeypatch.setattr(limits, "BRANCHING_WORK", 10**5)
    path = save(LARGE.to_dict())
    refused = cli("solve", path)
    assert refused.code == 2
    assert "--budget" in refused.err
    assert "market sum" in refused.err
    assert cli("solve", path, "--budget", "1e6", "--format", "json").json["method"] == "branching"


def test_auto_falls_back_on_a_method_of_known_cost():
    game = game_from_dict(games.recipe(17, 12, 1))
    assert nucleolus(game).method == "branching"
    with work_budget("1e-9"):
        assert nucleolus(game).method != "branching"
        with pytest.raises(LimitError, match="budget"):
            nucleolus(game, "branching")


def test_everything_downstream(monkeypatch):
    if not FULL:
        monkeypatch.setattr("exactpdg.limits.EQUAL_PROFIT_PLAYERS", 20)
    solution = nucleolus(LARGE)
    x = solution.allocation
    assert check_certificate(solution.certificate, LARGE).allocation == x
    assert analyze(LARGE).nucleolus == x
    rounded = round_allocation(LARGE, x, 1000)
    names = rounded.worst.coalition
    paid = sum(a for name, a in zip(LARGE.players, rounded.amounts) if name in names)
    assert rounded.worst.excess == paid - LARGE.value(names)
    assert verify(LARGE, [x[0] + 1, x[1] - 1, *x[2:]]).witness.kind == "level"


def test_the_reduction_from_partition():
    """docs/paper.md: the nucleolus pays M nothing exactly when the numbers can be halved."""
    outcomes = set()
    for size in (2, 3, 4):
        for a in combinations_with_replacement(range(1, 7), size):
            half, odd = divmod(sum(a), 2)
            if odd or max(a) > half:
                continue
            game = ProductionDistributionGame(
                [2, 1, *[0] * size], [0, 0, *a], capacity=[half, 2 * half, *a]
            )
            halves = any(
                sum(p * q for p, q in zip(a, pick)) == half for pick in product((0, 1), repeat=size)
            )
            assert (nucleolus(game).allocation[1] == 0) == halves
            outcomes.add(halves)
    assert outcomes == {True, False}
