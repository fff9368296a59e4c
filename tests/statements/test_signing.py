"""What is signed is what was proved: `check REPORT`, `--mine`, cash, and several games at once."""

import json
from fractions import Fraction
from pathlib import Path

import pytest
import reference
from hypothesis import given
from openpyxl import load_workbook
from statement_inputs import MARKET_GAMES, UNITS
from support import PARCELS, ROOT
from tampering import YEAR, blank_report, report

from exactpdg import (
    CheckError,
    ExplicitGame,
    InputError,
    ProductionDistributionGame,
    check_report,
    joint_statement,
    nucleolus,
    read_game,
    statement,
)
from exactpdg.games.integer_markets import IntegerMarkets
from exactpdg.report import page as report_page
from exactpdg.statements import figures, joint

MONTHS = "month,firm,qty,margin\nMay,A,1,2\nMay,B,1,1\nJune,B,3,5\nJune,C,4,1\n"


def test_check_draws_the_pages_to_sign(cli):
    report(cli, PARCELS, "--round", "0.01")
    assert cli("check", "report.html", "--checker", "both", "--draw", "sign.html").code == 0
    drawn = Path("sign.html").read_text(encoding="utf-8")
    assert "13,803.62" in drawn
    assert "<script" not in drawn
    assert "Why these shares" not in drawn


def test_nothing_is_drawn_for_a_report_that_is_not_about_the_game(cli):
    report(cli, PARCELS)
    other = ROOT / "examples" / "parcels-april.csv"
    assert cli("check", "report.html", "--game", other, "--draw", "sign.html").code == 1
    assert not Path("sign.html").exists()


@pytest.mark.parametrize("name", ["report.html", "sign.pdf", "missing/sign.html"])
def test_a_bad_name_to_draw_to_loses_nothing(cli, name):
    page = report(cli, PARCELS)
    assert cli("check", "report.html", "--draw", name).code == 2
    assert [path.read_text(encoding="utf-8") for path in Path().iterdir()] == [page]


def test_names_that_look_alike_are_a_warning_when_solving(cli, save):
    path = save("player,demand,profit\nAnn,1,2\n\u0410nn,1,1\n")
    (warning,) = cli("solve", path, "--format", "json").json["warnings"]
    assert "'Ann' and '\\u0410nn'" in warning
    assert cli("solve", path, "--strict").code == 2
    assert report(cli, path).count("These names look alike, but count as different: <") == 1
    assert statement(ExplicitGame([0, 0, 1], order="binary", players=["A", "A "])).warnings


def test_a_leaver_that_the_solver_overlooks_withholds_the_statement(monkeypatch):
    monkeypatch.setattr(figures, "_leaving", lambda *_: None)
    with pytest.raises(CheckError, match="does not say so"):
        statement(ExplicitGame({"A": 13, "B": 25, "A+B": 40}), unit=10)


def test_a_page_of_open_tags_is_refused(cli, save):
    page = blank_report(nucleolus(read_game(PARCELS)).certificate_json) + "<a " * 60_000
    assert cli("check", save(page)).code == 1


@pytest.mark.parametrize(
    ("owner", "name", "bug"),
    [
        (IntegerMarkets, "values_alone", lambda found: [found[0] + 1, *found[1:]]),
        (figures, "side_payments", lambda found: found[1:]),
        (figures, "_fingerprint", lambda found: found[::-1]),
        (figures, "accounts", lambda found: found._replace(takings=found.takings[::-1])),
    ],
)
def test_a_wrong_figure_is_withheld(monkeypatch, owner, name, bug):
    honest = getattr(owner, name)
    monkeypatch.setattr(owner, name, lambda *given: bug(honest(*given)))
    with pytest.raises(CheckError, match="not the certificate's"):
        statement(read_game(PARCELS), unit="0.01")


def test_wrong_totals_and_wrong_print_are_withheld(cli, monkeypatch):
    monkeypatch.setattr(report_page, "percent", lambda *_: "1%")
    assert cli("solve", PARCELS, "--report", "r.html").code == 3
    monkeypatch.setattr(joint, "side_payments", lambda *_: ())
    with pytest.raises(CheckError, match="payments"):
        joint_statement({"May": read_game(PARCELS)})


