from fractions import Fraction

import openpyxl
import pytest
import reference
from hypothesis import given, settings
from hypothesis import strategies as st
from support import BOUNDS_BIND, EXAMPLE_2, ONE_MARKET, THREE_PLAYERS, cases, fractions

import exactpdg
from benchmarks.games import sole_leader
from exactpdg import ExplicitGame, InputError, game_from_dict, nucleolus, prenucleolus, verify
from exactpdg.strategies import explicit_games, production_distribution_games


def confirm(game, result):
    """Recompute a witness from the game's table and the given amounts alone."""
    witness = result.witness
    v = reference.table(game)
    sign = -1 if getattr(game, "sense", "") == "cost" else 1
    y, x = ([sign * share for share in shares] for shares in (result.allocation, result.nucleolus))
    mask = sum(1 << game.players.index(name) for name in witness.coalition)
    assert (sign * witness.amount, sign * witness.value) == (reference.paid(y, mask), v[mask])
    assert witness.excess == reference.paid(y, mask) - v[mask]
    if witness.kind == "total":
        assert mask == len(v) - 1
        assert witness.excess != 0
        return
    assert witness.excess < witness.required <= reference.paid(x, mask) - v[mask]
    if witness.kind == "level" and not result.tolerance:
        # No coalition that the nucleolus leaves below this level has gained, so y is worse.
        for s in range(len(v)):
            if reference.paid(x, s) - v[s] < witness.required:
                assert reference.paid(y, s) == reference.paid(x, s)
    elif witness.kind != "level":
        assert witness.required == 0
        assert witness.kind == "coalition" or mask.bit_count() == 1


def wrong_answers(case):
    return (
        [case["published_wrong"]]
        if "published_wrong" in case
        else case.get("published_non_nucleolus")
    )


@pytest.mark.parametrize("case", cases("published", wrong_answers))
def test_published_wrong_answers_are_refuted(case):
    game = ExplicitGame(case["values"], order="binary", sense=case["sense"])
    assert verify(game, case["published"]).verdict != "refuted"
    for answer in wrong_answers(case):
        result = verify(game, answer)
        assert result.verdict == "refuted"
        assert result.witness.required - result.witness.excess > result.tolerance
        confirm(game, result)


@settings(max_examples=150)
@given(
    explicit_games(min_players=2) | production_distribution_games(min_players=2),
    st.booleans(),
    st.data(),
)
def test_any_other_allocation_gets_a_true_witness(game, pre, data):
    if isinstance(game, ExplicitGame) and data.draw(st.booleans()):
        game = ExplicitGame([-v for v in game.values], order="binary", sense="cost")
    y = list((prenucleolus if pre else nucleolus)(game).allocation)
    gainer, loser, *_ = data.draw(st.permutations(range(len(y))))
    amount = data.draw(st.sampled_from([Fraction(1, 10**30), Fraction(1, 7), 5]))
    y[gainer] += amount
    y[loser] -= amount * data.draw(st.sampled_from([1, 1, 1, 0]))
    result = verify(game, y, tolerance=0, prenucleolus=pre)
    assert (result.verdict, result.largest_gap) == ("refuted", amount)
    confirm(game, result)


def test_verdicts():
    assert verify(EXAMPLE_2, {"3": "4/3", "1": "10/3", "2": "4/3"}).verdict == "exact"
    assert verify(THREE_PLAYERS, [2.75, 3.75, 5.5]).verdict == "exact"
    close = verify(EXAMPLE_2, [10 / 3, 4 / 3, 4 / 3])
    assert (close.verdict, close.tolerance) == ("within-tolerance", Fraction(10, 3 * 10**9))
    assert (
        verify(EXAMPLE_2, ["3.33", "1.33", "1.33"], tolerance="1/300").verdict == "within-tolerance"
    )
    for bad in ([1, 2], [1, 2, float("nan")]):
        with pytest.raises(InputError, match="allocation"):
            verify(EXAMPLE_2, bad)


def reread(game, written, read, sense="profit"):
    return nucleolus(
        ExplicitGame(exactpdg.export_values(game, written), order=read, sense=sense)
    ).allocation


