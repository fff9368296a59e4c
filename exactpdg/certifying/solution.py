"""The nucleolus: found by a solver, accepted by the checker, and only then returned."""

import json
import warnings
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING, Any, ClassVar

from ..arithmetic.exact import text, to_fraction
from ..display.frames import frame
from ..display.preview import Preview, Previewed, exact_and_decimal
from ..door import Accepted, Certificate, Check, accept_own, concept_in_words
from ..errors import CheckError, InputError
from ..games import Coalition, Game, require_game
from ..games.coalitions import everyone
from ..games.weights import Weighting, Weights, read_weights
from ..solvers.methods import Method
from ..solvers.proof import Proof, find_proof
from ..work.progress import report
from .writing import certificate_of, owen_certificate_of, to_json

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True)
class Level:
    """Coalitions that share one excess, and cannot all do better given the earlier levels.

    - `excess`: their excess, ε_k.
    - `coalitions`: the coalitions that this level settles.
    - `weights`: the dual weight of each of `coalitions`, which proves that.
    - `bounds`: the players that individual rationality holds at their own value.
    """

    excess: Fraction
    coalitions: tuple[Coalition, ...]
    weights: tuple[Fraction, ...]
    bounds: tuple[Coalition, ...]


@dataclass(frozen=True)
class Step:
    """One step of Lemma 7.

    - `increase`: how much the excess rises in this step, μ.
    - `minimiser`: the coalition S̄ that stops it from rising more.
    - `fixed_players`: the players whose shares are settled after the step.
    - `allocation`: the shares after the step, x^k.
    - `excess`: the excess after the step, ε^k.
    """

    increase: Fraction
    minimiser: Coalition
    fixed_players: Coalition
    allocation: tuple[Fraction, ...]
    excess: Fraction


class _NoSteps(tuple[Step, ...]):
    """An empty tuple that says why it is empty."""

    WHY = 'only the method "primal-dual", for one uncapacitated market, has steps'

    def __iter__(self) -> Iterator[Step]:
        warnings.warn(f"steps is empty: {self.WHY}", stacklevel=2)
        return super().__iter__()

    def __repr__(self) -> str:
        return f"()  # {self.WHY}"


@dataclass(frozen=True, repr=False)
class Solution(Previewed):
    """A checked result. It serves wherever an allocation does.

    Owen's point has no levels, so its `levels`, `fixed_at` and `characterization_set` are empty,
    and its `least_core_value` is None.

    - `players`: the players' names.
    - `allocation`: the exact shares, in the order of `players`.
    - `concept`: "nucleolus", "prenucleolus" or "owen". With weights, "per-capita", "proportional"
      or "weighted" stands before it.
    - `method`: the method that found it.
    - `checks`: the claims that the checker accepted.
    - `least_core_value`: the largest excess that all proper coalitions can have at once. It is
      negative exactly when the core is empty, and None for one player. Weights do not change it.
    - `levels`: the levels, lowest excess first. With weights, each excess is divided by them.
    - `fixed_at`: for each player, the number of levels that settle its share.
    - `steps`: those of the method "primal-dual". After any other method it is empty, and reading it
      gives a warning.
    - `notes`: remarks on how the game was read.
    - `certificate_json`: the certificate, as it is written to a file.
    - `core_is_singleton`: whether the core is one point (Lemma 3), or None if that test does not
      apply.
    - `warnings`: what the game's file left in doubt.
    """

    players: tuple[str, ...]
    allocation: tuple[Fraction, ...]
    concept: str
    method: str
    checks: tuple[Check, ...] = field(repr=False)
    least_core_value: Fraction | None = field(repr=False)
    levels: tuple[Level, ...] = field(repr=False)
    fixed_at: tuple[int, ...] = field(repr=False)
    steps: tuple[Step, ...] = field(repr=False)
    notes: tuple[str, ...] = field(repr=False)
    certificate_json: str = field(repr=False)
    core_is_singleton: bool | None = field(default=None, repr=False)
    warnings: tuple[str, ...] = field(default=(), repr=False)

    __iter__: ClassVar[None] = None  # or Python would iterate by calling self[0], self[1], …

    def __getitem__(self, player: str) -> Fraction:
        """The share of the player with this name."""
        return self.shares[str(player)]

    @property
    def shares(self) -> dict[str, Fraction]:
        """The allocation by name."""
        return dict(zip(self.players, self.allocation))

    def to_frame(self) -> "DataFrame":
        """A row for each player, with its `share` as a Fraction. It needs pandas.

        >>> nucleolus(ExplicitGame({"A": 1, "B": 2, "A+B": 6})).to_frame().loc["A", "share"]
        Fraction(5, 2)
        """
        return frame("player", self.players, {"share": self.allocation})

    def _preview(self) -> Preview:
        title = f"Solution: {concept_in_words(self.concept)}, checked (method: {self.method})"
        rows = ((name, *exact_and_decimal(x)) for name, x in zip(self.players, self.allocation))
        return Preview(title, ["player", "exact", "decimal"], rows, len(self.players))

    @property
    def certificate(self) -> dict[str, Any]:
        """A fresh copy of the certificate, parsed from `certificate_json`."""
        document: dict[str, Any] = json.loads(self.certificate_json)
        return document

    @property
    def characterization_set(self) -> tuple[Coalition, ...]:
        """N and the levels' coalitions: at most 2n − 1, and enough to determine the allocation."""
        if self.concept == "owen":
            return ()
        listed = (c.mask for level in self.levels for c in level.coalitions + level.bounds)
        # As integers, the sets that lack one player would share 61 hashes.
        masks = {hex(mask): mask for mask in (everyone(len(self.players)), *listed)}
        return tuple(Coalition(mask, self.players) for mask in masks.values())


