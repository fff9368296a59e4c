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
from .best_way import is_coalition_column
from .coalition_rows import coalition_game
from .coalition_values import INFINITE
from .labels import Way, mask_digits, way_of

Reader = Callable[[], Game]
# Each further row or column that is tried costs a reading of all the labels.
TITLE_ROWS = 5  # the table starts within these
LABEL_COLUMNS = 4  # and its labels within these
_IN = {"1", "1.0", "x", "true", "yes", "y", "t", "✓", "✔", "wahr"}
_OUT = {"0", "0.0", "", "false", "no", "n", "f", "-", "falsch"}
_MARKS = _IN | _OUT


def _filled(row: Row) -> Row:
    return [cell for cell in row if not cell.blank]


def _indicator_way(rows: list[Row], options: ReadOptions) -> Way | None:
    """If each row has a 0 or 1 for every player, and they make all the coalitions."""
    n = len(rows[0])
    if n < 2 or any(len(row) != n for row in rows):
        return None
    if any(cell.text not in ("0", "1") for row in rows for cell in row):
        return None
    players = [str(player + 1) for player in range(n)]
    listed = [[name for name, cell in zip(players, row) if cell.text == "1"] for row in rows]
    way = way_of(listed, options, players)
    return way if way and way.complete else None


def _are_all_masks(labels: list[Cell]) -> bool:
    """Of at least three players, since 1, 2 and 3 may number any rows."""
    numbers, n = mask_digits([label.text for label in labels]) or ([], 0)
    return n > 2 and len(numbers) <= 2**n and sorted({0, *numbers}) == list(range(2**n))


def _in_rows(
    rows: list[Row], titles: list[Cell], options: ReadOptions, delimiter: str | None
) -> Reader | None:
    """No header: members, a label, or a 0 or 1 for each player; then the value."""
    filled = list(map(_filled, rows))
    if not all(is_number(row[-1]) or INFINITE.fullmatch(row[-1].text) for row in filled):
        return None
    labels = [row[0]._replace(text=",".join(cell.text for cell in row[:-1])) for row in filled]
    records = [{"coalition": label, "value": row[-1]} for label, row in zip(labels, filled)]
    title = " ".join(cell.text for cell in titles)
    if all(re.match(r"c[(_{]", label.text) for label in labels):
        title += " cost"
    heads = {"value": [Cell(1, 0, title.strip())]}
    table = Table(heads, records, options, point_is_usual=delimiter == ",", titles=titles)
    if way := _indicator_way([row[:-1] for row in filled], options):
        return partial(coalition_game, table, way)
    if is_coalition_column(labels, options) or _are_all_masks(labels):
        return partial(coalition_game, table)
    return None


def _labelled(sheet: Sheet, place: int, options: ReadOptions) -> Reader | None:
    """A column of labels under any header."""
    header = header_at(sheet, place)
    rows = list(sheet)[place + 1 :]
    if options.where and all(named(header, name) for name in options.where):
        rows = list(selected(rows, header, options))
    for head in header[:LABEL_COLUMNS]:
        if is_coalition_column([at(row, head.column) for row in rows], options):
            columns = {**options.columns, "coalition": column_letters(head.column)}
            chosen = replace(options, columns=columns)
            if "value" not in match_roles(header, COALITIONS, chosen):
                raise no_header([sheet], [COALITIONS], replace(chosen, ignore_sheets=()))
            return lambda: coalition_game(long_table(sheet, place, COALITIONS, chosen))
    return None


def _has_marks(head: Cell, rows: list[Row]) -> bool:
    """Whether the column says yes in some rows, and no in all the others."""
    texts = {at(row, head.column).text.casefold() for row in rows}
    return texts <= _MARKS and bool(texts & _IN) and bool(texts & _OUT)


def _refuse_stray_mark(table: Table, way: Way) -> None:
    """An unused column that has marks in all rows but one is a player's, with a slip."""
    for head in table.unused:
        cells = [at(row, head.column) for row in table.rows.values()]
        stray = [cell for cell in cells if cell.text.casefold() not in _MARKS]
        if len(stray) == 1 and (not way.complete or not is_number(stray[0])):
            raise InputError(f"{stray[0].place}: {quoted(stray[0].text)} is neither 0 nor 1")


def _membership_game(sheet: Sheet, place: int, players: Row, options: ReadOptions) -> Game:
    table = long_table(sheet, place, MEMBERSHIP, options)
    listed = []
    for record in table.records:
        row = table.rows[record["value"].row]
        names = [head.text for head in players if at(row, head.column).text.casefold() in _IN]
        listed.append(names)
        record["coalition"] = row[0]._replace(text="+".join(names))
    way = way_of(listed, options, [head.text for head in players])
    if way is None:
        raise InputError(f"row {header_at(sheet, place)[0].row}: a player has two columns")
    _refuse_stray_mark(table, way)
    return coalition_game(table, way)


