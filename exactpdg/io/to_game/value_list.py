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
from .coalition_values import BASELINE, INFINITE, best_splits, order_remedies, read_sense

_PREAMBLES = range(3)  # how many numbers may stand before the values
_LONGEST_LAID_OUT = 10_000  # values; the layout of a longer list is not looked at, to save time
_WRAPPED_OUTPUT = re.compile(r"^\s*(\[\d+\] |Columns? \d)", re.MULTILINE)  # by R or MATLAB
_COMMENT_OR_NAME = re.compile(r"[#%].*|^[^\d\n]*[a-z]\w* ?(=|<-)", re.MULTILINE)
_ROW_END = re.compile(r"[;\n]|(?<=\d) ?:")
_NUMBER = re.compile(r"\d[\d./eE+-]*")


def _is_table_size(count: int) -> bool:
    """Whether it is 2^n − 1, for some n of at least 1."""
    return count > 0 and (count + 1).bit_count() == 1


def _without_preamble(values: Sequence[Any]) -> tuple[Sequence[Any], list[str]] | None:
    """The 2^n − 1 values, and notes. Before them may stand n, the empty coalition's 0, or both."""
    for skipped in _PREAMBLES:
        count = len(values) - skipped
        if not _is_table_size(count):
            continue
        n = count.bit_length()
        preamble = [number(value, "the list") for value in values[:skipped]]
        if preamble in ([], [0]):
            return values[skipped:], []
        if preamble in ([n], [n, 0]):
            return values[skipped:], [f"The first number was read as the number of players, {n}."]
    return None


def _row_lengths(text: str) -> list[int]:
    rows = _ROW_END.split(_COMMENT_OR_NAME.sub("", text))
    lengths = (len(_NUMBER.findall(row)) for row in rows)
    return [length for length in lengths if length]


def _may_be_matrix(lengths: list[int]) -> bool:
    """Whether the rows make a rectangle, a triangle, or a rectangle under a first line."""
    if len(lengths) < 2 or max(lengths) == 1:
        return False
    steps = {after - before for before, after in pairwise(lengths)}
    return steps in ({0}, {1}, {-1}) or (len(lengths) > 2 and len(set(lengths[1:])) == 1)


def _other_readings(text: str, given: Sequence[Any], values: Sequence[Any]) -> Iterator[str]:
    """What else the same numbers, laid out as they are, could mean."""
    preamble = len(given) - len(values)
    if preamble and len(values) > 1 and number(values[-1], "the list") == 0:
        yield "The list ends in 0, so the empty coalition may stand last, not first"
    if len(values) > _LONGEST_LAID_OUT or _WRAPPED_OUTPUT.search(text):
        return
    lengths = _row_lengths(text)
    first_stands_apart = len(lengths) == 2 and lengths[0] == 1 and lengths[1] > 1
    if first_stands_apart and preamble < 2:
        # An n on a line of its own is usual. A voting game is written [quota; weights].
        if not preamble or ";" in text.strip("; \r\n"):
            yield "The first number stands apart, so this may be a voting quota and its weights"
    elif _may_be_matrix(lengths):
        yield f"The numbers stand in {len(lengths)} rows, so they may be a matrix"


def _wrong_length(count: int, players: int | None, text: str) -> InputError:
    need = f"{players} players need {2**players - 1:,}" if players else "n players need 2^n - 1"
    cause = f"the list has {count:,} values; {need}, after n or a 0"
    if _is_table_size(count - 1):
        cause += f"; {BASELINE}, and it stands first"
    elif "\n" in text.strip():
        cause += f". {FORMS}"
    return InputError(cause)


def _with_splits(values: Sequence[Any], order: str, sense: str, notes: list[str]) -> list[Any]:
    """In binary order, with the best split in place of each value that is null or infinite."""
    n = len(values).bit_length()
    by_mask: list[Any] = [None] * (1 << n)
    for mask, value in zip(masks_in(order, n), values):
        if value is not None and not INFINITE.fullmatch(str(value)):
            by_mask[mask] = number(value, "a value")
    names = [str(player + 1) for player in range(n)]
    return best_splits(by_mask, names, sense, notes)[1:]


