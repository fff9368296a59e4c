"""Each rule of the certificate's format, and each boundary that random forgeries rarely meet."""

import json
import sys
from fractions import Fraction
from functools import cache

import pytest
from support import BOUNDS_BIND, CAPACITATED, EXAMPLE_2, ONE_MARKET, THREE_PLAYERS

from exactpdg import (
    ProductionDistributionGame,
    market_games,
    market_sum,
    nucleolus,
    owen_allocation,
)
from proofs_checks import Malformed, Rejected, check, parse_json, questions
from proofs_checks.__main__ import main
from proofs_checks.coalitions import Additive, members, read_coalition, show
from proofs_checks.differences import differences
from proofs_checks.errors import OverLimit
from proofs_checks.games import read_game
from proofs_checks.lemmas import check_linear_production
from proofs_checks.rationals import number, numbers, text
from proofs_checks.verdicts import lines, outcome_document

GAMES = {
    "table": THREE_PLAYERS,
    "bounds": BOUNDS_BIND,
    "markets": EXAMPLE_2,
    "one": ONE_MARKET,
    "priced": CAPACITATED,
    "linear": CAPACITATED.to_linear_production(),
}
GONE = object()


@cache
def written(name):
    return nucleolus(GAMES[name]).certificate_json


def altered(name, path, value):
    document = json.loads(written(name))
    node = document
    *steps, last = (int(step) if step.lstrip("-").isdigit() else step for step in path.split("."))
    for step in steps:
        node = node[step]
    if value is GONE:
        del node[last]
    else:
        node[last] = value
    return document


@pytest.mark.parametrize(
    ("name", "path", "value"),
    [
        *(("table", "version", v) for v in (0, 3, "1", True, GONE)),
        *(("table", key, GONE) for key in ("format", "game", "concept", "allocation", "levels")),
        *(("table", key, {}) for key in ("format", "owen", "transfer", "tree", "other", "levels")),
        *(
            ("markets", key, [])
            for key in ("least_core", "prices", "plans", "tree", "game", "owen")
        ),
        *(
            ("priced", key, GONE)
            for key in ("owen", "prices", "plans", "owen.plan", "plans.0.plan")
        ),
        *(("priced", key, {}) for key in ("transfer", "least_core", "prices.0", "plans.0")),
        *(("table", "game.order", v) for v in ("lexicographic", GONE)),
        *(("table", "game.values", v) for v in ([], [1, 2], ["1"] * 6, ["1"] * 8, "1")),
        *(("table", "game.players", v) for v in (["a", "a", "b"], ["a", "b"], ["a", "b", 3])),
        *(("table", "allocation", v) for v in (["6", "6"], ["3"] * 4)),
        *(("priced", "owen.plan", {k: "0"}) for k in ("0", "9", "01", "x", "1" * 10)),
        *(("bounds", "levels.0.bounds.0.player", v) for v in (0, 4, "3", True)),
        *(("one", f"transfer.{key}", v) for key in ("market", "from", "to") for v in (0, 5)),
        ("table", "concept", "core"),
        ("table", "game.players", ["a", "b", "c", "c"]),
        ("markets", "game.markets", ["a", "b", "c", "c"]),
        ("markets", "game.demand.1", ["0", "1", "1", "9"]),
        ("markets", "game.profit.2", ["0", "0"]),
        *(("markets", "game.capacity", [None] * count) for count in (2, 4)),
        ("table", "game.sense", "loss"),
        ("table", "game.kind", "voting"),
        ("table", "game.capacity", []),
        ("table", "levels.0.excess", GONE),
        ("table", "levels.0.coalitions.0.weight", GONE),
        ("bounds", "least_core.allocation", ["1"]),
        ("markets", "game.markets", ["a"]),
        ("markets", "game.profit", []),
        ("markets", "game.profit", [[], [], []]),
        ("markets", "game.profit.1", ["1"]),
        ("markets", "game.demand", [["1", "1"]] * 3),
        ("markets", "game.demand", [["1"] * 3] * 2),
        ("markets", "game.demand.0.1", "-1/2"),
        ("markets", "owen.prices", ["1"] * 5),
        ("one", "transfer.market", 2),
        ("priced", "game.capacity.0", "-1/2"),
        ("priced", "game.capacity", [None]),
        ("priced", "prices.0", ["9"] * 7),
        ("priced", "owen.plan", []),
        ("priced", "plans", [{"members": "1", "plan": {}}] * 2),
        ("linear", "game.endowments.0.1", "-1/2"),
        ("linear", "game.endowments", [["1"]] * 4),
        ("linear", "game.prices", ["1"] * 9),
    ],
)
def test_malformed(name, path, value):
    with pytest.raises(Malformed):
        check(altered(name, path, value))


