"""An oracle that may overlook a coalition. It knows some, and looks for more by descent."""

from collections.abc import Iterable
from random import Random

import numpy as np
from flint import fmpq

from ...arithmetic.arrays import Array
from ...games.coalitions import everyone
from ..oracles.coarse import coarsen, shift_for
from ..scheme.fixed_span import Span
from ..scheme.maschler import CUTS, Point
from .bounds import Bounds
from .nodes import mask_from

STARTS = 16  # of each sort. More overlook fewer coalitions, and make every search dearer.
# Steps of work. `Meter` says how to fit them.
CALL_STEPS = 40  # of the scheme's work between two calls, for each pair of players
MOVE_STEPS = 20_000  # of one move of all the descents, beside valuing the flips
_NEVER = np.iinfo(np.int64).max


class LocalSearch:
    def __init__(self, game: Bounds) -> None:
        self.n = game.n
        self.scale = game.scale
        self.order = game.order
        self._game = game
        self._meter = game.meter
        self._random = Random(0)
        self._largest = int(fmpq(game.value(everyone(game.n))).ceil())
        self._shift = shift_for(self._largest)
        self._values: dict[int, int | fmpq] = {}
        self._searched: set[tuple[int, ...]] = set()  # points where a descent found nothing
        self._rough: Array = np.zeros(0, np.int64)
        self._inside: Array = np.zeros((0, game.n), np.int64)
        self._upper: Array = np.zeros(0, np.int64)
        full = everyone(game.n)
        self.remember(mask for i in range(game.n) for mask in (1 << i, full ^ (1 << i)))

    def remember(self, masks: Iterable[int]) -> None:
        """From now on these are never overlooked."""
        new = [mask for mask in dict.fromkeys(masks) if mask not in self._values]
        if not new:
            return
        values = [self._game.value(mask) for mask in new]
        self._values.update(zip(new, values))
        rows = [[mask >> player & 1 for player in range(self.n)] for mask in new]
        self._inside = np.concatenate([self._inside, rows])
        ceilings = [int(fmpq(value).ceil()) for value in values]
        self._rough = np.append(self._rough, self._game.amounts(ceilings, 1))
        self._upper = np.append(self._upper, [-(-v >> self._shift) for v in ceilings])

    def value(self, mask: int) -> fmpq:
        return fmpq(self._values[mask] if mask in self._values else self._game.value(mask))

    def restrict(self, span: Span) -> None:
        """A coalition in the span has hashes that add up to 0; few others do."""
        self._span = span
        hashes = [0] * self.n
        for w in span.complement:
            factor = self._random.getrandbits(64)
            hashes = [(h + factor * a) % 2**64 for h, a in zip(hashes, w)]
        self._hashes: Array = np.array(hashes, np.uint64).view(np.int64)

    def violated(self, point: Point) -> list[int]:
        self._meter.spend(self._inside.size + CALL_STEPS * self.n**2)
        if found := self._known(point):
            return found
        key = (*point.shares, point.excess, point.denominator, len(self._span.complement))
        if not STARTS or key in self._searched:
            return []
        self.remember(self._descend(point))
        found = self._known(point)
        if not found:
            self._searched.add(key)
        return found

    def _known(self, point: Point) -> list[int]:
        """The violated ones among those remembered. Coarse bounds spare most exact tests."""
        masks = list(self._values)
        found = []
        suspects: Iterable[int] = range(len(masks))
        if coarse := coarsen(point, self._shift, self._largest):
            excess = self._inside @ np.array(coarse.shares) - self._upper * coarse.factor
            below = np.flatnonzero((excess < coarse.excess) & (self._inside @ self._hashes != 0))
            suspects = below[np.argsort(excess[below], kind="stable")].tolist()
        for mask in map(masks.__getitem__, suspects):
            if mask not in self._span and point.violates(mask, self._values[mask]):
                found.append(mask)
                if len(found) == CUTS:
                    break
        return found

    def _starts(self, shares: Array) -> Array:
        """Some of the worst-off known coalitions, and random ones of every size."""
        count = min(STARTS, self._game.starts)
        outside = np.flatnonzero(self._inside @ self._hashes)
        excess = (self._inside @ shares - self._rough)[outside]
        picked = outside[np.argsort(excess, kind="stable")[:count]]
        draw = self._random.randrange
        sizes = [draw(self.n + 1) for _ in range(count)]
        drawn = [[draw(self.n) < size for _ in range(self.n)] for size in sizes]
        return np.concatenate([self._inside[picked].astype(bool), drawn])

    def _descend(self, point: Point) -> list[int]:
        """From each start, flip the player that lowers the excess most, while any does."""
        game = self._game
        amounts = game.amounts([*point.shares, point.excess], point.denominator)
        shares = amounts[:-1]
        threshold = amounts[-1] + game.error
        inside = self._starts(shares)
        current = np.full(len(inside), _NEVER)
        met: list[int] = []
        while len(inside):
            self._meter.spend(MOVE_STEPS)
            sign = np.where(inside, -1, 1)
            excess = (inside @ shares)[:, None] + sign * shares - game.flipped_values(inside)
            excess[(inside @ self._hashes)[:, None] + sign * self._hashes == 0] = _NEVER
            rows = np.arange(len(inside))
            move = excess.argmin(1)
            least = excess[rows, move]
            moving = least < current
            inside[rows[moving], move[moving]] ^= True
            met += map(mask_from, inside[(current < threshold) & ~moving])
            inside, current = inside[moving], least[moving]
        return met
