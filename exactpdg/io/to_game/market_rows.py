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

Rows = dict[tuple[str, str], list[Record]]  # by player and market
_LIKE_MARKET = 0.75  # how close a header's word must be to "market", as "Markt" and "marked" are
_UNLIMITED = {"", "unlimited", "inf", "infinity", "∞", "none", "null", "no limit"}


def _is_unlimited(cell: Cell) -> bool:
    return not cell.fault and cell.text.casefold() in _UNLIMITED


def _cells(table: Table, *roles: str) -> list[Cell]:
    """The cells in these roles, but for capacities that say "no limit"."""
    return [
        cell
        for record in table.records
        for role, cell in record.items()
        if role in roles and (role != "capacity" or not _is_unlimited(cell))
    ]


def _has_figures(record: Record) -> bool:
    """In the row itself. Those of a joined table do not count."""
    if record["demand"].text[:1].isdigit():
        return True
    own = [record[role] for role in (*MONEY, *QUANTITIES) if role in record]
    return any(is_number(cell) or is_dash(cell) for cell in own if not cell.source)


def _refuse_footnotes(table: Table) -> None:
    """A row with no figures is a footnote or a heading; only then is skipping it good advice."""
    for record in table.records:
        if not _has_figures(record):
            remedy = Remedy("If it is not data", ("--skip-row", str(record["demand"].row)))
            raise unsettled(record["demand"].place, "the row has no figures", remedy)


def _fill_names(table: Table, role: str, other_role: str) -> None:
    """With `--accept ditto`, an empty name repeats the one above, if the row has its other name."""
    above = None
    for record in table.records:
        cell = record[role]
        require_sound(cell)
        if not cell.text:
            cause = f"the {role} is missing. Fill it in"
            if above is None or other_role not in record or not record[other_role].text:
                skip = Remedy("If the row is not data", ("--skip-row", str(cell.row)))
                raise unsettled(cell.place, cause, skip)
            when = "If an empty cell repeats the name above it"
            raise_unless_accepted(table.options, "ditto", cell.place, cause, when)
            record[role] = cell._replace(text=above.text)
        above = record[role]


def _is_plain_number(cell: Cell) -> bool:
    if cell.fault or not is_number(cell):
        return False
    return "%" not in cell.text and not is_percent_format(cell.number_format)


def _first_reading(table: Table) -> Amounts:
    """The plain numbers alone, since a row or column that is dropped later may hold anything."""
    spellings: dict[object, Cell] = {}
    for cell in _cells(table, *QUANTITIES, *MONEY):
        spellings.setdefault(cell.content, cell)
    cells = filter(_is_plain_number, spellings.values())
    in_file_order = sorted(cells, key=lambda cell: (cell.row, cell.column))
    options = replace(table.options, accept=("currencies",))
    return Amounts(in_file_order, options, table.point_is_usual)


def _screen(table: Table) -> None:
    """Drop the rows and columns that only restate others."""
    value = _first_reading(table)
    drop_totals(table, value)
    _refuse_footnotes(table)
    for role, other_role in (("player", "market"), ("market", "player")):
        if role in table.heads:
            _fill_names(table, role, other_role)
    prefer_unit_amounts(table, value)
    drop_lone_term(table, value)
    refuse_multiples_of_demand(table, value)


def _check_unit_columns(table: Table) -> None:
    """An unused column of text may state each row's unit."""
    headers = [cells[0] for role, cells in table.heads.items() if role in (*QUANTITIES, *MONEY)]
    for head in table.unused:
        cells = (table.beside(record["demand"], head) for record in table.records)
        spellings = {cell.text: cell for cell in cells}
        texts = [cell for cell in spellings.values() if not is_number(cell)]
        table.notes += unit_column_remarks(head, texts, headers, table.options)


def _check_quantities(table: Table, value: Amounts) -> None:
    for role in QUANTITIES:
        for cell in _cells(table, role):
            if value[cell] < 0:
                raise InputError(f"{cell.place}: the {role} {plain(value[cell])} is negative")
            if cell.merged and role == "demand":
                raise InputError(f"{cell.place}: one demand is merged over several cells; split it")


def _refuse_dashes(table: Table, value: Amounts) -> None:
    """A dash with a currency sign is an accountant's 0. A bare one may mean "does not apply"."""
    for role in ("cost", "capacity"):
        for cell in _cells(table, role):
            if not value[cell] and is_dash(cell) and not currency_in(cell.text):
                cause = f"a dash could be a {role} of 0, or none at all. Write what is meant"
                raise_unless_accepted(table.options, "dashes", cell.place, cause, "If it is 0")


