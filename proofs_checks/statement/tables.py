"""Tables that fit a sheet of paper."""

from collections.abc import Sequence

from .blocks import Block, Column, Span, Table, unmarked

# Widths are in half digits, since a comma or a point is about half as wide as a digit.
# They were fitted to A4 in DejaVu Sans, which is wider than the usual fonts of a system.
LINE_WIDTH = 176
DENSE_LINE_WIDTH = 208
PADDING = 4
NAME_WIDTH = 24  # a name wraps, so needs no more
TITLE_WIDTH = 18  # the same for a title: its longest word
LONGEST_FIGURE = 24  # characters; only a longer figure may be broken over two lines


def length_of(text: Sequence[Span]) -> int:
    return sum(len(span.text) for span in text)


def _figure_width(text: Sequence[Span]) -> int:
    written = unmarked(text)[:LONGEST_FIGURE]
    return 2 * len(written) - written.count(",") - written.count(".")


def _width(column: Column) -> int:
    if column.kind == "names":
        return NAME_WIDTH + PADDING
    title = min(2 * length_of(column.title), TITLE_WIDTH)
    return max(title, *map(_figure_width, column.cells)) + PADDING


def fitted(table: Table) -> list[Block]:
    """A wide table becomes several, and each repeats the columns of names at its start."""
    count = 1
    while count < len(table.columns) and table.columns[count].kind == "names":
        count += 1
    names = table.columns[:count]
    room = DENSE_LINE_WIDTH if "dense" in table.style else LINE_WIDTH
    room -= sum(map(_width, names))
    groups: list[list[Column]] = [[]]
    used = 0
    for column in table.columns[count:]:
        width = _width(column)
        if groups[-1] and used + width > room:
            groups.append([])
            used = 0
        groups[-1].append(column)
        used += width
    return [Table(names + group, table.style) for group in groups]
