"""A table with one record a row, under a header of one row or more."""

import re
from collections.abc import Collection, Iterable, Iterator
from itertools import islice, pairwise

from ... import limits
from ...errors import InputError, Remedy, unsettled
from ...quoting import quoted, some
from ..options import ReadOptions
from ..to_cells.cell import Cell, Row, Sheet, at, tidy
from .amounts import is_number
from .headers import (
    Layout,
    all_named,
    confirmed_roles,
    fit,
    named,
    settle_columns,
)
from .table import TOTAL, Record, Table
from .units import MONEY, QUANTITIES, is_unit

WIDEST_LOOKAHEAD = 50
_UNITS_LABEL = re.compile(r"\W*(units?|uom|name|text|einheit)?\W*", re.IGNORECASE)


class UnevenRow(InputError):
    """A row of a text file has more cells than the header."""


class Choices:
    """As a value of `where`, it selects a column's first game and lists the `labels` of all."""

    def __init__(self) -> None:
        self.labels: list[str] = []

    def __str__(self) -> str:
        return self.labels[0] if self.labels else ""


def header_at(sheet: Sheet, place: int) -> Row:
    """The row, as wide as the data below it. A gap takes the heading just above, if any."""
    rows = sheet.first(place + WIDEST_LOOKAHEAD)
    header = [at(rows[place], k) for k in range(max(map(len, rows[place:])))]
    above = row_above(rows, place)
    return [
        cell._replace(text=at(above, cell.column).text) if above and cell.blank else cell
        for cell in header
    ]


def row_above(rows: list[Row], place: int) -> Row | None:
    """The row just above, unless it is a title: one text that starts at or before the table."""
    if not place or rows[place - 1][0].row != rows[place][0].row - 1:
        return None
    own = [cell for cell in rows[place - 1] if cell.text and not cell.merged]
    start = next((cell.column for cell in rows[place] if cell.text), 0)
    return None if len(own) == 1 and own[0].column <= start else rows[place - 1]


def titles_above(sheet: Sheet, place: int) -> list[Cell]:
    return [cell for row in sheet.first(place) for cell in row if cell.text]


def is_units_row(row: Row, names: Collection[int], amounts: Collection[int]) -> bool:
    under = [cell for k in amounts if (cell := at(row, k)).text and not cell.merged]
    return (
        bool(under)
        and all(at(row, k).merged or _UNITS_LABEL.fullmatch(at(row, k).text) for k in names)
        and all(not is_number(cell) or re.fullmatch("'?000", cell.text) for cell in under)
    )


def with_units(head: Cell, above: Row | None, below: Row | None) -> Cell:
    """The header with what the rows around it say of its unit."""
    upper = at(above, head.column).text if above else ""
    lower = at(below, head.column).text if below else ""
    if not is_unit(upper):
        upper = " ".join(
            part for part in re.findall(r"\((.*?)\)|\[(.*?)\]", upper) for part in part
        )
    said = [
        text.strip("()[] ")
        for text in (upper, lower)
        if text != head.text and not fit(text, "capacity") > 1
    ]
    return head._replace(
        text=tidy(" ".join([head.text, *(f"({t})" for t in said if t.strip("-"))]))
    )


def _matching(rows: Iterable[Row], wanted: list[tuple[int, str]]) -> Iterator[Row]:
    """The rows that have these labels in these columns."""
    others: dict[str, None] = {}
    found = False
    for row in rows:
        if all(plain_label(at(row, column).text) == label for column, label in wanted):
            found = True
            yield row
        elif not found:
            others[" ".join(at(row, column).text for column, _ in wanted)] = None
    if others and not found:
        raise InputError(f"--where: no row matches; the file has {some(map(quoted, others))}")


def _first_game(
    rows: Iterable[Row], column: int, choices: Choices, options: ReadOptions
) -> Iterator[Row]:
    labels: dict[str, str] = {}
    for row in rows:
        cell = at(row, column)
        if cell.text and not _is_total(cell.text):
            labels.setdefault(plain_label(cell.text), cell.text)
            if plain_label(cell.text) == next(iter(labels)):
                yield row
        elif options.totals != "skip" or not any(_is_total(other.text) for other in row):
            skip = Remedy("If the row is not data", ("--skip-row", str(cell.row)))
            raise unsettled(cell.place, f"{quoted(cell.text)} does not name a game", skip)
    choices.labels = list(labels.values())


def selected(rows: Iterable[Row], header: Row, options: ReadOptions) -> Iterator[Row]:
    """The rows that `--where` keeps."""
    wanted = []
    listing = None
    for name, value in options.where.items():
        cells = named(header, name)
        if not cells:
            flag = "--each" if isinstance(value, Choices) else "--where"
            raise InputError(f"{flag}: row {header[0].row} has no header {quoted(name)}")
        if isinstance(value, Choices):
            listing = cells[0].column, value
        else:
            wanted.append((cells[0].column, plain_label(tidy(str(value)))))
    kept = _matching(rows, wanted)
    return kept if listing is None else _first_game(kept, *listing, options)


