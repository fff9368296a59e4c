"""A production-distribution game from one record for each player and market."""

from dataclasses import replace
from difflib import get_close_matches
from fractions import Fraction
from itertools import product

from ... import limits
from ...arithmetic.exact import plain
from ...errors import InputError, Remedy, doubt, unsettled
from ...games import Game, ProductionDistributionGame
from ...games.fields import Reading
from ...quoting import quoted
from ..options import raise_unless_accepted, warn_unless_accepted
from ..to_cells.cell import Cell, require_sound
from ..to_table.amounts import Amounts, is_dash, is_number
from ..to_table.cell_units import format_remarks, unit_column_remarks
from ..to_table.currencies import currency_in, is_percent_format
from ..to_table.headers import as_role, left_out, words_of
from ..to_table.names import NameBook
from ..to_table.scales import scaled_currency
from ..to_table.table import Record, Table
from ..to_table.units import MONEY, QUANTITIES, check_units
from .misspellings import possible_misspellings
from .subtotals import drop_totals
from .unit_amounts import (
    check_margin,
    drop_lone_term,
    prefer_unit_amounts,
    refuse_multiples_of_demand,
    refuse_negative_costs,
)

_UNLIMITED = {"", "unlimited", "inf", "infinity", "∞", "none", "null", "no limit"}


def _is_unlimited(cell: Cell) -> bool:
    return not cell.fault and cell.text.casefold() in _UNLIMITED


def _cells(table: Table, *roles: str) -> list[Cell]:
    return [
        cell
        for record in table.records
        for role, cell in record.items()
        if role in roles and (role != "capacity" or not _is_unlimited(cell))
    ]


def _refuse_footnotes(table: Table) -> None:
    """A row with no figures is a footnote or a heading; only then is skipping it good advice."""
    for record in table.records:
        if not record["demand"].text[:1].isdigit():
            figures = [c for k, c in record.items() if k in (*MONEY, *QUANTITIES) and not c.source]
            if not any(is_number(cell) or is_dash(cell) for cell in figures):
                remedy = Remedy("If it is not data", ("--skip-row", str(record["demand"].row)))
                raise unsettled(record["demand"].place, "the row has no figures", remedy)


def _fill_names(table: Table) -> None:
    for role in filter(table.heads.__contains__, ("player", "market")):
        above = None
        for record in table.records:
            require_sound(cell := record[role])
            if not cell.text:
                cause, other = (
                    f"the {role} is missing. Fill it in",
                    record.get("market" if role == "player" else "player"),
                )
                if above is None or other is None or not other.text:
                    skip = Remedy("If the row is not data", ("--skip-row", str(cell.row)))
                    raise unsettled(cell.place, cause, skip)
                when = "If an empty cell repeats the name above it"
                raise_unless_accepted(table.options, "ditto", cell.place, cause, when)
                record[role] = cell._replace(text=above.text)
            above = record[role]


def _screen(table: Table) -> None:
    """Drop the rows and columns that only restate others."""
    spellings = {cell[2:]: cell for cell in reversed(_cells(table, *QUANTITIES, *MONEY))}
    readable = [cell for cell in reversed(spellings.values()) if is_number(cell) and not cell.fault]
    options = replace(table.options, accept=("currencies",))
    plain_cells = [
        c
        for c in sorted(readable, key=lambda cell: cell[:2])
        if "%" not in c.text and not is_percent_format(c.number_format)
    ]
    value = Amounts(plain_cells, options, table.point_is_usual)
    drop_totals(table, value)
    _refuse_footnotes(table)
    _fill_names(table)
    prefer_unit_amounts(table, value)
    drop_lone_term(table, value)
    refuse_multiples_of_demand(table, value)


def _amounts(table: Table) -> Amounts:
    options = table.options
    table.add_format_scales()
    table.notes += check_units(table.heads, table.confirmed, options)
    headers = [cells[0] for role, cells in table.heads.items() if role in (*QUANTITIES, *MONEY)]
    for head in table.unused:
        cells = (table.beside(record["demand"], head) for record in table.records)
        spellings = {cell.text: cell for cell in cells}
        texts = [cell for cell in spellings.values() if not is_number(cell)]
        table.notes += unit_column_remarks(head, texts, headers, options)
    value = table.amounts(_cells(table, *QUANTITIES, *MONEY))
    for roles in (QUANTITIES, MONEY):
        table.notes += format_remarks(_cells(table, *roles), options)
    for role in QUANTITIES:
        for cell in _cells(table, role):
            if value[cell] < 0:
                raise InputError(f"{cell.place}: the {role} {plain(value[cell])} is negative")
            if cell.merged and role == "demand":
                raise InputError(f"{cell.place}: one demand is merged over several cells; split it")
    for role in ("cost", "capacity"):
        for cell in _cells(table, role):
            if not value[cell] and is_dash(cell) and not currency_in(cell.text):
                cause = f"a dash could be a {role} of 0, or none at all. Write what is meant"
                raise_unless_accepted(options, "dashes", cell.place, cause, "If it is 0")
    refuse_negative_costs(table, _cells(table, "cost"), value)
    return value


