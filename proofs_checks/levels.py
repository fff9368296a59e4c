"""Conditions 1 and 2: the levels are tight and balanced. Also what condition 3 is to show."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from . import work
from .certificate import Level
from .coalitions import Additive, show
from .errors import Rejected
from .rationals import (
    Rational,
    common_denominator,
    in_integers,
    length,
    longest,
    pay_for,
    quotient,
    scaled,
    text,
    total,
)
from .span import Span, Vector

Value = Callable[[int], Rational]
Listed = tuple[int, Rational, Rational]  # a coalition, its weight λ, and its stated x(S) − v(S)


def failed(condition: str, reason: str) -> Rejected:
    return Rejected("optimality", f"{condition}: {reason}")


def check_total(x: list[Rational], value: Value) -> None:
    paid = total(x)
    earned = value((1 << len(x)) - 1)
    if paid != earned:
        pay_for(paid, earned)
        raise failed("efficiency", f"the total of the shares is off by {text(paid - earned)}")


def _check_tight(
    mask: int, k: int, paid: int, scale: int, value: Rational, stated: Rational
) -> None:
    """The excess is `paid` over `scale`, less `value`. Reducing the first would take a long gcd."""
    pay_for(value, stated)
    due = value + stated
    work.products(2, max(paid.bit_length(), scale.bit_length()), length(due))
    if paid * due.denominator != due.numerator * scale:
        share = quotient(paid, scale)
        pay_for(share, value)
        reason = f"{show(mask)} of level {k} has excess {text(share - value)}, not {text(stated)}"
        raise failed("condition 1", reason)


def _due_excess(level: Level, mask: int, divisors: list[Rational] | None) -> Rational:
    if divisors is None:
        return level.excess
    if not divisors[mask]:
        raise failed("condition 1", f"{show(mask)} has no weighted excess")
    pay_for(level.excess, divisors[mask])
    return level.excess * divisors[mask]


def _listed(level: Level, divisors: list[Rational] | None) -> list[Listed]:
    """A bound on player i counts as the coalition {i} with stated excess 0."""
    listed = [
        (mask, weight, _due_excess(level, mask, divisors)) for mask, weight in level.coalitions
    ]
    return listed + [(1 << player, weight, 0) for player, weight in level.bounds]


def _check_rise(level: Level, k: int, previous: Rational) -> None:
    """Level k's coalitions lie outside L_(k−2), so condition 3 holds them to the level before."""
    pay_for(level.excess, previous)
    if level.excess < previous:
        raise below_level(level.coalitions[0][0], k - 1, previous)


def check_levels(
    x: list[Rational],
    value: Value,
    levels: list[Level],
    anchor: int,
    divisors: list[Rational] | None = None,
) -> Span:
    """Check conditions 1 and 2, and return the chain of spans. `divisors` are version 5's w(S)."""
    shares, scale = in_integers(x)
    paid = Additive(shares)
    span = Span(len(x), anchor)
    for k, level in enumerate(levels, 1):
        if not level.coalitions:
            raise failed("condition 1", f"level {k} has no coalition")
        claims = _listed(level, divisors)
        weights, _ = in_integers([weight for _, weight, _ in claims])
        weight_bits = longest(weights)
        balance: Vector = defaultdict(int)
        for (mask, _, stated), weight in zip(claims, weights):
            part = span.outside(mask)
            if not part:
                raise failed("condition 1", f"{show(mask)} of level {k} lies in L_{k - 1}")
            _check_tight(mask, k, paid(mask), scale, value(mask), stated)
            if weight <= 0:
                raise failed("condition 2", f"{show(mask)} of level {k} has no positive weight")
            span.pay(2 * len(part), weight_bits)
            for axis, amount in part.items():
                balance[axis] += weight * amount
        if any(balance.values()):
            listed = ", ".join(show(mask) for mask, _, _ in claims[:6])
            raise failed("condition 2", f"the weights of level {k} ({listed}) do not balance")
        if k > 1:
            _check_rise(level, k, levels[k - 2].excess)
        for mask, _, _ in claims:
            span.add(mask, k)
    return span


def below_level(mask: int, k: int, excess: Rational) -> Rejected:
    reason = f"{show(mask)} lies outside L_{k - 1}, and its excess is not shown to reach"
    return failed("condition 3", f"{reason} {text(excess)}, that of level {k}")


@dataclass
class Floors:
    """Condition 3, for rising ε: every coalition S has excess ≥ ε at its entry level t(S)."""

    x: list[Rational]
    excesses: list[Rational]
    span: Span

    def in_integers(self, scale: int) -> tuple[list[int], list[int]]:
        """x and ε_0, ε_1, … times `scale`. ε_0 is for N and ∅, whose excess is 0."""
        floors = scaled(self.excesses, scale)
        return scaled(self.x, scale), [min([0, *floors]), *floors]

    def scale(self, game_scale: int, copies: int) -> int:
        return common_denominator([*self.x, *self.excesses, Fraction(1, game_scale)], copies)

    def broken_by(self, mask: int) -> Rejected:
        k = max(1, self.span.entry_level(mask))
        return below_level(mask, k, self.excesses[k - 1] if self.excesses else 0)
