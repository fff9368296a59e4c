"""Someone's answer: a list as JSON or as a program prints it, or a `player,amount` table."""

import re
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

from .. import limits
from ..arithmetic.exact import any_number
from ..errors import Doubt, InputError, Remedy, reading, unsettled
from ..games import fields
from ..quoting import quoted
from .files import Source
from .options import ReadOptions
from .strict_json import parse_json
from .to_cells.cell import Cell, Row, Sheet, tidy
from .to_cells.decoding import open_bytes
from .to_cells.delimited import sheets_in
from .to_cells.printed import printed_list
from .to_table.amounts import Amounts, is_number
from .to_table.headers import SHARES, as_role, is_called, words_of
from .to_table.names import name_key
from .to_table.search import find_header, named_sheets, no_header, only_sheet
from .to_table.table import Table
from .to_table.units import check_units

_SIGN_OF_PRINTING = re.compile(r"[\[({=]|\d,? +[\d-]")
_NAME_THEN_DELIMITER = re.compile(r"[^\W\d].*[,;|]")
_ROUNDING = Fraction(1, 50)  # how far rounded shares may stray, as a part of their sum


class _Share(NamedTuple):
    name: str
    amount: Fraction
    place: str


def parse_allocation(
    source: Source,
    players: Sequence[str],
    options: ReadOptions,
    notes: list[str],
    total: Fraction | None = None,
) -> list[Fraction]:
    """The shares, in the order of `players`. `total` is what they should add up to."""
    with reading(source.name):
        content = open_bytes(source.data, options, notes)
        if isinstance(content, str):
            if shares := _as_printed(content, len(players), options):
                return shares
            if re.match(r"\s*[\[{]", content):
                return _from_json(parse_json(content), players)
        sheets = sheets_in(content)
        find = partial(find_header, layouts=[SHARES], options=options)
        remarks: list[str] = []
        if found := only_sheet(sheets, find, options, remarks):
            table = found.read()
            named = _table_shares(table, players, total)
            remarks += table.all_notes()
            notes += [note for note in remarks if not isinstance(note, Doubt)]
            return _in_order(named, players, any_case=options.name_case == "merge")
        cells = _one_column(content, len(players), options)
        if cells is None:
            raise no_header(sheets, [SHARES], options)
        value = Amounts(cells, options, point_is_usual=True, digits=limits.RESULT_DIGITS)
        return fields.entries([value[cell] for cell in cells], "allocation", len(players), "player")


def _numbers(entries: Sequence[object]) -> list[Fraction]:
    return [any_number(share, f"entry {k}") for k, share in enumerate(entries, 1)]


def _as_printed(text: str, n: int, options: ReadOptions) -> list[Fraction] | None:
    """A vector as a program prints it. None if a comma in it may be a decimal mark."""
    is_plain_column = not _SIGN_OF_PRINTING.search(text) and len(text.split()) > 1
    if is_plain_column or options.decimal == "comma":
        return None
    printed = printed_list(text)
    if printed is None:
        return None
    if len(printed.numbers) != n and "," in text and "[" not in text:
        return None
    return _numbers(fields.entries(printed.numbers, "allocation", n, "player"))


def _table_shares(table: Table, players: Sequence[str], total: Fraction | None) -> list[_Share]:
    table.drop_named_totals("player", players)
    value = table.amounts(table.column("amount"), limits.RESULT_DIGITS)
    _refuse_fractions_of_total(table, value, total)
    check_units(table.heads, (), table.options)
    pairs = zip(table.column("player"), table.column("amount"))
    return [_Share(name.text, value[amount], name.place) for name, amount in pairs]


def _is_about(amount: Fraction, whole: int) -> bool:
    return abs(amount - whole) <= whole * _ROUNDING


def _are_parts_of(shares: list[Fraction], whole: int, amounts: list[Fraction]) -> bool:
    """Whether each share is about the same part of `whole` as its amount is of their sum."""
    size = sum(amounts, Fraction(0))
    if not size:
        return False
    gaps = (abs(amount / size - share / whole) for amount, share in zip(amounts, shares))
    return max(gaps) <= _ROUNDING


