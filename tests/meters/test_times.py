"""Time labels. The expected instants come from the standard library's calendar and zones."""

from datetime import UTC, datetime, timedelta
from itertools import pairwise
from zoneinfo import ZoneInfo

import pytest

from exactpdg import InputError
from exactpdg.io.meters.times import is_time, iso, numbered, read_times


def read(*labels, order=None):
    return read_times(labels, lambda index: f"label {index}", order)


def steps(times):
    return {after - before for before, after in pairwise(times.instants)}


@pytest.mark.parametrize(
    "label",
    [
        "2025-12-31 22:15",
        "2025-12-31T22:15:00.000Z",
        "2025-12-31T23:15+01:00",
        "2025-12-31 17:15:00-05:00",
        "2025-12-31 23:15 CET",
        "2025-12-31 22:14:59.999",
        "31.12.2025 22:15",
        "31.12.2025 22.15",
        "31.12.25, 22:15 Uhr",
        "12/31/2025 10:15 PM",
        "31-Dec-2025 22:15",
        "Wed, Dec 31, 2025 10:15 pm",
        "31. Dezember 2025 22:15",
        "31 déc. 2025 22h15",
        "31 de diciembre de 2025 22:15",
        "202512312215",
        "20251231T221500Z",
        "2025-12-31 22:15-22:30",
        "31.12.2025 22:15 - 31.12.2025 22:30",
        "1767219300",
        "1767219300000",
    ],
)
def test_spellings_of_one_instant(label):
    assert read(label).instants == [datetime(2025, 12, 31, 22, 15, tzinfo=UTC).timestamp()]


@pytest.mark.parametrize("text", ["", "Total", "12", "1.25", "901", "1-1:1.8.0", "25:00", "May 3"])
def test_what_is_no_time(text):
    assert not is_time(text)


def test_24_00_is_the_next_midnight():
    assert iso(read("2026-02-28 24:00").walls[0]) == "2026-03-01T00:00"


def test_an_end_that_stays_is_an_offset():
    times = read("2026-05-03 04:30-05:00", "2026-05-03 04:45-05:00")
    assert [label.offset for label in times.moments] == [-18000, -18000]


def test_days_that_read_two_ways_are_asked_about():
    with pytest.raises(InputError, match="label 0.*2026-05-03, use --date-order day-first"):
        read("03/05/2026", "04/05/2026")


def test_one_late_day_settles_the_order():
    assert steps(read("05/12/2026", "05/13/2026")) == {86400}


@pytest.mark.parametrize("zone", ["Europe/Paris", "Europe/Lisbon", "America/Chicago"])
@pytest.mark.parametrize("direction", [1, -1])
def test_a_year_of_local_hours_has_even_steps(zone, direction):
    start = datetime(2026, 1, 1, tzinfo=UTC)
    hours = (start + timedelta(hours=k) for k in range(8760))
    labels = [f"{hour.astimezone(ZoneInfo(zone)):%Y-%m-%d %H:%M}" for hour in hours]
    assert steps(read(*labels[::direction])) == {3600 * direction}


def test_a_repeat_on_another_day_is_no_clock_change():
    assert read(*(f"2026-10-18 0{hour}:00" for hour in (1, 2, 2, 3))).clock is None


def test_a_day_of_25_numbered_hours():
    days = read(*["2026-10-25"] * 25, "2026-10-26")
    assert steps(numbered(days, [*range(1, 26), 1])) == {3600}
