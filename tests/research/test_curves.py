"""The nucleolus as one figure moves, and the check of each piece."""

from fractions import Fraction
from functools import partial
from itertools import pairwise
from random import Random
from xml.etree import ElementTree

import pytest
from faults import bounded_tables
from hypothesis import given, settings
from hypothesis import strategies as st
from support import BOUNDS_BIND, CAPACITATED, EXAMPLE_2, FULL, ONE_MARKET, THREE_PLAYERS

from benchmarks import games
from exactpdg import (
    ExplicitGame,
    InputError,
    LimitError,
    NoImputationError,
    ProductionDistributionGame,
    compare,
    game_from_dict,
    nucleolus,
    prenucleolus,
    vary,
    work_budget,
)
from exactpdg.research.pieces import Pieces
from exactpdg.strategies import explicit_games, production_distribution_games
from exactpdg.work.progress import listening
from proofs_checks import Rejected
from proofs_checks.certificate import read_certificate
from proofs_checks.claims import prove
from proofs_checks.piece import check_piece

EXAMPLES = settings(max_examples=300 if FULL else 20)


def with_entry(game, key, i, j, amount):
    rows = [list(row) for row in getattr(game, key)]
    rows[i][j] = amount
    return game.replace(**{key: rows})


def assert_follows(curve, solve, along):
    """At a drawn point of each piece, on both sides of each breakpoint, and with a real bend."""
    slopes = []
    for (a, x), (b, y) in pairwise(curve.points):
        for part in (Fraction(1, 10**9), along, 1 - Fraction(1, 10**9)):
            at = a + part * (b - a)
            assert curve(at) == solve(at).allocation
        slopes.append([(q - p) / (b - a) for p, q in zip(x, y)])
    assert all(one != other for one, other in pairwise(slopes))


@EXAMPLES
@given(st.data(), st.booleans(), st.fractions(0, 1, max_denominator=50))
def test_a_market_figure(data, capacitated, along):
    game = data.draw(
        production_distribution_games(max_players=5, max_value=9, capacitated=capacitated)
    )
    key = "profit" if capacitated else data.draw(st.sampled_from(["profit", "demand"]))
    i, j = (data.draw(st.integers(0, len(names) - 1)) for names in (game.players, game.markets))
    low = data.draw(st.integers(-4 if key == "profit" else 0, 3))
    high = low + data.draw(st.sampled_from([2, 14]))
    curve = vary(game, key, player=i + 1, market=j + 1, start=low, stop=high)
    assert (curve.points[0].at, curve.points[-1].at) == (low, high)
    assert_follows(curve, lambda at: nucleolus(with_entry(game, key, i, j, at)), along)


@EXAMPLES
@given(st.data(), st.sampled_from([1, -1]), st.fractions(0, 1, max_denominator=50))
def test_a_table_value(data, sign, along):
    game = data.draw(explicit_games(max_players=4, max_value=9))
    game = game.replace(
        values=[sign * v for v in game.values], sense="profit" if sign > 0 else "cost"
    )
    mask = data.draw(st.integers(1, len(game.values)))
    pre = data.draw(st.booleans())
    names = [name for i, name in enumerate(game.players) if mask >> i & 1]

    def solve(at):
        values = [at if s == mask else v for s, v in enumerate(game.values, 1)]
        return (prenucleolus if pre else nucleolus)(game.replace(values=values))

    now = game.values[mask - 1]
    low, high = data.draw(st.sampled_from([(now - 20, now), (now, now + 20)]))
    try:
        curve = vary(game, "value", coalition=names, start=low, stop=high, prenucleolus=pre)
    except NoImputationError:
        with pytest.raises(NoImputationError):
            solve(low)
            solve(high)
    else:
        assert_follows(curve, solve, along)


@pytest.mark.parametrize("document", [games.recipe(8, 12, 1), games.tight(6, 3, 1)])
def test_larger_games(document):
    game = game_from_dict(document)
    curve = vary(game, "profit", player=2, market=1, start=0, stop=1200)
    assert len(curve.points) > 3
    assert_follows(
        curve, lambda at: nucleolus(with_entry(game, "profit", 1, 0, at)), Fraction(1, 3)
    )


def piece(games, floors=None):
    """The checker's verdict on three games. By default the floors are the ends' own levels."""
    proofs = [prove(nucleolus(game).certificate)[1] for game in games]
    own = [[str(level.excess) for level in proof.levels] for proof in proofs[::2]]
    return check_piece(proofs, floors or own)


