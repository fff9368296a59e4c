"""Columns from outside the table: another sheet or file (`--with`), or one number (`--fill`)."""

from collections.abc import Sequence
from dataclasses import replace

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

_KEYS = ("player", "market")


def joined_table(sheets: list[Sheet], options: ReadOptions) -> Table:
    """Flags reach it by a header's text. Letters and row numbers are about the main table."""
    texts = {c.text.casefold() for sheet in sheets for row in sheet.first(5) for c in row}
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
    if not (found := list(filter(None, (find_header(s, [JOINED], own) for s in sheets)))):
        raise no_header(sheets, [JOINED], own)
    if sheets[1:] and not sheets[0].delimiter:
        raise InputError("has several sheets; save the one to join on its own")
    return found[0].read()


def _join(table: Table, name: str, other: Table) -> None:
    keys = [role for role in _KEYS if role in other.heads]
    roles = [role for role in AMOUNTS if role in other.heads]
    for role in (*keys, *roles):
        if (role in table.heads) != (role in keys):
            fault = "lacks" if role in keys else "also has; see --ignore-column"
            raise InputError(f"has a column for the {role}, which the main table {fault}")

    def key(record: Record) -> tuple[str, ...]:
        return tuple(name_key(record[role].text, table.options) for role in keys)

    known = set(map(key, table.records))
    other.drop_named_totals(keys[0], {r[keys[0]].text for r in other.records if key(r) in known})
    rows: dict[tuple[str, ...], Record] = {}
    for record in other.records:
        cell, said = record[keys[0]], " in ".join(quoted(record[role].text) for role in keys)
        if key(record) not in known:
            raise InputError(f"{cell.place}: the main table has no row for {said}")
        if rows.setdefault(key(record), record) is not record:
            raise InputError(f"{cell.place}: duplicate: {said} has two rows. Keep one")
    other.add_format_scales()
    value = other.amounts(r[role] for r in other.records for role in roles if is_number(r[role]))
    for role in roles:
        head = other.heads[role][0]
        sign = f" ({value.currency})" if value.currency and role in AMOUNTS[1:-1] else ""
        table.heads[role] = [head._replace(text=head.text + sign, source=name)]
        for record in table.records:
            cell = rows.get(key(record), {}).get(role) or Cell(*record[keys[0]][:2], "")
            if key(record) in rows:
                cell = cell._replace(number=value.peek(cell), source=name)
            elif role != "capacity":
                cell = cell._replace(fault=f"{name} has no {role} for this row")
            record[role] = cell
    if absent := sorted(known - rows.keys()):
        table.notes.append(f"{name} has no row for {some(quoted(k[0]) for k in absent)}.")
    table.notes.append(f"The {' and '.join(roles)} came from {name}.")
    for note in other.all_notes():
        table.notes.append((Doubt if isinstance(note, Doubt) else str)(f"In {name}: {note}"))


def supply(table: Table, joined: Sequence[tuple[str, Table]], options: ReadOptions) -> Table:
    table.options = options
    for name, other in joined:
        with reading(name):
            _join(table, name, other)
    for role, given in options.fill.items():
        if role not in AMOUNTS or role in table.heads:
            lacking = ", ".join(role for role in AMOUNTS if role not in table.heads)
            raise InputError(f"--fill: {quoted(role)} is not a column that is absent: {lacking}")
        amount = any_number(given, f"--fill {role}")
        table.heads[role] = [Cell(0, 0, role, source="--fill")]
        table.confirmed.add(role)
        for record in table.records:
            record[role] = Cell(record["player"].row, 0, plain(amount), amount, source="--fill")
        table.notes.append(f"The {role} is {plain(amount)} throughout.")
    return table
