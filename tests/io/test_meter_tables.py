"""The table that `--meters` reads: its times, its doubts, and its months."""

import random
import shlex
from datetime import datetime, timedelta
from fractions import Fraction
from itertools import accumulate

import pytest
from layouts import as_csv, as_xlsx

from exactpdg import InputError, LimitError, ReadOptions, limits, read_game, read_games

pytestmark = pytest.mark.filterwarnings("ignore::exactpdg.ReadingWarning")
METERS = ("--meters", "--fill", "profit=1")
COUNT = 12


def options(**more):
    return ReadOptions(meters=True, fill={"profit": 1}, **more)


def hours(start="2026-06-15 06:00", count=COUNT, form="%Y-%m-%d %H:%M"):
    first = datetime.fromisoformat(start)
    return [(first + timedelta(hours=k)).strftime(form) for k in range(count)]


def readings(count=COUNT):
    draw = random.Random(7).randint
    return {
        "Ash": [draw(100, 900) for _ in range(count)],
        "Box": [-draw(100, 900) for _ in range(count)],
        "Yew": [draw(-900, 900) for _ in range(count)],
    }


def export(labels=None, columns=None, head="time", more=None):
    labels = labels or hours()
    columns = {**(columns or readings(len(labels))), **(more or {})}
    rows = [[head, *columns], *zip(labels, *columns.values())]
    return "\n".join(",".join(map(str, row)) for row in rows) + "\n"


NET = readings()
SUMS = [sum(period) for period in zip(*NET.values())]
AUTUMN = [f"2026-10-25 0{hour}:00" for hour in (0, 1, 2, 2, 3, 4)]

# A column that is no member.
STRANGERS = {
    "No": range(1, COUNT + 1),
    "stamp": [1_781_503_200 + 3600 * k for k in range(COUNT)],
    "shift": [k % 4 + 1 for k in range(COUNT)],
    "area": [55] * COUNT,
    "band": ["0.21"] * 6 + ["0.34"] * 6,
    "Outside °F": [61, 63, 62, 66, 70, 69, 73, 71, 68, 67, 64, 60],
    "Everyone": [total + k % 2 for k, total in enumerate(SUMS)],
    "holiday": [0] * 7 + [1] * 5,
    "Bought": [max(0, -total) for total in SUMS],
    "Feeder": [-total for total in SUMS],
}


@pytest.mark.parametrize("name", STRANGERS)
def test_a_column_that_is_no_member_is_named(save, name):
    (warning,) = read_game(save(export(more={name: STRANGERS[name]})), options()).warnings
    assert repr(name) in warning
    assert "exactpdg meters" in warning


@pytest.mark.parametrize("name", STRANGERS)
def test_the_first_remedy_leaves_the_members(cli, save, name):
    path = save(export(more={name: STRANGERS[name]}))
    with pytest.raises(InputError) as refusal:
        read_game(path, options(strict=True))
    flags = refusal.value.remedies[0].flags
    ran = cli("solve", path, *METERS, *flags, "--strict", "--format", "json")
    assert ran.json["players"] == list(NET), shlex.join(flags)


DOUBTFUL = {
    "registers": (
        export(columns={k: list(accumulate(v, initial=10**7)) for k, v in NET.items()}),
        "cumulative",
    ),
    "registers from 0": (
        export(columns={k: list(accumulate(NET[k])) for k in ("Ash", "Box")}),
        "cumulative",
    ),
    "two directions": (
        export(columns={"Ash_in": NET["Box"], "Ash_out": NET["Ash"], "Yew": NET["Yew"]}),
        "belong to one member: 'Ash_in', 'Ash_out'",
    ),
    "no energy": (
        export(columns=dict(zip(["Ash kWh", "Box kWh", "Wind"], NET.values()))),
        "another unit: 'Wind'",
    ),
    "times across": (
        as_csv([["name", *hours()], *([name, *net] for name, net in NET.items())]),
        "headers are periods",
    ),
    "hours across": (
        as_csv([["name", *range(1, COUNT + 1)], *([name, *net] for name, net in NET.items())]),
        "headers are periods",
    ),
    "a row that is no time": (export() + "Peak,900,-900,1\n", "'Peak' (row 14)"),
    "a row that is no count": (export([*range(1, COUNT), "Peak"]), "'Peak' (row 13)"),
    "a sum among words": (
        export([*"abcd", "e"], {"A": [1, 7, 2, 4, 14], "B": [-3, -1, -5, -2, -11]}),
        "'e' (row 6)",
    ),
    "midnight twice": (
        export(["2026-06-15 23:00", "2026-06-15 24:00", "2026-06-16 00:00"]),
        "in rows 3 and 4",
    ),
    "a repeat on no day of a change": (
        export([label.replace("10-25", "10-14") for label in AUTUMN]),
        "repeated",
    ),
    "a title in kW": ("Load in kW\n\n" + export(), "is a power"),
    "an overflow": (export(more={"Fir": [*NET["Box"][:0:-1], -(2**32)]}), "1,000 times"),
    "generation and net use": (
        export(
            hours(count=16),
            {"pv": [0] * 8 + [5, 7, 9, 8] * 2, "net": [2, 1, 3, 1] * 2 + [-3, -6, -5, -7] * 2},
        ),
        "one member's generation",
    ),
    "a dash": (export(more={"Fir": ["-", *NET["Box"][:0:-1]]}), "may be missing"),
}


