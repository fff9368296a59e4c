"""The figures of one or more games, added up by name, and how they are printed."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

from ..errors import Rejected
from ..games import Markets, Netting
from ..rationals import Rational
from . import fingerprint
from .blocks import Text, claimed, name
from .figures import Part, pay_for
from .money import Money
from .names import spellings
from .terms import CLAIM, Terms

Totals = dict[str, Rational]


class Payment(NamedTuple):
    payer: str
    payee: str
    amount: Rational


class Account(NamedTuple):
    """As printed, takings + receives − pays + rounding = amount."""

    takings: Rational
    receives: Rational
    pays: Rational
    rounding: Rational
    amount: Rational


def totals(parts: Sequence[Part], figures_of: Callable[[Part], list[Rational]]) -> Totals:
    """Each player's figures, added over the games that it is in. Empty if some game has none."""
    added: Totals = {}
    for part in parts:
        figures = figures_of(part)
        if not figures:
            return {}
        for player, figure in zip(part.game.players, figures):
            added[player] = added.get(player, 0) + figure
    return added


def settle(overpaid: Mapping[str, Rational]) -> list[Payment]:
    """Those who hold too much pay those who are owed, both in the order of the players."""
    owed = [(player, -amount) for player, amount in overpaid.items() if amount < 0]
    owed.reverse()
    payments = []
    for payer, held in overpaid.items():
        left = held
        while left > 0:
            payee, due = owed.pop()
            payments.append(Payment(payer, payee, min(left, due)))
            if due > left:
                owed.append((payee, due - left))
            left -= due
    return payments


class Sums:
    """The figures of some games, by player."""

    def __init__(self, parts: Sequence[Part]) -> None:
        figures: list[Rational] = []
        for part in parts:
            figures += [*part.shares, *part.amounts, *part.alone, *part.takings]
        pay_for(figures)
        self.parts = parts
        self.shares = totals(parts, lambda part: part.shares)
        self.amounts = totals(parts, lambda part: part.amounts)
        self.alone = totals(parts, lambda part: part.alone)
        self.takings = totals(parts, lambda part: part.takings)
        self.overpaid = totals(parts, lambda part: part.overpaid)
        self.payments = settle(self.overpaid)
        sign = parts[0].game.sign
        self.gains = {k: sign * (self.amounts[k] - own) for k, own in self.alone.items()}

    def energy(self) -> tuple[Totals, Totals]:
        """Each member's surplus and need, if all the games are netting games."""
        meters = [part.meters for part in self.parts if part.meters]
        pay_for([0, *(figure for own in meters for figure in own.surplus + own.need)])
        surplus = totals(self.parts, lambda part: part.meters.surplus if part.meters else [])
        need = totals(self.parts, lambda part: part.meters.need if part.meters else [])
        return surplus, need

    def account(self, player: str, money: Money) -> Account:
        takings = money.shown(self.takings[player])
        receives = money.shown(max(0, -self.overpaid[player]))
        pays = money.shown(max(0, self.overpaid[player]))
        amount = money.shown(self.amounts[player])
        return Account(takings, receives, pays, amount - takings - receives + pays, amount)


def _require_one(found: Iterable[object], reason: str) -> None:
    if len(set(found)) > 1:
        raise Rejected(CLAIM, reason)


class Summary(Sums):
    """All the games of a statement, under the sender's terms."""

    def __init__(self, parts: Sequence[Part], terms: Terms) -> None:
        _require_one((part.game.sign for part in parts), "the report adds costs to profits")
        mixed = "the games of the report are not all split by one rule"
        _require_one((part.concept for part in parts), mixed)
        super().__init__(parts)
        self.terms = terms
        self.labels: list[str] = terms.get("labels", [])
        self.concept = parts[0].concept
        self.unit = parts[0].unit
        self.money = Money.fitting(self.shares.values(), self.unit)
        self.fingerprint = fingerprint.of_games([part.fingerprint for part in parts], self.labels)

        self.sense = "cost" if parts[0].game.sign < 0 else "profit"
        self.is_community = all(isinstance(part.game, Netting) for part in parts)
        self.subject = "energy" if self.is_community else self.sense

        games = [part.game for part in parts if isinstance(part.game, Markets)]
        self.players = spellings(self.amounts)
        self.markets = spellings(market for game in games for market in game.markets)
        self._labels = spellings(self.labels)

    def player(self, given: str) -> Text:
        return name(self.players[given])

    def market(self, given: str) -> Text:
        return name(self.markets[given])

    def label(self, given: str) -> Text:
        return claimed(self._labels[given])