def along(game, key, *amounts, player=1):
    return [with_entry(game, key, player, 0, amount) for amount in amounts]


def test_the_checker_accepts_a_true_piece_and_rejects_each_fault():
    two = ProductionDistributionGame([9, 6], [2, 7])
    assert piece(along(two, "profit", 1, 2, 4)) == (1, 2, 4)
    other = two.replace(players=["A", "B"])
    for wrong, floors, said in [
        (along(two, "profit", 1, 2, 12), None, "not on the line"),
        (along(two, "profit", 1, 4, 2), None, "does not lie between"),
        (along(two, "profit", 1, 1, 2), None, "differ in 0 figures"),
        ([two, *along(other, "profit", 7, 8)], None, "same players"),
        (along(two, "profit", 1, 2, 3), [["29"], ["20"]], "below its floor"),
        (along(two, "profit", 1, 2, 3), [[], []], "do not match"),
        ([two, *along(two.replace(markets=["x"]), "profit", 7, 8)], None, "same players"),
        (along(two.replace(capacity=[4, 99]), "demand", 1, 2, 3), None, "need not be convex"),
        (along(CAPACITATED, "demand", 1, 2, 3), None, "need not be convex"),
        ([two.replace(capacity=[q, 1]) for q in (1, 2, 3)], None, "need not be convex"),
    ]:
        with pytest.raises(Rejected, match=said):
            piece(wrong, floors)


def with_total(game, total):
    return nucleolus(game.replace(values=[*game.values[:-1], total]))


def test_a_piece_on_which_players_are_held_at_their_own_value():
    held = [c for c in bounded_tables(16) if any(level.get("bounds") for level in c["levels"])]
    assert len(held) > 5
    for game in (game_from_dict(certificate["game"]) for certificate in held):
        curve = vary(game, "value", coalition=game.players, start=5, stop=40)
        assert_follows(curve, partial(with_total, game), Fraction(1, 3))


def test_a_piece_has_one_concept():
    line = along(ProductionDistributionGame([9, 6], [2, 7]), "profit", 1, 2, 3)
    solved = [nucleolus(line[0]), prenucleolus(line[1]), nucleolus(line[2])]
    with pytest.raises(Rejected, match="do not match"):
        check_piece([prove(solution.certificate)[1] for solution in solved], [["28"], ["21"]])


def test_a_piece_needs_checked_certificates():
    line = along(ProductionDistributionGame([9, 6], [2, 7]), "profit", 1, 2, 3)
    with pytest.raises(Rejected, match="not been checked"):
        check_piece([read_certificate(nucleolus(game).certificate) for game in line], [[28], [21]])


def test_three_points_on_a_line_are_not_enough():
    """Floors that meet the middle's are still tested at each end, in a table too."""
    tables = [
        THREE_PLAYERS.replace(values=[1, 2, 6, 5, 7, 8, total]) for total in (12, "12.1", "12.2")
    ]
    first, last = ([level.excess for level in nucleolus(game).levels] for game in tables[::2])
    for shift, said in ((Fraction(1, 100), "condition 3"), (Fraction(100), "do not rise")):
        floors = [[str(e[0] + s), *map(str, e[1:])] for e, s in ((first, shift), (last, -shift))]
        with pytest.raises(Rejected, match=said):
            piece(tables, floors)


@pytest.mark.parametrize("raised_end", [0, 1], ids=["first", "last"])
@pytest.mark.parametrize(
    ("line", "said"),
    [
        (along(ProductionDistributionGame([9, 6], [2, 7]), "profit", 1, 2, 3), "below its floor"),
        ([ExplicitGame([1, 2, total], order="binary") for total in (5, 6, 7)], "condition 3"),
    ],
    ids=["markets", "table"],
)
def test_each_end_has_its_floors_checked(line, said, raised_end):
    """One end's floor is too high. The other's is as much too low, so they meet the middle's."""
    ends = [nucleolus(game).levels[0].excess for game in line[::2]]
    ends[raised_end] += Fraction(1, 100)
    ends[1 - raised_end] -= Fraction(1, 100)
    with pytest.raises(Rejected, match=said):
        piece(line, [[str(floor)] for floor in ends])


