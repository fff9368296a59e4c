"""The coalition an allocation treats worst, by the oracle its game would be solved with."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from heapq import heappop, heappush
from typing import Any, Protocol, TypeAlias

from flint import fmpq

from ..arithmetic.exact import any_number, to_fmpq, to_fraction
from ..games import Coalition, Game, fields, require_game
from ..games.coalitions import everyone
from ..games.integer_markets import IntegerMarkets
from ..games.labelled import by_player
from ..solvers.methods import Engine, run_method
from ..solvers.scheme.fixed_span import Span
from ..solvers.scheme.maschler import Oracle, Point
from ..work.budget import Meter


@dataclass(frozen=True)
class WorstExcess:
    """The least x(S) − v(S), or c(S) − x(S) for costs, over nonempty S other than N."""

    excess: Fraction
    coalition: Coalition


class HasShares(Protocol):
    @property
    def shares(self) -> dict[str, Fraction]: ...


Allocation: TypeAlias = Iterable[Any] | HasShares


def read_shares(game: Game, allocation: Allocation) -> tuple[Fraction, ...]:
    require_game(game)
    given = fields.entries(
        by_player(allocation, game.players), "allocation", len(game.players), "player"
    )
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
        scaled = [to_fmpq(share) * game._sign * engine.scale for share in shares]
        if isinstance(engine, IntegerMarkets):
            excess, mask = _one_market(engine, scaled)
        else:
            excess, mask = (
                _descend(engine, scaled)
                if isinstance(engine, Oracle)
                else engine.worst(scaled, sign_only)
            )
        return WorstExcess(to_fraction(excess / engine.scale), Coalition(mask, game.players))

    return run_method(game, "auto", search)


def blocking_coalitions(
    game: Game, engine: Engine, shares: tuple[Fraction, ...], thorough: bool
) -> list[int]:
    """Some coalitions that do better alone than at a split of v(N).

    A `thorough` search finds one if there is any.
    """
    scaled = [to_fmpq(share) * game._sign * engine.scale for share in shares]
    if isinstance(engine, IntegerMarkets):
        excess, mask = _one_market(engine, scaled)
        return [mask] if excess < 0 else []
    if not isinstance(engine, Oracle):
        return engine.below(scaled, fmpq(0), thorough)
    engine.restrict(Span(engine.n))
    return engine.violated(Point.of(scaled, fmpq(0)))


def _descend(oracle: Oracle, shares: list[fmpq]) -> tuple[fmpq, int]:
    """Ask the oracle for a coalition below the worst so far, until there is none."""
    oracle.restrict(Span(oracle.n))
    meter = Meter()
    masks = [1]
    while masks:
        meter.spend_on_pivots(len(masks), oracle.n)  # finding a coalition costs about a pivot
        least = min(
            (sum((x for i, x in enumerate(shares) if mask >> i & 1), -oracle.value(mask)), mask)
            for mask in masks
        )
        masks = oracle.violated(Point.of(shares, least[0]))
    return least


def _one_market(game: IntegerMarkets, shares: list[fmpq]) -> tuple[fmpq, int]:
    """From the worst player up: as the best member's α rises, players only join its coalition."""
    (profit,), (demand,), (order,) = game.profit, game.demand, game.order

    def candidates() -> Iterator[tuple[fmpq, int]]:
        waiting: list[tuple[fmpq, int]] = []
        paid, served, mask = fmpq(0), 0, 0
        for best in reversed(order):
            while waiting and waiting[0][0] < profit[best]:
                player = heappop(waiting)[1]
                paid, served, mask = (
                    paid + shares[player],
                    served + demand[player],
                    mask | 1 << player,
                )
            excess = paid + shares[best] - profit[best] * (served + demand[best])
            if mask | 1 << best != everyone(game.n):
                yield excess, mask | 1 << best
            else:
                gain, left = max((shares[i] - profit[best] * demand[i], i) for i in order[1:])
                yield excess - gain, everyone(game.n) ^ 1 << left
            if demand[best] or shares[best] < 0:
                heappush(waiting, (shares[best] / demand[best] if demand[best] else fmpq(-1), best))

    return min(candidates())
