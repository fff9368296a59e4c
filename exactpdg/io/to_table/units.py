"""The units that headers and number formats state, and whether they fit each other."""

import re
from collections.abc import Iterable, Mapping
from itertools import combinations, product
from typing import NamedTuple

from ...quoting import quoted
from ..options import ReadOptions, raise_unless_accepted, warn_unless_accepted
from ..to_cells.cell import Cell
from .currencies import CURRENCY

PER_UNIT = ("profit", "price", "cost")
MONEY = (*PER_UNIT, "value", "amount")
QUANTITIES = ("demand", "capacity")
BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
PER = re.compile(r"/|\b(?:per|pro|par|je)\b", re.IGNORECASE)

SCALES = {
    "thousands": r"(?:x ?)?1?[,.'’ ]?000'?s?|thousands?|k|tsd|tausend|milliers|teur|keur|kusd",
    "millions": r"millions?|mio|mn|mln|meur|musd",
    "hundreds": r"100s?|hundreds?",
    "lakhs": r"lakhs?",
    "crores": r"crores?",
    "billions": r"billions?|bn|mrd",
    "cents": r"(?:euro)?cents?|cts?|c|¢|pence|p|øre|öre|rappen|centimes?",
}
_MEASURES = {
    "t": "t|to|tons?|tonnes?|mt",
    "kt": "kt|kilotonnes?",
    "kg": "kgs?|kilos?|kilograms?",
    "lb": "lbs?",
    "l": "l|lit(?:re|er)s?",
    "hl": "hl",
    "m3": "m3|m³|cbm",
    "kwh": "kwh",
    "mwh": "mwh",
    "gwh": "gwh",
    "pallet": "pallets?",
    "dozen": "dozens?",
    "gallon": "gal|gallons?",
    "barrel": "bbl|barrels?",
    "km": "km|kilomet(?:re|er)s?",
    "box": "box(?:es)?|cases?|cartons?|crates?",
    "bottle": "bottles?",
    "container": "containers?|teus?",
    "truck": "truck(?:load)?s?",
}
_PERIODS = {
    "hour": "h|hr|hours?|hourly",
    "day": "d|days?|daily|tag|jour",
    "week": "wk|weeks?|weekly|woche",
    "month": "mo|mth|months?|monthly|monat|mois",
    "quarter": "qtr|quarters?|quarterly",
    "year": r"a|y|yr|years?|yearly|annual|annum|pa|jahr",
}
_UNITS = SCALES | _MEASURES | _PERIODS
_LONG_PERIODS = ("week", "month", "quarter", "year")
_FILLER = {"in", "of", "x", "the", "unit", "piece", "pc", "pcs", "item", "each", "ea", "net"}
_PERCENT = re.compile(
    r"[%％‰]|\b(?:percent\w*|per cent|pct|prozent|bps|basis points?)\b", re.IGNORECASE
)
_TOTAL = re.compile(
    r"\b(?:total[es]?|totaal|sum|summe|gesamt\w*|revenues?|turnover|umsatz|sales(?! price))\b",
    re.IGNORECASE,
)
_EACH = re.compile(r"\b(?:unit\w*|each|ea|piece|pcs?|item|stück\w*)\b", re.IGNORECASE)
_WORD = re.compile(r"1?[,.'’ ]?000'?s?\b|[^\W_]+|¢")


def _known(word: str) -> str | None:
    return next((name for name, forms in _UNITS.items() if re.fullmatch(forms, word)), None)


def _words(text: str) -> list[str]:
    text = re.sub(r"(?i)\bp\.a\b\.?", " / year ", text)
    text = re.sub(
        r"(?i)\bm ?(?=[€$£]|EUR|USD)|(?<=[€$£]) ?m\b|\bT(?=€)|^(?-i:MM?)$", _spelt_out, text
    )
    return [word.strip() for word in _WORD.findall(CURRENCY.sub(" ", text).casefold())]


def _spelt_out(prefix: re.Match[str]) -> str:
    return " thousand " if prefix[0] in "tT" else " million "


def is_unit(text: str) -> bool:
    """Whether the text holds nothing but units, as in `t/month`, `000s` or `in cents`."""
    return all(w in _FILLER or _known(w) or PER.match(w) for w in _words(_PERCENT.sub("", text)))


class Unit(NamedTuple):
    """What stands before and after "per", each as a set of words in one spelling."""

    of: frozenset[str]
    per: frozenset[str]

    @property
    def scale(self) -> frozenset[str]:
        return self.of.intersection(SCALES)

    @property
    def measures(self) -> frozenset[str]:
        return (self.of | self.per).intersection(_MEASURES)


