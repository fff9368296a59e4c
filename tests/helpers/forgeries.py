"""Seeded certificates of every kind: true ones, and ones changed in a single place."""

import json
from fractions import Fraction
from random import Random

from exactpdg import (
    ExplicitGame,
    LinearProductionGame,
    NettingGame,
    ProductionDistributionGame,
    nucleolus,
    prenucleolus,
)
from exactpdg.certifying.writing import certificate_of, to_json
from exactpdg.games.coalitions import ranges
from exactpdg.solvers import proof as proofs
from exactpdg.solvers.methods import choose

KINDS = (
    "table",
    "bounds",
    "costs",
    "one market",
    "boxes",
    "markets",
    "tree",
    "capacities",
    "linear",
    "market leaves",
    "resource leaves",
    "netting",
)
TREES = {"tree": "markets", "market leaves": "capacities", "resource leaves": "linear"}
NUDGES = [Fraction(s, k) for s in (1, -1) for k in (1, 2, 7, 1000)]
# The keys of a certificate that hold no figure.
WORDS = {"format", "version", "concept", "kind", "order", "sense", "players", "markets", "periods"}


def unsigned_keys(document):
    """Those under which a negative number is malformed."""
    keys = {"demand", "capacity", "endowments"}
    if "net" in document["game"]:
        keys.add("profit")
    return keys


def _random_table(kind, n, draw):
    """N has a surplus over the single players. It is small if bounds are to bind."""
    values = [draw(-1) * mask.bit_count() for mask in range(1, 2**n)]
    surplus = draw()
    if kind != "bounds":
        surplus *= n
    if n > 1:
        values[-1] = sum(values[2**i - 1] for i in range(n)) + surplus
    if kind == "costs":
        return ExplicitGame([-value for value in values], order="binary", sense="cost")
    return ExplicitGame(values, order="binary", sense="profit")


def random_game(kind, rng):
    n = rng.choice([1, 2, 3, 3, 4, 4, 5, 5])
    top = rng.choice([2, 6, 40])
    below = rng.choice([[1], [1], [1, 2, 3], [4, 10]])

    def draw(low=0):
        return Fraction(rng.randint(low, top), rng.choice(below))

    def matrix(rows, columns, low=0):
        return [[draw(low) for _ in range(columns)] for _ in range(rows)]

    if kind in ("table", "bounds", "costs"):
        return _random_table(kind, n, draw)
    if kind == "netting":
        periods = rng.randint(1, 4)
        return NettingGame(matrix(n, periods, -top), matrix(1, periods)[0])
    if kind == "linear":
        uses = [[a + 1 for a in row] for row in matrix(1, 2)] + matrix(rng.randint(0, 2), 2, -1)
        return LinearProductionGame(uses, matrix(1, 2, -1)[0], matrix(n, len(uses)))
    m = rng.randint(2, 3)
    if kind == "one market":
        n += 1
        m = 1
    elif kind == "boxes":
        n = 8
        m = 2
    capacity = [rng.choice([None, draw(), draw() * m * n]) for _ in range(n)]
    limits = capacity if kind == "capacities" else None
    return ProductionDistributionGame(matrix(n, m), matrix(n, m), capacity=limits)


def true_certificate(kind, rng):
    solve = rng.choice([nucleolus, nucleolus, prenucleolus])
    method = "branching" if kind in (*TREES, "netting") else "auto"
    return solve(random_game(TREES.get(kind, kind), rng), method).certificate


class Blinkered:
    """An oracle that overlooks coalitions: the scheme then meets every condition but the third."""

    def __init__(self, oracle, patience):
        self.oracle = oracle
        self.patience = patience

    def __getattr__(self, name):
        return getattr(self.oracle, name)

    def violated(self, point):
        self.patience -= 1
        return self.oracle.violated(point)[:1] if self.patience > 0 else []


def blinkered_certificate(game, patience):
    oracle = choose(game, "enumeration" if len(game.players) < 12 else "separation")[1]
    proof = proofs._maschler(Blinkered(oracle, patience), "forged", False)
    if isinstance(oracle, proofs.Priced):
        masks = [mask for level in proof.levels for mask in level.coalitions]
        proof.plans = {mask: oracle.production(mask).plan for mask in masks}
        proof.prices = oracle.prices
    return json.loads(to_json(certificate_of(game, "prenucleolus", proof)))