@pytest.mark.parametrize(
    ("name", "path", "value"),
    [
        *((name, "game.players", GONE) for name in GAMES),
        ("markets", "game.markets", GONE),
        ("table", "game.sense", GONE),
        ("table", "game.values", [1, 2, 6, 5, 7, 8, 12]),
        ("table", "game.values", [1, "2.0", "12/2", 5, 7, 8, "012"]),
        ("markets", "game.profit.1.1", "-1/2"),
        ("markets", "game.capacity", [6, 1, 1]),
        ("one", "game.capacity", [23, 21, 14, 11]),
    ],
)
def test_other_spellings_of_a_true_certificate(name, path, value):
    accepted = check(altered(name, path, value))
    usual = check(json.loads(written(name)))
    assert accepted == usual


@pytest.mark.parametrize("player", range(4))
def test_a_capacity_just_below_the_load_needs_prices(player):
    loads = [Fraction(load) for load in (23, 21, 14, 11)]
    loads[player] -= Fraction(1, 2)
    with pytest.raises(Malformed, match="prices"):
        check(altered("one", "game.capacity", list(map(str, loads))))


def test_a_small_positive_profit_counts_towards_the_load():
    certificate = nucleolus(ProductionDistributionGame(["1/2"], [3])).certificate
    certificate["game"]["capacity"] = [2]
    with pytest.raises(Malformed, match="prices"):
        check(certificate)


@pytest.mark.parametrize(
    "written",
    ["0", "-7", "0.25", "-12.50", "10/4", "-1/3", "3/1", "9" * 1301, "-" + "12" * 700 + "/7"],
)
def test_numbers_are_read_and_written_exactly(written):
    assert number(written, "") == numbers([written, 1], "")[0] == Fraction(written)
    assert text(Fraction(written)) == str(Fraction(written))


@pytest.mark.parametrize(
    "written", ["", "1e3", "1/0", "+1", "1.", ".5", " 1", "1/-2", "1_0", "٣", 0.5, True, None, [1]]
)
def test_what_is_no_number(written):
    with pytest.raises(Malformed):
        numbers([written], "")


@pytest.mark.parametrize(
    ("written", "mask"),
    [
        ("1", 1),
        ("7", 64),
        ("1-3,7", 0x47),
        ("0x47", 0x47),
        ("0x7f", 127),
        ("2,3", 6),
        ("2-2", 2),
        ("1,2,3,4,5,6,7", 127),
    ],
)
def test_a_coalition_is_read(written, mask):
    assert read_coalition(written, "", 7) == mask


@pytest.mark.parametrize(
    "written",
    ["", "0", "8", "2,1", "1,1", "1-3,3", "3-2", "1-8", "0x80", "0x0", "0x01", "0xA", 3, "1,"],
)
def test_what_is_no_coalition(written):
    with pytest.raises(Malformed):
        read_coalition(written, "", 7)


def test_a_coalition_is_shown():
    assert show(0x47) == "{1-3,7}"


