"""Side payments: what turns the production plan's takings into an agreed split."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple


class Payment(NamedTuple):
    payer: int
    payee: int
    amount: Fraction


def side_payments(takings: Sequence[Fraction], shares: Sequence[Fraction]) -> list[Payment]:
    """At most n − 1 payments. Those who hold too much pay those owed, both in the game's order."""
    balance = [held - due for held, due in zip(takings, shares)]
    owed = [player for player in reversed(range(len(balance))) if balance[player] < 0]
    payments = []
    for payer in range(len(balance)):
        while balance[payer] > 0 and owed:
            amount = min(balance[payer], -balance[owed[-1]])
            payments.append(Payment(payer, owed[-1], amount))
            balance[payer] -= amount
            balance[owed[-1]] += amount
            if not balance[owed[-1]]:
                owed.pop()
    return payments
