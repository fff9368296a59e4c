"""What a report adds to its certificates (docs/statement.md#terms)."""

import base64
import re
from collections.abc import Mapping
from typing import Any

from ..document import parse_json
from ..errors import Malformed, Rejected
from ..rationals import Rational, number

CLAIM = "statement"
# A report is compared byte for byte, so any released change to what is drawn needs a new layout.
LAYOUT = 2
Terms = Mapping[str, Any]

_GAME_SHAPE = {"tie": bool, "leaving": str, "values": list, "price": [str], "losses": dict}
_SHAPE = {
    **dict.fromkeys(("title", "currency", "unit", "source", "each", "version", "script"), str),
    **{key: [str] for key in ("warnings", "notes", "labels")},
    "layout": int,
    "drawn": bool,
    "games": [_GAME_SHAPE],
}


def pack(content: str) -> str:
    return base64.b64encode(content.encode()).decode()


def unpack(packed: str, what: str) -> str:
    try:
        return base64.b64decode(packed, validate=True).decode()
    except ValueError:
        raise Rejected(CLAIM, f"{what} in the report is damaged") from None


def _fits(value: object, shape: Any) -> bool:
    if isinstance(shape, dict):
        return isinstance(value, dict) and all(_fits(v, shape.get(k)) for k, v in value.items())
    if isinstance(shape, list):
        return isinstance(value, list) and all(_fits(entry, shape[0]) for entry in value)
    return type(value) is shape


def _labels_fit(terms: Terms, count: int) -> bool:
    labels = terms.get("labels", [])
    if not terms.get("each"):
        return count == 1 and not labels
    return all(labels) and len(set(labels)) == len(labels) == count


def read_terms(packed: str, count: int) -> Terms:
    """For a report with `count` certificates."""
    terms: Any = parse_json(unpack(packed, "the list of terms"))
    if isinstance(terms, dict) and terms.get("layout", 1) not in range(1, LAYOUT + 1):
        raise Malformed("is a report from a later release; check it with that one")
    is_sound = (
        _fits(terms, _SHAPE)
        and len(terms.get("games", ())) == count
        and _labels_fit(terms, count)
        and re.fullmatch("[A-Za-z0-9+/=]*", terms.get("script", ""))
    )
    if not is_sound:
        raise Rejected(CLAIM, "the report's terms do not fit its certificates")
    checked: Terms = terms
    return checked


def read_unit(given: object) -> Rational | None:
    if given is None:
        return None
    unit = number(given, "unit")
    if unit <= 0:
        raise Malformed("unit: must be positive")
    return unit
