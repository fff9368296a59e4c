"""Who pays whom, to turn what each player takes in under the plan into the agreed amounts."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from ..allocations.rounding import largest_remainder
from ..games import ProductionDistributionGame
from ..games.fields import Vector


@dataclass(frozen=True)
class Payment:
    payer: str
    payee: str
    amount: Fraction


class Accounts(NamedTuple):
    """`plan` has markets, players, quantities and unit profits. In a `tie`, another is as good."""

    takings: Vector
    adjustments: Vector
    plan: list[tuple[str, str, Fraction, Fraction]]
    tie: bool


def side_payments(
    players: Sequence[str], takings: Vector, adjustments: Vector, due: Vector
) -> tuple[Payment, ...]:
    """At most n − 1 payments. Those who hold too much pay those owed, both in the game's order."""
    balance = [has + added - gets for has, added, gets in zip(takings, adjustments, due)]
    owed = [player for player in reversed(range(len(balance))) if balance[player] < 0]
    payments = []
    for payer in range(len(balance)):
        while balance[payer] > 0 and owed:
            amount = min(balance[payer], -balance[owed[-1]])
            payments.append(Payment(players[payer], players[owed[-1]], amount))
            balance[payer] -= amount
            balance[owed[-1]] += amount
            if not balance[owed[-1]]:
                owed.pop()
    return tuple(payments)


def flows(players: Sequence[str], payments: Sequence[Payment]) -> tuple[Vector, Vector]:
    """What each player receives, and what each pays."""
    received, paid = (dict.fromkeys(players, Fraction(0)) for _ in range(2))
    for payment in payments:
        received[payment.payee] += payment.amount
        paid[payment.payer] += payment.amount
    return tuple(received.values()), tuple(paid.values())


def _has_tie(game: ProductionDistributionGame, plan: dict[int, Fraction], prices: Vector) -> bool:
    """Whether flow can go round a cycle at no loss. Nodes are the resources, and −1 for slack."""
    n, m = len(game.players), len(game.markets)
    used = [Fraction(0)] * (n + m)
    arcs: dict[int, set[int]] = defaultdict(set)
    for product, quantity in plan.items():
        i, j = divmod(product, m)
        used[i], used[n + j] = used[i] + quantity, used[n + j] + quantity
        arcs[n + j] |= {i} if quantity else set()
    for i, row in enumerate(game.profit):
        arcs[i] |= {n + j for j, a in enumerate(row) if a and a == prices[i] + prices[n + j]}
    for r, most in enumerate([*game.capacity, *map(sum, zip(*game.demand))]):
        more, less = ((-1, r), (r, -1)) if r < n else ((r, -1), (-1, r))
        for (start, end), is_open in ((more, most is None or used[r] < most), (less, used[r])):
            if is_open and not prices[r]:
                arcs[start].add(end)

    def returns(start: int, first: int) -> bool:
        seen, waiting = {first, start}, list(arcs[first] - {start})
        while waiting:
            if start in arcs[node := waiting.pop()]:
                return True
            waiting += arcs[node] - seen
            seen |= arcs[node]
        return False

    return any(returns(i, end) for i in range(n) for end in arcs[i])


def accounts(game: ProductionDistributionGame, unit: Fraction | None) -> Accounts:
    """With a unit, the takings are rounded like the shares, so every payment is in whole units."""
    earned, served, best = [Fraction(0)] * len(game.players), [], game._grand_coalition()
    for product, quantity in sorted(best.plan.items(), key=lambda e: e[0] % len(game.markets)):
        i, j = divmod(product, len(game.markets))
        earned[i] += quantity * game.profit[i][j]
        served.append((game.markets[j], game.players[i], quantity, game.profit[i][j]))
    booked = largest_remainder(earned, unit) if unit else earned
    adjustments = tuple(rounded - exact for rounded, exact in zip(booked, earned))
    return Accounts(tuple(earned), adjustments, served, _has_tie(game, best.plan, best.prices))
