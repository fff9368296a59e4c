"""The linear pieces of the nucleolus as one figure moves (docs/research.md#why-a-piece-is-exact).

The levels at one point extend to a line. Its piece ends where a coalition first falls to its floor.
Each v(S) is convex in the figure, so a tangent bounds it from below, and Newton's steps on tangents
reach that end from outside. The nucleolus at a point that is too far names a coalition to blame.
"""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from flint import fmpq, fmpq_mat

from .. import door
from ..arithmetic.exact import text, to_fmpq, to_fraction
from ..certifying.solution import Solution, solve_and_prove
from ..errors import CheckError
from ..games import Game
from ..games.coalitions import everyone, members
from ..solvers.scheme.fixed_span import Span
from ..work.budget import Meter
from ..work.progress import report
from .figure import Figure

INSIDE = Fraction(5, 11)  # of the way along an interval: unlikely to be a breakpoint
# A step of the budget is some 3 ns. Solving and checking take about 6 µs for each byte of the
# certificate, from 3 players to 30, and a cut takes about 6 µs for each player.
STEPS_PER_BYTE = 2_000
STEPS_PER_MEMBER = 2_000


class Line(NamedTuple):
    base: Fraction
    slope: Fraction

    def __call__(self, at: Fraction) -> Fraction:
        return self.base + self.slope * at


class Extension:
    """The shares and floors that keep one solution's coalitions tight. Costs are negated."""

    def __init__(self, solution: Solution, lines: list[Line]) -> None:
        n = len(solution.players)
        self.shares, self.excesses = lines[:n], lines[n:]
        span, self._spans = Span(n), []
        for level in solution.levels:
            self._spans.append(span.signatures)
            for coalition in level.coalitions + level.bounds:
                span.add(coalition.mask)

    def room(self, mask: int, value: Line, is_bound: bool) -> Line:
        """The excess less its floor, were the value this line."""
        listed = members(mask)
        level = sum(bool(sum(map(signatures.__getitem__, listed))) for signatures in self._spans)
        less = [value] if is_bound or not level else [value, self.excesses[level - 1]]
        terms = [self.shares[i] for i in listed] + [Line(-a, -b) for a, b in less]
        return Line(*(sum(column, Fraction(0)) for column in zip(*terms)))


class Pieces:
    def __init__(self, figure: Figure, pre: bool) -> None:
        self._figure, self._pre, self._n = figure, pre, len(figure.game.players)
        self._game = cache(figure.at)
        self._solved = cache(self._solve)
        self._meter = Meter()
        self._tangents: dict[tuple[int, Line], None] = {}
        self._has_bounds = figure.game._is_table and not pre

    def _solve(self, at: Fraction) -> tuple[Solution, door.Certificate]:
        """All the points of a curve share one budget, beside the one that each search has."""
        solution, proof = solve_and_prove(self._game(at), "auto", self._pre)
        self._meter.spend(STEPS_PER_BYTE * len(solution.certificate_json))
        return solution, proof

    def solution(self, at: Fraction) -> Solution:
        return self._solved(at)[0]

    def _tangent(self, mask: int, at: Fraction) -> Line:
        game: Game = self._game(at)
        slope = self._figure.slope(game, mask)
        return Line(game._sign * game._value(mask) - slope * at, slope)

    def _extend(self, at: Fraction) -> Extension | None:
        """None if the levels' equalities do not hold on either side."""
        solution, n = self.solution(at), self._n
        levels = solution.levels
        tight = [(everyone(n), -1)]
        for k, level in enumerate(levels):
            tight += [(c.mask, k) for c in level.coalitions] + [(c.mask, -1) for c in level.bounds]
        rows = [
            [
                *(fmpq(mask >> i & 1) for i in range(n)),
                *(fmpq(-(k == own)) for k in range(len(levels))),
                *map(to_fmpq, self._tangent(mask, at)),
            ]
            for mask, own in tight
        ]
        reduced, rank = fmpq_mat(rows).rref()
        if rank != n + len(levels) or any(reduced[k, k] != 1 for k in range(rank)):
            return None
        lines = [Line(*(to_fraction(reduced[k, rank + c]) for c in (0, 1))) for k in range(rank)]
        return Extension(solution, lines)

    def _suspects(self, own: Solution, at: Fraction) -> Iterable[int]:
        """If the extension fails at this point, one of these coalitions shows it."""
        found = self.solution(at)
        if any(level.bounds for level in found.levels + own.levels):
            return range(1, 2**self._n)
        return (c.mask for c in own.characterization_set + found.characterization_set)

    def _end(self, line: Extension, start: Fraction, end: Fraction) -> Fraction:
        def stop_at(rooms: Iterable[Line]) -> Fraction:
            roots = (-room.base / room.slope for room in rooms if room(end) < 0)
            return min(roots, key=lambda root: abs(root - start), default=end)

        rising = zip(line.excesses, line.excesses[1:])
        rooms = [Line(high.base - low.base, high.slope - low.slope) for low, high in rising]
        rooms += [line.room(mask, tangent, False) for mask, tangent in self._tangents]
        for player in range(self._n if self._has_bounds else 0):
            rooms.append(line.room(1 << player, self._tangent(1 << player, start), True))
        end = stop_at(rooms)
        while end != start:
            masks = dict.fromkeys(self._suspects(self.solution(start), end))
            self._meter.spend(STEPS_PER_MEMBER * self._n * len(masks))
            cuts = {(mask, self._tangent(mask, end)): None for mask in masks}
            if len(masks) < 2**self._n - 1:
                self._tangents |= cuts
            nearer = stop_at(line.room(mask, tangent, is_bound=False) for mask, tangent in cuts)
            if nearer == end:
                break
            end = nearer
        return end

    def _prove(self, line: Extension, ends: tuple[Fraction, Fraction, Fraction]) -> None:
        floors = [[text(excess(at)) for excess in line.excesses] for at in ends[::2]]
        if door.accept_piece([self._solved(at)[1] for at in ends], floors) != ends:
            raise CheckError("the checker read other figures than were meant")

    def between(self, low: Fraction, high: Fraction) -> Iterator[Fraction]:
        """The ends of pieces that cover the interval. The checker has accepted each piece."""
        waiting = [(low, high)]
        while waiting:
            low, high = waiting.pop()
            yield from (low, high)
            if low == high:
                continue
            self._meter.spend(STEPS_PER_BYTE * len(text(high - low)))
            report(f"curve: {self._solved.cache_info().currsize:,} points solved")
            first = last = inside = low + (high - low) * INSIDE
            if line := self._extend(inside):
                first, last = self._end(line, inside, low), self._end(line, inside, high)
            if line and first < inside < last:
                self._prove(line, (first, inside, last))
            else:
                first = last = inside
            waiting += [(last, high), (low, first)]
