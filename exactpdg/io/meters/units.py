"""The units that series state. They are compared, and never converted."""

import re
from collections.abc import Sequence

from ...errors import Remedy, unsettled
from ...quoting import quoted
from ..to_table.currencies import are_different_currencies
from ..to_table.units import SCALES, unit_of
from .choices import MeterOptions
from .remarks import Remarks
from .series import Series

# A bare W counts only in brackets, after "in" or on its own, since it may be an initial.
_UNIT = re.compile(
    r"(?<![a-z])(?:[kmg]?wh|[kmg]w|k?varh?)(?![a-z])"
    r"|(?:^|(?<=[(\[_])|(?<=[/:] )|(?<=\bin ))w(?=[)\]]|$| /)"
)
_RATING_OR_PRICE = re.compile(r"(?:\d ?|\S/|\bper )[kmg]?wh?\b")  # 11 kW, or ct/kWh
_CENTS = re.compile(rf"(?<!\w)(?:{SCALES['cents']}) ?/ ?[kmg]?wh", re.IGNORECASE)


def title_units(title: str) -> list[str]:
    """The units in a title that may be those of the readings below it."""
    return _UNIT.findall(_RATING_OR_PRICE.sub("", title.lower()))


def _own_units(series: Series) -> list[str]:
    return _UNIT.findall(series.about.lower()) or _UNIT.findall(series.sheet.name.lower())


def stated_units(found: Sequence[Series]) -> dict[str, Series]:
    """Each unit with the first series that is in it. A title speaks for those that state none."""
    stated: dict[str, Series] = {}
    for series in found:
        for unit in _own_units(series) or title_units(series.title):
            stated.setdefault(unit, series)
    return stated


def is_power(unit: str) -> bool:
    return unit.endswith("w")


def check_units(found: Sequence[Series], options: MeterOptions, remarks: Remarks) -> None:
    """Two units are an error, or a warning where only a title tells of one."""
    stated = stated_units(found)
    if "units" in options.accept or not stated:
        return
    (unit, series), *others = stated.items()
    if others:
        other_unit, other = others[0]
        cause = f"{quoted(other.name)} is in {other_unit}, and {quoted(series.name)} in {unit}"
        if _own_units(series) and _own_units(other):
            accept = Remedy("If the numbers are in one unit", ("--accept", "units"))
            raise unsettled(other.place(0), f"{cause}. Units are never converted", accept)
        remarks.doubt("units", f"By the titles, {cause}. Units are never converted")
    elif is_power(unit) and not options.power:
        power = Remedy("To turn it into energy", ("--power",))
        cause = f"{quoted(series.name)} is a power, in {unit}, and was taken as energy"
        remarks.doubt("units", cause, power)
    elif unit.endswith("h") and options.power:
        remarks.doubt("units", f"{quoted(series.name)} is an energy, and --power multiplied it")


def _is_in_cents(text: str) -> bool:
    return bool(_CENTS.search(text)) or any(
        "cents" in unit_of(part).scale for part in text.split(" / ")
    )


def check_prices(prices: Sequence[Series], energies: Sequence[Series], remarks: Remarks) -> None:
    """The table's `profit` has no unit, so this is the last place where a price's can be seen."""
    # Readings that state no unit are nearly always in kWh.
    metered = {unit.removesuffix("h") + "h" for unit in stated_units(energies)} or {"kwh"}
    for series in prices:
        name = quoted(series.name)
        if _is_in_cents(series.about) or _is_in_cents(series.title):
            cause = f"{name} is in cents and was not rescaled. --profit and --feed-in must both be"
            remarks.doubt("units", f"{cause} in cents, and then the shares are too")
        stated = _UNIT.findall(series.about.lower()) or _UNIT.findall(series.title.lower())
        per = [unit for unit in stated if not is_power(unit)]
        if per and metered.isdisjoint(per):
            cause = f"{name} is a price for one {per[0]}, and was applied to each unit of the"
            remarks.doubt("units", f"{cause} readings. Units are never converted")
        if are_different_currencies(prices[0].about, series.about):
            remarks.doubt("units", f"{quoted(prices[0].name)} and {name} are in two currencies")
