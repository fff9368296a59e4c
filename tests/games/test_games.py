"""Constructors: the numbers they take, the errors they give, and values that can travel."""

import pickle
from concurrent.futures import ProcessPoolExecutor
from dataclasses import FrozenInstanceError
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import sympy
from flint import fmpq
from support import CAPACITATED, EXAMPLE_2, ONE_MARKET, THREE_PLAYERS, fractions

import exactpdg
from exactpdg import (
    ExplicitGame,
    InputError,
    LimitError,
    LinearProductionGame,
    ProductionDistributionGame,
    from_floats,
    game_from_dict,
    nucleolus,
)
from exactpdg.errors import Remedy, reading

GAMES = [EXAMPLE_2, CAPACITATED, THREE_PLAYERS, CAPACITATED.to_linear_production()]


@pytest.mark.parametrize(
    "tenth",
    [
        "0.1",
        " .1",
        "1e-1",
        "+1/10",
        Fraction(1, 10),
        Decimal("0.1"),
        fmpq(1, 10),
        sympy.Rational(1, 10),
    ],
)
def test_exact_number_types(tenth):
    (share,) = nucleolus(ProductionDistributionGame([tenth], [np.int8(100)])).allocation
    assert type(share) is Fraction
    assert share == 10


def test_numpy_integers_do_not_overflow():
    game = ProductionDistributionGame(np.array([[2**62]]), np.array([4.0]))
    assert nucleolus(game).allocation == (2**64,)


@pytest.mark.parametrize("inexact", [0.1, np.float32(0.1), 1e23])
def test_floats_are_refused_and_the_helper_reads_them_as_printed(inexact):
    with pytest.raises(InputError, match="profit, row 1, column 1: .*from_floats"):
        ProductionDistributionGame([inexact], [1])
    game = ProductionDistributionGame(from_floats(np.array([inexact])), [1])
    assert game.profit == ((Fraction(str(inexact)),),)


@pytest.mark.parametrize(
    "bad", [True, None, "1 2/3", "1/0", "nan", float("inf"), "٣", "1_0", "", b"1"]
)
def test_things_that_are_not_numbers(bad):
    with pytest.raises(InputError, match="demand, row 2, column 1"):
        ProductionDistributionGame([1, 1], [1, bad])


def test_numbers_past_pythons_digit_cap_go_through_the_checker(cli, save):
    big = "9" * 5000
    path = save(f'{{"kind": "production-distribution", "profit": [{big}, 0], "demand": [0, 1]}}')
    ran = cli("solve", path, "--format", "json", "--certificate", "c.json", "--report", "r.html")
    assert ran.json["allocation"] == [f"{big}/2"] * 2
    assert cli("check", "c.json", "--game", path).code == 0
    assert cli("analyze", path).code == 0
    assert cli("verify", path, save(ran.out, "answer")).code == 0


def test_a_negative_unit_profit_counts_as_zero_and_says_so():
    game = ProductionDistributionGame(price=[5], cost=[2, 8], demand=[1, 1], players=["A", "B"])
    assert game.profit == ((3,), (0,))
    assert nucleolus(game).notes == ("A negative unit profit counts as 0: B in market 1.",)


def test_every_way_to_give_a_table():
    named = {"1": 1, "2": 2, "3": 5, "2 + 1": 6, ("1", "3"): 7, frozenset([2, 3]): 8, "1+2+3": 12}
    by_set = {
        frozenset(THREE_PLAYERS.players[i] for i in range(3) if s >> i & 1): v
        for s, v in enumerate(THREE_PLAYERS.values, 1)
    }
    for same in (
        ExplicitGame([0, 1, 2, 6, 5, 7, 8, 12], order="binary"),
        ExplicitGame([1, 2, 5, 6, 7, 8, 12], order="lexicographic"),
        ExplicitGame(named),
        ExplicitGame(by_set.get, players=["1", "2", "3"]),
    ):
        assert same == THREE_PLAYERS


def test_lexicographic_order_is_by_size_then_by_members():
    labels = [1, 2, 3, 4, 12, 13, 14, 23, 24, 34, 123, 124, 134, 234, 1234]
    game = ExplicitGame(lambda s: "".join(map(str, sorted(s))), players=range(1, 5))
    assert exactpdg.export_values(game, "lexicographic") == fractions(labels)
    assert ExplicitGame(labels, order="lexicographic") == game


MARKETS = {
    "kind": "production-distribution",
    "profit": [[1, 2], [3, 4]],
    "demand": [[1, 1], [1, 1]],
}
OWEN = {"kind": "linear-production", "technology": [[1, 2]], "prices": [1, 1], "endowments": [[1]]}


