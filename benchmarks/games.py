"""The benchmark's games, as JSON documents. Each is a function of (players, markets, seed)."""

import random
from collections.abc import Callable
from typing import Any

Document = dict[str, Any]
Draw = Callable[[random.Random], Any]


def _drawn(n: int, m: int, seed: int, profit: Draw, demand: Draw) -> Document:
    rng = random.Random(seed)
    profits = [[profit(rng) for _ in range(m)] for _ in range(n)]
    demands = [[demand(rng) for _ in range(m)] for _ in range(n)]
    return {"kind": "production-distribution", "profit": profits, "demand": demands}


def _up_to_1000(rng: random.Random) -> int:
    return rng.randint(1, 1000)


def _any_magnitude(rng: random.Random) -> int:
    return rng.randint(1, 10 ** rng.randint(0, 6))


def _with_sole_leaders(game: Document, m: int) -> Document:
    for j in range(m):
        game["profit"][j][j] = 1001
    return game


def recipe(n: int, m: int, seed: int) -> Document:
    """Profits, then demands, row by row, each uniform on 1 to 1,000."""
    return _drawn(n, m, seed, _up_to_1000, _up_to_1000)


def sole_leader(n: int, m: int, seed: int) -> Document:
    """The recipe with no tie for the lead. A tie makes a large one-market core a single point."""
    return _with_sole_leaders(recipe(n, m, seed), m)


def all_ties(n: int, m: int, seed: int) -> Document:
    """One leader in each market; all other profits are equal, and so are all demands."""
    game = _drawn(n, m, seed, lambda rng: 5, lambda rng: 7)
    for j in range(m):
        game["profit"][(seed + j) % n][j] = 9
    return game


def six_orders(n: int, m: int, seed: int) -> Document:
    """Demands spread evenly over the orders of magnitude from 1 to a million."""
    return _with_sole_leaders(_drawn(n, m, seed, _up_to_1000, _any_magnitude), m)


def cents(n: int, m: int, seed: int) -> Document:
    """Unit profits from 0.01 to 999.99."""
    return _drawn(n, m, seed, lambda rng: f"{rng.randint(1, 99_999)}e-2", _up_to_1000)


def capacitated(n: int, m: int, seed: int) -> Document:
    """The recipe, with capacities from 1 to 1,500 a market: half again the average demand."""
    rng = random.Random(-seed)
    return recipe(n, m, seed) | {"capacity": [rng.randint(1, 1500 * m) for _ in range(n)]}


def empty_core(n: int, m: int, seed: int) -> Document:
    """An explicit game: v(S) is uniform on 0 to 100·|S|, and a player alone earns nothing."""
    rng = random.Random(seed)
    sizes = (mask.bit_count() for mask in range(1, 2**n))
    values = [rng.randint(0, 100 * size) if size > 1 else 0 for size in sizes]
    values[-1] = 50 * n
    return {"kind": "explicit", "order": "binary", "values": values}


def both_spread(n: int, m: int, seed: int) -> Document:
    """Profits and demands both over six orders of magnitude, which makes the largest proofs."""
    return _drawn(n, m, seed, _any_magnitude, _any_magnitude)


def example_2(n: int, m: int, seed: int) -> Document:
    return {
        "kind": "production-distribution",
        "profit": [[1, 1, 1], [1, 0, 0], [0, 0, 1]],
        "demand": [[1, 0, 1], [0, 1, 1], [1, 1, 0]],
    }


def regional(n: int, m: int, seed: int) -> Document:
    """Firms and towns on a map. Margins fall with distance, and a firm sells mostly near home."""
    rng = random.Random(seed)

    def place() -> tuple[int, int]:
        return rng.randint(0, 100), rng.randint(0, 100)

    towns = [place() for _ in range(m)]
    game: Document = {"kind": "production-distribution", "profit": [], "demand": []}
    for _ in range(n):
        east, north = place()
        base_margin = 500 - rng.randint(0, 100)
        size = 1 << rng.randint(0, 5)
        distances = [abs(east - town[0]) + abs(north - town[1]) for town in towns]
        game["profit"].append([max(0, base_margin - 3 * distance) for distance in distances])
        game["demand"].append(
            [size * rng.randint(1, 100) if rng.randint(0, 90) >= d else 0 for d in distances]
        )
    return game


