"""Branching for capacitated, linear production and netting games: version 3."""

import pickle
from fractions import Fraction
from random import Random

import pytest
import reference
from faults import copy
from forgeries import Blinkered
from hypothesis import given, settings
from hypothesis import strategies as st
from naive_checker import Naive, players_of
from support import FULL, formally, verdict

from benchmarks import games
from exactpdg import (
    InputError,
    LimitError,
    analyze,
    compare,
    explain,
    game_from_dict,
    limits,
    nucleolus,
    statement,
    verify,
    work_budget,
)
from exactpdg.arithmetic.exact import over_common_denominator, to_fmpq, to_fraction
from exactpdg.certifying.writing import certificate_of
from exactpdg.games.warm_planner import WarmPlanner
from exactpdg.lp import tableau
from exactpdg.solvers import proof as proofs
from exactpdg.solvers.branching import local_search
from exactpdg.solvers.branching.method import Branching
from exactpdg.solvers.methods import choose
from exactpdg.strategies import (
    linear_production_games,
    netting_games,
    production_distribution_games,
)
from proofs_checks import Rejected, check
from proofs_checks.games import read_game


def kinds(players, value=50):
    sizes = {"max_players": players, "max_value": value}
    markets = production_distribution_games(capacitated=True, **sizes)
    bound = markets.filter(lambda game: not game.uncapacitated)
    return bound | linear_production_games(**sizes) | netting_games(**sizes)


SAMPLES = {
    "tight": games.tight(9, 4, 1),
    "workshop": games.workshop(9, 4, 1) | {"endowments": games.recipe(9, 4, 5)["demand"]},
    "community": games.community(9, 3, 1),
}


@given(kinds(4))
def test_branching_gives_the_textbook_nucleolus(game):
    assert nucleolus(game, "branching").allocation == reference.nucleolus(reference.table(game))


@settings(max_examples=200 if FULL else 50)
@given(kinds(8) | kinds(6, 10**30))
def test_branching_agrees_with_enumeration(game):
    assert nucleolus(game, "branching").allocation == nucleolus(game, "enumeration").allocation


@pytest.mark.parametrize(
    "recipe",
    [
        "tight_cents",
        "tight_ties",
        "tight_zeros",
        "some_unlimited",
        "assignment",
        "workshop",
        "community",
    ],
)
@pytest.mark.parametrize("starts", [0, local_search.STARTS])
@pytest.mark.sampled
def test_the_answer_is_right_with_and_without_the_local_search(monkeypatch, recipe, starts):
    monkeypatch.setattr(local_search, "STARTS", starts)
    game = game_from_dict(getattr(games, recipe)(10, 5, 1))
    assert nucleolus(game, "branching").allocation == nucleolus(game, "enumeration").allocation


def test_a_tableau_that_is_wrong_costs_only_time(monkeypatch):
    game = game_from_dict(games.tight(6, 3, 1))
    monkeypatch.setattr(tableau, "TOLERANCE", 1 << 46)
    warm = WarmPlanner(game._planner)
    assert [to_fraction(warm.solve(mask).value) for mask in range(64)] == reference.table(game)
    assert nucleolus(game, "branching").allocation == nucleolus(game, "enumeration").allocation


@given(kinds(4), st.data())
def test_a_leafs_bound_holds_for_any_prices_or_weights(game, data):
    read = read_game(game.to_dict())
    v = reference.table(game)
    least = -40 if game._is_community else 0
    number = st.integers(least, 400) | st.just(10**25)
    tops = data.draw(st.lists(number, min_size=read.leaf_length, max_size=read.leaf_length))
    try:
        worth, unit = read.leaf_worth(data.draw(st.sampled_from([1, 7, 10**22])), tops)
    except Rejected as error:
        if "undervalues" not in error.reason:
            raise
    else:
        assert all(reference.paid(worth, mask) >= value * unit for mask, value in enumerate(v))


@pytest.mark.parametrize("name", SAMPLES)
def test_a_leafs_bound_is_the_formula_of_the_specification(name):
    game = game_from_dict(SAMPLES[name]).to_dict()
    rng = Random(name)
    read = read_game(game)
    naive = Naive({"game": game, "allocation": [0] * 9})
    least = -9 if name == "community" else 90
    width = 900 if name == "community" else 3
    for _ in range(20):
        tops = [rng.randint(least, 2000) for _ in range(read.leaf_length)]
        worth, unit = read.leaf_worth(width, tops)
        assert [Fraction(w, unit) for w in worth] == naive.leaf_worth([width, *tops])


