"""xlsx workbooks, as spreadsheet programs and libraries write them."""

import datetime
from fractions import Fraction

import pytest
from support import PARCELS
from tables import GAME, edited, workbook

from exactpdg import InputError, ReadOptions, read_game

FORMULA = workbook({"D4": "=600*2"})


@pytest.mark.parametrize(
    "data",
    [
        workbook(),
        workbook(formats={"E4": "[$€-407] 0.00", "E5": '0.00 "€"', "D4": "[$-409]#,##0"}),
        edited(FORMULA, (b"<v/>", b"<v>1200</v>")),
        edited(workbook(), (b'ref="A1:G7"', b'ref="A1:E4"')),
    ],
    ids=["plain", "formats", "stored formula", "wrong dimensions"],
)
def test_a_workbook_gives_the_clean_files_game(save, data):
    assert read_game(save(data)) == GAME


@pytest.mark.parametrize(
    ("entered", "stored", "meant"),
    [
        ("=4.1-4", "0.09999999999999964", "0.1"),
        ("=4.1-4", "0.0999999999999996", "0.1"),
        ("=100000.1-100000", "0.10000000000582077", "0.1"),
        (77, "0.84999999999999432", "0.85"),  # 104.8 - 103.95, pasted as a value
        ("=1/3", "0.33333333333333331", "0.333333333333333"),
        ("=1E-12", "1E-12", "1e-12"),
        ("=1E10+0.01", "10000000000.01", "10000000000.01"),
        (77, "0.100000000000001", "0.100000000000001"),  # typed, so every digit is meant
    ],
)
def test_binary_noise_is_dropped_and_typed_digits_are_kept(save, entered, stored, meant):
    empty = b"<v>77</v>" if entered == 77 else b"<v/>"
    data = edited(workbook({"E4": entered}), (empty, f"<v>{stored}</v>".encode()))
    assert read_game(save(data)).profit[0][0] == Fraction(meant)


def test_the_example_saved_by_libreoffice_is_the_example_csv():
    assert read_game(PARCELS.with_suffix(".xlsx"), ReadOptions(totals="skip")) == read_game(PARCELS)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (FORMULA, "D4.*the formula has no stored value"),
        (edited(FORMULA, (b"<v/>", b"<v>0</v>")), "D4.*the formula has no stored value"),
        (workbook({"F3": "capacity", "F4": "=D4"}), "F4.*the formula has no stored value"),
        (workbook({"E4": "#DIV/0!"}), "E4.*holds the error"),
        (workbook({"E4": datetime.datetime(2026, 1, 5)}), "E4.*'2026-01-05' is not a number"),
        (workbook({"E4": True}), "E4.*is not a number"),
        (workbook({"D4": "1.200"}), "D4.*ambiguous"),
        (workbook({"B5": None}), "B5.*the player is missing"),
        (workbook(formats={"E4": "0%"}), "E4.*is a percentage"),
        (workbook(formats={"E4": '"$"0.00', "E5": "[$£-809]0.00"}), "E5.*mixed currencies"),
        (workbook(sheets=["2025", "2026"]), "'2025', '2026'.*--sheet"),
        (workbook()[:900], "not a readable xlsx"),
        (edited(workbook(), (b"</sheetData>", b"<oops")), "not a readable xlsx"),
        (b"\xd0\xcf\x11\xe0old", "save it as xlsx"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_cells_that_cannot_be_used(save, data, message):
    with pytest.raises(InputError, match=message):
        read_game(save(data))


def test_choosing_a_sheet(save):
    path = save(workbook({"D4": 1}, sheets=["2025", "2026"]))
    assert read_game(path, ReadOptions(sheet="2025")) == GAME
    assert read_game(path, ReadOptions(sheet="2026")).demand[0][0] == 1
    with pytest.raises(InputError, match="no sheet '2027'; the sheets are 'Sheet', '2025'"):
        read_game(path, ReadOptions(sheet="2027"))
