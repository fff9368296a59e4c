"""The certificate's shape, as docs/certificate.md gives it. Nothing here is believed yet."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from . import limits, work
from .coalitions import read_coalition
from .document import items, position, record
from .errors import Malformed, Rejected, quoted
from .games import Game, Markets, Netting, Table, Technology, read_game
from .games.game import Plan
from .games.markets import limit_players
from .rationals import Rational, number, numbers
from .span import Span
from .weights import NAMES, read_weights

FORMAT = "exactpdg-certificate"
VERSIONS = (1, 2, 3, 4, 5)
OWEN_VERSION = 4
WEIGHTED_VERSION = 5


@dataclass
class Level:
    """An excess ε, coalitions with their weights λ, and players held at their own value."""

    excess: Rational
    coalitions: list[tuple[int, Rational]]
    bounds: list[tuple[int, Rational]]


@dataclass
class Tree:
    """In version 2, the unit of the leaves' discounts. The nodes are in preorder, still unread."""

    step: Rational | None
    nodes: list[object]


@dataclass
class Certificate:
    game: Game
    concept: str
    allocation: list[Rational]  # negated for a cost game, like the game's values
    levels: list[Level]
    least_core: tuple[list[Rational], Level] | None = None
    owen: tuple[list[Rational], Plan] | None = None
    period_prices: object = None  # Owen's, in a netting game
    transfer: object = None
    tree: Tree | None = None
    prices: list[list[Rational]] = field(default_factory=list)
    plans: dict[int, Plan] = field(default_factory=dict)
    span: Span | None = None  # the chain of the levels, once `optimality` is verified
    weights: list[Rational] | None = None  # by mask, in version 5

    @property
    def is_rational(self) -> bool:
        """Whether it is about a nucleolus, which gives each player at least its own value."""
        return self.concept.split()[-1] == "nucleolus"


def _levels(value: object, place: str, n: int, capped: bool = True) -> list[Level]:
    levels, listed = [], 1
    for k, entry in enumerate(items(value, place)):
        here = f"{place}[{k}]"
        given = record(entry, here, "excess coalitions", "bounds")
        work.spend(100)
        level = Level(number(given["excess"], f"{here}.excess"), [], [])
        coalitions = items(given["coalitions"], f"{here}.coalitions")
        bounds = items(given.get("bounds", []), f"{here}.bounds")
        listed += len(coalitions) + len(bounds)
        if capped and listed > 2 * n - 1:
            reason = f"with N, the levels list more than 2n - 1 = {2 * n - 1} coalitions"
            raise Rejected("characterization-set", reason)
        for item in coalitions:
            pair = record(item, f"{here}.coalitions", "members weight")
            mask = read_coalition(pair["members"], f"{here}.coalitions", n)
            level.coalitions.append((mask, number(pair["weight"], f"{here}.coalitions")))
        for item in bounds:
            pair = record(item, f"{here}.bounds", "player weight")
            player = position(pair["player"], f"{here}.bounds", n)
            level.bounds.append((player, number(pair["weight"], f"{here}.bounds")))
        levels.append(level)
    return levels


def _allocation(value: object, place: str, game: Game) -> list[Rational]:
    shares = numbers(items(value, place, len(game.players)), place)
    return shares if game.sign > 0 else [-share for share in shares]


def _plan(value: object, place: str, technology: Technology) -> Plan:
    if not isinstance(value, Mapping):
        raise Malformed(f"{place}: expected an object, found {quoted(value)}")
    work.spend(40 * len(value))
    plan = {}
    for key, amount in value.items():
        product = int(key) if re.fullmatch("[1-9][0-9]{0,8}", str(key)) else 0
        plan[position(product, place, len(technology.recipes))] = number(amount, place)
    return plan


def _prices(value: object, place: str, technology: Technology) -> list[Rational]:
    return numbers(items(value, place, technology.resources), place)


def read_owen(value: object, technology: Technology) -> tuple[list[Rational], Plan]:
    owen = record(value, "owen", "prices plan")
    prices = _prices(owen["prices"], "owen.prices", technology)
    return prices, _plan(owen["plan"], "owen.plan", technology)


