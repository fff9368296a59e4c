"""Grids and their numbers."""

import datetime
import io
from fractions import Fraction

import numpy as np
import openpyxl
import pytest

from exactpdg import InputError, LimitError, ReadOptions, limits
from exactpdg.io.meters.numbers import read_numbers
from exactpdg.io.meters.opening import open_grids


def grid_of(data):
    return open_grids(data, ReadOptions(), [])[0]


def values(*texts, **options):
    grid = grid_of("".join(f"x;{text}\n" for text in texts).encode())
    numbers = read_numbers(grid, [(np.arange(grid.height), [1])], ReadOptions(**options))
    return [Fraction(int(n), numbers.denominator) for n in numbers.units[grid.codes[:, 1]]]


@pytest.mark.parametrize(
    ("texts", "expected"),
    [
        (["1.200", "0,5"], ["1200", "1/2"]),
        (["1.200", "-0.5"], ["6/5", "-1/2"]),
        (["1 200,5", "1/3", "1e-3"], ["2401/2", "1/3", "1/1000"]),
        (["0.30000000000000004", "900"], ["0.30000000000000004", "900"]),
    ],
)
def test_numbers_are_exact(texts, expected):
    assert values(*texts) == list(map(Fraction, expected))


def test_a_number_that_reads_two_ways_names_its_cell():
    with pytest.raises(InputError, match="cell B2.*--decimal"):
        values("7", "1,200")


def test_two_decimal_marks_are_refused():
    with pytest.raises(InputError, match="cell B2.*does not fit"):
        values("0.5", "0,5")


def test_rows_keep_their_numbers():
    grid = grid_of(b'Title, long\n\na;="901"\nb; 1,5 \n')
    assert grid.cell(1, 1)[:3] == (3, 1, "901")


def test_too_many_cells(monkeypatch):
    monkeypatch.setattr(limits, "EXPORT_CELLS", 5)
    with pytest.raises(LimitError, match="cells"):
        grid_of(b"a,b,c\n1,2,3\n")


def test_a_workbook_has_dates_numbers_and_merged_cells():
    book = openpyxl.Workbook()
    book.active.append([None, "A & B", None])
    book.active.append([datetime.datetime(2026, 5, 3, 10, 15), 0.1, datetime.time(10, 30)])
    book.active.merge_cells("B1:C1")
    stream = io.BytesIO()
    book.save(stream)
    grid = grid_of(stream.getvalue())
    assert grid.row(0) + grid.row(1) == [
        *("", "A & B", "A & B"),
        *("2026-05-03 10:15:00", "0.1", "10:30:00"),
    ]
