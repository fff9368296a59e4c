"""A report as data: its certificates, its terms, and whether its pages say what those give."""

import base64
import binascii
import re
from collections.abc import Sequence
from contextlib import suppress
from html.parser import HTMLParser
from itertools import zip_longest
from typing import Any

from .. import limits, work
from ..claims import Accepted, prove
from ..document import parse_json
from ..errors import Malformed, Rejected, printable
from .figures import CLAIM, GAME_LINE, Part
from .page import draw

LAYOUT = 1
SECTIONS = {"statement": "page one", "inputs": "the plan and the inputs"}
_LINK = "data:application/json;base64,"
_BLOCKS = ("tr", "p", "li", "h1", "h2", "h3", "div")
_TEXTS = dict.fromkeys(("title", "currency", "unit", "source", "each", "version"), str)
_SHAPE = _TEXTS | {"layout": int, "warnings": [str], "notes": [str], "labels": [str]}
_GAME_SHAPE = {"tie": bool, "leaving": str, "values": list, "price": list, "losses": dict}
Line = tuple[str, str]  # a row or a paragraph: its text, and its markup


def is_report(data: bytes) -> bool:
    return bool(re.match(rb"(?:\xef\xbb\xbf)?\s*<", data[:1000]))


class _Reader(HTMLParser):
    def __init__(self, source: str) -> None:
        super().__init__()
        self.links: list[str] = []
        self.terms: list[str] = []
        self.sections: dict[str, list[list[list[str]]]] = {key: [] for key in SECTIONS}
        self.preface = ""  # the text of the body before page one
        self._lines: list[list[str]] | None = None
        self._is_before = False
        self.feed(source)
        self.close()

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        given = {key: value or "" for key, value in reversed(attrs)}
        self._is_before |= tag == "body" and not self.sections["statement"]
        if tag == "a" and given.get("href", "").startswith(_LINK):
            self.links.append(given["href"].removeprefix(_LINK))
        if tag == "meta" and given.get("name") == "exactpdg-terms":
            self.terms.append(given.get("content", ""))
        if tag == "section" and given.get("id") in SECTIONS:
            self._lines, self._is_before = [["", ""]], False
            self.sections[given["id"]].append(self._lines)
        if self._lines is not None:
            self._lines += [["", ""]] * (tag in _BLOCKS)
            self._lines[-1][0] += " " * (tag in ("td", "th"))
            self._lines[-1][1] += f"<{tag} {sorted(given.items())}>"

    def handle_endtag(self, tag: str) -> None:
        if tag == "section":
            self._lines = None

    def handle_data(self, data: str) -> None:
        self.preface += data * self._is_before
        if self._lines is not None:
            self._lines[-1][0] += data
            self._lines[-1][1] += data

    def lines(self, key: str) -> list[Line]:
        found = self.sections[key][0] if len(self.sections[key]) == 1 else []
        return [(" ".join(said.split()), " ".join(markup.split())) for said, markup in found]


def _decoded(packed: str, what: str) -> str:
    try:
        return base64.b64decode(packed, validate=True).decode()
    except (binascii.Error, ValueError):
        raise Rejected(CLAIM, f"{what} in the report is damaged") from None


def _fits(value: object, shape: Any) -> bool:
    if isinstance(shape, dict):
        return isinstance(value, dict) and all(_fits(v, shape.get(k)) for k, v in value.items())
    if isinstance(shape, list):
        return isinstance(value, list) and all(_fits(entry, shape[0]) for entry in value)
    return type(value) is shape


def _covers(written: str, game: object) -> bool:
    """Whether the line that the fingerprint comes from holds the whole game."""
    line = GAME_LINE.search(written)
    with suppress(Malformed):
        return bool(line) and parse_json(f'{{{line and line[1]}"": 0}}') == {"game": game, "": 0}
    return False


def _difference(shown: list[Line], due: list[Line]) -> str | None:
    for theirs, own in zip_longest(shown, due, fillvalue=("", "")):
        if theirs[0] != own[0]:
            said = (printable(line[0][:300]) for line in (theirs, own))
            return "it shows '{}', where the certificate gives '{}'".format(*said)
    return None if shown == due else "its markup was changed, which can hide or add text"


class Report:
    """`terms` is None for a report from a release that had none."""

    def __init__(self, data: bytes) -> None:
        limits.within(len(data), limits.FILE_BYTES, "bytes in the file")
        self._page = _Reader(data.decode("utf-8-sig", "replace"))
        if not self._page.links:
            raise Malformed("is a page with no certificate in it")
        self.certificates = [_decoded(link, "a certificate") for link in self._page.links]
        self.terms: Any = None
        if self._page.terms or self._page.sections["inputs"] or self.certificates[1:]:
            self.terms = self._read_terms()
        self.labels: list[str] = self.terms.get("labels", []) if self.terms else []

    def _read_terms(self) -> Any:
        if len(self._page.terms) != 1:
            raise Rejected(CLAIM, "the report must state its terms once")
        terms: Any = parse_json(_decoded(self._page.terms[0], "the list of terms"))
        if isinstance(terms, dict) and terms.get("layout", LAYOUT) != LAYOUT:
            raise Malformed("is a report from a later release; check it with that one")
        count = len(self.certificates)
        if not (
            _fits(terms, _SHAPE | {"games": [_GAME_SHAPE]})
            and terms.get("title")
            and len(terms.get("games", ())) == count
            and len(set(filter(None, terms.get("labels", ())))) == len(terms.get("labels", ()))
            and len(terms.get("labels", ())) == (count if terms.get("each") else 0)
            and (count == 1 or terms.get("each"))
        ):
            raise Rejected(CLAIM, "the report's terms do not fit its certificates")
        return terms

    def check(self, budget: int = 1) -> list[Accepted]:
        """Each certificate, and then the pages."""
        accepted, parts = [], []
        for k, written in enumerate(self.certificates):
            document: Any = parse_json(written)
            outcome, proof = prove(document, budget=budget)
            accepted.append(outcome)
            if self.terms:
                if not _covers(written, document["game"]):
                    raise Rejected(CLAIM, "the fingerprint does not cover the certificate's game")
                with work.allowed(budget):
                    parts.append(
                        Part(proof, written, self.terms.get("unit"), self.terms["games"][k])
                    )
        if parts:
            with work.allowed(budget):
                self._compare(parts)
        return accepted

    def _compare(self, parts: Sequence[Part]) -> None:
        if len({part.game.sign for part in parts}) > 1:
            raise Rejected(CLAIM, "the report adds costs to profits")
        due = _Reader("".join(draw(parts, self.terms)))
        if re.search(r"\d", self._page.preface):
            raise Rejected(CLAIM, "there are figures above page one")
        for key, name in SECTIONS.items():
            if said := _difference(self._page.lines(key), due.lines(key)):
                raise Rejected(CLAIM, f"the report differs in {name}: {said}")
