"""Finding the sheet and the row that hold the header."""

import re
from collections.abc import Callable, Collection, Iterator, Sequence
from functools import partial
from typing import NamedTuple, TypeVar

from ...errors import InputError, Remedy, doubt, unsettled
from ...quoting import quoted, some
from ..options import ReadOptions
from ..to_cells.cell import Cell, Row, Sheet, at, column_letters, require_sound
from .amounts import is_number
from .headers import COALITIONS, GAME_LAYOUTS, MARKETS, Layout, match_roles, missing_roles
from .long_form import header_at, long_table
from .table import Table, for_each
from .wide_form import wide_columns, wide_table

# How far down a header is looked for. The limit bounds the time spent on a file that has none,
# and is lower where markets run across, since each cell is then cut in every way.
HEADER_ROWS = 100
WIDE_HEADER_ROWS = 20
T = TypeVar("T")
_Roles = dict[str, list[Cell]]
_DATED = re.compile(r"\d{4}[-/.]\d\d?[-/.]\d|\d\d?[-/.]\w{1,3}[-/.]\d\d")
ONLY_COSTS = (
    "If there are only costs, add --fill price=P. The gains then equal the savings, if P is at "
    "least every cost, and each player has a cost in every market and capacity for its own demand."
)
FORMS = (
    "exactpdg reads CSV, xlsx and Markdown tables, JSON and plain lists of values. "
    "Save anything else, such as a printed data frame or named vector, as CSV"
)


class Found(NamedTuple):
    """A header's layout, and how to read the table under it."""

    layout: Layout
    read: Callable[[], Table]


def _find_wide(sheet: Sheet, place: int, options: ReadOptions) -> Found | None:
    """A header with markets across, which ends in the row at `place` or in the next."""
    rows = sheet.first(place + 2)
    # The player, and two columns for each of two markets, of which `--fill` may spare one.
    narrowest = 3 if options.fill else 5
    if len(rows[place]) < narrowest:
        return None
    for last in range(place, len(rows)):
        if columns := wide_columns(sheet, last, options):
            return Found(MARKETS, partial(wide_table, sheet, last, columns, options))
    return None


def find_header(sheet: Sheet, layouts: Sequence[Layout], options: ReadOptions) -> Found | None:
    """The first row that has enough of a layout's roles."""
    for place, row in enumerate(sheet.first(HEADER_ROWS)):
        if len(row) < 2:
            continue
        if MARKETS in layouts and place < WIDE_HEADER_ROWS:
            if wide := _find_wide(sheet, place, options):
                return wide
        header = header_at(sheet, place)
        for layout in layouts:
            if not missing_roles(match_roles(header, layout, options), layout, options):
                return Found(layout, partial(long_table, sheet, place, layout, options))
    return None


def named_sheets(sheets: list[Sheet], options: ReadOptions) -> list[Sheet]:
    """The sheets that the flags leave to choose from."""
    if sheets[0].delimiter:
        return sheets
    for name in filter(None, (options.sheet, *options.ignore_sheets)):
        if not any(sheet.is_one_of([name]) for sheet in sheets):
            names = some(quoted(sheet.name) for sheet in sheets)
            raise InputError(f"there is no sheet {quoted(name)}; the sheets are {names}")
    if options.sheet:
        return [sheet for sheet in sheets if sheet.is_one_of([options.sheet])]
    dismissed = [*options.ignore_sheets, *options.with_]
    return [sheet for sheet in sheets if not sheet.is_one_of(dismissed)]


def _may(test: Callable[[Sheet], object], sheet: Sheet) -> bool:
    """A sheet that cannot be read may hold anything, and must not stop the one that can."""
    try:
        return bool(test(sheet))
    except InputError:
        return True


def _has_rows(sheet: Sheet) -> bool:
    return bool(sheet.first(1))


def _has_numbers(sheet: Sheet) -> bool:
    return any(is_number(cell) for row in sheet for cell in row)


def _undismissed(rest: list[Sheet], options: ReadOptions) -> list[Sheet]:
    """`--sheet` dismisses the others. If it had to choose among games, it dismisses only those."""
    rest = [sheet for sheet in rest if not sheet.is_one_of(options.ignore_sheets)]
    if not options.sheet:
        return rest
    is_game = partial(find_header, layouts=GAME_LAYOUTS, options=options)
    games = [sheet for sheet in rest if _may(is_game, sheet)]
    if not games:
        return []
    return [sheet for sheet in rest if sheet not in games]


def _sheet_notes(chosen: Sheet, sheets: list[Sheet], options: ReadOptions) -> list[str]:
    """Which sheets were read and which not, and a warning about those with numbers."""
    notes = [f"Read from the sheet {quoted(chosen.name)}."]
    rest = [sheet for sheet in sheets if sheet is not chosen and not sheet.is_one_of(options.with_)]
    rest = [sheet for sheet in rest if _may(_has_rows, sheet)]
    if rest:
        notes.append(f"Sheets not read: {some(quoted(sheet.name) for sheet in rest)}.")
    if names := [sheet.name for sheet in _undismissed(rest, options) if _may(_has_numbers, sheet)]:
        joins = (Remedy(f"To join {quoted(name)}", ("--with", name)) for name in names)
        cause = f"Sheets of numbers were not used: {some(map(quoted, names))}"
        notes.append(doubt(cause, for_each("To leave them out", "--ignore-sheet", names), *joins))
    return notes


def _choice(name: str) -> Remedy:
    return Remedy(f"For {quoted(name)}", ("--sheet", name))