def nucleolus(game: Game, method: Method = "auto", *, weights: Weighting | None = None) -> Solution:
    """The nucleolus, with a certificate that the independent checker has accepted.

    `method` is "auto", "primal-dual", "sweep", "separation", "dynamic-program", "enumeration"
    or "branching". For a table, `weights` divides each excess by the coalition's size
    ("per-capita"), by its value ("proportional"), or by what a function of it returns.

    >>> solution = nucleolus(ProductionDistributionGame({"A": 9, "B": 6}, {"A": 2, "B": 7}))
    >>> solution
    Solution: the nucleolus, checked (method: sweep)
    player  exact  decimal
    ------  -----  -------
    A        57/2  28.5000
    B       105/2  52.5000
    >>> solution["B"]
    Fraction(105, 2)
    """
    return solve(game, method, pre=False, weights=weights)


def prenucleolus(
    game: Game, method: Method = "auto", *, weights: Weighting | None = None
) -> Solution:
    """The same without individual rationality. The two differ only if the core is empty.

    >>> print(*prenucleolus(ExplicitGame([0, 0, 10, 0, 0, 0, 2], order="binary")).allocation)
    3 3 -4
    """
    return solve(game, method, pre=True, weights=weights)


def solve(
    game: Game, method: str = "auto", *, pre: bool, weights: Weighting | None = None
) -> Solution:
    """The prenucleolus if `pre`, else the nucleolus."""
    return solve_and_prove(game, method, pre, weights)[0]


def _find(game: Game, method: str, pre: bool, weights: Weights | None) -> Proof:
    if weights is None:
        return find_proof(game, method, individually_rational=not pre)
    if method not in ("auto", "enumeration"):
        raise InputError("method: weights need 'enumeration'; use 'auto'")
    from ..solvers.weighted import find_weighted_proof  # it loads numpy

    return find_weighted_proof(game, weights, individually_rational=not pre)


def _checked(
    document: dict[str, Any], written: str, iterates: list[list[str]] | None
) -> tuple[Accepted, Certificate]:
    report("checking the result")
    accepted, as_read = accept_own(document, written, iterates)
    if [text(share) for share in accepted.allocation] != document["allocation"]:
        raise CheckError("the checker read other shares than were written, so they are withheld")
    return accepted, as_read


def solve_and_prove(
    game: Game, method: str, pre: bool, weighting: Weighting | None = None
) -> tuple[Solution, Certificate]:
    """The solution, and the checker's reading of its certificate, for further checks to use."""
    require_game(game)
    report("solving")
    concept = "prenucleolus" if pre else "nucleolus"
    weights = None
    if weighting is not None:
        weights = read_weights(game, weighting, individually_rational=not pre)
        concept = f"{weights.name} {concept}"
    proof = _find(game, method, pre, weights)
    document = certificate_of(game, concept, proof, weights)
    steps = _steps(game, proof)
    written = to_json(document)
    iterates = [[text(share) for share in step.allocation] for step in steps]
    accepted, as_read = _checked(document, written, iterates or None)

    solution = Solution(
        players=game.players,
        allocation=accepted.allocation,
        concept=concept,
        method=proof.method,
        checks=accepted.checks,
        least_core_value=accepted.least_core_value,
        levels=_levels(game, proof),
        fixed_at=accepted.fixed_at,
        steps=steps if proof.method == "primal-dual" else _NoSteps(),
        notes=game.notes,
        certificate_json=written,
        core_is_singleton=accepted.core_is_singleton,
        warnings=game.warnings,
    )
    return solution, as_read


def prove_owen(game: Game) -> tuple[Solution, Certificate]:
    """Lemma 2. It takes one linear program at most, so no search."""
    require_game(game)
    report("solving")
    best = game._grand_coalition()
    if best is None:
        raise InputError("Owen's rule needs prices, and a table of coalitions has none")
    document = owen_certificate_of(game, best)
    written = to_json(document)
    accepted, as_read = _checked(document, written, None)
    solution = Solution(
        players=game.players,
        allocation=accepted.allocation,
        concept="owen",
        method="prices",
        checks=accepted.checks,
        least_core_value=None,
        levels=(),
        fixed_at=(),
        steps=_NoSteps(),
        notes=game.notes,
        certificate_json=written,
        warnings=game.warnings,
    )
    return solution, as_read


def _levels(game: Game, proof: Proof) -> tuple[Level, ...]:
    return tuple(
        Level(
            to_fraction(level.excess),
            tuple(Coalition(mask, game.players) for mask in level.coalitions),
            tuple(map(to_fraction, level.coalitions.values())),
            tuple(Coalition(1 << player, game.players) for player in level.bounds),
        )
        for level in proof.levels
    )


def _steps(game: Game, proof: Proof) -> tuple[Step, ...]:
    """The solver's iterates, brought back from its whole numbers to the game's own amounts."""
    markets = game._uncapacitated
    scale = markets.scale if markets else 1
    fixed = 0
    steps = []
    for increase, minimiser, shares, excess in proof.iterates:
        fixed |= minimiser
        steps.append(
            Step(
                to_fraction(increase / scale),
                Coalition(minimiser, game.players),
                Coalition(fixed, game.players),
                tuple(to_fraction(share / scale) for share in shares),
                to_fraction(excess / scale),
            )
        )
    return tuple(steps)