def test_leaving_is_judged_in_cash(cli, save):
    game = ProductionDistributionGame(
        [["1.8", "1.1"], ["1.2", "1.2"]], [[1, 1], [2, 2]], players=["A", "B"]
    )
    assert "B would earn 0.20 more on its own" in statement(game, unit=1).warnings[0]
    front = report(cli, save(game.to_dict()), "--round", 1).split("</section>")[0]
    assert "<bdi>B</bdi> would earn 0.20 more" in front
    assert "nobody does better" not in front


@given(MARKET_GAMES, UNITS)
def test_the_checkers_bound_on_leaving_holds(game, unit):
    found = statement(game, unit=unit)
    v = reference.table(game)
    cash = [amount - added for amount, added in zip(found.amounts, found.adjustments)]
    gains = [value - sum(x for i, x in enumerate(cash) if s >> i & 1) for s, value in enumerate(v)]
    assert max(gains) <= found._basis.part.leaving.most
    assert any("reason to leave" in said for said in found.warnings) == (max(gains) > 0)


@given(MARKET_GAMES)
def test_a_tie_is_told_exactly_when_the_plan_is_one_of_several(game):
    def plan(sign):
        places = iter(range(1, 99))
        nudged = [
            [a and a + sign * Fraction(3 ** next(places), 10**20) for a in row]
            for row in game.profit
        ]
        return [
            row[:3]
            for row in statement(game.replace(profit=nudged))._basis.books.plan
            if row[2] and row[3]
        ]

    assert statement(game)._has_tie == (sorted(plan(1)) != sorted(plan(-1)))


def test_a_share_has_one_figure(cli):
    page = report(cli, PARCELS, "--round", "0.01")
    assert "13,803.62" in page
    assert "13,803.63" not in page
    for words in (["explain"], ["compare", "--without", "HomeParcel"]):
        said = cli(words[0], PARCELS, *words[1:], "--round", "0.01").out
        assert "13,803.62" in said
        assert "13,803.63" not in said


def test_each_game_is_solved_and_the_payments_are_netted(cli, save):
    found = cli("solve", save(MONTHS), "--each", "month", "--round", 1, "--format", "json").json
    assert [(game["label"], game["allocation"]) for game in found["games"]] == [
        ("May", ["5/2", "3/2"]),
        ("June", ["23", "12"]),
    ]
    assert (found["allocation"], found["rounded"]) == (["5/2", "49/2", "12"], ["3", "24", "12"])
    assert [list(paid.values()) for paid in found["payments"]] == [
        ["A", "C", "1"],
        ["B", "C", "11"],
    ]


def test_a_years_report_and_workbook(cli, save):
    page = report(cli, YEAR, "--each", "month", "--round", "0.01", "--workbook", "year.xlsx")
    assert cli("check", "report.html", "--game", YEAR, "--checker", "both").code == 0
    assert cli("check", save(page.replace("19,536.84", "19,536.85", 1))).code == 1
    formulas, values = (load_workbook("year.xlsx", data_only=k) for k in (False, True))
    assert formulas.sheetnames == ["Statement", "Payments", "Accounts", "Plan", "Games", "Inputs"]
    assert (formulas["Accounts"]["F6"].value, values["Accounts"]["F6"].value) == (
        "=SUM(F2:F5)",
        693027.5,
    )


def test_hundreds_of_unrelated_tables(cli, save):
    games = [{"name": f"g{k}", "v": {f"P{k}": 1, "Q": 2, f"P{k}+Q": 3 + k}} for k in range(200)]
    found = cli(
        "solve", save(json.dumps(games)), "--each", "name", "--report", "r.html", "--format", "json"
    )
    assert [game["allocation"][0] for game in found.json["games"]] == [
        str(1 + Fraction(k, 2)) for k in range(200)
    ]
    assert len(check_report(Path("r.html")).labels) == 200


def test_what_each_refuses(cli, save):
    assert "cell A6" in cli("solve", save(MONTHS + ",D,1,1"), "--each", "month").err
    assert "no header 'week'" in cli("solve", save(MONTHS), "--each", "week").err
    with pytest.raises(InputError, match="differ in their sense"):
        joint_statement({"a": ExplicitGame.airport([1, 2]), "b": ExplicitGame.voting([1, 1], 2)})


def test_each_says_when_every_row_is_a_total(cli, tmp_path):
    path = tmp_path / "totals.csv"
    path.write_text("month,A,B,A+B\nTotal,1,2,4\n")
    refused = cli("solve", path, "--each", "month", "--totals", "skip")
    assert refused.code == 2
    assert "every row was skipped as a total" in refused.err