@given(kinds(5).filter(lambda game: len(game.players) > 1), st.data())
def test_the_worst_excess_by_branching(game, data):
    v = reference.table(game)
    search = Branching(game)
    reach = int(v[-1] + 1) * data.draw(st.sampled_from([1, 1, 10**20]))
    x = [Fraction(data.draw(st.integers(-reach // 4, reach)), 3) for _ in game.players]
    least, mask = search.worst([to_fmpq(share * search.scale) for share in x])
    excess = [reference.paid(x, s) - worth for s, worth in enumerate(v)]
    assert to_fraction(least) / search.scale == excess[mask] == min(excess[1:-1])


def exact_tree(game):
    """A leaf for each coalition, whose bound is its value."""
    planner = game._planner
    if planner is None:
        return nucleolus(game, "enumeration").certificate["tree"]
    skipped = len(game.players) if game._market_names else 0  # the capacities' prices

    def below(player, mask):
        if player < len(game.players):
            return [player + 1, *below(player + 1, mask), *below(player + 1, mask | 1 << player)]
        tops, unit = over_common_denominator(planner.solve(mask).prices[skipped:])
        return [[unit, *tops]]

    return {"nodes": below(0, 0)}


@pytest.mark.parametrize("name", ["tight", "community"])
@pytest.mark.sampled
def test_a_wrong_allocation_that_only_a_mid_sized_coalition_exposes(name):
    game = game_from_dict(SAMPLES[name])
    oracle = choose(game, "enumeration")[1]
    true = nucleolus(game, "branching").certificate
    forged = proofs._maschler(Blinkered(oracle, 0), "forged", False)
    forged.tree = exact_tree(game)
    if planner := game._planner:
        forged.plans = {s: planner.solve(s).plan for k in forged.levels for s in k.coalitions}
    document = certificate_of(game, "nucleolus", forged)
    assert document["allocation"] != true["allocation"]
    with pytest.raises(Rejected, match="condition 3") as caught:
        check(document)
    assert 1 < len(players_of(caught.value.reason.split("{")[1].split("}")[0])) < 8
    assert verdict(formally, document) == "optimality"
    assert verdict(formally, true | {"tree": forged.tree}) == "accepted"


@pytest.mark.parametrize(
    ("game", "exact", "short"),
    [
        (
            {"kind": "netting", "net": [[2], [-2]], "profit": 1},
            [1, 4, 0],
            [10**9, 2 * 10**9 - 1, 0],
        ),
        (
            {"kind": "linear-production", "technology": [[1], [1]], "prices": [2]}
            | {"endowments": [[1, 0], [0, 1]]},
            [1, 0, 2],
            [10**9, 1, 2 * 10**9],
        ),
        (
            {"kind": "production-distribution", "profit": [[2], [0]], "demand": [[0], [2]]}
            | {"capacity": [1, 0]},
            [1, 2],
            [10**9, 2 * 10**9 - 1],
        ),
    ],
)
def test_a_leaf_one_unit_short(game, exact, short):
    """The third leaf holds {1}, which is tight. Its bound rises by a billionth."""
    built = game_from_dict(game)
    true = nucleolus(built, "branching").certificate
    for leaf, expected in ((exact, "accepted"), (short, "optimality")):
        document = true | {"tree": exact_tree(built)}
        document["tree"]["nodes"][5] = leaf
        assert verdict(check, document) == verdict(formally, document) == expected


def test_infeasible_prices():
    true = nucleolus(game_from_dict(SAMPLES["workshop"]), "branching").certificate
    cheap = copy(true)
    cheap["tree"]["nodes"][-1][0] *= 2
    with pytest.raises(Rejected, match="undervalues"):
        check(cheap)
    assert verdict(formally, cheap) == "optimality"


@pytest.mark.parametrize("name", SAMPLES)
def test_version_3_and_its_leaves_are_read_strictly(name):
    game = game_from_dict(SAMPLES[name])
    true = nucleolus(game, "branching").certificate
    assert true["version"] == 3
    assert formally(true).allocation == check(true).allocation
    assert nucleolus(game, "enumeration").certificate["version"] == (
        3 if "net" in true["game"] else 1
    )
    *nodes, (unit, *tops) = true["tree"]["nodes"]
    leaves = [[0, *tops], [-1, *tops], [unit], [unit, *tops, 1], ["1/1", *tops], ["1.0", *tops]]
    wrong = [true | {"tree": {"nodes": [*nodes, leaf]}} for leaf in leaves]
    wrong += [true | {"version": 1}, true | {"version": 2}, true | {"prices": []}]
    short = true | {"owen": true["owen"] | {"prices": true["owen"]["prices"][:-1]}}
    assert verdict(check, short) == "malformed"
    for document in [*wrong, true | {"tree": true["tree"] | {"step": "1"}}]:
        assert verdict(check, document) == verdict(formally, document) == "malformed"


def test_auto_and_the_budget():
    small, large = (game_from_dict(games.tight(n, 6, 1)) for n in (17, 23))
    assert nucleolus(small).method == "branching"
    with work_budget("1e-9"):
        assert nucleolus(small).method == "enumeration"
        for game in (large, game_from_dict(games.community(17, 2, 1))):
            with pytest.raises(LimitError, match="--budget") as caught:
                nucleolus(game)
            assert "market sum" not in str(caught.value)
    with pytest.raises(InputError, match="not a table"):
        nucleolus(game_from_dict(games.empty_core(3, 0, 1)), "branching")


def test_each_kinds_limits_speak_its_language(monkeypatch):
    monkeypatch.setattr(limits, "RESOURCES", 3)
    for name, said in (("workshop", "^resources: 4"), ("tight", "players plus markets: 13")):
        with pytest.raises(LimitError, match=said):
            nucleolus(game_from_dict(SAMPLES[name]))


@pytest.mark.parametrize(
    "document", [games.tight(24 if FULL else 17, 6, 2), games.community(18, 2, 1)]
)
@pytest.mark.sampled
def test_everything_downstream(document):
    game = game_from_dict(document)
    figures = statement(game, unit=1000)
    x = figures.allocation
    worst = figures.rounded.worst
    paid = sum(a for name, a in zip(game.players, figures.amounts) if name in worst.coalition)
    assert worst.excess == paid - game.value(worst.coalition)
    assert verify(game, [x[0] + 1, x[1] - 1, *x[2:]]).witness.kind in ("level", "coalition")
    assert compare(game, without="1").before == explain(game).allocation == x
    if FULL:
        assert analyze(game).nucleolus == x
    assert pickle.loads(pickle.dumps(game)).value(game.players) == sum(x)
