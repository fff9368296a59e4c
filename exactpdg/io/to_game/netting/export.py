"""Where the header, the labels and the readings stand in a meter export."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ....errors import InputError, Remedy, unsettled
from ....quoting import quoted
from ...meters.grid import Grid, Places
from ...meters.times import is_time
from ...options import ReadOptions
from ...to_cells.cell import Cell, Row, Sheet, column_letters, require_sound
from ...to_table.amounts import is_figure, is_number
from ...to_table.headers import all_named, named
from ...to_table.long_form import is_units_row, selected, titles_above
from ...to_table.search import HEADER_ROWS, only_sheet
from ...to_table.table import Table, counts_rows, is_total

OTHER_LAYOUTS = "`exactpdg meters` makes this table from other layouts"
_WORD = re.compile(r"[^\W\d_]{3}")


@dataclass
class Export:
    """`rows` are the grid's rows that are periods, and `heads` the columns still without a role.

    `table` collects the remarks, and `with_unit` has each header with the unit in the row below.
    """

    grid: Grid
    header: Row
    heads: Row
    rows: Places
    with_unit: dict[Cell, Cell]
    table: Table

    @property
    def options(self) -> ReadOptions:
        return self.table.options

    def cell(self, period: int, head: Cell) -> Cell:
        return self.grid.cell(int(self.rows[period]), head.column)

    def texts(self, head: Cell) -> list[str]:
        return self.grid.column(head.column, self.rows)

    def names(self, head: Cell) -> list[str]:
        """As `texts`, but a workbook's time keeps its fraction of a second.

        The periods' names are part of a game's fingerprint, so a file must always give the same.
        """
        codes = self.grid.codes[self.rows, head.column].tolist()
        return [self.grid.unrounded.get(code, self.grid.texts[code]) for code in codes]

    def first_places(self, head: Cell) -> list[int]:
        """The periods in which the column has a content for the first time."""
        _, places = np.unique(self.grid.codes[self.rows, head.column], return_index=True)
        return sorted(places.tolist())

    def row_number(self, period: int) -> int:
        return int(self.grid.row_numbers[self.rows[period]])


def is_written_time(cell: Cell) -> bool:
    """A bare number may be a time too, but it may as well be a reading."""
    return is_time(cell.text) and not is_number(cell)


def _row(grid: Grid, row: int) -> Row:
    return [grid.cell(row, column) for column in range(grid.width)]


def header_place(sheet: Sheet) -> int | None:
    """The first row that is as full as those below it, if numbers follow."""
    rows = sheet.first(HEADER_ROWS)
    if not rows:
        return None
    widths = [sum(not cell.blank for cell in row[1:]) for row in rows]
    usual, _ = Counter(reversed(widths)).most_common(1)[0]
    place = next((k for k, width in enumerate(widths) if width >= max(1, usual)), len(rows))
    below = rows[place + 1 : place + 3]
    if any(is_number(cell) for row in below for cell in row[1:]):
        return place
    # A member who joined late has no readings at first.
    is_before_readings = any(len(row) > 1 and is_written_time(row[0]) for row in below)
    is_blank = all(cell.blank for row in below for cell in row[1:])
    return place if is_before_readings and is_blank else None


def _as_sheet(grid: Grid) -> Sheet:
    rows = (_row(grid, row) for row in range(grid.height))
    return Sheet(grid.name, rows, grid.delimiter, grid.hidden)


def _find(grids: list[Grid], options: ReadOptions, notes: list[str]) -> tuple[Grid, Sheet, int]:
    by_name = {grid.name: grid for grid in grids}

    def header(sheet: Sheet) -> tuple[Grid, Sheet, int] | None:
        place = header_place(sheet)
        return None if place is None else (by_name[sheet.name], sheet, place)

    found = only_sheet(list(map(_as_sheet, grids)), header, options, notes)
    if found is None:
        cause = "found no header of members' names with numbers under it"
        raise InputError(f"--meters: {cause}. {OTHER_LAYOUTS}")
    return found


def matching(keys: dict[str, list[str]], numbers: Sequence[int], options: ReadOptions) -> list[int]:
    """The places at which the `keys`, each a column of texts, are what `--where` asks for."""
    header = [Cell(0, column, name) for column, name in enumerate(keys)]
    places: dict[tuple[str, ...], list[int]] = {}
    for place, texts in enumerate(zip(*keys.values())):
        places.setdefault(texts, []).append(place)
    rows = (
        [Cell(numbers[found[0]], column, text) for column, text in enumerate(texts)]
        for texts, found in places.items()
    )
    asked = replace(options, where={name: options.where[name] for name in keys})
    kept = (tuple(cell.text for cell in row) for row in selected(rows, header, asked))
    return sorted(place for texts in kept for place in places[texts])


def _keep_asked_rows(export: Export) -> None:
    """`--where`, as far as it names columns."""
    keys = {}
    for name in export.options.where:
        if heads := named(export.header, name):
            keys[name] = export.texts(heads[0])
    if keys:
        numbers = export.grid.row_numbers[export.rows].tolist()
        export.rows = export.rows[matching(keys, numbers, export.options)]


def _take_units_row(export: Export) -> None:
    first = _row(export.grid, int(export.rows[0]))
    columns = [head.column for head in export.heads[1:]]
    if is_units_row(first, [], columns) and not is_time(first[0].text):
        for head in export.heads:
            export.with_unit[head] = head._replace(text=f"{head.text} ({first[head.column].text})")
        export.rows = export.rows[1:]


def find_export(
    grids: list[Grid], options: ReadOptions, notes: list[str], each: str | None
) -> Export:
    """The table, without the columns and rows that flags leave out."""
    grid, sheet, place = _find(grids, options, notes)
    header = sheet.first(place + 1)[place]
    is_below = grid.row_numbers > header[0].row
    rows = np.flatnonzero(is_below & ~np.isin(grid.row_numbers, list(options.skip_rows)))
    for name in options.ignore_columns:
        if not named(header, name):
            raise InputError(f"--ignore-column: row {header[0].row} has no header {quoted(name)}")
    keys = [*options.where, each] if each else options.where
    dismissed = all_named(header, *options.ignore_columns, *keys)
    heads = [head for head in header if head.text or grid.codes[rows, head.column].any()]
    heads = [head for head in heads if head not in dismissed]
    if len(heads) < 2:
        raise InputError(f"row {header[0].row}: no column is left for a member")
    table = Table({}, [], options, grid.delimiter != ";", titles=titles_above(sheet, place))
    export = Export(grid, header, heads, rows, {head: head for head in heads}, table)
    _take_units_row(export)
    _keep_asked_rows(export)
    if not len(export.rows):
        raise InputError(f"row {header[0].row}: no period follows the header")
    return export


def _require_header(head: Cell, first: Cell, others: Row) -> None:
    is_like_label = re.sub(r"\d+", "0", head.text) == re.sub(r"\d+", "0", first.text)
    if is_written_time(head) or (is_like_label and all(map(is_number, others))):
        cause = "is a period; a header that names every member's column must come first"
        raise InputError(f"{head.place}: {cause}")


def _drop_total_rows(export: Export, head: Cell) -> None:
    if export.options.totals == "keep":
        return
    totals = [
        period
        for period, text in enumerate(export.texts(head))
        if _WORD.search(text) and is_total(text)
    ]
    export.table.skip_totals([export.cell(period, head) for period in totals])
    export.rows = np.delete(export.rows, totals)
    if not len(export.rows):
        raise InputError("there is no data but totals")


def take_label_column(export: Export) -> Cell:
    """The first column, or a later one of times if the first holds numbers."""
    first, *others = export.heads
    _require_header(first, export.cell(0, first), others)
    times = [head for head in others if is_written_time(export.cell(0, head))]
    label = first
    if times and is_number(export.cell(0, first)) and not _is_compact_date(export, first):
        label = times[0]
        cells = [export.cell(period, first) for period in range(len(export.rows))]
        if counts_rows(first, cells):
            export.heads.remove(first)
        export.heads.sort(key=lambda head: head not in times)
    export.heads.remove(label)
    _drop_total_rows(export, label)
    for period, text in enumerate(export.texts(label)):
        if not text:
            require_sound(export.cell(period, label))
    return label


def _is_compact_date(export: Export, head: Cell) -> bool:
    """As 20260503 is, before a column that has only the clock."""
    text = export.cell(0, head).text
    clock = export.cell(0, export.heads[1]).text
    return len(text) == 8 and is_time(text) and bool(re.match(r"\d\d?:\d\d", clock))


def require_labels(export: Export, head: Cell, labels: list[str]) -> None:
    if not all(labels):
        cell = export.cell(labels.index(""), head)
        skip = Remedy("If the row is not data", ("--skip-row", str(cell.row)))
        raise unsettled(cell.place, "the period has no label", skip)


def take_profit_column(export: Export) -> Cell | None:
    options = export.options
    if wrong := {*options.columns, *options.fill} - {"profit"}:
        raise InputError(f"--meters: the only role is profit, not {quoted(min(wrong))}")
    if options.columns and options.fill:
        raise InputError("--meters: give --column profit=HEADER or --fill profit=NUMBER, not both")
    if options.fill:
        return None
    wanted = options.columns.get("profit", "profit")
    found = named(export.header, wanted)
    if len(found) == 1 and found[0] in export.heads:
        export.heads.remove(found[0])
        return found[0]
    if options.columns:
        raise InputError(f"--column: row {export.header[0].row} needs one header {quoted(wanted)}")
    raise InputError(
        "--meters: what a matched unit earns is missing. Give --fill profit=NUMBER, or name its "
        "column with --column profit=HEADER"
    )


def _is_text(export: Export, head: Cell) -> bool:
    """Whether the column has a word and no figure. The first cell usually tells."""
    if is_figure(export.cell(0, head)):
        return False
    has_words = False
    for period in export.first_places(head):
        cell = export.cell(period, head)
        if is_figure(cell):
            return False
        if cell.text[:1].isalpha():
            has_words = True
    return has_words


def take_members(export: Export) -> Row:
    """Every column that is left, but for those of times and of text."""
    members = []
    for head in export.heads:
        if is_written_time(export.cell(0, head)):
            letters = column_letters(head.column)
            export.table.notes.append(f"The times in column {letters} were not used.")
        elif _is_text(export, head):
            export.table.unused.append(head)
        else:
            members.append(head)
    if not members:
        raise InputError(f"--meters: no column is left for a member. {OTHER_LAYOUTS}")
    return members
