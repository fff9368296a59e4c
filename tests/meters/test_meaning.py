"""Patterns, signs, clocks and prices, and the advice that errors give."""

from datetime import UTC, datetime, timedelta
from pathlib import Path
from zoneinfo import ZoneInfo

import pytest

from exactpdg import InputError, LimitError, MeterOptions, ReadingWarning, limits, read_meters

NET = ("--net", "{member}")
DAY = "2026-06-01"


def export(header, *rows, minutes=15):
    """The rows, each after the next time from noon."""
    start = datetime(2026, 6, 1, 12)
    times = (start + k * timedelta(minutes=minutes) for k in range(len(rows)))
    return "\n".join([f"time,{header}", *(f"{t:%Y-%m-%d %H:%M},{r}" for t, r in zip(times, rows))])


@pytest.fixture
def table(cli, save):
    """The output's rows, for exports saved as a.csv, b.csv and so on."""

    def run(texts, *flags):
        paths = [save(text, f"{name}.csv").name for name, text in zip("abc", texts)]
        ran = cli("meters", *paths, *flags, "--output", "out.csv")
        return (
            Path("out.csv").read_text(encoding="utf-8").splitlines() if ran.code == 0 else ran.err
        )

    return run


def values(rows):
    return [row.partition(",")[2] for row in rows[1:]]


def test_a_direction_written_as_negative_counts_by_size(table):
    text = export("A in,A out", "2,-9", "3,0")
    assert values(table([text], "--use", "{member} in", "--generation", "{member} out")) == [
        "7",
        "-3",
    ]


def test_mixed_signs_count_as_signed_with_a_warning(save):
    with pytest.warns(ReadingWarning, match="both signs"):
        read = read_meters(save(export("A in,A out", "2,-9", "3,0")), use="{member} *")
    assert read.net() == {"A": [7, -3]}


def test_series_that_no_pattern_matches_are_named(cli, save):
    ran = cli("meters", save(export("A in,air", "2,19")), "--use", "{member} in")
    assert "Left out: 'air'" in ran.out


@pytest.mark.parametrize(
    ("texts", "flags", "message"),
    [
        ([export("A,B", "1,2", "n/a,3")], NET, "cell B3): 'A' has no reading"),
        ([export("A,B", "1,", "2,")], NET, "--missing zero"),
        ([export("A,B", "1,n/a", "2,n/a")], NET, "--missing zero"),
        ([export("A", 5, 7, 6)], ("--use", "{member}", "--cumulative"), "falls from 7 to 6"),
        ([export("A", 1, 2), export("B", 1, 2, minutes=60)], ("--net", "*/{member}"), "unequal"),
        ([export("A,B", *["1,4", "1,", "1,", "1,"] * 8)], (*NET, "--missing", "zero"), "unequal"),
        ([export("A", 1)], ("--use", "{member} in"), "matches no series"),
        ([export("A", 1)], ("--use", "A"), "needs {member}"),
        ([export("A", 1)], ("--use", "{member}", *NET), "matched both"),
        ([export("A kWh,B Wh", "1,2")], ("--net", "{member} *"), "never converted"),
        ([export("A,B", "1,5,2", "1,2")], NET, "more cells than the header"),
        ([export("A", 1, 2).replace("12:00", "12:60")], NET, "cell A2): '2026-06-01 12:60'"),
        ([export("A,B", "1 kWh,2")], NET, "'1 kWh' is not a number"),
        ([export("A,A", "1,2")], NET, "a second series"),
        ([export("A,profit", "1,2")], NET, "cannot be named"),
        ([export("A,B", "1,2", "1,2x", "1,2")], NET, "cell C3): '2x' is not a number"),
        ([export("A", 1, 2), "k,B\n1,5\n2,6"], ("--net", "*/{member}"), "cannot be aligned"),
    ],
)
def test_errors(table, texts, flags, message):
    assert message in table(texts, *flags)


