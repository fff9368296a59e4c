"""Formulas for the one-market Shapley value, and their difference from its definition."""

from collections.abc import Callable, Iterator
from math import comb, factorial

from sympy import Rational

from .market import Expression, Market, subsets


def _beta(n: int, size: int) -> Expression:
    """The chance that a given coalition of this size forms, with a given member coming last."""
    return Rational(factorial(size - 1) * factorial(n - size), factorial(n))


def definition(market: Market, i: int) -> Expression:
    return sum(
        _beta(market.n, len(rest) + 1) * (market.value(rest | {i}) - market.value(rest))
        for rest in subsets(market.players - {i})
    )


def _formula(market: Market, i: int, sign: int) -> Expression:
    """The paper's formula, with `sign` times α_i − α_h in its last sum."""
    n = market.n
    alpha = market.profit
    d = market.demand

    def weight(free: int, size: int) -> Expression:
        return sum(comb(free, k) * _beta(n, k + size) for k in range(free + 1))

    total = alpha[i] * d[i] * Rational(1, n)
    total += sum(d[i] * alpha[h] * weight(n - h - 1, 2) for h in range(1, i))
    for h in range(i + 1, n + 1):
        behind = sum(d[j] * weight(n - h - 1, 3) for j in range(h + 1, n + 1))
        total += alpha[i] * d[i] * weight(n - h, 2)
        total += sign * (alpha[i] - alpha[h]) * (d[h] * weight(n - h, 2) + behind)
    return total


def printed(market: Market, i: int) -> Expression:
    """The paper's formula, with α_h − α_i in its last sum."""
    return _formula(market, i, -1)


def corrected(market: Market, i: int) -> Expression:
    """The same with α_i − α_h."""
    return _formula(market, i, 1)


def closed_form(market: Market, i: int) -> Expression:
    """The form that `exactpdg.shapley_value` evaluates, in linear time after a sort."""
    alpha = market.profit
    d = market.demand
    total = 0
    for h in market.players:
        behind = sum(d[k] for k in market.players if k > h)
        if i <= h:
            share = d[i] + behind * Rational(1, h * (h + 1))
        else:
            chance_of_a_better_member = Rational(h, h + 1)
            share = d[i] * chance_of_a_better_member
        total += (alpha[h] - alpha.get(h + 1, 0)) * share
    return total


def errors(market: Market, formula: Callable[[Market, int], Expression]) -> Iterator[Expression]:
    for i in sorted(market.players):
        yield formula(market, i) - definition(market, i)
