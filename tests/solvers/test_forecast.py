"""The forecast of a tree, and the progress and refusals that rest on it."""

import re
from random import Random

import pytest

from benchmarks import games
from exactpdg import LimitError, game_from_dict, limits, nucleolus, work_budget
from exactpdg.solvers.branching import outlook
from exactpdg.solvers.branching.forecast import nodes_below
from exactpdg.solvers.branching.method import Branching
from exactpdg.solvers.branching.tree_search import TreeSearch
from exactpdg.work.budget import BudgetSpent, Meter
from exactpdg.work.progress import listening

MONTH = game_from_dict(games.community(19, 10, 1))


@pytest.fixture(scope="module")
def solved():
    """Bounds, the true floors, and the nodes of a tree that is grown whole for them."""
    search = Branching(MONTH)
    search.nucleolus()
    _, _, floors = search._attempt(1)
    tree = TreeSearch(search.bounds)
    assert tree.shortfalls(floors, lambda _: None) == []
    return search.bounds, floors, len(tree.written()["nodes"])


def forecast(solved, width, seed):
    bounds, floors, _ = solved
    return nodes_below(bounds, floors, TreeSearch(bounds).open_nodes(), width, Random(seed))


@pytest.fixture
def early_forecasts(monkeypatch):
    """Every number of steps shrinks alike, so that a small game stands for a large one."""
    for name in ("FIRST_FORECAST", "LONGEST_WAIT", "SETTLED"):
        monkeypatch.setattr(outlook, name, getattr(outlook, name) >> 6)
    monkeypatch.setattr(limits, "BRANCHING_WORK", limits.BRANCHING_WORK >> 6)


def refusal_of(game):
    with pytest.raises(LimitError) as caught:
        nucleolus(game)
    return str(caught.value)


def test_a_walk_that_keeps_every_node_counts_the_tree(solved):
    assert forecast(solved, 10**6, 0) == solved[2]


def test_narrow_walks_are_right_on_average(solved):
    mean = sum(forecast(solved, 8, seed) for seed in range(8)) // 8
    assert solved[2] * 2 // 3 < mean < solved[2] * 3 // 2


def test_a_walk_spends_no_budget(solved):
    meter = solved[0].meter
    before = meter.spent
    forecast(solved, 4, 0)
    assert meter.spent == before


def test_the_budget_holds_again_after_work_aside():
    meter = Meter()
    with meter.aside():
        meter.spend(2 * limits.BRANCHING_WORK)
    with pytest.raises(BudgetSpent):
        meter.spend(2 * limits.BRANCHING_WORK)


def test_a_hopeless_game_is_refused_with_most_of_its_budget_left(early_forecasts):
    search = Branching(game_from_dict(games.community(34, 30, 1)))
    with pytest.raises(BudgetSpent, match="cannot end within its budget"):
        search.nucleolus()
    assert search.bounds.meter.percent < 50


def test_no_budget_is_suggested_for_a_proof_too_large_to_check(early_forecasts, monkeypatch):
    monkeypatch.setattr(outlook, "MOST_NODES", 10)
    with work_budget("1/8"):
        assert "no --budget is likely to do" in refusal_of(MONTH)


@pytest.mark.long
def test_the_suggested_budget_does(early_forecasts):
    with work_budget("1/8"):
        suggested = re.search(r"--budget (\d+), or", refusal_of(MONTH))[1]
    with work_budget(suggested):
        assert nucleolus(MONTH).method == "branching"


def test_a_refusal_is_the_same_each_time(early_forecasts):
    with work_budget("1/8"):
        assert refusal_of(MONTH) == refusal_of(MONTH)


@pytest.mark.parametrize("document", [games.regional(20, 10, 1), games.community(17, 5, 1)])
def test_forecasts_leave_the_proof_as_it_is(document, monkeypatch):
    game = game_from_dict(document)
    unwatched = nucleolus(game, "branching").certificate
    monkeypatch.setattr(outlook, "FIRST_FORECAST", 1)
    assert nucleolus(game, "branching").certificate == unwatched


def test_progress_tells_how_much_of_the_tree_is_done(early_forecasts):
    said = []
    with listening(said.append):
        nucleolus(MONTH)
    percents = [int(percent) for percent in re.findall(r"about (\d+)% of the tree", str(said))]
    assert percents[0] < percents[-1] < 100


@pytest.mark.parametrize(
    "document",
    [
        games.community(17, 2, 1),
        games.tight(23, 6, 1),
        games.workshop(23, 6, 1),
        games.recipe(26, 26, 3),
    ],
)
def test_a_spent_budget_names_owens_rule(document):
    with work_budget("1e-9"):
        assert "--rule owen" in refusal_of(game_from_dict(document))


@pytest.mark.parametrize("document", [games.community(151, 1, 1), games.recipe(301, 2, 1)])
def test_too_many_players_names_owens_rule(document):
    assert "--rule owen" in refusal_of(game_from_dict(document))


def test_a_limit_that_owens_rule_shares_does_not_name_it(monkeypatch):
    monkeypatch.setattr(limits, "RESOURCES", 3)
    assert "owen" not in refusal_of(game_from_dict(games.workshop(9, 4, 1)))
