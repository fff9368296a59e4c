"""How large the rest of a tree is, by a walk down a sample of it."""

from collections import defaultdict
from random import Random
from typing import NamedTuple

from .bounds import Bounds
from .floors import Floors
from .nodes import Node, Open
from .tree_search import split

WEIGHT = 1 << 16  # of a node that stands only for itself
COUNTLESS = 2**32  # nodes, at which a walk stops. No budget or file has room for so many.


class _Sampled(NamedTuple):
    node: Node
    weight: int  # the nodes that it stands for, times WEIGHT


def nodes_below(
    bounds: Bounds, floors: Floors, nodes: list[Node], width: int, random: Random
) -> int:
    """About how many nodes the trees below these open ones have, up to COUNTLESS.

    The walk goes down one depth at a time, and keeps at most `width` nodes at each. The others'
    weight passes to those kept. It works on copies, and spends none of the budget.
    """
    by_free_players: dict[int, list[_Sampled]] = defaultdict(list)
    for node in nodes:
        copy = Node(node.required, node.free, node.start)
        by_free_players[int(node.free.sum())].append(_Sampled(copy, WEIGHT))
    total = 0
    for count in range(bounds.n, -1, -1):
        sample = _thinned(by_free_players.pop(count, []), width, random)
        total += sum(weight for _, weight in sample)
        if total >= COUNTLESS * WEIGHT:
            return COUNTLESS
        if not sample or not count:
            continue
        with bounds.meter.aside():
            outcomes = bounds.close([node for node, _ in sample], floors)
        for (node, weight), outcome in zip(sample, outcomes):
            if isinstance(outcome, Open):
                split(node, outcome, floors)
                by_free_players[count - 1] += [_Sampled(child, weight) for child in node.children]
    return total // WEIGHT


def _thinned(sample: list[_Sampled], width: int, random: Random) -> list[_Sampled]:
    """At most `width` nodes with the same total weight, each kept in proportion to its own.

    The weights are laid end to end, and a comb of `width` teeth is put on them at a random place.
    """
    if len(sample) <= width:
        return sample
    random.shuffle(sample)
    spacing = sum(weight for _, weight in sample) // width
    reached = random.randrange(spacing)
    kept = []
    for node, weight in sample:
        teeth, reached = divmod(reached + weight, spacing)
        if teeth:
            kept.append(_Sampled(node, teeth * spacing))
    return kept
