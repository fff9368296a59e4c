"""Random games and units to draw statements for."""

from hypothesis import strategies as st

from exactpdg.strategies import production_distribution_games

UNITS = st.sampled_from([None, "0.01", "1/3", 1, 7, 100, 10**6])
MARKET_GAMES = production_distribution_games() | production_distribution_games(capacitated=True)
