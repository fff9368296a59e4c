"""Certificates with the smallest fault of each sort, at each first, middle and last place."""

import json
from fractions import Fraction
from itertools import permutations
from random import Random

from forgeries import WORDS, true_certificate, unsigned_keys
from naive_checker import Naive

from exactpdg import ExplicitGame, LinearProductionGame, nucleolus, prenucleolus


def copy(document):
    return json.loads(json.dumps(document))


def ends(count):
    return sorted({0, count // 2, count - 1}) if count else []


def end_of(k, count):
    if k == 0:
        return "first"
    return "last" if k == count - 1 else "middle"


def _paths(node, path=()):
    """To each number. Of a list or a plan, only the first, middle and last entries are visited."""
    if not isinstance(node, dict | list):
        yield path
        return
    keys = list(node) if isinstance(node, dict) else range(len(node))
    if isinstance(node, list) or path[-1:] == ("plan",):
        keys = [keys[k] for k in ends(len(keys))]
    for key in keys:
        if key not in WORDS:
            yield from _paths(node[key], (*path, key))


def _moved(certificate, path, key, move):
    """A copy with one number moved, or None if it is no number or may not take that value."""
    document = copy(certificate)
    node = document
    for step in path:
        node = node[step]
    is_in_leaf = path[1:2] == ["nodes"] and len(path) == 3
    if is_in_leaf and isinstance(node[key], int):
        node[key] += move
        denominator = node[0]
        return document if denominator > 0 else None
    if key == "members" or not isinstance(node[key], str) or "nodes" in path:
        return None
    amount = Fraction(node[key]) + move
    if amount < 0 and unsigned_keys(document) & {*path, key}:
        return None
    node[key] = str(amount)
    return document


def off_by_one(certificate):
    """Each number at an end or in the middle of its list, one more and one less."""
    for *path, key in _paths(certificate):
        for move in (1, -1):
            if document := _moved(certificate, path, key, move):
                yield document


def split_weights(certificate):
    """A listed coalition or bound twice, so that all still balances with a weight of 0 or −1."""
    for k in ends(len(certificate["levels"])):
        for key in ("coalitions", "bounds"):
            for place in ends(len(certificate["levels"][k].get(key, []))):
                for weight, shift in ((0, 0), (0, 1), (-1, 0), (-1, 1)):
                    document = copy(certificate)
                    listed = document["levels"][k][key]
                    entry = listed[place]
                    listed.insert(place + shift, entry | {"weight": str(weight)})
                    entry["weight"] = str(Fraction(entry["weight"]) - weight)
                    yield key, end_of(k, len(document["levels"])), document


def bounded_tables(count):
    """Nucleoli of tables whose players are often held at their own value."""
    for seed in range(count):
        rng = Random(seed)
        n = 4 + seed % 2
        values = [rng.randint(0, 30) for _ in range(1, 2**n - 1)]
        for player in range(n):
            values[2**player - 1] = 0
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
        uses = [[1, 2], [3, 1]]
        owns = [[4, 1], [1, 5], [3, 3]]
        sells = [5, 4]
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
            before = copy(node)
            node[key] = -1
            yield copy(true)
            if isinstance(node, list) or key in before:
                node[key] = before[key]
            else:
                del node[key]


def is_false(document):
    naive = Naive(document)
    naive.optimality()
    optimality = set(naive.faults)
    naive.other_claims()
    return optimality, naive.faults


def sample(kind, seed):
    """A true certificate of at least three players."""
    rng = Random(f"{kind} {seed}")
    while True:
        found = true_certificate(kind, rng)
        if len(found["allocation"]) >= 3:
            return found
