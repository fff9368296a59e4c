"""Netting games, from Python and from meter exports."""

from fractions import Fraction

import pandas as pd
import pytest
import reference
from hypothesis import given
from support import ROOT

from exactpdg import (
    InputError,
    NettingGame,
    ProductionDistributionGame,
    ReadOptions,
    compare,
    game_from_dict,
    nucleolus,
    owen_allocation,
    production_plan,
    read_game,
    shapley_value,
    statement,
)
from exactpdg.strategies import netting_games

COMMUNITY = ROOT / "examples" / "community.csv"
METERS = ("--meters", "--fill", "profit=2")
NET = [[5, -1, 2], [-3, 4, -2]]
HOURS = [f"2026-06-15 {hour}:00" for hour in (10, 11, 12)]


def export(labels=HOURS, header="time,A,B", net=NET):
    rows = (",".join(map(str, row)) for row in zip(labels, *net))
    return "\n".join([header, *rows]) + "\n"


@given(netting_games(max_players=4, max_periods=3))
def test_each_period_is_the_papers_capacitated_game(game):
    periods = [
        ProductionDistributionGame(
            [c] * len(net), [max(0, -a) for a in net], capacity=[max(0, a) for a in net]
        )
        for c, net in zip(game.profit, zip(*game.net))
    ]
    v = list(map(sum, zip(*map(reference.table, periods))))
    owen = owen_allocation(game)
    for mask, value in enumerate(v):
        assert value == game.value(p for i, p in enumerate(game.players) if mask >> i & 1)
        assert reference.paid(owen, mask) >= value
    assert sum(owen) == v[-1] == sum(c * y for c, y in zip(game.profit, *production_plan(game)))
    assert shapley_value(game) == reference.shapley(v)
    assert game_from_dict(game.to_dict()) == game


def test_owens_point_pays_the_scarcer_side():
    game = NettingGame([["0.5", -1, 2], ["-1.5", 4, -2]], "0.1")
    assert owen_allocation(game) == (Fraction("0.05") + Fraction("0.1") * 2, Fraction("0.1"))


def test_data_frames():
    game = NettingGame(NET, 2, players=["A", "B"], periods=[f"{hour}:00" for hour in HOURS])
    by_time = pd.DataFrame(dict(zip("AB", NET)), index=pd.to_datetime(HOURS))
    assert NettingGame(by_time, 2) == NettingGame(by_time.T, pd.Series(2, by_time.index)) == game
    assert read_game(by_time, ReadOptions(meters=True, fill={"profit": 2})) == game
    with pytest.raises(InputError, match="10:00:00 is given twice"):
        NettingGame(by_time.iloc[[0, 0, 1]], 2)
    with pytest.raises(InputError, match="profit, period 2: -1 is negative"):
        NettingGame(NET, [1, -1, 1])


@pytest.mark.parametrize(
    "times",
    [
        HOURS,
        ["15.06.2026 10:00", "15.06.2026 11:00", "15.06.2026 12:00"],
        ["30-Jun-2026", "1-Jul-2026", "2-Jul-2026"],
        ["20260630", "20260701", "20260702"],
        ["2026-10-25T02:00+02:00", "2026-10-25T02:00+01:00", "2026-10-25T03:00+01:00"],
    ],
)
def test_times_as_text_are_periods(times):
    game = NettingGame(NET, 2, players=["A", "B"], periods=times)
    frame = pd.DataFrame(dict(zip("AB", NET)), index=times)
    assert NettingGame(frame, 2) == game
    assert NettingGame(frame.reset_index(), 2) == game
    assert read_game(frame, ReadOptions(meters=True, fill={"profit": 2})) == game


@pytest.mark.parametrize(
    "members", [[200101, 200102], ["200101", "200102"], ["10.0.0.11", "10.0.0.12"]]
)
def test_meter_numbers_are_members(members):
    frame = pd.DataFrame([[5, 2, -1], [-3, -4, 2]], members, ["morning", "noon", "dusk"])
    game = NettingGame(frame, 1)
    assert game.players == tuple(map(str, members))
    assert game.value(game.players) == 3 + 2 + 1


def test_a_note_says_that_text_was_taken_for_times():
    game = NettingGame(pd.DataFrame(dict(zip("AB", NET)), ["1-2-10", "1-2-11", "1-2-12"]), 1)
    assert "the rows were read as periods" in game.notes[0]


@pytest.mark.parametrize("as_index", [pd.Index, pd.to_datetime])
def test_a_frame_survives_a_clock_change(as_index):
    times = as_index([f"2026-10-25 0{hour}:00" for hour in (1, 2, 2)])
    game = NettingGame(pd.DataFrame(dict(zip("AB", NET)), times), pd.Series([1, 10, 100], times))
    assert game.value(["A", "B"]) == 3 + 10 + 200


def test_an_error_names_the_first_bad_entry_among_repeats():
    with pytest.raises(InputError, match="net, row 2, column 3: true is not a number"):
        NettingGame([[1, 1, 1], [1, 1, True]], 1)


