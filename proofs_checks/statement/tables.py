"""Tables that fit a sheet of paper."""

from collections.abc import Sequence

from .blocks import Block, Column, Span, Table

# A4 holds about 110 digits in a table's small type. Padding takes two for each column.
LINE_WIDTH = 100
PADDING = 2
# A name wraps at any width, and so does a figure past this length.
WRAPPED_WIDTH = 16


def length_of(text: Sequence[Span]) -> int:
    return sum(len(span.text) for span in text)


def _width(column: Column) -> int:
    longest = max(map(length_of, [column.title, *column.cells]))
    return min(longest, WRAPPED_WIDTH) + PADDING


def fitted(table: Table) -> list[Block]:
    """A wide table becomes several, and each repeats the columns of names at its start."""
    count = 1
    while count < len(table.columns) and table.columns[count].kind == "names":
        count += 1
    names = table.columns[:count]
    room = LINE_WIDTH - sum(map(_width, names))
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
