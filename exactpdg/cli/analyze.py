"""`exactpdg analyze`."""

from argparse import Namespace
from fractions import Fraction

from ..analysis import Analysis, analyze
from ..describe import game_summary
from ..exact import decimal, plain, text
from ..games import Game, ProductionDistributionGame
from .reading import load_game
from .terminal import progress_line, say, say_json, say_notes, say_table

LONGEST_FRACTION = 30
_TITLES = {
    "nucleolus": "nucleolus",
    "owen": "Owen",
    "shapley": "Shapley",
    "market_sum": "market sum",
    "shapley_in_core": "whether Shapley is in the core",
    "core_is_singleton": "singleton core",
}


def run(arguments: Namespace) -> int:
    game = load_game(arguments)
    with progress_line():
        analysis = analyze(game)
    if arguments.format == "json":
        say_json(vars(analysis) | {"omitted": dict(analysis.omitted), "notes": game.notes})
    else:
        _say_analysis(game, analysis)
    return 0


def _cell(amount: Fraction) -> str:
    exact = text(amount)
    if amount.denominator == 1:
        return exact
    return f"{exact if len(exact) <= LONGEST_FRACTION else '...'} ({decimal(amount)})"


def _say_analysis(game: Game, analysis: Analysis) -> None:
    shown = {title: getattr(analysis, name) for name, title in _TITLES.items()}
    columns = {title: shares for title, shares in shown.items() if isinstance(shares, tuple)}
    rows = [[name, *(_cell(x[k]) for x in columns.values())] for k, name in enumerate(game.players)]
    say(f"Allocations: {game_summary(game)}", "")
    say_table([["player", *columns], *rows])
    say("")
    if any(cell.startswith("...") for row in rows for cell in row[1:]):
        say("Long fractions are shown as ...; --format json has them in full.")
    if analysis.shapley_in_core is not None:
        say(f"The Shapley value is {'in' if analysis.shapley_in_core else 'not in'} the core.")
    if analysis.market_sum:
        say("The market sum is in the core.")
    if analysis.core_is_singleton:
        say("The core is a single point (Lemma 3).")
    if analysis.second_core_point and analysis.owen:
        moves = zip(game.players, analysis.owen, analysis.second_core_point)
        changed = " and ".join(f"{name} gets {plain(b)}" for name, a, b in moves if a != b)
        say(
            f"The core is not a single point (Lemma 3): it also holds Owen's point where {changed}."
        )
    if analysis.owen_prices:
        labels = [f"resource {k + 1}" for k in range(len(analysis.owen_prices))]
        if isinstance(game, ProductionDistributionGame):
            labels = [f"capacity of {name}" for name in game.players]
            labels += [f"demand in {name}" for name in game.markets]
        priced = [[label, _cell(p)] for label, p in zip(labels, analysis.owen_prices) if p]
        say("")
        say_table([["Owen's dual price of", "per unit"], *priced, ["anything else", "0"]])
    for name, reason in analysis.omitted:
        say(f"Not shown, {_TITLES[name]}: {reason}.")
    say_notes(game.notes)
