"""A statement's figures, from a certificate and the unit of rounding."""

import hashlib
import re
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any

from ..certificate import Certificate, read_owen
from ..coalitions import Additive, members, read_coalition
from ..document import record
from ..errors import Malformed, Rejected
from ..production import proved_value, worth
from ..rationals import Rational, common_denominator, number, scaled, text

CLAIM = "statement"
GAME_LINE = re.compile(r'\n( "game": [^\n]*\n)')
ENUMERATED_STEPS = 2**19
Payment = tuple[str, str, Rational]


def nearest(amount: Rational) -> int:
    """A half goes away from zero."""
    whole = (2 * abs(amount.numerator) + amount.denominator) // (2 * amount.denominator)
    return -whole if amount < 0 else whole


def rounded(amounts: list[Rational], unit: Rational | None) -> list[Rational]:
    """By largest remainder, the earlier player first in a tie."""
    if unit is None:
        return amounts
    counts, remainders = map(list, zip(*(divmod(amount, unit) for amount in amounts)))
    ranked = sorted(range(len(amounts)), key=remainders.__getitem__, reverse=True)
    for player in ranked[: nearest(Fraction(sum(amounts), unit)) - sum(counts)]:
        counts[player] += 1
    return [count * unit for count in counts]


def settle(surplus: Mapping[str, Rational]) -> list[Payment]:
    """Those who hold too much pay those who are owed, both in the order of the players."""
    owed = [(name, -amount) for name, amount in reversed(list(surplus.items())) if amount < 0]
    payments = []
    for payer, left in surplus.items():
        while left > 0:
            payee, due = owed.pop()
            payments.append((payer, payee, min(left, due)))
            owed += [(payee, due - left)] * (due > left)
            left -= due
    return payments


def sha256(source: str) -> str:
    return hashlib.sha256(source.encode(errors="replace")).hexdigest()


def read_unit(given: object) -> Rational | None:
    if (unit := None if given is None else number(given, "unit")) is not None and unit <= 0:
        raise Malformed("unit: must be positive")
    return unit


class Part:
    """One game's figures, with costs as positive amounts. `terms` are the sender's additions."""

    def __init__(
        self, proof: Certificate, written: str, unit: object, terms: Mapping[str, Any]
    ) -> None:
        game = self.game = proof.game
        self._proof, self.terms, self.concept = proof, terms, proof.concept
        self.unit, line = read_unit(unit), GAME_LINE.search(written)
        self.fingerprint = sha256(line[1] if line else written)
        self.shares = [game.sign * share for share in proof.allocation]
        self.amounts = rounded(self.shares, self.unit)
        self.alone = [game.sign * self._value(1 << i) for i in range(len(self.shares))]
        self.served = game.served(proof.owen[1]) if proof.owen else None
        self.takings: list[Rational] = [] if self.served is None else [0] * len(self.shares)
        for _, player, quantity, margin in self.served or ():
            self.takings[player] += quantity * margin
        self.surplus = (
            [a - b for a, b in zip(rounded(self.takings, self.unit), self.amounts)]
            if self.takings
            else []
        )
        self.cash = [a - b for a, b in zip(self.takings, self.surplus)] or self.amounts
        self.has_core = not proof.levels or proof.levels[0].excess >= 0
        self.leaving = self._leaving()

    def _value(self, mask: int) -> Rational:
        """By the game's formula, or by a plan and prices in the terms."""
        game = self.game
        if mask.bit_count() == 1 and (own := game.alone(mask.bit_length() - 1)) is not None:
            return own
        if game.value_steps is not None or (technology := game.technology) is None:
            return game.value(mask)
        for entry in self.terms.get("values", ()):
            given = record(entry, "values", "members best")
            if read_coalition(given["members"], "values", len(game.players)) == mask:
                prices, plan = read_owen(given["best"], technology)
                bound = worth(technology, prices, "a price vector", CLAIM)
                return proved_value(technology, {mask: plan}, [bound], mask)
        raise Rejected(CLAIM, "a value that the statement uses has no plan and prices")

    def _leaving(self) -> tuple[int, Rational] | None:
        """The group that the terms say does better apart, and by how much in cash."""
        if self.terms.get("leaving") is None:
            return None
        mask = read_coalition(self.terms["leaving"], "leaving", len(self.cash))
        gain = self._value(mask) - self.game.sign * sum(self.cash[i] for i in members(mask))
        if gain <= 0:
            raise Rejected(CLAIM, "the group that is said to do better by leaving does not")
        return mask, gain

    def risk(self) -> Rational:
        """No group gains more than this by leaving with the cash, if the core is not empty.

        A group in the span of the levels that rounding leaves alone keeps its excess. Any other
        has at least the next level's, less all that rounding takes away.
        """
        game, levels, n = self.game, self._proof.levels, len(self.cash)
        moves = [game.sign * (ends - share) for ends, share in zip(self.cash, self.shares)]
        if not levels or not (lost := -sum(move for move in moves if move < 0)):
            return 0
        moved = Additive(scaled(moves, common_denominator(moves, n)))
        first = next(
            level
            for level in levels
            if moved.total
            or any(moved(mask) for mask, _ in level.coalitions)
            or any(moves[player] for player, _ in level.bounds)
        )
        if lost > first.excess and game.value_steps and game.value_steps << n <= ENUMERATED_STEPS:
            scale = common_denominator(self.cash, n)
            paid = Additive(scaled(self.cash, game.sign * scale))
            return max(game.value(s) - Fraction(paid(s), scale) for s in range(1, 2**n - 1))
        return lost - first.excess


