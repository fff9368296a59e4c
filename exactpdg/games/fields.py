"""Reading a game's fields, with errors that name the place."""

import numbers
import re
from collections.abc import (
    Callable,
    Container,
    Iterable,
    Iterator,
    Mapping,
    Sequence,
    Set,
    ValuesView,
)
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple, Protocol, TypeAlias, TypeVar

from .. import limits
from ..arithmetic.exact import number, plain, text
from ..errors import Doubt, InputError
from ..quoting import quoted
from .repeats import converted

Vector = tuple[Fraction, ...]
Matrix = tuple[Vector, ...]


class _Ratio(Protocol):
    """An int, Fraction or fmpq, or one of numpy's or sympy's exact numbers. A float is not one."""

    @property
    def numerator(self) -> object: ...


class _Array(Protocol):
    """A numpy array, a Series or a DataFrame. Its entries are checked when it is read."""

    @property
    def shape(self) -> tuple[int, ...]: ...


T = TypeVar("T")
Many: TypeAlias = Sequence[T] | Iterator[T] | ValuesView[T] | Mapping[Any, T] | _Array
Number: TypeAlias = _Ratio | str | Decimal
Numbers: TypeAlias = Many[Number | Many[Number]]
Capacities: TypeAlias = Many[Number | float | None]  # the float is inf
Names = Iterable[str | int]
_SURROGATE = re.compile("[\ud800-\udfff]")
FRAMES = "Of data frames, only pandas' are read; convert any other, or save it as CSV"


class Reading(NamedTuple):
    """What a file said beyond the game. `absent` has the masks or (player, market) it left out."""

    absent: Container[object] = ()
    currency: str | None = None
    warnings: tuple[Doubt, ...] = ()


def is_list(value: object) -> bool:
    if isinstance(value, str | bytes | Mapping | Set) or hasattr(value, "columns"):
        return False  # a set has no order, and a data frame iterates over its labels
    return isinstance(value, Iterable) and getattr(value, "ndim", 1) != 0


def entries(value: Any, place: str, length: int | None = None, each: str = "") -> list[Any]:
    if not is_list(value):
        hint = f". {FRAMES}" if hasattr(value, "columns") else ""
        raise InputError(f"{place}: expected a list or an array, found {quoted(value)}{hint}")
    result = list(value)
    if length is not None and len(result) != length:
        raise InputError(f"{place}: expected {length} entries, one per {each}, found {len(result)}")
    return result


def _is_short(value: Fraction) -> bool:
    """Whether it is far within the limit on digits, as a bit is less than a digit."""
    top, bottom = value.as_integer_ratio()
    if type(top) is not int or type(bottom) is not int:  # numpy's integers overflow
        return False
    return top.bit_length() + bottom.bit_length() < limits.DIGITS


def amount(value: object, place: str, signed: bool) -> Fraction:
    result = value if type(value) is Fraction and _is_short(value) else number(value, place)
    if not signed and result < 0:
        raise InputError(f"{place}: {plain(result)} is negative")
    return result


def vector(value: object, place: str, length: int, each: str) -> Vector:
    given = entries(value, place, length, each)
    return tuple(number(entry, f"{place}, {each} {k}") for k, entry in enumerate(given, 1))


def matrix(value: object, place: str, signed: bool, most: int = 0) -> Matrix:
    """Rows of one length. A flat list is one column."""
    rows = entries(value, place)
    if not any(map(is_list, rows)):
        rows = [[entry] for entry in rows]
    rows = [entries(row, f"{place}, row {i}") for i, row in enumerate(rows, 1)]
    if not rows or not rows[0]:
        raise InputError(f"{place}: is empty")
    limits.within(len(rows) * len(rows[0]), most or limits.CELLS, f"{place}: entries")
    for i, row in enumerate(rows, 1):
        if len(row) != len(rows[0]):
            raise InputError(f"{place}, row {i}: has {len(row)} entries, row 1 has {len(rows[0])}")
    return amounts(rows, signed, lambda i, j: f"{place}, row {i}, column {j}")


def amounts(rows: Sequence[list[Any]], signed: bool, place_of: Callable[[int, int], str]) -> Matrix:
    """The rows as numbers. `place_of` names an entry by its row and column, counted from 1."""
    done: list[Vector] = []
    try:
        for row in converted(rows, lambda entry: amount(entry, "", signed)):
            done.append(tuple(row))
    except InputError:
        # Naming every entry would take longer than reading it, so only this row is read again.
        for j, entry in enumerate(rows[len(done)], 1):
            amount(entry, place_of(len(done) + 1, j), signed)
        raise
    return tuple(done)


def names(value: object, place: str, count: int | None) -> tuple[str, ...]:
    """Distinct names, `count` of them if that is given. By default they are "1", "2", …"""
    if value is None:
        return tuple(str(k + 1) for k in range(count or 0))
    given = entries(value, place, count, each=place.removesuffix("s"))
    seen: dict[str, int] = {}
    for k, entry in enumerate(given, 1):
        if isinstance(entry, bool) or not isinstance(entry, str | numbers.Integral):
            raise InputError(f"{place}, entry {k}: {quoted(entry)} is not a name")
        name = str(entry) if isinstance(entry, str) else text(int(entry))
        limits.within(len(name), limits.NAME_LENGTH, f"{place}, entry {k}: characters in a name")
        if not name.strip() or _SURROGATE.search(name):
            raise InputError(f"{place}, entry {k}: the name is empty or is not valid Unicode")
        if name in seen:
            raise InputError(f"{place}: entries {seen[name]} and {k} are both {quoted(name)}")
        seen[name] = k
    return tuple(seen)


def check_kind(given: object, kind: str) -> None:
    if given != kind:
        raise InputError(f"kind: expected '{kind}', found {quoted(given)}")


def texts(rows: Matrix) -> list[list[str]]:
    return list(converted(rows, text))


def freeze(instance: object, **fields: object) -> None:
    """Set the fields of a frozen dataclass from its own constructor."""
    vars(instance).update(fields)
