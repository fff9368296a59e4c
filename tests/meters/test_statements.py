"""What an export states about its times and units is used, or warned of."""

from datetime import datetime, timedelta
from fractions import Fraction

import pytest

from exactpdg import InputError, MeterOptions, read_meters

pytestmark = pytest.mark.filterwarnings("ignore::exactpdg.ReadingWarning")


def export(header, values, start="2026-06-01 12:00", minutes=60):
    first = datetime.fromisoformat(start)
    times = (first + timedelta(minutes=k * minutes) for k in range(len(values)))
    return "\n".join([header, *(f"{t:%Y-%m-%d %H:%M},{v}" for t, v in zip(times, values))])


@pytest.fixture
def read(save):
    """The table of exports saved as a.csv, b.csv and so on."""

    def run(*texts, net=None, profit=(), feed_in=(), **options):
        paths = [save(text, f"{name}.csv") for name, text in zip("abc", texts)]
        net = net or ("*/{member}" if len(texts) > 1 else "{member}")
        chosen = MeterOptions(**options)
        return read_meters(paths, net=net, profit=profit, feed_in=feed_in, options=chosen)

    return run


@pytest.mark.parametrize(
    ("header", "first"),
    [
        ("Time (UTC)", "2026-06-01T14:00+02:00"),
        ("time_gmt", "2026-06-01T14:00+02:00"),
        ("Time UTC+1", "2026-06-01T13:00+02:00"),
        ("Time (CET)", "2026-06-01T12:00+02:00"),
        ("Interval end", "2026-06-01T11:00+02:00"),
        ("EndTimeUTC", "2026-06-01T13:00+02:00"),
        ("Weekend", "2026-06-01T12:00+02:00"),
        ("End,2026-06-30\nTime", "2026-06-01T12:00+02:00"),
    ],
)
def test_the_header_of_the_times_is_read(read, header, first):
    assert read(export(f"{header},A", [1, 2]), timezone="Europe/Rome").times[0] == first


def test_utc_beside_local_times_needs_their_zone(read):
    with pytest.raises(InputError, match="--timezone"):
        read(export("Time (UTC),A", [1, 2]), export("Time (CEST),B", [3, 4]))


def test_a_column_of_local_times_is_not_the_periods_end(read):
    text = export("UTC,Local,A", ["2026-06-01 14:00,1", "2026-06-01 14:15,2"], minutes=15)
    assert read(text).times == ("2026-06-01T12:00+00:00", "2026-06-01T12:15+00:00")


def test_a_file_of_ends_meets_a_file_of_starts(read):
    table = read(export("end,A", [1, 2], "2026-06-01 13:00"), export("start,B", [3, 4]))
    assert table.to_csv() == "time,A,B\n2026-06-01T12:00,1,3\n2026-06-01T13:00,2,4\n"


def test_the_flag_settles_only_the_file_that_does_not_say(read):
    texts = export("time,A", [1, 2], "2026-06-01 13:00"), export("start,B", [3, 4])
    assert read(*texts, time_marks="end").net() == {"A": [1, 2], "B": [3, 4]}


def test_the_flag_overrules_a_lone_header(read):
    assert read(export("end,A", [1, 2]), time_marks="start").times[0] == "2026-06-01T12:00"


def test_a_day_that_runs_to_midnight_is_labelled_by_ends(read):
    table = read(export("t,A", [5, 1, 7, 2], "2026-06-01 06:00", minutes=360), strict=True)
    assert table.times[0] == "2026-06-01T00:00"


@pytest.mark.parametrize("header", ["t", "end"])
def test_prices_that_are_labelled_like_the_readings_move_with_them(read, header):
    texts = [export(f"{header},{n}", [5, 1, 7, 2], "2026-06-01 06:00", 360) for n in "Ap"]
    assert read(*texts, net="a/{member}", profit="b/p").profit == (5, 1, 7, 2)


def test_a_daily_tariff_may_hold_until_its_times(read):
    texts = export("t,A", [1, 2, 1]), "until,p\n06:00,0.5\n13:00,2"
    half = Fraction(1, 2)
    assert read(*texts, net="a/{member}", profit="b/p").profit == (2, half, half)


