"""A netting game's readings, summed by member and by unit profit."""

from collections import Counter
from fractions import Fraction
from itertools import chain
from typing import NamedTuple

from .. import work
from ..games import Netting
from ..rationals import Rational, common_denominator, scaled


class Tariff(NamedTuple):
    profit: Rational
    periods: int
    matched: Rational


class Meters:
    def __init__(self, game: Netting) -> None:
        cells = len(game.players) * len(game.periods)
        scale = common_denominator(chain(*game.net), cells)
        rows = [scaled(row, scale) for row in game.net]
        work.spend(8 * cells, scale)
        surpluses = [[reading for reading in row if reading > 0] for row in rows]
        needs = [[-reading for reading in row if reading < 0] for row in rows]
        self.surplus: list[Rational] = [Fraction(sum(own), scale) for own in surpluses]
        self.need: list[Rational] = [Fraction(sum(own), scale) for own in needs]
        self.surplus_periods = list(map(len, surpluses))
        self.need_periods = list(map(len, needs))

        # The lesser of two sides is half their sum, less half their difference.
        twice_matched: Counter[Rational] = Counter()
        for profit, readings in zip(game.profit, zip(*rows)):
            work.spend(2 * work.FRACTION, profit.numerator * profit.denominator)
            twice_matched[profit] += sum(map(abs, readings)) - abs(sum(readings))
        self.tariffs = [
            Tariff(profit, count, Fraction(twice_matched[profit], 2 * scale))
            for profit, count in Counter(game.profit).items()
        ]
