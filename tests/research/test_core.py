"""The core's ranges, vertices and shape, and the excesses, against their definitions."""

import copy
import dataclasses
import pickle
from fractions import Fraction
from itertools import combinations, product

import pandas as pd
import pytest
import reference
from flint import fmpq_mat
from hypothesis import given
from hypothesis import strategies as st
from known_games import sign_of
from support import BOUNDS_BIND, FULL, PARCELS

from benchmarks import games
from exactpdg import (
    ExplicitGame,
    InputError,
    ProductionDistributionGame,
    core,
    excesses,
    game_from_dict,
    limits,
    nucleolus,
)
from exactpdg.arithmetic.exact import to_fmpq, to_fraction
from exactpdg.research import excesses as listing
from exactpdg.research import shape
from exactpdg.solvers import methods
from exactpdg.strategies import (
    explicit_games,
    linear_production_games,
    netting_games,
    production_distribution_games,
)


def any_game(players, value=12):
    sizes = {"max_players": players, "max_value": value}
    tables = explicit_games(**sizes)
    return (
        tables
        | tables.map(lambda game: game.replace(values=[-v for v in game.values], sense="cost"))
        | production_distribution_games(**sizes)
        | production_distribution_games(capacitated=True, **sizes)
        | linear_production_games(**sizes)
        | netting_games(**sizes)
    )


def vertices_by_brute_force(v, n):
    """Every choice of n − 1 tight coalitions beside N."""
    found = set()
    for chosen in combinations(range(1, 2**n - 1), n - 1):
        masks = [*chosen, 2**n - 1]
        matrix = fmpq_mat([reference.indicator(mask, n) for mask in masks])
        if matrix.det():
            solved = matrix.solve(fmpq_mat([[to_fmpq(v[mask])] for mask in masks]))
            found.add(tuple(map(to_fraction, solved.entries())))
    return {x for x in found if all(reference.paid(x, s) >= worth for s, worth in enumerate(v))}


@given(any_game(4))
def test_vertices_by_brute_force(game):
    expected = vertices_by_brute_force(reference.table(game), len(game.players))
    found = core(game)
    assert found.is_empty == (not expected)
    assert list(found.vertices or ()) == sorted(
        tuple(sign_of(game) * a for a in x) for x in expected
    )


@given(any_game(6 if FULL else 5))
def test_ranges_from_the_vertices_and_the_shape_by_definition(game):
    found = core(game)
    v = reference.table(game)
    ends = tuple((min(column), max(column)) for column in zip(*found.vertices or ()))
    assert found.ranges == (ends or None)
    pairs = product(range(len(v)), repeat=2)
    broken = {(s, t) for s, t in pairs if v[s] + v[t] > v[s | t] + v[s & t]}
    disjoint = {(s, t) for s, t in broken if not s & t}
    assert_witnessed(found.convex, found.convex_witness, broken)
    assert_witnessed(found.superadditive, found.superadditive_witness, disjoint)


def assert_witnessed(holds, witness, broken):
    assert holds == (not broken)
    if holds:
        assert witness is None
    else:
        assert tuple(coalition.mask for coalition in witness) in broken


def test_a_fault_among_mid_sized_coalitions_only():
    values = [mask.bit_count() ** 2 for mask in range(1, 64)]
    values[0b010101 - 1] += 30
    game = ExplicitGame(values, order="binary")
    assert not shape._near_the_ends(game, True)
    assert not shape._near_the_ends(game, False)
    found = core(game)
    assert not found.convex
    assert not found.superadditive
    assert 0b010101 in (coalition.mask for coalition in found.superadditive_witness)


def test_a_convex_game_has_a_vertex_for_each_order():
    found = core(ExplicitGame(lambda group: len(group) ** 2, players=range(5)))
    assert found.convex
    assert len(found.vertices) == 120
    assert set(found.ranges) == {(1, 9)}


@pytest.mark.parametrize(
    "document", [games.regional(9, 5, 1), games.tight(9, 4, 1), games.community(8, 2, 1)]
)
def test_branching_gives_the_same_ranges(monkeypatch, document):
    game = game_from_dict(document)
    table = core(ExplicitGame(game.value, players=game.players))

    monkeypatch.setattr(methods, "choose", lambda game, _: methods._branching(game))
    assert core(game).ranges == table.ranges
    assert table.vertices is None
    assert "vertices" in dict(table.omitted)


