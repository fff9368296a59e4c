"""The coalition an allocation treats worst, by the oracle its game would be solved with."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from heapq import heappop, heappush
from typing import Any, Protocol, TypeAlias

from flint import fmpq

from ..arithmetic.exact import any_number, to_fmpq, to_fraction
from ..games import Coalition, Game, fields, require_game
from ..games.coalitions import everyone, members
from ..games.integer_markets import IntegerMarkets
from ..games.labelled import by_player
from ..solvers.methods import Engine, run_method
from ..solvers.scheme.fixed_span import Span
from ..solvers.scheme.maschler import Oracle, Point
from ..work.budget import Meter


@dataclass(frozen=True)
class WorstExcess:
    """The coalition that an allocation treats worst.

    - `excess`: the least x(S) − v(S), or c(S) − x(S) for costs, over nonempty S other than N.
    - `coalition`: an S that has it.
    """

    excess: Fraction
    coalition: Coalition


class HasShares(Protocol):
    @property
    def shares(self) -> dict[str, Fraction]: ...


Allocation: TypeAlias = Iterable[Any] | HasShares


def read_shares(game: Game, allocation: Allocation) -> tuple[Fraction, ...]:
    require_game(game)
    ordered = by_player(allocation, game.players)
    given = fields.entries(ordered, "allocation", len(game.players), "player")
    return tuple(any_number(share, f"allocation, entry {k}") for k, share in enumerate(given, 1))


def worst_excess(game: Game, allocation: Allocation) -> WorstExcess | None:
    """None for one player. A split of v(N) is in the core exactly when this is not negative.

    >>> worst_excess(ExplicitGame({"A": 1, "B": 2, "A+B": 6}), [5, 1])
    WorstExcess(excess=Fraction(-1, 1), coalition={'B'})
    """
    return least_excess(game, read_shares(game, allocation))


def least_excess(
    game: Game, shares: tuple[Fraction, ...], sign_only: bool = False
) -> WorstExcess | None:
    """`sign_only` spares `branching` the proof that no excess of the same sign is lower."""
    if len(shares) == 1:
        return None

    def search(_: str, engine: Engine) -> WorstExcess:
        scaled = _scaled(game, engine, shares)
        if isinstance(engine, IntegerMarkets):
            excess, mask = _one_market(engine, scaled)
        elif isinstance(engine, Oracle):
            excess, mask = _descend(engine, scaled)
        else:
            excess, mask = engine.worst(scaled, sign_only)
        return WorstExcess(to_fraction(excess / engine.scale), Coalition(mask, game.players))

    return run_method(game, "auto", search)


def blocking_coalitions(
    game: Game, engine: Engine, shares: tuple[Fraction, ...], thorough: bool
) -> list[int]:
    """Some coalitions that do better alone than at a split of v(N).

    A `thorough` search finds one if there is any.
    """
    scaled = _scaled(game, engine, shares)
    if isinstance(engine, IntegerMarkets):
        excess, mask = _one_market(engine, scaled)
        return [mask] if excess < 0 else []
    if not isinstance(engine, Oracle):
        return engine.below(scaled, fmpq(0), thorough)
    engine.restrict(Span(engine.n))
    return engine.violated(Point.of(scaled, fmpq(0)))


def _scaled(game: Game, engine: Engine, shares: tuple[Fraction, ...]) -> list[fmpq]:
    """The shares as the engine sees them: in its units, and with costs negated."""
    return [to_fmpq(share) * game._sign * engine.scale for share in shares]


def _descend(oracle: Oracle, shares: list[fmpq]) -> tuple[fmpq, int]:
    """Ask the oracle for a coalition below the worst so far, until there is none."""

    def excess(mask: int) -> fmpq:
        return sum((shares[i] for i in members(mask)), -oracle.value(mask))

    oracle.restrict(Span(oracle.n))
    meter = Meter()
    masks = [1]
    while masks:
        meter.spend_on_pivots(len(masks), oracle.n)  # finding a coalition costs about a pivot
        least, worst = min((excess(mask), mask) for mask in masks)
        masks = oracle.violated(Point.of(shares, least))
    return least, worst


def _one_market(game: IntegerMarkets, shares: list[fmpq]) -> tuple[fmpq, int]:
    return min(_worst_by_leader(game, shares))


def _worst_by_leader(game: IntegerMarkets, shares: list[fmpq]) -> Iterator[tuple[fmpq, int]]:
    """For each player, the least excess of a coalition that it leads, and that coalition.

    A member lowers the excess if its share for a unit of demand is below the leader's α. Leaders
    are taken from the worst up, so α only rises, and a player who has joined never leaves.
    """
    (profit,) = game.profit
    (demand,) = game.demand
    (order,) = game.order
    waiting: list[tuple[fmpq, int]] = []  # by the α above which each would join
    paid = fmpq(0)
    served = 0
    joined = 0
    for leader in reversed(order):
        while waiting and waiting[0][0] < profit[leader]:
            _, player = heappop(waiting)
            paid += shares[player]
            served += demand[player]
            joined |= 1 << player
        mask = joined | (1 << leader)
        excess = paid + shares[leader] - profit[leader] * (served + demand[leader])
        if mask == everyone(game.n):
            # N does not count, so the member who lowers the excess least stays out.
            gain, left = max((shares[i] - profit[leader] * demand[i], i) for i in order[1:])
            excess -= gain
            mask ^= 1 << left
        yield excess, mask
        if demand[leader]:
            heappush(waiting, (shares[leader] / demand[leader], leader))
        elif shares[leader] < 0:
            heappush(waiting, (fmpq(-1), leader))  # it joins at any α
