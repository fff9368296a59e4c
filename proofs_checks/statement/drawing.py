"""Blocks as HTML. Each block and each row has one line, so a difference is easy to name."""

from collections.abc import Iterator, Sequence

from .. import work
from .assets import asset
from .blocks import (
    Block,
    Column,
    Heading,
    Items,
    Paragraph,
    Span,
    Table,
    Text,
    joined,
    plain,
    say,
    unmarked,
)
from .front import page_one, title_of
from .inputs import input_pages
from .names import visible
from .summary import Summary
from .tables import LONGEST_FIGURE, length_of
from .terms import pack

LINK = "data:application/json;base64,"
SHORT_STATEMENT = 4  # with so few players, page one has room for larger type
_ENTITIES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;"})
_MARKS = {
    "plain": ("", ""),
    "name": ("<bdi>", "</bdi>"),
    "strong": ("<b>", "</b>"),
    "small": ("<small>", "</small>"),
    "code": ("<code>", "</code>"),
    "claimed": ('<bdi class="claimed">', "</bdi>"),
}
_CELL_STYLES = {"names": "", "figures": "n", "due": "n due"}


def _escaped(text: str) -> str:
    work.spend(2 * (work.FRACTION + len(text)))
    return visible(text).translate(_ENTITIES)


def _span(span: Span) -> str:
    opening, closing = _MARKS[span.style]
    return opening + _escaped(span.text) + closing


def _element(tag: str, text: Text, style: str = "", attributes: str = "") -> str:
    if style:
        attributes = f' class="{style}"{attributes}'
    return f"<{tag}{attributes}>{''.join(map(_span, text))}</{tag}>"


def _cell(table: Table, column: Column, row: int) -> str:
    text = column.cells[row]
    if column is table.columns[0]:
        return _element("th", text, attributes=' scope="row"')
    style = _CELL_STYLES[column.kind]
    if column.kind != "names" and length_of(text) > LONGEST_FIGURE:
        style += " long"
    if column.kind == "figures" and table.style != "dense":
        return _element("td", text, style, f' data-label="{_escaped(unmarked(column.title))}"')
    return _element("td", text, style)


def _table(table: Table) -> Iterator[str]:
    titles = [_element("th", column.title, _CELL_STYLES[column.kind]) for column in table.columns]
    yield f'<div class="scroll"><table class="{table.style}">'
    yield f"<thead><tr>{''.join(titles)}</tr></thead><tbody>"
    for row in range(len(table.columns[0].cells)):
        yield f"<tr>{''.join(_cell(table, column, row) for column in table.columns)}</tr>"
    yield "</tbody></table></div>"


def _lines(block: Block) -> list[str]:
    match block:
        case Heading():
            return [_element(f"h{block.level}", block.text, block.style)]
        case Paragraph():
            return [_element("p", joined(block.sentences, " "), block.style)]
        case Items():
            items = [_element("li", item) for item in block.items]
            return [f'<ul class="{block.style}">', *items, "</ul>"]
        case Table():
            return list(_table(block))


def _section(anchor: str, blocks: list[Block]) -> list[str]:
    lines = [line for block in blocks for line in _lines(block)]
    return [f'<section id="{anchor}">', *lines, "</section>"]


def _head(summary: Summary, packed_terms: str) -> list[str]:
    """The policy lets nothing load, and lets no script run but the one that the terms name."""
    policy = "default-src 'none'; style-src 'unsafe-inline'"
    if summary.terms.get("script"):
        policy += f"; script-src 'sha256-{summary.terms['script']}'; worker-src blob:"
    return [
        "<!DOCTYPE html>",
        '<html lang="en">',
        "<head>",
        '<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f'<meta http-equiv="Content-Security-Policy" content="{policy}">',
        f'<meta name="exactpdg-terms" content="{packed_terms}">',
        _element("title", plain(unmarked(title_of(summary)))),
        f"<style>\n{asset('statement.css')}</style>",
        "</head>",
        "<body>",
    ]


def opening(summary: Summary, packed_terms: str) -> str:
    """What a report must begin with: its head, page one, the plan and the inputs."""
    is_short = len(summary.amounts) <= SHORT_STATEMENT and not summary.labels
    lines = _head(summary, packed_terms)
    if summary.terms.get("drawn"):
        lines.append(_element("p", say("banner.drawn"), "success"))
    else:
        lines.append(_element("p", say("banner.sent"), "pending", ' id="formal-alarm"'))
    lines.append(f'<main id="checked" class="{"short" if is_short else "full"}">')
    lines += _section("statement", page_one(summary))
    if not summary.terms.get("drawn"):
        lines.append(_element("a", say("skip"), "skip", ' href="#later"'))
    lines += _section("inputs", input_pages(summary))
    return "\n".join(lines) + "\n</main>\n"


def closing(summary: Summary, certificates: Sequence[str]) -> str:
    """The end of a page that the checker drew. With its certificates, it can be checked again."""
    lines = ['<footer id="certificate">']
    lines.append(_element("h2", say("certificates")))
    lines.append(_element("p", say("certificates.about")))
    for place, written in enumerate(certificates):
        text = say("certificates.save")
        if summary.labels:
            text = say("labelled", label=summary.label(summary.labels[place]), text=text)
        target = f' download="certificate.json" href="{LINK}{pack(written)}"'
        lines.append(f"<p>{_element('a', text, attributes=target)}</p>")
    return "\n".join(lines) + "\n</footer>\n</body>\n</html>\n"
