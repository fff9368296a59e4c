"""A bug in either side's scaling, valuation or parsing gives the right answer or none."""

import sys
from dataclasses import replace
from fractions import Fraction
from functools import cache

import pytest
import reference

from exactpdg import (
    CheckError,
    ExplicitGame,
    LinearProductionGame,
    NettingGame,
    ProductionDistributionGame,
    game_from_dict,
    nucleolus,
    read_game,
)
from exactpdg.games import integer_markets, integer_meters, planner, scaling
from proofs_checks import document, games, production, rationals

PROFIT = [[10, 3], ["6.5", 7], ["4.2", 1]]
DEMAND = [[2, 1], [7, 2], [3, 5]]
VALUES = ["1/2", "6/5", "13/3", "1/4", 5, "7/2", 9]
GAMES = {
    "separation": ProductionDistributionGame(PROFIT, DEMAND),
    "enumeration": ProductionDistributionGame(PROFIT, DEMAND),
    "branching": ProductionDistributionGame(PROFIT, DEMAND),
    "sweep": ProductionDistributionGame([row[0] for row in PROFIT], ["1/2", "7/3", 3]),
    "capacities": ProductionDistributionGame(PROFIT, DEMAND, capacity=["5/2", "17/3", 9]),
    "linear": LinearProductionGame(
        [["1/2", 1], [1, "4/3"]], ["6.5", "8.2"], [["1/2", 0], [1, "7/3"], [4, 2]]
    ),
    "netting": NettingGame(
        [["1/2", -3, 4], [-2, "7/3", -1], [-1, 2, 1], [3, -1, -2], [1, 1, -5], [0, -2, 2]], "0.3"
    ),
    "table": ExplicitGame(VALUES, order="binary"),
    "costs": ExplicitGame([-Fraction(v) for v in VALUES], order="binary", sense="cost"),
}


def everywhere(monkeypatch, module, name, wrap):
    """Replace a function in every module that has imported it."""
    honest = getattr(module, name)
    for other in [
        m for key, m in sys.modules.items() if key.startswith(("exactpdg", "proofs_checks"))
    ]:
        if vars(other).get(name) is honest:
            monkeypatch.setattr(other, name, wrap(honest))


def method(monkeypatch, owner, name, wrap):
    monkeypatch.setattr(owner, name, wrap(getattr(owner, name)))


def one_more(honest):
    return lambda *given: honest(*given) + 1


def first_doubled(honest):
    return lambda *given: [2 * v if k == 1 else v for k, v in enumerate(honest(*given))]


def with_tables_doubled(monkeypatch):
    def doubled(honest):
        return lambda game: (2 * honest(game)[0], honest(game)[1])

    for kind in {type(game) for game in GAMES.values()}:
        method(monkeypatch, kind, "_table", doubled)


BUGS = {
    "solver: max for lcm": lambda p: p.setattr(scaling, "lcm", max),
    "solver: scales one entry twice": lambda p: everywhere(p, scaling, "times", first_doubled),
    "solver: equation (3)": lambda p: method(p, integer_markets.IntegerMarkets, "value", one_more),
    "solver: the table": with_tables_doubled,
    "solver: a production's value": lambda p: method(
        p, planner.Planner, "solve", lambda f: lambda *g: replace(f(*g), value=f(*g).value * 2)
    ),
    "solver: netting": lambda p: method(p, integer_meters.IntegerMeters, "value", one_more),
    "checker: netting": lambda p: method(p, games.Netting, "value", one_more),
    "checker: max for lcm": lambda p: p.setattr(rationals, "lcm", max),
    "checker: scales one entry twice": lambda p: everywhere(p, rationals, "scaled", first_doubled),
    "checker: misreads numbers": lambda p: everywhere(
        p, rationals, "number", lambda f: lambda *g: f(*g) * 2
    ),
    "checker: equation (3)": lambda p: method(p, games.Markets, "value", one_more),
    "checker: the table": lambda p: method(p, games.Table, "value", one_more),
    "checker: revenue": lambda p: everywhere(p, production, "revenue", one_more),
}


@cache
def textbook_answers():
    return {name: reference.nucleolus(reference.table(game)) for name, game in GAMES.items()}


@pytest.mark.parametrize("bug", BUGS)
def test_the_result_is_right_or_withheld(monkeypatch, bug):
    truths = textbook_answers()
    documents = {name: game.to_dict() for name, game in GAMES.items()}
    BUGS[bug](monkeypatch)
    withheld = 0
    for name, given in documents.items():
        chosen = name if name in ("separation", "enumeration", "branching", "sweep") else "auto"
        try:
            found = nucleolus(game_from_dict(given), chosen).allocation
        except CheckError:
            withheld += 1
            continue
        assert tuple(-x if name == "costs" else x for x in found) == truths[name]
    assert withheld


def test_the_checkers_parser_never_reads_a_game(monkeypatch, save):
    everywhere(
        monkeypatch, document, "parse_json", lambda f: lambda text: f(text.replace("9", "8"))
    )
    everywhere(monkeypatch, rationals, "number", one_more)
    for game in GAMES.values():
        assert read_game(save(game.to_dict())) == game
