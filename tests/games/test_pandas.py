"""Labelled data is aligned by its labels."""

import pickle
from dataclasses import FrozenInstanceError, asdict
from fractions import Fraction

import pandas as pd
import pytest
from layouts import POOL, TABLE, coalition_rows, long_rows

from exactpdg import (
    Coalition,
    ExplicitGame,
    InputError,
    LinearProductionGame,
    ProductionDistributionGame,
    excesses,
    from_floats,
    nucleolus,
    read_game,
    verify,
)

PROFIT = {"A": 9, "B": 6, "C": 4}
DEMAND = {"C": 3, "B": 7, "A": 2}
GAME = ProductionDistributionGame([9, 6, 4], [2, 7, 3], players=["A", "B", "C"])
LONG = pd.DataFrame(long_rows()[1:], columns=long_rows()[0])


@pytest.mark.parametrize(
    "wrap", [dict, pd.Series, lambda d: from_floats(pd.Series(d, dtype=float))]
)
def test_one_market(wrap):
    assert ProductionDistributionGame(wrap(PROFIT), wrap(DEMAND)) == GAME
    assert ProductionDistributionGame([9, 6, 4], wrap(DEMAND), players=list("ABC")) == GAME
    assert verify(GAME, wrap({"C": 19.5, "A": 36, "B": 52.5})).verdict == "exact"


def test_frames_are_aligned_both_ways():
    profit, demand = (
        LONG.pivot(index="Company", columns="Hub", values=k) for k in ("Margin", "Volume")
    )
    assert ProductionDistributionGame(from_floats(profit), demand.iloc[::-1, ::-1]) == POOL
    nested = demand.iloc[::-1, ::-1].to_dict("index")
    assert ProductionDistributionGame(from_floats(profit), nested) == POOL


def test_default_labels_follow_a_sorted_twin():
    profit = pd.Series([9, 6, 4])
    demand = pd.Series([2, 7, 3])
    assert ProductionDistributionGame(profit, demand).players == ("1", "2", "3")
    game = ProductionDistributionGame(profit, demand.sort_values())
    assert {(a[0], d[0]) for a, d in zip(game.profit, game.demand)} == {(9, 2), (6, 7), (4, 3)}


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"demand": pd.Series({"A": 1, "B": 1, "D": 1})}, "demand: the label 'D' is not one of"),
        ({"demand": {"A": 1, "B": 1}}, "demand: has no entry labelled 'C'"),
        ({"demand": pd.Series([1, 1, 1], index=list("ABA"))}, "'A' is given twice"),
        ({"demand": DEMAND, "capacity": [1, 2, 3]}, "capacity: has no labels"),
    ],
)
def test_labels_that_do_not_match(fields, message):
    with pytest.raises(InputError, match=message):
        ProductionDistributionGame(pd.Series(PROFIT), **fields)


def test_infinite_capacity():
    capacity = from_floats(pd.Series({"B": 2.5, "A": float("inf"), "C": 1}))
    game = ProductionDistributionGame(PROFIT, DEMAND, capacity=capacity)
    assert game.capacity == (None, Fraction(5, 2), 1)


def test_the_other_kinds():
    assert ExplicitGame(pd.Series(dict(coalition_rows(TABLE)))) == TABLE
    tenths = ExplicitGame(from_floats(lambda s: len(s) ** 2 / 10), players=["A", "B"])
    assert nucleolus(tenths).allocation == (Fraction(1, 5),) * 2
    game = LinearProductionGame(
        pd.DataFrame({"x": {"wood": 2, "iron": 1}, "y": {"wood": 1, "iron": 3}}),
        {"y": 8, "x": 6},
        pd.DataFrame({"iron": {"A": 0, "B": 15}, "wood": {"A": 10, "B": 1}}),
    )
    assert game == LinearProductionGame(
        [[2, 1], [1, 3]], [6, 8], [[10, 0], [1, 15]], players=["A", "B"]
    )


def test_read_game_takes_a_frame():
    assert read_game(LONG) == read_game(LONG.set_index(["Company", "Hub"])) == POOL
    assert read_game(LONG.pivot(index="Company", columns="Hub")) == POOL
    assert read_game(pd.DataFrame(coalition_rows(TABLE, tuple), columns=["S", "v"])) == TABLE


def test_the_first_field_sets_the_order_even_with_default_labels():
    profit = pd.Series([9, 6, 4])
    demand = pd.Series([2, 7, 3]).sort_values()
    game = ProductionDistributionGame(profit, demand)
    assert game.players == ("0", "1", "2")
    assert game.demand == ((2,), (7,), (3,))
    with pytest.raises(InputError, match="capacity: has no labels"):
        ProductionDistributionGame(profit, demand, capacity=[1, 2, 3])


def test_a_frame_of_excesses_shows_names():
    table = pd.DataFrame(excesses(GAME, lowest=2).excesses)
    assert table.to_csv(index=False).splitlines() == ["members,excess", "A and B,15/2", "C,15/2"]


def test_coalitions_group():
    twice = pd.DataFrame(excesses(GAME).excesses * 2)
    assert list(twice.groupby("members").size()) == [2] * 6


def test_asdict_keeps_a_coalition_whole():
    assert asdict(excesses(GAME).excesses[0]) == {"members": {"A", "B"}, "excess": Fraction(15, 2)}


def test_a_coalition_pickles():
    assert pickle.loads(pickle.dumps(Coalition(5, ("A", "B", "C")))) == {"A", "C"}


def test_a_coalition_is_frozen():
    with pytest.raises(FrozenInstanceError):
        Coalition(5, ("A", "B", "C")).mask = 1