def unit_of(header: str) -> Unit:
    """Everything in brackets or after "per", and the words for units anywhere else."""
    header = header[:300].replace("_", " ")
    sides: tuple[set[str], set[str]] = set(), set()
    bracketed = ((part, True) for part in BRACKETS.findall(header))
    for part, is_bracketed in [(BRACKETS.sub(" ", header), False), *bracketed]:
        for place, side in enumerate(PER.split(_PERCENT.sub("", part))):
            for word in _words(side):
                name, stated = _known(word), is_bracketed or place > 0
                if name in _PERIODS and (len(word) > 2 or place):
                    sides[1].add(name)
                elif (
                    name and name not in _PERIODS and (stated or word not in ("c", "p", "to", "l"))
                ):
                    sides[place > 0].add(name)
                elif stated and word.removesuffix("s") not in _FILLER:
                    sides[place > 0].add(word.removesuffix("s"))
    return Unit(*map(frozenset, sides))


def is_percent(header: str) -> bool:
    return bool(_PERCENT.search(header.replace("_", " ")))


def _spaced(header: str) -> str:
    return re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", header[:300])


def says_total(header: str) -> bool:
    """As `Total profit` and `Margin (€/year)` do, and `Total cost per unit` does not."""
    per = unit_of(header := _spaced(header)).per
    if _EACH.search(header) or per.difference(_LONG_PERIODS):
        return False
    return bool(_TOTAL.search(header) or (per and "price" not in header.casefold()))


def conflict(a: Unit, b: Unit) -> bool:
    """Whether two units are known to differ. An unknown word may be another spelling."""
    if a.scale != b.scale:
        return True
    for kind in (_MEASURES, _PERIODS):
        one, other = (a.of | a.per).intersection(kind), (b.of | b.per).intersection(kind)
        if one and other and one.isdisjoint(other):
            return True
    return False


def _is_certain(first: str, a: Unit, second: str, b: Unit) -> bool:
    """Whether the units of two roles, which differ in their words, conflict."""
    if (first in MONEY) != (second in MONEY):
        return conflict(Unit(a.measures, frozenset()), Unit(b.measures, frozenset()))
    return conflict(a, b) or a.per.intersection(SCALES) != b.per.intersection(SCALES)


def _differ(first: str, a: Unit, second: str, b: Unit) -> bool:
    if first in QUANTITIES and second in QUANTITIES:
        return a != b
    if first in MONEY and second in MONEY:
        scaled = (a.per ^ b.per).intersection(SCALES)
        return a.of != b.of or bool(scaled) or (bool(a.per and b.per) and a.per != b.per)
    if first in MONEY:
        a, b = b, a
    counted, priced = a.of.difference(SCALES), b.per.difference(SCALES, _PERIODS)
    measured = (counted | priced).intersection(_MEASURES)
    return bool(counted and priced and measured and counted.isdisjoint(priced))


def check_units(
    heads: Mapping[str, list[Cell]], confirmed: Iterable[str], options: ReadOptions
) -> list[str]:
    """Refuse columns whose units conflict. Returns warnings about those that only may."""
    notes = []
    units = {
        role: {unit_of(cell.text): cell for cell in reversed(heads[role])}
        for role in (*QUANTITIES, *MONEY)
        if role in heads
    }
    settled = set(confirmed)
    for first, second in [*combinations(units, 2), *((role, role) for role in units)]:
        if {first, second} in ({"price", "cost"}, set(QUANTITIES)) and settled & {first, second}:
            continue
        for (a, one), (b, other) in product(units[first].items(), units[second].items()):
            if _differ(first, a, second, b):
                both = f"{quoted(one.text)} and {quoted(other.text)}"
                cause = f"{both} may be in different units. Convert one"
                if _is_certain(first, a, second, b):
                    when = "If they are the same"
                    raise_unless_accepted(options, "units", other.place, cause, when)
                else:
                    notes.append(warn_unless_accepted(options, "units", cause, "If they agree"))
    for role in units:
        for cell in heads[role]:
            if is_percent(cell.text):
                cause = f"{quoted(cell.text)} is a percentage. Give the {role} as an amount"
                when = "If the figures are amounts after all"
                raise_unless_accepted(options, "percent", cell.place, cause, when)
            if role in PER_UNIT and says_total(cell.text):
                cause = f"{quoted(cell.text)} may be a line total. Give the {role} per unit"
                when = "If it is per unit"
                if role == "profit" and _TOTAL.search(_spaced(cell.text)):
                    raise_unless_accepted(options, "line-totals", cell.place, cause, when)
                notes.append(warn_unless_accepted(options, "line-totals", cause, when))
    return notes
