"""An explicit game from one record for each coalition."""

import re
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from ... import limits
from ...errors import InputError, Remedy, unsettled
from ...games import ExplicitGame, Game
from ...games.coalitions import members, subsets_of
from ...games.fields import Reading
from ...games.orders import ORDERS, masks_in
from ...quoting import quoted
from ..options import ReadOptions
from ..to_cells.cell import Cell, require_sound
from ..to_table.cell_units import format_remarks
from ..to_table.headers import says_cost
from ..to_table.names import NameBook
from ..to_table.scales import scaled_currency
from ..to_table.table import TOTAL, Table
from ..to_table.units import check_units
from .labels import Way, mask_digits, mask_way, named_ways
from .unit_amounts import refuse_negative_costs

SPLIT = Remedy("If such a coalition must split into two", ("--missing", "split"))
INFINITE = re.compile(r"[+-]?(inf(inity)?|∞)", re.IGNORECASE)
BASELINE = (
    "the empty coalition's value must be 0. If it is a baseline, subtract it from every value"
)
_ZERO = Fraction(0)


class _AllBut(NamedTuple):
    present: frozenset[int]

    def __contains__(self, mask: object) -> bool:
        return mask not in self.present


def order_remedies(orders: Sequence[str] = ORDERS) -> list[Remedy]:
    listed = {
        "binary": "1, 2, 12, 3, … (player 1 is the lowest bit)",
        "lexicographic": "1, 2, 3, …, 12, 13, 14, 23, …",
        "binary-high": "…, 3, 2, 23, 1, … (player 1 is the highest bit)",
        "size-binary": "1, 2, 3, …, 12, 13, 23, 14, …",
        "dictionary": "1, 12, 123, …",
    }
    return [Remedy(f"For {listed[order]}", ("--order", order)) for order in orders]


def _fits(way: Way, options: ReadOptions) -> bool:
    return way.complete or (bool(options.missing) and not way.repeat and _is_whole(way, options))


def _is_whole(way: Way, options: ReadOptions) -> bool:
    """Whether no name is misspelt or stray, which `--missing` must not hide."""
    singles = {1 << player for player in range(len(way.players))}
    return way.has_everyone or (options.missing == "split" and singles < {*way.masks} - {0})


def _nearness(way: Way) -> tuple[bool, int, bool]:
    return not way.has_everyone, way.absent, bool(way.repeat)


def _may_be_run_together(fitting: list[Way]) -> bool:
    """With coalitions absent, AB, AC, BC and N could be three players alone, or three pairs."""
    if not fitting or any(
        1 < mask.bit_count() < len(fitting[0].players) for mask in fitting[0].masks
    ):
        return False
    first = fitting[0]
    return any(
        len(way.players) <= len(first.players) + 1 and way.masks != first.masks for way in fitting
    )


def best_way(cells: list[Cell], options: ReadOptions) -> Way | None:
    """The one way that fits, or else the nearest."""
    labels = [cell.text for cell in cells]
    ways = list(named_ways(labels, options))
    complete = [way for way in ways if way.complete]
    fitting = [way for way in ways if _fits(way, options)]
    if len({tuple(way.masks) for way in complete}) > 1 or _may_be_run_together(fitting):
        raise InputError(f"{cells[-1].place}: the labels split in two ways; join the names with +")
    if complete:
        return complete[0]
    if (digits := mask_digits(labels)) and (options.order or not fitting):
        way = mask_way(*digits, options.order or "binary", options)
        if way and (
            options.order or way.absent <= min((w.absent for w in ways), default=way.absent)
        ):
            if (
                not options.order
                and not way.repeat
                and (options.missing or way.absent < len(labels))
            ):
                cause = "the coalitions are bit masks, and the order of the bits is never guessed"
                raise unsettled(cells[0].place, cause, *order_remedies(("binary", "binary-high")))
            if options.order or way.repeat:
                return way
    return fitting[0] if fitting else min(ways, key=_nearness, default=None)


def is_coalition_column(cells: list[Cell], options: ReadOptions) -> bool:
    """Whether these labels, under no telling header, are most of a game's coalitions."""
    ways = named_ways([cell.text for cell in cells], options)
    return len(cells) > 2 and any(
        1 < len(way.players) < len(set(way.masks)) + bool(options.missing) * 2
        and _is_whole(way, options)
        and (options.missing or way.absent < len(cells))
        for way in ways
    )


def _way_without_totals(table: Table) -> Way:
    def labels() -> list[Cell]:
        return [record["coalition"] for record in table.records]

    for cell in labels():
        require_sound(cell)
    way = best_way(labels(), table.options)
    named = [record for record in table.records if TOTAL.fullmatch(record["coalition"].text[:200])]
    if named and way and way.complete and len(named) == 1 and len(way.players) > 2:
        value = table.amounts(record["value"] for record in table.records)
        if 2 * value[named[0]["value"]] == sum(value[r["value"]] for r in table.records):
            way = None  # the sum of the column, and not the grand coalition
    if not (way and _fits(way, table.options)) and named:
        texts = [cell.text for cell in labels()]
        real = [t for r in named if sum((t := r["coalition"].text) in x for x in texts) > 1]
        real += [text for text in texts if any(name in text for name in real)]
        table.drop_named_totals("coalition", real)
        way = best_way(labels(), table.options)
    if way is None:
        cause = "the labels are not the coalitions of up to 24 players, each named once"
        raise InputError(f"{labels()[0].place}: {cause}. Write them as A, B and A+B")
    return way


