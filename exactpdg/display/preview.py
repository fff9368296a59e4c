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
    ending = "" if count == 1 else "s"
    return f"{count:,} {noun}{ending}"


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
    """Two cells for an amount. The exact one is left out if it does not fit."""
    exact = text(amount)
    if len(exact) > CELL:
        exact = "..."
    rounded = decimal(amount)
    if len(rounded) > CELL:
        rounded = _short(amount)
    return exact, rounded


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


def _html_row(tag: str, row: list[str]) -> str:
    cells = "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in row)
    return f"<tr>{cells}</tr>"


class Previewed:
    """Gives a class that has a `_preview` its `repr`, and its table in a notebook."""

    def _preview(self) -> Preview:
        raise NotImplementedError

    def __repr__(self) -> str:
        preview = self._preview()
        rows, rest = _abridged(preview)
        return "\n".join([*self._heading(preview), *table_lines(rows, preview.left), *rest])

    def _heading(self, preview: Preview) -> list[str]:
        warnings = (f"Warning: {said}" for said in getattr(self, "warnings", ()))
        return list(map(printable, [preview.title, *warnings]))

    def _repr_html_(self) -> str:
        preview = self._preview()
        (header, *body), rest = _abridged(preview)
        caption = escape(" ".join([*self._heading(preview), *rest]))
        rows = _html_row("th", header) + "".join(_html_row("td", row) for row in body)
        # The two classes keep a notebook from reading names with dollar signs as mathematics.
        return (
            f'<table class="tex2jax_ignore mathjax_ignore"><caption>{caption}</caption>'
            f"{rows}</table>"
        )
