"""Seeded families of small games that break nucleolus solvers. All numbers are integers."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from random import Random
from typing import Any

from ..certifying.solution import nucleolus
from ..errors import InputError
from ..games import ExplicitGame
from ..games.coalitions import members
from ..io.to_game.documents import game_from_dict
from ..quoting import quoted

Document = dict[str, Any]
MAX_PLAYERS = 16  # each request lists all 2^n − 1 values
MAX_MARKETS = 20


def _markets(n: int, m: int, profit: Callable[[], int], demand: Callable[[], int]) -> Document:
    return {
        "kind": "production-distribution",
        "profit": [[profit() for _ in range(m)] for _ in range(n)],
        "demand": [[demand() for _ in range(m)] for _ in range(n)],
    }


def _ordinary(rng: Random, n: int, m: int) -> Document:
    return _markets(n, m, lambda: rng.randint(1, 30), lambda: rng.randint(1, 30))


def _ties(rng: Random, n: int, m: int) -> Document:
    game = _markets(n, m, lambda: rng.randint(1, 3), lambda: rng.randint(1, 2))
    game["profit"][rng.randrange(n)][0] += rng.randint(1, 2)
    return game


def _zeros(rng: Random, n: int, m: int) -> Document:
    def sparse() -> int:
        return rng.choice([0, rng.randint(1, 9)])

    return _markets(n, m, sparse, sparse)


def _least_core(rng: Random, n: int, m: int) -> Document:
    """A nearly idle player caps ε_1, which leaves the others' shares open."""
    game = _ordinary(rng, n, m)
    leader, idle = rng.sample(range(n), 2)
    game["profit"][leader] = [rng.randint(35, 60) for _ in range(m)]
    game["demand"][idle] = [rng.randint(0, 1)] + [0] * (m - 1)
    game["profit"][idle] = [0] * m
    return game


def _many_levels(rng: Random, n: int, m: int) -> Document:
    candidates = [_ordinary(rng, n, m) for _ in range(6)]
    return max(candidates, key=lambda game: len(nucleolus(game_from_dict(game)).levels))


def _spread(rng: Random, n: int, m: int, orders: int) -> Document:
    """Figures of very different sizes, up to `orders` powers of ten apart."""

    def draw() -> int:
        return rng.randint(1, 9) * int(10 ** rng.randint(0, orders)) + rng.randint(0, 9)

    return _markets(n, m, draw, draw)


def _capacities(rng: Random, n: int, m: int) -> Document:
    return _ordinary(rng, n, m) | {"capacity": [rng.randint(0, 25 * m) for _ in range(n)]}


def _explicit(rng: Random, n: int, m: int) -> Document:
    """Few distinct values, so that many coalitions are tight at once."""
    sizes = [mask.bit_count() for mask in range(1, 2**n)]
    values = [rng.randint(0, 2) if size == 1 else rng.randint(size, 3 * size) for size in sizes]
    values[-1] = rng.randint(3 * n, 4 * n)
    return {"kind": "explicit", "order": "binary", "values": values}


def _empty_core(rng: Random, n: int, m: int) -> Document:
    """Some proper coalition is worth more than N, and the players alone are worth less."""
    sizes = [mask.bit_count() for mask in range(1, 2**n)]
    values = [rng.randint(0, 2) if size == 1 else rng.randint(0, 8 * size) for size in sizes]
    values[-1] = rng.randint(2 * n, 5 * n)
    strong = rng.choice([k for k, size in enumerate(sizes) if 1 < size < n])
    values[strong] = values[-1] + rng.randint(1, 5 * n)
    return {"kind": "explicit", "order": "binary", "values": values}


def _table(values: Iterable[Fraction]) -> Document:
    return {"kind": "explicit", "order": "binary", "values": [int(value) for value in values]}


