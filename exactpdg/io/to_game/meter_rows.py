"""A netting game from a meter export: a row for each period, and a column for each member."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

from ...arithmetic.exact import any_number
from ...display.quoting import quoted, some
from ...errors import InputError, Remedy, unsettled
from ...games import Game, NettingGame
from ...games.fields import Reading
from ...games.views import with_reading
from ...work import limits
from ..options import ReadOptions, raise_unless_accepted, warn_unless_accepted
from ..to_cells.cell import Cell, Row, Sheet, at, column_letters, require_sound
from ..to_table.amounts import Amounts, is_figure, is_number
from ..to_table.headers import all_named, as_role, fit, left_out, named
from ..to_table.long_form import is_units_row, selected, titles_above
from ..to_table.names import NameBook
from ..to_table.periods import DATED, TIME, period_names, period_remarks
from ..to_table.scales import scaled_currency
from ..to_table.search import HEADER_ROWS, only_sheet
from ..to_table.table import TOTAL, Table, counts_rows
from ..to_table.units import unit_of

SUM_ROWS = 8  # in which a column must be the others' sum, and not 0, before that is beyond chance
_POWER = {"w", "kw", "mw"}


def _header_place(sheet: Sheet) -> int | None:
    """The first row that is as full as those below it, if numbers follow."""
    rows = sheet.first(HEADER_ROWS)
    widths = [sum(not cell.blank for cell in row[1:]) for row in rows]
    usual = max(1, *(width for width, _ in Counter(widths[::-1]).most_common(1)), 1)
    place = next((k for k, width in enumerate(widths) if width >= usual), len(rows))
    below = (cell for row in rows[place + 1 : place + 3] for cell in row[1:])
    return place if any(map(is_number, below)) else None


def _find(sheets: list[Sheet], options: ReadOptions, notes: list[str]) -> tuple[Sheet, int]:
    def header(sheet: Sheet) -> tuple[Sheet, int] | None:
        return None if (place := _header_place(sheet)) is None else (sheet, place)

    if sheets[0].delimiter:  # the right delimiter shows the header soonest
        found = filter(None, (header(sheet.without(options.skip_rows)) for sheet in sheets))
        best = min(found, key=lambda pair: pair[1], default=None)
    else:
        best = only_sheet(sheets, header, options, notes)
    if best is None:
        raise InputError("--meters: found no header of members' names with numbers under it")
    return best


def _is_time(cell: Cell) -> bool:
    return bool(DATED.match(cell.text) or TIME.fullmatch(cell.text))


def _labels(heads: Row, rows: list[Row]) -> tuple[list[Cell], Row]:
    """Each row's label, and the headers that it came from. A date may have its time beside it."""
    first, second = (at(rows[0], head.column) for head in heads[:2])
    shapes = {re.sub(r"\d+", "0", cell.text) for cell in (heads[0], first)}
    if _is_time(heads[0]) or (len(shapes) == 1 and all(map(is_number, heads[1:]))):
        cause = "is a period; a header that names every member's column must come first"
        raise InputError(f"{heads[0].place}: {cause}")
    times = [head for head in heads if _is_time(at(rows[0], head.column))]
    if times and is_number(first):
        numbering = heads[:1] * counts_rows(heads[0], [at(row, first.column) for row in rows])
        labels, used = _labels([*times, *heads], rows)
        return labels, numbering + used
    if not (DATED.fullmatch(first.text) and TIME.fullmatch(second.text)):
        return [at(row, first.column) for row in rows], heads[:1]
    pairs = ((at(row, first.column), at(row, second.column)) for row in rows)
    return [day._replace(text=f"{day.text} {time.text}".strip()) for day, time in pairs], heads[:2]


def _is_text(cells: list[Cell]) -> bool:
    return not any(map(is_figure, cells)) and any(cell.text[:1].isalpha() for cell in cells)


def _require_rising(labels: list[Cell], options: ReadOptions) -> None:
    """Numbers that fall are more likely a member's readings than labels."""
    if all(map(is_number, labels)):
        counts = Amounts(labels, replace(options, significant=None), point_is_usual=True)
        for before, cell in pairwise(labels):
            if counts[cell] < counts[before] or counts[before] < 0:
                cause = "the first column must label the periods, and its numbers do not count up"
                raise_unless_accepted(options, "periods", cell.place, cause, "If they are labels")


