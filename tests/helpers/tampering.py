"""Reports, and the edits that a checker of reports must notice."""

import base64
import json
import re
from pathlib import Path

from support import PARCELS, ROOT

from exactpdg import nucleolus, read_game
from proofs_checks.claims import prove
from proofs_checks.statement import drawing, fingerprint
from proofs_checks.statement.figures import Part
from proofs_checks.statement.summary import Summary

YEAR = ROOT / "examples" / "parcels-year.csv"


def report(cli, path, *flags):
    ran = cli("solve", path, "--report", "report.html", *flags)
    assert ran.code == 0, ran.err
    return Path("report.html").read_text(encoding="utf-8")


def _packed(text):
    return base64.b64encode(text.encode()).decode()


def _links(certificates):
    return "".join(f'<a href="data:application/json;base64,{_packed(c)}">' for c in certificates)


def _whole_terms(certificates, terms):
    return {"layout": 2, "games": [{}] * len(certificates)} | terms


def blank_report(*certificates, **terms):
    """Certificates and terms with no pages, for a fault that is found before any is drawn."""
    packed = _packed(json.dumps(_whole_terms(certificates, terms)))
    return f'<meta name="exactpdg-terms" content="{packed}"><body>{_links(certificates)}'


def forged_report(*certificates, **terms):
    """What a sender can make with the checker's own drawing, and terms of their choice."""
    terms = _whole_terms(certificates, terms)
    parts = []
    for written, own_terms in zip(certificates, terms["games"]):
        document = json.loads(written)
        own = fingerprint.of_certificate(written, document["game"], document["concept"])
        parts.append(Part(prove(document)[1], own, terms.get("unit"), own_terms))
    opening = drawing.opening(Summary(parts, terms), _packed(json.dumps(terms)))
    return opening + _links(certificates)


def _repacked(page, pattern, change):
    packed = re.search(pattern, page)[1]
    return page.replace(packed, _packed(change(base64.b64decode(packed).decode())))


def with_certificate(page, change):
    return _repacked(page, 'href="data:application/json;base64,([^"]*)"', change)


def with_terms(page, change):
    return _repacked(page, '-terms" content="([^"]*)"', lambda t: json.dumps(change(json.loads(t))))


def _last_digit_changed(page, end):
    digit = "3" if page[end - 1] == "7" else "7"
    return page[: end - 1] + digit + page[end:]


def each_figure_edited(page):
    """The page once for each figure of page one, with the last digit of that figure changed."""
    start = page.index('<section id="statement">')
    end = page.index("</section>")
    for found in re.compile(r"\d\.\d+|[0-9a-f]{64}").finditer(page, start, end):
        yield _last_digit_changed(page, found.end())


def each_amount_edited(page):
    """The same for a report of any release, and each amount of its shares and payments."""
    end = re.search('<h2 id="why">|<section id="inputs">', page).start()
    plan = re.search('(?s)<h2 id="plan">.*?</table>|$', page)
    for found in re.compile(r"(?:<td[^<>]*>|<b[^<>]*>)-?[\d,]+\.\d+(?=<)").finditer(page, 0, end):
        if not plan.start() < found.start() < plan.end():
            yield _last_digit_changed(page, page.rindex(".", 0, found.end()))


def same_shares_in_another_game(_):
    game = read_game(PARCELS)
    margins = [list(row) for row in game.profit]
    other = game.replace(profit=margins, markets=game.markets[::-1])
    return nucleolus(other).certificate_json


def once(old, new):
    def edit(page):
        if old not in page:
            raise LookupError(f"there is no {old!r} to edit")
        return page.replace(old, new, 1)

    return edit


# For the report of parcels.csv with --round 0.01.
EDITS = {
    "an input": once(">4,230<", ">4,231<"),
    "a cost": once(">3.95<", ">3.96<"),
    "a quantity of the plan": once(">12,135<", ">12,136<"),
    "who pays": once("<bdi>CargoVelo</bdi> pays", "<bdi>HomeParcel</bdi> pays"),
    "a hidden row": once("<tr><th scope", "<tr hidden><th scope"),
    "a sentence": once("nobody does better", "somebody does better"),
    "words above": once("<body>", "<body><p>CargoVelo waives its share.</p>"),
    "a comment that is none": once("<h2>Agreed", "<!--><p>CargoVelo pays all.</p>--><h2>Agreed"),
    "a comment that ends early": once("<h2>Agreed", "<!-- --!>CargoVelo pays all.--><h2>Agreed"),
    "no terms": once("exactpdg-terms", "other"),
    "the unit": lambda page: with_terms(page, lambda terms: terms | {"unit": "1"}),
    "a false leaver": lambda page: with_terms(page, lambda t: t | {"games": [{"leaving": "1"}]}),
    "odd terms": lambda page: with_terms(page, lambda terms: terms | {"games": []}),
    "another game's": lambda page: with_certificate(page, same_shares_in_another_game),
    "a proved share": lambda page: with_certificate(page, once('"141337/8"', '"141338/8"')),
    "a proved input": lambda page: with_certificate(page, once('"4230"', '"4231"')),
    "the proved plan": lambda page: with_certificate(page, once('"12135"', '"12134"')),
    "a game over two lines": lambda page: with_certificate(page, once(' "demand"', '\n"demand"')),
}
