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
    """One term of a share's formula: `coefficient` times `value`.

    - `members`: the coalition.
    - `coefficient`: how much the share moves with the coalition's value.
    - `value`: what the coalition earns, or pays, alone.
    """

    members: Coalition
    coefficient: Fraction
    value: Fraction


@dataclass(frozen=True, repr=False)
class Explanation(Previewed):
    """Shares as formulas, in the order of `players`. The last four fields are for netting games.

    - `players`: those who were asked about.
    - `allocation`: their exact shares.
    - `formulas`: for each, terms that add up to its share.
    - `rounded`: their shares in whole units, or None without a unit.
    - `surplus`: what each member fed in, over all periods.
    - `need`: what each took, over all periods.
    - `adds`: what each adds to the others' gain.
    - `pro_rata`: what the pro rata key would pay each.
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
    n = len(solution.players)
    depth = len(solution.levels)
    equalities: list[tuple[int, int | None]] = [(everyone(n), None)]  # each mask, and its level
    for k, level in enumerate(solution.levels):
        equalities += [(c.mask, k) for c in level.coalitions]
        equalities += [(c.mask, None) for c in level.bounds]
    rows = []
    for mask, own_level in equalities:
        row = [mask >> i & 1 for i in range(n)] + [0] * depth
        if own_level is not None:
            row[n + own_level] = 1
        rows.append(row)
    if len(rows) != n + depth:
        raise CheckError("the levels are not basic solutions, so they give no single formula")
    return [mask for mask, _ in equalities], fmpq_mat(rows).inv()


def formulas_of(game: Game, solution: Solution, players: list[int]) -> Explanation:
    """The formulas of these players. Each is worked out, and must give the checked share."""
    masks, inverse = _coefficients(solution)
    values = [game._value(mask) for mask in masks]
    formulas = []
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
        figures |= energy._asdict()
        figures["adds"] = game._adds
        figures["pro_rata"] = pro_rata(game)
    own: dict[str, Any] = {key: tuple(column[i] for i in asked) for key, column in figures.items()}
    return replace(formulas_of(game, solution, asked), **own)