def totals(parts: Sequence[Part], key: str) -> dict[str, Rational]:
    """Each player's figures, added over the games that it is in."""
    added: dict[str, Rational] = {name: 0 for part in parts for name in part.game.players}
    for part in parts:
        for name, amount in zip(part.game.players, getattr(part, key)):
            added[name] += amount
    return added


def fingerprint(parts: Sequence[Part], labels: Sequence[str]) -> str:
    if not labels:
        return parts[0].fingerprint
    return sha256("".join(f"{part.fingerprint} {label}\n" for part, label in zip(parts, labels)))


def check_totals(parts: Sequence[Part], labels: Sequence[str], stated: Mapping[str, Any]) -> None:
    """The figures that another program worked out are these. Its amounts are in lowest terms."""

    def texts(amounts: Iterable[Rational]) -> list[str]:
        return list(map(text, amounts))

    amounts, alone, takings = (totals(parts, key) for key in ("amounts", "alone", "takings"))
    sign, surplus = parts[0].game.sign, totals(parts, "surplus")
    own: dict[str, object] = {
        "players": list(amounts),
        "allocation": texts(totals(parts, "shares").values()),
        "amounts": texts(amounts.values()),
        "stand_alone": texts(alone.values()),
        "gains": texts(sign * (amounts[name] - alone[name]) for name in amounts),
        "fingerprint": fingerprint(parts, labels),
    }
    if all(part.takings for part in parts):
        own["takings"] = texts(takings.values())
        own["adjustments"] = texts(amounts[k] + surplus[k] - takings[k] for k in amounts)
        own["payments"] = [[payer, payee, text(x)] for payer, payee, x in settle(surplus)]
    for key in own.keys() | stated.keys():
        if own.get(key) != stated.get(key):
            raise Rejected(CLAIM, f"the {key.replace('_', '-')} figures are not the certificate's")


def check_figures(part: Part, stated: Mapping[str, Any], shortfall: str | None) -> None:
    """The same for one game, whose group `leaving` is said to gain `shortfall`."""
    check_totals([part], [], stated)
    if shortfall != (part.leaving and text(part.leaving[1])):
        raise Rejected(CLAIM, "the gain from leaving is not the certificate's")
