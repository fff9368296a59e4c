"""An explicit game from one record for each coalition."""

from fractions import Fraction
from typing import NamedTuple

from ... import limits
from ...errors import InputError, Remedy, unsettled
from ...games import ExplicitGame, Game
from ...games.coalitions import members
from ...games.fields import Reading
from ...games.orders import masks_in
from ...quoting import quoted
from ..to_cells.cell import Cell, require_sound
from ..to_table.cell_units import format_remarks
from ..to_table.names import NameBook
from ..to_table.scales import scaled_currency
from ..to_table.table import TOTAL, Record, Table
from ..to_table.units import check_units
from .best_way import best_way, fits, is_whole
from .coalition_values import BASELINE, INFINITE, best_splits, read_sense
from .labels import Way
from .unit_amounts import refuse_negative_costs

_SPLIT = Remedy("If such a coalition must split into two", ("--missing", "split"))
_ZERO = Remedy("If an absent coalition is worth 0", ("--missing", "zero"))
_LONGEST_LABEL = 200  # characters that are searched for a word such as "total"


class _AllBut(NamedTuple):
    """The absent coalitions, which may be too many to list."""

    present: frozenset[int]

    def __contains__(self, mask: object) -> bool:
        return mask not in self.present


def _sums_the_others(table: Table, total: Record) -> bool:
    value = table.amounts(record["value"] for record in table.records)
    return 2 * value[total["value"]] == sum(value[record["value"]] for record in table.records)


def _real_labels(table: Table, named: list[Record]) -> list[str]:
    """A name like a total's is a player's if it occurs within another label too."""
    labels = [cell.text for cell in table.column("coalition")]
    names = [record["coalition"].text for record in named]
    players = [name for name in names if sum(name in label for label in labels) > 1]
    return [label for label in labels if any(name in label for name in players)]


def _way_without_totals(table: Table) -> Way:
    """A row "Total" is the grand coalition if that makes a game, unless it adds up the column."""
    for cell in table.column("coalition"):
        require_sound(cell)
    way = best_way(table.column("coalition"), table.options)
    named = [r for r in table.records if TOTAL.fullmatch(r["coalition"].text[:_LONGEST_LABEL])]
    is_game = way is not None and fits(way, table.options)
    if way and way.complete and len(named) == 1 and len(way.players) > 2:
        is_game = not _sums_the_others(table, named[0])
    if named and not is_game:
        table.drop_named_totals("coalition", _real_labels(table, named))
        way = best_way(table.column("coalition"), table.options)
    if way is None:
        cause = "the labels are not the coalitions of up to 24 players, each named once"
        raise InputError(
            f"{table.column('coalition')[0].place}: {cause}. Write them as A, B and A+B"
        )
    return way


def _no_grand_coalition(cells: list[Cell], way: Way) -> InputError:
    """The likely cause is a misspelt name, and that is the rarest one."""

    def occurrences(player: int) -> int:
        return sum(1 for mask in way.masks if mask >> player & 1)

    name = way.players[min(range(len(way.players)), key=occurrences)]
    cause = f"the coalition {quoted('+'.join(way.players))} of all the players is missing"
    if way.absent > 1:
        cause += f"; the rarest name is {quoted(name)}"
    return InputError(f"{cells[way.spellings.get(name, 0)].place}: {cause}")


def _absent_coalitions(table: Table, way: Way) -> InputError:
    """A cost of 0 is never offered, as it would make the coalition the best of all."""
    present = set(way.masks)
    first = next(m for m in masks_in("lexicographic", len(way.players)) if m not in present)
    label = "+".join(way.players[player] for player in members(first))
    cause = f"the coalition {quoted(label)} is missing"
    if way.absent > 1:
        cause += f", and so are {way.absent - 1:,} more"
    is_cost = read_sense(table.heads["value"][0].text, table.options, []) == "cost"
    remedies = [_SPLIT] if is_cost else [_ZERO, _SPLIT]
    cells = table.column("coalition")
    return unsettled(f"rows {cells[0].row} to {cells[-1].row}", cause, *remedies)


def _require_all(table: Table, way: Way) -> None:
    """Each coalition has one row, or none if `--missing` says what that means."""
    cells = table.column("coalition")
    if way.repeat:
        cell, first = (cells[row] for row in way.repeat)
        raise table.duplicate(cell, first, f"the coalition {quoted(cell.text)}")
    if not is_whole(way, table.options):
        raise _no_grand_coalition(cells, way)
    limits.within(len(way.players), limits.TABLE_PLAYERS, "players of an explicit game")
    if way.absent and not table.options.missing:
        raise _absent_coalitions(table, way)


def _check_names_and_units(table: Table, way: Way) -> None:
    check_name = NameBook(table.options)
    for name, row in way.spellings.items():
        check_name(table.records[row]["coalition"], name)
    table.add_format_scales()
    table.notes += check_units(table.heads, (), table.options)
    table.notes += format_remarks([record["value"] for record in table.records], table.options)


def _value_cells(table: Table, way: Way) -> dict[int, Cell]:
    """By mask. The empty coalition needs no value, and an infinite one makes a coalition absent."""
    cells = {}
    for record, mask in zip(table.records, way.masks):
        cell = record["value"]
        if INFINITE.fullmatch(cell.text):
            if table.options.missing != "split":
                raise unsettled(cell.place, "the value is infinite", _SPLIT)
        elif mask or not cell.blank:
            cells[mask] = cell
    return cells


def coalition_game(table: Table, way: Way | None = None) -> Game:
    """A `way` is given where the table's shape, and not its labels, shows who is a member."""
    options = table.options
    way = way or _way_without_totals(table)
    _require_all(table, way)
    _check_names_and_units(table, way)
    cells = _value_cells(table, way)
    value = table.amounts(cells.values())
    if 0 in cells and value[cells[0]]:
        raise InputError(f"{cells[0].place}: {BASELINE}")
    default = None if options.missing == "split" else Fraction(0)
    values = [default] * (1 << len(way.players))
    for mask, cell in cells.items():
        values[mask] = value[cell]
    sense = read_sense(table.heads["value"][0].text, options, table.notes)
    if sense == "cost" and options.sense is None:
        refuse_negative_costs(table, [cell for cell in cells.values() if not cell.blank], value)
    has_zeros = way.absent > 0 and options.missing == "zero"
    if has_zeros:
        table.notes.append(f"Absent coalitions count as 0: there are {way.absent:,}.")
    filled = best_splits(values, way.players, sense, table.notes)
    game = ExplicitGame(filled, order="binary", players=way.players, sense=sense)
    absent = _AllBut(frozenset(way.masks)) if has_zeros else ()
    currency = scaled_currency(table.heads, value.currency)
    return game._with_reading(table.all_notes(), Reading(absent, currency))
