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
from .headers import MARKETS, all_named, fit, match_roles, missing_roles
from .long_form import (
    account_for,
    data_rows,
    header_at,
    is_units_row,
    row_above,
    titles_above,
    with_units,
)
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


class Columns(NamedTuple):
    """Each market's header cells by role, and those of the columns that hold for all markets."""

    by_market: dict[str, Record]
    shared: Record
    header: Row


def _role(text: str, options: ReadOptions, roles: Iterable[str] = _BY_MARKET) -> str | None:
    flagged = (role for role, name in options.columns.items() if name.casefold() == text.casefold())
    return next(flagged, None) or next((role for role in roles if fit(text, role)), None)


def _is_role(text: str) -> bool:
    return any(fit(text, role) > 1 for role in _BY_MARKET)


def _is_bracketed_unit(text: str) -> bool:
    """In "Volume (A)" the letter is a market, and in "Volume (t)" a unit."""
    return is_unit(text) and not (len(text) == 1 and text.isupper())


def _in_one_cell(text: str, options: ReadOptions) -> tuple[str, str, str] | None:
    """(role, its words with their units, market) from "Volume North" or "North: margin (€)"."""
    units = [part for part in BRACKETS.findall(text) if _is_bracketed_unit(part)]
    bare = text[:200]
    for part in units:
        bare = bare.replace(f"({part})", "").replace(f"[{part}]", "")
    bare = bare.strip()
    if (inside := BRACKETS.search(bare)) and (
        role := _role(bare[: inside.start()].strip(), options)
    ):
        return role, text.replace(inside[0], ""), inside[1]
    cuts = list(re.finditer(r"[\s_:.,|/–-]+|(?<=[a-z])(?=[A-Z0-9])", bare))
    halves = [(bare[: cut.start()], bare[cut.end() :]) for cut in cuts]
    for said, market in sorted([*halves, *(h[::-1] for h in halves)], key=lambda h: len(h[0])):
        longer = market.casefold().startswith(("per ", "unit "))
        is_cut_short = said.casefold().endswith(" per") or market.casefold().endswith(" unit")
        if market and not longer and not is_cut_short and (role := _role(said, options)):
            if said.casefold() != "unit" and not is_percent(market) and not _is_role(market):
                return role, " ".join([said, *(f"({part})" for part in units)]), market
    return None


def _spread(row: Row, width: int) -> list[str]:
    """A heading holds until the next one, as a merged cell looks once saved as CSV."""
    texts: list[str] = []
    for k in range(width):
        texts.append(at(row, k).text or (texts[-1] if texts else ""))
    return texts


def wide_columns(sheet: Sheet, place: int, options: ReadOptions) -> Columns | None:
    """None unless two markets or more each have a demand and a profit, or a price and a cost."""
    rows, header = sheet.first(place + 1), header_at(sheet, place)
    ignored = all_named(header, *options.ignore_columns)
    above = row_above(rows, place)
    uppers = _spread(above, len(header)) if above else [""] * len(header)
    for row in sheet.first(place + 2)[place + 1 :]:  # pandas names its index in a row of its own
        if all(cell.blank for cell in row[1:]) and _role(row[0].text, options, ["player"]):
            header[0] = header[0]._replace(text=row[0].text)
    by_market: dict[str, Record] = defaultdict(dict)
    rest, clash = [], None
    for cell, upper in zip(header, uppers):
        lower, found = at(rows[place], cell.column).text, None
        if (
            lower
            and upper
            and lower != upper
            and not fit(lower, "capacity")
            and not fit(lower, "player")
        ):
            for said, market in ((upper, lower), (lower, upper)):
                if (role := _role(said, options)) and not _role(market, options):
                    found = role, said, market
        found = found or _in_one_cell(cell.text, options)
        if found and cell not in ignored and found[0] in _BY_MARKET:
            clash = clash or (cell if found[0] in by_market[found[2]] else None)
            by_market[found[2]][found[0]] = cell._replace(text=found[1])
        else:
            rest.append(cell)
    shared = match_roles(rest, MARKETS, options)
    complete = [
        record
        for record in by_market.values()
        if "demand" in record and len({*record, *options.fill}) > 1
        if not missing_roles([*record, *shared], MARKETS, options)
    ]
    if len(complete) < 2 or "market" in shared:
        return None
    if clash := clash or next((cells[1] for cells in shared.values() if cells[1:]), None):
        raise InputError(f"{clash.place}: {quoted(clash.text)} repeats another column's role")
    for market, record in by_market.items():
        if missing := missing_roles([*record, *shared], MARKETS, options):
            if not re.fullmatch(r"(?i)total|sum|average|avg|mean|all", market):
                place_of = next(iter(record.values())).place
                raise InputError(f"{place_of}: the market {quoted(market)} has no {missing[0]}")
    markets = {market: record for market, record in by_market.items() if record in complete}
    in_markets = {role for record in complete for role in record}
    return Columns(markets, {r: c[0] for r, c in shared.items() if r not in in_markets}, header)


def wide_table(sheet: Sheet, place: int, columns: Columns, options: ReadOptions) -> Table:
    by_market, shared, header = columns
    if len({frozenset(record) for record in by_market.values()}) > 1:
        raise InputError(f"row {header[0].row}: the markets do not all have the same columns")
    for market, record in by_market.items():
        if _NOT_A_MARKET.fullmatch(market) or (len(market) > 1 and is_unit(market)):
            cause = f"{quoted(market)} looks like a period, a scenario or a unit. Keep one"
            raise_unless_accepted(
                options, "markets", record["demand"].place, cause, "If it is a market"
            )
    heads = defaultdict(list)
    for record in (*by_market.values(), shared):
        for role, cell in record.items():
            heads[role].append(cell)
    used = [cell.column for cells in heads.values() for cell in cells]
    below, player = None, shared["player"].column
    in_header = {(header[0].row - 1, column) for column in used}
    titles = [c for c in titles_above(sheet, place) if c[:2] not in in_header or not is_number(c)]
    for row in sheet.first(place + 2)[place + 1 :]:
        if is_units_row(row, [player], [k for k in used if k != player]):
            place, below = place + 1, row
    rows = data_rows(sheet, place, header, shared, options)
    records = []
    for row in rows:
        common = {role: at(row, head.column) for role, head in shared.items()}
        found = [
            common | cells | {"market": Cell(header[0].row, record["demand"].column, market)}
            for market, record in by_market.items()
            for cells in [{role: at(row, head.column) for role, head in record.items()}]
            if not all(cell.blank for role, cell in cells.items() if role != "price")
        ]
        if (
            not found
            and not at(row, player).blank
            and "capacity" in common
            and common["capacity"].text
        ):
            raise InputError(f"{at(row, player).place}: has a capacity and no figures for a market")
        records += found
    table = Table(
        {role: [with_units(cell, None, below) for cell in cells] for role, cells in heads.items()},
        records,
        options,
        sheet.delimiter == ",",
        rows={row[0].row: row for row in rows},
        titles=titles,
    )
    if not records:
        raise InputError(f"row {header[0].row}: there is no data below this header")
    table.heads["market"] = []
    filled = {record["player"].row for record in records}
    if empty := [number for number in table.rows if number not in filled]:
        table.notes.append(f"Rows with no figures for a market were left out: {some(empty)}.")
    account_for(header, used, table)
    return table
