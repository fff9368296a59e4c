"""The code stays plain, and the search for cleverness finds each kind of it."""

import pytest
from plain_code import faults_in, faults_under
from support import ROOT


@pytest.mark.parametrize("folder", ["exactpdg", "proofs_checks", "benchmarks", "tests"])
def test_the_code_is_plain(folder):
    assert list(faults_under(ROOT / folder)) == []


@pytest.mark.parametrize(
    "source",
    [
        "notes = [note] * bool(blanks)",
        "said = 's' * (count > 1)",
        "rows = rows[is_titled:]",
        "for cell in negative:\n    raise ValueError(cell)",
        "for cell in cells if profit else ():\n    print(cell)",
        "if end == (end := nearer()):\n    pass",
        "names, total = [], 0",
        "sign = 1 if a else -1 if b else 0",
        "from tests.io.test_tables import GAME",
        "def long():\n" + "    step()\n" * 21,
    ],
)
def test_each_kind_is_found(source):
    assert len(faults_in(source)) == 1


@pytest.mark.parametrize(
    "source", ["a, b = b, a % b", "if found := search():\n    pass", "width = 2 * count"]
)
def test_plain_code_is_left_alone(source):
    assert faults_in(source) == []
