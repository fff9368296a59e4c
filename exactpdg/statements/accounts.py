"""Who pays whom, to turn what each player takes in under the plan into the agreed amounts."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from ..allocations.rounding import largest_remainder
from ..games import ProductionDistributionGame
from ..games.fields import Vector
from ..games.kind import GrandCoalition

_SLACK = -1  # the node that takes up unused capacity and unserved demand
Arcs = dict[int, set[int]]


@dataclass(frozen=True)
class Payment:
    """One transfer between two players.

    - `payer`: the name of the player who pays.
    - `payee`: the name of the player who is paid.
    - `amount`: how much. It is positive.
    """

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
            payee = owed[-1]
            amount = min(balance[payer], -balance[payee])
            payments.append(Payment(players[payer], players[payee], amount))
            balance[payer] -= amount
            balance[payee] += amount
            if not balance[payee]:
                owed.pop()
    return tuple(payments)


def flows(players: Sequence[str], payments: Sequence[Payment]) -> tuple[Vector, Vector]:
    """What each player receives, and what each pays."""
    received = dict.fromkeys(players, Fraction(0))
    paid = dict.fromkeys(players, Fraction(0))
    for payment in payments:
        received[payment.payee] += payment.amount
        paid[payment.payer] += payment.amount
    return tuple(received.values()), tuple(paid.values())


def _free_arcs(game: ProductionDistributionGame, best: GrandCoalition) -> Arcs:
    """Where more can flow at no loss: the plan's residual arcs with a reduced profit of 0.

    Flow runs from the slack to a player, on to a market, and back to the slack. The nodes are
    numbered like the prices: the players, then the markets.
    """
    n = len(game.players)
    m = len(game.markets)
    prices = best.prices
    used = [Fraction(0)] * (n + m)
    arcs: Arcs = defaultdict(set)
    for product, quantity in best.plan.items():
        i, j = divmod(product, m)
        used[i] += quantity
        used[n + j] += quantity
        if quantity:
            arcs[n + j].add(i)
    for i, row in enumerate(game.profit):
        arcs[i] |= {n + j for j, a in enumerate(row) if a and a == prices[i] + prices[n + j]}
    demands = [sum(column) for column in zip(*game.demand)]
    for node, most in enumerate([*game.capacity, *demands]):
        if prices[node]:  # a resource with a price is used up by every best plan
            continue
        start, end = (_SLACK, node) if node < n else (node, _SLACK)
        if most is None or used[node] < most:
            arcs[start].add(end)
        if used[node]:
            arcs[end].add(start)
    return arcs


def _closes_a_cycle(arcs: Arcs, start: int, first: int) -> bool:
    """Whether a path leads from `first` back to `start`, other than by undoing the arc between."""
    seen = {first, start}
    waiting = list(arcs[first] - {start})
    while waiting:
        node = waiting.pop()
        if start in arcs[node]:
            return True
        waiting += arcs[node] - seen
        seen |= arcs[node]
    return False


def _has_tie(game: ProductionDistributionGame, best: GrandCoalition) -> bool:
    """Whether another plan is as good. Two best plans differ by cycles of flow at no loss."""
    arcs = _free_arcs(game, best)
    players = range(len(game.players))
    return any(_closes_a_cycle(arcs, i, end) for i in players for end in arcs[i])


def accounts(game: ProductionDistributionGame, unit: Fraction | None) -> Accounts:
    """With a unit, the takings are rounded like the shares, so every payment is in whole units."""
    earned = [Fraction(0)] * len(game.players)
    served = []
    best = game._grand_coalition()
    by_market = sorted(best.plan, key=lambda product: product % len(game.markets))
    for product in by_market:
        quantity = best.plan[product]
        i, j = divmod(product, len(game.markets))
        earned[i] += quantity * game.profit[i][j]
        served.append((game.markets[j], game.players[i], quantity, game.profit[i][j]))
    booked = largest_remainder(earned, unit) if unit else earned
    adjustments = tuple(rounded - exact for rounded, exact in zip(booked, earned))
    return Accounts(tuple(earned), adjustments, served, _has_tie(game, best))