@given(any_game(6), st.data())
def test_excesses_by_every_route(game, data):
    v = reference.table(game)
    n = len(game.players)
    x = data.draw(st.lists(st.fractions(-5, 30, max_denominator=2), min_size=n, max_size=n))
    expected = sorted((sign_of(game) * reference.paid(x, s) - v[s], s) for s in range(1, 2**n - 1))
    whole = excesses(game, x)
    assert whole.complete
    assert [(e.excess, e.members.mask) for e in whole.excesses] == expected
    count = data.draw(st.integers(1, 12))
    lowest = [pair for pair in expected if pair[0] <= expected[:count][-1][0]]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(limits, "LISTED_PLAYERS", 1)
        if data.draw(st.booleans()):
            patch.setattr(listing, "list_boxes", lambda *_: None)
        few = excesses(game, x, lowest=count)
    assert [(e.excess, e.members.mask) for e in few.excesses] == lowest


@pytest.mark.parametrize(
    "document", [games.all_ties(16, 1, 1), {"kind": "netting", "net": [[0]] * 16, "profit": 1}]
)
def test_a_tie_too_large_to_list_says_so(monkeypatch, document):
    monkeypatch.setattr(limits, "LISTED_TIES", 3)
    found = excesses(game_from_dict(document), lowest=2)
    assert found.tie_is_cut
    assert len(found.excesses) == 5
    assert len(found.levels) == 1


def test_the_lowest_of_a_large_game_start_at_its_first_level():
    game = game_from_dict(games.recipe(26 if FULL else 18, 12, 3))
    solution = nucleolus(game)
    found = excesses(game, solution)
    first = solution.levels[0]
    assert not found.complete
    assert {*first.coalitions} <= {*found.levels[first.excess]}
    assert found.excesses[0].excess == first.excess
    with pytest.raises(InputError, match="lowest"):
        excesses(game, lowest=0)


def test_the_commands(cli, save):
    path = save(BOUNDS_BIND.to_dict())
    empty = cli("core", path, "--format", "json").json
    assert (empty["ranges"], empty["vertices"], empty["superadditive"]) == (None, None, False)
    assert "The core is empty" in cli("core", path).out
    listed = cli("excesses", path, "--format", "json").json["excesses"]
    assert listed[0] == {"members": ["1", "2"], "excess": "-8"}
    assert len(listed) == 6
    ranges = cli("core", PARCELS, "--format", "json").json["ranges"]
    cli("solve", PARCELS, "--round", "0.01", "--report", "report.html")
    with open("report.html", encoding="utf-8") as page:
        assert f"{float(Fraction(ranges[0][1])):,.2f}" in page.read().split('id="ranges"')[1]


THREE = ProductionDistributionGame([9, 6, 4], [2, 7, 3], players=["A", "B", "C"])
HAIR = Fraction(1, 10**30)


@pytest.mark.parametrize(
    ("allocation", "is_in"),
    [
        ([18, 63, 27], True),
        ([18 - HAIR, 63, 27 + HAIR], False),
        ([36 + HAIR, "52.5", "19.5"], False),
        ({"C": 27, "A": 18, "B": 63}, True),
        (pd.Series({"C": 19.5, "B": 52.5, "A": 36}), True),
        (pd.Series({"C": 18, "B": 63, "A": 27}), True),
        (pd.Series({"B": 18, "A": 63, "C": 27}), False),
        (nucleolus(THREE), True),
    ],
)
def test_membership(allocation, is_in):
    assert (allocation in core(THREE)) is is_in


def test_membership_for_costs():
    found = core(ExplicitGame.airport([2, 6, 14]))
    assert [2, 4, 8] in found
    assert [2, 5, 7] not in found


def test_membership_past_the_limit_on_vertices():
    found = core(ExplicitGame.airport(range(1, 10)))
    assert found.vertices is None
    assert [1] * 9 in found
    assert [1, 1, 1, 1, 2, 0, 1, 1, 1] not in found


def test_membership_for_one_player():
    assert [5] in core(ExplicitGame({"A": 5}))


def test_nothing_is_in_an_empty_core():
    majority = ExplicitGame.voting([1, 1, 1], 2)
    assert nucleolus(majority) not in core(majority)


def test_membership_refuses_what_is_no_allocation():
    with pytest.raises(InputError, match="allocation"):
        core(THREE).__contains__([54, 54])


def test_a_pickled_core_still_knows_its_members():
    assert [18, 63, 27] in pickle.loads(pickle.dumps(core(THREE)))


def test_a_replaced_core_still_copies_and_prints():
    found = dataclasses.replace(core(ExplicitGame([0, 0, 1], order="binary")))
    assert copy.copy(found) == found
    assert "<table" in found._repr_html_()
    with pytest.raises(InputError, match="needs the game"):
        _ = [0, 1] in found