def _the_one_meant(fitting: list[Sheet], allowed: list[Sheet]) -> Sheet:
    """The one visible sheet that fits. A hidden one will do only if the visible are empty."""
    shown = [sheet for sheet in allowed if not sheet.hidden and _has_rows(sheet)]
    best = [sheet for sheet in fitting if not sheet.hidden] or fitting
    if len(best) > 1:
        names = [sheet.name for sheet in best]
        cause = f"several sheets could be meant ({some(map(quoted, names))})"
        raise unsettled("the workbook", cause, *map(_choice, names))
    (chosen,) = best
    if chosen.hidden and shown:
        cause = "is hidden, and no visible sheet has a header that is understood"
        choices = [_choice(sheet.name) for sheet in shown]
        choices.append(Remedy("If the hidden sheet is the right one", ("--sheet", chosen.name)))
        raise unsettled(f"sheet {quoted(chosen.name)}", cause, *choices)
    return chosen


def only_sheet(
    sheets: list[Sheet], find: Callable[[Sheet], T | None], options: ReadOptions, notes: list[str]
) -> T | None:
    """What `find` finds in the one sheet that has it.

    A text's sheets are its delimiters, of which the first that fits is taken.
    """
    allowed = named_sheets(sheets, options)
    found: dict[Sheet, T] = {}
    for sheet in allowed:
        result = find(sheet.without(options.skip_rows))
        if result is None:
            continue
        if sheet.delimiter:
            return result
        found[sheet] = result
    if not found:
        return None
    chosen = _the_one_meant(list(found), allowed)
    notes += _sheet_notes(chosen, sheets, options)
    return found[chosen]


def _nearest_header(
    sheets: list[Sheet], layouts: Sequence[Layout], options: ReadOptions
) -> tuple[Sheet, int] | None:
    """The row that names the most roles, or failing any, has two texts or more above numbers."""
    ranks = {}
    for whole in named_sheets(sheets, options):
        sheet = whole.without(options.skip_rows)
        rows = sheet.first(HEADER_ROWS + 1)
        for place, row in enumerate(rows[:HEADER_ROWS]):
            roles = max(len(match_roles(row, layout, options)) for layout in layouts)
            texts = [cell for cell in row if cell.text and not is_number(cell)]
            is_above_numbers = place + 1 < len(rows) and any(map(is_number, rows[place + 1]))
            if len(row) > 1 and (roles or (len(texts) > 1 and is_above_numbers)):
                ranks[sheet, place] = (roles, is_above_numbers, len(texts))
    return max(ranks, key=lambda where: ranks[where], default=None)


def _likely_layouts(
    header: Row, layouts: Sequence[Layout], options: ReadOptions
) -> dict[Layout, _Roles]:
    """The roles found under each layout, less a kind of game that the header speaks against."""
    found = {layout: match_roles(header, layout, options) for layout in layouts}
    if len(layouts) > 1:
        if len(header) < 3 or "coalition" in found[COALITIONS]:
            del found[MARKETS]
        elif len(found[MARKETS]) > 1:
            del found[COALITIONS]
    return found


def _lacking(found: Collection[str], layout: Layout, options: ReadOptions) -> str:
    terms = " and ".join(role for role in ("price", "cost") if role not in found)
    words = {"profit": f"profit per unit (or {terms})"}
    missing = missing_roles(found, layout, options)
    said = " and ".join(f"the {words.get(role, role)}" for role in missing)
    optional = [role for role in ("market", "capacity") if role not in found]
    if layout is MARKETS and optional:
        said += f"; a {' or a '.join(optional)} is optional"
    return said


def _advice(sheet: Sheet, place: int, header: Row, found: dict[Layout, _Roles]) -> Iterator[str]:
    """Sentences on the columns that are free, and on what else the table may be."""
    taken = set()
    if len(found) == 1:
        (roles,) = found.values()
        taken = {cells[0] for cells in roles.values()}
    below = sheet.first(HEADER_ROWS)[place + 1 :]
    filled = [head for head in header if any(at(row, head.column).text for row in below)]
    free = [head for head in filled if head not in taken]
    if free:
        listed = some((f"{column_letters(head.column)} {quoted(head.text)}" for head in free), 60)
        yield f"Name each with --column ROLE=HEADER, by text or letter: {listed}."
    rows = sheet.first(place + 2)
    if place + 1 < len(rows) and _DATED.match(rows[place + 1][0].text):
        yield "If the rows are periods and the columns members, use --meters."
    money = {"cost", "price", "profit"}.intersection(found.get(MARKETS, ()))
    if money == {"cost"}:
        yield ONLY_COSTS
    elif not taken or not free:
        yield f"{FORMS}."


def no_header(sheets: list[Sheet], layouts: Sequence[Layout], options: ReadOptions) -> InputError:
    """The roles that are missing and the columns that are free. It guesses no match."""
    nearest = _nearest_header(sheets, layouts, options)
    if nearest is None:
        wanted = " or ".join(",".join(roles) for layout in layouts for roles in layout.enough)
        return InputError(f"found no header with the columns {wanted}. {FORMS}")
    sheet, place = nearest
    header = header_at(sheet, place)
    if sheet.delimiter is None:  # a formula or an error in the header is the likelier cause
        for cell in header:
            require_sound(cell)
    found = _likely_layouts(header, layouts, options)
    lacking = [_lacking(roles, layout, options) for layout, roles in found.items()]
    cause = f"the header has no column for {'. As a table of coalitions, it lacks '.join(lacking)}"
    sentences = [f"row {header[0].row}: {cause}.", *_advice(sheet, place, header, found)]
    return InputError(" ".join(sentences))
