"""Who could gain by leaving with the cash that the statement gives, and at most how much."""

from fractions import Fraction
from typing import NamedTuple

from .. import work
from ..certificate import Certificate, Level
from ..coalitions import Additive
from ..errors import Rejected
from ..rationals import Rational, common_denominator, scaled
from .terms import CLAIM
from .values import Values

# Every group is tried where that takes no more steps than this: about a second in a browser.
ENUMERATED_STEPS = 2**20


class Leaver(NamedTuple):
    group: int
    gain: Rational


class Leaving(NamedTuple):
    """No group gains more than `most`. The `leaver` is the best that is known to gain.

    The sender may have `named` one, which the checker can confirm but might not have found.
    """

    most: Rational
    leaver: Leaver | None
    named: Leaver | None


def _bound(proof: Certificate, cash: list[Rational]) -> Rational:
    """No group gains more than this.

    A group in the span of the levels that rounding leaves alone keeps its excess, which is at
    least the first level's. Any other has at least the excess of the first level that rounding
    moves, less all that rounding takes away. Owen's point has no levels, and no negative excess.
    """
    if len(cash) == 1:
        return 0
    moves = [ends - share for ends, share in zip(cash, proof.allocation)]
    lost = -sum(move for move in moves if move < 0)
    if not proof.levels:
        return lost
    unrounded = -proof.levels[0].excess
    if proof.weights:  # an excess is at least the first level's, times the group's weight
        return lost + max(0, unrounded) * max(proof.weights)
    if not lost:
        return unrounded
    moved = Additive(scaled(moves, common_denominator(moves, len(moves))))

    def is_moved(level: Level) -> bool:
        if moved.total or any(moves[player] for player, _ in level.bounds):
            return True
        return any(moved(mask) for mask, _ in level.coalitions)

    first_moved = next(filter(is_moved, proof.levels))
    return max(unrounded, lost - first_moved.excess)


def find_leaving(
    proof: Certificate,
    cash: list[Rational],
    alone: list[Rational],
    values: Values,
    named_group: int | None,
) -> Leaving:
    """`cash` and `alone` are negated in a cost game, as the certificate's shares are."""
    game = proof.game
    n = len(cash)
    scale = common_denominator(cash, n)
    paid = Additive(scaled(cash, scale))

    def apart(group: int) -> Leaver:
        is_known_alone = group.bit_count() == 1 and len(alone) > 0
        value = alone[group.bit_length() - 1] if is_known_alone else values.of(group)
        work.fractions(6, scale.bit_length(), (value.numerator * value.denominator).bit_length())
        return Leaver(group, value - Fraction(paid(group), scale))

    named = None
    if named_group is not None:
        named = apart(named_group)
        if named.gain <= 0 or named_group.bit_count() == n:
            raise Rejected(CLAIM, "the group that is said to do better by leaving does not")
    most = _bound(proof, cash)
    if most <= 0:
        return Leaving(0, None, named)

    tried = [named] if named else []
    if game.value_steps is not None and proof.levels:
        first_group, _ = proof.levels[0].coalitions[0]
        tried.append(apart(first_group))
    tried += [apart(1 << player) for player in range(len(alone))]
    is_small = game.value_steps is not None and (game.value_steps + n) << n <= ENUMERATED_STEPS
    if is_small and all(leaver.gain < most for leaver in tried):
        tried += map(apart, range(1, 2**n - 1))
        most = max(0, *(leaver.gain for leaver in tried))
    gaining = [leaver for leaver in tried if leaver.gain > 0]
    best = max(gaining, key=lambda leaver: leaver.gain, default=None)
    return Leaving(most, best, named)
