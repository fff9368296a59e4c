"""Terminal output fits its width, and games and results print as short tables."""

import os
import pickle
import re
import subprocess
import sys
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import CAPACITATED, ODD, PARCELS, ROOT

from benchmarks.games import past_64_bits, recipe
from exactpdg import (
    ExplicitGame,
    NettingGame,
    ProductionDistributionGame,
    analyze,
    compare,
    core,
    excesses,
    explain,
    game_from_dict,
    nucleolus,
    statement,
    vary,
)
from exactpdg.display.text_layout import table_lines, width_of

CELLS = st.text("ab7/ 漢é", max_size=70)


@given(st.data(), st.integers(1, 6), st.integers(20, 100))
def test_a_table_fits_and_loses_nothing(data, columns, room):
    rows = data.draw(st.lists(st.lists(CELLS, min_size=columns, max_size=columns), min_size=1))
    left = data.draw(st.integers(1, min(3, columns)))
    lines = table_lines(rows, left, room)
    assert max(map(width_of, lines), default=0) <= room
    for character in "ab7/漢é":
        assert "".join(lines).count(character) >= str(rows).count(character)


@pytest.mark.parametrize("width", [40, 80])
@pytest.mark.parametrize(
    "words", [["solve", "--round", "100"], ["analyze"], ["explain"], ["solve", "--show-game"]]
)
def test_commands_fit_the_stated_width(cli, save, monkeypatch, words, width):
    names = [f"Speditionsgesellschaft Nummer {k} 株式会社" for k in range(5)]
    path = save(past_64_bits(5, 3, 1) | {"players": names})
    monkeypatch.setenv("COLUMNS", str(width))
    monkeypatch.delenv("LINES", raising=False)
    assert width - 15 < max(map(width_of, cli(*words, path).out.splitlines())) <= width


def test_a_pipe_keeps_whole_lines_under_readlines_settings(cli, monkeypatch):
    monkeypatch.setenv("COLUMNS", "30")
    monkeypatch.setenv("LINES", "24")
    assert "no coalition does better on its own" in cli("solve", PARCELS).out


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
def test_a_real_terminal():
    import pty
    import termios

    ours, theirs = pty.openpty()
    termios.tcsetwinsize(theirs, (24, 44))
    environment = {key: value for key, value in os.environ.items() if key != "COLUMNS"}
    command = [sys.executable, "-m", "exactpdg", "solve", PARCELS]
    subprocess.run(command, stdout=theirs, env=environment, cwd=ROOT, check=True)
    shown = b""
    while b"own." not in shown:
        shown += os.read(ours, 4096)
    assert max(map(len, shown.splitlines())) == 44


def test_large_things_print_short():
    wide = game_from_dict(recipe(300, 60, 1))
    long = game_from_dict(past_64_bits(25, 1, 1))
    results = [nucleolus(long), analyze(long), statement(long), compare(long, without="1")]
    for thing in (
        wide,
        long,
        long.to_linear_production(),
        ExplicitGame.airport(range(12)),
        *results,
    ):
        lines = repr(thing).splitlines()
        assert len(lines) == 14
        assert len(repr(thing)) < 2000
        assert re.match(r"\.\.\. and", lines[-1])
        assert thing._repr_html_().count("<tr>") == 11
        assert pickle.loads(pickle.dumps(thing)) == thing


def test_names_stay_text_in_a_notebook_and_a_terminal():
    for thing in (ODD, nucleolus(ODD)):
        assert "<b>" not in thing._repr_html_()
        assert "&lt;b&gt;" in thing._repr_html_()
        assert "\x1b" not in repr(thing)


def test_a_share_by_name():
    solution = nucleolus(CAPACITATED.replace(players=list("ABCD")))
    assert solution["C"] == solution.shares["C"] == solution.allocation[2] != Fraction(0)
    with pytest.raises(KeyError):
        solution["E"]
    with pytest.raises(TypeError):
        list(solution)


def test_an_explanation_prints_its_first_terms():
    game = game_from_dict(recipe(40, 1, 1))
    lines = repr(explain(game)).splitlines()
    assert len(lines) == 14
    assert lines[1].split() == ["player", "members", "coefficient", "value"]


NAMES = [f"Firm {letter}" for letter in "ABCDEFGHIJKL"]
TWELVE = ProductionDistributionGame(range(20, 8, -1), range(1, 13), players=NAMES)


def curve_of(game):
    return vary(game, "profit", player="Firm B", start=18, stop=20)


@pytest.mark.parametrize(
    "result_of",
    [
        lambda game: game,
        lambda game: NettingGame([[1, -1]] * 12, 1, players=NAMES),
        lambda game: compare(game, without="Firm A"),
        nucleolus,
        analyze,
        core,
        statement,
        curve_of,
    ],
)
def test_twelve_players_print_whole(result_of):
    result = result_of(TWELVE)
    for shown in (repr(result), result._repr_html_()):
        assert [name for name in NAMES if name not in shown] == []
        assert "..." not in shown


def test_a_plot_names_twelve_players():
    assert sorted(re.findall(r">(Firm \w)<", curve_of(TWELVE).svg)) == NAMES


def first_column(result):
    return re.findall("<tr><td>(.*?)</td>", result._repr_html_())


def test_a_coalition_prints_whole():
    assert first_column(excesses(TWELVE))[8] == "everyone except Firm B and Firm C"


def test_long_names_that_start_alike_print_apart():
    first = "x" * 70 + "1"
    second = "x" * 70 + "2"
    game = ExplicitGame([0, 0, 1], order="binary", players=[first, second])
    assert first_column(nucleolus(game)) == [first, second]
    assert first_column(excesses(game)) == [first, second]
    assert first_column(game) == [first, second, f"{first}+{second}"]


def test_a_long_name_is_cut_where_that_confuses_nothing():
    game = ExplicitGame([0, 0, 1], order="binary", players=["x" * 70, "y"])
    assert first_column(nucleolus(game)) == ["x" * 57 + "...", "y"]
