"""Which nucleolus an answer is held against."""

from dataclasses import dataclass
from fractions import Fraction

from ..certifying.solution import Solution, solve
from ..errors import InputError
from ..games import Game
from ..games.weights import WEIGHT_NAMES, Weighting, Weights, read_weights
from ..quoting import quoted


@dataclass(frozen=True)
class Concept:
    """The prenucleolus if `pre`, else the nucleolus. It is the plain one without `weighting`."""

    pre: bool = False
    weighting: Weighting | None = None

    def __post_init__(self) -> None:
        if self.weighting is None or callable(self.weighting):
            return
        if self.weighting not in WEIGHT_NAMES:
            expected = f"{', '.join(WEIGHT_NAMES)} or a function"
            raise InputError(f"weights: expected {expected}, found {quoted(self.weighting)}")

    @property
    def unweighted_name(self) -> str:
        return "prenucleolus" if self.pre else "nucleolus"

    @property
    def name(self) -> str:
        """The `concept` of its solutions."""
        if self.weighting is None:
            return self.unweighted_name
        if callable(self.weighting):
            return f"weighted {self.unweighted_name}"
        return f"{self.weighting} {self.unweighted_name}"

    def solve(self, game: Game) -> Solution:
        return solve(game, pre=self.pre, weights=self.weighting)


@dataclass(frozen=True)
class Expected:
    """A game's right answer, and the weights that its levels are divided by."""

    concept: Concept
    solution: Solution
    weights: Weights | None

    @property
    def has_core(self) -> bool:
        value = self.solution.least_core_value
        return value is None or value >= 0

    def weight(self, mask: int) -> Fraction:
        if self.weights is None:
            return Fraction(1)
        return self.weights.by_mask[mask]


def expect(game: Game, concept: Concept) -> Expected:
    """A user's function is asked once a coalition, so the witness has the solution's weights."""
    if concept.weighting is None:
        return Expected(concept, concept.solve(game), None)
    weights = read_weights(game, concept.weighting, individually_rational=not concept.pre)
    if callable(concept.weighting):
        concept = Concept(concept.pre, lambda coalition: weights.by_mask[coalition.mask])
    return Expected(concept, concept.solve(game), weights)
