"""Companies down and markets across, under one header row or two."""

import re
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from ...errors import InputError
from ...quoting import quoted, some
from ..options import ReadOptions, raise_unless_accepted
from ..to_cells.cell import Cell, Row, Sheet, at
from .amounts import is_number
from .headers import LONGEST_HEADER, MARKETS, all_named, fit, is_called, match_roles, missing_roles
from .long_form import (
    account_for,
    data_rows,
    header_at,
    is_units_row,
    no_data,
    record_of,
    row_above,
    titles_above,
    with_units,
)
from .names import filled_down
from .table import Record, Table
from .units import BRACKETS, is_percent, is_unit

_BY_MARKET = ("demand", "profit", "price", "cost")
_NOT_A_MARKET = re.compile(
    r"(fy ?)?(19|20)\d\d\b.*|(q[1-4]|h[12]|(week|wk|month|year) ?\d+|jan(uary)?|feb(ruary)?"
    r"|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?|sept?(ember)?|oct(ober)?|nov(ember)?"
    r"|dec(ember)?)\W*\d*|plan(ned)?|actuals?|budget|forecast|target|min|max|low|high|base|old|new"
    r"|before|after|current|previous|gross|net|(scenario|case)\b.*",
    re.IGNORECASE,
)
_ALL_MARKETS = re.compile(r"total|sum|average|avg|mean|all", re.IGNORECASE)
_BETWEEN_WORDS = re.compile(r"[\s_:.,|/–-]+|(?<=[a-z])(?=[A-Z0-9])")


class _Heading(NamedTuple):
    """What a column's header says: a role, in these `words` with their units, for a market."""

    role: str
    words: str
    market: str


class Columns(NamedTuple):
    """Each market's header cells by role, and those of the columns that hold for all markets."""

    by_market: dict[str, Record]
    shared: Record
    header: Row


def _role(text: str, options: ReadOptions, roles: Iterable[str] = _BY_MARKET) -> str | None:
    """The role that `--column` gives these words, else the first of `roles` that they fit."""
    for role, name in options.columns.items():
        if name.casefold() == text.casefold():
            return role
    return next((role for role in roles if fit(text, role)), None)


def _is_bracketed_unit(text: str) -> bool:
    """In "Volume (A)" the letter is a market, and in "Volume (t)" a unit."""
    return is_unit(text) and not (len(text) == 1 and text.isupper())


def _cuts(text: str) -> list[tuple[str, str]]:
    """Each way to cut the text into a role's words and a market, from the fewest words."""
    halves = [(text[: gap.start()], text[gap.end() :]) for gap in _BETWEEN_WORDS.finditer(text)]
    halves += [(right, left) for left, right in halves]
    return sorted(halves, key=lambda pair: len(pair[0]))


def _breaks_a_phrase(words: str, market: str) -> bool:
    """Whether the cut falls inside a role's words, such as "unit cost" or "margin per unit"."""
    words = words.casefold()
    market = market.casefold()
    if words == "unit" or words.endswith(" per"):
        return True
    return market.startswith(("per ", "unit ")) or market.endswith(" unit")


def _may_be_market(text: str) -> bool:
    return not is_percent(text) and not any(is_called(text, role) for role in _BY_MARKET)


def _in_one_cell(text: str, options: ReadOptions) -> _Heading | None:
    """As in "Volume (North)", "Volume North" or "North: margin (€)"."""
    units = [part for part in BRACKETS.findall(text) if _is_bracketed_unit(part)]
    bare = text[:LONGEST_HEADER]
    for part in units:
        bare = bare.replace(f"({part})", "").replace(f"[{part}]", "")
    bare = bare.strip()
    if bracketed := BRACKETS.search(bare):
        if role := _role(bare[: bracketed.start()].strip(), options):
            return _Heading(role, text.replace(bracketed[0], ""), bracketed[1])
    for words, market in _cuts(bare):
        if not market or _breaks_a_phrase(words, market):
            continue
        role = _role(words, options)
        if role and _may_be_market(market):
            return _Heading(role, " ".join([words, *(f"({part})" for part in units)]), market)
    return None


def _in_two_cells(upper: str, lower: str, options: ReadOptions) -> _Heading | None:
    """A role above a market, or a market above a role."""
    if not upper or not lower or fit(lower, "capacity") or fit(lower, "player"):
        return None
    upper_role = _role(upper, options)
    lower_role = _role(lower, options)
    if upper_role and not lower_role:
        return _Heading(upper_role, upper, lower)
    if lower_role and not upper_role:
        return _Heading(lower_role, lower, upper)
    return None


def _spread(row: Row, width: int) -> list[str]:
    """A heading holds until the next one, as a merged cell looks once saved as CSV."""
    return filled_down([at(row, column).text for column in range(width)])


def _wide_header(sheet: Sheet, place: int, options: ReadOptions) -> tuple[Row, set[Cell]]:
    """The header and its ignored cells. pandas names the players' column in a row of its own."""
    header = header_at(sheet, place)
    ignored = all_named(header, *options.ignore_columns)
    rows = sheet.first(place + 2)
    if place + 1 < len(rows):
        first, *others = rows[place + 1]
        if all(cell.blank for cell in others) and _role(first.text, options, ["player"]):
            header[0] = header[0]._replace(text=first.text)
    return header, ignored


def _headings(rows: list[Row], header: Row, options: ReadOptions) -> list[_Heading | None]:
    """What each column's header says. `rows` end with the header's own."""
    above = row_above(rows, len(rows) - 1)
    uppers = _spread(above, len(header)) if above else [""] * len(header)
    headings = []
    for cell, upper in zip(header, uppers):
        lower = at(rows[-1], cell.column).text
        headings.append(_in_two_cells(upper, lower, options) or _in_one_cell(cell.text, options))
    return headings


