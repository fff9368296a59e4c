"""A three-player core draws itself in a notebook, as it does in the report."""

import re

import pytest

from exactpdg import ExplicitGame, ProductionDistributionGame, core

GAME = ProductionDistributionGame({"A": 9, "B": 6, "C": 4}, {"A": 2, "B": 7, "C": 3})
AIRPORT = ExplicitGame.airport([2, 6, 14])
MAJORITY = ExplicitGame.voting([1, 1, 1], 2)


def drawing(game):
    return re.search("<svg.*</svg>", core(game)._repr_html_(), re.DOTALL).group()


@pytest.mark.parametrize("game", [GAME, AIRPORT, MAJORITY])
def test_the_report_has_the_same_drawing(cli, save, tmp_path, game):
    report = tmp_path / "report.html"
    cli("solve", save(game.to_dict()), "--report", report)
    assert drawing(game) in report.read_text(encoding="utf-8")


def test_an_empty_core_says_so():
    assert ">Core (empty)<" in drawing(MAJORITY)


def test_names_stay_text():
    shown = drawing(GAME.replace(players=["<b>A</b>", "B & Co", "C"]))
    assert re.findall('anchor="[a-z]+">(.*?)<', shown) == [
        "&lt;b&gt;A&lt;/b&gt;",
        "B &amp; Co",
        "C",
    ]


@pytest.mark.parametrize(
    "game", [ExplicitGame(len, players=list("ABC")), ExplicitGame.airport([1, 2, 3, 4])]
)
def test_no_drawing_without_a_gain_or_three_players(game):
    assert "<svg" not in core(game)._repr_html_()