def _read_owen_certificate(value: object) -> Certificate:
    """It has no levels, so it can pass for no nucleolus."""
    given = record(value, "certificate", "format version concept allocation game owen")
    if given["concept"] != "owen":
        raise Malformed("concept: version 4 is for 'owen'")
    game = read_game(given["game"])
    result = Certificate(game, "owen", _allocation(given["allocation"], "allocation", game), [])
    if isinstance(game, Netting):
        result.period_prices = given["owen"]
    elif game.technology:
        result.owen = read_owen(given["owen"], game.technology)
    else:
        raise Malformed("game.kind: a table has no prices, and so no Owen point")
    return result


def read_certificate(value: object) -> Certificate:
    if not isinstance(value, Mapping) or value.get("format") != FORMAT:
        raise Malformed(f"not a certificate: the key 'format' must be '{FORMAT}'")
    if type(value.get("version")) is not int or value["version"] not in VERSIONS:
        raise Malformed("version: this checker reads versions 1 to 5 only")
    work.reading([part for key, part in value.items() if key != "game"])
    if value["version"] == OWEN_VERSION:
        return _read_owen_certificate(value)
    limit_players(value.get("game"))
    game = read_game(value.get("game"))
    n = len(game.players)
    keys = "format version game concept allocation levels"
    concepts = ["nucleolus", "prenucleolus"]
    if value["version"] == WEIGHTED_VERSION:
        if not isinstance(game, Table):
            raise Malformed("version: 5 is for weights, which need an explicit game")
        concepts = [f"{name} {concept}" for name in NAMES for concept in concepts]
        given = record(value, "certificate", keys, "least_core weights")
    elif value["version"] == 3:
        if game.leaf_length is None:
            raise Malformed("version: 3 is for a capacitated, linear production or netting game")
        limits.within(n, limits.PLAYERS, "players")
        given = record(value, "certificate", f"{keys} owen tree {'plans' * bool(game.technology)}")
    elif isinstance(game, Netting):
        raise Malformed("version: a netting game needs 3")
    elif value["version"] == 2:
        if not isinstance(game, Markets) or not game.uncapacitated:
            raise Malformed("version: 2 is for a tree, which needs an uncapacitated game")
        limits.within(n, limits.PLAYERS, "players")
        given = record(value, "certificate", f"{keys} owen tree", "transfer")
    elif isinstance(game, Table):
        given = record(value, "certificate", keys, "least_core")
    elif isinstance(game, Markets) and game.uncapacitated:
        given = record(value, "certificate", f"{keys} owen", "transfer")
    else:
        limits.within(n, limits.TABLE_PLAYERS, "players of a game proved by prices")
        given = record(value, "certificate", f"{keys} owen prices plans")
    if given["concept"] not in concepts:
        raise Malformed(f"concept: expected {' or '.join(map(repr, concepts))}")
    result = Certificate(
        game,
        str(given["concept"]),
        _allocation(given["allocation"], "allocation", game),
        _levels(given["levels"], "levels", n),
        transfer=given.get("transfer"),
    )
    if isinstance(game, Table) and value["version"] == WEIGHTED_VERSION:
        result.weights = read_weights(result.concept.split()[0], given, game)
    if "tree" in given:
        tree = record(given["tree"], "tree", "step nodes" if value["version"] == 2 else "nodes")
        step = number(tree["step"], "tree.step") if "step" in tree else None
        result.tree = Tree(step, items(tree["nodes"], "tree.nodes"))
    if isinstance(game, Netting):
        result.period_prices = given["owen"]
    if "least_core" in given:
        part = record(given["least_core"], "least_core", "allocation level")
        point = _allocation(part["allocation"], "least_core.allocation", game)
        result.least_core = point, _levels([part["level"]], "least_core.level", n, capped=False)[0]
    if technology := game.technology:
        result.owen = read_owen(given["owen"], technology)
        vectors = items(given.get("prices", []), "prices")
        limits.within(len(vectors), limits.PRICE_VECTORS, "price vectors")
        result.prices = [_prices(p, f"prices[{k}]", technology) for k, p in enumerate(vectors)]
        for k, item in enumerate(items(given.get("plans", []), "plans")):
            pair = record(item, f"plans[{k}]", "members plan")
            mask = read_coalition(pair["members"], f"plans[{k}]", n)
            work.spend(60 + k)  # masks with equal hashes are searched one by one
            if mask in result.plans:
                raise Malformed(f"plans[{k}]: a second plan for the same coalition")
            result.plans[mask] = _plan(pair["plan"], f"plans[{k}].plan", technology)
    return result