def tight(n: int, m: int, seed: int) -> Document:
    """`regional`, with each capacity one to two times the firm's own demand plus 50."""
    game = regional(n, m, seed)
    rng = random.Random(-seed)
    return game | {"capacity": [int((sum(d) + 50) * rng.uniform(1, 2)) for d in game["demand"]]}


def tight_cents(n: int, m: int, seed: int) -> Document:
    game = tight(n, m, seed)
    rng = random.Random(seed)

    def with_cents(row: list[int]) -> list[str]:
        return [f"{whole}.{rng.randint(0, 99):02}" for whole in row]

    return game | {"profit": [with_cents(row) for row in game["profit"]]}


def tight_ties(n: int, m: int, seed: int) -> Document:
    """`tight`, with profits in whole hundreds."""
    game = tight(n, m, seed)
    return game | {"profit": [[a // 100 * 100 for a in row] for row in game["profit"]]}


def tight_zeros(n: int, m: int, seed: int) -> Document:
    """Every fifth firm has no capacity, and the next one no demand."""
    game = tight(n, m, seed)
    game["capacity"][::5] = [0] * len(game["capacity"][::5])
    game["demand"][1::5] = [[0] * m for _ in game["demand"][1::5]]
    return game


def some_unlimited(n: int, m: int, seed: int) -> Document:
    game = tight(n, m, seed)
    return game | {"capacity": [q if i % 5 else None for i, q in enumerate(game["capacity"])]}


def assignment(n: int, m: int, seed: int) -> Document:
    """n − m sellers of one unit each, and m buyers of one unit, each in a market of its own."""
    sellers = recipe(n - m, m, seed)
    return sellers | {
        "profit": sellers["profit"] + [[0] * m] * m,
        "demand": [[0] * m] * (n - m) + [[int(j == k) for j in range(m)] for k in range(m)],
        "capacity": [1] * (n - m) + [0] * m,
    }


def workshop(n: int, m: int, seed: int) -> Document:
    """A linear production game with m resources and 2·m products."""
    rng = random.Random(seed)
    return {
        "kind": "linear-production",
        "technology": [[rng.randint(1, 20) for _ in range(2 * m)] for _ in range(m)],
        "prices": [rng.randint(50, 100) for _ in range(2 * m)],
        "endowments": [[_up_to_1000(rng) for _ in range(m)] for _ in range(n)],
    }


# By hour of the day: the yield of a panel, and the use of a home and of a shop.
SUN = (0, 0, 0, 0, 0, 0, 5, 18, 38, 60, 80, 94, 100, 94, 80, 60, 38, 18, 5, 0, 0, 0, 0, 0)
HOME = (4, 3, 3, 3, 3, 4, 7, 10, 9, 6, 5, 6, 8, 7, 5, 5, 7, 10, 14, 16, 15, 12, 9, 6)
SHOP = (2, 2, 2, 2, 2, 2, 3, 6, 14, 18, 18, 18, 16, 17, 18, 18, 16, 12, 6, 3, 2, 2, 2, 2)


def community(n: int, days: int, seed: int) -> Document:
    """Invented hourly meter readings in Wh. Two members in five have panels; one is a shop."""
    draw = random.Random(seed).randint
    habits = []
    for member in range(n):
        curve = SHOP if draw(1, 5) == 1 else HOME
        appetite = draw(20, 90)
        panels = draw(20, 80) if member % 5 < 2 else 0
        lag = draw(-1, 1)
        habits.append((curve, appetite, panels, lag))
    net: list[list[int]] = [[] for _ in range(n)]
    for day in range(days):
        from_midsummer = abs(day * 365 // days - 182)
        light = (100 - from_midsummer * 60 // 182) * draw(20, 100)
        for readings, (curve, appetite, panels, lag) in zip(net, habits):
            use = appetite * draw(60, 140)
            for hour in range(24):
                made = panels * SUN[(hour + lag) % 24] * light * draw(90, 110) // 10**6
                readings.append(made - curve[hour] * use * draw(30, 170) // 10**4)
    return {"kind": "netting", "net": net, "profit": 1}


QUARTERS = 96  # of an hour, in a day


def _bursty_load(rng: random.Random, periods: int) -> list[int]:
    """A base load, with bursts of one to six periods on top."""
    base = 2 ** rng.randint(2, 7)
    highest = rng.choice([60, 200, 400, 900])
    percent_busy = rng.choice([8, 20, 60])
    load: list[int] = []
    while len(load) < periods:
        length = rng.randint(1, 6)
        burst = 0
        if rng.randint(1, 100) <= percent_busy:
            burst = rng.randint(highest // 3, highest)
        for _ in range(min(length, periods - len(load))):
            load.append(base * rng.randint(70, 130) // 100 + burst)
    return load


FULL_LIGHT = 18**2 * 100 * 100  # at noon on a clear day


def _daylight(rng: random.Random, days: int) -> list[int]:
    """A parabola over nine hours, dimmed by each day's weather and by passing clouds."""
    weather = [rng.choice([10, 15, 25, 40, 70, 100]) for _ in range(days)]
    light = []
    for clearness in weather:
        for quarter in range(QUARTERS):
            height = max(0, 18**2 - (quarter - QUARTERS // 2) ** 2)
            light.append(height * clearness * rng.randint(70, 130))
    return light


def village(n: int, days: int, seed: int, sun: int = 10) -> Document:
    """Invented quarter-hourly readings in Wh, which are as hard to solve as real ones.

    Loads differ much in size and come in bursts, and one member in five only generates. `sun` is
    the generators' peak, in tenths of the mean load: at 10 a surplus is rare, and at 60 usual.
    """
    rng = random.Random(seed)
    periods = QUARTERS * days
    generators = max(2, n // 5)
    loads = [_bursty_load(rng, periods) for _ in range(n - generators)]
    mean_load = sum(map(sum, loads)) // periods
    sizes = [2 ** rng.randint(0, 4) for _ in range(generators)]
    daylight = _daylight(rng, days)
    net = [[-amount for amount in load] for load in loads]
    for size in sizes:
        peak = mean_load * size * sun // (10 * sum(sizes))
        made = (peak * light // FULL_LIGHT - rng.randint(0, peak // 5) for light in daylight)
        net.append([max(0, amount) for amount in made])
    return {"kind": "netting", "net": net, "profit": 1}


def graph_game(vertices: int, edges: list[tuple[int, int]]) -> Document:
    """The game whose nucleolus gives the size of a least vertex cover (docs/paper.md)."""
    servers = [*edges, *((vertex,) for vertex in range(vertices))]
    profit = [[int(i in ends) for ends in servers] for i in range(vertices + 2)]
    buyers = [vertices] * len(edges) + [vertices + 1] * vertices
    demand = [[int(i == buyer) for buyer in buyers] for i in range(vertices + 2)]
    return {"kind": "production-distribution", "profit": profit, "demand": demand}


def cubic_graph(n: int, m: int, seed: int) -> Document:
    """A random graph's game: n − 2 vertices with three edges each, so 2.5·(n − 2) markets."""
    rng = random.Random(seed)
    while True:
        ends = rng.sample([*range(n - 2)] * 3, 3 * (n - 2))
        edges = {(min(pair), max(pair)) for pair in zip(ends[::2], ends[1::2])}
        if 2 * len(edges) == len(ends) and all(one != other for one, other in edges):
            return graph_game(n - 2, sorted(edges))


def few_values(n: int, m: int, seed: int) -> Document:
    """Profits from 1 to 20 and demands from 1 to 3, so that ties are everywhere."""
    return _drawn(n, m, seed, lambda rng: rng.randint(1, 20), lambda rng: rng.randint(1, 3))


def half_zeros(n: int, m: int, seed: int) -> Document:
    def sparse(rng: random.Random) -> int:
        return rng.randint(0, 1) * _up_to_1000(rng)

    return _drawn(n, m, seed, sparse, sparse)


def past_64_bits(n: int, m: int, seed: int) -> Document:
    def huge(rng: random.Random) -> int:
        return rng.randint(1, 10**25)

    return _drawn(n, m, seed, huge, huge)