@pytest.mark.parametrize("name", DOUBTFUL)
def test_other_doubts(save, name):
    text, said = DOUBTFUL[name]
    assert said in " ".join(read_game(save(text), options()).warnings)


@pytest.mark.parametrize("name", DOUBTFUL)
def test_accepting_settles_them(save, name):
    accepted = options(accept=["names", "units", "periods", "sums", "dashes"])
    assert read_game(save(DOUBTFUL[name][0]), accepted).warnings == ()


@pytest.mark.parametrize(
    ("head", "labels"),
    [
        ("time", AUTUMN),
        ("time", [f"2026-03-29 0{hour}:00" for hour in (0, 1, 3, 4)]),
        ("time", ["2026-10-25T02:00+02:00", "2026-10-25T02:00+01:00", "2026-10-25T03:00+01:00"]),
        ("time", ["2026-06-15T23:00", "2026-06-15T24:00", "2026-06-16T01:00"]),
        ("time", hours("2026-06-30 20:00", form="%Y%m%d%H%M")),
        ("time", ["20260629", "20260630", "20260701"]),
        ("time", ["22:00", "23:00", "00:00", "01:00"]),
        ("date,time", hours("2026-06-30 20:00", form="%d %b %Y,%H:%M")),
        ("date,time", hours("2026-06-30 20:00", form="%Y%m%d,%H:%M")),
        ("date,time", hours("2026-06-30 20:00", form="%Y-%m-%d,%H%M")),
        ("date,time", ["2026-06-30,23:00", "2026-07-01,00:00", ",01:00", ",02:00"]),
        ("time,date", hours("2026-06-30 20:00", form="%H:%M,%Y-%m-%d")),
        ("date,hour", hours("2026-06-30 20:00", form="%d/%m/%Y,%H")),
        ("date,hour", [f"2026-10-25,{hour}" for hour in range(1, 26)] + ["2026-10-26,1"]),
    ],
)
def test_times_that_are_read_quietly(save, head, labels):
    game = read_game(save(export(labels, head=head)), options(strict=True))
    assert game.net == tuple(map(tuple, readings(len(labels)).values()))


@pytest.mark.parametrize(
    "text", [export(more={"remark": ["read; fine"] * COUNT}), '"Our "own" meters\n' + export()]
)
def test_remarks_and_titles_do_not_hide_the_table(save, text):
    assert read_game(save(text), options(strict=True)).net == tuple(map(tuple, NET.values()))


def test_a_repeated_hour_keeps_both_periods(save):
    periods = read_game(save(export(AUTUMN)), options()).periods
    assert periods[2:4] == ("2026-10-25 02:00", "2026-10-25 02:00 (2)")


@pytest.mark.parametrize(
    "names", [["Flat 1A", "Flat 1B", "Flat 2A"], ["Casa Sol", "Casa Mar", "Casa Rio"]]
)
def test_members_whose_names_are_alike_are_not_doubted(save, names):
    text = export(columns=dict(zip(names, NET.values())))
    assert read_game(save(text), options()).warnings == ()


@pytest.mark.parametrize("gap", ["", "n/a", "NaN", "#N/A"])
@pytest.mark.parametrize("write", [as_csv, as_xlsx])
def test_a_missing_reading(save, write, gap):
    path = save(write([["time", "A", "B"], *zip(hours(), [5, gap, 2], [-3, -1, -4])]))
    with pytest.raises(InputError, match=r"cell B3.*--missing zero"):
        read_game(path, options())
    assert read_game(path, options(missing="zero")).net[0] == (5, 0, 2)


