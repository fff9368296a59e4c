"""A fault of one unit is found wherever it lies: first, last or in the middle."""

from fractions import Fraction
from functools import partial
from random import Random

import faults
import pytest
from chains import independent_chain, raised_from
from faults import end_of, is_false
from forgeries import KINDS
from support import FULL, formally, verdict

from exactpdg import ProductionDistributionGame
from proofs_checks import Rejected, check, tree
from proofs_checks.certificate import Tree
from proofs_checks.games import read_game
from proofs_checks.levels import Floors

ENDS = ("first", "middle", "last")


def agree(document, formal=True):
    """Both checkers give the naive reading's verdict. Returns the conditions that fail."""
    optimality, broken = is_false(document)
    assert (verdict(check, document) != "accepted") == bool(broken), (broken, document)
    if formal and "count" not in broken:
        assert (verdict(formally, document) != "accepted") == bool(optimality), document
    return broken


def has_the_keys_of_its_game(document):
    """A moved capacity can turn a priced game into an uncapacitated one, which has other keys."""
    if "demand" not in document["game"]:
        return True
    is_priced = "plans" in document
    return is_priced != read_game(document["game"]).uncapacitated


@pytest.mark.parametrize("kind", [kind for kind in KINDS if FULL or kind != "boxes"])
@pytest.mark.sampled
def test_each_number_off_by_one(kind):
    rejected = 0
    for seed in range(3 if FULL and kind != "boxes" else 1):
        for k, document in enumerate(faults.off_by_one(faults.sample(kind, seed))):
            if has_the_keys_of_its_game(document) and agree(document, formal=FULL or k % 24 == 0):
                rejected += 1
    assert rejected > 10


def test_a_weight_that_is_not_positive():
    seen = set()
    for certificate in faults.bounded_tables(60):
        for key, end, document in faults.split_weights(certificate):
            case = (key, end, str(document).count("'-1'"))
            if case not in seen and agree(document) == {"2"}:
                seen.add(case)
    assert {(key, end) for key, end, _ in seen} == {
        (key, end) for key in ("coalitions", "bounds") for end in ENDS
    }


def test_a_bound_in_any_level_of_a_prenucleolus():
    seen = set()
    for certificate in faults.bounded_tables(60):
        levels = certificate["levels"]
        held = [k for k, level in enumerate(levels) if level.get("bounds")]
        if len(held) == 1:
            assert agree(certificate | {"concept": "prenucleolus"}) == {"rationality"}
            seen.add(end_of(held[0], len(levels)))
    assert seen == {*ENDS}


def test_any_player_a_unit_short():
    short = dict(faults.one_player_short())
    assert sorted(short) == [0, 1, 2]
    assert all(agree(document) == {"rationality"} for document in short.values())


@pytest.mark.parametrize("method", ["enumeration", "branching"])
def test_any_price_or_amount_below_zero(method):
    documents = list(faults.negative_where_it_is_idle(method))
    assert len(documents) >= 12
    assert all(map(agree, documents))


def random_tree(rng, required, free, m):
    """The nodes, and for each leaf its masks and discounts."""
    if not free or ((required or len(free) < 4) and rng.random() < 0.4):
        leaf = [" ".join(str(rng.randint(0, 2)) for _ in [0, *free]) for _ in range(m)]
        return [leaf], [(required, free, leaf)]
    player = rng.choice(free)
    rest = [i for i in free if i != player]
    nodes_without, leaves_without = random_tree(rng, required, rest, m)
    nodes_with, leaves_with = random_tree(rng, [*required, player], rest, m)
    return [player + 1, *nodes_without, *nodes_with], leaves_without + leaves_with


def leaf_bounds(profit, demand, required, free, leaf):
    """docs/certificate.md's w, with a step of 1."""
    allowed = required + free
    worth = dict.fromkeys(required + free, 0)
    for j, text in enumerate(leaf):
        first, *others = map(int, text.split())
        best = max((profit[i][j] for i in allowed), default=0)
        for k, discount in zip(allowed, [first] * len(required) + others):
            worth[k] += demand[k][j] * (best - discount)
            for i in allowed:
                worth[i] += demand[k][j] * max(0, profit[i][j] - best + discount)
    return worth


def move_from(cheapest, inside):
    if inside > cheapest:
        return "add"
    return "remove" if inside < cheapest else "none"


def leaf_excesses(profit, demand, x, leaves, span):
    """By mask: the excess that its leaf shows, its entry level, and where in the tree it lies."""
    room = {}
    for place, (required, free, leaf) in enumerate(leaves):
        worth = leaf_bounds(profit, demand, required, free, leaf)
        cheapest = {*required, *(i for i in free if x[i] < worth[i])}
        for mask in range(2 ** len(x)):
            inside = {i for i in range(len(x)) if mask >> i & 1}
            if not {*required} <= inside <= {*worth}:
                continue
            flipped = [end_of(free.index(i), len(free)) for i in inside ^ cheapest]
            where = move_from(cheapest, inside), end_of(place, len(leaves)), *flipped
            room[mask] = sum(x[i] - worth[i] for i in inside), span.entry_level(mask), where
    return room


@pytest.mark.long
def test_a_leaf_one_unit_short_in_one_coalition():
    """All is in integers, and the floors rise by 1 from where the tree just meets them."""
    seen = set()
    n = 4
    m = 2
    for seed in range(1500):
        rng = Random(seed)
        profit = [[rng.randint(0, 6) for _ in range(m)] for _ in range(n)]
        demand = [[rng.randint(0, 6) for _ in range(m)] for _ in range(n)]
        nodes, leaves = random_tree(rng, [], [*range(n)], m)
        x = [6 * sum(row) + rng.randint(-9, 30) for row in demand]
        span, _ = independent_chain(rng, n, anchor=seed % n)
        room = leaf_excesses(profit, demand, x, leaves, span)
        met = [min(e for e, t, _ in room.values() if t >= k) for k in range(1, n)]
        if room[2**n - 1][0] < min(0, met[0]):
            continue
        unit = Fraction(1, 3) if seed % 2 else Fraction(1)
        scaled = [[unit * amount for amount in row] for row in demand]
        game = read_game(ProductionDistributionGame(profit, scaled).to_dict())
        check_at = partial(tree.check_tree, game, Tree(Fraction(1), nodes))
        x = [unit * share for share in x]
        check_at(Floors(x, [unit * e for e in met], span))
        for k in range(n - 1):
            raised = raised_from(met, k, 1)
            with pytest.raises(Rejected):
                check_at(Floors(x, [unit * e for e in raised], span))
            short = [where for e, t, where in room.values() if t and e < raised[t - 1]]
            if len(short) == 1:
                move, leaf, *player = short[0]
                seen |= {(move, "leaf", leaf), (move, "level", end_of(k, n - 1))}
                seen |= {(move, "player", end) for end in player}
    wanted = {
        (move, what, end)
        for move in ("none", "add", "remove")
        for what in ("leaf", "level", "player")
        for end in ENDS
        if (move, what) != ("none", "player")
    }
    # A removal fails alone in level 1 only where the cheapest coalition is N, which is rare.
    assert wanted - seen <= {("remove", "level", "first")}
