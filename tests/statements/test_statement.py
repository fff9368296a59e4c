"""The statement's accounts and workbook, the formulas, and comparisons."""

from fractions import Fraction
from random import Random

import pytest
import reference
from hypothesis import given
from known_games import GAMES, sign_and_table
from openpyxl import load_workbook
from statement_inputs import MARKET_GAMES, UNITS
from support import (
    BOUNDS_BIND,
    CAPACITATED,
    EXAMPLE_2,
    FULL,
    ODD,
    ONE_MARKET,
    PARCELS,
    ROOT,
    fractions,
)

from benchmarks.games import recipe
from exactpdg import (
    CheckError,
    ExplicitGame,
    InputError,
    LimitError,
    ProductionDistributionGame,
    compare,
    explain,
    game_from_dict,
    nucleolus,
    production_plan,
    read_game,
    statement,
)
from exactpdg.statements import formulas
from exactpdg.statements.reasons import lines_of
from exactpdg.statements.wording import words_for


@given(MARKET_GAMES, UNITS)
def test_accounts_reconcile(game, unit):
    figures = statement(game, unit=unit)
    plan = production_plan(game)
    assert list(figures.takings) == [
        sum(a * y for a, y in zip(*rows)) for rows in zip(game.profit, plan)
    ]
    held = dict(zip(game.players, map(sum, zip(figures.takings, figures.adjustments))))
    for payment in figures.payments:
        held[payment.payer] -= payment.amount
        held[payment.payee] += payment.amount
        assert payment.amount > 0
        assert unit is None or payment.amount % Fraction(unit) == 0
    assert tuple(held.values()) == figures.amounts
    assert len(figures.payments) < len(game.players)
    assert all(abs(a) < Fraction(unit) if unit else a == 0 for a in figures.adjustments)


@given(GAMES, UNITS)
def test_there_is_a_warning_exactly_outside_the_core(game, unit):
    figures = statement(game, unit=unit, prenucleolus=True)
    (sign, v) = sign_and_table(game)
    assert list(figures.stand_alone) == [sign * v[1 << i] for i in range(len(game.players))]
    added = figures.adjustments or [0] * len(game.players)
    is_stable = reference.in_core(v, [sign * (x - a) for x, a in zip(figures.amounts, added)])
    is_sound = is_stable and not sum(added)
    assert bool(figures.warnings) != is_sound


def test_the_json_has_the_same_figures(cli):
    result = cli("solve", PARCELS, "--round", 100, "--format", "json", "--currency", "EUR").json
    figures = statement(read_game(PARCELS), unit=100)
    for key in ("stand_alone", "takings", "adjustments", "gains"):
        assert fractions(result[key]) == getattr(figures, key)
    assert result["payments"][0] == {"from": "CargoVelo", "to": "Swift Express", "amount": "5000"}
    assert (result["currency"], result["fingerprint"]) == ("EUR", figures.fingerprint)


def test_the_fingerprint_follows_the_game_alone():
    fingerprints = {statement(EXAMPLE_2, method=m).fingerprint for m in ("auto", "branching")}
    other = EXAMPLE_2.replace(demand=[[1, 0, 1], [0, 1, 1], [1, 1, 1]])
    assert len(fingerprints) == 1
    assert statement(other).fingerprint not in fingerprints


def test_the_workbook(cli):
    flags = ["--totals", "skip", "--round", "0.01", "--title", "March", "--workbook", "out.xlsx"]
    assert cli("solve", ROOT / "examples/parcels.xlsx", *flags).code == 0
    front, payments, books, plan, inputs = (
        list(sheet.values) for sheet in load_workbook("out.xlsx")
    )
    assert plan[3] == ("Station", "Swift Express", 12135, 1.05, 12741.75)
    assert inputs[1] == ("Swift Express", "Old Town", 4230, 4.8, 3.95, 0.85)
    assert [front[0][0], front[1][0]] == ["March", "Amounts in €."]
    assert front[5][:4] == ("Swift Express", 17667.13, 14586.5, 3080.63)
    assert payments[1] == ("CargoVelo", "Swift Express", 4925.38)
    assert books[1] == ("Swift Express", 12741.75, 4925.38, 0, 0, 17667.13)


def test_a_workbook_keeps_names_as_text_and_takes_any_number(cli, save):
    game = ODD.replace(
        players=["007", "_x0041_", *ODD.players[:-2]], demand=[10**400] * len(ODD.players)
    )
    assert cli("solve", save(game.to_dict()), "--title", "=1+1", "--workbook", "out.xlsx").code == 0
    cells = [c for sheet in load_workbook("out.xlsx") for row in sheet for c in row if c.value]
    assert {"=1+1", "007", ODD.players[0]} <= {cell.value for cell in cells}
    assert all(cell.value.startswith("=SUM(") for cell in cells if cell.data_type == "f")


@pytest.mark.parametrize("flags", [["--workbook", "x.xls"], ["--title", " "], ["--currency", ""]])
def test_bad_statement_flags(cli, flags):
    assert cli("solve", PARCELS, *flags).code == 2


def worth(terms, game):
    return sum(term.coefficient * game.value(term.members) for term in terms)


