"""JSON that loses no digit and no key. The checker has a parser of its own."""

import json
import sys
from collections import Counter
from typing import Any

from .. import limits
from ..errors import InputError, LimitError
from ..quoting import quoted

_SAFE_DIGITS = 600  # `int` takes these under any limit: Python allows none below 640


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(pairs)
    if len(found) < len(pairs):
        ((repeated, _),) = Counter(key for key, _ in pairs).most_common(1)
        raise InputError(f"the key {quoted(repeated)} is given twice")
    return found


def _integer(text: str) -> int | str:
    return text if len(text) > _SAFE_DIGITS else int(text)


def _loads(source: str) -> Any:
    """Python's own integers are faster than `_integer`, and safe while it limits their length."""
    exact: dict[str, Any] = {
        "object_pairs_hook": _object,
        "parse_float": str,
        "parse_constant": str,
    }
    if sys.get_int_max_str_digits():
        try:
            return json.loads(source, **exact)
        except (json.JSONDecodeError, InputError):
            raise
        except ValueError:  # an integer too long for `int`
            pass
    return json.loads(source, parse_int=_integer, **exact)


def parse_json(source: str) -> Any:
    """Decimals and very long integers come back as their text."""
    limits.within(source.count(","), limits.JSON_ITEMS, "JSON items")
    limits.within(sum(map(source.count, "[{")), limits.JSON_CONTAINERS, "JSON lists and objects")
    try:
        return _loads(source)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"{place}: not valid JSON ({error.msg})") from None
    except RecursionError:
        raise LimitError("the JSON is nested too deeply; no game needs over 6 levels") from None
