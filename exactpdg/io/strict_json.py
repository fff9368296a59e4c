"""JSON that loses no digit and no key. The checker has a parser of its own."""

import json
import sys
from collections import Counter
from typing import Any

from .. import limits
from ..errors import InputError, LimitError
from ..quoting import quoted


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(found := dict(pairs)) < len(pairs):
        ((repeated, _),) = Counter(key for key, _ in pairs).most_common(1)
        raise InputError(f"the key {quoted(repeated)} is given twice")
    return found


def _loads(source: str) -> Any:
    exact: dict[str, Any] = {"object_pairs_hook": _object, "parse_float": str}
    if sys.get_int_max_str_digits():
        try:
            return json.loads(source, parse_constant=str, **exact)
        except (json.JSONDecodeError, InputError):
            raise
        except ValueError:  # an integer too long for `int`
            pass
    return json.loads(
        source, parse_constant=str, parse_int=lambda s: s if s[600:] else int(s), **exact
    )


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