def test_the_members_of_a_coalition_and_their_sum():
    large = sum(1 << i for i in range(1, 90, 2))
    assert members(large) == list(range(1, 90, 2))
    assert members(0x47) == [0, 1, 2, 6]
    assert Additive(range(90))(large) == 45**2
    assert Additive(range(90))(large | 4) == 45**2 + 2


def test_json():
    assert parse_json('{"a": [0.10, 7]}'.encode("utf-16")) == {"a": ["0.10", 7]}
    assert parse_json("9" * 5000) == "9" * 5000
    for source in ('{"a": 1, "a": 1}', "{", b"\xff\xff\xff"):
        with pytest.raises(Malformed):
            parse_json(source)
    with pytest.raises(OverLimit):
        parse_json("[" * 100_000)


@pytest.mark.parametrize("name", ["markets", "priced", "linear"])
def test_the_question_of_owens_point(name):
    certificate = json.loads(written(name))
    point = questions.owen_point(certificate["game"], certificate["owen"])
    assert point == owen_allocation(GAMES[name])


def test_the_question_of_a_singleton_core():
    one = json.loads(written("one"))
    assert questions.singleton_core(one["game"], one["transfer"]) is False


def test_the_question_of_a_conversion():
    questions.conversion(CAPACITATED.to_dict(), GAMES["linear"].to_dict())


def test_the_question_of_the_market_sum():
    parts = [nucleolus(part).certificate for part in market_games(EXAMPLE_2)]
    assert questions.market_sum(EXAMPLE_2.to_dict(), parts) == (3, 1.5, 1.5)
    assert market_sum(EXAMPLE_2) == (3, 1.5, 1.5)


@pytest.mark.parametrize(
    ("name", "path", "value", "part"),
    [
        ("table", "game.sense", "cost", "sense"),
        ("table", "game.values.2", "7", "value of 1+2: it has 7"),
        ("table", "game.players.0", "x", "no player '1'"),
        ("markets", "game.markets.2", "x", "demand of 1 in x"),
        ("priced", "game.capacity.0", "8", "capacity"),
        ("linear", "game.technology.0.0", "2", "technology"),
        ("linear", "game", CAPACITATED.to_dict(), "kind of game"),
    ],
)
def test_a_difference_between_two_games_is_named(name, path, value, part):
    game = GAMES[name].to_dict()
    other = altered(name, path, value)["game"]
    assert differences(game, {}, game, {}, every_player=True) == []
    assert part in differences(other, {}, game, {}, every_player=True)[0]


@pytest.mark.parametrize("lemma", ["check_linear_production", "check_singleton", "check_transfer"])
def test_the_lemmas_are_checked_on_every_instance(monkeypatch, lemma):
    """Lemma 1's test and Lemma 3's second opinion follow from the others, so must be planted."""

    def fail(*_):
        raise Rejected(lemma, "planted")

    certificate = json.loads(written("markets"))
    monkeypatch.setattr(f"proofs_checks.lemmas.{lemma}", fail)
    with pytest.raises(Rejected, match="planted"):
        check(certificate)


@pytest.mark.parametrize(
    ("change", "flags", "code", "said"),
    [
        ({}, [], 0, "ACCEPTED"),
        ({}, ["--format", "json"], 0, '{"accepted": true, "concept": "nucleolus", "players"'),
        ({"allocation": [0] * 3}, [], 1, "REJECTED: optimality"),
        ({"allocation": [0] * 3}, ["--format", "json"], 1, '{"accepted": false, "claim": "opt'),
        ({"levels": 3}, [], 2, "error: "),
        ({}, ["--budget", "0"], 2, "error: "),
    ],
)
def test_the_command(monkeypatch, capsys, save, change, flags, code, said):
    path = save(json.loads(written("table")) | change)
    monkeypatch.setattr(sys, "argv", ["proofs_checks", str(path), *flags])
    assert main() == code
    assert "".join(capsys.readouterr()).splitlines()[-1].startswith(said)