HOURS = "\n".join(f"{DAY},{hour},{hour + 4}" for hour in (1, 2, 3))
UNSETTLED = {
    "missing": ([export("A", 1, "", 3)], NET, ["1", "0", "3"]),
    "dates": (["t,A\n02/03/2026,1\n03/03/2026,2"], NET, ["1", "2"]),
    "decimals": ([f"t;A\n{DAY};1,500"], NET, ["1500"]),
    "copy": ([export("A", 1, 2) + f"\n{DAY} 12:15,2"], NET, ["1", "2"]),
    "untimed": ([export("A", 1, 2) + "\n,3"], NET, ["1", "2"]),
    "untimed in one file": (
        [export("A", 1, 2) + "\n,3", export("B", 4, 5, 6)],
        ("--net", "b/{member}"),
        ["4", "5", "6"],
    ),
    "power": (["k,A\n1,4\n2,8"], (*NET, "--power"), ["1", "2"]),
    "unlabelled": (["A,B\n4,7\n9,2"], NET, ["4,7", "9,2"]),
    "hours": ([f"day,hour,A\n{HOURS}"], NET, ["5", "6", "7"]),
    "zone": (
        [export("A", 1, 2), f"t,B\n{DAY}T12:00+02:00,3\n{DAY}T12:15+02:00,4"],
        ("--net", "*/{member}"),
        ["1,3", "2,4"],
    ),
    "two numbers": (
        [f"t,meter,kWh\n{DAY} 12:00,7,1\n{DAY} 12:00,8,2\n{DAY} 12:15,7,2\n{DAY} 12:15,8,1"],
        NET,
        ["1,2", "2,1"],
    ),
}


@pytest.mark.parametrize("case", UNSETTLED)
def test_the_first_advice_works(table, case):
    texts, flags, expected = UNSETTLED[case]
    advice = table(texts, *flags).partition(", use ")[2].partition(".")[0]
    assert values(table(texts, *flags, *advice.split())) == expected


def test_a_status_that_mirrors_the_direction_is_no_key(save):
    rows = ["12:00,none,in,", "12:00,ok,out,7", "12:15,ok,in,2", "12:15,none,out,"]
    text = "t,status,way,kWh\n" + "\n".join(f"{DAY} {row}" for row in rows)
    assert [series.name for series in read_meters(save(text)).series] == ["in", "out"]


@pytest.mark.parametrize(
    ("text", "names"),
    [
        (f",t,A\n0,{DAY} 12:00,5\n1,{DAY} 12:15,3", ["A"]),
        (f"meter,t,A\n77,{DAY} 12:00,5\n77,{DAY} 12:15,3", ["A"]),
        (f"{DAY},17\n\n" + export("A,B", "1,2", "3,4"), ["A", "B"]),
        (f"Made,{DAY},Version,3\n" + export("A,B,C", "1,2,3"), ["A", "B", "C"]),
        (f"id,A,B,Total\nstep,QH,QH,\nway,in,out,\n{DAY},1,2,3", ["A/in", "B/out", "Total"]),
        (f"A,B,t\n5,1,{DAY} 12:00\n5,7,{DAY} 12:15", ["A", "B"]),
        (
            f"who,way,day,00:00,12:00\nA,u,{DAY},1,2\n,g,{DAY},1,2\nB,u,{DAY},1,2\n,g,{DAY},1,2",
            ["A/u", "A/g", "B/u", "B/g"],
        ),
        (export("701,702", "1,2", "3,4"), ["701", "702"]),
        (export("A,state,B,state", "1,ok,2,ok", "3,guess,4,ok"), ["A", "B"]),
    ],
)
def test_titles_labels_and_statuses_are_no_series(save, text, names):
    assert [series.name for series in read_meters(save(text)).series] == names


def test_numbered_columns_beside_days_are_asked_about(save):
    path = save(f"day,1,2,3\n{DAY},4,5,6\n")
    with pytest.raises(InputError, match="--times across"):
        read_meters(path)


