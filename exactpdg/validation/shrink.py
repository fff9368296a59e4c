"""Simpler versions of a game, for shrinking a failure. They keep its kind."""

from collections.abc import Iterator
from copy import deepcopy
from typing import Any

from .families import Document

_BY_PLAYER = ("profit", "demand", "capacity")


def players_in(game: Document) -> int:
    return len(game["values"]).bit_length() if "values" in game else len(game["demand"])


def _numbers(game: Document) -> list[tuple[list[Any], int]]:
    """Where each figure is kept: its list, and its place in that."""
    rows = [game["values"]] if "values" in game else [*game["profit"], *game["demand"]]
    rows.append(game.get("capacity", []))
    return [(row, k) for row in rows for k in range(len(row))]


def size(game: Document) -> tuple[int, int, int]:
    numbers = [row[k] for row, k in _numbers(game)]
    return players_in(game), len(numbers), sum(numbers)


def with_fewer_players(game: Document) -> Iterator[Document]:
    for gone in reversed(range(players_in(game))):
        if "values" in game:
            values = [0, *game["values"]]
            kept = [mask for mask in range(1, len(values)) if not mask >> gone & 1]
            yield game | {"values": [values[mask] for mask in kept]}
        else:
            fewer = {k: game[k][:gone] + game[k][gone + 1 :] for k in _BY_PLAYER if k in game}
            yield game | fewer


def with_fewer_markets(game: Document) -> Iterator[Document]:
    markets = len(game["demand"][0]) if "demand" in game else 1
    if markets == 1:
        return
    for gone in range(markets):
        yield game | {
            key: [row[:gone] + row[gone + 1 :] for row in game[key]] for key in ("profit", "demand")
        }


def scaled_down(game: Document) -> Iterator[Document]:
    for divisor in (1000, 10, 3, 2):
        smaller = deepcopy(game)
        for row, k in _numbers(smaller):
            row[k] = -(-row[k] // divisor)  # rounded up, so that no figure becomes 0
        yield smaller


def count_numbers(game: Document) -> int:
    return len(_numbers(game))


def with_smaller_number(game: Document, index: int) -> Iterator[Document]:
    row, k = _numbers(game)[index]
    for value in dict.fromkeys([0, 1, row[k] // 10, row[k] // 2, row[k] - 1]):
        if 0 <= value < row[k]:
            smaller = deepcopy(game)
            copied_row, _ = _numbers(smaller)[index]
            copied_row[k] = value
            yield smaller
