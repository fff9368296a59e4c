"""One game's figures, from its certificate and the unit of rounding."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property

from .. import work
from ..certificate import Certificate
from ..coalitions import read_coalition
from ..errors import Rejected, quoted
from ..games import Netting
from ..rationals import Rational, common_denominator
from .leaving import find_leaving
from .meters import Meters
from .money import nearest
from .terms import CLAIM, Terms, read_unit
from .values import Values

# Rounding, adding and comparing take about this many operations on each figure.
OPERATIONS = 6


def pay_for(figures: Sequence[Rational]) -> None:
    """No sum of these is longer than their common denominator times the longest numerator."""
    longest = max(1, *(abs(figure.numerator) for figure in figures))
    scale = common_denominator(figures, len(figures))
    bits = scale.bit_length() + longest.bit_length()
    work.fractions(OPERATIONS * len(figures), bits, bits)


def rounded(amounts: list[Rational], unit: Rational | None) -> list[Rational]:
    """By largest remainder, the earlier player first in a tie."""
    if unit is None or not amounts:
        return amounts
    pay_for([unit, *amounts])
    counts = [amount // unit for amount in amounts]
    remainders = [amount - count * unit for amount, count in zip(amounts, counts)]
    spare = nearest(Fraction(sum(amounts), unit)) - sum(counts)
    ranked = sorted(range(len(amounts)), key=remainders.__getitem__, reverse=True)
    for player in ranked[:spare]:
        counts[player] += 1
    return [count * unit for count in counts]


class Part:
    """Costs are positive amounts here. A list is empty where the game has no such figures.

    `takings` are earned under the plan, and `overpaid` is what each must hand on. `cash` is what
    each ends with. `terms` are the sender's additions for this game.
    """

    def __init__(self, proof: Certificate, fingerprint: str, unit: object, terms: Terms) -> None:
        """Takings are rounded as the shares are, so that the payments come in whole units."""
        self.game = proof.game
        self.concept = proof.concept
        self.weights = proof.weights if proof.concept.startswith("weighted") else None
        self.fingerprint = fingerprint
        self.terms = terms
        self.unit = read_unit(unit)
        self.has_core = not proof.levels or proof.levels[0].excess >= 0
        self.shares = self._signed(proof.allocation)
        self.amounts = rounded(self.shares, self.unit)
        values = Values(self.game, terms.get("values", ()))
        alone = values.alone()
        self.alone = self._signed(alone)

        self.served = self.game.served(proof.owen[1]) if proof.owen else None
        self.takings = self._takings()
        booked = rounded(self.takings, self.unit)
        self.overpaid = [held - due for held, due in zip(booked, self.amounts)]
        self.cash = self.amounts
        if self.takings:
            self.cash = [held - paid for held, paid in zip(self.takings, self.overpaid)]

        named_group = None
        if "leaving" in terms:
            named_group = read_coalition(terms["leaving"], "leaving", len(self.shares))
        self.leaving = find_leaving(proof, self._signed(self.cash), alone, values, named_group)

    def _signed(self, amounts: list[Rational]) -> list[Rational]:
        return [self.game.sign * amount for amount in amounts]

    def _takings(self) -> list[Rational]:
        """A unit profit of 0 may stand for any loss, so a plan that serves there is no basis."""
        if self.served is None:
            return []
        takings: list[Rational] = [0] * len(self.shares)
        for market, player, quantity, margin in self.served:
            if not margin:
                firm = quoted(self.game.players[player])
                reason = f"the plan has {firm} serve {quoted(market)}, where it earns nothing"
                raise Rejected(CLAIM, reason)
            takings[player] += quantity * margin
        return takings

    @cached_property
    def meters(self) -> Meters | None:
        return Meters(self.game) if isinstance(self.game, Netting) else None
