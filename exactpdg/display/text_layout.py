"""Tables and paragraphs as lines of plain text, within a width if there is one."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest

from ..quoting import printable

WIDEST_PADDING = 60  # a longer cell sticks out, so that it does not push every other row apart
NARROWEST_NAMES = 14  # names are folded down to this before a table is split into blocks
NARROWEST_COLUMN = 2  # room for one wide character
GAP = "  "


def width_of(text: str) -> int:
    if text.isascii():
        return len(text)
    from wcwidth import wcswidth

    return max(0, int(wcswidth(text)))


def _pieces(word: str, width: int) -> Iterator[str]:
    """The word, cut into pieces that each fit the width."""
    start = 0
    used = 0
    for place, character in enumerate(word):
        if used and used + width_of(character) > width:
            yield word[start:place]
            start = place
            used = 0
        used += width_of(character)
    yield word[start:]


def wrapped(text: str, width: int | None) -> list[str]:
    """Broken at spaces, and inside a word only if it is wider than a line. Nothing is cut off."""
    if width is None or width_of(text) <= width:
        return [text]
    indent = " " * min(len(text) - len(text.lstrip(" ")), width // 2)
    room = width - len(indent)
    lines = [""]
    for word in text.split():
        for piece in _pieces(word, room):
            if not lines[-1]:
                lines[-1] = piece
            elif width_of(lines[-1]) + 1 + width_of(piece) <= room:
                lines[-1] += f" {piece}"
            else:
                lines.append(piece)
    return [indent + line for line in lines]


def _span(widths: Iterable[int]) -> int:
    return sum(width + len(GAP) for width in widths) - len(GAP)


def _blocks(widths: list[int], left: int, room: int) -> list[dict[int, int]]:
    """Each block's columns and their widths. Names are folded first, and repeat in each block."""
    names = dict(enumerate(widths[:left]))
    while _span([*names.values(), *widths[left:]]) > room:
        widest = max(names, key=names.__getitem__)
        leaves_room_for_figures = left < len(widths) and _span(names.values()) <= room // 2
        if names[widest] <= (NARROWEST_NAMES if leaves_room_for_figures else NARROWEST_COLUMN):
            break
        names[widest] -= 1
    blocks = [dict(names)]
    beside_names = room - _span(names.values()) - len(GAP)
    for column in range(left, len(widths)):
        width = max(NARROWEST_COLUMN, min(widths[column], beside_names))
        if len(blocks[-1]) > left and _span([*blocks[-1].values(), width]) > room:
            blocks.append(dict(names))
        blocks[-1][column] = width
    return blocks


def _row_lines(row: Sequence[str], block: dict[int, int], left: int, fold: bool) -> Iterator[str]:
    cells = [wrapped(row[k], width if fold else None) for k, width in block.items()]
    for parts in zip_longest(*cells, fillvalue=""):
        padded = []
        for part, (column, width) in zip(parts, block.items()):
            padding = " " * (width - width_of(part))
            padded.append(part + padding if column < left else padding + part)
        yield GAP.join(padded).rstrip()


def table_lines(rows: Iterable[Sequence[str]], left: int = 1, room: int | None = None) -> list[str]:
    """A header and rows. The first `left` columns are aligned left, the others right."""
    cells = [[printable(cell) for cell in row] for row in rows]
    header, *body = cells
    widths = [max(map(width_of, column)) for column in zip(*cells)]
    if room is None:
        blocks = [{k: min(width, WIDEST_PADDING) for k, width in enumerate(widths)}]
    else:
        blocks = _blocks(widths, left, room)
    lines = []
    for block in blocks:
        rule = ["-" * block.get(k, 0) for k in range(len(widths))]
        lines.append("")
        for row in (header, rule, *body):
            lines += _row_lines(row, block, left, fold=room is not None)
    return lines[1:]