SPRING = "Time (UTC),A\n2026-03-29 00:00,1\n2026-03-29 01:00,3\n2026-03-29 03:00,2"
METERED = export("t,A", [1, 2])
PRICED = {"net": "a/{member}", "profit": "b/*"}
DOUBTFUL = {
    "a title in UTC": (["All times in UTC\n\n" + METERED], {}, "--timezone UTC"),
    "UTC that changes": ([SPRING], {}, "show a clock change"),
    "two zones": ([export("CET,A", [1]), export("EET,B", [1])], {}, "different zones"),
    "another zone": ([export("t (CEST),A", [1])], {"timezone": "UTC"}, "those of UTC"),
    "a tariff on UTC": ([export("UTC,A", [1]), "t,p\n06:00,3\n22:00,2"], PRICED, "--timezone"),
    "days that end": ([export("end,A", [1, 2], minutes=1440)], {}, "--time-marks end"),
    "a title in kW": (["Load in kW\n\n" + METERED], {}, "--power"),
    "two titles": (["Unit,W\n\n" + METERED, "Unit,kWh\n\n" + export("t,B", [3, 4])], {}, "in w"),
    "cents": ([METERED, export("t,ct/kWh", [31, 20])], PRICED, "in cents"),
    "pence": ([METERED, export("t,Rate p/kWh", [31, 20])], PRICED, "in cents"),
    "a price per MWh": ([METERED, export("t,EUR/MWh", [90, 80])], PRICED, "one mwh"),
    "two currencies": (
        [METERED, export("t,EUR", [3, 3]), export("t,CHF", [1, 1])],
        PRICED | {"feed_in": "c/*"},
        "two currencies",
    ),
    "an overflow": ([export("t,A", [*range(12, 0, -1), 4294967, 3])], {}, "cell B14"),
}


@pytest.mark.parametrize("case", DOUBTFUL)
def test_doubts(read, case):
    texts, options, said = DOUBTFUL[case]
    assert said in " ".join(read(*texts, **options).warnings)


@pytest.mark.parametrize(
    "title", ["Connection of 11 kW", "Made 2026-07-01 08:00 UTC", "Energy in kWh", "Peter W"]
)
def test_titles_that_raise_no_doubt(read, title):
    assert read(f"{title}\n\n{METERED}").warnings == ()


def test_a_title_in_kw_says_nothing_of_the_price(read):
    text = "Load in kW\n\n" + export("t,A in,price", ["1,3", "2,3"])
    assert read(text, net="{member} in", profit="price", power=True).warnings == ()


def test_serial_times(read):
    table = read("t,A\n46174.5,1\n46174.541667,2", time_columns="column A")
    assert table.times == ("2026-06-01T12:00", "2026-06-01T13:00")


def test_the_lettered_hour_of_autumn(read):
    rows = (f"25.10.2026 {hour}:00,{k}" for k, hour in enumerate(["01", "2A", "2B", "03"]))
    assert read("t,A\n" + "\n".join(rows), timezone="Europe/Berlin").times[1:3] == (
        "2026-10-25T02:00+02:00",
        "2026-10-25T02:00+01:00",
    )


def numbered_hours(day, filled, width):
    header = ",".join(f"H{k}" for k in range(1, width + 1))
    return f"day,{header}\n{day}{',1' * filled}{',' * (width - filled)}"


@pytest.mark.parametrize(
    ("day", "filled", "width", "third_and_fourth"),
    [
        ("2026-03-29", 23, 24, ["03:00", "04:00"]),
        ("2026-03-29", 23, 25, ["03:00", "04:00"]),
        ("2026-10-25", 25, 25, ["02:00", "02:00"]),
        ("2026-06-01", 24, 25, ["02:00", "03:00"]),
    ],
)
def test_numbered_hours_across_follow_the_clock(read, day, filled, width, third_and_fourth):
    table = read(numbered_hours(day, filled, width), times="across", strict=True)
    assert [time[-5:] for time in table.times[2:4]] == third_and_fourth


@pytest.mark.parametrize(("filled", "said"), [(23, "--missing zero"), (25, "the day is over")])
def test_an_ordinary_day_has_24_hours(read, filled, said):
    with pytest.raises(InputError, match=said):
        read(numbered_hours("2026-06-01", filled, 25), times="across")
