"""Voting, bankruptcy and airport games against closed formulas, and copies of games."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from known_games import littlechild, talmud
from support import CAPACITATED, PARCELS, ROOT, THREE_PLAYERS, fractions

from exactpdg import ExplicitGame, InputError, nucleolus, read_game, statement

AMOUNTS = st.lists(st.fractions(0, 40, max_denominator=3), min_size=1, max_size=6)


@given(AMOUNTS, st.fractions(0, 1, max_denominator=12))
def test_bankruptcy_is_the_talmud_rule(claims, part):
    estate = part * sum(claims)
    assert nucleolus(ExplicitGame.bankruptcy(claims, estate)).allocation == talmud(claims, estate)


@given(AMOUNTS)
def test_the_airport_is_littlechilds_formula(costs):
    assert nucleolus(ExplicitGame.airport(costs)).allocation == littlechild(costs)


@pytest.mark.parametrize(
    ("weights", "quota", "expected"),
    [
        ([3, 1, 1, 1, 1], 4, "3/7 1/7 1/7 1/7 1/7"),  # homogeneous and constant-sum: the weights
        ([49, 49, 2], 51, "1/3 1/3 1/3"),
        ([4, 4, 4, 2, 2, 1], 12, "1/4 1/4 1/4 1/8 1/8 0"),  # the EEC's council of 1958
        ([2, 2, 1, 1], 5, "1/2 1/2 0 0"),  # those with a veto take all
    ],
)
def test_voting(weights, quota, expected):
    assert nucleolus(ExplicitGame.voting(weights, quota)).allocation == fractions(expected)


def test_labels_become_names():
    assert nucleolus(ExplicitGame.bankruptcy({"Ann": 100, "Bo": 50}, 100))["Bo"] == 25


@pytest.mark.parametrize(
    ("build", "said"),
    [
        (lambda: ExplicitGame.voting([1, 1], 3), "quota"),
        (lambda: ExplicitGame.voting([1, 1], 0), "quota"),
        (lambda: ExplicitGame.voting([1] * 99, 50), "limit"),
        (lambda: ExplicitGame.bankruptcy([1, 1], 3), "estate"),
        (lambda: ExplicitGame.bankruptcy([1, -1], 0), "claims, entry 2"),
        (lambda: ExplicitGame.airport([]), "costs: is empty"),
        (lambda: CAPACITATED.replace(capacities=[1] * 4), "is not one of"),
        (lambda: CAPACITATED.replace(demand=[1, 2]), "demand is 2 x 1"),
        (lambda: THREE_PLAYERS.replace(order="lexicographic"), "describes new values"),
    ],
)
def test_bad_arguments(build, said):
    with pytest.raises(InputError, match=said):
        build()


def test_a_copy_changes_one_field_and_keeps_the_rest():
    parcels = read_game(PARCELS)
    dearer = parcels.replace(price=[p + 1 for p in parcels.price])
    assert dearer.profit[0][0] == parcels.profit[0][0] + 1
    assert dearer.cost == parcels.cost
    assert parcels.replace(profit=dearer.profit) == dearer
    assert parcels.replace() == parcels
    assert parcels.replace(capacity=[1, 2, 3]).price == parcels.price
    assert CAPACITATED.replace(capacity=None).uncapacitated
    assert not CAPACITATED.uncapacitated
    assert THREE_PLAYERS.replace(sense="cost").values == THREE_PLAYERS.values
    linear = CAPACITATED.to_linear_production()
    assert linear.replace(players=list("abcd")).value(["a", "b"]) == linear.value(["1", "2"])
    water = read_game(ROOT / "examples/water.csv")
    assert statement(water.replace(players=list("abcd"))).currency == "EUR"
