"""One community, written in each shape of export, must give back its own readings."""

import csv
import random
import shlex
from datetime import datetime, timedelta
from fractions import Fraction
from itertools import accumulate

import openpyxl
import pytest

MEMBERS = ["Old Barn", "Café", "Zoë"]
STEP = timedelta(minutes=15)
DAYS = [datetime(2026, 3, day) for day in (12, 13, 14)]
TIMES = [day + k * STEP for day in DAYS for k in range(96)]
_random = random.Random(5)
USE = {name: [Fraction(_random.randrange(900), 100) for _ in TIMES] for name in MEMBERS}
MADE = {name: [Fraction(_random.randrange(900), 100) for _ in TIMES] for name in MEMBERS}
MADE["Zoë"] = [Fraction(0)] * len(TIMES)
SIDES = {"Bezug": USE, "Einspeisung": MADE}
PAIRS = [(name, side) for name in MEMBERS for side in SIDES]
NUMBERS = {name: 700 + k for k, name in enumerate(MEMBERS)}
BY_SIDE = "--use '{member}/Bezug*' --generation '{member}/Einspeisung*'"


def columns(table):
    return [[time, *(table[name][k] for name in table)] for k, time in enumerate(TIMES)]


def paired():
    return columns({pair: SIDES[pair[1]][pair[0]] for pair in PAIRS})


def two_columns_each():
    header = ["Zeit", *(f"{name} {side}" for name, side in PAIRS)]
    total = ["Summe", *(sum(SIDES[side][name]) for name, side in PAIRS)]
    rows = [["Lastgang, März"], ["Stand", datetime(2026, 4, 1)], [], header, *paired()[::-1], total]
    return {"a": rows}, "--use '{member} Bezug' --generation '{member} Einspeisung'"


def two_files():
    roofs = {name: MADE[name] for name in MEMBERS[:2]}
    files = {"load": [["t", *USE], *columns(USE)], "pv": [["t", *roofs], *columns(roofs)[::-1]]}
    return files, "--use 'load/{member}' --generation 'pv/{member}'"


def file_each():
    files = {}
    for name in MEMBERS:
        table = {"load": USE[name], "roof": [40] * len(TIMES), "solar": MADE[name]}
        files[f"home-{name}"] = [[None, *table], *columns(table)]
    return files, "--use 'home-{member}/load' --generation 'home-{member}/solar'"


def power_without_times():
    files = {}
    for side, table in SIDES.items():
        rows = [[k, *(4 * table[name][k - 1] for name in table)] for k in range(1, len(TIMES) + 1)]
        files[side] = [[None, *table], *rows]
    flags = "--use 'Bezug/{member}' --generation 'Einspeisung/{member}'"
    return files, f"{flags} --power --period-minutes 15"


def registers():
    table = {pair: list(accumulate(SIDES[pair[1]][pair[0]], initial=5000)) for pair in PAIRS}
    rows = [*columns(table), [TIMES[-1] + STEP, *(own[-1] for own in table.values())]]
    return {"a": [["t", *map("/".join, PAIRS)], *rows]}, f"{BY_SIDE} --cumulative"


def long_rows():
    statuses = random.Random(1)
    rows = [["Status", "Von", "Uhr", "Bis", "Uhr", "Nr", "Register", "Menge", "Einheit", "Text"]]
    for name, side in PAIRS:
        for time, value in zip(TIMES, SIDES[side][name]):
            start = [time.date(), time.time(), (time + STEP).date(), (time + STEP).time()]
            register = f"{side} {'Tag' if 7 <= time.hour < 22 else 'Nacht'}"
            status = statuses.choice(["gemessen", "geschätzt"])
            rows.append([status, *start, NUMBERS[name], register, value, "kWh", None])
    return {"a": rows}, BY_SIDE


def day_rows():
    periods = [f"{time:%H:%M}-{time + STEP:%H:%M}" for time in TIMES[:96]]
    rows = [["Meter report"], ["Nr", "Kanal", "Tag", *periods, "Total"]]
    for k, day in reversed(list(enumerate(DAYS))):
        for name, side in PAIRS:
            values = SIDES[side][name][96 * k : 96 * k + 96]
            rows.append([NUMBERS[name], side, day.date(), *values, sum(values)])
    return {"a": rows}, BY_SIDE


