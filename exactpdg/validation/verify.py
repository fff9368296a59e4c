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

LONGEST_LINE = 400  # a witness fits, unless it has many names or long fractions


@dataclass(frozen=True, repr=False)
class Verification(Previewed):
    """The verdict on one allocation.

    - `verdict`: "exact", "within-tolerance" or "refuted".
    - `players`: the players' names.
    - `allocation`: the shares that were judged, in the order of `players`.
    - `concept`: which nucleolus they were held against.
    - `nucleolus`: the checked answer.
    - `tolerance`: the most that any share was allowed to differ from it.
    - `largest_gap`: the most that any share does differ.
    - `witness`: why it is wrong. None unless it is refuted.
    - `causes`: what a refuted allocation is instead.
    - `hints`: sentences that name a flag that may help, or qualify a pass.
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
        header = ["player", "given", self.concept.split()[-1]]
        title = f"Verification: {self.verdict}"
        if header[-1] != self.concept:
            title += f", against the {self.concept}"
        return Preview(title, header, rows, len(self.players))

    def _heading(self, preview: Preview) -> list[str]:
        said = [self.witness.message] if self.witness else []
        said += [f"Likely cause: {cause.message}" for cause in self.causes[:1]]
        return [printable(shorten(line, LONGEST_LINE)) for line in (preview.title, *said)]


def _rounding_hints(answer: Answer, exact: Vector, precision: Precision) -> list[str]:
    """For a refuted answer: the flag that would pass it, if it was only rounded."""
    if answer.in_fractions:
        return []
    if k := precision.explaining_digits(answer.shares, exact):
        return [f"It is right to {k} digits. If it was printed with no more, use --digits {k}."]
    unit = Precision.last_unit(answer.shares)
    if unit > max(precision.allowed(exact)) and unit > largest_gap(answer.shares, exact):
        return [f"If it was rounded to {plain(unit)}, use --tolerance {plain(unit)}."]
    return []


def _slacks(answer: Answer, allowed: Fraction, gap: Fraction) -> tuple[Fraction, Fraction]:
    """How far a share, and a sum of shares, may be from an allocation that explains the answer.

    A wrong answer may also be rounded. That moves each share by less than a unit, and a sum by
    half a unit a share.
    """
    if not answer.in_fractions:
        unit = Precision.last_unit(answer.shares)
        if allowed < unit <= gap:
            return unit * Fraction(999, 1000), unit * len(answer.shares) / 2
    return allowed, allowed


def judge(
    game: Game,
    expected: Expected,
    answer: Answer,
    precision: Precision,
    orders: Sequence[str] = ORDERS,
) -> Verification:
    """The verdict and its reasons. The solver may have had the values in `orders`."""
    concept = expected.solution.concept
    exact = expected.solution.allocation
    shares = answer.shares
    allowed = max(precision.allowed(exact))
    gap = largest_gap(shares, exact)
    witness = None
    causes: tuple[Cause, ...] = ()
    hints = []
    if not gap:
        verdict = "exact"
    elif precision.accepts(shares, exact):
        verdict = "within-tolerance"
        if answer.in_fractions:
            hints.append(f"This answer is in exact fractions, and it is not the {concept}.")
    else:
        verdict = "refuted"
        hints = _rounding_hints(answer, exact, precision)
        slack, in_sums = _slacks(answer, allowed, gap)
        witness = find_witness(game, expected, shares, in_sums, allowed)
        causes = likely_causes(game, expected, shares, slack, in_sums, orders)
    return Verification(
        verdict=verdict,
        players=game.players,
        allocation=shares,
        concept=concept,
        nucleolus=exact,
        tolerance=allowed,
        largest_gap=gap,
        witness=witness,
        causes=causes,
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
        given = list(allocation.values())
        shares = tuple(shares_by_name(allocation, game.players))
    else:
        given = fields.entries(by_player(allocation, game.players), "allocation")
        shares = read_shares(game, given)
    answer = Answer(shares, is_in_fractions(given, shares))
    precision = Precision.read(tolerance, digits)
    return judge(game, expect(game, Concept(prenucleolus, weights)), answer, precision)