def _profit_head(header: Row, heads: Row, options: ReadOptions) -> Cell | None:
    if wrong := {*options.columns, *options.fill} - {"profit"}:
        raise InputError(f"--meters: the only role is profit, not {quoted(min(wrong))}")
    if options.columns and options.fill:
        raise InputError("--meters: give --column profit=HEADER or --fill profit=NUMBER, not both")
    if options.fill:
        return None
    wanted = options.columns.get("profit", "profit")
    if len(found := named(header, wanted)) == 1 and found[0] in heads:
        return found[0]
    if options.columns:
        raise InputError(f"--column: row {header[0].row} needs one header {quoted(wanted)}")
    raise InputError(
        "--meters: what a matched unit earns is missing. Give --fill profit=NUMBER, or name its "
        "column with --column profit=HEADER"
    )


def _without_totals(members: Row, net: dict[Cell, list[Fraction]], table: Table) -> Row:
    """Only `--totals skip` leaves out a column that is named as a total, or is the others' sum."""
    sums = [sum(column) for column in zip(*(net[head] for head in members[: limits.PLAYERS]))]

    def is_sum(head: Cell) -> bool:
        adds_up = all(2 * own == total for own, total in zip(net[head], sums))
        return len(members) > 2 and adds_up and sum(map(bool, sums)) >= SUM_ROWS

    if table.options.totals == "keep":
        return members
    totals = [h for h in members if TOTAL.fullmatch(h.text[: limits.NAME_LENGTH]) or is_sum(h)]
    for head in totals if table.options.totals != "skip" else ():
        keep = Remedy("If it is a member", ("--totals", "keep"))
        skip = Remedy("To leave it out", ("--totals", "skip"))
        raise unsettled(
            head.place, f"{quoted(head.text)} looks like a column of totals", skip, keep
        )
    table.notes += [f"The column {quoted(head.text)} was skipped as a total." for head in totals]
    return [head for head in members if head not in totals]


def _unit_remarks(members: Row, profit: Cell | None, options: ReadOptions) -> Iterator[str]:
    """The members, and the profit, must speak of one unit of energy."""
    stated = [(unit_of(head.text).of, head) for head in members]
    stated += [(unit_of(profit.text).per, profit)] if profit else []
    energy = {"wh", "kwh", "mwh", "gwh", *_POWER}
    units = {min(unit & energy): head for unit, head in reversed(stated) if unit & energy}
    if len(units) > 1:
        one, other = sorted(units.values())[:2]
        cause = f"{quoted(other.text)} and {quoted(one.text)} are in different units"
        raise_unless_accepted(options, "units", other.place, cause, "If the numbers agree")
    for unit in units.keys() & _POWER:
        cause = f"{quoted(units[unit].text)} is a power, so the profit must be for one period of it"
        yield warn_unless_accepted(options, "units", cause, "If it is")


def _member_remarks(game: NettingGame, members: Row, options: ReadOptions) -> Iterator[str]:
    money = [h for h in members if any(fit(h.text, role) for role in ("profit", "price", "cost"))]
    if money:
        cause = (
            f"Columns named like money were read as members: {some(quoted(h.text) for h in money)}"
        )
        given = "--fill" if options.fill else "the other --column"
        instead = as_role("profit", money[0], f"If it is the profit, then in place of {given}")
        others = f"{left_out(money[0])} {instead}"[:-1]
        yield warn_unless_accepted(options, "names", f"{cause}. {others}", "If they are members")
    if not any(min(net) < 0 < max(net) for net in zip(*game.net)):
        cause = "No period has both a surplus, which is positive, and a need, which is negative"
        yield warn_unless_accepted(options, "periods", f"{cause}, so nothing is earned", "If so")


