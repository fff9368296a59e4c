import base64
import hashlib
import json
import re
import shlex
from fractions import Fraction
from html.parser import HTMLParser
from pathlib import Path

import pytest
import reference
from hypothesis import given
from support import BOUNDS_BIND, CAPACITATED, EXAMPLE_2, NAMES, ODD, PARCELS, ROOT

from benchmarks.games import sole_leader
from exactpdg import ExplicitGame, ProductionDistributionGame, check_certificate
from exactpdg.research.triangle import core_outline
from exactpdg.strategies import explicit_games


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags = []
        self.texts = []
        self.is_code = False
        self.feed(Path(path).read_text(encoding="utf-8"))
        self.text = " ".join(" ".join(self.texts).split())
        self.front = self.text.split("Skip to the reasons")[0]
        self.links = [
            value
            for _, attributes in self.tags
            for key, value in attributes
            if key in ("href", "src")
        ]

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, attributes))
        self.is_code = tag in ("script", "style")

    def handle_data(self, data):
        if not self.is_code:
            self.texts.append(data)

    def certificate(self):
        return base64.b64decode(self.links[-1].split(",")[1])


def report(cli, path, *flags):
    assert cli("solve", path, "--report", "report.html", *flags).code == 0
    return Page("report.html")


def test_the_parcels_report(cli):
    page = report(cli, PARCELS, "--round", "0.01", "--certificate", "proof.json")
    assert hashlib.sha256(PARCELS.read_bytes()).hexdigest() in page.text
    assert page.certificate() == Path("proof.json").read_bytes()
    assert hashlib.sha256(page.certificate()).hexdigest() in page.text
    assert all(link.startswith(("#", "data:")) for link in page.links)
    # Alone, Swift Express earns 4230·0.85 + 2600·1.10 + 7120·1.05 + 1310·0.50.
    assert "Swift Express 17,667.13 14,586.50 3,080.63 21.1% 33.3%" in page.front
    # It serves Station's 12,135 parcels at 1.05, and is paid the rest of its share.
    assert "Station Swift Express 12,135 1.05 12,741.75" in page.text
    assert "CargoVelo pays Swift Express 4,925.38" in page.front
    assert [tag for tag, _ in page.tags].count("polygon") == 2


def test_the_recheck_command_repeats_the_reading_flags(cli, save):
    save('player,demand,profit\nA,"1,200",2\nB,5,1\nTotal,0,0', "my $game.csv")
    page = report(cli, "my $game.csv", "--decimal", "point", "--totals", "skip")
    (command,) = [text for text in page.texts if text.startswith("exactpdg check report")]
    assert cli(*shlex.split(command)[1:]).code == 0


@pytest.mark.parametrize("count", [3, 8])
def test_names_stay_text(cli, save, count):
    document = ODD.to_dict()
    document |= {key: document[key][:count] for key in ("players", "profit", "demand")}
    page = report(cli, save(document, "<i>game"), "--title", "<b>T", "--currency", "<u>")
    assert [tag for tag, _ in page.tags].count("script") == 1
    assert "\x1b" not in page.text
    assert "bold" not in page.texts
    assert "</svg><script>" in page.texts
    assert all(name in page.texts for name in NAMES[:3])
    assert "<i>game" in page.text
    assert "<b>T Amounts in <u>" in page.front


@pytest.mark.parametrize(
    ("game", "flags", "expected"),
    [
        (BOUNDS_BIND, [], "held at its stand-alone value"),
        (BOUNDS_BIND, ["--prenucleolus"], "Core (empty)"),
        (
            ExplicitGame([8, 1, 8, 10, 10, 10, 10], order="binary", sense="cost"),
            [],
            "Cost alone Saving",
        ),
        (ExplicitGame([1, 1, 2, 1, 2, 2, 3], order="binary"), [], "no range of splits"),
        (ProductionDistributionGame([0], [0]), ["--round", "1"], "No payment is needed"),
        (CAPACITATED, [], "Who pays whom"),
        (CAPACITATED.to_linear_production(), [], "product 1 uses"),
        (EXAMPLE_2, ["--round", "1/3"], "whole units of 1/3"),
    ],
)
def test_every_kind_of_game_has_a_report(cli, save, game, flags, expected):
    page = report(cli, save(game.to_dict()), *flags)
    assert expected in page.text
    assert check_certificate(json.loads(page.certificate()), game).players == game.players


def test_page_one_stands_alone(cli):
    page = report(cli, ROOT / "examples/dairies.csv", "--title", "Week 12")
    assert page.front.startswith("Week 12")
    assert "Amounts in EUR" in page.front
    assert page.front.count("Signature and date") == 4
    assert "Warning" not in page.front
    game_line = next(line for line in page.certificate().splitlines(True) if b'"game"' in line)
    assert hashlib.sha256(game_line).hexdigest() in page.front
    assert not re.search("(?i)nucleolus|core|excess|coalition|imputation", page.front)
    assert '"format"' not in page.text


def test_an_empty_core_is_a_warning_in_the_words_of_costs(cli, save):
    game = ExplicitGame([10, 10, 12, 10, 12, 12, 21], order="binary", sense="cost")
    page = report(cli, save(game.to_dict()))
    assert "Warning. No split keeps everyone" in page.front
    assert "2.00 less" in page.front
    assert "nobody does better" not in page.front
    assert not re.search(
        "(?i)profit|gain|earn", page.text.split("Checks The checks")[0].replace("against", "")
    )


@pytest.mark.parametrize(
    "flags", [[], ["--round", "100"], ["--round", "1/3"], ["--round", "0.001"]]
)
def test_each_printed_account_adds_up(cli, save, flags):
    game = EXAMPLE_2.replace(
        demand=[["1000.005", 0, 77], [0, 31, 1], [5, 1, 0]], players=list("ABC")
    )
    accounts = report(cli, save(game.to_dict()), *flags).front.split("Each account")[1]
    rows = re.findall(r"[ABC]((?: -?[\d,.]+){4,6})", accounts)
    assert len(rows) == 3
    for row in rows:
        takings, received, paid, *between, amount = map(Fraction, row.replace(",", "").split())
        assert takings + received - paid + sum(between[-1:]) == amount


@pytest.mark.parametrize("name", ["x.xlsx", "x.PDF", "x.docx", "x.csv"])
def test_a_report_is_not_written_under_another_formats_name(cli, name):
    ran = cli("solve", PARCELS, "--report", name, "--certificate", "proof.json")
    assert ran.code == 2
    assert "a report is HTML" in ran.err
    assert not list(Path().iterdir())


def test_many_players(cli, save):
    page = report(cli, save(sole_leader(301, 1, 1)))
    assert "This check has not run" in page.text
    assert "script" not in dict(page.tags)
    assert max(len(text) for text in page.texts if "everyone except" in text) < 400


@given(explicit_games(min_players=3, max_players=3))
def test_the_drawn_core_has_the_true_cores_extent(game):
    v = reference.table(game)
    corners = [[gain + v[1 << i] for i, gain in enumerate(gains)] for gains in core_outline(game)]
    assert all(reference.in_core(v, corner) for corner in corners)
    if corners:
        assert [(min(x), max(x)) for x in zip(*corners)] == reference.core_extent(v)
    else:
        assert not reference.in_core(v, reference.nucleolus(v))
