"""The appendix's oracle: shortest paths in the framework of Könemann and Toth.

For each index vector there is a directed acyclic graph whose source-to-sink paths are the
coalitions with those leaders, and a path's length is the coalition's excess. S lies outside the
span when w(S) ≠ 0 for some w of the complement's basis, and then w(S) is nonzero modulo one of any
primes whose product exceeds ‖w‖₁. So each node is split by the residue carried so far.

This shares no logic with `separation`, so that each can test the other.
"""

from collections.abc import Iterator
from itertools import count

from flint import fmpq, fmpz

from ... import limits
from ...games.integer_markets import IntegerMarkets
from ..scheme.fixed_span import Span
from ..scheme.maschler import Point

Graph = tuple[frozenset[int], dict[int, int]]  # the leaders; Σ_j α_{i_j,j}·d_ij for each member


def _graphs(game: IntegerMarkets) -> list[Graph]:
    """One for each feasible set of leaders: its prices, and so its nodes, follow from that set."""
    graphs: dict[frozenset[int], dict[int, int]] = {frozenset(): dict.fromkeys(range(game.n), 0)}
    for profit, demand in zip(game.profit, game.demand):
        longer = {}
        for leaders, earned in graphs.items():
            to_beat = max((profit[leader] for leader in leaders), default=-1)
            choices = {leaders | {i}: profit[i] for i in earned if profit[i] > to_beat}
            if leaders:
                choices[leaders] = to_beat  # one of them leads this market too
            for chosen, price in choices.items():
                longer[chosen] = {
                    i: total + price * demand[i]
                    for i, total in earned.items()
                    if profit[i] <= price
                }
            limits.within(len(longer), limits.DYNAMIC_PROGRAM_GRAPHS, "dynamic-program: graphs")
        graphs = longer
    return list(graphs.items())


def _primes_beyond(bound: int) -> Iterator[int]:
    """The first primes whose product exceeds `bound`."""
    product = 1
    for candidate in count(2):
        if product > bound:
            return
        if fmpz(candidate).is_prime():
            product *= candidate
            yield candidate


def _shortest_paths(
    leaders: frozenset[int], length: dict[int, int], w: list[int], prime: int
) -> dict[int, tuple[int, int]]:
    """For each residue at the sink, the least length and the path's coalition.

    The source's arcs pay each distinct leader once, and the leaders are not nodes. Every node has
    an arc to every later one, so `reach`, the best over all earlier nodes, is a node's distance.
    """
    start = sum(length[i] for i in leaders), sum(1 << i for i in leaders)
    reach = {sum(w[i] for i in leaders) % prime: start}
    for node, arc in length.items():
        if node not in leaders:
            for residue, (distance, path) in list(reach.items()):
                onward = (residue + w[node]) % prime
                label = (distance + arc, path | (1 << node))
                reach[onward] = min(label, reach.get(onward, label))
    return reach


class DynamicProgramOracle:
    def __init__(self, game: IntegerMarkets) -> None:
        limits.within(game.n, limits.DYNAMIC_PROGRAM_PLAYERS, "dynamic-program: players")
        self.n = game.n
        self.scale = game.scale
        self.order = game.leaders_last()
        self._game = game
        self._graphs = _graphs(game)

    def value(self, mask: int) -> fmpq:
        return fmpq(self._game.value(mask))

    def restrict(self, span: Span) -> None:
        self._congruences = [
            (w, prime) for w in span.complement for prime in _primes_beyond(sum(map(abs, w)))
        ]

    def violated(self, point: Point) -> list[int]:
        found = set()
        for leaders, earned in self._graphs:
            length = {i: point.shares[i] - point.denominator * own for i, own in earned.items()}
            # Modulo 1 all paths have one residue, so this ignores the span.
            shortest, _ = _shortest_paths(leaders, length, [0] * self.n, 1)[0]
            if shortest >= point.excess:
                continue
            best = min(self._paths_outside(leaders, length), default=None)
            if best is not None and best[0] < point.excess:
                found.add(best)
        return [path for _, path in sorted(found)[: 2 * self.n]]

    def _paths_outside(
        self, leaders: frozenset[int], length: dict[int, int]
    ) -> Iterator[tuple[int, int]]:
        """The shortest path for each nonzero residue of each congruence."""
        for w, prime in self._congruences:
            for residue, label in _shortest_paths(leaders, length, w, prime).items():
                if residue:
                    yield label