def list_game(
    given: Sequence[Any],
    heading: str,
    options: ReadOptions,
    players: int | None = None,
    text: str = "",
) -> Game:
    """`players` is their number, if the file states it, and `text` the list as it was laid out."""
    if options.where or options.missing == "zero":
        raise InputError("--where and --missing zero need labelled values, and this is a bare list")
    values, notes = _without_preamble(given) or (given, [])
    if not _is_table_size(len(values)) or players not in (None, len(values).bit_length()):
        raise _wrong_length(len(values), players, text)
    order = options.order
    if order is None:
        cause = "a bare list of values does not say its order, which is never guessed"
        raise unsettled(f"{len(values):,} values", cause, *order_remedies())
    if heading == "c":  # R's function, and no word for costs
        heading = ""
    sense = read_sense(heading, options, notes)
    if options.missing:
        values = _with_splits(values, order, sense, notes)
        order = "binary"
    for said in _other_readings(text, given, values):
        notes.append(warn_unless_accepted(options, "list", said, "If it is a list of values"))
    if options.significant:
        values = [to_significant(number(v, "the list"), options.significant) for v in values]
    return ExplicitGame(values, order=order, sense=sense)._with_reading(notes)


def cells_game(cells: list[Cell], options: ReadOptions, point_is_usual: bool) -> Game:
    """Numbers, perhaps after one heading."""
    heading = ""
    if not is_number(cells[0]):
        heading = cells[0].text
        cells = cells[1:]
    value = Amounts(cells, options, point_is_usual)
    return list_game([value[cell] for cell in cells], heading, options)


def lone_cells(sheet: Sheet) -> list[Cell] | None:
    """The sheet's cells, if they are one column or one row of numbers."""
    rows = [[cell for cell in row if not cell.blank] for row in sheet]
    cells = [cell for row in rows for cell in row]
    if len(cells) < 3 or (len(rows) > 1 and len({cell.column for cell in cells}) > 1):
        return None
    return cells if all(map(is_number, cells[1:])) else None


def _entries(text: str) -> list[Cell] | None:
    """What stands between line ends and semicolons, if that is numbers after at most a heading."""
    entries = re.split(r"[\r\n;]+", text.strip("; \r\n"))
    cells = [Cell(row, 0, tidy(entry).strip('"')) for row, entry in enumerate(entries, 1)]
    return cells if len(cells) > 2 and all(map(is_number, cells[1:])) else None


def _refuse_if_a_game_too(cells: list[Cell]) -> None:
    """For a text that is a game's values if its commas separate them."""
    count = len(cells) if is_number(cells[0]) else len(cells) - 1
    if any(_is_table_size(count - skipped) for skipped in _PREAMBLES):
        raise unsettled(
            next(cell.place for cell in cells if "," in cell.text),
            "a comma could separate two values or be part of one. Put one value on a line",
            Remedy("If it is a decimal mark", ("--decimal", "comma")),
            Remedy("If it groups thousands", ("--decimal", "point")),
        )


def text_list(text: str, options: ReadOptions) -> Game | None:
    """A comma between digits separates values, unless the lines or semicolons do so already."""
    printed = printed_list(text)
    cells = _entries(text) if "," in text or not printed else None
    if cells:
        commas_may_separate = printed and _without_preamble(printed.numbers)
        if options.decimal or not commas_may_separate:
            return cells_game(cells, options, point_is_usual=True)
        _refuse_if_a_game_too(cells)
    if not printed:
        return None
    if options.decimal == "comma":
        raise InputError("--decimal comma: put the values on lines, or between semicolons")
    return list_game(printed.numbers, printed.name, options, printed.players, text)
