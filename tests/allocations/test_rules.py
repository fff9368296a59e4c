"""The simple rules against their definitions, on the full table of values."""

from fractions import Fraction
from itertools import permutations

import pytest
import reference
from hypothesis import given, settings
from known_games import GAMES, sign_and_table
from support import BOUNDS_BIND, CAPACITATED, FULL, PARCELS

from benchmarks.games import recipe, regional
from exactpdg import ExplicitGame, LimitError, analyze, export_values, game_from_dict, limits
from exactpdg.allocations.analysis import Attempts, other_rules
from exactpdg.allocations.equal_profit import equal_profit
from exactpdg.allocations.stability import StabilityTest
from exactpdg.solvers import methods


def lexicographic_equal_profit(v):
    """One program for the least spread, then one for each pair to see whether it is stuck there."""
    n = (len(v) - 1).bit_length()
    alone = [Fraction(v[1 << i]) for i in range(n)]
    core = [([*reference.indicator(s, n), 0], v[s]) for s in range(1, 2**n - 1)]
    equal = [([1] * n + [0], v[-1])]
    gaps = []
    for i, j in permutations(range(n), 2):
        gap = [0] * n
        gap[i] = 1 / alone[i]
        gap[j] = -1 / alone[j]
        gaps.append(gap)
    point = [v[-1], 0]
    while gaps:
        rows = core + [([-a for a in gap] + [1], 0) for gap in gaps]
        best = reference.maximise([0] * n + [-1], rows, equal)
        if best == "infeasible":
            return None
        spread = -best[0]
        point = best[1]
        held = [*equal, ([0] * n + [1], spread)]
        for gap in list(gaps):
            if -reference.maximise([-a for a in gap] + [0], rows, held)[0] == spread:
                gaps.remove(gap)
                equal.append(([*gap, 0], spread))
    return tuple(point[:n])


@given(GAMES)
def test_the_rules_with_a_formula(game):
    sign, v = sign_and_table(game)
    n = len(game.players)
    found = analyze(game)
    v = [sign * Fraction(value) for value in v]
    alone = [v[1 << i] for i in range(n)]
    added = [v[-1] - v[-1 - (1 << i)] for i in range(n)]
    assert found.proportional == (
        tuple(v[-1] * a / sum(alone) for a in alone) if sum(alone) else None
    )
    assert sum(found.equal_gain) == v[-1]
    assert len({x - a for x, a in zip(found.equal_gain, alone)}) == 1
    left = v[-1] - sum(added)
    benefit = sum(alone) - sum(added)
    if benefit:
        expected = [m + left * (a - m) / benefit for a, m in zip(alone, added)]
        assert list(found.separable_costs) == expected
    else:
        assert found.separable_costs == (None if left else tuple(added))
    for verdict in found.stability:
        x = getattr(found, verdict.rule)
        shortfalls = [sign * (v[s] - reference.paid(x, s)) for s in range(2**n)]
        assert verdict.in_core == (max(shortfalls) == 0)
        if not verdict.in_core:
            assert verdict.shortfall == max(shortfalls) == shortfalls[verdict.would_leave.mask]


@settings(max_examples=100 if FULL else 30)
@given(GAMES)
def test_equal_profit(game):
    sign, v = sign_and_table(game)
    found = analyze(game)
    alone = [v[1 << i] for i in range(len(game.players))]
    expected = None if min(alone) <= 0 <= max(alone) else lexicographic_equal_profit(v)
    if expected is not None:
        expected = tuple(sign * x for x in expected)
    assert found.equal_profit == expected
    assert ("equal_profit" in dict(found.omitted)) == (expected is None)


def test_later_rounds_settle_what_the_largest_difference_leaves_open():
    """1 gains nothing and 2 gains 60%. Between them, 3 and 4 must share 8 and so gain 40% each."""
    values = [10 * mask.bit_count() for mask in range(1, 16)]
    for mask, value in {0b1110: 44, 0b0011: 26, 0b1101: 38, 0b1111: 54}.items():
        values[mask - 1] = value
    assert equal_profit(ExplicitGame(values, order="binary")) == (10, 16, 14, 14)


@pytest.mark.parametrize("document", [recipe(9, 4, 1), regional(9, 12, 3), recipe(9, 1, 2)])
@pytest.mark.parametrize("method", ["branching", "separation"])
def test_equal_profit_with_each_search(monkeypatch, document, method):
    game = game_from_dict(document)
    expected = equal_profit(ExplicitGame(export_values(game, "binary"), order="binary"))
    choose = methods.choose
    monkeypatch.setattr(methods, "choose", lambda game, _: choose(game, method))
    assert equal_profit(game) == expected


@pytest.mark.parametrize("seed", range(8))
def test_the_rules_are_right_with_the_local_search_off(monkeypatch, seed):
    game = game_from_dict((recipe if seed % 2 else regional)(9, 6, seed))
    v = [0, *export_values(game, "binary")]
    expected = analyze(ExplicitGame(v, order="binary"))
    choose = methods.choose
    monkeypatch.setattr(methods, "choose", lambda game, _: choose(game, "branching"))
    monkeypatch.setattr("exactpdg.solvers.branching.local_search.STARTS", 0)
    found, verdicts = other_rules(game, Attempts())
    assert found.get("equal_profit") == expected.equal_profit
    for rule, verdict in verdicts.items():
        assert verdict.in_core == reference.in_core(v, found[rule])
        if not verdict.in_core:
            mask = verdict.would_leave.mask
            assert verdict.shortfall == v[mask] - reference.paid(found[rule], mask) > 0


def test_past_the_limits_only_a_simple_coalition_can_answer(monkeypatch):
    monkeypatch.setattr(limits, "PRICED_PLAYERS", 3)
    monkeypatch.setattr(limits, "BRANCHING_PLAYERS", 3)
    test = StabilityTest(CAPACITATED)
    v = reference.table(CAPACITATED)
    verdict = test("all to the first", (v[-1], 0, 0, 0))
    assert (verdict.shortfall, verdict.would_leave.mask) == (v[0b1110], 0b1110)
    with pytest.raises(LimitError):
        test("nucleolus", reference.nucleolus(v))


def test_the_command(cli, save):
    result = cli("analyze", PARCELS, "--format", "json").json
    assert result["proportional"] == result["equal_profit"]
    assert result["stability"]["equal_gain"] == {
        "in_core": True,
        "would_leave": None,
        "shortfall": None,
    }
    empty = save(BOUNDS_BIND.to_dict())
    result = cli("analyze", empty, "--format", "json").json
    assert result["proportional"] is result["equal_profit"] is None
    assert result["stability"]["equal_gain"]["would_leave"] == ["1", "2"]
    assert "Better off apart, by about 8.6667: 1 and 2." in cli("analyze", empty).out


def test_a_report_gives_up_on_a_slow_rule_before_analyze_does(cli, save, monkeypatch):
    monkeypatch.setattr(methods, "_bounded", lambda *_: None)
    monkeypatch.setattr("exactpdg.report.sections.RULES_BUDGET_DIVISOR", limits.BRANCHING_WORK)
    path = save(recipe(6, 4, 1))
    assert cli("solve", path, "--report", "r.html").code == 0
    assert "use exactpdg analyze" in (path.parent / "r.html").read_text(encoding="utf-8")
    assert cli("analyze", path, "--format", "json").json["equal_profit"]
