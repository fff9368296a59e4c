"""Both checkers read what docs/certificate.md allows, and nothing else."""

import json
import re
from random import Random

import faults
import pytest
from forgeries import KINDS
from support import FULL, formally, verdict

from proofs_checks import check, limits, parse_json
from proofs_checks.errors import OverLimit

NUMBER = r"-?[0-9]+(/0*[1-9][0-9]*|\.[0-9]+)?"
BARE_NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?"
SPELLINGS = [
    *[
        "NaN",
        "Infinity",
        "-Infinity",
        "null",
        "true",
        "false",
        "[]",
        "{}",
        "[1]",
        "1.5",
        "1.0",
        "1e1",
        "1E0",
        "-0",
        "01",
        "+1",
        ".5",
        "5.",
        "0",
        "-1",
        "7",
    ],
    *(json.dumps(text) for text in ["", " 1", "1 ", "1\n", "+1", "1/0", "1/-2", "1/2/3", "1_0"]),
    *(json.dumps(text) for text in ["1.", ".5", "1e1", "0x1", "NaN", "١", "１", "007", "1/02"]),
    *(json.dumps(text) for text in ["1.50", "-0", "1,5", "½", "x", "1-1", "2-1", "1,1", "0x01"]),
    "9" * 700,
]


def allowed(path, spelling, document):
    """Whether the format's page allows this spelling here, or None where more must be known."""
    text = json.loads(spelling) if spelling.startswith('"') else None
    if {"players", "markets", "periods"} & {*path}:
        return text is not None and text not in document["game"][path[1]]
    if path[-1] in ("members", "player") or "nodes" in path:
        return None
    if ("capacity" in path and spelling == "null") or path == ("game", "profit"):
        return None
    is_number = re.fullmatch(BARE_NUMBER, spelling) if text is None else re.fullmatch(NUMBER, text)
    if not is_number:
        return False
    return None if path[0] == "game" else True


def places(node, path=()):
    children = node.items() if isinstance(node, dict) else enumerate(node)
    for key, child in children:
        if isinstance(child, dict | list):
            yield from places(child, (*path, key))
        elif key not in faults.WORDS:
            yield node, key, (*path, key)


def is_read_formally(path, document):
    """The formal checker does not read what serves only the other claims."""
    if path[0] == "owen":
        return "plans" in document and path[1] != "prices"
    return path[0] not in ("least_core", "transfer")


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.sampled
def test_any_spelling_in_any_place(kind):
    rng = Random(kind)
    true = faults.sample(kind, 0)
    outcomes = set()
    for _ in range(400 if FULL else 20):
        document = faults.copy(true)
        spots = [spot for spot in places(document) if is_read_formally(spot[2], document)]
        part = rng.choice(sorted({path[:2] for _, _, path in spots}, key=str))
        node, key, path = rng.choice([spot for spot in spots if spot[2][:2] == part])
        node[key] = "HERE"
        spelling = rng.choice(SPELLINGS)
        text = json.dumps(document).replace('"HERE"', spelling)
        python = verdict(lambda text: check(parse_json(text)), text) != "malformed"
        formal = verdict(formally, text) != "malformed"
        assert python == formal, (path, spelling)
        assert allowed(path, spelling, true) in (None, python), (path, spelling)
        outcomes.add(python)
    assert outcomes == {True, False}


def one_level(game, n):
    level = {"excess": "0", "coalitions": [{"members": "1", "weight": "1"}]}
    head = {"format": "exactpdg-certificate", "version": 1, "concept": "nucleolus", "game": game}
    return head | {"allocation": ["0"] * n, "levels": [level], "owen": {"prices": [], "plan": {}}}


def test_players_are_counted_before_any_number_is_read():
    game = {"kind": "production-distribution", "profit": [["x", "x"]] * 301, "demand": []}
    with pytest.raises(OverLimit, match="players"):
        check(one_level(game, 301))


def test_a_growing_denominator_is_refused_by_the_budget(monkeypatch):
    demand = [[f"1/{10**2000 + 2 * i + j}" for j in range(2)] for i in range(30)]
    document = one_level({"kind": "production-distribution", "profit": [[1, 1]] * 30}, 30)
    document["game"]["demand"] = demand
    monkeypatch.setattr(limits, "WORK", 10**6)
    for checker in (check, formally):
        with pytest.raises(OverLimit, match="budget"):
            checker(document)


def test_a_dense_inverse_is_paid_for(monkeypatch):
    """The same number of levels and coalitions costs more when the coalitions are mid-sized."""
    rng = Random(0)
    n = 60
    game = {"kind": "production-distribution", "profit": [[1]] * n, "demand": [[1]] * n}
    monkeypatch.setattr(limits, "FORMAL_WORK", 4 * 10**6)

    def outcome(masks):
        listed = [{"members": hex(mask), "weight": "1"} for mask in masks]
        document = one_level(game, n) | {"levels": [{"excess": "0", "coalitions": listed}]}
        return verdict(formally, document)

    assert outcome(1 << i for i in range(n - 1)) == "optimality"
    assert outcome(rng.getrandbits(n) for _ in range(n - 1)) == "malformed"