def _complete_markets(
    by_market: dict[str, Record], shared: Iterable[str], options: ReadOptions
) -> dict[str, Record]:
    """Those with a demand and another figure of their own, which lack no role."""
    complete = {}
    for market, record in by_market.items():
        has_own_figures = "demand" in record and len({*record, *options.fill}) > 1
        if has_own_figures and not missing_roles([*record, *shared], MARKETS, options):
            complete[market] = record
    return complete


def _refuse_incomplete(
    by_market: dict[str, Record], shared: Iterable[str], options: ReadOptions
) -> None:
    """Only a column such as "Volume total" may lack its fellows."""
    for market, record in by_market.items():
        missing = missing_roles([*record, *shared], MARKETS, options)
        if missing and not _ALL_MARKETS.fullmatch(market):
            first = next(iter(record.values()))
            raise InputError(f"{first.place}: the market {quoted(market)} has no {missing[0]}")


def wide_columns(sheet: Sheet, place: int, options: ReadOptions) -> Columns | None:
    """None unless two markets or more each have a demand and a profit, or a price and a cost."""
    header, ignored = _wide_header(sheet, place, options)
    by_market: dict[str, Record] = defaultdict(dict)
    rest = []
    repeats = []
    for cell, heading in zip(header, _headings(sheet.first(place + 1), header, options)):
        if heading is None or cell in ignored or heading.role not in _BY_MARKET:
            rest.append(cell)
            continue
        if heading.role in by_market[heading.market]:
            repeats.append(cell)
        by_market[heading.market][heading.role] = cell._replace(text=heading.words)
    candidates = match_roles(rest, MARKETS, options)
    markets = _complete_markets(by_market, candidates, options)
    if len(markets) < 2 or "market" in candidates:
        return None
    repeats += [cells[1] for cells in candidates.values() if len(cells) > 1]
    if repeats:
        cell = repeats[0]
        raise InputError(f"{cell.place}: {quoted(cell.text)} repeats another column's role")
    _refuse_incomplete(by_market, candidates, options)
    in_markets = {role for record in markets.values() for role in record}
    shared = {role: cells[0] for role, cells in candidates.items() if role not in in_markets}
    return Columns(markets, shared, header)


def _check_markets(columns: Columns, options: ReadOptions) -> None:
    if len({frozenset(record) for record in columns.by_market.values()}) > 1:
        row = columns.header[0].row
        raise InputError(f"row {row}: the markets do not all have the same columns")
    for market, record in columns.by_market.items():
        if _NOT_A_MARKET.fullmatch(market) or (len(market) > 1 and is_unit(market)):
            cause = f"{quoted(market)} looks like a period, a scenario or a unit. Keep one"
            place = record["demand"].place
            raise_unless_accepted(options, "markets", place, cause, "If it is a market")


def _records(row: Row, columns: Columns) -> list[Record]:
    """One for each market in which the row has figures. A price is the market's, not the row's."""
    common = record_of(row, columns.shared)
    records = []
    for market, heads in columns.by_market.items():
        own = record_of(row, heads)
        if not all(cell.blank for role, cell in own.items() if role != "price"):
            name = Cell(columns.header[0].row, heads["demand"].column, market)
            records.append({**common, **own, "market": name})
    player = common["player"]
    has_capacity = "capacity" in common and common["capacity"].text
    if has_capacity and not records and not player.blank:
        raise InputError(f"{player.place}: has a capacity and no figures for a market")
    return records


def _titles(sheet: Sheet, place: int, header: Row, used: list[int]) -> list[Cell]:
    """The cells above the header, less the numbers in its upper row, which name markets."""
    titles = []
    for cell in titles_above(sheet, place):
        is_in_header = cell.row == header[0].row - 1 and cell.column in used
        if not (is_in_header and is_number(cell)):
            titles.append(cell)
    return titles


def _units_row(sheet: Sheet, place: int, player: int, used: list[int]) -> Row | None:
    rows = sheet.first(place + 2)
    amounts = [column for column in used if column != player]
    if place + 1 < len(rows) and is_units_row(rows[place + 1], [player], amounts):
        return rows[place + 1]
    return None


def wide_table(sheet: Sheet, place: int, columns: Columns, options: ReadOptions) -> Table:
    """The same table as in long form, with a record for each player and market."""
    by_market, shared, header = columns
    _check_markets(columns, options)
    heads = defaultdict(list)
    for record in (*by_market.values(), shared):
        for role, cell in record.items():
            heads[role].append(cell)
    used = [cell.column for cells in heads.values() for cell in cells]
    below = _units_row(sheet, place, shared["player"].column, used)
    last = place + 1 if below else place
    rows = data_rows(sheet, last, header, shared, options)
    records = [record for row in rows for record in _records(row, columns)]
    if not records:
        raise no_data(header)
    table = Table(
        heads={role: [with_units(cell, None, below) for cell in heads[role]] for role in heads},
        records=records,
        options=options,
        point_is_usual=sheet.delimiter == ",",
        rows={row[0].row: row for row in rows},
        titles=_titles(sheet, place, header, used),
    )
    table.heads["market"] = []
    filled = {cell.row for cell in table.column("player")}
    if empty := [number for number in table.rows if number not in filled]:
        table.notes.append(f"Rows with no figures for a market were left out: {some(empty)}.")
    account_for(header, used, table)
    return table
