"""Judging one allocation."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from textwrap import shorten
from typing import Any

from ..allocations.excess import Allocation, read_shares
from ..arithmetic.exact import plain
from ..display.preview import Preview, Previewed
from ..games import Game, fields, require_game
from ..games.fields import Vector
from ..games.labelled import by_player
from ..games.orders import ORDERS
from ..games.weights import Weighting
from ..io.answer_files import shares_by_name
from ..quoting import printable
from .answers import Answer, is_in_fractions
from .causes import Cause, likely_causes
from .concept import Concept, Expected, expect
from .precision import Precision, largest_gap
from .witness import Witness, find_witness


@dataclass(frozen=True, repr=False)
class Verification(Previewed):
    """`verdict` is "exact", "within-tolerance" or "refuted"; only the last has a `witness`.

    `nucleolus` is the checked answer, and `concept` says which nucleolus that is. `hints` name
    a flag that may help, or qualify a pass.
    """

    verdict: str
    players: tuple[str, ...]
    allocation: Vector
    concept: str
    nucleolus: Vector
    tolerance: Fraction
    largest_gap: Fraction
    witness: Witness | None
    causes: tuple[Cause, ...]
    hints: tuple[str, ...] = ()

    def _preview(self) -> Preview:
        rows = zip(self.players, self.allocation, self.nucleolus)
        header = ["player", "given", self.concept]
        return Preview(f"Verification: {self.verdict}", header, rows, len(self.players))

    def _heading(self, preview: Preview) -> list[str]:
        said = [self.witness.message] if self.witness else []
        said += [f"Likely cause: {cause.message}" for cause in self.causes[:1]]
        return [printable(shorten(line, 200)) for line in (preview.title, *said)]


def judge(
    game: Game,
    expected: Expected,
    answer: Answer,
    precision: Precision,
    orders: Sequence[str] = ORDERS,
) -> Verification:
    """The verdict and its reasons. The solver may have had the values in `orders`."""
    solution = expected.solution
    shares, exact, hints = answer.shares, solution.allocation, []
    allowed, gap = max(precision.allowed(exact)), largest_gap(shares, exact)
    refuted = not precision.accepts(shares, exact)
    if answer.in_fractions and gap and not refuted:
        hints.append(f"This answer is in exact fractions, and it is not the {solution.concept}.")
    if refuted and not answer.in_fractions and (k := precision.explaining_digits(shares, exact)):
        hints.append(
            f"It is right to {k} digits. If it was printed with no more, use --digits {k}."
        )
    # Rounding moves each share by less than a unit, and a sum by half a unit a share.
    unit = Precision.last_unit(shares) if refuted and not answer.in_fractions else Fraction(0)
    slack = in_sums = allowed
    if allowed < unit <= gap:
        slack, in_sums = unit * Fraction(999, 1000), unit * len(shares) / 2
    elif allowed < unit and not hints:
        hints.append(f"If it was rounded to {plain(unit)}, use --tolerance {plain(unit)}.")
    return Verification(
        verdict="refuted" if refuted else "within-tolerance" if gap else "exact",
        players=game.players,
        allocation=shares,
        concept=solution.concept,
        nucleolus=exact,
        tolerance=allowed,
        largest_gap=gap,
        witness=find_witness(game, expected, shares, in_sums, allowed) if refuted else None,
        causes=likely_causes(game, expected, shares, slack, in_sums, orders) if refuted else (),
        hints=tuple(hints),
    )


def verify(
    game: Game,
    allocation: Allocation,
    *,
    tolerance: Any = None,
    prenucleolus: bool = False,
    digits: int | None = None,
    weights: Weighting | None = None,
) -> Verification:
    """Compare an allocation, a list or a mapping by name, with the checked nucleolus.

    A float is read as the decimal it prints as. `tolerance` is absolute; its default is
    1e-9 × max(1, the nucleolus' largest |payoff|). If the shares were printed to `digits`
    significant digits, each may also be off by half a unit in the last of them.
    `weights` is as in `nucleolus`.

    >>> game = ExplicitGame.voting([1, 1, 1], 2)
    >>> verify(game, [0.333, 0.333, 0.333]).verdict, verify(game, [0.333] * 3, digits=3).verdict
    ('refuted', 'within-tolerance')
    """
    require_game(game)
    if isinstance(allocation, Mapping):
        given, shares = list(allocation.values()), tuple(shares_by_name(allocation, game.players))
    else:
        given = fields.entries(by_player(allocation, game.players), "allocation")
        shares = read_shares(game, given)
    answer, precision = (
        Answer(shares, is_in_fractions(given, shares)),
        Precision.read(tolerance, digits),
    )
    return judge(game, expect(game, Concept(prenucleolus, weights)), answer, precision)
