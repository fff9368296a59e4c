"""One market in symbols. Players are 1 to n, best first."""

from collections.abc import Collection, Iterator
from itertools import combinations
from typing import Any

from sympy import Symbol

Expression = Any


class Market:
    def __init__(self, n: int) -> None:
        self.n = n
        self.players = frozenset(range(1, n + 1))
        self.profit = {i: Symbol(f"alpha_{i}") for i in self.players}
        self.demand = {i: Symbol(f"d_{i}") for i in self.players}

    def best(self, coalition: Collection[int]) -> Expression:
        return self.profit[min(coalition)] if coalition else 0

    def value(self, coalition: Collection[int]) -> Expression:
        return self.best(coalition) * sum(self.demand[i] for i in coalition)


def subsets(players: Collection[int]) -> Iterator[frozenset[int]]:
    for size in range(len(players) + 1):
        yield from map(frozenset, combinations(sorted(players), size))