def plain_label(text: str) -> str:
    """The same for two spellings of a game's label, such as 2026 and 2026.0."""
    return text.casefold().removesuffix(".0")


def _is_total(text: str) -> bool:
    return bool(TOTAL.fullmatch(text[: limits.NAME_LENGTH]))


def account_for(header: Row, used: Collection[int], table: Table) -> None:
    """Record each column that holds anything and has no role."""
    options, rows = table.options, table.rows.values()
    header = [at(header, k) for k in range(max(len(header), *map(len, rows)))]
    dismissed = all_named(header, *options.ignore_columns, *options.where)
    for head in header:
        if head.column not in used and head not in dismissed:
            if head.text or not all(at(row, head.column).blank for row in rows):
                table.unused.append(head)


def _within_limits(rows: Iterable[Row], header: Record) -> Iterator[Row]:
    """Refuse too many names as soon as they are seen, not after reading every row."""
    players: set[str] = set()
    markets: set[str] = set()
    counted = [
        (header[role].column, names)
        for role, names in (("player", players), ("market", markets))
        if role in header
    ]
    for row in rows:
        for column, names in counted:
            name = row[column].text[: limits.NAME_LENGTH].casefold() if column < len(row) else ""
            if name and name not in names and not TOTAL.fullmatch(name):
                names.add(name)
                place = f"row {row[0].row}: players"
                limits.within(len(players), limits.ONE_MARKET_PLAYERS, place)
                limits.within(len(players) * len(markets), limits.CELLS, f"{place} times markets")
        yield row


def _check_widths(header: Row, rows: list[Row], delimiter: str, named: int) -> None:
    """A stray delimiter, as in an unquoted 1,200, shifts cells into the wrong columns."""
    uneven = len({len(row) for row in rows}) > 1
    has_gaps = any(at(row, named).blank for row in rows)
    for row in rows:
        if row[0].fault:
            raise InputError(f"row {row[0].row}: {row[0].fault}")
        if len(row) <= named:
            continue
        beyond = row[max(named, len(header)) :]
        split = delimiter == "," and any(
            re.search(r"\d$", a.text) and re.match(r"\d", b.text) for a, b in pairwise(row)
        )
        spilled = any(cell.text for cell in beyond) or (split and uneven and beyond)
        if spilled or (split and has_gaps and row[named].text[:1].isdigit()):
            raise UnevenRow(
                f"row {row[0].row}: has {len(row)} cells, and the header names {named}. Put quotes "
                f"around any number or name that contains {quoted(delimiter)}"
            )


def data_rows(
    sheet: Sheet, place: int, header: Row, columns: Record, options: ReadOptions
) -> list[Row]:
    """The rows after `place`, the last of the header."""
    rows = list(_within_limits(selected(islice(sheet, place + 1, None), header, options), columns))
    if not rows:
        raise InputError(f"row {header[0].row}: there is no data below this header")
    if sheet.delimiter:
        flagged = all_named(header, *options.ignore_columns)
        known = [*(cell for cell in header if cell.text), *columns.values(), *flagged]
        written = sheet.first(place + 1)[-1]
        _check_widths(written, rows, sheet.delimiter, max(cell.column for cell in known) + 1)
    return rows


def long_table(sheet: Sheet, place: int, layout: Layout, options: ReadOptions) -> Table:
    header, top = header_at(sheet, place), sheet.first(place + 3)
    columns = settle_columns(header, layout, options)
    amounts = [cell.column for role, cell in columns.items() if role in (*MONEY, *QUANTITIES)]
    names = [cell.column for cell in columns.values() if cell.column not in amounts]
    above, below, titles = row_above(top, place), None, titles_above(sheet, place)
    for row in top[place + 1 :]:
        if is_units_row(row, names, amounts):
            place, below = place + 1, row
        elif all(at(row, k).merged or at(row, k).blank for k in (*names, *amounts)):
            if any(is_number(cell) and not cell.merged for cell in row):
                break
            place, below = place + 1, below or row
        else:
            break
    rows = data_rows(sheet, place, header, columns, options)
    records = ({role: at(row, head.column) for role, head in columns.items()} for row in rows)
    table = Table(
        {role: [with_units(head, above, below)] for role, head in columns.items()},
        [record for record in records if not all(cell.blank for cell in record.values())],
        options,
        sheet.delimiter == ",",
        rows={row[0].row: row for row in rows},
        confirmed=confirmed_roles(header, layout, options),
        titles=titles,
    )
    if not table.records:
        raise InputError(f"row {header[0].row}: there is no data below this header")
    account_for(header, [*names, *amounts], table)
    return table
