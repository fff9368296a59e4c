"""Recognising pandas' objects without importing pandas, which is optional."""

import sys
from collections.abc import Sequence
from typing import Any


def _is_a(value: object, name: str) -> bool:
    return isinstance(value, getattr(sys.modules.get("pandas"), name, ()))


def is_frame(value: object) -> bool:
    return _is_a(value, "DataFrame")


def is_series(value: object) -> bool:
    return _is_a(value, "Series")


def is_default(labels: Sequence[object]) -> bool:
    """Whether these are the 0, 1, 2, … that pandas gives to what has no labels."""
    return list(labels) == list(range(len(labels)))


def rows_of(frame: Any) -> list[list[Any]]:
    """Column by column, so that an integer never passes through a float."""
    columns = [
        column.to_numpy(None if _is_float(column) else object) for _, column in frame.items()
    ]
    return [list(row) for row in zip(*columns)]


def _is_float(column: Any) -> bool:
    return bool(column.dtype.kind == "f")
