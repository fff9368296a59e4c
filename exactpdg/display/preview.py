"""Games and results print as short tables, in a terminal and in a notebook."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from html import escape
from itertools import islice
from typing import NamedTuple

from ..arithmetic.exact import decimal, plain, text
from .quoting import printable
from .text_layout import table_lines

ROWS = 10
COLUMNS = 9
CELL = 20


class Preview(NamedTuple):
    """`rows` yields `height` rows, of which only the first few are read."""

    title: str
    header: Sequence[str]
    rows: Iterable[Sequence[str | Fraction]]
    height: int
    left: int = 1


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def _short(cell: str | Fraction) -> str:
    written = printable(cell) if isinstance(cell, str) else plain(cell)
    if len(written) <= CELL:
        return written
    if isinstance(cell, str):
        return written[: CELL - 3] + "..."
    return f"~{Decimal(cell.numerator) / Decimal(cell.denominator):.10g}"


def exact_and_decimal(amount: Fraction) -> tuple[str, str]:
    exact, rounded = text(amount), decimal(amount)
    if len(rounded) > CELL:
        rounded = _short(amount)
    return exact if len(exact) <= CELL else "...", rounded


def _abridged(preview: Preview) -> tuple[list[list[str]], list[str]]:
    rows = [
        [*map(_short, row[:COLUMNS]), *["..."] * (len(row) > COLUMNS)]
        for row in (preview.header, *islice(preview.rows, ROWS))
    ]
    hidden = preview.height - ROWS
    return rows, [f"... and {counted(hidden, 'more row')}"] * (hidden > 0)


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