@given(GAMES)
def test_formulas_and_their_words_give_the_shares(game):
    sign, v = sign_and_table(game)
    shares = [sign * x for x in reference.nucleolus(v, rational=False)]
    for i, terms in enumerate(explain(game, prenucleolus=True).formulas):
        assert [term.value for term in terms] == [sign * v[term.members.mask] for term in terms]
        lines = lines_of(terms, game.players, i, sign * v[-1], words_for("profit"))
        assert worth(terms, game) == sum(line.amount for line in lines) == shares[i]


@pytest.mark.parametrize("seed", range(24 if FULL else 3))
def test_a_formula_survives_a_small_change(seed):
    rng = Random(seed)
    n = 3 + seed % 3

    def drawn(scale):
        if seed % 2:
            return [
                rng.randrange(scale) * (s.bit_count() - 1 or Fraction(1, 9)) for s in range(1, 2**n)
            ]
        return [rng.randrange(scale) for _ in range(2 * n * (1 + seed % 4))]

    def build(numbers):
        if seed % 2:
            return ExplicitGame([*numbers[:-1], numbers[-1] + 10**9], order="binary")
        rows = [numbers[k :: 2 * n] for k in range(2 * n)]
        return ProductionDistributionGame(rows[:n], rows[n:])

    numbers = drawn(10**9)
    nudged = build([a + b for a, b in zip(numbers, drawn(10))])
    found = tuple(worth(terms, nudged) for terms in explain(build(numbers)).formulas)
    assert found == reference.nucleolus(reference.table(nudged))


def test_a_formula_that_fails_is_withheld(monkeypatch):
    solution = nucleolus(ONE_MARKET)
    with pytest.raises(CheckError, match="does not give the share"):
        formulas.formulas_of(ONE_MARKET.replace(demand=[2, 7, 3, 12]), solution, [0, 1])
    monkeypatch.setitem(vars(solution), "levels", solution.levels * 2)
    with pytest.raises(CheckError, match="no single formula"):
        formulas.formulas_of(ONE_MARKET, solution, [0])


def test_explain_in_words_and_as_json(cli, save):
    path = save(ExplicitGame({"A": 1, "B": 2, "A+B": 6}).to_dict())
    said = cli("explain", path, "--player", "B").out
    assert "half of what it earns alone" in said
    assert "plus half of what it adds" in said
    result = cli("explain", path, "--player", "B", "--format", "json").json
    assert result["players"] == ["B"]
    assert {"members": ["A"], "coefficient": "-1/2", "value": "1"} in result["formulas"][0]
    assert "did you mean 'CargoVelo'" in cli("explain", PARCELS, "--player", "Cargovelo").err
    with pytest.raises(LimitError):
        explain(game_from_dict(recipe(301, 1, 1)))


@pytest.mark.parametrize(
    "game", [CAPACITATED, CAPACITATED.to_linear_production(), BOUNDS_BIND, read_game(PARCELS)]
)
def test_without_a_player_is_the_subgame(game):
    v = reference.table(game)
    result = compare(game, without=game.players[1])
    rest = reference.nucleolus([value for mask, value in enumerate(v) if not mask & 2])
    assert result.before == reference.nucleolus(v)
    assert not result.changes
    assert result.after == (rest[0], None, *rest[1:])


def test_players_and_markets_are_matched_by_name():
    def game(rows):
        return ProductionDistributionGame({p: dict.fromkeys(d, 2) for p, d in rows.items()}, rows)

    before = game({"A": {"x": 1, "y": 2}, "B": {"x": 3, "y": 4}})
    result = compare(before, game({"C": {"y": 1, "z": 1}, "B": {"y": 5, "z": 3}}))
    assert (result.players, result.before, result.after) == (
        ("A", "B", "C"),
        (6, 14, None),
        (None, 16, 4),
    )
    assert [vars(change) for change in result.changes] == [
        {"input": "demand", "of": ("B", "y"), "before": 4, "after": 5}
    ]
    assert "'x'" in result.notes[0]
    assert "'z'" in result.notes[1]
    table = ExplicitGame({"A": 1, "B": 2, "A+B": 6})
    (change,) = compare(table, ExplicitGame({"B": 3, "A": 1, "A+B": 6})).changes
    assert (change.of, change.before, change.after) == (("B",), 2, 3)


def test_two_months_in_one_file(cli, save):
    path = save("month,player,demand,profit\nMay,A,1,2\nMay,B,1,1\nJune,A,1,2\nJune,B,3,1\n")
    flags = ["--where", "month=May", "--other-where", "month=June"]
    result = cli("compare", path, *flags, "--format", "json").json
    assert (result["before"], result["after"]) == (["5/2", "3/2"], ["7/2", "9/2"])
    assert "+3.00" in cli("compare", path, *flags).out


@pytest.mark.parametrize(
    ("other", "without", "said"),
    [
        (None, (), "nothing to compare"),
        (None, "9", "not one of the players"),
        (None, ["1", "2", "3"], "no player would be left"),
        (ExplicitGame.airport([1, 2]), (), "a cost and the other a profit"),
        (ExplicitGame([2, 2, 1], order="binary"), (), "the game after: the game has no imputation"),
    ],
)
def test_what_cannot_be_compared(other, without, said):
    with pytest.raises(InputError, match=said):
        compare(EXAMPLE_2, other, without=without)
