"""Small games of many kinds, and the closed formulas for two classic nucleoli."""

from fractions import Fraction

import reference
from hypothesis import strategies as st

from exactpdg import ExplicitGame
from exactpdg.strategies import (
    explicit_games,
    linear_production_games,
    production_distribution_games,
)


def equal_awards(caps, total):
    """Everyone gets the same, up to their cap."""
    awards = {}
    for i in sorted(range(len(caps)), key=caps.__getitem__):
        awards[i] = min(caps[i], Fraction(total - sum(awards.values()), len(caps) - len(awards)))
    return [awards[i] for i in range(len(caps))]


def talmud(claims, estate):
    """Aumann and Maschler (1985): equal awards up to the half-claims, then equal losses."""
    halves = [Fraction(claim, 2) for claim in claims]
    if estate <= sum(halves):
        return tuple(equal_awards(halves, estate))
    return tuple(c - loss for c, loss in zip(claims, equal_awards(halves, sum(claims) - estate)))


def littlechild(costs):
    """Littlechild (1974): by rising cost, each pays the least that any later group could bear."""
    order = sorted(range(len(costs)), key=costs.__getitem__)
    paid = {}
    for k, player in enumerate(order[:-1]):
        rest = enumerate(order[k:-1], 2)
        paid[player] = min(Fraction(costs[i] - sum(paid.values()), count) for count, i in rest)
    paid[order[-1]] = max(costs) - sum(paid.values())
    return tuple(paid[i] for i in range(len(costs)))


@st.composite
def games_with_a_core(draw):
    """Values at or a little below an additive game, as profits or turned into costs."""
    n = draw(st.integers(2, 4))
    point = draw(st.lists(st.integers(9, 30), min_size=n, max_size=n))
    sign = draw(st.sampled_from([1, -1]))
    values = [reference.paid(point, s) - sign * draw(st.integers(0, 8)) for s in range(1, 2**n - 1)]
    return ExplicitGame(
        [*values, sum(point)], order="binary", sense="profit" if sign > 0 else "cost"
    )


GAMES = st.one_of(
    games_with_a_core(),
    explicit_games(max_players=4),
    production_distribution_games(max_players=4),
    production_distribution_games(max_players=4, capacitated=True),
    linear_production_games(max_players=3),
)


def sign_of(game):
    return -1 if getattr(game, "sense", "") == "cost" else 1


def sign_and_table(game):
    """The reference table is of profits, so a cost game's is negated."""
    return sign_of(game), reference.table(game)