def _require_all(table: Table, way: Way) -> None:
    cells = [record["coalition"] for record in table.records]
    if way.repeat:
        cell, first = (cells[row] for row in way.repeat)
        raise table.duplicate(cell, first, f"the coalition {quoted(cell.text)}")
    if not _is_whole(way, table.options):
        rarest = min(range(len(way.players)), key=lambda i: sum(m >> i & 1 for m in way.masks))
        name = way.players[rarest]
        place = cells[way.spellings.get(name, 0)].place
        listed = quoted("+".join(way.players))
        hint = f"; the rarest name is {quoted(name)}" * (way.absent > 1)
        raise InputError(f"{place}: the coalition {listed} of all the players is missing{hint}")
    limits.within(len(way.players), limits.TABLE_PLAYERS, "players of an explicit game")
    if way.absent and not table.options.missing:
        present = set(way.masks)
        mask = next(m for m in masks_in("lexicographic", len(way.players)) if m not in present)
        more = f", and so are {way.absent - 1:,} more" if way.absent > 1 else ""
        listed = quoted("+".join(way.players[i] for i in members(mask)))
        cause = f"the coalition {listed} is missing{more}"
        zero = Remedy("If an absent coalition is worth 0", ("--missing", "zero"))
        is_cost = read_sense(table.heads["value"][0].text, table.options, []) == "cost"
        remedies = [SPLIT] if is_cost else [zero, SPLIT]
        raise unsettled(f"rows {cells[0].row} to {cells[-1].row}", cause, *remedies)


def read_sense(heading: str, options: ReadOptions, notes: list[str]) -> str:
    if options.sense is None and says_cost(heading):
        notes.append(f"The values are costs, as {quoted(heading)} says.")
        return "cost"
    return options.sense or "profit"


def best_splits(
    given: list[Any], players: Sequence[str], sense: str, notes: list[str]
) -> list[Any]:
    """Values by mask. Each None becomes the best that two parts of the coalition get apart."""
    absent = [mask for mask, value in enumerate(given) if value is None and mask]
    limits.within(sum(1 << mask.bit_count() for mask in absent), limits.SPLITS, "--missing split")
    values, best = [0, *given[1:]], min if sense == "cost" else max
    for mask in absent:
        if not (parts := subsets_of(members(mask)[1:])[1:]):
            name = quoted(players[mask.bit_length() - 1])
            raise InputError(f"--missing split: {name} needs a value of its own")
        values[mask] = best(values[part] + values[mask ^ part] for part in parts)
    said = f"Absent coalitions have the value of their best split: there are {len(absent):,}."
    notes += [said] * bool(absent)
    return values


def coalition_game(table: Table, way: Way | None = None) -> Game:
    way = way or _way_without_totals(table)
    _require_all(table, way)
    book, cells = NameBook(table.options), [record["value"] for record in table.records]
    for name, row in way.spellings.items():
        book(table.records[row]["coalition"], name)
    table.add_format_scales()
    table.notes += check_units(table.heads, (), table.options)
    table.notes += format_remarks(cells, table.options)
    given = {mask: cell for cell, mask in zip(cells, way.masks) if mask or not cell.blank}
    for mask in [mask for mask, cell in given.items() if INFINITE.fullmatch(cell.text)]:
        if table.options.missing != "split":
            raise unsettled(given[mask].place, "the value is infinite", SPLIT)
        del given[mask]
    value, n = table.amounts(cells := list(given.values())), len(way.players)
    if 0 in given and value[given[0]]:
        raise InputError(f"{given[0].place}: {BASELINE}")
    values: list[Fraction | None] = [None if table.options.missing == "split" else _ZERO] * (1 << n)
    for mask, cell in given.items():
        values[mask] = value[cell]
    sense = read_sense(table.heads["value"][0].text, table.options, table.notes)
    if sense == "cost" and table.options.sense is None:
        refuse_negative_costs(table, [cell for cell in cells if not cell.blank], value)
    is_zero = bool(way.absent) and table.options.missing == "zero"
    table.notes += [f"Absent coalitions count as 0: there are {way.absent:,}."] * is_zero
    filled = best_splits(values, way.players, sense, table.notes)
    game = ExplicitGame(filled, order="binary", players=way.players, sense=sense)
    absent = _AllBut(frozenset(way.masks)) if is_zero else ()
    currency = scaled_currency(table.heads, value.currency)
    return game._with_reading(table.all_notes(), Reading(absent, currency))