def stacked_header():
    rows = [
        ["Meter", *(name if side == "Bezug" else None for name, side in PAIRS)],
        ["Direction", *(side for _, side in PAIRS)],
        ["Start", *(TIMES[k // 2] for k in range(len(PAIRS)))],
        ["Interval", *["QH"] * len(PAIRS)],
        ["Count", *[len(TIMES)] * len(PAIRS)],
        ["Spaltensumme", *(sum(SIDES[side][name]) for name, side in PAIRS)],
        ["Unit", *["kWh"] * len(PAIRS)],
    ]
    return {"a": rows + paired()}, "--use '{member}/Bezug' --generation '{member}/Einspeisung'"


def times_across():
    rows = [[name, side, *SIDES[side][name]] for name, side in PAIRS]
    return {"a": [["Name", "Kanal", *TIMES], *rows]}, BY_SIDE


def hour_numbers():
    rows = [[row[0].date(), k % 96 + 1, *row[1:]] for k, row in enumerate(paired())]
    return {"a": [["Tag", "Nr", *map("/".join, PAIRS)], *rows]}, BY_SIDE


def ends_of_periods():
    rows = []
    for time, *values in paired():
        rows.append([time.date(), f"{time + STEP:%H:%M}".replace("00:00", "24:00"), *values])
    return {"a": [["Tag", "Ende", *map("/".join, PAIRS)], *rows]}, BY_SIDE


SHAPES = [
    *(two_columns_each, two_files, file_each, power_without_times, registers, long_rows),
    *(day_rows, stacked_header, times_across, hour_numbers, ends_of_periods),
]


def as_text(value, mark, day):
    if isinstance(value, Fraction):
        return f"{float(value):.2f}".replace(".", mark)
    if isinstance(value, datetime):
        return value.strftime(f"{day} %H:%M")
    return value.strftime(day) if hasattr(value, "year") else value


def write(name, rows, style):
    if style == "xlsx":
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append([float(v) if isinstance(v, Fraction) else v for v in row])
        book.save(f"{name}.xlsx")
        return f"{name}.xlsx"
    delimiter, mark, day, encoding = style
    with open(f"{name}.csv", "w", encoding=encoding, newline="") as stream:
        lines = ([as_text(value, mark, day) for value in row] for row in rows)
        csv.writer(stream, delimiter=delimiter).writerows(lines)
    return f"{name}.csv"


STYLES = {
    "iso": (",", ".", "%Y-%m-%d", "utf-8"),
    "german": (";", ",", "%d.%m.%Y", "cp1252"),
    "american": ("\t", ".", "%m/%d/%Y", "utf-16"),
    "xlsx": "xlsx",
}


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize("shape", SHAPES)
def test_each_shape_gives_the_readings_back(cli, shape, style):
    files, flags = shape()
    paths = [write(name, rows, STYLES[style]) for name, rows in files.items()]
    ran = cli("meters", *paths, *shlex.split(flags), "--strict", "--output", "out.csv")
    assert ran.err == ""
    with open("out.csv", encoding="utf-8") as stream:
        table = {name: column for name, *column in zip(*csv.reader(stream))}
    for name in MEMBERS:
        column = table.get(name) or table[str(NUMBERS[name])]
        assert list(map(Fraction, column)) == [a - b for a, b in zip(MADE[name], USE[name])]
    if shape is not power_without_times:
        assert list(map(datetime.fromisoformat, table["time"])) == TIMES


@pytest.mark.parametrize("shape", [two_columns_each, two_files, file_each, long_rows, day_rows])
def test_the_suggested_command_can_be_pasted(cli, shape):
    paths = [write(name, rows, STYLES["iso"]) for name, rows in shape()[0].items()]
    command = cli("meters", *paths, "--format", "json").json["command"]
    members = cli(*shlex.split(command)[1:], "--format", "json").json["members"]
    assert sorted(Fraction(m["use"]) for m in members) == sorted(map(sum, USE.values()))
