"""A report as data: its certificates, its terms, and whether its pages say what those give."""

import json
import re
from itertools import zip_longest
from typing import Any, NamedTuple

from .. import limits, work
from ..certificate import Certificate
from ..claims import Accepted, prove
from ..document import parse_json
from ..errors import Malformed, Rejected, printable
from . import drawing, fingerprint, sentences
from .earlier import EarlierPage
from .figures import Part
from .markup import pieces
from .summary import Summary
from .terms import CLAIM, LAYOUT, Terms, pack, read_terms, unpack

_CERTIFICATE = re.compile(f'href="{drawing.LINK}([^"]*)"')
_TERMS = re.compile(r'<meta name="exactpdg-terms" content="([^"]*)"')
ASK_AGAIN = "Ask the sender for the file as exactpdg wrote it"
QUOTED_LENGTH = 300  # of a line in a message


def is_report(data: bytes) -> bool:
    return bool(re.match(rb"(?:\xef\xbb\xbf)?\s*<", data[:1000]))


class Checked(NamedTuple):
    """`warnings` and `lead` are the checker's own sentences for page one."""

    accepted: list[Accepted]
    warnings: list[str]
    lead: str
    redrawn: str | None


def _text_of(line: str) -> str:
    return " ".join(" ".join(pieces(line)).split())


def _difference(page: str, due: str) -> str:
    """In words, for a page that does not begin with what is due."""
    own_lines = due.split("\n")
    their_lines = page.split("\n", len(own_lines))
    pairs = zip_longest(their_lines, own_lines, fillvalue="")
    place, (theirs, own) = next((k, pair) for k, pair in enumerate(pairs, 1) if pair[0] != pair[1])
    shown = _text_of(theirs[: len(own) + QUOTED_LENGTH])
    given = _text_of(own)
    if shown == given or not given:
        return f"line {place} is not as its certificate and terms give it"
    shown = printable(shown[:QUOTED_LENGTH])
    given = printable(given[:QUOTED_LENGTH])
    return f"line {place} shows '{shown}', where the certificate gives '{given}'"


class Report:
    """A report, or a bare certificate, which has no page.

    `terms` is None for a certificate, and for a report from a release that had none.
    """

    def __init__(self, data: bytes) -> None:
        limits.within(len(data), limits.FILE_BYTES, "bytes in the file")
        self._size = len(data)
        self._page: str | None = None
        self._packed_terms = ""
        self.terms: Terms | None = None
        if data.startswith((b"%PDF", b"PK\x03\x04")):
            raise Malformed(
                "is a PDF or a workbook, which has no proof in it; check the HTML report"
            )
        if is_report(data):
            self._read_page(re.sub("\r\n?", "\n", data.decode("utf-8-sig", "replace")))
        else:
            self.certificates = [data.decode(json.detect_encoding(data), "replace")]
        self.labels: list[str] = self.terms.get("labels", []) if self.terms else []
        self.is_compared = self.terms is not None and self.terms.get("layout") == LAYOUT
        self.is_drawn = self.is_compared and bool(self.terms and self.terms.get("drawn"))

    def _read_page(self, page: str) -> None:
        self._page = page
        self.certificates = [unpack(link, "a certificate") for link in _CERTIFICATE.findall(page)]
        if not self.certificates:
            raise Malformed("is a page with no certificate in it")
        stated = _TERMS.findall(page.partition("<body")[0])
        needs_terms = len(self.certificates) > 1 or '<section id="inputs">' in page
        if len(stated) > 1 or (needs_terms and not stated):
            raise Rejected(CLAIM, "the report must state its terms once")
        if stated:
            self._packed_terms = stated[0]
            self.terms = read_terms(self._packed_terms, len(self.certificates))

    def check(self, budget: int = 1, redraw: bool = False) -> Checked:
        """Each certificate, and then the pages, all within one budget."""
        with work.allowed(budget, size=self._size):
            accepted = []
            proofs = []
            for written in self.certificates:
                document: Any = parse_json(written)
                outcome, proof = prove(document, budget=budget)
                accepted.append(outcome)
                own = fingerprint.of_certificate(written, document["game"], proof.concept)
                proofs.append((proof, own))
            if self._page is None or self.is_compared:
                summary = _summary(proofs, self.terms or {"games": [{}]})
                self._compare(summary)
            else:
                summary = self._compare_earlier(EarlierPage(self._page), proofs)
            redrawn = self._redrawn(summary) if redraw else None
            return Checked(accepted, sentences.warnings(summary), sentences.lead(summary), redrawn)

    def _compare(self, summary: Summary) -> None:
        if self._page is None:
            return
        due = drawing.opening(summary, self._packed_terms)
        if self.is_drawn:  # it says that it was accepted, so nothing may be added
            due += drawing.closing(summary, self.certificates)
            is_same = self._page == due
        else:
            is_same = self._page.startswith(due)
        if not is_same:
            difference = _difference(self._page, due)
            raise Rejected(CLAIM, f"the report differs: {difference}. {ASK_AGAIN}")

    def _compare_earlier(self, page: EarlierPage, proofs: list[tuple[Certificate, str]]) -> Summary:
        terms = self.terms
        if terms is None:
            proof, _ = proofs[0]
            shares = [proof.game.sign * share for share in proof.allocation]
            terms = page.terms(proof.game.players, shares)
        summary = _summary(proofs, terms)
        page.compare(summary, has_terms=self.terms is not None)
        return summary

    def _redrawn(self, summary: Summary) -> str:
        terms = {**summary.terms, "layout": LAYOUT, "drawn": True}
        terms.pop("script", None)
        drawn = Summary(summary.parts, terms)
        opening = drawing.opening(drawn, pack(json.dumps(terms)))
        return opening + drawing.closing(drawn, self.certificates)


def _summary(proofs: list[tuple[Certificate, str]], terms: Terms) -> Summary:
    """Each proof comes with its fingerprint."""
    parts = [
        Part(proof, own_fingerprint, terms.get("unit"), own_terms)
        for (proof, own_fingerprint), own_terms in zip(proofs, terms["games"])
    ]
    return Summary(parts, terms)
