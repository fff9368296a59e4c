"""The pro rata key, a member's own lines, and a community's report and workbook."""

from fractions import Fraction
from random import Random

import pytest
from openpyxl import load_workbook
from tampering import report

from exactpdg import ExplicitGame, NettingGame, analyze, explain
from exactpdg.games.kind import Energy

# Noon matches 4 and dusk 2. The roof and the shop would match as much on their own.
STREET = NettingGame(
    {"Roof": [6, 2], "Barn": [2, -1], "Shop": [-4, -3]}, [10, 10], periods=["noon", "dusk"]
)


def by_definition(game):
    shares = [Fraction(0)] * len(game.players)
    for profit, readings in zip(game.profit, zip(*game.net)):
        surplus = sum(net for net in readings if net > 0)
        need = -sum(net for net in readings if net < 0)
        half = profit * min(surplus, need) / 2
        for member, net in enumerate(readings):
            if half:
                shares[member] += half * net / (surplus if net > 0 else -need)
    return shares


def test_pro_rata_by_hand():
    """Noon: 20 to the sellers as 6 to 2, and 20 to the shop. Dusk: 10, and 10 as 1 to 3."""
    analysis = analyze(STREET)
    assert analysis.pro_rata == (25, Fraction(15, 2), Fraction(55, 2))
    verdict = analysis.stability[-1]
    assert (verdict.rule, set(verdict.would_leave)) == ("pro_rata", {"Roof", "Shop"})
    assert verdict.shortfall == 60 - Fraction(105, 2)


@pytest.mark.parametrize("profit", ["0.12", "1e-9", "1/3", 10**12])
@pytest.mark.parametrize("periods", [1, 3, 60])
def test_pro_rata_is_within_a_millionth_and_adds_up(profit, periods):
    rng = Random(periods)
    net = [[rng.randint(-999, 999) for _ in range(periods)] for _ in range(4)]
    game = NettingGame([*net, [0] * periods], profit)
    found = analyze(game).pro_rata
    due = by_definition(game)
    assert sum(found) == sum(due)
    assert found[-1] == 0
    assert max(abs(a - b) for a, b in zip(found, due)) <= min(1, sum(due)) / 10**6


def test_other_games_have_no_pro_rata_and_no_word_of_it():
    analysis = analyze(ExplicitGame.airport([1, 2]))
    assert analysis.pro_rata is None
    assert "pro_rata" not in dict(analysis.omitted)


def test_a_members_own_lines(cli, save):
    """The barn adds nothing: without it the others match 4 and 2 too. So the core gives it 0."""
    game = NettingGame({"Roof": [6, 2], "Barn": [2, -1], "Shop": [-4, -3]}, 10)
    assert cli("explain", save(game.to_dict()), "--player", "Barn").out.splitlines() == [
        "Barn brought a surplus of 2 and a need of 1, in the meters' unit.",
        "The community gains 60.00. Barn adds 0.00: without this member, it would gain that much "
        "less.",
        "By the nucleolus, Barn gets 0.00.",
        "A pro rata split, by each period's readings, would pay 7.50.",
    ]


def test_remarks_on_the_neighbours_stay_out_of_a_members_lines(cli, save):
    path = save("time,Roof,Shop\n1,6,-4\n2,2,\n3,1,-1\n")
    flags = ["--meters", "--fill", "profit=1", "--missing", "zero", "--player", "Roof"]
    ran = cli("explain", path, *flags)
    assert "Shop" in ran.err
    assert "Shop" not in ran.out


def test_the_same_figures_in_python():
    own = explain(STREET, "Shop")
    assert (own.surplus, own.need) == ((0,), (7,))
    assert (own.adds, own.pro_rata) == ((60 - 10,), (Fraction(55, 2),))


def test_the_report_says_who_would_leave_under_pro_rata(cli, save):
    page = report(cli, save(STREET.to_dict()))
    assert "Not in the core: Roof and Shop would earn 7.50 more together" in page
    assert "Profit alone</" not in page


def test_the_workbook_has_surplus_and_need(cli, save):
    cli("solve", save(STREET.to_dict()), "--workbook", "out.xlsx")
    rows = [row[:4] for row in load_workbook("out.xlsx")["Statement"].values]
    assert ("Member", "Share", "Surplus", "Need") in rows
    assert ("Barn", 0, 2, 1) in rows


@pytest.mark.parametrize("output", [("--report", "r.html"), ("--workbook", "r.xlsx")])
def test_a_wrong_surplus_is_withheld(cli, save, monkeypatch, output):
    monkeypatch.setattr(NettingGame, "_energy", lambda _: Energy((8, 2, 1), (0, 1, 7)))
    assert cli("solve", save(STREET.to_dict()), *output).code == 3


def test_a_members_lines_add_up_her_months(cli, save):
    """Two members halve each month's gain: 4 in May and 2 in June. She is absent in April."""
    months = {
        "April": {"Barn": [1], "Shop": [-1]},
        "May": {"Roof": [5], "Shop": [-4]},
        "June": {"Roof": [-2], "Shop": [9]},
    }
    games = [{"month": k, "kind": "netting", "profit": 1, "net": net} for k, net in months.items()]
    assert cli("explain", save(games), "--each", "month", "--player", "Roof").out.splitlines() == [
        "Roof brought a surplus of 5 and a need of 2, in the meters' unit.",
        "The community gains 6.00. Roof adds 6.00: without this member, it would gain that much "
        "less.",
        "By the nucleolus, Roof gets 3.00.",
        "A pro rata split, by each period's readings, would pay 3.00.",
    ]
    assert cli("explain", save(games), "--each", "month").code == 2
    assert cli("explain", save(games), "--each", "month", "--player", "Mill").code == 2