def _places(node, path=()):
    children = node.items() if isinstance(node, dict) else enumerate(node)
    for key, child in children:
        yield node, key, (*path, key)
        if isinstance(child, dict | list):
            yield from _places(child, (*path, key))


def _nudge(document, rng, n):
    """Change one number, coalition or position, in a part of the certificate chosen first."""
    spots = [
        (node, key, path)
        for node, key, path in _places(document)
        if isinstance(node[key], str | int) and WORDS.isdisjoint(path)
    ]
    part = rng.choice([*sorted({path[0] for _, _, path in spots}), "game", "game"])
    in_part = [(node, key, path) for node, key, path in spots if path[0] == part]
    node, key, path = rng.choice(in_part)
    if key == "members":
        node[key] = ranges(rng.randrange(1, 2**n))
    elif "nodes" in path[:-2] and isinstance(node[key], int):
        node[key] = rng.choice([node[key] + 1, node[key] - 1, 2 * node[key], -1]) if key else 3
    elif "nodes" in path and isinstance(node[key], str):
        node[key] = " ".join(
            str(rng.choice([0, int(c), 2 * int(c), 9000])) for c in node[key].split()
        )
    elif isinstance(node[key], int):
        node[key] = 1 if key == "market" else rng.randint(1, n)
    else:
        nudged = rng.choice([Fraction(node[key]) + rng.choice(NUDGES)] * 7 + [0])
        if unsigned_keys(document) & {*path}:
            nudged = abs(nudged)
        node[key] = str(nudged)


def _restructure(document, rng, n):
    """Drop, repeat or swap entries of a list, or drop an optional part."""
    levels = list(document["levels"])
    if "least_core" in document:
        levels.append(document["least_core"]["level"])
    optional = [key for key in ("least_core", "transfer") if key in document]
    lists = [document["levels"], *(level["coalitions"] for level in levels)]
    lists += [document[key] for key in ("prices", "plans") if key in document] * 2
    chosen = rng.choice(lists)
    move = rng.randrange(6)
    if move == 0:
        document["concept"] = "nucleolus" if document["concept"] != "nucleolus" else "prenucleolus"
    elif move == 1 and optional:
        del document[optional[0]]
    elif move == 2 and levels:
        rng.choice(levels).setdefault("bounds", []).append(
            {"player": rng.randint(1, n), "weight": "1"}
        )
    elif move == 3 and chosen and chosen is not document.get("plans"):
        chosen.append(rng.choice(chosen))
    elif move == 4:
        rng.shuffle(chosen)
    elif chosen:
        chosen.pop(rng.randrange(len(chosen)))


def _tighten(document, rng, n):
    """Bring a coalition of a table to one level's excess exactly, or just past it."""
    game = document["game"]
    mask = rng.randrange(1, 2**n)
    sign = -1 if game["sense"] == "cost" else 1
    paid = sum(Fraction(x) for i, x in enumerate(document["allocation"]) if mask >> i & 1)
    excess = Fraction(rng.choice(document["levels"])["excess"]) - rng.choice([0, Fraction(1, 997)])
    game["values"][mask - 1] = str(paid - sign * excess)


def changed(certificate, rng):
    document = json.loads(json.dumps(certificate))
    n = len(certificate["allocation"])
    changes = [_nudge, _nudge, _restructure]
    if "values" in document["game"] and n > 1:
        changes.append(_tighten)
    change = rng.choice(changes)
    change(document, rng, n)
    return document


def corpus(kind, games, changes):
    for seed in range(games):
        rng = Random(f"{kind} {seed}")
        good = true_certificate(kind, rng)
        yield good
        yield from (changed(good, rng) for _ in range(changes))
        if kind not in (*TREES, "netting"):
            yield blinkered_certificate(random_game(kind, rng), seed % 3)


def dense_certificates(seed, changes):
    """Ten players whose levels hold mid-sized coalitions, so that pivots are fractions."""
    rng = Random(seed)
    values = []
    for mask in range(1, 2**10):
        penalty = 0 if mask.bit_count() in (4, 5, 6) else 900
        values.append(rng.randint(0, 99) - penalty)
    good = prenucleolus(ExplicitGame([*values[:-1], 0], order="binary")).certificate
    return [good, *(changed(good, rng) for _ in range(changes))]
