"""Floats as the decimals they print as, for those who ask for that."""

import numbers
from collections.abc import Callable, Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import wraps
from typing import Any, Protocol, TypeVar, overload

from ..arithmetic.exact import is_float, is_infinite, parse, printed_form
from .pandas_objects import is_default, is_frame, is_series, rows_of

_Scalar = float | Fraction | Decimal | str
_Key = TypeVar("_Key")
_Labelled = TypeVar("_Labelled", bound="_Pandas")


class _Pandas(Protocol):
    @property
    def iloc(self) -> object: ...


@overload
def from_floats(data: _Scalar) -> Fraction | int | Decimal | str: ...  # type: ignore[overload-overlap]
@overload
def from_floats(data: _Labelled) -> _Labelled: ...
@overload
def from_floats(data: Mapping[_Key, _Scalar]) -> dict[_Key, Fraction]: ...  # type: ignore[overload-overlap]
@overload
def from_floats(data: Mapping[_Key, Any]) -> dict[_Key, Any]: ...  # type: ignore[overload-overlap]
@overload
def from_floats(data: Sequence[_Scalar]) -> list[Fraction]: ...  # type: ignore[overload-overlap]
@overload
def from_floats(data: Sequence[Sequence[_Scalar]]) -> list[list[Fraction]]: ...
@overload
def from_floats(data: Iterable[Any]) -> list[Any]: ...
@overload
def from_floats(data: Callable[[_Key], _Scalar]) -> Callable[[_Key], Fraction]: ...
def from_floats(data: Any) -> Any:
    """A copy of the data with each float read as the decimal it prints as.

    It takes a number, list, array, mapping, Series or DataFrame, or a function that returns one.

    >>> from_floats([0.1, 2])
    [Fraction(1, 10), 2]
    """
    if is_float(data):
        return data if is_infinite(data) else parse(printed_form(data), "from_floats")
    if isinstance(data, Mapping):
        return {key: from_floats(value) for key, value in data.items()}
    if is_frame(data):
        return type(data)(from_floats(rows_of(data)), data.index, data.columns, dtype=object)
    if is_series(data) and not is_default(list(data.index)):
        return type(data)(from_floats(data.to_numpy()), data.index, dtype=object, name=data.name)
    if isinstance(data, Iterable) and not isinstance(data, str | bytes):
        return [from_floats(value) for value in data]
    if callable(data) and not isinstance(data, numbers.Number):
        return wraps(data)(lambda *arguments: from_floats(data(*arguments)))
    return data
