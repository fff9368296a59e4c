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

from collections import defaultdict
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

# Coalitions of earlier bases that a round starts with, for each player. More make every program
# larger, and fewer must be found again by a search. The answer is the same.
RECENT_PER_PLAYER = 3

# Coalitions that do better alone than with these shares. The flag asks for a thorough search.
Blocking = Callable[[Vector, bool], list[int]]


class _Pair(NamedTuple):
    """The key of a row: no rate in group `high` exceeds one in group `low` by over the spread."""

    high: int
    low: int


class _Gain(NamedTuple):
    """The key of a row: this coalition gains what it needs."""

    mask: int


def _difference(plus: int, minus: int, length: int) -> list[int]:
    vector = [0] * length
    vector[plus] += 1
    vector[minus] -= 1
    return vector


class _Rounds:
    """A player gains its rate times its size, and a coalition must gain its need.

    Within a round, a player's rate is its group's lowest rate plus its own fixed offset.
    """

    def __init__(self, game: Game, blocking: Blocking) -> None:
        self._game = game
        self._blocking = blocking
        self._n = len(game.players)
        self._alone = game._stand_alone
        self._sizes, self._scale = over_common_denominator(to_fmpq(abs(a)) for a in self._alone)
        self._meter = Meter()
        self._rates: list[fmpq] = []
        self._groups: list[int] = []
        self._everyone = everyone(self._n)
        self._needs: dict[int, fmpq] = {}
        self._recent = dict.fromkeys(self._everyone ^ (1 << i) for i in range(self._n))
        self._note_needs([self._everyone, *self._recent])

    def _note_needs(self, masks: Iterable[int]) -> None:
        for mask in masks:
            gain = self._game._value(mask) - sum(self._alone[i] for i in members(mask))
            self._needs[mask] = to_fmpq(self._game._sign * gain) * self._scale

    def _shares(self) -> Vector:
        rates = (self._game._sign * to_fraction(rate) for rate in self._rates)
        return tuple(own + abs(own) * rate for own, rate in zip(self._alone, rates))

    def _size(self, mask: int) -> int:
        return sum(self._sizes[i] for i in members(mask))

    def _gain_row(self, mask: int, sign: int, bound: fmpq, offsets: list[fmpq]) -> Row:
        """sign × (the coalition's gain − bound) ≥ 0."""
        sizes = [self._size(mask & group) for group in self._groups]
        settled = sum((offsets[i] * self._sizes[i] for i in members(mask)), fmpq(0))
        divisor = sign * (gcd(*sizes) or 1)
        return Row(_Gain(mask), [0, *(s // divisor for s in sizes)], (bound - settled) / divisor)

    def _core_row(self, mask: int, offsets: list[fmpq]) -> Row:
        """A large coalition is written as a cap on the others, which keeps the numbers short."""
        if 2 * mask.bit_count() <= self._n:
            return self._gain_row(mask, 1, self._needs[mask], offsets)
        spare = self._needs[self._everyone] - self._needs[mask]
        return self._gain_row(mask ^ self._everyone, -1, spare, offsets)._replace(key=_Gain(mask))

    def _pair_rows(self, best: Optimal, heights: list[fmpq]) -> Iterator[Row]:
        """The broken rows that involve the highest or the lowest group. No other is worse."""
        spread, *lows = best.point
        places = range(len(lows))
        top = max(places, key=lambda k: lows[k] + heights[k])
        bottom = lows.index(min(lows))
        pairs = [_Pair(top, k) for k in places] + [_Pair(k, bottom) for k in places]
        for high, low in dict.fromkeys(pairs):
            if high != low and lows[high] + heights[high] - lows[low] > spread:
                yield Row(_Pair(high, low), [1, *_difference(low, high, len(lows))], heights[high])

    def _offsets(self, groups: list[list[int]]) -> list[fmpq]:
        offsets = list(self._rates)
        for group in groups:
            lowest = min(self._rates[i] for i in group)
            for i in group:
                offsets[i] -= lowest
        return offsets

    def _solve(self) -> Optimal | None:
        """The least spread between groups. It leaves the rates at an optimum."""
        groups = list(map(members, self._groups))
        offsets = self._offsets(groups)
        heights = [max(offsets[i] for i in group) for group in groups]
        program = LinearProgram([1] + [0] * len(groups))
        total = self._needs[self._everyone]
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
            rows = list(self._pair_rows(best, heights))
            if not rows:
                masks = self._blocking(self._shares(), False)
                self._note_needs(masks)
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
        kept = RECENT_PER_PLAYER * self._n
        self._recent = dict.fromkeys(list(self._recent)[-kept:])

    def _tight_vector(self, key: object) -> list[int]:
        """A tight row, as a form in the players' rates. Any player stands for its group."""
        if isinstance(key, _Pair):
            high, low = (self._groups[place].bit_length() - 1 for place in key)
            return _difference(high, low, self._n)
        vector = [0] * self._n
        if isinstance(key, _Gain):
            for i in members(key.mask):
                vector[i] = self._sizes[i]
        return vector

    def _regroup(self, tight: list[list[int]]) -> None:
        """Two players are tied if every move that keeps these rows tight changes them alike."""
        moves, _ = fmpz_mat(tight).nullspace()
        alike: dict[tuple[object, ...], int] = defaultdict(int)
        for player, move in enumerate(moves.tolist()):
            alike[tuple(move)] |= 1 << player
        self._groups = list(alike.values())

    def _attempt(self) -> bool:
        """False if a later round shows that an earlier one overlooked a coalition."""
        self._rates = [fmpq(0)] * self._n
        self._groups = [1 << player for player in range(self._n)]
        best = self._solve()
        if best is None:
            raise InputError("the core is empty")
        tight = [self._sizes]
        while spread := best.value:
            tight += map(self._tight_vector, best.duals)
            self._regroup(tight)
            report(f"equal profit: {len(self._groups)} groups left")
            best = self._solve()
            if best is None or best.value > spread:
                return False
        return True

    def run(self) -> Vector:
        while True:
            if not self._attempt():
                continue
            missed = self._blocking(self._shares(), True)
            if not missed:
                return self._shares()
            self._note_needs(missed)


def equal_profit(game: Game) -> Vector:
    alone = game._stand_alone
    if min(alone) <= 0 <= max(alone):
        raise InputError("a stand-alone value is 0, or their signs differ, so rates do not compare")
    limits.within(len(alone), limits.EQUAL_PROFIT_PLAYERS, "players")

    def search(_: str, engine: Engine) -> Vector:
        return _Rounds(game, partial(blocking_coalitions, game, engine)).run()

    return alone if len(alone) == 1 else run_method(game, "auto", search)
