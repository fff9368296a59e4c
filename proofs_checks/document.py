"""Strict JSON: no repeated key, no unknown key, no float."""

import json
from collections.abc import Mapping
from typing import BinaryIO

from . import limits
from .errors import Malformed, OverLimit, quoted

SHORT_DIGITS = 600  # `int` reads this many under any cap that Python allows, the least being 640


def read_bounded(stream: BinaryIO) -> bytes:
    data = stream.read(limits.FILE_BYTES + 1)
    limits.within(len(data), limits.FILE_BYTES, "bytes in the file")
    return data


def check_size(source: str) -> None:
    limits.within(len(source), limits.FILE_BYTES, "bytes in the file")
    limits.within(source.count(","), limits.JSON_ITEMS, "JSON items")
    containers = source.count("[") + source.count("{")
    limits.within(containers, limits.JSON_CONTAINERS, "JSON lists and objects")


def _unique(pairs: list[tuple[str, object]]) -> dict[str, object]:
    result: dict[str, object] = {}
    for key, value in pairs:
        if key in result:
            raise Malformed(f"the key {quoted(key)} is given twice")
        result[key] = value
    return result


class Bare(str):
    """The text of a number that stood without quotes. It is never a name or a coalition."""


def _integer_or_text(digits: str) -> int | Bare:
    return int(digits) if len(digits) <= SHORT_DIGITS else Bare(digits)


def _no_constant(word: str) -> object:
    raise Malformed(f"{word} is not valid JSON")


def parse_json(source: str | bytes) -> object:
    """Decimals and very long integers come back as their text, so no digit is lost.

    >>> parse_json('{"shares": [0.10, 7]}')
    {'shares': ['0.10', 7]}
    """
    try:
        if isinstance(source, bytes):
            source = source.decode(json.detect_encoding(source))
        check_size(source)
        return json.loads(
            source,
            object_pairs_hook=_unique,
            parse_float=Bare,
            parse_constant=_no_constant,
            parse_int=_integer_or_text,
        )
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise Malformed(f"{place}: not valid JSON ({error.msg})") from None
    except UnicodeDecodeError as error:
        raise Malformed(f"byte {error.start + 1}: not {error.encoding} text") from None
    except RecursionError:
        raise OverLimit("the JSON is nested too deeply; no format needs over 6 levels") from None


def record(value: object, place: str, required: str, optional: str = "") -> Mapping[str, object]:
    """An object with all the `required` keys and none but those and the `optional` ones."""
    if not isinstance(value, Mapping):
        raise Malformed(f"{place}: expected an object, found {quoted(value)}")
    for key in required.split():
        if key not in value:
            raise Malformed(f"{place}: the key '{key}' is missing")
    for key in value:
        if key not in f"{required} {optional}".split():
            raise Malformed(f"{place}: unknown key {quoted(key)}")
    return value


def items(value: object, place: str, length: int | None = None) -> list[object]:
    if not isinstance(value, list):
        raise Malformed(f"{place}: expected a list, found {quoted(value)}")
    if length is not None and len(value) != length:
        raise Malformed(f"{place}: expected {length} entries, found {len(value)}")
    return value


def position(value: object, place: str, count: int) -> int:
    """A number from 1 to `count`, as an index from 0."""
    if type(value) is not int or not 1 <= value <= count:
        raise Malformed(f"{place}: expected a whole number from 1 to {count}")
    return value - 1
