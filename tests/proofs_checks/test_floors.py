"""Every route to condition 3 accepts floors that are just met, and rejects any raised past that."""

import json
from fractions import Fraction
from functools import cache, partial
from random import Random

import pytest
import reference
from chains import raised_from
from forgeries import blinkered_certificate
from support import FULL
from trees import full_tree

from benchmarks import games
from exactpdg import ProductionDistributionGame, game_from_dict, nucleolus
from proofs_checks import Malformed, Rejected, boxes, check, limits, tables, tree
from proofs_checks.certificate import Tree
from proofs_checks.coalitions import mask_of, read_coalition
from proofs_checks.games import Table, read_game
from proofs_checks.levels import Floors
from proofs_checks.rationals import in_integers
from proofs_checks.span import Span

TINY = Fraction(1, 10**30)


def named_in(caught, n):
    """The coalition that a rejection names first."""
    after_brace = caught.value.reason.split("{")[1]
    return read_coalition(after_brace.split("}")[0], "", n)


def random_game(n, m, draw):
    profit = [[draw() for _ in range(m)] for _ in range(n)]
    demand = [[draw() for _ in range(m)] for _ in range(n)]
    return ProductionDistributionGame(profit, demand)


@cache
def instance(seed):
    """A game, a point near its nucleolus, any chain, and the floors that the point just meets."""
    rng = Random(seed)
    n = rng.randint(2, 6)
    m = rng.randint(1, 3)
    below = rng.choice([1, 1, 6])
    game = random_game(n, m, lambda: Fraction(rng.randint(0, 6), below))
    v = reference.table(game)
    x = [share + rng.choice([0, 0, -2, -1, 1, 2]) for share in nucleolus(game).allocation]
    if seed % 2:
        x = [share // 1 for share in x]
    x[0] += v[-1] - sum(x)
    chain = [2**n - 1]
    masks = [rng.randrange(2**n) for _ in range(rng.randint(0, n))]
    masks += rng.sample([1 << i for i in range(n)], n)
    for mask in masks:
        if reference.rank([*chain, mask], n) > len(chain):
            chain.append(mask)
    entry = [
        next(k for k in range(n) if reference.rank([*chain[: k + 1], s], n) == k + 1)
        for s in range(2**n)
    ]
    excess = [reference.paid(x, s) - v[s] for s in range(2**n)]
    met = [min(e for e, t in zip(excess, entry) if t >= k) for k in range(1, n)]
    return game.to_dict(), v, x, chain, entry, excess, met


def routes(document, v):
    game = read_game(document)
    n = len(document["players"])
    yield partial(boxes.check_boxes, game)
    yield partial(tables.check_markets, game)
    yield partial(tables.check_table, Table(game.players, v, 1))
    yield partial(tables.check_table, Table(game.players, [-worth for worth in v], -1))
    yield partial(tree.check_tree, game, Tree(1, full_tree(n, len(game.order))))


@pytest.mark.parametrize("block", range(4))
def test_condition_3_is_decided_exactly_on_any_chain_and_point(block):
    for seed in range(block, 160 if FULL else 40, 4):
        document, v, x, chain, entry, excess, met = instance(seed)
        n = len(x)
        span = Span(n, seed % n)
        for k, mask in enumerate(chain[1:], 1):
            span.add(mask, k)
        assert entry == [span.entry_level(s) for s in range(2**n)]
        for route in routes(document, v):
            route(Floors(x, met, span))
            for k in range(n - 1):
                rise = 1 if seed % 2 else TINY
                raised = raised_from(met, k, rise)
                with pytest.raises(Rejected) as caught:
                    route(Floors(x, raised, span))
                named = named_in(caught, n)
                assert excess[named] < raised[entry[named] - 1]


@pytest.mark.parametrize("short", range(1, 16))
@pytest.mark.parametrize("lacking", [1, Fraction(1, 3)])
def test_price_bounds_miss_no_coalition(short, lacking):
    """Each bound is 0 on its own coalition and positive on any other, so all 15 are needed."""
    span = Span(4, 0)
    for player in range(1, 4):
        span.add(1 << player, 1)

    def bound(mask, extra=0):
        first = (mask & -mask).bit_length() - 1
        parts = [-lacking if mask >> i & 1 else 99 for i in range(4)]
        parts[first] = lacking * (mask.bit_count() - 1) + extra
        return parts

    floors = Floors([0] * 4, [0], span)
    tables.check_bounds([in_integers(bound(mask)) for mask in range(1, 16)], floors)
    # A bound also settles the parts of its coalition that lack the first member.
    rivals = [bound(m) for m in range(1, 16) if m != short and reference.paid(bound(m), short) > 0]
    bounds = [*rivals, bound(short, lacking)]
    with pytest.raises(Rejected) as caught:
        tables.check_bounds(list(map(in_integers, bounds)), floors)
    unsettled = [s for s in range(1, 16) if all(reference.paid(b, s) > 0 for b in bounds)]
    assert named_in(caught, 4) == unsettled[0]


def random_chain(rng, n):
    """Two coalitions at each level, which may add no rank, and then the singletons."""
    span = Span(n, rng.randrange(n))
    masks = [rng.randrange(1, 2**n) for _ in range(n)] + [1 << i for i in range(n)]
    for k, mask in enumerate(masks):
        span.add(mask, 1 + k // 2)
    return span


def assert_exact(route, x, v, span):
    """The route accepts the floors that x just meets, and rejects each when it is raised."""
    entry = [span.entry_level(s) for s in range(len(v))]
    excess = [reference.paid(x, s) - v[s] for s in range(len(v))]
    met = [min(e for e, t in zip(excess, entry) if t > k) for k in range(max(entry))]
    route(Floors(x, met, span))
    for k in range(len(met)):
        raised = raised_from(met, k, TINY)
        with pytest.raises(Rejected) as caught:
            route(Floors(x, raised, span))
        named = named_in(caught, len(x))
        assert excess[named] < raised[entry[named] - 1]


def efficient_point(rng, v, n):
    x = [Fraction(rng.randint(-50, 200), 3) for _ in range(n - 1)]
    return [*x, v[-1] - sum(x)]


@pytest.mark.parametrize("route", [tables.check_markets, boxes.check_boxes])
@pytest.mark.parametrize("seed", range(6))
def test_markets_of_several_rows(route, seed):
    rng = Random(seed)
    n = 8 + seed % 3
    game = random_game(n, 3, lambda: Fraction(rng.randint(0, 9), rng.randint(1, 1 + seed)))
    v = reference.table(game)
    x = efficient_point(rng, v, n)
    assert_exact(partial(route, read_game(game.to_dict())), x, v, random_chain(rng, n))


@pytest.mark.parametrize("seed", range(6))
def test_price_bounds_of_several_rows(seed):
    rng = Random(seed)
    n = 8 + seed % 3
    bounds = [[Fraction(rng.randint(0, 99), 1 + k * seed) for _ in range(n)] for k in range(5)]
    v = [min(reference.paid(bound, s) for bound in bounds) for s in range(2**n)]
    route = partial(tables.check_bounds, list(map(in_integers, bounds)))
    assert_exact(route, efficient_point(rng, v, n), v, random_chain(rng, n))


@pytest.mark.parametrize("below", [7, 11, 13, 63, 255, 1023, 10**9 + 7])
def test_rounding_hides_no_bound_that_is_just_above_its_room(below):
    """Only N is short, by one part in `below`, and every player's amount is rounded."""
    n = 6
    span = Span(n, 0)
    for player in range(1, n):
        span.add(1 << player, 1)
    floors = Floors([0] * n, [0], span)
    lacking = [([n if i == j else -1 for i in range(n)], below) for j in range(n)]
    with pytest.raises(Rejected, match="{1-6}"):
        tables.check_bounds(lacking, floors)


@pytest.mark.parametrize("seed", range(12))
def test_a_leafs_bound_is_the_formula_of_the_specification(seed):
    rng = Random(seed)
    document = games.recipe(5, 3, seed)
    profit = document["profit"]
    demand = document["demand"]
    step = Fraction(7, 3)
    required = [[], [1], [0, 3]][seed % 3]
    free = [2, 4]
    allowed = required + free
    expected = dict.fromkeys(required + free, 0)
    leaf = []
    for j in range(3):
        first, *others = (rng.randint(0, 400) for _ in range(3))
        leaf.append(" ".join(map(str, [first, *others])))
        best = max(profit[i][j] for i in allowed)
        beta = {k: best - step * c for k, c in zip(allowed, [first] * len(required) + others)}
        for i in allowed:
            expected[i] += demand[i][j] * beta[i]
            expected[i] += sum(demand[k][j] * max(0, profit[i][j] - beta[k]) for k in allowed)
    found = tree.upper_bound(read_game(document), mask_of(required), mask_of(free), leaf, step)
    assert found == {i: 3 * worth for i, worth in expected.items()}


@cache
def nine_players():
    return nucleolus(game_from_dict(games.regional(9, 6, 2)), "branching").certificate_json


@pytest.mark.parametrize(
    ("change", "error", "reason"),
    [
        (lambda nodes: nodes[:-1], Rejected, "a branch of the tree is missing"),
        (lambda nodes: [], Rejected, "a branch of the tree is missing"),
        (lambda nodes: [*nodes, nodes[-1]], Rejected, "complete before"),
        (lambda nodes: [nodes[0], *nodes], Rejected, "branches twice"),
        (lambda nodes: [1] * 10**6, Rejected, "branches twice"),
        (lambda nodes: [[""] * 6], Rejected, "condition 3"),
        (
            lambda nodes: [n if isinstance(n, int) else [""] * 6 for n in nodes],
            Rejected,
            "condition 3",
        ),
        (lambda nodes: [10, *nodes], Malformed, "from 1 to 9"),
        (lambda nodes: [[""] * 5], Malformed, "expected 6 entries"),
        (lambda nodes: [["1 2"] * 6], Malformed, "one more for each free player"),
        (lambda nodes: [["1 " * 10 + "1"] * 6], Malformed, "one more for each free player"),
        (lambda nodes: [["-1"] * 6], Malformed, "whole numbers"),
        (lambda nodes: [[[[[0]]]] * 6], Malformed, "whole numbers"),
    ],
)
def test_broken_trees(change, error, reason):
    certificate = json.loads(nine_players())
    certificate["tree"]["nodes"] = change(certificate["tree"]["nodes"])
    with pytest.raises(error, match=reason):
        check(certificate)


@pytest.mark.parametrize(
    ("table_players", "most_boxes"), [(24, 10**6), (3, 10**6), (24, 5), (3, 5)]
)
def test_no_limit_lets_condition_3_be_skipped(monkeypatch, table_players, most_boxes):
    """By boxes, by the table when there are too many, and refused when neither fits."""
    game = game_from_dict(games.recipe(13, 2, 1))
    good = nucleolus(game).certificate
    forged = blinkered_certificate(game, 0)
    assert forged["allocation"] != good["allocation"]
    monkeypatch.setattr(limits, "TABLE_PLAYERS", table_players)
    monkeypatch.setattr(limits, "BOXES", most_boxes)
    if (table_players, most_boxes) == (3, 5):
        with pytest.raises(Malformed, match="^boxes"):
            check(forged)
        return
    assert check(good).concept == "nucleolus"
    with pytest.raises(Rejected, match="condition 3"):
        check(forged)
