"""The certificate's shape, as docs/certificate.md gives it. Nothing here is believed yet."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from . import limits, work
from .coalitions import read_coalition
from .document import items, position, record
from .errors import Malformed, Rejected, quoted
from .games import Game, Markets, Netting, Table, Technology, read_game, technology_of
from .games.game import Plan
from .games.markets import limit_players
from .rationals import Rational, number, numbers
from .span import Span
from .weights import NAMES, read_weights

FORMAT = "exactpdg-certificate"
VERSIONS = (1, 2, 3, 4, 5)
DISCOUNT_TREE_VERSION = 2
BOUND_TREE_VERSION = 3
OWEN_VERSION = 4
WEIGHTED_VERSION = 5
CONCEPTS = ("nucleolus", "prenucleolus")
_COMMON_KEYS = "format version game concept allocation levels"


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
    """If `capped`, Theorem 2's count is enforced here, before a long list is read."""
    levels = []
    listed = 1  # N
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
    elif technology := technology_of(game):
        result.owen = read_owen(given["owen"], technology)
    else:
        raise Malformed("game.kind: a table has no prices, and so no Owen point")
    return result


def _keys(version: int, game: Game) -> tuple[str, str]:
    """The table in "Format": the further keys that are required, and those that are optional."""
    n = len(game.players)
    if version == WEIGHTED_VERSION:
        if not isinstance(game, Table):
            raise Malformed("version: 5 is for weights, which need an explicit game")
        return "", "least_core weights"
    if version == BOUND_TREE_VERSION:
        return _bound_tree_keys(game), ""
    if isinstance(game, Netting):
        raise Malformed("version: a netting game needs 3")
    is_uncapacitated = isinstance(game, Markets) and game.uncapacitated
    if version == DISCOUNT_TREE_VERSION:
        if not is_uncapacitated:
            raise Malformed("version: 2 is for a tree, which needs an uncapacitated game")
        limits.within(n, limits.PLAYERS, "players")
        return "owen tree", "transfer"
    if isinstance(game, Table):
        return "", "least_core"
    if is_uncapacitated:
        return "owen", "transfer"
    limits.within(n, limits.TABLE_PLAYERS, "players of a game proved by prices")
    return "owen prices plans", ""


def _bound_tree_keys(game: Game) -> str:
    if game.leaf_length is None:
        raise Malformed("version: 3 is for a capacitated, linear production or netting game")
    limits.within(len(game.players), limits.PLAYERS, "players")
    return "owen tree plans" if technology_of(game) else "owen tree"


def _concept(value: object, version: int) -> str:
    concepts = list(CONCEPTS)
    if version == WEIGHTED_VERSION:
        concepts = [f"{name} {concept}" for name in NAMES for concept in CONCEPTS]
    if value not in concepts:
        raise Malformed(f"concept: expected {' or '.join(map(repr, concepts))}")
    return str(value)


def _tree(value: object, version: int) -> Tree:
    if version == DISCOUNT_TREE_VERSION:
        tree = record(value, "tree", "step nodes")
        step = number(tree["step"], "tree.step")
    else:
        tree = record(value, "tree", "nodes")
        step = None
    return Tree(step, items(tree["nodes"], "tree.nodes"))


def _least_core(value: object, game: Game) -> tuple[list[Rational], Level]:
    given = record(value, "least_core", "allocation level")
    point = _allocation(given["allocation"], "least_core.allocation", game)
    [level] = _levels([given["level"]], "least_core.level", len(game.players), capped=False)
    return point, level


def _price_vectors(value: object, technology: Technology) -> list[list[Rational]]:
    vectors = items(value, "prices")
    limits.within(len(vectors), limits.PRICE_VECTORS, "price vectors")
    return [_prices(vector, f"prices[{k}]", technology) for k, vector in enumerate(vectors)]


def _plans(value: object, technology: Technology) -> dict[int, Plan]:
    plans = {}
    for k, item in enumerate(items(value, "plans")):
        pair = record(item, f"plans[{k}]", "members plan")
        mask = read_coalition(pair["members"], f"plans[{k}]", len(technology.players))
        work.spend(60 + k)  # masks with equal hashes are searched one by one
        if mask in plans:
            raise Malformed(f"plans[{k}]: a second plan for the same coalition")
        plans[mask] = _plan(pair["plan"], f"plans[{k}].plan", technology)
    return plans


def _read_nucleolus_certificate(value: Mapping[str, object], version: int) -> Certificate:
    """The game decides which keys there must be, so it is read first."""
    limit_players(value.get("game"))
    game = read_game(value.get("game"))
    required, optional = _keys(version, game)
    given = record(value, "certificate", f"{_COMMON_KEYS} {required}", optional)
    result = Certificate(
        game,
        _concept(given["concept"], version),
        _allocation(given["allocation"], "allocation", game),
        _levels(given["levels"], "levels", len(game.players)),
        transfer=given.get("transfer"),
    )
    if isinstance(game, Table) and version == WEIGHTED_VERSION:
        result.weights = read_weights(result.concept.split()[0], given, game)
    if "tree" in given:
        result.tree = _tree(given["tree"], version)
    if isinstance(game, Netting):
        result.period_prices = given["owen"]
    if "least_core" in given:
        result.least_core = _least_core(given["least_core"], game)
    if technology := technology_of(game):
        result.owen = read_owen(given["owen"], technology)
        result.prices = _price_vectors(given.get("prices", []), technology)
        result.plans = _plans(given.get("plans", []), technology)
    return result


def read_certificate(value: object) -> Certificate:
    if not isinstance(value, Mapping) or value.get("format") != FORMAT:
        raise Malformed(f"not a certificate: the key 'format' must be '{FORMAT}'")
    version = value.get("version")
    if type(version) is not int or version not in VERSIONS:
        raise Malformed("version: this checker reads versions 1 to 5 only")
    work.reading([part for key, part in value.items() if key != "game"])
    if version == OWEN_VERSION:
        return _read_owen_certificate(value)
    return _read_nucleolus_certificate(value, version)
