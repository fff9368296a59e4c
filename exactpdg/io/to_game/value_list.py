"""An explicit game from a bare list of values."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

from ...arithmetic.exact import number, to_significant
from ...errors import InputError, Remedy, unsettled
from ...games import ExplicitGame, Game
from ...games.orders import masks_in
from ..options import ReadOptions, warn_unless_accepted
from ..to_cells.cell import Cell, Sheet, tidy
from ..to_cells.printed import printed_list
from ..to_table.amounts import Amounts, is_number
from ..to_table.search import FORMS
from .coalition_rows import BASELINE, INFINITE, best_splits, order_remedies, read_sense


def _is_table_size(count: int) -> bool:
    return count > 0 and not count & count + 1


def _without_preamble(values: Sequence[Any]) -> tuple[Sequence[Any], list[str]] | None:
    """The 2^n − 1 values. Before them may stand n, the empty coalition's 0, or both."""
    for skipped in range(3):
        if _is_table_size(count := len(values) - skipped):
            leading, n = [number(v, "the list") for v in values[:skipped]], count.bit_length()
            if leading in ([], [0], [n], [n, 0]):
                notes = [f"The first number was read as the number of players, {n}."]
                return values[skipped:], notes * (leading[:1] == [n])
    return None


def _other_readings(text: str, given: Sequence[Any], values: Sequence[Any]) -> Iterator[str]:
    """What else the same numbers, laid out as they are, could mean."""
    if len(given) > len(values) > 1 and number(values[-1], "the list") == 0:
        yield "The list ends in 0, so the empty coalition may stand last, not first"
    if len(values) > 10_000 or re.search(r"^\s*(\[\d+\] |Columns? \d)", text, re.MULTILINE):
        return
    lines = re.split(r"[;\n]|(?<=\d) ?:", re.sub(r"(?m)[#%].*|^[^\d\n]*[a-z]\w* ?(=|<-)", "", text))
    rows = [count for line in lines if (count := len(re.findall(r"\d[\d./eE+-]*", line)))]
    steps = {b - a for a, b in pairwise(rows)}
    if len(rows) == 2 and rows[0] == 1 < rows[1] and len(given) - len(values) < 2:
        if len(given) == len(values) or ";" in text.strip("; \r\n"):
            yield "The first number stands apart, so this may be a voting quota and its weights"
    elif (
        rows[1:]
        and max(rows) > 1
        and (steps in ({0}, {1}, {-1}) or len({*rows[1:]}) == 1 < len(rows) - 1)
    ):
        yield f"The numbers stand in {len(rows)} rows, so they may be a matrix"


def list_game(
    given: Sequence[Any],
    heading: str,
    options: ReadOptions,
    players: int | None = None,
    text: str = "",
) -> Game:
    if options.where or options.missing == "zero":
        raise InputError("--where and --missing zero need labelled values, and this is a bare list")
    values, notes = _without_preamble(given) or (given, [])
    if not _is_table_size(len(values)) or players not in (None, len(values).bit_length()):
        need = f"{players} players need {2**players - 1:,}" if players else "n players need 2^n - 1"
        hint = f"; {BASELINE}, and it stands first" * _is_table_size(len(values) - 1)
        if "\n" in text.strip() and not hint:
            hint = f". {FORMS}"
        raise InputError(f"the list has {len(values):,} values; {need}, after n or a 0{hint}")
    if options.order is None:
        cause = "a bare list of values does not say its order, which is never guessed"
        raise unsettled(f"{len(values):,} values", cause, *order_remedies())
    sense, order = read_sense(heading if heading != "c" else "", options, notes), options.order
    if options.missing:
        n, by_mask = len(values).bit_length(), [0, *values]
        for mask, v in zip(masks_in(order, n), values):
            by_mask[mask] = (
                None if v is None or INFINITE.fullmatch(str(v)) else number(v, "a value")
            )
        names = [str(player + 1) for player in range(n)]
        values, order = best_splits(by_mask, names, sense, notes)[1:], "binary"
    for said in _other_readings(text, given, values):
        notes.append(warn_unless_accepted(options, "list", said, "If it is a list of values"))
    if options.significant:
        values = [to_significant(number(v, "the list"), options.significant) for v in values]
    return ExplicitGame(values, order=order, sense=sense)._with_reading(notes)


def cells_game(cells: list[Cell], options: ReadOptions, point_is_usual: bool) -> Game:
    """Numbers, perhaps after one heading."""
    heading = "" if is_number(cells[0]) else cells.pop(0).text
    value = Amounts(cells, options, point_is_usual)
    return list_game([value[cell] for cell in cells], heading, options)


def lone_cells(sheet: Sheet) -> list[Cell] | None:
    """The sheet's cells, if they are one column or one row of numbers."""
    rows = [[cell for cell in row if not cell.blank] for row in sheet]
    cells = [cell for row in rows for cell in row]
    if len(cells) < 3 or (len(rows) > 1 and len({cell.column for cell in cells}) > 1):
        return None
    return cells if all(map(is_number, cells[1:])) else None


def text_list(text: str, options: ReadOptions) -> Game | None:
    """A comma between digits separates values, unless the lines or semicolons do so already."""
    printed = printed_list(text)
    entries = [] if printed and "," not in text else re.split(r"[\r\n;]+", text.strip("; \r\n"))
    cells = [Cell(row, 0, tidy(entry).strip('"')) for row, entry in enumerate(entries, 1)]
    if len(cells) > 2 and all(map(is_number, cells[1:])):
        both = printed and _without_preamble(printed.numbers)
        by_line = len(cells) - (not is_number(cells[0]))
        if both and not options.decimal and any(_is_table_size(by_line - k) for k in range(3)):
            cause = "a comma could separate two values or be part of one. Put one value on a line"
            remedies = (
                Remedy("If it is a decimal mark", ("--decimal", "comma")),
                Remedy("If it groups thousands", ("--decimal", "point")),
            )
            raise unsettled(next(c.place for c in cells if "," in c.text), cause, *remedies)
        if options.decimal or not both:
            return cells_game(cells, options, True)
    if printed and options.decimal == "comma":
        raise InputError("--decimal comma: put the values on lines, or between semicolons")
    return (
        list_game(printed.numbers, printed.name, options, printed.players, text)
        if printed
        else None
    )