def _refuse_fractions_of_total(table: Table, value: Amounts, total: Fraction | None) -> None:
    """A `share` that adds up to 1 or 100, where the game does not, is a fraction of the total."""
    cells = table.column("amount")
    shares = [value[cell] for cell in cells]
    whole = next((k for k in (1, 100) if _is_about(sum(shares, Fraction(0)), k)), None)
    if whole is None or "amount" in table.options.columns:
        return
    if total and _is_about(total, whole):
        return
    remedies: list[Remedy] = []
    for other in table.unused:
        amounts = [value.peek(table.beside(cell, other)) or Fraction(0) for cell in cells]
        if _are_parts_of(shares, whole, amounts):
            remedies.append(as_role("amount", other, f"If {quoted(other.text)} holds the answer"))
    head = table.heads["amount"][0]
    if remedies or (total is not None and words_of(head.text).startswith("share")):
        cause = f"{quoted(head.text)} adds up to {whole}, so it looks like a fraction of the total"
        remedies.append(as_role("amount", head, "If it holds amounts"))
        raise unsettled(head.place, cause, *remedies)


def _lines(text: str) -> list[Row]:
    """Each line as one cell, since a comma in it is a decimal mark and no delimiter."""
    numbered = enumerate(map(tidy, text.splitlines()), 1)
    return [[Cell(number, 0, line.strip('"'))] for number, line in numbered if line]


def _one_column(content: list[Sheet] | str, n: int, options: ReadOptions) -> list[Cell] | None:
    """The cells of a lone column of amounts, without its heading. None if there is more."""
    if isinstance(content, str):
        rows = _lines(content)
    else:
        filled = [sheet for sheet in named_sheets(content, options) if sheet.first(1)]
        if len(filled) != 1:
            return None
        enough = filled[0].first(n + 2)  # a heading, the shares, and one to show an excess
        rows = [[cell for cell in row if not cell.blank] for row in enough]
    if rows and not is_number(rows[0][0]) and is_called(rows[0][0].text, "amount"):
        rows = rows[1:]
    if not rows:
        return []
    if len(rows[0]) > 1 or _NAME_THEN_DELIMITER.search(rows[0][0].text[:200]):
        return None
    return [cell for row in rows for cell in row]


def _from_json(document: object, players: Sequence[str]) -> list[Fraction]:
    """A list, an object by name, or what `solve --format json` prints."""
    names: object = None
    if isinstance(document, Mapping) and isinstance(document.get("allocation"), list):
        names = document.get("players")
        document = document["allocation"]
    elif isinstance(document, Mapping):
        return shares_by_name(document, players)
    given = fields.entries(document, "allocation", len(players), "player")
    if names is None:
        return _numbers(given)
    return shares_by_name(dict(zip(fields.names(names, "players", len(players)), given)), players)


def shares_by_name(shares: Mapping[Any, Any], players: Sequence[str]) -> list[Fraction]:
    named = [
        _Share(str(name), any_number(share, f"allocation, {quoted(str(name))}"), "allocation")
        for name, share in shares.items()
    ]
    return _in_order(named, players, any_case=False)


def _in_order(named: list[_Share], players: Sequence[str], any_case: bool) -> list[Fraction]:
    """One amount for each player. A name's exact spelling comes before any looser match."""

    def key(name: str) -> str:
        return name_key(tidy(name), ReadOptions()) if any_case else tidy(name)

    # A leading apostrophe is how `solve --format csv` keeps a name from being a formula.
    known = {key(f"'{player}"): player for player in players}
    known |= {key(player): player for player in players}
    known |= {player: player for player in players}
    found: dict[str, Fraction] = {}
    for name, amount, place in named:
        player = known.get(name) or known.get(key(name))
        if player is None:
            message = f"{place}: {quoted(name)} is not a player of the game"
            if name.casefold() in map(str.casefold, players):
                message += "; see --name-case merge"
            raise InputError(message)
        if player in found:
            raise InputError(f"{place}: {quoted(name)} is given twice")
        found[player] = amount
    if missing := [player for player in players if player not in found]:
        raise InputError(f"there is no amount for the player {quoted(missing[0])}")
    return [found[player] for player in players]
