"""Print the tables of docs/performance.md, and draw its plot. Needs the `bench` extra."""

import argparse
import math
import os
import platform
import time
from collections import defaultdict
from collections.abc import Sequence
from functools import partial
from itertools import pairwise
from statistics import median

import exactpdg
from exactpdg.allocations.equal_profit import equal_profit

from . import games
from .measure import formal_check, from_export, ours, peer, table_of, timed, whole_command

# Recipe, players, markets.
FEW_MARKETS = [
    (games.example_2, 3, 3),
    (games.sole_leader, 1000, 1),
    *((recipe, 10_000, 1) for recipe in (games.sole_leader, games.cents, games.both_spread)),
    *((recipe, 100, 2) for recipe in (games.recipe, games.all_ties, games.both_spread)),
    (games.recipe, 200, 2),
    (games.recipe, 50, 3),
    (games.recipe, 30, 5),
    (games.recipe, 10, 2000),
    (games.capacitated, 14, 3),
    (games.capacitated, 20, 3),
    (games.empty_core, 20, 0),
]
AWKWARD = (games.cents, games.few_values, games.half_zeros, games.six_orders, games.past_64_bits)
MANY_MARKETS = [
    *(
        (games.recipe, n, m)
        for n, m in ((24, 16), (30, 10), (40, 40), (50, 10), (60, 40), (100, 100))
    ),
    *((games.regional, n, m) for n, m in ((30, 30), (40, 40), (60, 40))),
    *((recipe, 40, 40) for recipe in AWKWARD),
    *((games.cubic_graph, k + 2, 5 * k // 2) for k in (20, 40)),
]
WITH_CAPACITIES = [
    *((games.tight, n, m) for n, m in ((30, 5), (30, 10), (40, 10))),
    (games.capacitated, 30, 10),
    *((recipe, 30, 10) for recipe in (games.tight_cents, games.tight_ties, games.tight_zeros)),
    (games.some_unlimited, 30, 10),
    (games.assignment, 16, 8),
    (games.workshop, 30, 10),
]
NETTING = [(games.community, n, 365) for n in (12, 20, 25)]
# Members and sun, for 30 days.
VILLAGES = [(20, 6), (24, 6), (30, 20), (30, 60)]
# Members, days and rule. Each is about a million readings.
EXPORTS = [(10, 1042, "nucleolus"), (400, 30, "owen")]
FORMAL = [
    (games.empty_core, 16, 0),
    (games.sole_leader, 100, 1),
    (games.recipe, 50, 2),
    (games.recipe, 30, 10),
    (games.capacitated, 12, 3),
    (games.tight, 30, 10),
    (games.community, 12, 30),
]
# Each runs with a quarter of the usual budget.
HARD = [
    (games.capacitated, 26, 3),
    (games.assignment, 24, 12),
]
# Each runs with the whole budget, and the forecast stops it.
HOPELESS = [(games.village, 60, 30), (games.community, 80, 30)]
# Command, recipe, players, markets, exit code.
LARGEST = [
    ("solve", games.sole_leader, 20_000, 1, 0),
    ("solve", games.recipe, 300, 2, 0),
    ("solve", games.recipe, 100, 3, 0),
    ("solve", games.capacitated, 22, 3, 0),
    ("solve", games.community, 30, 365, 0),
    ("solve", games.empty_core, 24, 0, 0),
    ("analyze", games.recipe, 200, 200, 0),
    ("solve", games.recipe, 600, 400, 2),
]


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def header(title: str, *cells: str) -> None:
    print(f"\n## {title}\n")
    row(*cells)
    print("|---" * len(cells) + "|")


def figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:#.2g}".rstrip(".")


def spread(values: Sequence[float]) -> str:
    return f"{figure(min(values))} to {figure(max(values))}"


def size(n: int, m: int) -> str:
    return f"{n:,} × {m:,}" if m else f"{n} players"


def against_peer(seeds: range) -> None:
    header("peer", "Game", "Its solver", "Its seconds", "Our seconds", "Times faster")
    for n, exact in ((9, True), (20, False)):
        runs = defaultdict(list)
        for seed in seeds:
            document = games.recipe(n, 2, seed)
            values = table_of(document)
            solved = {f"{n} × 2": ours(document)}
            if not exact:
                table = {"kind": "explicit", "order": "binary", "values": values}
                solved[f"{n} × 2 as a table"] = ours(table)
            theirs = peer(values, exact, solved[f"{n} × 2"].allocation)
            for label, mine in solved.items():
                runs[label].append((theirs, mine.seconds, theirs / mine.seconds))
        for label, results in runs.items():
            row(label, "exact" if exact else "float", *map(spread, zip(*results)))


def command_figures(documents: list[games.Document]) -> list[str]:
    """Seconds, peak megabytes and the certificate's megabytes, over these games."""
    seconds, peaks, proofs = zip(*map(whole_command, documents))
    return [spread(seconds), f"{max(peaks):.0f}", f"{max(proofs):.2f}"]


def commands(title: str, work: list[tuple], seeds: range) -> None:
    header(title, "Recipe", "Size", "Seconds", "Peak MB", "Certificate MB")
    for recipe, n, m in work:
        documents = [recipe(n, m, seed) for seed in seeds]
        row(f"`{recipe.__name__}`", size(n, m), *command_figures(documents))


def villages(seeds: range) -> None:
    header("villages", "Members", "Sun", "Seconds", "Peak MB", "Certificate MB")
    for n, sun in VILLAGES:
        row(n, sun, *command_figures([games.village(n, 30, seed, sun) for seed in seeds]))


def exports(seeds: range) -> None:
    header("exports", "Size", "Rule", "`meters`", "`solve --meters`", "With `--report`")
    for n, days, rule in EXPORTS:
        measured = from_export(games.village(n, days, seeds[0]), rule)
        cells = [f"{figure(seconds)} s, {peak:.0f} MB" for seconds, peak in measured]
        row(size(n, days), rule, *cells)


def formal(seeds: range) -> None:
    header("formal", "Recipe", "Size", "Seconds")
    for recipe, n, m in FORMAL:
        seconds = [formal_check(recipe(n, m, seed)) for seed in seeds]
        row(f"`{recipe.__name__}`", size(n, m), spread(seconds))


def research(seeds: range) -> None:
    header("research", "Work", "Recipe", "Size", "Seconds")
    jobs = {
        "`core`": (exactpdg.core, 30, 10),
        "`vary`": (
            partial(exactpdg.vary, input="profit", player=1, market=1, start=0, stop=2000),
            8,
            12,
        ),
        "The equal profit rule": (equal_profit, 30, 10),
    }
    for name, (job, n, m) in jobs.items():
        seconds = [timed(job, games.recipe(n, m, seed)) for seed in seeds]
        row(name, "`recipe`", size(n, m), spread(seconds))


def reports(seeds: range) -> None:
    header("reports", "Recipe", "Size", "Seconds to solve", "With `--report`")
    for recipe, n, m in ((games.recipe, 30, 10), (games.capacitated, 20, 3)):
        documents = [recipe(n, m, seed) for seed in seeds]
        plain = [whole_command(document)[0] for document in documents]
        reported = [whole_command(document, report=True)[0] for document in documents]
        row(f"`{recipe.__name__}`", size(n, m), spread(plain), spread(reported))


def hard(seeds: range) -> None:
    header("hard", "Recipe", "Size", "Budget", "Outcome for seed 1", "Seconds")
    for work, budget in ((HARD, "1/4"), (HOPELESS, "1")):
        for recipe, n, m in work:
            document = recipe(n, m, seeds[0])
            start = time.perf_counter()
            outcome = "solved"
            try:
                with exactpdg.work_budget(budget):
                    ours(document)
            except exactpdg.LimitError:
                outcome = "refused"
            seconds = figure(time.perf_counter() - start)
            row(f"`{recipe.__name__}`", size(n, m), budget, outcome, seconds)


def largest() -> None:
    header("limits", "Command", "Recipe", "Size", "Seconds", "Peak MB")
    for job, recipe, n, m, code in LARGEST:
        seconds, peak, _ = whole_command(recipe(n, m, 1), job, code)
        command = f"`{job}`, refused" if code else f"`{job}`"
        row(command, f"`{recipe.__name__}`", size(n, m), figure(seconds), f"{peak:,.0f}")


def growth(seeds: range) -> None:
    """Theorem 1's O(n^4), measured. The sizes double, so an exponent is log2 of a ratio."""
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
    """Seconds against players, for the peer's two solvers and for three numbers of markets."""
    from matplotlib.figure import Figure

    def our_time(n: int, m: int, seed: int) -> float:
        recipe = games.recipe if m > 1 else games.sole_leader
        return ours(recipe(n, m, seed)).seconds

    def peer_time(n: int, exact: bool, seed: int) -> float:
        document = games.recipe(n, 2, seed)
        return peer(table_of(document), exact, ours(document).allocation)

    lines = [
        ("coopgame-py, exact, 2 markets", peer_time, True, [4, 5, 6, 7, 8, 9], "s--"),
        ("coopgame-py, float, 2 markets", peer_time, False, [4, 8, 10, 12, 14, 16, 18, 20], "^--"),
        ("exactpdg, 2 markets", our_time, 2, [4, 8, 12, 20, 35, 50, 100, 200], "o-"),
        ("exactpdg, 40 markets", our_time, 40, [4, 8, 12, 20, 30, 40, 60], "v-"),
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


# Each takes the seeds and prints one table.
PARTS = {
    "peer": against_peer,
    "few": partial(commands, "few", FEW_MARKETS),
    "many": partial(commands, "many", MANY_MARKETS),
    "capacities": partial(commands, "capacities", WITH_CAPACITIES),
    "netting": partial(commands, "netting", NETTING),
    "villages": villages,
    "exports": exports,
    "formal": formal,
    "research": research,
    "reports": reports,
    "hard": hard,
    "growth": growth,
    "limits": lambda _: largest(),
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("--only", nargs="*", choices=list(PARTS), default=list(PARTS))
    parser.add_argument("--seeds", type=int, default=3, help="use seeds 1 to this (3)")
    parser.add_argument("--plot", metavar="FILE.png")
    arguments = parser.parse_args()
    seeds = range(1, arguments.seeds + 1)
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
    ours(games.recipe(20, 2, 0))  # imports are not part of an in-process time
    for name, print_table in PARTS.items():
        if name in arguments.only:
            print_table(seeds)
    if arguments.plot:
        plot(arguments.plot, seeds)


if __name__ == "__main__":
    main()
