"""Rows that may be totals. Only `--totals skip` removes one, and only if it is plainly meant."""

import re
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from ...errors import Remedy, doubt
from ...quoting import quoted
from ..to_cells.cell import Cell
from ..to_table.amounts import Amounts
from ..to_table.names import filled_down
from ..to_table.table import Table, for_each, is_total
from .sum_rows import SumRows, rows_by_name

# Odds at which a sum is surely a total (docs/files.md). They were chosen, not fitted: lower ones
# refuse sound files for a chance sum, and higher ones leave more totals with only a warning.
BEYOND_CHANCE = 100_000
BEYOND_CHANCE_IF_NAMED = 10_000
_TELLING_MEAN = 100  # units of demand; a smaller one may well equal the mean by chance
_TOTAL_WORDS = re.compile(
    r"(grand|sub)?(total[es]?|totaal|totaux|sum|summe|gesamt\w*|somme|overall|all|grand|sub)"
    r"|weighted|average|avg|of|for|pool|compan(y|ies)|(player|market|hub|carrier)s?|\d+"
)
_KEEP_TOTALS = ("--totals", "keep")


class _Suspect(NamedTuple):
    """The records of one player or market, by place. `is_named` if its name is like a total's."""

    role: str
    rows: list[int]
    is_named: bool
    is_certain: bool


def _demands(table: Table, value: Amounts) -> list[Fraction]:
    return [value.peek(record["demand"]) or Fraction(0) for record in table.records]


class _Evidence:
    """What the names, the sums and the empty cells say about each player and market."""

    def __init__(self, table: Table, value: Amounts) -> None:
        self._records = table.records
        self._demands = _demands(table, value)
        roles: list[str] = [role for role in ("player", "market") if role in table.heads]
        self._names = {role: [record[role].text for record in table.records] for role in roles}
        self._sums = SumRows(self._demands, list(map(filled_down, self._names.values())))
        headers = " ".join(head.text for heads in table.heads.values() for head in heads)
        self._header_words = set(headers.casefold().split())
        names = set[str]().union(*self._names.values())
        self._total_names = {name for name in names if is_total(name)}
        self._other_names = set()
        if self._total_names:
            self._other_names = set(map(self._own_words, names - self._total_names))

    def _own_words(self, name: str) -> str:
        """What a name says beside the words of a total and of the header."""
        words = re.findall(r"[^\W_]+", name.casefold())
        return " ".join(
            word
            for word in words
            if not _TOTAL_WORDS.fullmatch(word) and word.removesuffix("s") not in self._header_words
        )

    def _has_gaps(self, rows: list[int]) -> bool:
        """A total has no profit per unit. An empty capacity only means that there is no limit."""
        return any(
            cell.blank
            for row in rows
            for role, cell in self._records[row].items()
            if role != "capacity"
        )

    def _is_closing_mean(self, rows: list[int]) -> bool:
        """Whether this is only the last row, and has the rounded mean of the other demands."""
        *others, last = self._demands
        if rows != [len(others)] or self._sums.demand[-1] < _TELLING_MEAN:
            return False
        return abs(last - Fraction(sum(others), max(1, len(others)))) < 1

    def _is_surely_total(self, name: str, rows: list[int], odds: int) -> bool:
        """For a name like a total's. "Total Logistics" needs more evidence than "Grand total"."""
        own_words = self._own_words(name)
        if not own_words or self._has_gaps(rows) or odds >= BEYOND_CHANCE_IF_NAMED:
            return True
        if own_words == "mean" and self._is_closing_mean(rows):
            return True
        return odds > 0 and own_words in self._other_names  # as "North total" is, beside "North"

    def _suspects_in(self, role: str) -> Iterator[_Suspect]:
        """A lone market may be called "All". A name in a series, as A, B and C are, is real."""
        rows_of = rows_by_name(self._names[role])
        shapes = {name: re.sub(r"\d+|\b\w\b", "#", name) for name in rows_of}
        series = Counter(shapes.values())
        is_lone_market = role == "market" and len(rows_of) == 1
        for name, rows in rows_of.items():
            odds = self._sums.odds(rows)
            is_named = name in self._total_names
            stands_out = len(rows_of) > 2 and 2 * series[shapes[name]] <= len(rows_of)
            if is_named and (not is_lone_market or self._own_words(name)):
                yield _Suspect(role, rows, is_named, self._is_surely_total(name, rows, odds))
            elif odds > 1 and stands_out:
                yield _Suspect(role, rows, is_named, self._has_gaps(rows) or odds >= BEYOND_CHANCE)

    def suspects(self) -> list[_Suspect]:
        return [suspect for role in self._names for suspect in self._suspects_in(role)]


def _doubt(table: Table, suspect: _Suspect, keep: Remedy) -> str:
    cell = table.records[suspect.rows[0]][suspect.role]
    numbers = dict.fromkeys(table.records[row]["demand"].row for row in suspect.rows)
    if suspect.is_named:
        why = "it is named like one"
    else:
        why = f"row {min(numbers)} is the sum of other rows"
    if cell.row in numbers:
        skip = for_each("If it is a total", "--skip-row", numbers)
    else:  # a market that runs down a column
        skip = Remedy("If it is a total", ("--ignore-column", "HEADER"))
    cause = f"{quoted(cell.text)} was read as a {suspect.role}, but may be a total: {why}"
    return doubt(cause, skip, keep)


def drop_totals(table: Table, value: Amounts) -> None:
    """Refuse or skip the rows that are surely totals, and doubt those that may be.

    `--totals keep` for a company called Total does not vouch for the sums too.
    """
    options = table.options
    suspects = _Evidence(table, value).suspects()
    has_named = any(suspect.is_named for suspect in suspects)
    dropped: dict[Cell, Remedy] = {}
    doubts = []
    for suspect in suspects:
        flags = ("--accept", "sums") if has_named and not suspect.is_named else _KEEP_TOTALS
        if flags == _KEEP_TOTALS and options.totals == "keep":
            continue
        if not suspect.is_named and "sums" in options.accept:
            continue
        keep = Remedy("If that is a real name", flags)
        if suspect.is_certain:
            dropped |= {table.records[row][suspect.role]: keep for row in suspect.rows}
        else:
            doubts.append(_doubt(table, suspect, keep))
    before = sum(_demands(table, value))
    table.drop_totals(dropped, next(iter(dropped.values()), None))
    kept = sum(_demands(table, value))
    # Totals that add up to the rest, once or several times, confirm that the rest is data.
    is_confirmed = bool(dropped) and before % (kept or 1) == 0
    if not is_confirmed:
        table.notes += doubts