@pytest.mark.parametrize(
    ("game", "given", "said"),
    [
        (CAPACITATED, {"input": "demand", "player": 1, "market": 1}, "concave in a demand"),
        (EXAMPLE_2, {"input": "profit", "player": 1}, "market: is needed"),
        (EXAMPLE_2, {"input": "profit", "player": 1, "market": 9}, "not one of the markets"),
        (ONE_MARKET, {"input": "demand", "player": 1, "start": -1}, "at -1: .* is negative"),
        (ONE_MARKET, {"input": "value", "coalition": "1"}, "'profit' or 'demand'"),
        (ONE_MARKET, {"input": "profit", "player": 1, "start": 9}, "must rise"),
        (BOUNDS_BIND, {"input": "value", "coalition": "1,2,3", "start": -1}, "no imputation"),
        (ONE_MARKET.to_linear_production(), {"input": "profit", "player": 1}, "or a table"),
    ],
)
def test_where_it_does_not_apply(game, given, said):
    with pytest.raises(InputError, match=said):
        vary(game, **{"start": 0, "stop": 5} | given)


def test_the_command_and_its_plot(cli, save):
    path = save(ONE_MARKET.replace(players=["<b>&", "B", "C", "D"]).to_dict())
    flags = ("--input", "profit", "--player", "<b>&")
    ran = cli(
        "vary", path, *flags, "--from", "-1/2", "--to", "9", "--plot", "c.svg", "--format", "json"
    )
    assert ran.json["points"][-1] == {
        "at": "9",
        "allocation": [*map(str, nucleolus(ONE_MARKET).allocation)],
    }
    assert "<b>&" in ElementTree.parse("c.svg").getroot().itertext()
    assert cli("vary", path, *flags, "--from", "0", "--to", "9", "--plot", "c.png").code == 2
    changed = cli("compare", path, *flags, "--by", "-5%", "--format", "json").json
    assert changed["changes"][0]["after"] == "171/20"
    expected = nucleolus(with_entry(ONE_MARKET, "profit", 0, 0, "8.55")).allocation
    assert changed["after"] == [*map(str, expected)]
    assert compare(ONE_MARKET, input="profit", player=1, to="8.55").after == expected
    assert cli("compare", path, *flags).code == 2
    assert cli("compare", path, "--by", "1").code == 2


def test_a_tie_gives_no_slope_that_the_capacity_forbids():
    """At 5 the last firm ties with the first, which can serve all. Above 5 it can serve only 9."""
    game = ProductionDistributionGame([5, 2, 8], [3, 4, 6], capacity=[None, 12, 9])
    curve = vary(game, "profit", player=3, start=0, stop=11)
    assert 5 in [point.at for point in curve.points]
    solve = partial(with_entry, game, "profit", 2, 0)
    assert_follows(curve, lambda at: nucleolus(solve(at)), Fraction(1, 3))


@pytest.mark.parametrize("seed", range(200 if FULL else 25))
def test_curves_with_capacities_and_ties(seed):
    """Few distinct profits give ties, and capacities near the demand bind on one side of them."""
    rng = Random(seed)
    n = rng.randint(2, 4)
    m = rng.randint(1, 2)
    profit = [[rng.choice([0, 3, 5, 6]) for _ in range(m)] for _ in range(n)]
    demand = [[rng.randint(0, 7) for _ in range(m)] for _ in range(n)]
    whole = sum(map(sum, demand))
    capacity = [rng.choice([None, whole, rng.randint(whole // 2, whole)]) for _ in range(n)]
    game = ProductionDistributionGame(profit, demand, capacity=capacity)
    player = rng.randrange(n)
    with work_budget("1/20"):
        curve = vary(game, "profit", player=player + 1, market=1, start=0, stop=rng.choice([6, 11]))
    solve = partial(with_entry, game, "profit", player, 0)
    assert_follows(curve, lambda at: nucleolus(solve(at)), Fraction(2, 7))


def test_a_curve_that_finds_no_piece_stops_at_its_budget(monkeypatch):
    monkeypatch.setattr(Pieces, "_extend", lambda *_: None)
    with work_budget("1/2000"), pytest.raises(LimitError, match="budget"):
        vary(ONE_MARKET, "profit", player=2, start=0, stop=12)


def test_progress_always_names_the_point():
    said = []
    with listening(said.append):
        vary(ONE_MARKET, "profit", player=2, market=1, start=0, stop=12)
    assert "curve: point 2; solving" in said
    assert all(message.startswith("curve: point ") for message in said)
