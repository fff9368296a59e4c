"""Reports, and the edits that a checker of reports must notice."""

import base64
import json
import re
from pathlib import Path

from support import PARCELS, ROOT

from exactpdg import nucleolus, read_game

YEAR = ROOT / "examples" / "parcels-year.csv"


def report(cli, path, *flags):
    ran = cli("solve", path, "--report", "report.html", *flags)
    assert ran.code == 0, ran.err
    return Path("report.html").read_text(encoding="utf-8")


def _repacked(page, pattern, change):
    packed = re.search(pattern, page)[1]
    changed = change(base64.b64decode(packed).decode())
    return page.replace(packed, base64.b64encode(changed.encode()).decode())


def with_certificate(page, change):
    return _repacked(page, 'href="data:application/json;base64,([^"]*)"', change)


def with_terms(page, change):
    return _repacked(page, '-terms" content="([^"]*)"', lambda t: json.dumps(change(json.loads(t))))


def each_figure_edited(page):
    """The page once for each figure of page one, with the last digit of that figure changed."""
    start, end = page.index('<section id="statement">'), page.index("</section>")
    for found in re.finditer(r"(?<=\d)\d(?=%?[ <.,]\D)|\w(?=</code></p>)|\d(?=%)", page[start:end]):
        at = start + found.start()
        yield page[:at] + ("7" if found[0] != "7" else "3") + page[at + 1 :]


def same_shares_in_another_game(_):
    game = read_game(PARCELS)
    margins = [list(row) for row in game.profit]
    other = game.replace(profit=margins, markets=game.markets[::-1])
    return nucleolus(other).certificate_json


def once(old, new):
    return lambda page: page.replace(old, new, 1)


# For the report of parcels.csv with --round 0.01.
EDITS = {
    "an input": once(">4,230<", ">4,231<"),
    "a cost": once(">3.95<", ">3.96<"),
    "a quantity of the plan": once(">12,135<", ">12,136<"),
    "who pays": once("<bdi>CargoVelo</bdi> pays", "<bdi>HomeParcel</bdi> pays"),
    "a hidden row": once("<tr><th scope", "<tr hidden><th scope"),
    "a sentence": once("nobody does better", "somebody does better"),
    "figures above": once('<section id="statement">', '<p>A gets 5</p><section id="statement">'),
    "a second page one": once("<nav>", '<section id="statement"></section><nav>'),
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
