"""Columns from outside the table: another sheet or file (`--with`), or one number (`--fill`)."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from ...arithmetic.exact import any_number, plain
from ...errors import Doubt, InputError, reading
from ...quoting import quoted, some
from ..options import ReadOptions
from ..to_cells.cell import Cell, Sheet
from .amounts import is_number
from .headers import AMOUNTS, JOINED
from .names import name_key
from .search import find_header, no_header
from .table import Record, Table
from .units import PER_UNIT

_KEYS = ("player", "market")
_TOP_ROWS = 5  # in which a header that a flag names is looked for
_Key = tuple[str, ...]


class Joined(NamedTuple):
    """A table to join, and what messages call it."""

    name: str
    table: Table


def _roles_in(table: Table, roles: Sequence[str]) -> list[str]:
    return [role for role in roles if role in table.heads]


def for_main_table(options: ReadOptions, joined: Sequence[Joined]) -> ReadOptions:
    """The options for finding the main table, whose header need not have what is joined to it.

    A header may lack a role that is in `fill`, so those roles go there. Their 0 is never read.
    """
    supplied = [role for _, table in joined for role in _roles_in(table, AMOUNTS)]
    columns = {role: header for role, header in options.columns.items() if role not in supplied}
    return replace(options, fill={**options.fill, **dict.fromkeys(supplied, 0)}, columns=columns)


def joined_table(sheets: list[Sheet], options: ReadOptions) -> Table:
    """Flags reach it by a header's text. Letters and row numbers are about the main table."""
    top = [row for sheet in sheets for row in sheet.first(_TOP_ROWS)]
    texts = {cell.text.casefold() for row in top for cell in row}
    own = replace(
        options,
        sheet=None,
        skip_rows=(),
        with_=(),
        ignore_sheets=(),
        columns={k: v for k, v in options.columns.items() if v.casefold() in texts},
        ignore_columns=[v for v in options.ignore_columns if v.casefold() in texts],
        where={k: v for k, v in options.where.items() if k.casefold() in texts},
        fill={},
    )
    headers = [find_header(sheet, [JOINED], own) for sheet in sheets]
    found = next(filter(None, headers), None)
    if found is None:
        raise no_header(sheets, [JOINED], own)
    is_workbook = sheets[0].delimiter is None
    if is_workbook and len(sheets) > 1:
        raise InputError("has several sheets; save the one to join on its own")
    return found.read()


def _require_fit(table: Table, other: Table) -> None:
    """The main table must have the other's keys, and none of its amounts."""
    for role in _roles_in(other, _KEYS):
        if role not in table.heads:
            raise InputError(f"has a column for the {role}, which the main table lacks")
    for role in _roles_in(other, AMOUNTS):
        if role in table.heads:
            raise InputError(
                f"has a column for the {role}, which the main table also has; see --ignore-column"
            )


def _key(record: Record, keys: list[str], options: ReadOptions) -> _Key:
    return tuple(name_key(record[role].text, options) for role in keys)


def _by_key(other: Table, known: set[_Key], options: ReadOptions) -> dict[_Key, Record]:
    """The records to join, less any totals. Each must have a `known` key, and no two the same."""
    keys = _roles_in(other, _KEYS)
    real = {
        record[keys[0]].text for record in other.records if _key(record, keys, options) in known
    }
    other.drop_named_totals(keys[0], real)
    rows: dict[_Key, Record] = {}
    for record in other.records:
        key = _key(record, keys, options)
        place = record[keys[0]].place
        said = " in ".join(quoted(record[role].text) for role in keys)
        if key not in known:
            raise InputError(f"{place}: the main table has no row for {said}")
        if key in rows:
            raise InputError(f"{place}: duplicate: {said} has two rows. Keep one")
        rows[key] = record
    return rows


def _absent(role: str, beside: Cell, name: str) -> Cell:
    """For a row that the joined table lacks. Only a capacity may be left empty."""
    fault = "" if role == "capacity" else f"{name} has no {role} for this row"
    return Cell(beside.row, beside.column, "", fault=fault)


def _join(table: Table, name: str, other: Table) -> None:
    """Give each record the other table's amounts.

    They are read here, as numbers, because the other file may have another decimal mark.
    """
    _require_fit(table, other)
    keys = _roles_in(other, _KEYS)
    roles = _roles_in(other, AMOUNTS)
    wanted = [_key(record, keys, table.options) for record in table.records]
    rows = _by_key(other, set(wanted), table.options)
    other.add_format_scales()
    cells = (record[role] for record in other.records for role in roles)
    value = other.amounts(filter(is_number, cells))
    for role in roles:
        head = other.heads[role][0]._replace(source=name)
        if value.currency and role in PER_UNIT:
            head = head._replace(text=f"{head.text} ({value.currency})")
        table.heads[role] = [head]
        for key, record in zip(wanted, table.records):
            if key in rows:
                cell = rows[key][role]
                record[role] = cell._replace(number=value.peek(cell), source=name)
            else:
                record[role] = _absent(role, record[keys[0]], name)
    if absent := sorted(set(wanted) - rows.keys()):
        table.notes.append(f"{name} has no row for {some(quoted(key[0]) for key in absent)}.")
    table.notes.append(f"The {' and '.join(roles)} came from {name}.")
    for note in other.all_notes():
        said = f"In {name}: {note}"
        table.notes.append(Doubt(said) if isinstance(note, Doubt) else said)


def _fill(table: Table, role: str, given: object) -> None:
    absent = [role for role in AMOUNTS if role not in table.heads]
    if role not in absent:
        listed = ", ".join(absent)
        raise InputError(f"--fill: {quoted(role)} is not a column that is absent: {listed}")
    amount = any_number(given, f"--fill {role}")
    text = plain(amount)
    table.heads[role] = [Cell(0, 0, role, source="--fill")]
    table.confirmed.add(role)
    for record in table.records:
        record[role] = Cell(record["player"].row, 0, text, amount, source="--fill")
    table.notes.append(f"The {role} is {text} throughout.")


def supply(table: Table, joined: Sequence[Joined], options: ReadOptions) -> Table:
    """Complete a table that was found under `for_main_table`, and give it the user's options."""
    table.options = options
    for name, other in joined:
        with reading(name):
            _join(table, name, other)
    for role, given in options.fill.items():
        _fill(table, role, given)
    return table
