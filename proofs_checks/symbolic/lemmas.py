"""The identities in the proofs of Lemmas 3 and 7. Each yields expressions that must be zero."""

from collections.abc import Callable, Iterator

from sympy import Rational, Symbol

from .market import Expression, Market, subsets

Point = dict[int, Expression]
Players = frozenset[int]
EXCESS = Symbol("epsilon")
INCREASE = Symbol("mu")


def step(x: Point, fixed: Players, increase: Expression) -> Point:
    """Lemma 7's update of x."""
    moved = {i: share if i in fixed else share - increase for i, share in x.items()}
    return moved | {1: x[1] + increase * (len(x) - 1 - len(fixed))}


def dual(players: Players, minimiser: Players) -> list[tuple[Players, int]]:
    """The weights y in the proof of Lemma 7."""
    return [(minimiser, 1), *((players - {i}, 1) for i in minimiser), (players, -len(minimiser))]


def _states(market: Market) -> Iterator[tuple[Players, Point]]:
    """Every F, with the most general x that pays out v(N) and satisfies H_k."""
    others = market.players - {1}
    whole = market.value(market.players)
    for fixed in subsets(others):
        if fixed != others:
            x = {i: whole - market.value(market.players - {i}) - EXCESS for i in others - fixed}
            x |= {i: Symbol(f"x_{i}") for i in fixed}
            yield fixed, x | {1: whole - sum(x.values())}


def step_keeps_invariants(
    market: Market, update: Callable[[Point, Players, Expression], Point] = step
) -> Iterator[Expression]:
    """For any μ the step keeps x(N) and the fixed shares, and H_k holds at ε + μ."""
    for fixed, x in _states(market):
        moved = update(x, fixed, INCREASE)
        yield sum(moved.values()) - market.value(market.players)
        for i in market.players - {1}:
            rest = market.players - {i}
            if i in fixed:
                yield moved[i] - x[i]
            else:
                yield sum(moved[k] for k in rest) - market.value(rest) - (EXCESS + INCREASE)


def dual_balances(
    market: Market, weights: Callable[[Players, Players], list[tuple[Players, int]]] = dual
) -> Iterator[Expression]:
    """For every F and S̄, A·y = 0, and y's objective value is ε + μ with μ the ratio of S̄."""
    for fixed, x in _states(market):
        for minimiser in subsets(market.players - {1}):
            if minimiser <= fixed:
                continue
            y = weights(market.players, minimiser)
            for i in market.players:
                yield sum(weight for coalition, weight in y if i in coalition)
            known = [market.players, *(market.players - {i} for i in fixed)]
            objective = 0
            for coalition, weight in y:
                if coalition in known:
                    objective -= weight * sum(x[i] for i in coalition)
                else:
                    objective -= weight * market.value(coalition)
            open_weight = sum(weight for coalition, weight in y if coalition not in known)
            slack = sum(x[i] for i in minimiser) - market.value(minimiser) - EXCESS
            increase = slack * Rational(1, 1 + len(minimiser - fixed))
            yield objective - open_weight * (EXCESS + increase)


def condition_iii(market: Market, i: int) -> Expression:
    """The sum over k ≠ i of the terms that Lemma 3's condition (iii) sets to zero."""
    rest = market.players - {i}
    return sum(market.demand[k] * (market.best(market.players) - market.best(rest)) for k in rest)


def singleton_identity(
    market: Market, terms: Callable[[Market, int], Expression] = condition_iii
) -> Iterator[Expression]:
    """v(N) − v(N∖i) − d_i·α^N is that sum. Adding up markets gives the identity in Lemma 3."""
    for i in market.players:
        marginal = market.value(market.players) - market.value(market.players - {i})
        yield marginal - market.demand[i] * market.best(market.players) - terms(market, i)