@pytest.mark.parametrize(
    ("document", "message"),
    [
        (MARKETS | {"demand": [[1, 1], [1, -1]]}, "demand, row 2, column 2: -1 is negative"),
        (MARKETS | {"profit": [[1, 2], [3]]}, "profit, row 2: has 1 entries"),
        (MARKETS | {"profit": [[1, 2], 3]}, "profit, row 2: expected a list"),
        (MARKETS | {"profit": [1, 2]}, "profit: is 2 x 1, but demand is 2 x 2"),
        (MARKETS | {"demand": []}, "demand: is empty"),
        (MARKETS | {"players": ["A", "A"]}, "players: entries 1 and 2 are both 'A'"),
        (MARKETS | {"markets": ["x"]}, "markets: expected 2 entries"),
        (MARKETS | {"players": ["A", "\ud800"]}, "players, entry 2"),
        (MARKETS | {"capacity": [1, -2]}, "capacity, player 2: -2 is negative"),
        (MARKETS | {"capacty": [1, 1]}, "unknown key 'capacty'; did you mean 'capacity'"),
        (MARKETS | {"price": [1, 1]}, "either 'profit', or both"),
        (MARKETS | {"kind": "market"}, "kind: expected one of"),
        ({"kind": "explicit", "values": [1, 2, 3]}, "order: a list of values needs"),
        ({"kind": "explicit", "order": "binary", "values": [1, 2, 3, 4]}, "empty coalition's 0"),
        ({"kind": "explicit", "order": "binary", "values": [1] * 5}, "values: has 5 entries"),
        ({"kind": "explicit", "values": {"A": 1, "A+B": 2}}, "coalition 'B' is missing"),
        (
            {"kind": "explicit", "values": {"A+B": 1, "B+A": 2}},
            "'B+A': this coalition is given twice",
        ),
        ({"kind": "explicit", "values": {"A+A": 1}}, "names a player twice"),
        ({"kind": "explicit", "players": ["A"], "values": {"B": 1}}, "'B' is not a player"),
        (OWEN | {"technology": [[1, 0]]}, "unbounded: product 2"),
        (OWEN | {"technology": [[1, -1], [-1, 1]], "endowments": [[1, 1]]}, "unbounded: some mix"),
        (OWEN | {"endowments": [[1, 2]]}, "endowments: has 2 columns"),
        ('{"kind": "explicit", "kind": "explicit"}', "the key 'kind' is given twice"),
        ('{"kind": "explicit",\n"values": [1,]}', "line 2, column"),
        ('// note\n{"kind": "explicit"}', "line 1, column 1: not valid JSON"),
    ],
)
def test_bad_json_games_exit_2_and_name_the_place(cli, save, document, message):
    ran = cli("solve", save(document, "bad.json"))
    assert (ran.code, ran.out) == (2, "")
    assert "bad.json: " in ran.err
    assert message in ran.err
    assert ran.err.count("\n") == 1


def test_an_error_keeps_its_class_and_remedies_when_its_source_is_named():
    error = LimitError("too long")
    error.remedies = (Remedy("If so", ("--meters",)),)
    with pytest.raises(LimitError, match=r"^a\.csv: too long$") as caught, reading("a.csv"):
        raise error
    assert caught.value.remedies == error.remedies


def test_a_bare_json_decimal_is_exact(save):
    text = (
        '{"kind": "production-distribution", "profit": [0.1], "demand": [1.00000000000000000001e1]}'
    )
    game = exactpdg.read_game(save(text.encode("utf-16")))
    assert game.value(["1"]) == 1 + Fraction(1, 10**20)


@pytest.mark.parametrize("game", GAMES)
def test_games_and_results_are_immutable_and_picklable(game):
    solution = nucleolus(game)
    assert game_from_dict(game.to_dict()) == game == type(game)(**game.to_dict())
    for value in (
        game,
        solution,
        exactpdg.analyze(game),
        exactpdg.verify(game, [0] * len(game.players)),
    ):
        copy = pickle.loads(pickle.dumps(value))
        assert copy == value
        assert hash(copy) == hash(value)
        with pytest.raises(FrozenInstanceError):
            value.players = ()
    solution.certificate["allocation"].clear()
    assert fractions(solution.certificate["allocation"]) == solution.allocation


def test_a_batch_runs_on_a_process_pool():
    with ProcessPoolExecutor(1) as pool:
        assert list(pool.map(nucleolus, GAMES)) == list(map(nucleolus, GAMES))
        with pytest.raises(InputError, match="unbounded"):
            pool.submit(LinearProductionGame, [[0]], [1], [[1]]).result()


def test_coalitions_act_as_sets_of_names():
    everyone, without_one, *_ = nucleolus(ONE_MARKET).characterization_set
    assert everyone == {"1", "2", "3", "4"}
    assert "1" in without_one
    assert without_one < everyone
    assert len(everyone - without_one) == 1
