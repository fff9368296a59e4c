"""Tables of coalitions that no header announces, known by their labels making up a game."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from ...errors import InputError, Remedy, unsettled
from ...games import Game
from ...quoting import quoted
from ..options import ReadOptions
from ..to_cells.cell import Cell, Row, Sheet, at, column_letters
from ..to_table.amounts import is_number
from ..to_table.headers import COALITIONS, MEMBERSHIP, all_named, fit, match_roles, named
from ..to_table.long_form import header_at, long_table, selected, titles_above
from ..to_table.search import no_header
from ..to_table.table import Table
from .coalition_rows import INFINITE, coalition_game, is_coalition_column
from .labels import mask_digits, way_of

Reader = Callable[[], Game]
TITLE_ROWS = 5
LABEL_COLUMNS = 4
_IN = {"1", "1.0", "x", "true", "yes", "y", "t", "✓", "✔", "wahr"}
_OUT = {"0", "0.0", "", "false", "no", "n", "f", "-", "falsch"}


def _in_rows(
    rows: list[Row], titles: list[Cell], options: ReadOptions, delimiter: str | None
) -> Reader | None:
    """No header: members, a label, or a 0 or 1 for each player; then the value."""
    filled = [[cell for cell in row if not cell.blank] for row in rows]
    if not all(is_number(row[-1]) or INFINITE.fullmatch(row[-1].text) for row in filled):
        return None
    labels = [row[0]._replace(text=",".join(c.text for c in row[:-1])) for row in filled]
    records = [{"coalition": label, "value": row[-1]} for label, row in zip(labels, filled)]
    title = " ".join(cell.text for cell in titles)
    if all(re.match(r"c[(_{]", label.text) for label in labels):
        title += " cost"
    table = Table({"value": [Cell(1, 0, title.strip())]}, records, options, delimiter == ",")
    table.titles = titles
    width = {len(row) for row in filled}
    if len(width) == 1 and all(c.text in ("0", "1") for row in filled for c in row[:-1]):
        players = [str(k + 1) for k in range(width.pop() - 1)]
        listed = [[name for name, c in zip(players, row) if c.text == "1"] for row in filled]
        if len(players) > 1 and (way := way_of(listed, options, players)) and way.complete:
            return partial(coalition_game, table, way)
    if is_coalition_column(labels, options):
        return partial(coalition_game, table)
    numbers, n = mask_digits([label.text for label in labels]) or ([], 0)
    if n > 2 and sorted({0, *numbers}) == list(range(2**n)) and len(numbers) <= 2**n:
        return partial(coalition_game, table)
    return None


def _labelled(sheet: Sheet, place: int, options: ReadOptions) -> Reader | None:
    """A column of labels under any header."""
    header, rows = header_at(sheet, place), list(sheet)[place + 1 :]
    if all(named(header, name) for name in options.where) and options.where:
        rows = list(selected(rows, header, options))
    for head in header[:LABEL_COLUMNS]:
        if is_coalition_column([at(row, head.column) for row in rows], options):
            columns = {**options.columns, "coalition": column_letters(head.column)}
            chosen = replace(options, columns=columns)
            if "value" not in match_roles(header, COALITIONS, chosen):
                raise no_header([sheet], [COALITIONS], replace(chosen, ignore_sheets=()))
            return lambda: coalition_game(long_table(sheet, place, COALITIONS, chosen))
    return None


def _membership(sheet: Sheet, place: int, options: ReadOptions) -> Reader | None:
    """A column for each player, which marks the coalitions it is in."""
    header, rows = header_at(sheet, place), list(sheet)[place + 1 :]
    dismissed = all_named(
        header, *options.ignore_columns, *options.where, *options.columns.values()
    )

    def is_marks(head: Cell) -> bool:
        texts = {at(row, head.column).text.casefold() for row in rows}
        return texts <= _IN | _OUT and bool(texts & _IN and texts & _OUT)

    heads = [head for head in header if head.text and head not in dismissed and is_marks(head)]
    if heads and heads[-1] == header[-1] and fit(heads[-1].text, "value"):
        heads.pop()  # a simple game's values are 0 and 1 too
    if len(heads) < 2 or len(rows) < 3:
        return None
    letters = [column_letters(head.column) for head in heads]
    chosen = replace(options, ignore_columns=[*options.ignore_columns, *letters])
    if "value" not in match_roles(header, MEMBERSHIP, chosen):
        raise no_header([sheet], [MEMBERSHIP], replace(chosen, ignore_sheets=()))

    def read() -> Game:
        table, listed = long_table(sheet, place, MEMBERSHIP, chosen), []
        for record in table.records:
            row = table.rows[record["value"].row]
            listed.append([h.text for h in heads if at(row, h.column).text.casefold() in _IN])
            record["coalition"] = row[0]._replace(text="+".join(listed[-1]))
        if (way := way_of(listed, options, [head.text for head in heads])) is None:
            raise InputError(f"row {header[0].row}: a player has two columns")
        for head in table.unused:
            cells = [at(row, head.column) for row in table.rows.values()]
            stray = [cell for cell in cells if cell.text.casefold() not in _IN | _OUT]
            if len(stray) == 1 and (not way.complete or not is_number(stray[0])):
                raise InputError(f"{stray[0].place}: {quoted(stray[0].text)} is neither 0 nor 1")
        return coalition_game(table, way)

    return read


def _in_columns(sheet: Sheet, place: int, options: ReadOptions) -> Reader | None:
    """A column for each coalition, after up to three that say which game a row is."""
    header, *below = sheet.first(place + 2)[place:]
    if not below:
        return None
    dismissed = all_named(header, *options.ignore_columns, *options.where)
    heads = [c for c in header if c not in dismissed and is_number(at(below[0], c.column))]
    fitting = [heads[k:] for k in range(LABEL_COLUMNS) if is_coalition_column(heads[k:], options)]
    if not fitting:
        return None
    labels = fitting[0]

    def read() -> Game:
        row, *others = selected(list(sheet)[place + 1 :], header, options)
        keys = [h for k in range(max(len(header), len(row))) if (h := at(header, k)) not in labels]
        if others:
            choices = (
                Remedy(f"For row {r[0].row}", ("--where", f"{name}={at(r, key.column).text}"))
                for key in keys[:1]
                for name in [key.text or column_letters(key.column)]
                for r in [row, *others]
            )
            raise unsettled(f"row {others[0][0].row}", "holds a second game. Keep one", *choices)
        records = [{"coalition": head, "value": at(row, head.column)} for head in labels]
        said = [at(row, key.column).text for key in keys]
        if all(re.match(r"c[(_{\d]", head.text) for head in labels):
            said.append("cost")
        unused = [key for key in keys if key not in dismissed and at(row, key.column).text]
        heading = Cell(row[0].row, 0, " ".join(said))
        table = Table({"value": [heading]}, records, options, sheet.delimiter == ",", unused=unused)
        table.rows, table.titles = {row[0].row: row}, titles_above(sheet, place)
        return coalition_game(table)

    return read


def runs_across(sheet: Sheet, options: ReadOptions) -> bool:
    """Whether a header such as "coalition, u, v, uv" is really a row of labels."""
    return any(_in_columns(sheet, place, options) for place in range(len(sheet.first(TITLE_ROWS))))


def _gives_n(row: Row, others: int) -> bool:
    """Whether the row is "n = 3" above that many players' coalitions."""
    said = re.fullmatch(r"(?i)(?:n|players)\W+(\d\d?)\W*", " ".join(cell.text for cell in row))
    return said is not None and others in (2 ** int(said[1]) - 1, 2 ** int(said[1]))


def find_coalitions(sheet: Sheet, options: ReadOptions) -> Reader | None:
    rows = list(sheet)
    for place, row in enumerate(rows[:TITLE_ROWS]):
        if _gives_n(row, len(rows) - place - 1):
            continue
        reader = _in_columns(sheet, place, options)
        if is_number([cell for cell in row if not cell.blank][-1]):
            above = (r for k, r in enumerate(rows[:place]) if not _gives_n(r, len(rows) - k - 1))
            titles = [cell for cells in above for cell in cells]
            reader = reader or _in_rows(rows[place:], titles, options, sheet.delimiter)
            if len(row) > 1:  # data, so no later row is the first
                return reader
        elif len(row) > 1:
            reader = (
                reader or _labelled(sheet, place, options) or _membership(sheet, place, options)
            )
        if reader:
            return reader
    return None