@pytest.mark.parametrize("name", ["table", "markets", "linear"])
def test_the_names_are_those_of_the_certificate(name):
    names = list("wxyz")[: len(GAMES[name].players)]
    assert check(altered(name, "game.players", names)).players == tuple(names)


def test_a_tree_cannot_stand_for_a_game_with_capacities():
    certificate = nucleolus(EXAMPLE_2, "branching").certificate
    certificate["game"]["capacity"] = [6, 0, 0]
    with pytest.raises(Malformed, match="needs an uncapacitated game"):
        check(certificate)


def two_players(allocation, level):
    game = {"kind": "explicit", "order": "binary", "values": [0, 0, 4]}
    return json.loads(written("table")) | {
        "game": game,
        "allocation": allocation,
        "levels": [level],
    }


def test_two_players_need_condition_3():
    first = {"members": "1", "weight": 1}
    second = {"player": 2, "weight": 1}
    with pytest.raises(Rejected, match="condition 3"):
        check(two_players([4, 0], {"excess": 4, "coalitions": [first], "bounds": [second]}))


def test_a_weight_of_zero_balances_nothing():
    halves = [{"members": member, "weight": 0} for member in "12"]
    with pytest.raises(Rejected, match="no positive weight"):
        check(two_players([2, 2], {"excess": 2, "coalitions": halves}))


def test_bounds_count_towards_the_characterization_set():
    with pytest.raises(Rejected, match="^characterization-set"):
        check(altered("bounds", "levels.0.bounds", [{"player": 3, "weight": "1/9"}] * 9))


def test_the_runner_up_counts_in_lemma_3():
    game = ProductionDistributionGame([3, 2, 1], [1, 1, 0]).to_dict()
    with pytest.raises(Rejected, match="condition"):
        questions.singleton_core(game, None)


def test_lemma_1_adds_up_a_plan():
    game = read_game(
        ProductionDistributionGame([[1, 1]] * 2, [[1, 1]] * 2, capacity=[3, 9]).to_dict()
    )
    for plan, reason in (({0: 2, 1: 2}, "capacity"), ({0: 2, 2: 2}, "demand")):
        with pytest.raises(Rejected, match=f"^linear-production-form: .*{reason}"):
            check_linear_production(game, plan, 4)


def test_the_market_sum_is_not_proved_for_capacities():
    parts = [nucleolus(part).certificate for part in market_games(EXAMPLE_2)]
    with pytest.raises(Rejected, match="not uncapacitated"):
        questions.market_sum(EXAMPLE_2.to_dict() | {"capacity": [1, 1, 1]}, parts)


def test_an_iterate_too_few():
    steps = nucleolus(ONE_MARKET, "primal-dual").steps
    with pytest.raises(Rejected, match="one iterate for each level"):
        check(json.loads(written("one")), [step.allocation for step in steps[:-1]])


@pytest.mark.parametrize(("demand", "found"), [([1, 0], "one point"), ([1, 1], "not one point")])
def test_the_verdict_in_words_and_as_json(demand, found):
    game = ProductionDistributionGame([2, 1], demand, players=["a\x1b", "b"])
    accepted = check(nucleolus(game).certificate)
    said = lines(accepted)
    assert said[0].startswith("player a\\u001b: ")
    assert [line[:14].strip() for line in said[2:-1]] == [*["verified"] * 6, found]
    document = outcome_document(accepted)
    assert tuple(map(Fraction, document["allocation"])) == accepted.allocation
    assert len(document["checks"]) == 7


@pytest.mark.parametrize(("demand", "claimed"), [([1, 1], True), ([1, 0], False)])
def test_the_levels_second_guess_the_singleton_test(monkeypatch, demand, claimed):
    certificate = nucleolus(ProductionDistributionGame([2, 1], demand)).certificate
    monkeypatch.setattr("proofs_checks.lemmas.check_transfer", lambda *_: claimed)
    with pytest.raises(Rejected, match="^singleton-core"):
        check(certificate)
