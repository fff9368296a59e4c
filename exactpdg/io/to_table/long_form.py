"""A table with one record a row, under a header of one row or more."""

import re
from collections.abc import Collection, Iterable, Iterator
from itertools import chain, islice, pairwise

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
    is_called,
    named,
    settle_columns,
)
from .table import Record, Table, is_total
from .units import MONEY, QUANTITIES, is_unit

WIDEST_LOOKAHEAD = 50  # rows, the widest of which gives a header its width
_UNITS_LABEL = re.compile(r"\W*(units?|uom|name|text|einheit)?\W*", re.IGNORECASE)


class UnevenRow(InputError):
    """A row of a text file has more cells than the header."""


class Choices:
    """What `--each` puts in `where` before it knows any label.

    `selected` then keeps the rows of the column's first game, and lists the `labels` of all.
    """

    def __init__(self) -> None:
        self.labels: list[str] = []

    def __str__(self) -> str:
        return self.labels[0] if self.labels else ""


def header_at(sheet: Sheet, place: int) -> Row:
    """The row, as wide as the data below it. A gap takes the heading just above, if any."""
    rows = sheet.first(place + WIDEST_LOOKAHEAD)
    width = max(map(len, rows[place:]))
    header = [at(rows[place], column) for column in range(width)]
    if above := row_above(rows, place):
        for column, cell in enumerate(header):
            if cell.blank:
                header[column] = cell._replace(text=at(above, column).text)
    return header


def row_above(rows: list[Row], place: int) -> Row | None:
    """The row just above, unless it is a title: one text that starts at or before the table."""
    if not place:
        return None
    above = rows[place - 1]
    if above[0].row != rows[place][0].row - 1:
        return None
    own = [cell for cell in above if cell.text and not cell.merged]
    start = next((cell.column for cell in rows[place] if cell.text), 0)
    is_title = len(own) == 1 and own[0].column <= start
    return None if is_title else above


def titles_above(sheet: Sheet, place: int) -> list[Cell]:
    return [cell for row in sheet.first(place) for cell in row if cell.text]


def is_units_row(row: Row, names: Collection[int], amounts: Collection[int]) -> bool:
    """Whether the row has no name under the `names`, and only text under the `amounts`."""
    under_amounts = [at(row, column) for column in amounts]
    units = [cell for cell in under_amounts if cell.text and not cell.merged]
    if not units:
        return False
    labels = [at(row, column) for column in names]
    if not all(cell.merged or _UNITS_LABEL.fullmatch(cell.text) for cell in labels):
        return False
    return all(cell.text in ("000", "'000") or not is_number(cell) for cell in units)


def with_units(head: Cell, above: Row | None, below: Row | None) -> Cell:
    """The header with what the rows around it say of its unit, in brackets."""
    upper = at(above, head.column).text if above else ""
    lower = at(below, head.column).text if below else ""
    if not is_unit(upper):
        bracketed = re.findall(r"\((.*?)\)|\[(.*?)\]", upper)
        upper = " ".join(chain.from_iterable(bracketed))
    parts = [head.text]
    for text in (upper, lower):
        unit = text.strip("()[] ")
        if unit.strip("-") and text != head.text and not is_called(text, "capacity"):
            parts.append(f"({unit})")
    return head._replace(text=tidy(" ".join(parts)))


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
    """The rows of the first label. Every other row must have a label too, or be a skipped total."""
    labels: dict[str, str] = {}
    has_rows = False
    for row in rows:
        has_rows = True
        cell = at(row, column)
        if cell.text and not is_total(cell.text):
            labels.setdefault(plain_label(cell.text), cell.text)
            if plain_label(cell.text) == next(iter(labels)):
                yield row
        elif options.totals != "skip" or not any(is_total(other.text) for other in row):
            skip = Remedy("If the row is not data", ("--skip-row", str(cell.row)))
            raise unsettled(cell.place, f"{quoted(cell.text)} does not name a game", skip)
    if has_rows and not labels:
        raise InputError("every row was skipped as a total, so there is no game")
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


def record_of(row: Row, columns: Record) -> Record:
    """The row's cell under each role's header."""
    return {role: at(row, head.column) for role, head in columns.items()}


def no_data(header: Row) -> InputError:
    return InputError(f"row {header[0].row}: there is no data below this header")


