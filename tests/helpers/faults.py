"""Certificates with the smallest fault of each sort, at each first, middle and last place."""

import json
from fractions import Fraction
from itertools import permutations
from random import Random

from forgeries import true_certificate
from naive_checker import Naive

from exactpdg import ExplicitGame, LinearProductionGame, nucleolus, prenucleolus

WORDS = {"format", "version", "concept", "kind", "order", "sense", "players", "markets", "periods"}
NEVER_NEGATIVE = {"demand", "capacity", "endowments"}


def copy(document):
    return json.loads(json.dumps(document))


def ends(count):
    return sorted({0, count // 2, count - 1}) if count else []


def end_of(k, count):
    return "first" if k == 0 else "last" if k == count - 1 else "middle"


def _paths(node, path=()):
    if not isinstance(node, dict | list):
        yield path
        return
    is_sequence = isinstance(node, list) or path[-1:] == ("plan",)
    keys = list(node) if isinstance(node, dict) else range(len(node))
    for key in [keys[k] for k in ends(len(keys))] if is_sequence else keys:
        if key not in WORDS:
            yield from _paths(node[key], (*path, key))


def off_by_one(certificate):
    """Each number at an end or in the middle of its list, one more and one less."""
    for *path, key in _paths(certificate):
        for move in (1, -1):
            node = document = copy(certificate)
            for step in path:
                node = node[step]
            if path[1:2] == ["nodes"] and len(path) == 3 and isinstance(node[key], int):
                node[key] += move
                yield from [document] * (node[0] > 0)
                continue
            if key == "members" or not isinstance(node[key], str) or "nodes" in path:
                break
            node[key] = str(Fraction(node[key]) + move)
            never_negative = NEVER_NEGATIVE | ({"profit"} if "net" in document["game"] else set())
            if Fraction(node[key]) >= 0 or not never_negative & {*path, key}:
                yield document


def split_weights(certificate):
    """A listed coalition or bound twice, so that all still balances with a weight of 0 or −1."""
    for k in ends(len(certificate["levels"])):
        for key in ("coalitions", "bounds"):
            for place in ends(len(certificate["levels"][k].get(key, []))):
                for weight, shift in ((0, 0), (0, 1), (-1, 0), (-1, 1)):
                    document = copy(certificate)
                    entry = (listed := document["levels"][k][key])[place]
                    listed.insert(place + shift, entry | {"weight": str(weight)})
                    entry["weight"] = str(Fraction(entry["weight"]) - weight)
                    yield key, end_of(k, len(document["levels"])), document


def bounded_tables(count):
    """Nucleoli of tables whose players are often held at their own value."""
    for seed in range(count):
        rng, n = Random(seed), 4 + seed % 2
        values = [rng.randint(0, 30) * (s.bit_count() > 1) for s in range(1, 2**n - 1)]
        yield nucleolus(ExplicitGame([*values, rng.randint(10, 40)], order="binary")).certificate


def one_player_short():
    """A prenucleolus called a nucleolus, which pays one player a unit less than it earns alone."""
    for order in permutations(range(3)):
        values = [0] * 6 + [2]
        values[(1 << order[0] | 1 << order[1]) - 1] = 4
        proof = prenucleolus(ExplicitGame(values, order="binary"))
        if proof.allocation[order[2]] == -1:
            yield order[2], proof.certificate | {"concept": "nucleolus"}


def negative_where_it_is_idle(method):
    """−1 for a resource that nobody owns or uses, or for a product that is worthless and free."""
    for place in range(3):
        uses, owns, sells = [[1, 2], [3, 1]], [[4, 1], [1, 5], [3, 3]], [5, 4]
        for row in (*uses, *owns, sells):
            row.insert(place, 0)
        uses.insert(place, [0, 0, 0])
        true = nucleolus(LinearProductionGame(uses, sells, owns), method).certificate
        leaves = [node for node in true.get("tree", {}).get("nodes", []) if isinstance(node, list)]
        spots = [
            (true["owen"]["prices"], place),
            (true["owen"]["plan"], str(place + 1)),
            *((true["prices"][k], place) for k in ends(len(true.get("prices", [])))),
            *((true["plans"][k]["plan"], str(place + 1)) for k in ends(len(true["plans"]))),
            *((leaves[k], place + 1) for k in ends(len(leaves))),
        ]
        for node, key in spots:
            before, node[key] = copy(node), -1
            yield copy(true)
            node.clear()
            node.update(before) if isinstance(node, dict) else node.extend(before)


def is_false(document):
    naive = Naive(document)
    naive.optimality()
    optimality = set(naive.faults)
    naive.other_claims()
    return optimality, naive.faults


def sample(kind, seed):
    """A true certificate of at least three players."""
    rng = Random(f"{kind} {seed}")
    while len((found := true_certificate(kind, rng))["allocation"]) < 3:
        pass
    return found