def meter_game(sheets: list[Sheet], options: ReadOptions, notes: list[str]) -> Game:
    sheet, place = _find(sheets, options, notes)
    header, *rows = list(sheet)[place:]
    for cell in (cell for row in rows for cell in row if cell.fault and not cell.column):
        require_sound(cell)
    header = [at(header, column) for column in range(max(map(len, [header, *rows])))]
    for name in options.ignore_columns:
        if not named(header, name):
            raise InputError(f"--ignore-column: row {header[0].row} has no header {quoted(name)}")
    dismissed = all_named(header, *options.ignore_columns, *options.where)
    heads = [h for h in header if h.text or not all(at(row, h.column).blank for row in rows)]
    if len(heads := [head for head in heads if head not in dismissed]) < 2:
        raise InputError(f"row {header[0].row}: no column is left for a member")
    units = {head: head for head in heads}
    if is_units_row(rows[0], [], [head.column for head in heads[1:]]) and not _is_time(rows[0][0]):
        units = {h: h._replace(text=f"{h.text} ({at(rows[0], h.column).text})") for h in heads}
        rows = rows[1:]
    if not (rows := list(selected(rows, header, options))):
        raise InputError(f"row {header[0].row}: no period follows the header")
    labels, used = _labels(heads, rows)
    table = Table({}, [{"period": cell} for cell in labels], options, sheet.delimiter != ";")
    table.titles, table.rows = titles_above(sheet, place), {row[0].row: row for row in rows}
    table.drop_named_totals("period", ())
    labels = [record["period"] for record in table.records]
    for cell in labels:
        if cell.blank:
            skip = Remedy("If the row is not data", ("--skip-row", str(cell.row)))
            raise unsettled(cell.place, "the period has no label", skip)
    _require_rising(labels, options)
    profit = _profit_head(header, heads := [h for h in heads if h not in used], options)
    ends = [head for head in heads if _is_time(table.beside(labels[0], head))]
    table.notes += [f"The times in column {column_letters(h.column)} were not used." for h in ends]
    members = [head for head in heads if head != profit and head not in ends]
    table.unused = [head for head in members if _is_text([table.beside(c, head) for c in labels])]
    members = [head for head in members if head not in table.unused]
    return _game(table, labels, members, profit, units)


def _game(
    table: Table, labels: list[Cell], members: Row, profit: Cell | None, units: dict[Cell, Cell]
) -> Game:
    options, names = table.options, NameBook(table.options)
    if not members:
        raise InputError("--meters: no column is left for a member")
    limits.within(len(members), limits.PLAYERS, "--meters: members, which are the columns")
    limits.within(len(members) * len(labels), limits.METER_CELLS, "--meters: readings")
    cells = {h: [table.beside(c, h) for c in labels] for h in (*members, *filter(None, [profit]))}
    for head, column in cells.items():
        if options.missing != "zero" and not any(map(is_number, column)):
            raise unsettled(head.place, f"{quoted(head.text)} has no numbers", left_out(head))
        if options.missing == "zero" and head != profit:
            blanks = sum(cell.blank for cell in column)
            column[:] = [cell._replace(text="0") if cell.blank else cell for cell in column]
            table.notes += [f"Empty cells of {quoted(head.text)} count as 0: {blanks:,}."][:blanks]
    table.heads = {"profit": [units[profit]]} if profit else {}
    value: Amounts = table.amounts(cell for column in cells.values() for cell in column)
    net = {head: [value[cell] for cell in column] for head, column in cells.items()}
    for cell in (cell for cell in cells[profit] if value[cell] < 0) if profit else ():
        raise InputError(f"{cell.place}: a unit profit is negative; write 0 if nothing is matched")
    members = _without_totals(members, net, table)
    for count, head in enumerate(members, 1):
        names(head)
        if len(names.names) < count:
            raise InputError(f"{head.place}: the member {quoted(head.text)} has a column already")
    game = NettingGame(
        [net[head] for head in members],
        net[profit] if profit else any_number(options.fill["profit"], "--fill profit"),
        players=names.names,
        periods=period_names(labels),
    )
    remarks = [
        *table.all_notes(),
        *period_remarks(labels, options),
        *_unit_remarks([units[head] for head in members], profit and units[profit], options),
        *_member_remarks(game, members, options),
    ]
    return with_reading(game, remarks, Reading((), scaled_currency(table.heads, value.currency)))