def account_for(header: Row, used: Collection[int], table: Table) -> None:
    """Record each column that holds anything and has no role."""
    rows = table.rows.values()
    width = max(len(header), *map(len, rows))
    header = [at(header, column) for column in range(width)]
    dismissed = all_named(header, *table.options.ignore_columns, *table.options.where)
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
            name = at(row, column).text[: limits.NAME_LENGTH].casefold()
            if name and name not in names and not is_total(name):
                names.add(name)
                place = f"row {row[0].row}: players"
                limits.within(len(players), limits.ONE_MARKET_PLAYERS, place)
                limits.within(len(players) * len(markets), limits.CELLS, f"{place} times markets")
        yield row


def _may_split_a_number(row: Row) -> bool:
    return any(re.search(r"\d$", a.text) and re.match(r"\d", b.text) for a, b in pairwise(row))


def _check_widths(header: Row, rows: list[Row], delimiter: str, width: int) -> None:
    """A stray delimiter, as in an unquoted 1,200, shifts cells into the wrong columns.

    The first `width` columns have names. Text beyond the header shows a shift. So does a comma
    between digits, in a row that is longer than others or has a digit where others have a gap.
    """
    are_uneven = len({len(row) for row in rows}) > 1
    have_gaps = any(at(row, width).blank for row in rows)
    for row in rows:
        if row[0].fault:
            raise InputError(f"row {row[0].row}: {row[0].fault}")
        if len(row) <= width:
            continue
        beyond = row[max(width, len(header)) :]
        stands_out = (are_uneven and beyond) or (have_gaps and row[width].text[:1].isdigit())
        is_split = stands_out and delimiter == "," and _may_split_a_number(row)
        if is_split or any(cell.text for cell in beyond):
            raise UnevenRow(
                f"row {row[0].row}: has {len(row)} cells, and the header names {width}. Put quotes "
                f"around any number or name that contains {quoted(delimiter)}"
            )


def data_rows(
    sheet: Sheet, place: int, header: Row, columns: Record, options: ReadOptions
) -> list[Row]:
    """The rows after `place`, the last of the header."""
    below = islice(sheet, place + 1, None)
    rows = list(_within_limits(selected(below, header, options), columns))
    if not rows:
        raise no_data(header)
    if sheet.delimiter:
        flagged = all_named(header, *options.ignore_columns)
        known = [*(cell for cell in header if cell.text), *columns.values(), *flagged]
        written = sheet.first(place + 1)[-1]
        _check_widths(written, rows, sheet.delimiter, max(cell.column for cell in known) + 1)
    return rows


def _continues_header(row: Row, used: Collection[int]) -> bool:
    """Whether the row has nothing of its own in the `used` columns, and no number elsewhere."""
    if not all(at(row, column).merged or at(row, column).blank for column in used):
        return False
    return not any(is_number(cell) and not cell.merged for cell in row)


def _end_of_header(
    sheet: Sheet, place: int, names: list[int], amounts: list[int]
) -> tuple[int, Row | None]:
    """The place of the header's last row, at most two below, and the row that may give units."""
    below = None
    for row in sheet.first(place + 3)[place + 1 :]:
        if is_units_row(row, names, amounts):
            below = row
        elif _continues_header(row, [*names, *amounts]):
            below = below or row
        else:
            break
        place += 1
    return place, below


def long_table(sheet: Sheet, place: int, layout: Layout, options: ReadOptions) -> Table:
    """The table under the header at `place`, which counts the sheet's filled rows from 0."""
    header = header_at(sheet, place)
    columns = settle_columns(header, layout, options)
    amounts = [cell.column for role, cell in columns.items() if role in (*MONEY, *QUANTITIES)]
    names = [cell.column for cell in columns.values() if cell.column not in amounts]
    above = row_above(sheet.first(place + 1), place)
    last, below = _end_of_header(sheet, place, names, amounts)
    rows = data_rows(sheet, last, header, columns, options)
    records = (record_of(row, columns) for row in rows)
    table = Table(
        heads={role: [with_units(head, above, below)] for role, head in columns.items()},
        records=[record for record in records if not all(cell.blank for cell in record.values())],
        options=options,
        point_is_usual=sheet.delimiter == ",",
        rows={row[0].row: row for row in rows},
        confirmed=confirmed_roles(header, layout, options),
        titles=titles_above(sheet, place),
    )
    if not table.records:
        raise no_data(header)
    account_for(header, [*names, *amounts], table)
    return table
