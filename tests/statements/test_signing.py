"""What is signed is what was proved: `check REPORT`, `--mine`, cash, and several games at once."""

import json
from fractions import Fraction
from pathlib import Path

import pytest
import reference
from hypothesis import given
from openpyxl import load_workbook
from support import PARCELS, ROOT
from tampering import EDITS, YEAR, each_figure_edited, report

from exactpdg import (
    CertificateError,
    CheckError,
    ExplicitGame,
    InputError,
    ProductionDistributionGame,
    check_certificate,
    check_report,
    joint_statement,
    nucleolus,
    read_game,
    statement,
)
from exactpdg.report import page as report_page
from exactpdg.statements import figures, joint
from tests.statements.test_statement import MARKET_GAMES, UNITS

MONTHS = "month,firm,qty,margin\nMay,A,1,2\nMay,B,1,1\nJune,B,3,5\nJune,C,4,1\n"


def test_each_figure_on_page_one_is_covered(cli, save):
    page = report(cli, PARCELS, "--round", "0.01")
    assert cli("check", "report.html", "--checker", "both").code == 0
    edited = list(each_figure_edited(page))
    assert len(edited) > 40
    for changed in edited:
        with pytest.raises(CertificateError, match="differs in page one: it shows"):
            check_report(save(changed))


@pytest.mark.parametrize("edit", EDITS)
def test_other_edits_are_rejected(cli, save, edit):
    page = report(cli, PARCELS, "--round", "0.01")
    assert EDITS[edit](page) != page and cli("check", save(EDITS[edit](page))).code == 1


@pytest.mark.parametrize("version", ["v1", "v2"])
def test_an_earlier_report_is_accepted_on_its_certificate(cli, version):
    ran = cli("check", ROOT / "tests/released" / version / "report.html", "--game", PARCELS)
    assert ran.code == 0 and "Not compared: page one" in ran.out


@pytest.mark.parametrize(
    ("name", "bug"),
    [
        ("stand_alone", lambda found: (found[0] + 1, *found[1:])),
        ("side_payments", lambda found: found[1:]),
        ("_fingerprint", lambda found: found[::-1]),
        ("accounts", lambda found: found._replace(takings=found.takings[::-1])),
    ],
)
def test_a_wrong_figure_is_withheld(monkeypatch, name, bug):
    honest = getattr(figures, name)
    monkeypatch.setattr(figures, name, lambda *given: bug(honest(*given)))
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
    assert "B would earn 0.20 more" in front and "nobody does better" not in front


@given(MARKET_GAMES, UNITS)
def test_the_checkers_bound_on_leaving_holds(game, unit):
    found, v = statement(game, unit=unit), reference.table(game)
    cash = [amount - added for amount, added in zip(found.amounts, found.adjustments)]
    gains = [value - sum(x for i, x in enumerate(cash) if s >> i & 1) for s, value in enumerate(v)]
    assert max(gains) <= max(0, found._basis.part.risk())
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

    assert joint.has_tie(statement(game)) == (sorted(plan(1)) != sorted(plan(-1)))


def test_games_match_by_name_in_any_order(cli, save):
    _, header, *rows = PARCELS.read_text().splitlines()
    cli("solve", PARCELS, "--certificate", "proof.json")
    assert cli("check", "proof.json", "--game", save("\n".join([header, *rows[::-1]]))).code == 0
    mine = "\n".join([header, *(row for row in rows if "CargoVelo" in row)])
    assert cli("check", "proof.json", "--mine", save(mine)).code == 0
    assert "one more player" in cli("check", "proof.json", "--game", save(mine)).out
    said = cli("check", "proof.json", "--mine", save(mine.replace("1145", "1150"))).out
    assert "the demand of CargoVelo in Riverside: it has 1145, and the file has 1150" in said
    assert cli("check", "proof.json", "--mine", save(mine.rsplit("\n", 1)[0])).code == 1
    proof = nucleolus(ExplicitGame({"A": 1, "B": 2, "A+B": 6})).certificate
    assert check_certificate(
        proof, ExplicitGame({"B": 2, "A": 1, "A+B": 6}), mine=ExplicitGame({"B": 2})
    )
    with pytest.raises(CertificateError, match="the value of B"):
        check_certificate(proof, mine=ExplicitGame({"B": 1}))


def test_a_share_has_one_figure(cli):
    page = report(cli, PARCELS, "--round", "0.01")
    assert "13,803.62" in page and "13,803.63" not in page
    for words in (["explain"], ["compare", "--without", "HomeParcel"]):
        said = cli(words[0], PARCELS, *words[1:], "--round", "0.01").out
        assert "13,803.62" in said and "13,803.63" not in said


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
    own = [row for row in YEAR.read_text().splitlines() if "Pedal Post," in row or "player" in row]
    assert cli("check", "report.html", "--mine", save("\n".join(own))).code == 0
    assert "'December'" in cli("check", "report.html", "--mine", save("\n".join(own[:-3]))).out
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