def _amounts(table: Table) -> Amounts:
    """Every figure of the game, with its unit and sign checked."""
    table.add_format_scales()
    table.notes += check_units(table.heads, table.confirmed, table.options)
    _check_unit_columns(table)
    value = table.amounts(_cells(table, *QUANTITIES, *MONEY))
    for roles in (QUANTITIES, MONEY):
        table.notes += format_remarks(_cells(table, *roles), table.options)
    _check_quantities(table, value)
    _refuse_dashes(table, value)
    refuse_negative_costs(table, _cells(table, "cost"), value)
    return value


def _by_name(table: Table) -> tuple[list[str], list[str], Rows]:
    players = NameBook(table.options)
    markets = NameBook(table.options)
    rows: Rows = {}
    for record in table.records:
        player = players(record["player"])
        market = markets(record["market"]) if "market" in record else "1"
        lines = rows.setdefault((player, market), [])
        if lines and not table.options.repeats:
            where = f"in {quoted(market)}" if "market" in record else "(there is no market column)"
            raise table.duplicate(record["player"], lines[0]["player"], f"{quoted(player)} {where}")
        lines.append(record)
    return players.names, markets.names or ["1"], rows


def _combined(lines: list[Record], role: str, value: Amounts) -> Fraction:
    """Demands add up, and amounts per unit are averaged by demand."""
    if len(lines) == 1:
        return value[lines[0][role]]
    demands = [value[line["demand"]] for line in lines]
    if role == "demand":
        return sum(demands, Fraction(0))
    weights = demands if any(demands) else [Fraction(1)] * len(lines)
    weighted = (weight * value[line[role]] for weight, line in zip(weights, lines))
    return sum(weighted, Fraction(0)) / sum(weights)


def _agreed(seen: dict[str, Cell], key: str, cell: Cell, value: Amounts, what: str) -> None:
    first = seen.setdefault(key, cell)
    if value.peek(first) != value.peek(cell):
        raise InputError(
            f"{cell.place}: two {what} {quoted(key)}: {quoted(cell.text)} here, and "
            f"{quoted(first.text)} in row {first.row}"
        )


def _prices_and_capacities(
    table: Table, rows: Rows, value: Amounts
) -> tuple[dict[str, Cell], dict[str, Cell]]:
    """Each market's price and each player's capacity, on which their rows must agree."""
    prices: dict[str, Cell] = {}
    capacities: dict[str, Cell] = {}
    for (player, market), lines in rows.items():
        for record in lines:
            if "cost" in table.heads:
                _agreed(prices, market, record["price"], value, "prices for the market")
                if "profit" in record:
                    check_margin(table, record, value)
            if "capacity" in record and not record["capacity"].blank:
                _agreed(capacities, player, record["capacity"], value, "capacities for the player")
    return prices, capacities


def _remarks(table: Table, rows: Rows) -> list[str]:
    """The table's own, and the doubts about its names."""
    if "market" not in table.heads:
        for head in table.unused:
            if get_close_matches("market", words_of(head.text).split(), cutoff=_LIKE_MARKET):
                cause = f"{quoted(head.text)} may name the markets, and was not used"
                use_it = as_role("market", head, "If it does")
                table.notes.append(doubt(cause, use_it, left_out(head)))
    remarks = table.all_notes()
    for cause in possible_misspellings(rows):
        remarks.append(warn_unless_accepted(table.options, "names", cause, "If they are two"))
    return remarks


def market_game(table: Table) -> Game:
    """Where a player has no row for a market, it has no demand there and earns nothing."""
    if table.options.sense == "cost":
        raise InputError("--sense cost is for a table of coalitions")
    _screen(table)
    players, markets, rows = _by_name(table)
    limits.within(len(players) * len(markets), limits.CELLS, "players times markets")
    value = _amounts(table)
    prices, capacities = _prices_and_capacities(table, rows, value)

    def entry(role: str, key: tuple[str, str], default: Fraction) -> Fraction:
        return _combined(rows[key], role, value) if key in rows else default

    def matrix(role: str, defaults: list[Fraction]) -> list[list[Fraction]]:
        return [
            [entry(role, (player, market), default) for market, default in zip(markets, defaults)]
            for player in players
        ]

    zeros = [Fraction(0)] * len(markets)
    price = [value[prices[market]] for market in markets] if "cost" in table.heads else None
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
    remarks = _remarks(table, rows)
    currency = scaled_currency(table.heads, value.currency)
    return game._with_reading(remarks, Reading(absent, currency))
