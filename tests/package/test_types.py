"""mypy accepts what runs, and catches what would not. Results are pleasant to use and to print."""

import doctest
import re
import subprocess
import sys

import pytest
import reference
from support import ONE_MARKET, ROOT

import exactpdg
from benchmarks.games import recipe
from exactpdg import analyze, conform, game_from_dict, nucleolus

PROGRAM = """
from decimal import Decimal
from fractions import Fraction
from typing import assert_type
import numpy as np
from flint import fmpq
from exactpdg import *

game = ProductionDistributionGame([9, "6.5", Fraction(1), Decimal(2), fmpq(1)], np.arange(5))
table = ExplicitGame(lambda group: len(group), players=["A", "B"])
ProductionDistributionGame({"A": {"x": 1}}, [(k, k) for k in range(2)], capacity=[None, 1e999])
ProductionDistributionGame(from_floats([[0.1]]), from_floats({"A": 0.5}))
NettingGame(iter([[np.int64(1)]]), "0.1").replace(profit=[2])
assert_type(game.replace(demand=range(5)), ProductionDistributionGame)
assert_type(from_floats([0.1, 2]), list[Fraction])
verify(game, nucleolus(game, "sweep")), excesses(game, nucleolus(game)), market_sum(game)
assert_type(nucleolus(game) in core(game), bool)
nucleolus(table, weights=len), nucleolus(table, weights=lambda group: 1 + len(group))
nucleolus(table, weights="equal")  # wrong
game.replace(demnd=[1])  # wrong
table.replace(demand=[1])  # wrong
nucleolus(game, "simplex")  # wrong
statement(game, method="simplex")  # wrong
ProductionDistributionGame(profit=[0.1, 0.2], demand=[1, 2])  # wrong
ProductionDistributionGame({"A": 0.1}, {"A": 1})  # wrong
NettingGame([[1]], 0.5)  # wrong
market_sum(table)  # wrong
from_floats([0.1]).upper()  # wrong
vary(game, "margin", start=0, stop=1)  # wrong
"""
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(pycon|python)\b[^\n]*\n(.*?)^```", re.MULTILINE | re.DOTALL)


def programs_in(page):
    """A page's pycon blocks are one session, and each python block is a program of its own."""
    session = ""
    for language, block in BLOCK.findall(page.read_text(encoding="utf-8")):
        if language == "python":
            yield block
        else:
            session += "".join(line.source for line in doctest.DocTestParser().get_examples(block))
    if session:
        yield session


@pytest.fixture(scope="module")
def mypy(tmp_path_factory):
    """Its runs share a cache, so the packages are read once."""
    cache = tmp_path_factory.mktemp("mypy")

    def run(*paths):
        flags = ["--strict", "--follow-imports=silent", f"--cache-dir={cache}"]
        command = [sys.executable, "-m", "mypy", *flags, *paths]
        return subprocess.run(command, capture_output=True, text=True, cwd=ROOT)

    return run


@pytest.mark.long
def test_mypy(mypy, tmp_path):
    path = tmp_path / "program.py"
    path.write_text(PROGRAM)
    ran = mypy(path)
    flagged = {int(line) for line in re.findall(r"program\.py:(\d+): error", ran.stdout)}
    marked = {k for k, line in enumerate(PROGRAM.split("\n"), 1) if line.endswith("# wrong")}
    assert flagged == marked, ran.stdout


@pytest.mark.parametrize(
    "page", [page for page in PAGES if any(programs_in(page))], ids=lambda page: page.name
)
@pytest.mark.sampled
def test_the_manuals_examples_pass_mypy(mypy, page, tmp_path):
    for number, program in enumerate(programs_in(page), 1):
        (tmp_path / f"example_{number}.py").write_text(program, encoding="utf-8")
    ran = mypy("--pretty", *tmp_path.glob("*.py"))
    assert ran.returncode == 0, ran.stdout + ran.stderr


def test_a_solution_serves_as_an_allocation():
    solution = nucleolus(ONE_MARKET)
    backwards = ONE_MARKET.replace(
        players=list("4321"), profit=ONE_MARKET.profit[::-1], demand=ONE_MARKET.demand[::-1]
    )
    assert exactpdg.verify(backwards, solution).verdict == "exact"
    assert exactpdg.worst_excess(ONE_MARKET, solution).excess == solution.least_core_value
    assert exactpdg.round_allocation(ONE_MARKET, solution).total == sum(solution.allocation)
    assert conform(lambda request: nucleolus(game_from_dict(request["game"])), games=4).passed


def test_empty_steps_say_why():
    steps = nucleolus(ONE_MARKET).steps
    assert steps == ()
    assert "primal-dual" in repr(steps)
    with pytest.warns(UserWarning, match="primal-dual"):
        assert not [*steps]


def test_results_print_briefly():
    game = game_from_dict(recipe(60, 2, 1))
    solution = nucleolus(game)
    for result in (
        exactpdg.verify(game, [1] * 60),
        exactpdg.round_allocation(game, solution),
        exactpdg.check_certificate(solution.certificate),
    ):
        assert len(repr(result)) < 1000
    assert "owen" in repr(analyze(ONE_MARKET))


def test_separable_costs_is_the_gately_point():
    """All have one ratio of what their leaving costs the others to what it costs themselves."""
    x = analyze(ONE_MARKET).separable_costs
    v = reference.table(ONE_MARKET)
    assert len({(v[15] - x[i] - v[15 ^ 1 << i]) / (x[i] - v[1 << i]) for i in range(4)}) == 1


def test_conform_stops_when_nothing_runs():
    calls = []

    def crash(request):
        calls.append(request)
        raise ZeroDivisionError

    result = conform(crash)
    assert len(calls) == 6
    assert result.not_run == 75
    assert not result.passed


def test_conform_goes_on_after_answers_of_the_wrong_length():
    assert conform(lambda request: [1] * (request["players"] - 2), games=30).not_run == 0
