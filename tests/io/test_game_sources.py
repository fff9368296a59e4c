"""What becomes of a saved request's weights, and of a workbook's fractions of a second."""

import json
from datetime import datetime, time, timedelta

import openpyxl
import pytest

from exactpdg import ReadOptions, read_game, read_games, read_meters

METERS = ReadOptions(meters=True, fill={"profit": 1})
DRIFT = timedelta(milliseconds=3)


def saved_request(folder, **keys):
    game = {"kind": "explicit", "order": "binary", "values": [1, 2, 6]}
    path = folder / "request.json"
    path.write_text(json.dumps({"players": 2, "values": [1, 2, 6], "game": game, **keys}))
    return path


@pytest.mark.parametrize("weights", ["per-capita", [1, "1/2"]])
def test_a_request_says_that_its_weights_need_a_flag(tmp_path, weights):
    game = read_game(saved_request(tmp_path, weights=weights))
    assert game.notes == (
        "The request's weights are not part of the game; to use them, give --weights.",
    )


def test_a_request_without_weights_has_no_note(tmp_path):
    assert read_game(saved_request(tmp_path)).notes == ()


def workbook(folder, headers, labels):
    book = openpyxl.Workbook()
    book.active.append([*headers, "Ann", "Bo"])
    for label, readings in zip(labels, [(2, -1), (-3, 5), (4, -2)]):
        book.active.append([*label, *readings])
    book.save(folder / "meters.xlsx")
    return folder / "meters.xlsx"


@pytest.fixture
def drifting(tmp_path):
    """Quarter hours around the end of May. Those in June are a little early."""
    times = [
        datetime(2026, 5, 31, 23, 45),
        datetime(2026, 6, 1, 0, 0) - DRIFT,
        datetime(2026, 6, 1, 0, 15) - DRIFT,
    ]
    return workbook(tmp_path, ["time"], zip(times))


def test_a_period_keeps_its_fraction_of_a_second_in_its_name(drifting):
    assert read_game(drifting, METERS).periods == (
        "2026-05-31 23:45:00",
        "2026-05-31 23:59:59.997000",
        "2026-06-01 00:14:59.997000",
    )


def test_a_clock_beside_a_date_keeps_its_fraction(tmp_path):
    clocks = [time(10, 0), time(10, 14, 59, 997_000), time(10, 30)]
    path = workbook(tmp_path, ["date", "time"], [(datetime(2026, 5, 3), at) for at in clocks])
    assert read_game(path, METERS).periods[1] == "2026-05-03 10:14:59.997000"


def test_a_fraction_of_a_second_moves_no_period_to_another_month(drifting):
    games = read_games(drifting, "month", METERS)
    assert {month: len(game.periods) for month, game in games.items()} == {
        "2026-05": 1,
        "2026-06": 2,
    }


def test_exports_are_aligned_to_the_second(drifting):
    assert read_meters(drifting, net="{member}").times[1] == "2026-06-01T00:00"