def test_a_series_that_misses_a_pattern_by_its_case_is_warned_of(table):
    assert "'B IN'" in table([export("A in,B IN", "1,2")], "--use", "{member} in", "--strict")


def test_overlapping_files_are_warned_of(table):
    texts = [export("A", 1, 2), export("A", 1, 2, 3)]
    assert "same readings" in table(texts, "--net", "*/{member}", "--strict")


def test_registers_without_the_flag_are_warned_of(table):
    assert "--cumulative" in table([export("A", *range(500, 510))], *NET, "--strict")


AUTUMN = [datetime(2026, 10, 24, 22, tzinfo=UTC) + timedelta(hours=k) for k in range(6)]
LOCAL = "t,A\n" + "\n".join(
    f"{time.astimezone(ZoneInfo('Europe/Rome')):%d.%m.%Y %H:%M},{k % 4}"
    for k, time in enumerate(AUTUMN)
)


def test_the_repeated_hour_stays_two_periods(table):
    assert table([LOCAL], *NET, "--strict")[3:5] == ["2026-10-25T02:00,2", "2026-10-25T02:00,3"]


def test_local_times_meet_utc_across_a_clock_change(table):
    utc = "t,B\n" + "\n".join(f"{time:%Y-%m-%dT%H:%MZ},{k}" for k, time in enumerate(AUTUMN))
    rows = table([LOCAL, utc], "--net", "*/{member}", "--timezone", "Europe/Rome")
    assert rows[3:5] == ["2026-10-25T02:00+02:00,2,2", "2026-10-25T02:00+01:00,3,3"]


def test_day_rows_leave_the_skipped_hour_empty(table):
    header = ",".join(f"{hour:02}:00" for hour in range(24))
    text = f"who,day,{header}\nA,2026-03-28{',1' * 24}\nA,2026-03-29,1,1,{',1' * 21}"
    assert len(values(table([text], "--net", "{member}", "--key", "who", "--strict"))) == 47


def test_a_tariff_by_time_of_day_less_a_feed_in_price(table):
    texts = [export("A", 1, 2, 3), "from,price\n06:00,0.30\n12:30,0.25"]
    rows = table(texts, "--net", "a/{member}", "--profit", "b/price", "--feed-in", "0.08")
    assert values(rows) == ["1,0.22", "2,0.22", "3,0.17"]


def test_hourly_prices_hold_for_their_quarters(table):
    texts = [export("A", *[1] * 5), export("p", 3, 4, minutes=60)]
    assert values(table(texts, "--net", "a/{member}", "--profit", "b/p")) == ["1,3"] * 4 + ["1,4"]


def test_five_minutes_of_power_stay_exact(table):
    assert values(table([export("A", 1, 3, minutes=5)], *NET, "--power")) == ["1/12", "0.25"]


def test_a_name_cannot_start_a_formula(table):
    assert table([export("=A,B", "1,2")], *NET)[0] == "time,'=A,B"


def test_an_input_is_never_replaced(cli, save):
    path = save(export("A", 1))
    assert "is an input" in cli("meters", path, *NET, "--output", path).err


def test_too_many_readings(save, monkeypatch):
    monkeypatch.setattr(limits, "METER_CELLS", 3)
    with pytest.raises(LimitError, match="members × periods"):
        read_meters(save(export("A,B", "1,2", "3,4")), net="{member}")


def test_an_unknown_zone():
    with pytest.raises(InputError, match="--timezone"):
        MeterOptions(timezone="Atlantis")


@pytest.mark.parametrize("text", [LOCAL, export("A,7", "1.234,-2", "-0.001,3")])
def test_solve_reads_the_table_back_quietly(cli, table, text):
    rows = table([text, export("x", 1)], "--net", "a/{member}", "--profit", "1")
    ran = cli("solve", "out.csv", "--meters", "--show-game", "--format", "json")
    assert len(ran.json["periods"]) == len(rows) - 1
    assert "clock change" not in ran.err.partition("Note:")[0]
