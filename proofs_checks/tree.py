"""Condition 3 by a tree whose leaves bound v from above (versions 2 and 3).

A node holds the coalitions made of all its `required` players and any of its `free` ones.
"""

import re
from collections.abc import Iterator
from fractions import Fraction

from . import work
from .certificate import Tree
from .coalitions import mask_of, members, show
from .document import items, position
from .errors import Malformed
from .games import Game, Markets
from .levels import Floors, failed
from .rationals import longest, number, pay_for

Worth = tuple[dict[int, int], int]  # w by player, and its denominator
_INTEGER = re.compile(r"-?[0-9]+")
_DISCOUNTS = re.compile(r"(?:[0-9]{1,30}+(?: [0-9]{1,30}+)*+)?")
_DISCOUNT_BITS = 100  # of 30 digits


def leaves(nodes: list[object], n: int) -> Iterator[tuple[int, int, object]]:
    """Each leaf's masks. A branch splits its node in two, so the leaves cover every coalition."""
    waiting = [(0, (1 << n) - 1)]
    for k, node in enumerate(nodes):
        if not waiting:
            raise failed("condition 3", f"the tree is complete before its node {k + 1}")
        required, free = waiting.pop()
        if isinstance(node, list):
            yield required, free, node
            continue
        bit = 1 << position(node, f"tree.nodes[{k}]", n)
        if not free & bit:
            raise failed("condition 3", f"the tree branches twice on {show(bit)}")
        waiting += [(required | bit, free ^ bit), (required, free ^ bit)]
    if waiting:
        raise failed("condition 3", "a branch of the tree is missing")


def _discounts(text: object, size: int, free_count: int) -> list[int]:
    """One market's, times `size`: the required players' own, then one for each free player."""
    if not isinstance(text, str) or not _DISCOUNTS.fullmatch(text):
        raise Malformed("tree: a leaf holds whole numbers, one space apart, for each market")
    if not text:
        return [0] * (1 + free_count)
    discounts = [size * int(word) for word in text.split()]
    if len(discounts) != 1 + free_count:
        raise Malformed("tree: a leaf needs one discount, and one more for each free player")
    return discounts


def upper_bound(
    game: Markets, required: int, free: int, leaf: object, step: Fraction
) -> dict[int, int]:
    """w, with v(S) ≤ w(S) on the node, times the game's scale and the denominator of `step`.

    `step` is in units of the game's whole profits. The price β is the best α in the node, less
    `step` times a discount. Any prices give a bound, so none is tested.
    """
    fixed = members(required)
    open_players = members(free)
    players = fixed + open_players
    worth = dict.fromkeys(players, 0)
    unit = step.denominator
    size = step.numerator
    texts = items(leaf, "tree: a leaf", len(game.order))
    price_bits = max(game.profit_bits + unit.bit_length(), size.bit_length() + _DISCOUNT_BITS)
    term_steps = work.product_steps(price_bits, game.demand_bits) + work.product_steps(price_bits)
    gap_steps = work.product_steps(game.profit_bits, unit.bit_length())
    discount_steps = work.product_steps(size.bit_length(), _DISCOUNT_BITS)
    player_steps = 2 + term_steps + gap_steps + discount_steps
    work.spend(len(texts) * (60 + len(game.players) + len(players) * player_steps))
    work.store(3 * len(players), price_bits + game.demand_bits)
    for text, profit, demand, order in zip(texts, game.whole_profit, game.whole_demand, game.order):
        discounts = _discounts(text, size, len(open_players))
        ranked = [player for player in order if player in worth]
        best = unit * profit[ranked[0]] if ranked else 0
        parts = demand.parts
        for player, discount in zip(players, [discounts[0]] * len(fixed) + discounts[1:]):
            worth[player] += parts[player] * (best - discount)
        together = sum(map(parts.__getitem__, fixed))
        buyers = list(zip(discounts, [together, *map(parts.__getitem__, open_players)]))
        for player in ranked:
            gap = best - unit * profit[player]
            buyers = [buyer for buyer in buyers if buyer[0] > gap]
            if not buyers:
                break
            work.spend(16 + len(buyers) * term_steps)
            worth[player] += sum([(discount - gap) * amount for discount, amount in buyers])
    return worth


def _integers(leaf: object, count: int) -> list[int]:
    """A positive denominator, then `count` numerators."""
    work.spend(20 + 4 * count)
    found = []
    for entry in items(leaf, "tree: a leaf", count + 1):
        if type(entry) is int:
            found.append(entry)
        elif isinstance(entry, str) and _INTEGER.fullmatch(entry):
            found.append(int(number(entry, "tree: a leaf")))
        else:
            raise Malformed("tree: a leaf holds integers")
    if found[0] <= 0:
        raise Malformed("tree: a leaf starts with a positive denominator")
    return found


def _bound(game: Game, tree: Tree, required: int, free: int, leaf: object) -> Worth:
    if isinstance(game, Markets) and tree.step is not None:
        pay_for(tree.step, game.profit_scale)
        step = Fraction(tree.step * game.profit_scale)
        pay_for(step, game.scale)
        return upper_bound(game, required, free, leaf, step), game.scale * step.denominator
    unit, *given = _integers(leaf, game.leaf_length or 0)
    worth, denominator = game.leaf_worth(unit, given)
    return {player: worth[player] for player in members(required | free)}, denominator


def check_tree(game: Game, tree: Tree, floors: Floors) -> None:
    """On a leaf the excess is at least the additive x − w, so the two tests of a box apply."""
    n = len(game.players)
    scale = floors.scale(1, n)
    x, floor = floors.in_integers(scale)
    bits = longest([scale, *x, *floor])
    signatures, level_by_length = floors.span.signatures()
    player_steps = 10 + work.product_steps(longest(signatures))

    def needed(players: list[int]) -> int:
        return floor[level_by_length[sum(map(signatures.__getitem__, players)).bit_length()]]

    alone = [needed([i]) for i in range(n)]
    for required, free, leaf in leaves(tree.nodes, n):
        worth, unit = _bound(game, tree, required, free, leaf)
        worth_bits = longest(worth.values())
        work.spend(100 + n * player_steps)
        work.products(2 * n + 1, bits, unit.bit_length())
        work.products(n, scale.bit_length(), worth_bits)
        work.store(n, bits + max(unit.bit_length(), worth_bits))
        gain = {player: x[player] * unit - scale * w for player, w in worth.items()}
        cheapest = [player for player, g in gain.items() if required >> player & 1 or g < 0]
        excess = sum(map(gain.__getitem__, cheapest))
        if excess < needed(cheapest) * unit:
            raise floors.broken_by(mask_of(cheapest))
        for player in members(free):
            if excess + abs(gain[player]) < alone[player] * unit:
                raise floors.broken_by(mask_of(cheapest) ^ (1 << player))
