"""A statement as data: headings, paragraphs, lists and tables of marked text."""

import json
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Literal, NamedTuple

from .assets import asset


class Span(NamedTuple):
    """A run of text. It is checked, unless its style is `claimed`: the sender's word."""

    text: str
    style: Literal["plain", "name", "strong", "small", "code", "claimed"] = "plain"


Text = list[Span]


@dataclass(frozen=True)
class Heading:
    level: int
    text: Text
    style: str = ""


@dataclass(frozen=True)
class Paragraph:
    sentences: list[Text]
    style: str = ""


@dataclass(frozen=True)
class Items:
    items: list[Text]
    style: str


@dataclass(frozen=True)
class Column:
    """The `due` column has what each is paid, or pays."""

    title: Text
    cells: list[Text]
    kind: Literal["names", "figures", "due"] = "figures"


@dataclass(frozen=True)
class Table:
    """The first column names the rows. On a phone, a table of `cards` has a card for each row."""

    columns: list[Column]
    style: Literal["cards shares", "cards", "cards dense", "dense"]


Block = Heading | Paragraph | Items | Table


def plain(text: str) -> Text:
    return [Span(text)]


def name(text: str) -> Text:
    return [Span(text, "name")]


def strong(text: str) -> Text:
    return [Span(text, "strong")]


def claimed(text: str) -> Text:
    return [Span(text, "claimed")]


def joined(texts: Iterable[Text], separator: str) -> Text:
    spans: Text = []
    for text in texts:
        if spans:
            spans.append(Span(separator))
        spans += text
    return spans


def unmarked(text: Sequence[Span]) -> str:
    return "".join(span.text for span in text)


@cache
def _wording() -> dict[str, str]:
    sentences: dict[str, str] = json.loads(asset("wording.json"))
    return sentences


def say(key: str, **gaps: Text | str) -> Text:
    """A sentence of wording.json, with each named gap filled."""
    spans: Text = []
    for place, piece in enumerate(re.split(r"\{(\w+)\}", _wording()[key])):
        is_gap = place % 2 == 1
        filling = gaps[piece] if is_gap else piece
        spans += plain(filling) if isinstance(filling, str) else filling
    return spans


def words(key: str, **gaps: Text | str) -> str:
    return unmarked(say(key, **gaps))
