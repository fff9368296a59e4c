"""Print the tables of docs/performance.md, and draw its plot. Needs the `bench` extra."""

import argparse
import math
import os
import platform
from itertools import pairwise
from statistics import median

from . import games
from .measure import ours, peer, table_of, whole_command

# Recipe, players, markets, target in seconds.
TARGETS = [
    (games.example_2, 3, 3, 0.3),
    (games.recipe, 1000, 1, 2),
    (games.recipe, 10_000, 1, 30),
    (games.recipe, 50, 2, 5),
    (games.recipe, 100, 2, 30),
    (games.recipe, 50, 3, 10),
    (games.recipe, 30, 5, 5),
    (games.recipe, 10, 2000, 5),
    (games.capacitated, 16, 1, 5),
    (games.capacitated, 14, 3, 20),
]
UNLIKE = [
    (games.sole_leader, 1000, 1, 2),
    (games.sole_leader, 10_000, 1, 30),
    *(
        (recipe, n, m, target)
        for recipe in (games.all_ties, games.six_orders, games.cents, games.both_spread)
        for n, m, target in ((10_000, 1, 30), (100, 2, 30), (30, 5, 5))
    ),
    (games.capacitated, 20, 3, None),
    (games.empty_core, 20, 0, None),
    (games.empty_core, 22, 0, None),
]
# Command, recipe, players, markets, exit code.
LARGEST = [
    ("solve", games.sole_leader, 20_000, 1, 0),
    ("solve", games.recipe, 300, 2, 0),
    ("solve", games.recipe, 100, 3, 0),
    ("solve", games.recipe, 24, 16, 0),
    ("solve", games.capacitated, 22, 3, 0),
    ("solve", games.empty_core, 24, 0, 0),
    ("analyze", games.recipe, 200, 200, 0),
    ("solve", games.recipe, 60, 40, 2),
]


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def header(title: str, *cells: str) -> None:
    print(f"\n## {title}\n")
    row(*cells)
    print("|---" * len(cells) + "|")


def figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:#.2g}".rstrip(".")


def spread(values: list[float]) -> str:
    return f"{figure(min(values))} to {figure(max(values))}"


def size(n: int, m: int) -> str:
    return f"{n:,} × {m:,}" if m else f"{n} players"


def against_peer(seeds: range) -> None:
    header(
        "peer",
        "Game",
        "Its solver",
        "Its seconds",
        "Our seconds",
        "Times faster",
        "Target",
        "Checking",
    )
    for name, n, exact, target in (("9 × 2", 9, True, 100), ("20 × 2", 20, False, 30)):
        runs = {name: []} if exact else {name: [], "20 × 2 as a table": []}
        for seed in seeds:
            document = games.recipe(n, 2, seed)
            values = table_of(document)
            forms = [document, {"kind": "explicit", "order": "binary", "values": values}]
            timed = [ours(form) for form in forms[: len(runs)]]
            theirs = peer(values, exact, timed[0].allocation)
            for results, mine in zip(runs.values(), timed):
                results.append(
                    (theirs, mine.seconds, theirs / mine.seconds, mine.checking / mine.seconds)
                )
        for (label, results), wanted in zip(runs.items(), (target, 1)):
            *columns, share = map(list, zip(*results))
            row(
                label,
                "exact" if exact else "float",
                *map(spread, columns),
                wanted,
                f"{median(share):.0%}",
            )


def commands(title: str, work: list[tuple], seeds: range) -> None:
    header(title, "Recipe", "Size", "Seconds", "Target", "Peak MB", "Checking")
    for recipe, n, m, target in work:
        seconds, peaks = zip(*(whole_command(recipe(n, m, seed)) for seed in seeds))
        inside = ours(recipe(n, m, 1))
        missed = " (missed)" if target and max(seconds) > target else ""
        share = f"{inside.checking / inside.seconds:.0%}"
        row(
            f"`{recipe.__name__}`",
            size(n, m),
            spread(seconds),
            f"{target or 'none'}{missed}",
            f"{max(peaks):.0f}",
            share,
        )


def largest() -> None:
    header("limits", "Command", "Recipe", "Size", "Seconds", "Peak MB")
    for job, recipe, n, m, code in LARGEST:
        seconds, peak = whole_command(recipe(n, m, 1), job, code)
        command = f"`{job}`{', refused' if code else ''}"
        row(command, f"`{recipe.__name__}`", size(n, m), figure(seconds), f"{peak:,.0f}")


def growth(seeds: range) -> None:
    header(
        "growth",
        "Players",
        "`primal-dual` seconds",
        "Its exponent",
        "n^4 from the first row",
        "`sweep` seconds",
    )
    sizes = [25, 50, 100, 200]
    times = {
        (n, method): median(ours(games.sole_leader(n, 1, seed), method).seconds for seed in seeds)
        for n in sizes
        for method in ("primal-dual", "sweep")
    }
    slow = [times[n, "primal-dual"] for n in sizes]
    exponents = ["", *(f"{math.log2(b / a):.1f}" for a, b in pairwise(slow))]
    for n, seconds, exponent in zip(sizes, slow, exponents):
        row(
            n,
            figure(seconds),
            exponent,
            figure(slow[0] * (n / sizes[0]) ** 4),
            figure(times[n, "sweep"]),
        )


def plot(path: str, seeds: range) -> None:
    from matplotlib.figure import Figure

    def our_time(n: int, m: int, seed: int) -> float:
        return ours((games.recipe if m > 1 else games.sole_leader)(n, m, seed)).seconds

    def peer_time(n: int, exact: bool, seed: int) -> float:
        document = games.recipe(n, 2, seed)
        return peer(table_of(document), exact, ours(document).allocation)

    lines = [
        ("coopgame-py, exact, 2 markets", peer_time, True, [4, 5, 6, 7, 8, 9], "s--"),
        ("coopgame-py, float, 2 markets", peer_time, False, [4, 8, 10, 12, 14, 16, 18, 20], "^--"),
        ("exactpdg, 2 markets", our_time, 2, [4, 8, 12, 20, 35, 50, 100, 200], "o-"),
        ("exactpdg, 1 market", our_time, 1, [4, 10, 30, 100, 300, 1000, 3000, 10_000], "D-"),
    ]
    chart = Figure(figsize=(7.5, 4.5), layout="constrained")
    axes = chart.add_subplot(xlabel="players", ylabel="seconds (median over seeds)")
    for label, timer, setting, sizes, style in lines:
        times = [median(timer(n, setting, seed) for seed in seeds) for n in sizes]
        axes.loglog(sizes, times, style, label=label, markersize=4)
    axes.legend(loc="lower right")
    axes.grid(alpha=0.3)
    chart.savefig(path, dpi=110, metadata={"Software": None})


def main() -> None:
    parts = ["peer", "targets", "unlike", "growth", "limits"]
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("--only", nargs="*", choices=parts, default=parts)
    parser.add_argument("--seeds", type=int, default=5, help="use seeds 1 to this (5)")
    parser.add_argument("--plot", metavar="FILE.png")
    arguments = parser.parse_args()
    seeds = range(1, arguments.seeds + 1)
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
    ours(games.recipe(20, 2, 0))  # imports are not part of an in-process time
    if "peer" in arguments.only:
        against_peer(seeds)
    for title, work in (("targets", TARGETS), ("unlike", UNLIKE)):
        if title in arguments.only:
            commands(title, work, seeds)
    if "growth" in arguments.only:
        growth(seeds)
    if "limits" in arguments.only:
        largest()
    if arguments.plot:
        plot(arguments.plot, seeds)


if __name__ == "__main__":
    main()
