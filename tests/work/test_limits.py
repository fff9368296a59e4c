"""Past a limit, the refusal is a message."""

import io
import zipfile

import pytest
from support import CAPACITATED, EXAMPLE_2, ONE_MARKET, THREE_PLAYERS
from tables import CLEAN, workbook

from benchmarks.games import capacitated, recipe
from exactpdg import (
    ExplicitGame,
    LimitError,
    check_certificate,
    game_from_dict,
    limits,
    nucleolus,
    read_game,
    shapley_value,
)
from proofs_checks import limits as checker_limits

# A solve checks its own result with a large file's budget, so that must be small as well.
LITTLE_WORK = {"WORK": 20, "LARGE_BYTES": checker_limits.SMALL_BYTES}


@pytest.mark.parametrize(
    ("document", "method", "message"),
    [
        (recipe(160, 40, 1), "auto", "too large for every method.*market sum"),
        (recipe(301, 2, 1), "auto", "too large for every method"),
        (recipe(151, 2, 1), "branching", "branching: players"),
        (recipe(301, 1, 1), "primal-dual", "try sweep"),
        (recipe(41, 1, 1), "dynamic-program", "dynamic-program: players"),
        (recipe(30, 8, 1), "dynamic-program", "dynamic-program: graphs"),
        (recipe(25, 2, 1), "enumeration", "players in a table"),
        (recipe(24, 20, 1), "enumeration", "coalitions times markets"),
        (capacitated(23, 2, 1), "enumeration", "try branching"),
        (capacitated(3, 200, 1), "auto", "players plus markets"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_games_too_large_for_a_method(document, method, message):
    with pytest.raises(LimitError, match=message):
        nucleolus(game_from_dict(document), method)


def test_tables_too_large_to_build():
    with pytest.raises(LimitError, match="players of an explicit game"):
        ExplicitGame(len, players=range(40))
    with pytest.raises(LimitError, match="linear programs"):
        shapley_value(game_from_dict(capacitated(20, 6, 1)))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('{"kind": "explicit", "order": "binary", "values": [1e999999999]}', "exponent"),
        (CLEAN.replace("1200", "1e10001"), "exponent"),
        (CLEAN.replace("1200", "1" * 10_001), "digits"),
        ('{"kind":' + "[" * 100_000, "nested too deeply"),
        ('{"kind":[' + "[]," * 2**20, "lists and objects"),
        (CLEAN + "\n" * 1_100_001, "rows"),
        (CLEAN + "".join(f"p{k},North,1,1\n" for k in range(21_000)), r"row 200\d\d: players:"),
        (CLEAN + "".join(f"p{k},m{k},1,1\n" for k in range(2000)), r"row 100\d: players times"),
        (CLEAN + "," * 20_000, "columns"),
        (CLEAN.replace("Bolt", "B" * 1001), "characters in a name"),
    ],
    ids=lambda value: value[:12],
)
def test_files(save, content, message):
    with pytest.raises(LimitError, match=message):
        read_game(save(content))


def test_a_workbook_that_unpacks_too_large(save, monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_WORKBOOK_BYTES", 10**6)
    stream = io.BytesIO(workbook())
    with zipfile.ZipFile(stream, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", " " * 10**6)
    with pytest.raises(LimitError, match="unpacked workbook"):
        read_game(save(stream.getvalue()))


def test_common_denominators_that_would_fill_memory():
    with pytest.raises(LimitError, match="digits"):
        ExplicitGame([f"1/{10**9 + k}" for k in range(2**16 - 1)], order="binary")


@pytest.mark.parametrize(
    ("game", "lowered"),
    [
        (EXAMPLE_2, {"FILE_BYTES": 100}),
        (EXAMPLE_2, {"JSON_ITEMS": 10}),
        (EXAMPLE_2, {"DIGITS": 3}),
        (EXAMPLE_2, {"CELLS": 8}),
        (EXAMPLE_2, {"PLAYERS": 2}),
        (EXAMPLE_2, {"BOXES": 3, "TABLE_PLAYERS": 2}),
        (ONE_MARKET, {"ONE_MARKET_PLAYERS": 3}),
        (THREE_PLAYERS, {"TABLE_PLAYERS": 2}),
        (CAPACITATED, {"PRICE_VECTORS": 1}),
        *((game, LITTLE_WORK) for game in (EXAMPLE_2, ONE_MARKET, THREE_PLAYERS, CAPACITATED)),
    ],
)
def test_certificates_past_a_limit_are_neither_accepted_nor_written(
    save, monkeypatch, game, lowered
):
    path = save(nucleolus(game).certificate_json)
    for name, limit in lowered.items():
        monkeypatch.setattr(checker_limits, name, limit)
    with pytest.raises(LimitError):
        check_certificate(path)
    with pytest.raises(LimitError):
        nucleolus(game)


def test_a_solve_checks_its_own_result_with_a_large_files_budget(save, monkeypatch):
    expected = nucleolus(THREE_PLAYERS).certificate_json
    monkeypatch.setattr(checker_limits, "WORK", 20)
    with pytest.raises(LimitError):
        check_certificate(save(expected))
    assert nucleolus(THREE_PLAYERS).certificate_json == expected
