"""`exactpdg analyze`."""

from argparse import Namespace
from fractions import Fraction

from ..allocations.analysis import RULES, Analysis, analyze
from ..allocations.stability import Stability
from ..arithmetic.exact import decimal, plain, readable, text
from ..games import Game
from .reading import load_game
from .terminal import progress_line, say, say_json, say_notes, say_table

LONGEST_FRACTION = 30
_SPLITS = {
    "nucleolus": "nucleolus",
    "owen": "Owen",
    "shapley": "Shapley",
    "market_sum": "market sum",
}
_SIMPLE = {name: rule.title for name, rule in RULES.items() if name not in _SPLITS}
_TITLES = {
    **_SPLITS,
    **_SIMPLE,
    **{f"{name}_in_core": f"whether {rule.title} is in the core" for name, rule in RULES.items()},
    "core_is_singleton": "singleton core",
}


def run(arguments: Namespace) -> int:
    game = load_game(arguments)
    with progress_line():
        analysis = analyze(game)
    if arguments.format == "json":
        stability = {verdict.rule: _verdict_document(verdict) for verdict in analysis.stability}
        said = {
            "omitted": dict(analysis.omitted),
            "stability": stability,
            "notes": game.notes,
            "warnings": game.warnings,
        }
        say_json(vars(analysis) | said)
    else:
        _say_analysis(game, analysis)
    return 0


def _verdict_document(verdict: Stability) -> dict[str, object]:
    leavers = list(verdict.would_leave) if verdict.would_leave else None
    return {"in_core": verdict.in_core, "would_leave": leavers, "shortfall": verdict.shortfall}


def _verdict_sentence(verdict: Stability) -> str:
    title = RULES[verdict.rule].title
    subject = "The Shapley value" if verdict.rule == "shapley" else f"The {title} split"
    if verdict.shortfall is None:
        return f"{subject} is in the core."
    amount = min(readable(verdict.shortfall), f"about {decimal(verdict.shortfall)}", key=len)
    return f"{subject} is not in the core. Better off apart, by {amount}: {verdict.would_leave}."


def _cell(amount: Fraction) -> str:
    exact = text(amount)
    if amount.denominator == 1:
        return exact
    return f"{exact if len(exact) <= LONGEST_FRACTION else '...'} ({decimal(amount)})"


def _say_splits(analysis: Analysis, titles: dict[str, str]) -> bool:
    """Returns whether a fraction was too long to show."""
    columns = {}
    for name, title in titles.items():
        if shares := getattr(analysis, name):
            columns[title] = map(_cell, shares)
    rows = list(zip(analysis.players, *columns.values()))
    say_table([["player", *columns], *rows])
    say("")
    return any(cell.startswith("...") for row in rows for cell in row[1:])


def _say_analysis(game: Game, analysis: Analysis) -> None:
    say(f"Allocations: {game._summary()}", "")
    is_first_cut = _say_splits(analysis, _SPLITS)
    is_second_cut = _say_splits(analysis, _SIMPLE)
    if is_first_cut or is_second_cut:
        say("Long fractions are shown as ...; --format json has them in full.")
    say(*map(_verdict_sentence, analysis.stability))
    _say_core(game, analysis)
    _say_prices(game, analysis)
    for name, reason in analysis.omitted:
        say(f"Not shown, {_TITLES[name]}: {reason}.")
    say_notes(game.notes)


def _say_core(game: Game, analysis: Analysis) -> None:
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


def _say_prices(game: Game, analysis: Analysis) -> None:
    if game._is_community:
        say("Owen's point pays each period's profit to the scarcer side; JSON has the prices.")
        return
    if not analysis.owen_prices:
        return
    if best := game._grand_coalition():
        priced = [[label, _cell(p)] for label, p in zip(best.names, analysis.owen_prices) if p]
        say("")
        say_table([["Owen's dual price of", "per unit"], *priced, ["anything else", "0"]])
