"""Results become DataFrames, with exact amounts and coalitions that read apart."""

import subprocess
import sys
from fractions import Fraction

import pytest
from support import ROOT

from exactpdg import (
    Coalition,
    ExplicitGame,
    ProductionDistributionGame,
    analyze,
    compare,
    core,
    excesses,
    nucleolus,
    vary,
)
from exactpdg.games.coalitions import in_full

GAME = ProductionDistributionGame({"A": 9, "B": 6, "C": 4}, {"A": 2, "B": 7, "C": 3})
CASES = {
    "solution": (lambda: nucleolus(GAME), ["player,share", "A,36", "B,105/2", "C,39/2"]),
    "core": (lambda: core(GAME), ["player,least,greatest", "A,18,48", "B,42,63", "C,12,27"]),
    "empty core": (lambda: core(ExplicitGame.voting([1, 1, 1], 2)), ["player,least,greatest"]),
    "excesses": (
        lambda: excesses(GAME, lowest=2),
        ["coalition,size,excess", "A and B,2,15/2", "C,1,15/2"],
    ),
    "comparison": (
        lambda: compare(GAME, without="A"),
        ["player,before,after", "A,36,", "B,105/2,45", "C,39/2,15"],
    ),
    "curve": (
        lambda: vary(GAME, "profit", player="B", start=6, stop="6.5"),
        ["at,A,B,C", "6,36,105/2,39/2", "13/2,137/4,217/4,39/2"],
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_the_frame_as_csv(case):
    result, lines = CASES[case]
    assert result().to_frame().to_csv().splitlines() == lines


def test_an_analysis_has_a_column_for_each_rule_that_applies():
    table = analyze(GAME).to_frame()
    assert list(table["owen"]) == [18, 63, 27]
    assert "pro_rata" not in table


def test_whole_amounts_stay_fractions():
    assert {type(amount) for amount in core(GAME).to_frame()["least"]} == {Fraction}


def test_excesses_group_and_sort():
    table = excesses(GAME).to_frame()
    assert list(table.sort_index().index) == ["A", "A and B", "A and C", "B", "B and C", "C"]
    assert list(table.groupby("excess").size()) == [2, 2, 1, 1]


def test_names_that_read_like_lists_are_quoted():
    names = ["A", "B", "A and B", "A, B", "everyone", "everyone except A", "'everyone'"]
    table = excesses(ExplicitGame(len, players=names), [1] * 7).to_frame()
    assert table.index.is_unique
    assert table.loc["'A and B'", "size"] == 1


def test_no_name_is_left_out_of_a_large_coalition():
    half = Coalition(2**13 - 1, tuple("abcdefghijklmnopqrstuvwxyz"))
    assert in_full(half) == "a, b, c, d, e, f, g, h, i, j, k, l and m"


def test_without_pandas_the_message_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(ImportError, match="pip install pandas"):
        nucleolus(GAME).to_frame()


def test_pandas_is_not_imported_until_then():
    program = "import sys, exactpdg; print('pandas' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", program], cwd=ROOT).strip() == b"False"