def _membership(sheet: Sheet, place: int, options: ReadOptions) -> Reader | None:
    """A column for each player, which marks the coalitions it is in."""
    header = header_at(sheet, place)
    rows = list(sheet)[place + 1 :]
    flagged = (*options.ignore_columns, *options.where, *options.columns.values())
    dismissed = all_named(header, *flagged)
    heads = [head for head in header if head.text and head not in dismissed]
    players = [head for head in heads if _has_marks(head, rows)]
    if players and players[-1] == header[-1] and fit(players[-1].text, "value"):
        players.pop()  # a simple game's values are 0 and 1 too
    if len(players) < 2 or len(rows) < 3:
        return None
    letters = [column_letters(head.column) for head in players]
    chosen = replace(options, ignore_columns=[*options.ignore_columns, *letters])
    if "value" not in match_roles(header, MEMBERSHIP, chosen):
        raise no_header([sheet], [MEMBERSHIP], replace(chosen, ignore_sheets=()))
    return partial(_membership_game, sheet, place, players, chosen)


def _several_games(rows: list[Row], keys: Row) -> InputError:
    """The first column that is no coalition's may tell the rows apart."""
    choices = []
    if keys:
        name = keys[0].text or column_letters(keys[0].column)
        for row in rows:
            flags = ("--where", f"{name}={at(row, keys[0].column).text}")
            choices.append(Remedy(f"For row {row[0].row}", flags))
    return unsettled(f"row {rows[1][0].row}", "holds a second game. Keep one", *choices)


def _row_game(sheet: Sheet, place: int, labels: Row, options: ReadOptions) -> Game:
    """The one row of values under the labels. Its other cells serve as the values' heading."""
    header, *below = list(sheet)[place:]
    rows = list(selected(below, header, options))
    row = rows[0]
    heads = (at(header, column) for column in range(max(len(header), len(row))))
    keys = [head for head in heads if head not in labels]
    if len(rows) > 1:
        raise _several_games(rows, keys)
    records = [{"coalition": head, "value": at(row, head.column)} for head in labels]
    words = [at(row, key.column).text for key in keys]
    if all(re.match(r"c[(_{\d]", head.text) for head in labels):
        words.append("cost")
    dismissed = all_named(header, *options.ignore_columns, *options.where)
    table = Table(
        {"value": [Cell(row[0].row, 0, " ".join(words))]},
        records,
        options,
        point_is_usual=sheet.delimiter == ",",
        unused=[key for key in keys if key not in dismissed and at(row, key.column).text],
        rows={row[0].row: row},
        titles=titles_above(sheet, place),
    )
    return coalition_game(table)


def _in_columns(sheet: Sheet, place: int, options: ReadOptions) -> Reader | None:
    """A column for each coalition, after up to three that say which game a row is."""
    header, *below = sheet.first(place + 2)[place:]
    if not below:
        return None
    dismissed = all_named(header, *options.ignore_columns, *options.where)
    heads = [c for c in header if c not in dismissed and is_number(at(below[0], c.column))]
    for start in range(LABEL_COLUMNS):
        if is_coalition_column(heads[start:], options):
            return partial(_row_game, sheet, place, heads[start:], options)
    return None


def runs_across(sheet: Sheet, options: ReadOptions) -> bool:
    """Whether a header such as "coalition, u, v, uv" is really a row of labels."""
    return any(_in_columns(sheet, place, options) for place in range(len(sheet.first(TITLE_ROWS))))


def _gives_n(rows: list[Row], place: int) -> bool:
    """Whether the row is "n = 3" above that many players' coalitions."""
    text = " ".join(cell.text for cell in rows[place])
    said = re.fullmatch(r"(?i)(?:n|players)\W+(\d\d?)\W*", text)
    if said is None:
        return False
    coalitions = 2 ** int(said[1])
    return len(rows) - place - 1 in (coalitions - 1, coalitions)


def find_coalitions(sheet: Sheet, options: ReadOptions) -> Reader | None:
    """Try each of the first rows as the table's start. Those that are not become its titles."""
    rows = list(sheet)
    titles: list[Cell] = []
    for place, row in enumerate(rows[:TITLE_ROWS]):
        if _gives_n(rows, place):
            continue
        if reader := _in_columns(sheet, place, options):
            return reader
        if is_number(_filled(row)[-1]):
            reader = _in_rows(rows[place:], titles, options, sheet.delimiter)
            if len(row) > 1:  # data, so no later row is the first
                return reader
        elif len(row) > 1:
            reader = _labelled(sheet, place, options) or _membership(sheet, place, options)
        if reader:
            return reader
        titles += row
    return None
