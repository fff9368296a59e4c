"""Headers whose columns may hold something other than energy."""

import re

from ..to_table.currencies import currency_in

ENERGY = re.compile(r"(?<![^\W_])(?:[kmg]?wh|[kmg]w)(?![^\W_])", re.IGNORECASE)
_OTHER_UNIT = re.compile(r"[°℃℉%²³]|(?<![^\W_])(?:m[23]|[kM]?(?:var|VAr|VA)h?|Hz|hPa)(?![^\W_])")


def in_other_units(texts: list[str]) -> list[int]:
    """Headers with a unit that is no energy, or without the energy that most others state."""
    has_energy = [bool(ENERGY.search(text)) for text in texts]
    is_usual = 2 * sum(has_energy) > len(texts)
    return [
        k
        for k, text in enumerate(texts)
        if _OTHER_UNIT.search(text) or _has_currency(text) or (is_usual and not has_energy[k])
    ]


def _has_currency(text: str) -> bool:
    """As in `Spot (EUR)` or `EUR/kWh`. A bare code may be a member's name."""
    return currency_in(text) is not None and bool(re.search(r"[(\[/]", text))
