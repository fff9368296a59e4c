"""The equal profit method (Frisk et al., 2010), made unique lexicographically.

A player's rate is its gain over its stand-alone value, as a fraction of that value. Within the
core, the largest difference between two rates is made least, then the next largest, and so on.

A row with a positive dual value is tight at every optimum of its round. Players whose difference
those rows determine are tied into a group, which moves as one. So a round's variables are the
spread and each group's lowest rate. Rates are not negative, as they never are in the core.

The rounds use a quick search for blocking coalitions, which may overlook one. A round's spread is
still a lower bound. So if the spreads never rise, and a thorough search finds that the last point
is in the core, that point reaches every bound. Otherwise they start again, knowing more coalitions.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from math import gcd
from typing import NamedTuple

from flint import fmpq, fmpz_mat

from .. import limits
from ..arithmetic.exact import over_common_denominator, to_fmpq, to_fraction
from ..errors import InputError
from ..games import Game
from ..games.coalitions import everyone, members
from ..games.fields import Vector
from ..lp import LinearProgram, Optimal, Row
from ..solvers.methods import Engine, run_method
from ..work.budget import Meter
from ..work.progress import report
from .excess import blocking_coalitions


class _Pair(NamedTuple):
    high: int
    low: int


class _Gain(NamedTuple):
    mask: int


class _Rounds:
    """A player gains its rate times its size, and a coalition must gain its need."""

    def __init__(self, game: Game, blocking: Callable[[Vector, bool], list[int]]) -> None:
        self._game, self._blocking, self._alone = game, blocking, game._stand_alone()
        self._sizes, self._scale = over_common_denominator(to_fmpq(abs(a)) for a in self._alone)
        n = len(self._alone)
        self._meter = Meter()
        self._rates: list[fmpq] = []
        self._groups: list[int] = []
        self._everyone = everyone(n)
        self._needs: dict[int, fmpq] = {}
        self._recent = dict.fromkeys(self._everyone ^ 1 << i for i in range(n))
        self._meet([self._everyone, *self._recent])

    def _meet(self, masks: Iterable[int]) -> None:
        for mask in masks:
            gain = self._game._value(mask) - sum(self._alone[i] for i in members(mask))
            self._needs[mask] = to_fmpq(self._game._sign * gain) * self._scale

    def _shares(self) -> Vector:
        rates = (self._game._sign * to_fraction(rate) for rate in self._rates)
        return tuple(own + abs(own) * rate for own, rate in zip(self._alone, rates))

    def _gain_row(self, mask: int, sign: int, bound: fmpq, offsets: list[fmpq]) -> Row:
        """sign × (the coalition's gain − bound) ≥ 0."""
        sizes = [sum(self._sizes[i] for i in members(mask & group)) for group in self._groups]
        settled = sum((offsets[i] * self._sizes[i] for i in members(mask)), fmpq(0))
        divisor = sign * (gcd(*sizes) or 1)
        return Row(_Gain(mask), [0, *(s // divisor for s in sizes)], (bound - settled) / divisor)

    def _core_row(self, mask: int, offsets: list[fmpq]) -> Row:
        """A large coalition is written as a cap on the others, which keeps the numbers short."""
        if 2 * mask.bit_count() <= len(offsets):
            return self._gain_row(mask, 1, self._needs[mask], offsets)
        spare = self._needs[self._everyone] - self._needs[mask]
        return self._gain_row(mask ^ self._everyone, -1, spare, offsets)._replace(key=_Gain(mask))

    def _pair_rows(self, best: Optimal, heights: list[fmpq]) -> Iterator[Row]:
        """The broken rows that involve the highest or the lowest group. No other is worse."""
        spread, *lows = best.point
        places = range(len(lows))
        top, bottom = max(places, key=lambda k: lows[k] + heights[k]), lows.index(min(lows))
        pairs = [_Pair(top, k) for k in places] + [_Pair(k, bottom) for k in places]
        for high, low in dict.fromkeys(pairs):
            if high != low and lows[high] + heights[high] - lows[low] > spread:
                sides = [(k == low) - (k == high) for k in places]
                yield Row(_Pair(high, low), [1, *sides], heights[high])

    def _solve(self) -> Optimal | None:
        """The least spread between groups. It leaves the rates at an optimum."""
        offsets, groups = list(self._rates), list(map(members, self._groups))
        for group in groups:
            lowest = min(self._rates[i] for i in group)
            for i in group:
                offsets[i] -= lowest
        heights = [max(offsets[i] for i in group) for group in groups]
        program, total = LinearProgram([1] + [0] * len(groups)), self._needs[self._everyone]
        rows = [self._gain_row(self._everyone, sign, total, offsets) for sign in (1, -1)]
        rows += [self._core_row(mask, offsets) for mask in self._recent]
        while True:
            program.add_rows(rows)
            pivots = program.pivots
            best = program.solve()
            # Every loop of this class comes through here, so each ends within the budget.
            self._meter.spend_on_pivots(1 + program.pivots - pivots, len(groups))
            if not isinstance(best, Optimal):
                return None
            for group, lowest in zip(groups, best.point[1:]):
                for i in group:
                    self._rates[i] = lowest + offsets[i]
            if not (rows := list(self._pair_rows(best, heights))):
                self._meet(masks := self._blocking(self._shares(), False))
                rows = [self._core_row(mask, offsets) for mask in masks]
            if not rows:
                self._keep(best)
                return best

    def _keep(self, best: Optimal) -> None:
        """The next round starts with the last few bases' coalitions. A search finds others."""
        for key in best.basis:
            if isinstance(key, _Gain) and key.mask != self._everyone:
                self._recent.pop(key.mask, None)
                self._recent[key.mask] = None
        self._recent = dict.fromkeys(list(self._recent)[-3 * len(self._sizes) :])

    def _tight_vector(self, key: object) -> list[int]:
        """A tight row, as a form in the players' rates. Any player stands for its group."""
        players = range(len(self._sizes))
        if isinstance(key, _Pair):
            high, low = (self._groups[place].bit_length() - 1 for place in key)
            return [(i == high) - (i == low) for i in players]
        mask = key.mask if isinstance(key, _Gain) else 0
        return [self._sizes[i] * (mask >> i & 1) for i in players]

    def _attempt(self) -> bool:
        """False if a later round shows that an earlier one overlooked a coalition."""
        n, tight = len(self._sizes), [self._sizes]
        self._rates, self._groups = [fmpq(0)] * n, [1 << player for player in range(n)]
        if (best := self._solve()) is None:
            raise InputError("the core is empty")
        while spread := best.value:
            tight += map(self._tight_vector, best.duals)
            moves, _ = fmpz_mat(tight).nullspace()
            alike: Counter[tuple[object, ...]] = Counter()
            for player, move in enumerate(moves.tolist()):
                alike[tuple(move)] |= 1 << player
            self._groups = list(alike.values())
            report(f"equal profit: {len(self._groups)} groups left")
            if (best := self._solve()) is None or best.value > spread:
                return False
        return True

    def run(self) -> Vector:
        while True:
            if self._attempt():
                if not (missed := self._blocking(self._shares(), True)):
                    return self._shares()
                self._meet(missed)


def equal_profit(game: Game) -> Vector:
    alone = game._stand_alone()
    if min(alone) <= 0 <= max(alone):
        raise InputError("a stand-alone value is 0, or their signs differ, so rates do not compare")
    limits.within(len(alone), limits.EQUAL_PROFIT_PLAYERS, "players")

    def search(_: str, engine: Engine) -> Vector:
        return _Rounds(game, partial(blocking_coalitions, game, engine)).run()

    return alone if len(alone) == 1 else run_method(game, "auto", search)
