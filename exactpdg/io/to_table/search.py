"""Finding the sheet and the row that hold the header."""

import re
from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from functools import partial
from typing import NamedTuple, TypeVar

from ...errors import InputError, Remedy, doubt, unsettled
from ...quoting import quoted, some
from ..options import ReadOptions
from ..to_cells.cell import Sheet, at, column_letters, require_sound
from .amounts import is_number
from .headers import COALITIONS, MARKETS, Layout, match_roles, missing_roles
from .long_form import header_at, long_table
from .table import Table, for_each
from .wide_form import wide_columns, wide_table

HEADER_ROWS = 100
WIDE_HEADER_ROWS = 20
T = TypeVar("T")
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
    layout: Layout
    read: Callable[[], Table]


def find_header(sheet: Sheet, layouts: Sequence[Layout], options: ReadOptions) -> Found | None:
    for place, row in enumerate(sheet.first(HEADER_ROWS)):
        if len(row) < 2:
            continue
        if (
            MARKETS in layouts
            and place < WIDE_HEADER_ROWS
            and len(row) > 4 - 2 * bool(options.fill)
        ):
            for last in range(place, len(sheet.first(place + 2))):
                if columns := wide_columns(sheet, last, options):
                    return Found(MARKETS, partial(wide_table, sheet, last, columns, options))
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
    return [s for s in sheets if not s.is_one_of([*options.ignore_sheets, *options.with_])]


def _may(test: Callable[[Sheet], object], sheet: Sheet) -> bool:
    with suppress(InputError):
        return bool(test(sheet))
    return True


def _has_numbers(sheet: Sheet) -> bool:
    return any(is_number(cell) for row in sheet for cell in row)


def _other_sheets(rest: list[Sheet], options: ReadOptions) -> list[str]:
    """`--sheet` dismisses the others. If it had to choose among games, it dismisses only those."""
    notes = [f"Sheets not read: {some(quoted(sheet.name) for sheet in rest)}."] * bool(rest)
    rest = [sheet for sheet in rest if not sheet.is_one_of(options.ignore_sheets)]
    if options.sheet:
        is_game = partial(find_header, layouts=(MARKETS, COALITIONS), options=options)
        others = [sheet for sheet in rest if not _may(is_game, sheet)]
        rest = others if others != rest else []
    if names := [sheet.name for sheet in rest if _may(_has_numbers, sheet)]:
        joins = (Remedy(f"To join {quoted(name)}", ("--with", name)) for name in names)
        cause = f"Sheets of numbers were not used: {some(map(quoted, names))}"
        notes.append(doubt(cause, for_each("To leave them out", "--ignore-sheet", names), *joins))
    return notes


def only_sheet(
    sheets: list[Sheet], find: Callable[[Sheet], T | None], options: ReadOptions, notes: list[str]
) -> T | None:
    """What `find` finds in the one sheet that has it. A text's sheets are its delimiters."""
    found: list[tuple[Sheet, T]] = []
    for sheet in (allowed := named_sheets(sheets, options)):
        if (result := find(sheet.without(options.skip_rows))) is not None:
            if sheet.delimiter:
                return result
            found.append((sheet, result))
    if not found:
        return None
    (sheet, result), *others = [pair for pair in found if not pair[0].hidden] or found
    shown = [other for other in allowed if not other.hidden and other.first(1)]
    if others:
        names = [sheet.name, *(other.name for other, _ in others)]
        cause = f"several sheets could be meant ({some(map(quoted, names))})"
        raise unsettled("the workbook", cause, *map(_choice, names))
    if sheet.hidden and shown:
        cause = "is hidden, and no visible sheet has a header that is understood"
        hidden = Remedy("If the hidden sheet is the right one", ("--sheet", sheet.name))
        choices = (_choice(other.name) for other in shown)
        raise unsettled(f"sheet {quoted(sheet.name)}", cause, *choices, hidden)
    rest = [s for s in sheets if s is not sheet and not s.is_one_of(options.with_)]
    notes.append(f"Read from the sheet {quoted(sheet.name)}.")
    notes += _other_sheets([s for s in rest if _may(lambda s: s.first(1), s)], options)
    return result


def _choice(name: str) -> Remedy:
    return Remedy(f"For {quoted(name)}", ("--sheet", name))


def _nearest_header(
    sheets: list[Sheet], layouts: Sequence[Layout], options: ReadOptions
) -> tuple[Sheet, int] | None:
    """The row of two texts or more, above numbers, that names the most roles."""
    near = []
    for sheet in (s.without(options.skip_rows) for s in named_sheets(sheets, options)):
        rows = sheet.first(HEADER_ROWS + 1)
        for place, row in enumerate(rows[:HEADER_ROWS]):
            roles = max(len(match_roles(row, layout, options)) for layout in layouts)
            texts = sum(bool(cell.text) and not is_number(cell) for cell in row)
            is_above = any(is_number(c) for below in rows[place + 1 : place + 2] for c in below)
            if len(row) > 1 and (roles or (texts > 1 and is_above)):
                near.append(((roles, is_above, texts), sheet, place))
    return max(near, key=lambda entry: entry[0])[1:] if near else None


def _lacking(found: Collection[str], layout: Layout, options: ReadOptions) -> str:
    terms = " and ".join(role for role in ("price", "cost") if role not in found)
    words = {"profit": f"profit per unit (or {terms})"}
    said = " and ".join(f"the {words.get(k, k)}" for k in missing_roles(found, layout, options))
    optional = [role for role in ("market", "capacity") if role not in found and layout is MARKETS]
    return said + f"; a {' or a '.join(optional)} is optional" * bool(optional)


def no_header(sheets: list[Sheet], layouts: Sequence[Layout], options: ReadOptions) -> InputError:
    """The roles that are missing and the columns that are free. It guesses no match."""
    if (near := _nearest_header(sheets, layouts, options)) is None:
        wanted = " or ".join(",".join(roles) for layout in layouts for roles in layout.enough)
        return InputError(f"found no header with the columns {wanted}. {FORMS}")
    header = header_at(*near)
    for cell in header if near[0].delimiter is None else ():
        require_sound(cell)
    found = {layout: match_roles(header, layout, options) for layout in layouts}
    markets = found.get(MARKETS, {})
    if len(layouts) > 1 and (len(header) < 3 or "coalition" in found[COALITIONS]):
        del found[MARKETS]
    elif len(markets) > 1:
        del found[COALITIONS]
    said = [_lacking(roles, layout, options) for layout, roles in found.items()]
    taken = {cells[0] for roles in found.values() for cells in roles.values() if not said[1:]}
    below = near[0].first(HEADER_ROWS)[near[1] + 1 :]
    filled = [head for head in header if any(at(row, head.column).text for row in below)]
    free = [f"{column_letters(c.column)} {quoted(c.text)}" for c in filled if c not in taken]
    advice = f"{FORMS}." if not taken or not free else ""
    if MARKETS in found and {"cost", "price", "profit"} & {*markets} == {"cost"}:
        advice = ONLY_COSTS
    if any(_DATED.match(row[0].text) for row in near[0].first(near[1] + 2)[near[1] + 1 :]):
        advice = f"If the rows are periods and the columns members, use --meters. {advice}"
    naming = f"Name each with --column ROLE=HEADER, by text or letter: {some(free, 60)}. "
    cause = f"the header has no column for {'. As a table of coalitions, it lacks '.join(said)}"
    return InputError(f"row {header[0].row}: {cause}. {naming * bool(free)}{advice}".strip())
