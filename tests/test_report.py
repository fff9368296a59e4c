import base64
import hashlib
import json
import shlex
from html.parser import HTMLParser
from pathlib import Path

import pytest
import reference
from hypothesis import given
from support import BOUNDS_BIND, CAPACITATED, EXAMPLE_2, PARCELS
from test_cli import NAMES, ODD

from benchmarks.games import sole_leader
from exactpdg import ExplicitGame, ProductionDistributionGame, check_certificate
from exactpdg.report.figures import core_vertices
from exactpdg.strategies import explicit_games


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.texts = [], []
        self.feed(Path(path).read_text(encoding="utf-8"))
        self.text = " ".join(" ".join(self.texts).split())
        self.links = [
            value
            for _, attributes in self.tags
            for key, value in attributes
            if key in ("href", "src")
        ]

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, attributes))

    def handle_data(self, data):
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
    assert "Swift Express 14,586.50 17,667.13 3,080.63" in page.text
    # It serves Station's 12,135 parcels at 1.05, and is paid the rest of its share.
    assert "Station Swift Express 12135 1.05 12,741.75" in page.text
    assert "CargoVelo Swift Express 4,925.38" in page.text
    assert [tag for tag, _ in page.tags].count("polygon") == 2


def test_the_recheck_command_repeats_the_reading_flags(cli, save):
    save('player,demand,profit\nA,"1,200",2\nB,5,1\nTotal,0,0', "my $game.csv")
    page = report(cli, "my $game.csv", "--decimal", "point", "--totals", "skip")
    Path("certificate.json").write_bytes(page.certificate())
    (command,) = [text for text in page.texts if text.startswith("exactpdg check")]
    assert cli(*shlex.split(command)[1:]).code == 0


@pytest.mark.parametrize("count", [3, 8])
def test_names_stay_text(cli, save, count):
    document = ODD.to_dict()
    document |= {key: document[key][:count] for key in ("players", "profit", "demand")}
    page = report(cli, save(document, "<i>game"))
    assert "script" not in [tag for tag, _ in page.tags] and "\x1b" not in page.text
    assert "bold" not in page.texts and "</svg><script>" in page.texts
    assert all(name in page.texts for name in NAMES[:3]) and "<i>game" in page.text


@pytest.mark.parametrize(
    ("game", "flags", "expected"),
    [
        (BOUNDS_BIND, [], "held at its stand-alone value"),
        (BOUNDS_BIND, ["--prenucleolus"], "Core (empty)"),
        (
            ExplicitGame([8, 1, 8, 10, 10, 10, 10], order="binary", sense="cost"),
            [],
            "Stand-alone cost",
        ),
        (ExplicitGame([1, 1, 2, 1, 2, 2, 3], order="binary"), [], "no range of splits"),
        (ProductionDistributionGame([0], [0]), ["--round", "1"], "only player"),
        (CAPACITATED, [], "Side payments"),
        (CAPACITATED.to_linear_production(), [], "product 1 uses"),
        (EXAMPLE_2, ["--round", "1/3"], "Payable"),
    ],
)
def test_every_kind_of_game_has_a_report(cli, save, game, flags, expected):
    page = report(cli, save(game.to_dict()), *flags)
    assert expected in page.text
    assert check_certificate(json.loads(page.certificate()), game).players == game.players


def test_two_hundred_players_get_charts_that_fit_pages(cli, save):
    page = report(cli, save(sole_leader(200, 1, 1)))
    assert [tag for tag, _ in page.tags].count("svg") == 5
    assert max(len(text) for text in page.texts if "everyone except" in text) < 100


@given(explicit_games(min_players=3, max_players=3))
def test_the_drawn_core_has_the_true_cores_extent(game):
    v = reference.table(game)
    corners = [[gain + v[1 << i] for i, gain in enumerate(gains)] for gains in core_vertices(game)]
    assert all(reference.in_core(v, corner) for corner in corners)
    if corners:
        assert [(min(x), max(x)) for x in zip(*corners)] == reference.core_extent(v)
    else:
        assert not reference.in_core(v, reference.nucleolus(v))
