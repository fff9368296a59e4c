"""Someone's answer: a list as JSON or as a program prints it, or a `player,amount` table."""

import re
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import partial
from typing import Any

from .. import limits
from ..arithmetic.exact import any_number
from ..errors import Doubt, InputError, Remedy, reading, unsettled
from ..games import fields
from ..quoting import quoted
from .files import Source
from .options import ReadOptions
from .strict_json import parse_json
from .to_cells.cell import Cell, Sheet, tidy
from .to_cells.decoding import open_bytes
from .to_cells.delimited import candidate_sheets
from .to_cells.printed import printed_list
from .to_table.amounts import Amounts, is_number
from .to_table.headers import SHARES, as_role, fit, words_of
from .to_table.names import name_key
from .to_table.search import find_header, named_sheets, no_header, only_sheet
from .to_table.table import Table
from .to_table.units import check_units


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
        sheets = candidate_sheets(content) if isinstance(content, str) else content
        find, said = partial(find_header, layouts=[SHARES], options=options), list[str]()
        found = only_sheet(sheets, find, options, said)
        if found is None:
            if (
                cells := _one_column(
                    content if isinstance(content, str) else named_sheets(content, options),
                    len(players),
                )
            ) is None:
                raise no_header(sheets, [SHARES], options)
            value = Amounts(cells, options, True, digits=limits.RESULT_DIGITS)
            return fields.entries([value[c] for c in cells], "allocation", len(players), "player")
        table = found.read()
        table.drop_named_totals("player", players)
        value = table.amounts((r["amount"] for r in table.records), limits.RESULT_DIGITS)
        _refuse_fractions_of_total(table, value, total)
        check_units(table.heads, (), options)
        notes += [note for note in said + table.all_notes() if not isinstance(note, Doubt)]
        named = [(r["player"].text, value[r["amount"]], r["player"].place) for r in table.records]
        return _in_order(named, players, options.name_case == "merge")


def _as_printed(text: str, n: int, options: ReadOptions) -> list[Fraction] | None:
    """A vector as a program prints it. A lone comma inside a line may be a decimal mark."""
    is_plain = not re.search(r"[\[({=]|\d,? +[\d-]", text) and len(text.split()) > 1
    printed = None if is_plain or options.decimal == "comma" else printed_list(text)
    if printed is None or (len(printed.numbers) != n and "," in text and "[" not in text):
        return None
    given = fields.entries(printed.numbers, "allocation", n, "player")
    return [any_number(share, f"entry {k}") for k, share in enumerate(given, 1)]


def _refuse_fractions_of_total(table: Table, value: Amounts, total: Fraction | None) -> None:
    """A `share` that adds up to 1 or 100, where the game does not, is a fraction of the total."""
    head, shares = table.heads["amount"][0], [value[r["amount"]] for r in table.records]
    whole = next((k for k in (1, 100) if abs(sum(shares, Fraction(0)) - k) * 50 <= k), None)
    if (
        not whole
        or "amount" in table.options.columns
        or (total and abs(total - whole) * 50 <= whole)
    ):
        return
    remedies: list[Remedy] = []
    for other in table.unused:
        amounts = [
            value.peek(table.beside(r["amount"], other)) or Fraction(0) for r in table.records
        ]
        size = sum(amounts, Fraction(0))
        if size and all(
            abs(a * whole - s * size) * 50 <= whole * abs(size) for a, s in zip(amounts, shares)
        ):
            remedies.append(as_role("amount", other, f"If {quoted(other.text)} holds the answer"))
    if remedies or (total is not None and words_of(head.text).startswith("share")):
        cause = f"{quoted(head.text)} adds up to {whole}, so it looks like a fraction of the total"
        raise unsettled(
            head.place, cause, *remedies, as_role("amount", head, "If it holds amounts")
        )


def _one_column(content: list[Sheet] | str, n: int) -> list[Cell] | None:
    if isinstance(content, str):
        numbered = enumerate(content.splitlines(), 1)
        rows = [[Cell(k, 0, tidy(line).strip('"'))] for k, line in numbered if tidy(line)]
    else:
        filled = [rows for sheet in content if (rows := sheet.first(n + 2))]
        if len(filled) != 1:
            return None
        rows = [[cell for cell in row if not cell.blank] for row in filled[0]]
    if rows and not is_number(rows[0][0]) and fit(rows[0][0].text, "amount") > 1:
        rows = rows[1:]
    if any(len(row) > 1 or re.search(r"[^\W\d].*[,;|]", row[0].text[:200]) for row in rows[:1]):
        return None
    return [cell for row in rows for cell in row]


def _from_json(document: object, players: Sequence[str]) -> list[Fraction]:
    """A list, an object by name, or what `solve --format json` prints."""
    names: object = None
    if isinstance(document, Mapping) and isinstance(document.get("allocation"), list):
        names, document = document.get("players"), document["allocation"]
    elif isinstance(document, Mapping):
        return shares_by_name(document, players)
    given = fields.entries(document, "allocation", len(players), "player")
    if names is None:
        return [any_number(share, f"entry {k}") for k, share in enumerate(given, 1)]
    return shares_by_name(dict(zip(fields.names(names, "players", len(players)), given)), players)


def shares_by_name(shares: Mapping[Any, Any], players: Sequence[str]) -> list[Fraction]:
    named = [
        (str(name), any_number(share, f"allocation, {quoted(str(name))}"), "allocation")
        for name, share in shares.items()
    ]
    return _in_order(named, players, any_case=False)


def _in_order(
    named: list[tuple[str, Fraction, str]], players: Sequence[str], any_case: bool
) -> list[Fraction]:
    def key(name: str) -> str:
        return name_key(tidy(name), ReadOptions()) if any_case else tidy(name)

    # A leading apostrophe is how `solve --format csv` keeps a name from being a formula.
    known = (
        {key(f"'{p}"): p for p in players} | {key(p): p for p in players} | {p: p for p in players}
    )
    found: dict[str, Fraction] = {}
    for name, share, place in named:
        player = known.get(name) or known.get(key(name))
        if player is None:
            hint = (
                "; see --name-case merge" if name.casefold() in map(str.casefold, players) else ""
            )
            raise InputError(f"{place}: {quoted(name)} is not a player of the game{hint}")
        if player in found:
            raise InputError(f"{place}: {quoted(name)} is given twice")
        found[player] = share
    if missing := [player for player in players if player not in found]:
        raise InputError(f"there is no amount for the player {quoted(missing[0])}")
    return [found[player] for player in players]
