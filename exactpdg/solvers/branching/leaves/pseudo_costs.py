"""What branching on each player has gained so far, which is a guide to what it will gain."""

import numpy as np

from ....arithmetic.arrays import Array
from ..nodes import ONE

PRIOR = 100  # before any branching, a player is taken to gain its stake divided by this


class PseudoCosts:
    """The mean rise of a node's bound for each unit that a player's membership is moved."""

    def __init__(self, stakes: list[int]) -> None:
        prior = [stake // PRIOR + 1 for stake in stakes]
        # Row 0 is for leaving the player out, and row 1 for taking it in.
        self._risen: Array = np.array([prior, prior], object)
        self._moved: Array = np.full((2, len(stakes)), ONE, object)

    def record(self, player: int, is_taken: bool, membership: int, rise: int) -> None:
        """A child's bound is `rise` above its parent's, where the player had this membership."""
        side = int(is_taken)
        self._risen[side, player] += max(0, rise)
        self._moved[side, player] += ONE - membership if is_taken else membership

    def products(self, players: Array) -> Array:
        """Both sides' means multiplied, since a good branching raises both children."""
        without, taken = self._risen[:, players] * ONE // self._moved[:, players] + 1
        product: Array = without * taken
        return product
