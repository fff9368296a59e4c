"""Games and results print as short tables, in a terminal and in a notebook."""

from collections import Counter
from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from html import escape
from itertools import islice
from typing import NamedTuple

from ..arithmetic.exact import decimal, plain, text
from ..quoting import printable
from .text_layout import WIDEST_PADDING, table_lines

# A table up to this size prints whole: a row for each player of the largest table of coalitions,
# or a column for each of 12 players after a period and its profit.
WHOLE_ROWS = 24
WHOLE_COLUMNS = 14
# A larger one shows only this much, which is enough to recognise it.
FIRST_ROWS = 10
FIRST_COLUMNS = 9
CELL = 20  # characters of a figure or a heading


class Preview(NamedTuple):
    """`rows` yields `height` rows, of which only the first few may be read.

    The first `left` columns hold names.
    """

    title: str
    header: Sequence[str]
    rows: Iterable[Sequence[str | Fraction]]
    height: int
    left: int = 1


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def _short(cell: str | Fraction, room: int = CELL) -> str:
    written = printable(cell) if isinstance(cell, str) else plain(cell)
    if len(written) <= room:
        return written
    if isinstance(cell, str):
        return written[: room - 3] + "..."
    return f"~{Decimal(cell.numerator) / Decimal(cell.denominator):.10g}"


def _short_names(names: Sequence[str | Fraction], room: int) -> list[str]:
    """Each cut to the room, except those that would then read like a different one."""
    cut = {name: _short(name, room) for name in names}
    uses = Counter(cut.values())
    return [cut[name] if uses[cut[name]] == 1 else printable(str(name)) for name in names]


def exact_and_decimal(amount: Fraction) -> tuple[str, str]:
    exact, rounded = text(amount), decimal(amount)
    if len(rounded) > CELL:
        rounded = _short(amount)
    return exact if len(exact) <= CELL else "...", rounded


def _abridged(preview: Preview) -> tuple[list[list[str]], list[str]]:
    """The header and the rows to show, and a line about the other rows if there are any."""
    height = preview.height if preview.height <= WHOLE_ROWS else FIRST_ROWS
    width = len(preview.header) if len(preview.header) <= WHOLE_COLUMNS else FIRST_COLUMNS
    shown = [row[:width] for row in islice(preview.rows, height)]
    columns = []
    for place, cells in enumerate(zip(*shown)):
        if place < preview.left:
            columns.append(_short_names(cells, WIDEST_PADDING))
        else:
            columns.append([_short(cell) for cell in cells])
    rows = [_short_names(preview.header[:width], CELL), *map(list, zip(*columns))]
    if width < len(preview.header):
        rows = [[*row, "..."] for row in rows]
    if height == preview.height:
        return rows, []
    return rows, [f"... and {counted(preview.height - height, 'more row')}"]


class Previewed:
    def _preview(self) -> Preview:
        raise NotImplementedError

    def __repr__(self) -> str:
        rows, rest = _abridged(preview := self._preview())
        return "\n".join([*self._heading(preview), *table_lines(rows, preview.left), *rest])

    def _heading(self, preview: Preview) -> list[str]:
        warnings = (f"Warning: {said}" for said in getattr(self, "warnings", ()))
        return list(map(printable, [preview.title, *warnings]))

    def _repr_html_(self) -> str:
        (header, *body), rest = _abridged(preview := self._preview())

        def line(tag: str, row: list[str]) -> str:
            return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in row) + "</tr>"

        caption = escape(" ".join([*self._heading(preview), *rest]))
        # The two classes keep a notebook from reading names with dollar signs as mathematics.
        return (
            f'<table class="tex2jax_ignore mathjax_ignore"><caption>{caption}</caption>'
            f"{line('th', header)}{''.join(line('td', row) for row in body)}</table>"
        )
