"""Each share as a combination of coalitions' values, from the certificate's equalities.

These are x(N) = v(N), x(S) − ε_k = v(S) for the coalitions of level k, and x_i = v({i}) for a
bound. They determine x and the ε_k. A small change to a game in general position keeps the same
coalitions tight, so the same formulas hold.
"""

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from flint import fmpq_mat

from .. import limits
from ..allocations.pro_rata import pro_rata
from ..allocations.rounding import largest_remainder, read_unit
from ..arithmetic.exact import text, to_fraction
from ..certifying.solution import Solution, solve
from ..display.preview import Preview, Previewed
from ..errors import CheckError
from ..games import Coalition, Game, require_game
from ..games.coalitions import everyone, in_full, place_of
from ..games.fields import Vector


@dataclass(frozen=True)
class Term:
    """`coefficient` times the `value` of the coalition `members`."""

    members: Coalition
    coefficient: Fraction
    value: Fraction


@dataclass(frozen=True, repr=False)
class Explanation(Previewed):
    """For each of `players`, terms that add up to its share. With a unit, it is `rounded` too.

    The other fields are for a netting game: each member's `surplus` and `need` over all periods,
    what it `adds` to the others' gain, and what the `pro_rata` key would pay it.
    """

    players: tuple[str, ...]
    allocation: Vector
    formulas: tuple[tuple[Term, ...], ...]
    rounded: Vector | None = None
    surplus: Vector | None = None
    need: Vector | None = None
    adds: Vector | None = None
    pro_rata: Vector | None = None

    def _preview(self) -> Preview:
        rows = (
            (name, in_full(term.members), text(term.coefficient), term.value)
            for name, terms in zip(self.players, self.formulas)
            for term in terms
        )
        header = ["player", "members", "coefficient", "value"]
        return Preview("Explanation", header, rows, sum(map(len, self.formulas)), left=2)


def _coefficients(solution: Solution) -> tuple[list[int], fmpq_mat]:
    """The masks of the equalities, and a matrix that turns their values into the shares."""
    n, depth = len(solution.players), len(solution.levels)
    equalities = [(everyone(n), -1)]
    for k, level in enumerate(solution.levels):
        equalities += [(c.mask, k) for c in level.coalitions] + [(c.mask, -1) for c in level.bounds]
    rows = [
        [mask >> i & 1 for i in range(n)] + [int(k == level) for k in range(depth)]
        for mask, level in equalities
    ]
    if len(rows) != n + depth:
        raise CheckError("the levels are not basic solutions, so they give no single formula")
    return [mask for mask, _ in equalities], fmpq_mat(rows).inv()


def formulas_of(game: Game, solution: Solution, players: list[int]) -> Explanation:
    masks, inverse = _coefficients(solution)
    values, formulas = [game._value(mask) for mask in masks], []
    for player in players:
        terms = tuple(
            Term(Coalition(mask, game.players), to_fraction(inverse[player, k]), value)
            for k, (mask, value) in enumerate(zip(masks, values))
            if inverse[player, k]
        )
        if sum(term.coefficient * term.value for term in terms) != solution.allocation[player]:
            raise CheckError("a formula does not give the share, and is withheld")
        formulas.append(terms)
    shares = tuple(solution.allocation[player] for player in players)
    return Explanation(tuple(game.players[player] for player in players), shares, tuple(formulas))


def explain(
    game: Game, player: str | None = None, *, prenucleolus: bool = False, unit: Any = None
) -> Explanation:
    """Every player's share, or one player's, as an exact combination of coalitions' values.

    >>> for term in explain(ExplicitGame({"A": 1, "B": 2, "A+B": 6}), "A").formulas[0]:
    ...     print(term.coefficient, "x", term.value, "for", term.members)
    1/2 x 6 for everyone
    1/2 x 1 for A
    -1/2 x 2 for B
    """
    require_game(game)
    n = len(game.players)
    limits.within(n, limits.EXPLAINED_PLAYERS, "explain: players")
    asked = list(range(n)) if player is None else [place_of(player, game.players, "player")]
    step = None if unit is None else read_unit(unit)
    solution = solve(game, pre=prenucleolus)
    figures: dict[str, Vector] = {}
    if step:
        figures["rounded"] = largest_remainder(solution.allocation, step)
    if energy := game._energy():
        total = sum(solution.allocation)
        figures |= energy._asdict()
        figures["adds"] = tuple(total - others for others in game._values_without())
        figures["pro_rata"] = pro_rata(game)
    own: dict[str, Any] = {key: tuple(column[i] for i in asked) for key, column in figures.items()}
    return replace(formulas_of(game, solution, asked), **own)
