"""Scales such as thousands or cents, which carry over to the shares."""

import re
from collections.abc import Mapping

from ...quoting import quoted
from ..options import ReadOptions, warn_unless_accepted
from ..to_cells.cell import Cell
from .currencies import format_text
from .units import LONGEST_UNIT_TEXT, MONEY, PER_UNIT, SCALES, unit_of

_IN_TITLE = re.compile(
    r"\bin (?:[A-Z]{3} |[€$£] ?)?(?:thousands?|millions?|cents|pence)\b"
    r"|(?<![\d,.])(?<!\d )['’]?000['’]?s?\b|\b[kT](?:[€$£]|EUR|USD)",
    re.IGNORECASE,
)
_DIVIDES_FOR_DISPLAY = re.compile(r"[0#?],+(?![0#?,])")


def with_format_scale(head: Cell, cells: list[Cell]) -> Cell:
    """The header, with the scale that a number format such as `0.0"k"` prints under it."""
    for code in dict.fromkeys(cell.number_format for cell in cells):
        shown = f"({format_text(code)})"
        if unit_of(shown).scale and not _DIVIDES_FOR_DISPLAY.search(code):
            return head._replace(text=f"{head.text} {shown}")
    return head


def _scaled(heads: Mapping[str, list[Cell]]) -> dict[str, Cell]:
    """The headers whose scale carries over to the shares. A price per 1,000 cancels a demand's."""
    units = {role: unit_of(cells[0].text) for role, cells in heads.items() if cells}
    priced_per: set[str] = set()
    for role in PER_UNIT:
        if role in units:
            priced_per |= units[role].per.intersection(SCALES)
    scaled = {}
    for role, unit in units.items():
        if (role == "demand" and unit.scale != priced_per) or (role in MONEY and unit.scale):
            scaled[role] = heads[role][0]
    return scaled


def scale_notes(
    heads: Mapping[str, list[Cell]], titles: list[Cell], options: ReadOptions
) -> list[str]:
    """A scale that the headers state, or else a title, multiplies every share alike."""
    stated = list(_scaled(heads).values())
    if not any(unit_of(cell.text).scale for cells in heads.values() for cell in cells):
        in_titles = [cell for cell in titles if _IN_TITLE.search(cell.text[:LONGEST_UNIT_TEXT])]
        stated += in_titles[:1]
    if not stated:
        return []
    said = " and ".join(f"{quoted(cell.text)} (cell {cell.reference})" for cell in stated)
    cause = f"The figures were not rescaled, so the shares are on the scale of {said}"
    return [warn_unless_accepted(options, "units", cause, "If that is meant")]


def scaled_currency(heads: Mapping[str, list[Cell]], currency: str | None) -> str | None:
    """What the shares are in, such as "thousands of €".

    The demand's scale multiplies the money's, which counts once however many columns state it.
    """
    if not currency:
        return currency
    factors = {}
    for role, cell in _scaled(heads).items():
        factor = "demand" if role == "demand" else "money"
        factors[factor] = sorted(unit_of(cell.text).scale)
    scales = [name.replace("cents", "hundredths") for names in factors.values() for name in names]
    return " of ".join([*scales, currency])
