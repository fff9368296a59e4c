"""The list of symbolic claims, and the one test they all pass or fail."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial

from sympy import expand

from . import lemmas, shapley
from .market import Expression, Market

# Each claim, and whether it should hold.
CLAIMS: dict[str, tuple[Callable[[Market], Iterable[Expression]], bool]] = {
    "step-keeps-invariants": (lemmas.step_keeps_invariants, True),
    "dual-balances": (lemmas.dual_balances, True),
    "singleton-identity": (lemmas.singleton_identity, True),
    "shapley-corrected": (partial(shapley.errors, formula=shapley.corrected), True),
    "shapley-closed-form": (partial(shapley.errors, formula=shapley.closed_form), True),
    "shapley-as-printed": (partial(shapley.errors, formula=shapley.printed), False),
}


@dataclass(frozen=True)
class Outcome:
    """`residual` is None if the claim is proved for n players, else a nonzero polynomial."""

    claim: str
    n: int
    residual: str | None
    as_expected: bool


def first_residual(expressions: Iterable[Expression]) -> str | None:
    return next((str(left) for left in map(expand, expressions) if left != 0), None)


def prove_all(max_players: int = 6) -> list[Outcome]:
    """Every claim, for each n from 2 to `max_players`."""
    outcomes = []
    for claim, (identities, holds) in CLAIMS.items():
        for n in range(2, max_players + 1):
            residual = first_residual(identities(Market(n)))
            outcomes.append(Outcome(claim, n, residual, (residual is None) == holds))
    return outcomes