Rows = dict[tuple[str, str], list[Record]]


def _by_name(table: Table) -> tuple[list[str], list[str], Rows]:
    players, markets = NameBook(table.options), NameBook(table.options)
    rows: Rows = {}
    for record in table.records:
        player = players(record["player"])
        market = markets(record["market"]) if "market" in record else "1"
        (lines := rows.setdefault((player, market), [])).append(record)
        if (first := lines[0]) is not record and not table.options.repeats:
            where = f"in {quoted(market)}" if "market" in record else "(there is no market column)"
            raise table.duplicate(record["player"], first["player"], f"{quoted(player)} {where}")
    return players.names, markets.names or ["1"], rows


def _combined(lines: list[Record], role: str, value: Amounts) -> Fraction:
    """Demands add up, and amounts per unit are averaged by demand."""
    if len(lines) == 1:
        return value[lines[0][role]]
    demands = [value[line["demand"]] for line in lines]
    if role == "demand":
        return sum(demands, Fraction(0))
    weights = demands if any(demands) else [Fraction(1)] * len(lines)
    return sum((w * value[line[role]] for w, line in zip(weights, lines)), Fraction(0)) / sum(
        weights
    )


def _agreed(seen: dict[str, Cell], key: str, cell: Cell, value: Amounts, what: str) -> None:
    if value.peek(first := seen.setdefault(key, cell)) != value.peek(cell):
        raise InputError(
            f"{cell.place}: two {what} {quoted(key)}: {quoted(cell.text)} here, and "
            f"{quoted(first.text)} in row {first.row}"
        )


def market_game(table: Table) -> Game:
    if table.options.sense == "cost":
        raise InputError("--sense cost is for a table of coalitions")
    _screen(table)
    players, markets, rows = _by_name(table)
    limits.within(len(players) * len(markets), limits.CELLS, "players times markets")
    value, by_cost = _amounts(table), "cost" in table.heads
    prices: dict[str, Cell] = {}
    capacities: dict[str, Cell] = {}
    for (player, market), record in ((key, r) for key, lines in rows.items() for r in lines):
        if by_cost:
            _agreed(prices, market, record["price"], value, "prices for the market")
        if by_cost and "profit" in record:
            check_margin(table, record, value)
        if "capacity" in record and not record["capacity"].blank:
            _agreed(capacities, player, record["capacity"], value, "capacities for the player")

    def matrix(role: str, absent: list[Fraction]) -> list[list[Fraction]]:
        return [
            [
                _combined(rows[i, j], role, value) if (i, j) in rows else v
                for j, v in zip(markets, absent)
            ]
            for i in players
        ]

    zeros = [Fraction(0)] * len(markets)
    price = [value[prices[market]] for market in markets] if by_cost else None
    game = ProductionDistributionGame(
        profit=None if price else matrix("profit", zeros),
        demand=matrix("demand", zeros),
        price=price,
        cost=matrix("cost", price) if price else None,
        capacity=[value.peek(capacities[i]) if i in capacities else None for i in players],
        players=players,
        markets=markets,
    )
    places = product(enumerate(players), enumerate(markets))
    absent = frozenset(
        (i, j) for (i, player), (j, market) in places if (player, market) not in rows
    )
    alike = possible_misspellings(rows)
    for head in table.unused if "market" not in table.heads else ():
        if get_close_matches("market", words_of(head.text).split(), cutoff=0.75):
            cause = f"{quoted(head.text)} may name the markets, and was not used"
            table.notes.append(doubt(cause, as_role("market", head, "If it does"), left_out(head)))
    when = "If they are two"
    notes = [
        *table.all_notes(),
        *(warn_unless_accepted(table.options, "names", said, when) for said in alike),
    ]
    return game._with_reading(notes, Reading(absent, scaled_currency(table.heads, value.currency)))
