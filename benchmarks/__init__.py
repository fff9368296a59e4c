"""exactpdg beside coopgame-py: `python -m benchmarks`."""