def test_a_missing_profit_is_never_zero(save):
    path = save(export(hours(count=3), more={"profit": [1, "", 2]}))
    with pytest.raises(InputError, match=r"cell E3.*write 0"):
        read_game(path, ReadOptions(meters=True, missing="zero"))


def test_long_decimals_stay_exact(save):
    text = export(hours(count=2), {"A": ["0.30000000000000004", "7"], "B": ["-1/3", "-2e-3"]})
    assert read_game(save(text), options()).net == (
        (Fraction(30000000000000004, 10**17), 7),
        (Fraction(-1, 3), Fraction(-1, 500)),
    )


def test_too_many_readings(save, monkeypatch):
    monkeypatch.setattr(limits, "METER_CELLS", 3 * COUNT - 1)
    with pytest.raises(LimitError, match="--meters: readings"):
        read_game(save(export()), options())


def sizes(games):
    return {label: len(game.periods) for label, game in games.items()}


@pytest.mark.parametrize(
    ("span", "expected"),
    [
        ("year", {"2028": 4, "2029": 8}),
        ("Month", {"2028-12": 4, "2029-01": 8}),
        ("week", {"2028-W52": 4, "2029-W01": 8}),
        ("day", {"2028-12-31": 4, "2029-01-01": 8}),
    ],
)
def test_each_takes_its_labels_from_the_times(save, span, expected):
    assert sizes(read_games(save(export(hours("2028-12-31 20:00"))), span, options())) == expected


@pytest.mark.parametrize(
    ("labels", "expected"),
    [
        (["30.06.2026 23:00", "30.06.2026 24:00", "01.07.2026 01:00"], [2, 1]),
        (hours("2026-06-30 01:00", 48), [24, 24]),
        (hours("2026-06-30 00:00", 48), [24, 24]),
        (["2026-06-30T23:00+02:00", "2026-07-01T00:00+02:00", "2026-07-01T01:00+02:00"], [1, 2]),
    ],
)
def test_a_period_belongs_to_the_day_on_which_it_starts(save, labels, expected):
    games = read_games(save(export(labels)), "day", options())
    assert sizes(games) == dict(zip(["2026-06-30", "2026-07-01"], expected))


def test_a_column_comes_before_the_times(save):
    text = export(more={"month": ["May"] * 5 + ["June"] * 7})
    assert sizes(read_games(save(text), "month", options())) == {"May": 5, "June": 7}


def test_a_date_that_reads_two_ways_gives_no_month(cli, save):
    path = save(export(hours(form="03/06/2026 %H:%M")))
    assert "--date-order month-first" in cli("solve", path, *METERS, "--each", "month").err
    assert list(read_games(path, "month", options(date_order="month-first"))) == ["2026-03"]


def test_a_header_may_say_that_the_times_are_ends(save):
    path = save(export(hours("2026-06-30 22:00", 4), head="Interval end"))
    games = read_games(path, "month", options())
    assert [len(game.periods) for game in games.values()] == [3, 1]


def joining(first):
    fir = [""] * first + [-5, -9, -4, -6, -2, -8, -1, -7][first - 4 :]
    return export(hours("2026-06-30 20:00"), more={"Fir": fir})


def test_a_member_is_absent_before_joining(save):
    games = read_games(save(joining(4)), "month", options(strict=True))
    assert [game.players for game in games.values()] == [(*NET,), (*NET, "Fir")]


def test_joining_within_a_month_leaves_missing_readings(save):
    path = save(joining(6))
    with pytest.raises(InputError, match=r"month '2026-07'.*cell E6.*--missing zero"):
        read_games(path, "month", options())
    games = read_games(path, "month", options(missing="zero"))
    assert [len(game.players) for game in games.values()] == [3, 4]


def test_where_takes_one_month(save):
    path = save(joining(4))
    june = read_game(path, options(where={"month": "2026-06"}))
    assert june == read_games(path, "month", options())["2026-06"]


def test_a_report_of_months_is_checked_against_the_export(cli, save):
    path = save(joining(4))
    assert cli("solve", path, *METERS, "--each", "month", "--report", "r.html").code == 0
    assert cli("check", "r.html", "--game", path, *METERS).code == 0


def test_one_who_joined_late_checks_her_own_column(cli, save):
    cli("solve", save(joining(4)), *METERS, "--each", "month", "--report", "r.html")
    rows = (line.split(",") for line in joining(4).splitlines())
    own = save(as_csv([[row[0], row[-1]] for row in rows]), "own")
    ran = cli("check", "r.html", "--mine", own, *METERS)
    assert ran.code == 0, ran.err
