"""The units that headers and number formats state, and whether they fit each other."""

import re
from collections.abc import Iterable, Iterator, Mapping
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
LONGEST_UNIT_TEXT = 300  # characters that are looked at, which bounds the patterns' time
# Outside brackets and before "per", these are more often a name or a word than a unit.
_ALSO_WORDS = ("c", "p", "to", "l")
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
_PER_ANNUM = re.compile(r"\bp\.a\b\.?", re.IGNORECASE)
# The m of m€ or €m, the T of T€, and a lone M or MM.
_SCALE_LETTER = re.compile(
    r"\bm ?(?=[€$£]|EUR|USD)|(?<=[€$£]) ?m\b|\bT(?=€)|^(?-i:MM?)$", re.IGNORECASE
)


def _known(word: str) -> str | None:
    return next((name for name, forms in _UNITS.items() if re.fullmatch(forms, word)), None)


def _words(text: str) -> list[str]:
    text = _PER_ANNUM.sub(" / year ", text)
    text = _SCALE_LETTER.sub(_spelt_out, text)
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
        return self.words.intersection(_MEASURES)

    @property
    def words(self) -> frozenset[str]:
        return self.of | self.per

    def differs_from(self, other: "Unit") -> bool:
        """A unit with nothing after "per" may have left the other's unsaid."""
        if self.of != other.of:
            return True
        return bool(self.per and other.per) and self.per != other.per


def _placed_words(header: str) -> Iterator[tuple[str, bool, bool]]:
    """Each word, whether it is in brackets, and whether it comes after "per"."""
    header = header[:LONGEST_UNIT_TEXT].replace("_", " ")
    parts = [(BRACKETS.sub(" ", header), False)]
    parts += [(part, True) for part in BRACKETS.findall(header)]
    for part, is_bracketed in parts:
        for place, side in enumerate(PER.split(_PERCENT.sub("", part))):
            for word in _words(side):
                yield word, is_bracketed, place > 0


def unit_of(header: str) -> Unit:
    """Everything in brackets or after "per", and the words for units anywhere else.

    A period always counts as after "per", so that "Monthly demand" is "Demand per month".
    """
    of: set[str] = set()
    per: set[str] = set()
    for word, is_bracketed, is_after_per in _placed_words(header):
        name = _known(word)
        side = per if is_after_per else of
        must_be_unit = is_bracketed or is_after_per
        if name in _PERIODS and (len(word) > 2 or is_after_per):
            per.add(name)
        elif name and name not in _PERIODS and (must_be_unit or word not in _ALSO_WORDS):
            side.add(name)
        elif must_be_unit and word.removesuffix("s") not in _FILLER:
            side.add(word.removesuffix("s"))
    return Unit(frozenset(of), frozenset(per))


def is_percent(header: str) -> bool:
    return bool(_PERCENT.search(header.replace("_", " ")))


def _spaced(header: str) -> str:
    return re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", header[:LONGEST_UNIT_TEXT])


def says_total(header: str) -> bool:
    """As `Total profit` and `Margin (€/year)` do, and `Total cost per unit` does not."""
    header = _spaced(header)
    per = unit_of(header).per
    if _EACH.search(header) or per.difference(_LONG_PERIODS):
        return False
    return bool(_TOTAL.search(header) or (per and "price" not in header.casefold()))


def conflict(a: Unit, b: Unit) -> bool:
    """Whether two units are known to differ. An unknown word may be another spelling."""
    if a.scale != b.scale:
        return True
    for kind in (_MEASURES, _PERIODS):
        one = a.words.intersection(kind)
        other = b.words.intersection(kind)
        if one and other and one.isdisjoint(other):
            return True
    return False


def _per_scales_differ(a: Unit, b: Unit) -> bool:
    return a.per.intersection(SCALES) != b.per.intersection(SCALES)


def _is_priced_otherwise(quantity: Unit, money: Unit) -> bool:
    """As with tonnes and €/kg. One of the two must be a known measure."""
    counted = quantity.of.difference(SCALES)
    priced = money.per.difference(SCALES, _PERIODS)
    measured = (counted | priced).intersection(_MEASURES)
    return bool(counted and priced and measured) and counted.isdisjoint(priced)


def _differ(first: str, a: Unit, second: str, b: Unit) -> bool:
    """Whether the units of two roles differ in their words. A quantity's role comes first."""
    if second in QUANTITIES:
        return a != b
    if first in MONEY:
        return a.differs_from(b) or _per_scales_differ(a, b)
    return _is_priced_otherwise(a, b)


def _is_certain(first: str, a: Unit, second: str, b: Unit) -> bool:
    """Whether units that differ in their words conflict. A quantity's role comes first."""
    if first in QUANTITIES and second in MONEY:
        return bool(a.measures and b.measures) and a.measures.isdisjoint(b.measures)
    return conflict(a, b) or _per_scales_differ(a, b)


def _pair_remarks(
    first: str, second: str, units: Mapping[str, dict[Unit, Cell]], options: ReadOptions
) -> list[str]:
    remarks = []
    for (a, one), (b, other) in product(units[first].items(), units[second].items()):
        if not _differ(first, a, second, b):
            continue
        both = f"{quoted(one.text)} and {quoted(other.text)}"
        cause = f"{both} may be in different units. Convert one"
        if _is_certain(first, a, second, b):
            raise_unless_accepted(options, "units", other.place, cause, "If they are the same")
        else:
            remarks.append(warn_unless_accepted(options, "units", cause, "If they agree"))
    return remarks


def _header_remarks(role: str, head: Cell, options: ReadOptions) -> list[str]:
    """A header may say by itself that its column is a percentage, or a total for the line."""
    if is_percent(head.text):
        cause = f"{quoted(head.text)} is a percentage. Give the {role} as an amount"
        when = "If the figures are amounts after all"
        raise_unless_accepted(options, "percent", head.place, cause, when)
    if role not in PER_UNIT or not says_total(head.text):
        return []
    cause = f"{quoted(head.text)} may be a line total. Give the {role} per unit"
    when = "If it is per unit"
    if role == "profit" and _TOTAL.search(_spaced(head.text)):
        raise_unless_accepted(options, "line-totals", head.place, cause, when)
    return [warn_unless_accepted(options, "line-totals", cause, when)]


def check_units(
    heads: Mapping[str, list[Cell]], confirmed: Iterable[str], options: ReadOptions
) -> list[str]:
    """Refuse columns whose units conflict. Returns warnings about those that only may.

    A role is also compared with itself, since it may have a header for each market. One that
    `--column` has `confirmed` is not compared with its like: price with cost, demand with capacity.
    """
    roles = [role for role in (*QUANTITIES, *MONEY) if role in heads]
    # Reversed, so that each unit keeps the first header that states it.
    units = {role: {unit_of(cell.text): cell for cell in reversed(heads[role])} for role in roles}
    settled = set(confirmed)
    notes = []
    for pair in [*combinations(roles, 2), *zip(roles, roles)]:
        are_alike = pair in (("price", "cost"), QUANTITIES)
        if not are_alike or settled.isdisjoint(pair):
            notes += _pair_remarks(*pair, units, options)
    for role in roles:
        for head in heads[role]:
            notes += _header_remarks(role, head, options)
    return notes
