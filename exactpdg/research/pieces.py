"""The linear pieces of the nucleolus as one figure moves (docs/research.md#why-a-piece-is-exact).

The levels at one point extend to a line. Its piece ends where a coalition first falls to its floor.
Each v(S) is convex in the figure, so a tangent bounds it from below, and Newton's steps on tangents
reach that end from outside. The nucleolus at a point that is too far names a coalition to blame.
"""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from flint import fmpq, fmpq_mat

from .. import door
from ..arithmetic.exact import text, to_fmpq, to_fraction
from ..certifying.solution import Solution, solve_and_prove
from ..errors import CheckError
from ..games import Game
from ..games.coalitions import everyone, indicator, members, unit_vector
from ..solvers.scheme.fixed_span import Span
from ..work.budget import Meter
from ..work.progress import under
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

    def less(self, other: "Line") -> "Line":
        return Line(self.base - other.base, self.slope - other.slope)


def _stop(rooms: Iterable[Line], start: Fraction, end: Fraction) -> Fraction:
    """The first point from `start` towards `end` at which some room runs out, or else `end`."""
    roots = (-room.base / room.slope for room in rooms if room(end) < 0)
    return min(roots, key=lambda root: abs(root - start), default=end)


class Extension:
    """The shares and floors that keep one solution's coalitions tight. Costs are negated."""

    def __init__(self, solution: Solution, lines: list[Line]) -> None:
        n = len(solution.players)
        self.shares = lines[:n]
        self.excesses = lines[n:]
        self._spans = []  # before each level, the span of the coalitions fixed so far
        span = Span(n)
        for level in solution.levels:
            self._spans.append(span.signatures)
            for coalition in level.coalitions + level.bounds:
                span.add(coalition.mask)

    def room(self, mask: int, value: Line, is_bound: bool) -> Line:
        """The excess less its floor, were the value this line.

        The floor is the excess of the last level that starts with the coalition outside its span.
        It is 0 for a player's own bound, and for a coalition that is in every span.
        """
        listed = members(mask)
        base = sum((self.shares[i].base for i in listed), Fraction(0))
        slope = sum((self.shares[i].slope for i in listed), Fraction(0))
        excess = Line(base, slope).less(value)
        if is_bound:
            return excess
        free_levels = 0
        for signatures in self._spans:
            if sum(map(signatures.__getitem__, listed)):
                free_levels += 1
        return excess.less(self.excesses[free_levels - 1]) if free_levels else excess


class Pieces:
    def __init__(self, figure: Figure, pre: bool) -> None:
        self._figure = figure
        self._pre = pre
        self._n = len(figure.game.players)
        self._game = cache(figure.at)
        self._solved = cache(self._solve)
        self._meter = Meter()
        self._tangents: dict[tuple[int, Line], None] = {}
        self._has_bounds = figure.game._is_table and not pre

    def _solve(self, at: Fraction) -> tuple[Solution, door.Certificate]:
        """All the points of a curve share one budget, beside the one that each search has."""
        number = self._solved.cache_info().currsize + 1
        with under(f"curve: point {number:,}"):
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
        """Solve the levels' equalities for each share and each level's excess, as lines.

        None if they do not hold on either side of this point.
        """
        solution = self.solution(at)
        count = len(solution.levels)
        rows = [self._equation(everyone(self._n), [0] * count, at)]
        for k, level in enumerate(solution.levels):
            rows += [self._equation(c.mask, unit_vector(k, count), at) for c in level.coalitions]
            rows += [self._equation(c.mask, [0] * count, at) for c in level.bounds]
        reduced, rank = fmpq_mat(rows).rref()
        if rank != self._n + count or any(reduced[k, k] != 1 for k in range(rank)):
            return None
        lines = [
            Line(base=to_fraction(reduced[k, rank]), slope=to_fraction(reduced[k, rank + 1]))
            for k in range(rank)
        ]
        return Extension(solution, lines)

    def _equation(self, mask: int, level: list[int], at: Fraction) -> list[fmpq]:
        """x(S) − the excess of the marked level = the tangent to v(S), as its base and slope."""
        coefficients = indicator(mask, self._n) + [-mark for mark in level]
        return [*map(fmpq, coefficients), *map(to_fmpq, self._tangent(mask, at))]

    def _suspects(self, own: Solution, at: Fraction) -> Iterable[int]:
        """If the extension fails at this point, one of these coalitions shows it."""
        found = self.solution(at)
        if any(level.bounds for level in found.levels + own.levels):
            return range(1, 2**self._n)
        return (c.mask for c in own.characterization_set + found.characterization_set)

    def _end(self, line: Extension, start: Fraction, end: Fraction) -> Fraction:
        """How far from `start` towards `end` the extension stays the nucleolus.

        What is known already gives a first bound: the levels must rise, and no earlier tangent or
        player's bound may be broken. Then Newton's steps draw it in, until none moves it.
        """
        rooms = [high.less(low) for low, high in pairwise(line.excesses)]
        rooms += [line.room(mask, tangent, is_bound=False) for mask, tangent in self._tangents]
        if self._has_bounds:
            singles = [1 << player for player in range(self._n)]
            rooms += [line.room(one, self._tangent(one, start), is_bound=True) for one in singles]
        end = _stop(rooms, start, end)
        while end != start:
            masks = dict.fromkeys(self._suspects(self.solution(start), end))
            self._meter.spend(STEPS_PER_MEMBER * self._n * len(masks))
            cuts = dict.fromkeys((mask, self._tangent(mask, end)) for mask in masks)
            if len(masks) < 2**self._n - 1:  # a whole table would slow every later piece
                self._tangents |= cuts
            rooms = [line.room(mask, tangent, is_bound=False) for mask, tangent in cuts]
            nearer = _stop(rooms, start, end)
            if nearer == end:
                break
            end = nearer
        return end

    def _prove(self, line: Extension, first: Fraction, inside: Fraction, last: Fraction) -> None:
        points = (first, inside, last)
        floors = [[text(excess(at)) for excess in line.excesses] for at in (first, last)]
        if door.accept_piece([self._solved(at)[1] for at in points], floors) != points:
            raise CheckError("the checker read other figures than were meant")

    def _piece_around(
        self, inside: Fraction, low: Fraction, high: Fraction
    ) -> tuple[Fraction, Fraction]:
        """The ends of an accepted piece. At a breakpoint there is none, and both are that point."""
        line = self._extend(inside)
        if line is None:
            return inside, inside
        first = self._end(line, inside, low)
        last = self._end(line, inside, high)
        if not first < inside < last:
            return inside, inside
        self._prove(line, first, inside, last)
        return first, last

    def between(self, low: Fraction, high: Fraction) -> Iterator[Fraction]:
        """The ends of pieces that cover the interval. The checker has accepted each piece."""
        waiting = [(low, high)]
        while waiting:
            low, high = waiting.pop()
            yield from (low, high)
            if low == high:
                continue
            self._meter.spend(STEPS_PER_BYTE * len(text(high - low)))
            first, last = self._piece_around(low + (high - low) * INSIDE, low, high)
            waiting += [(last, high), (low, first)]