@pytest.mark.parametrize(
    ("game", "answer", "cause"),
    [
        (EXAMPLE_2, ["3.333", "1.333", "1.333"], "right to 3 decimals"),
        (THREE_PLAYERS, [3.5, 3, 5.5], "in the least core, but wrong from level 2"),
        (BOUNDS_BIND, [3, 3, -4], "It is the prenucleolus"),
        (ONE_MARKET, reference.shapley(reference.table(ONE_MARKET)), "Shapley"),
        (THREE_PLAYERS, [-2.75, -3.75, -5.5], "every sign is reversed"),
        (ONE_MARKET, [18, 63, 27, 99], "Owen"),
        (EXAMPLE_2, [3, 1.5, 1.5], "sum of the markets"),
        (ONE_MARKET, reread(ONE_MARKET, "binary", "lexicographic"), "binary order, read as lex"),
        (ONE_MARKET, reread(ONE_MARKET, "lexicographic", "binary"), "lexicographic order, read as"),
    ],
)
def test_likely_causes(game, answer, cause):
    assert any(cause in found.message for found in verify(game, answer).causes)


def test_cost_and_profit_swapped():
    costs = ExplicitGame([8, 1, 8, 10, 10, 10, 10], order="binary", sense="cost")
    swapped = prenucleolus(ExplicitGame(costs.values, order="binary")).allocation
    for pre in (True, False):
        assert "sense" in [cause.code for cause in verify(costs, swapped, prenucleolus=pre).causes]


def test_no_cause_is_named_when_none_is_true():
    assert verify(EXAMPLE_2, [0, 1, 5]).causes == ()


def test_a_thousand_players():
    game = game_from_dict(sole_leader(1000, 1, 1))
    solution = nucleolus(game)
    y = list(solution.allocation)
    last = solution.levels[-1].coalitions[0]
    (name,) = set(game.players) - set(last)
    y[game.players.index(name)] += Fraction(1, 100)
    y[0] -= Fraction(1, 100)
    witness = verify(game, y, tolerance=0).witness
    assert (witness.kind, witness.level) == ("level", len(solution.levels))
    assert witness.required - witness.excess == Fraction(1, 100)
    assert witness.value == reference.value(game, witness.coalition.mask)


@pytest.mark.parametrize(
    "content",
    [
        '[2.75, "15/4", 5.5]',
        '{"2": 3.75, "1": 2.75, "3": 5.5}',
        '{"players": ["3", "2", "1"], "allocation": ["11/2", "15/4", "11/4"]}',
        "2.750\n3.750\n\n5.500\n",
        "amount\r\n2,75\r\n3,75\r\n5,5".encode("utf-16"),
        "Proposal\nCompany;Share\n3;5,50 €\n1;2,75 €\n2;3,75 €",
    ],
)
def test_allocation_files(cli, save, content):
    ran = cli("verify", save(THREE_PLAYERS.to_dict()), save(content, "answer"), "--format", "json")
    assert (ran.code, ran.json["verdict"]) == (0, "exact")


def test_an_allocation_in_a_workbook(cli, save):
    book = openpyxl.Workbook()
    for share in (2.75, 3.75, 5.5):
        book.active.append([share])
    book.save("answer.xlsx")
    assert "EXACT" in cli("verify", save(THREE_PLAYERS.to_dict()), "answer.xlsx").out


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("1\n2\n", "expected 3 entries"),
        ("1,200\n2\n3", "--allocation-decimal point"),
        ("player,amount\n1,1\n2,1", "no amount for the player '3'"),
        ("player,amount\n1,1\n2,1\n4,1", "cell A4): '4' is not a player"),
        ("player,amount\n1,1\n1,1\n3,1", "'1' is given twice"),
        ("[1, NaN, 2]", "entry 2"),
    ],
)
def test_bad_allocation_files(cli, save, content, message):
    ran = cli("verify", save(THREE_PLAYERS.to_dict()), save(content, "answer"))
    assert ran.code == 2
    assert message in ran.err


def test_a_refutation_on_the_command_line(cli, save):
    ran = cli(
        "verify", save(THREE_PLAYERS.to_dict()), save("[3.5, 3, 5.5]", "answer"), "--format", "json"
    )
    assert (ran.code, fractions(ran.json["nucleolus"])) == (1, fractions("2.75 3.75 5.5"))
    assert (ran.json["witness"]["coalition"], ran.json["witness"]["excess"]) == (["2", "3"], "1/2")


def test_a_large_witness_is_named_in_full(cli, save):
    """With player 2, players 3 to 16 earn 9 each. They are paid 8."""
    game = exactpdg.ProductionDistributionGame([10, 9] + [0] * 28, [1] * 30)
    answer = [39, 9] + [8] * 14 + [10] * 14
    ran = cli("verify", save(game.to_dict()), save(answer, "answer"))
    assert f"Its members: {', '.join(map(str, range(2, 17)))}." in ran.out