@pytest.mark.parametrize(
    ("text", "flags"),
    [
        (export(), METERS),
        ("Our meters\n\n" + export(), METERS),
        (export(header="t,A,B,remarks", net=[*NET, "xyz"]), METERS),
        (export(NET[0], "A,B,time", [NET[1], HOURS]), METERS),
        (export(header="time,101,102"), METERS),
        (export(header="time,A,B\n,kWh,kWh"), METERS),
        (export(net=[["5.0", "-1.0", "2.0"], NET[1]]).translate(str.maketrans(",.", ";,")), METERS),
        (export([hour.replace(" ", ",") for hour in HOURS], "date,time,A,B"), METERS),
        (export([f"{k},{hour}" for k, hour in enumerate(HOURS)], ",time,A,B"), METERS),
        (export([f"{hour},{hour[:-1]}9" for hour in HOURS], "from,to,A,B"), METERS),
        (export(["30.06.2026 23:45", "01.07.2026 00:00", "01.07.2026 00:15"]), METERS),
        (export(["6/30/26 11:00 PM", "7/1/26 12:00 AM", "7/1/26 1:00 AM"]), METERS),
        (
            export(["2026-10-25T02:00+02:00", "2026-10-25T02:00+01:00", "2026-10-25T03:00+01:00"]),
            METERS,
        ),
        (export(["2026-01-01", "2026-02-01", "2026-03-01"]), METERS),
        (export(header="t,A,B,spread", net=[*NET, [2] * 3]), ("--meters", "--column", "profit=D")),
        (
            export(header="t,A,B,Total", net=[*NET, [2, 3, 0]]) + "Total,6,-1,5",
            (*METERS, "--totals=skip"),
        ),
    ],
)
def test_exports_that_read_cleanly(cli, save, text, flags):
    ran = cli("solve", save(text), *flags, "--strict", "--format", "json")
    assert ran.json["allocation"] == ["6", "6"], ran.err


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (export([HOURS[0], *HOURS[:2]]), "'2026-06-15 10:00' in rows 2 and 3"),
        (export([*HOURS[:2], "2026-06-15 13:00"]), "between '2026-06-15 11:00' (row 3) and"),
        (export(["1/2/2026", "2/2/2026", "5/2/2026"]), "between '2/2/2026' (row 3) and"),
        (export([1, 2, 4]), "between '2' (row 3) and '4'"),
        (export(header="time,A,Price"), "named like money"),
        (export(header="time,A,Price"), "in place of --fill, use --column profit=C"),
        (export(header="time,A (kW),B (kW)"), "is a power"),
        (export(net=[[1, 2, 3], [4, 5, 6]]), "nothing is earned"),
    ],
)
def test_warnings(cli, save, text, said):
    path = save(text)
    assert said in " ".join(cli("solve", path, *METERS, "--format", "json").json["warnings"])
    assert cli("solve", path, *METERS, "--strict").code == 2
    accepted = (f"--accept={kind}" for kind in ("periods", "names", "units"))
    assert cli("solve", path, *METERS, "--strict", *accepted).code == 0


@pytest.mark.parametrize(
    ("text", "flags", "said"),
    [
        (export(), [], "use --meters"),
        (export(), ["--meters"], "--fill profit=NUMBER"),
        (export(), ["--meters", "--fill", "profit=-1"], "negative"),
        (export(), ["--meters", "--fill", "price=1"], "the only role is profit"),
        (export().split("\n", 1)[1], METERS, "must come first"),
        (export(["h1", "h2", "h3"], "time,A"), METERS, "must come first"),
        (export(net=[[5, "", 2], NET[1]]), METERS, "cell B3"),
        (export(header="time,A,A"), METERS, "has a column already"),
        (export(header="time,A"), METERS, "names every member's column"),
        (export(NET[0], "A,B", NET[1:]), METERS, "must label the periods"),
        (export(header="time,A (kWh),B (Wh)"), METERS, "different units"),
        (
            export(range(9), "t,A,B,Grid", [[1] * 9, [-3] * 9, [-2] * 9]),
            METERS,
            "'Grid' looks like",
        ),
        (export() + "Total,6,-1\n", METERS, "--totals skip"),
        (export() + ",6,-1\n", METERS, "--skip-row 5"),
    ],
)
def test_errors(cli, save, text, flags, said):
    ran = cli("solve", save(text), *flags)
    assert ran.code == 2, ran.err
    assert said in ran.err


def test_the_pool_pays_each_member(cli):
    game = read_game(COMMUNITY, ReadOptions(meters=True, fill={"profit": "0.12"}))
    figures = statement(game, unit="0.01")
    assert figures.payments is None
    assert not any(figures.stand_alone)
    assert figures.allocation == reference.nucleolus(reference.table(game))
    flags = (COMMUNITY, "--meters", "--fill", "profit=0.12")
    cli("solve", *flags, "--report", "r.html", "--workbook", "w.xlsx")
    assert cli("check", "r.html", "--checker", "both", "--game", *flags).code == 0
    assert "the profit in" in cli("check", "r.html", "--mine", COMMUNITY, *METERS).out


def test_compare_names_the_period():
    game = NettingGame(NET, 2, periods=HOURS)
    (change,) = compare(game, game.replace(net=[[5, -2, 2], NET[1]])).changes
    assert (change.of, change.after) == (("1", HOURS[1]), -2)
    assert nucleolus(game.replace(profit="1/2")).allocation == (Fraction(3, 2),) * 2
