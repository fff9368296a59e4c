"""Mappings, Series and DataFrames as plain lists, aligned by their labels and never by position."""

from collections.abc import Iterable, Mapping, Sequence
from numbers import Integral
from typing import Any

from ..errors import InputError
from ..quoting import quoted
from . import fields
from .pandas_objects import is_default, is_frame, is_series, rows_of

Labelled = list[tuple[Any, Any]]


class _Pairs(Labelled):
    """One axis of a field, as (label, entry). pandas' default labels are only `implied`."""

    implied = False

    @property
    def labels(self) -> list[str]:
        return [str(label) for label, _ in self]


def _from_pandas(labels: Iterable[Any], entries: Iterable[Any]) -> _Pairs:
    pairs = _Pairs(zip(labels, entries))
    pairs.implied = is_default([label for label, _ in pairs])
    return pairs


def _opened(value: Any) -> Any:
    """Labelled data as `_Pairs`, and anything else as it is."""
    if isinstance(value, Mapping):
        return _Pairs(value.items())
    if is_series(value):
        return _from_pandas(value.index, value.to_numpy())
    if is_frame(value):
        rows = (_from_pandas(value.columns, row) for row in rows_of(value))
        return _from_pandas(value.index, rows)
    return value


def _settle(axis: str, given: Any, parts: Sequence[tuple[str, Any]]) -> list[str] | None:
    """The names along one axis, where some field has labels there."""
    labelled = [(key, part) for key, part in parts if isinstance(part, _Pairs) and not part.implied]
    if not labelled:
        return None
    if given is not None:
        return list(fields.names(given, axis, None))
    _, leading = labelled[0]
    known = set(leading.labels)
    # Default labels count too if they are the same ones, as when a twin Series has been sorted.
    alike = [
        (key, part.labels)
        for key, part in parts
        if isinstance(part, _Pairs) and set(part.labels) == known
    ]
    first, names = alike[0]
    bare = [key for key, part in parts if not isinstance(part, _Pairs)]
    if bare and any(labels != names for _, labels in alike):
        raise InputError(
            f"{bare[0]}: has no labels, and the order of {first}'s is not the only one"
        )
    return names


def _ordered(part: Any, names: list[str] | None, place: str, axis: str) -> Any:
    """The entries in the order of the names. A part without labels stays in its own order."""
    if not isinstance(part, _Pairs):
        return part
    if names is None or (part.implied and set(part.labels) != set(names)):
        return [entry for _, entry in part]
    found: dict[str, Any] = {}
    known = set(names)
    for label, (_, entry) in zip(part.labels, part):
        if label in found:
            raise InputError(f"{place}: the label {quoted(label)} is given twice")
        if label not in known:
            raise InputError(f"{place}: the label {quoted(label)} is not one of the {axis}")
        found[label] = entry
    if missing := [name for name in names if name not in found]:
        raise InputError(f"{place}: has no entry labelled {quoted(missing[0])}")
    return [found[name] for name in names]


def align(
    given: Mapping[str, tuple[Any, ...]], names: Mapping[str, Any]
) -> tuple[dict[str, Any], dict[str, Any]]:
    """Each field is (value, axis of its rows[, axis of its columns]). Returns values and names.

    An axis is in the order of its given `names`, or else of the first field with labels there.
    """
    values = {}
    parts: dict[str, list[tuple[str, Any]]] = {}  # by axis: all that runs along it, and its field
    for key, (field, *axes) in given.items():
        value = _opened(field)
        if isinstance(value, Iterable) and not isinstance(value, str):
            parts.setdefault(axes[0], []).append((key, value))
        if len(axes) == 2 and fields.is_list(value):
            value, rows = _with_rows_opened(value)
            parts.setdefault(axes[1], []).extend((key, row) for row in rows if fields.is_list(row))
        values[key] = value
    if names.get("markets") is None:
        _forget_lone_column(parts.get("markets", []))

    settled = {axis: _settle(axis, names.get(axis), found) for axis, found in parts.items()}
    for key, (_, *axes) in given.items():
        value = _ordered(values[key], settled.get(axes[0]), key, axes[0])
        if len(axes) == 2 and isinstance(value, list):
            value = [_ordered(row, settled.get(axes[1]), key, axes[1]) for row in value]
        values[key] = value
    found_names = {axis: found for axis, found in settled.items() if found}
    return values, {**names, **found_names}


def _with_rows_opened(matrix: Any) -> tuple[Any, list[Any]]:
    """The matrix with each row opened, and those rows without their labels."""
    if not isinstance(matrix, _Pairs):
        rows = [_opened(row) for row in matrix]
        return rows, rows
    opened = _Pairs((label, _opened(row)) for label, row in matrix)
    opened.implied = matrix.implied
    return opened, [row for _, row in opened]


def _forget_lone_column(parts: list[tuple[str, Any]]) -> None:
    """In frame[["profit"]], the one column's label names the field and not a market."""
    for key, part in parts:
        if isinstance(part, _Pairs) and [label.casefold() for label in part.labels] == [key]:
            part.implied = True


def by_player(allocation: Any, players: Sequence[str]) -> Any:
    """An allocation's shares in the players' order, if it has labels."""
    shares = getattr(allocation, "shares", None)
    if isinstance(shares, dict):  # a Solution
        allocation = shares
    if is_frame(allocation) and len(allocation.columns) == 1:
        allocation = allocation.iloc[:, 0]
    return _ordered(_opened(allocation), list(players), "allocation", "players")


def unlabelled_values(values: Any) -> Any:
    """A Series of an explicit game's values: by coalition, or by its numbered places."""
    if is_frame(values) and len(values.columns) == 1:
        values = values.iloc[:, 0]
    if not is_series(values):
        return values
    labels = list(values.index)
    if values.index.has_duplicates:
        raise InputError("values: a label of the Series is given twice")
    if all(isinstance(label, Integral) for label in labels):
        return list(values.sort_index().to_numpy())
    return dict(zip(labels, values.to_numpy()))
