"""The table that `solve --meters` reads, as CSV."""

import csv
import io
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import cache

from ...arithmetic.exact import places_of, plain
from .numbers import Whole

_BATCH = 2048  # rows held as strings at a time


def _header(name: str) -> str:
    """An apostrophe keeps a spreadsheet from running a name as a formula."""
    return f"'{name}" if name.startswith(("=", "+", "-", "@", "＝", "＋", "－", "＠")) else name


def _writer(unit: Fraction) -> Callable[[int], str]:
    """Writes a whole number of units exactly: as a decimal if it has one, else as a fraction."""
    places = places_of(unit)
    if places is None:
        return lambda units: plain(units * unit)
    scale = 10**places
    factor = int(unit * scale)

    def write(units: int) -> str:
        whole, part = divmod(abs(units) * factor, scale)
        digits = f"{whole}.{part:0{places}}".rstrip("0") if part else str(whole)
        return f"-{digits}" if units < 0 else digits

    return write


def _while_member(cells: list[str], start: int, membership: slice) -> list[str]:
    """The cells of the periods from `start` on, empty where the member is absent."""
    first = membership.start
    stop = membership.stop
    if first <= start and start + len(cells) <= stop:
        return cells
    return [cell if first <= period < stop else "" for period, cell in enumerate(cells, start)]


def table_text(
    times: Sequence[str],
    net: Mapping[str, Whole],
    memberships: Mapping[str, slice],
    unit: Fraction,
    profit: Sequence[Fraction] | None,
) -> str:
    """Names are quoted if any of them holds something that could be taken for a delimiter."""
    names = ["time", *map(_header, net)]
    if profit is not None:
        names.append("profit")
    is_plain = not any(mark in name for name in names for mark in ";|\t")
    header = io.StringIO()
    if is_plain:
        csv.writer(header, lineterminator="\n").writerow(names)
    else:
        csv.writer(header, lineterminator="\n", quoting=csv.QUOTE_ALL).writerow(names)
    pieces = [header.getvalue()]
    for start in range(0, len(times), _BATCH):
        rows = slice(start, start + _BATCH)
        write = cache(_writer(unit))
        columns = [times[rows]]
        for name, own in net.items():
            cells = list(map(write, own[rows].tolist()))
            columns.append(_while_member(cells, start, memberships[name]))
        if profit is not None:
            columns.append(list(map(plain, profit[rows])))
        pieces.append("".join(",".join(row) + "\n" for row in zip(*columns)))
    return "".join(pieces)
