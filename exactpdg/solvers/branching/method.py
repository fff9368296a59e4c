"""Run the scheme on what the local search finds, until the tree finds nothing that it missed."""

from itertools import islice
from typing import Any

from flint import fmpq

from ... import limits
from ...games import Game
from ...games.coalitions import everyone, members
from ...work.budget import BudgetSpent
from ...work.progress import report
from ..scheme.fixed_span import Span
from ..scheme.maschler import Level, Point, Scheme
from .floors import Floors
from .leaves import bounds_for
from .local_search import LocalSearch
from .outlook import Outlook
from .tree_search import TreeSearch


class _Raised:
    """An oracle in which a single player, or all but one, is worth more."""

    def __init__(self, search: LocalSearch, mask: int, value: fmpq) -> None:
        self.n = search.n
        self.scale = search.scale
        self.order = search.order
        self._search = search
        self._raised = {mask: value}

    def value(self, mask: int) -> fmpq:
        return self._raised[mask] if mask in self._raised else self._search.value(mask)

    def restrict(self, span: Span) -> None:
        self._search.restrict(span)

    def violated(self, point: Point) -> list[int]:
        return self._search.violated(point)


class Branching:
    def __init__(self, game: Game) -> None:
        limits.within(len(game.players), limits.BRANCHING_PLAYERS, "branching: players")
        bounds = bounds_for(game)
        self.bounds = bounds
        self.n = bounds.n
        self.scale = bounds.scale
        self._meter = bounds.meter
        self._search = LocalSearch(bounds)
        self._tree = TreeSearch(bounds)
        self._outlook = Outlook(bounds, self._tree)

    def nucleolus(self) -> tuple[list[fmpq], list[Level], dict[str, Any]]:
        """For two players or more.

        Only this search is forecast. The others start from floors that are far too high.
        """
        try:
            shares, levels = self._proved()
        except BudgetSpent:
            if self._outlook.has_forecast:
                raise self._outlook.refusal() from None
            raise
        return shares, levels, self._tree.written()

    def _proved(self) -> tuple[list[fmpq], list[Level]]:
        """Each failed attempt meets a new coalition, so they end."""
        number = 0
        while True:
            number += 1
            solved = self._attempt(number)
            if solved is None:
                continue
            shares, levels, floors = solved
            missed = self._tree.shortfalls(floors, self._outlook.review)
            if not missed:
                return shares, levels
            self._search.remember(missed)

    def _attempt(self, number: int) -> tuple[list[fmpq], list[Level], Floors] | None:
        """None if a level falls, which shows that an earlier one overlooked a coalition."""
        n = self.n
        scheme = Scheme(self._search)
        spans = []
        levels: list[Level] = []
        while scheme.rank < n:
            done = f"rank {scheme.rank} of {n}, {self._meter.percent}% of the budget"
            report(f"solving: attempt {number}, {done}")
            spans.append(scheme.span.signatures)
            levels.append(self._next_level(scheme))
            if len(levels) > 1 and levels[-1].excess < levels[-2].excess:
                return None
        shares = scheme.allocation()
        scaled = [share * self.scale for share in shares]
        excesses = [level.excess * self.scale for level in levels]
        return shares, levels, Floors(self.bounds, scaled, excesses, spans)

    def _next_level(self, scheme: Scheme) -> Level:
        before = scheme.pivots
        level = scheme.next_level()
        self._meter.spend_on_pivots(scheme.pivots - before, self.n)
        return level

    def _excess(self, shares: list[fmpq], mask: int) -> fmpq:
        return sum((shares[i] for i in members(mask)), -self._search.value(mask))

    def below(self, shares: list[fmpq], bar: fmpq, thorough: bool = True) -> list[int]:
        """Some proper coalitions with an excess below `bar`. Units are v·scale.

        If the search is `thorough`, an empty list means that there is none.
        """
        span = Span(self.n)
        self._search.restrict(span)
        found = self._search.violated(Point.of(shares, bar))
        if found or not thorough:
            return found
        whole = self._excess(shares, everyone(self.n))
        floors = Floors(self.bounds, shares, [bar], [span.signatures], whole)
        missed = self._tree.shortfalls(floors, self._outlook.show)
        self._search.remember(missed)
        return missed

    def blocking_face(self, mask: int, value: fmpq) -> list[int]:
        """Nothing, if some core point pays this coalition `value`. Else coalitions in the way.

        It tries the nucleolus of that face of the core, since few coalitions are tight there.
        """
        scheme = Scheme(_Raised(self._search, mask, value))
        met: list[int] = []
        while scheme.rank < self.n:
            level = self._next_level(scheme)
            met += level.coalitions
            if level.excess < 0:
                return met
        return self.below([x * self.scale for x in scheme.allocation()], fmpq(0))

    def lowest(self, shares: list[fmpq], wanted: int, most: int) -> list[tuple[fmpq, int]]:
        """The `wanted` least excesses and their ties, with their masks, up to `most` in all.

        The known coalitions set a bar, and the tree looks for others below it, until there is none.
        """
        full = everyone(self.n)
        spans = [Span(self.n).signatures]
        known: dict[int, fmpq] = {}
        missed = [full, 0]
        while missed:
            # The neighbours of a low coalition are often low too.
            near = (mask ^ (1 << player) for mask in missed[:2] for player in range(self.n))
            proper = (mask for mask in (*missed, *near) if 0 < mask < full and mask not in known)
            known |= {mask: self._excess(shares, mask) for mask in proper}
            ranked = sorted((excess, mask) for mask, excess in known.items())
            last = ranked[min(wanted, len(ranked)) - 1][0]
            if len(ranked) >= most and ranked[most - 1][0] == last:
                bar = last  # there is no room for more ties
            else:
                # Any bar above `last` finds its ties.
                higher = (excess for excess, _ in ranked if excess > last)
                bar = next(higher, 2 * abs(last) + 1)
            floors = Floors(self.bounds, shares, [bar], spans, self._excess(shares, full))
            missed = self._tree.shortfalls(floors, self._outlook.show, known)
            if not missed and len(known) < wanted:
                unknown = (mask for mask in range(1, full) if mask not in known)
                missed = list(islice(unknown, wanted))
        return [entry for entry in ranked[:most] if entry[0] <= last]

    def worst(self, shares: list[fmpq], sign_only: bool = False) -> tuple[fmpq, int]:
        """The least excess of a proper coalition, and its mask.

        With `sign_only` it is the least that a local search finds, and only its sign is proved.
        """
        masks = [1]
        while masks:
            least = min((self._excess(shares, mask), mask) for mask in masks)
            masks = self.below(shares, least[0], thorough=not sign_only)
            if sign_only and not masks and least[0] >= 0:
                masks = self.below(shares, fmpq(0))
        return least
