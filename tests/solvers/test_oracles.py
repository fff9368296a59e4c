"""Each oracle against brute force, on random points and spans."""

from fractions import Fraction

import pytest
import reference
from hypothesis import given
from hypothesis import strategies as st

from exactpdg.solvers.methods import choose
from exactpdg.solvers.oracles import separation
from exactpdg.solvers.scheme.fixed_span import Span
from exactpdg.solvers.scheme.maschler import Point
from exactpdg.strategies import linear_production_games, production_distribution_games

UNCAPACITATED = production_distribution_games(min_players=2) | production_distribution_games(
    min_players=2, max_players=5, max_value=10**40
)
PRICED = linear_production_games(min_players=2, max_players=4) | production_distribution_games(
    min_players=2, max_players=4, capacitated=True, max_value=10**40
)


def compare(game, method, data):
    n = len(game.players)
    v = reference.table(game)
    oracle = choose(game, method)[1]
    fixed = data.draw(st.lists(st.integers(1, 2**n - 1), max_size=n - 2))
    span = Span(n)
    for mask in fixed:
        span.add(mask)
    rank = reference.rank([2**n - 1, *fixed], n)
    outside = [s for s in range(2**n) if reference.rank([2**n - 1, *fixed, s], n) > rank]
    assert outside == [s for s in range(2**n) if s not in span]
    # A fine denominator and far-out points defeat the 64-bit bounds, and force the exact paths.
    denominator = data.draw(st.sampled_from([1, 6, 10**30 + 1]))
    reach = int(v[-1] * oracle.scale + 1) * denominator * data.draw(st.sampled_from([1, 1, 10**25]))
    shares = data.draw(st.lists(st.integers(-reach // 4, reach), min_size=n, max_size=n))
    excess = {
        s: reference.paid(shares, s) - Fraction(v[s]) * oracle.scale * denominator for s in outside
    }
    least = min(excess.values()) // 1
    oracle.restrict(span)
    assert oracle.violated(Point(shares, least, denominator)) == []
    found = oracle.violated(Point(shares, least + 1, denominator))
    assert found
    assert all(excess[s] < least + 1 for s in found)


@pytest.mark.parametrize("method", ["enumeration", "separation", "dynamic-program"])
@given(game=UNCAPACITATED, data=st.data())
def test_uncapacitated_oracles(method, game, data):
    compare(game, method, data)


@given(game=UNCAPACITATED, data=st.data())
def test_separation_behind_its_screen(monkeypatch, game, data):
    monkeypatch.setattr(separation, "SCREEN_FROM", 0)
    compare(game, "separation", data)


@given(PRICED, st.data())
def test_the_priced_oracle(game, data):
    compare(game, "enumeration", data)