def _voting(rng: Random, n: int, m: int) -> Document:
    """The quota is a majority, so at most one player wins alone and an imputation exists."""
    weights = [rng.randint(1, 9) for _ in range(n)]
    majority = sum(weights) // 2 + 1
    quota = rng.randint(majority, max(majority, 3 * sum(weights) // 4))
    return _table(ExplicitGame.voting(weights, quota).values)


def _bankruptcy(rng: Random, n: int, m: int) -> Document:
    claims = [rng.randint(1, 40) for _ in range(n)]
    return _table(ExplicitGame.bankruptcy(claims, rng.randint(1, sum(claims))).values)


def _airport(rng: Random, n: int, m: int) -> Document:
    """As savings, since the values in a request are always profits."""
    costs = [rng.randint(1, 40) for _ in range(n)]
    joint = enumerate(ExplicitGame.airport(costs).values, 1)
    return _table(sum(costs[i] for i in members(mask)) - cost for mask, cost in joint)


FAMILIES: dict[str, Callable[[Random, int, int], Document]] = {
    "ties": _ties,
    "zeros": _zeros,
    "least-core": _least_core,
    "many-levels": _many_levels,
    "magnitudes": lambda rng, n, m: _spread(rng, n, m, 2),
    "capacities": _capacities,
    "explicit": _explicit,
    "empty-core": _empty_core,
    "extreme": lambda rng, n, m: _spread(rng, n, m, 15),
    "voting": _voting,
    "bankruptcy": _bankruptcy,
    "airport": _airport,
}
CLASSIC = ("voting", "bankruptcy", "airport")
UNCAPACITATED = ("ties", "zeros", "least-core", "many-levels", "magnitudes")
DEFAULT = (*UNCAPACITATED, "capacities", "explicit", "empty-core")
GROUPS = {
    "default": DEFAULT,
    "uncapacitated": UNCAPACITATED,
    "classic": CLASSIC,
    "all": tuple(FAMILIES),
}


@dataclass(frozen=True)
class Suite:
    """Which games to make. Game k depends on these settings and on k alone."""

    seed: int
    families: tuple[str, ...]
    min_players: int
    max_players: int
    max_markets: int

    def game(self, family: str, n: int, label: object) -> Document:
        rng = Random(f"{self.seed} {family} {n} {label}")
        return FAMILIES[family](rng, n, rng.randint(1, self.max_markets))

    def smallest(self, family: str) -> int:
        """With two players, a game that has an imputation has a core."""
        return max(self.min_players, 3 if family == "empty-core" else 2)

    def games(self, count: int) -> Iterator[tuple[str, Document]]:
        """The families in turn, and within each the sizes from 3 players up, then 2."""
        for index in range(count):
            turn, place = divmod(index, len(self.families))
            family = self.families[place]
            sizes = sorted(range(self.smallest(family), self.max_players + 1), key=lambda n: n < 3)
            yield family, self.game(family, sizes[turn % len(sizes)], turn)


def make_suite(
    games: int,
    seed: int,
    families: Sequence[str] | None,
    min_players: int,
    max_players: int,
    max_markets: int,
) -> Suite:
    """The suite for a user's settings, once they are checked. A group stands for its families."""
    asked = [families] if isinstance(families, str) else families or ["default"]
    names = tuple(dict.fromkeys(name for entry in asked for name in GROUPS.get(entry, [entry])))
    for name in names:
        if name not in FAMILIES:
            known = ", ".join([*FAMILIES, *GROUPS])
            raise InputError(f"families: {quoted(name)} is not one of {known}")
    if not 1 <= games <= 100_000:
        raise InputError("games: must be from 1 to 100,000")
    if not 2 <= min_players <= max_players <= MAX_PLAYERS:
        raise InputError(f"players: need 2 <= min-players <= max-players <= {MAX_PLAYERS}")
    if not 1 <= max_markets <= MAX_MARKETS:
        raise InputError(f"max-markets: must be from 1 to {MAX_MARKETS}")
    if max_players < 3:
        names = tuple(name for name in names if name != "empty-core")
    if not names:
        raise InputError("families: 'empty-core' needs three players or more")
    return Suite(seed, names, min_players, max_players, max_markets)
