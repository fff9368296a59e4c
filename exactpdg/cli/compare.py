"""`exactpdg compare`."""

from argparse import Namespace
from dataclasses import asdict
from fractions import Fraction

from ..arithmetic.exact import plain
from ..errors import InputError
from ..games import Game
from ..statements.comparison import Change, Comparison, compare
from ..statements.money import Money
from .reading import load_game, load_other_game
from .terminal import progress_line, say, say_json, say_notes, say_table

SHOWN_CHANGES = 40


def run(arguments: Namespace) -> int:
    """The second game is another file, or the first with a changed figure or fewer players."""
    if arguments.game == arguments.other == "-":
        raise InputError("only one of the two files can be standard input")
    game = load_game(arguments)
    other = load_other_game(arguments)
    change = {
        key: getattr(arguments, key)
        for key in ("input", "player", "market", "coalition", "to", "by")
    }
    if other is None and not arguments.without and not any(change.values()):
        raise InputError("nothing to compare: name a second game, or use --without NAME or --input")
    with progress_line():
        comparison = compare(
            game,
            other,
            without=arguments.without or (),
            prenucleolus=arguments.prenucleolus,
            unit=arguments.round,
            **change,
        )
    notes = [*_notes_on_games(game, other), *comparison.notes]
    if arguments.format == "json":
        changes = list(map(asdict, comparison.changes))
        warnings = game.warnings + (other.warnings if other else ())
        say_json(vars(comparison) | {"changes": changes, "notes": notes, "warnings": warnings})
    else:
        _say_shares(comparison)
        if other or arguments.input:
            _say_changes(comparison.changes)
        say_notes(notes)
    return 0


def _notes_on_games(game: Game, other: Game | None) -> list[str]:
    if other is None:
        return list(game.notes)
    before = [f"Before: {note}" for note in game.notes]
    after = [f"After: {note}" for note in other.notes]
    return before + after


def _say_shares(comparison: Comparison) -> None:
    shares_before = [share for share in comparison.before if share is not None]
    shares_after = [share for share in comparison.after if share is not None]
    money = Money.fitting(shares_before + shares_after, comparison.unit)

    def row(name: str, before: Fraction | None, after: Fraction | None) -> list[str]:
        if before is None or after is None:
            return [name, *("absent" if x is None else money(x) for x in (before, after)), ""]
        sign = "+" if after > before else ""
        return [name, money(before), money(after), sign + money(after - before)]

    rows = list(map(row, comparison.players, comparison.before, comparison.after))
    rows.append(row("(total)", sum(shares_before, Fraction(0)), sum(shares_after, Fraction(0))))
    say(f"The {comparison.concept} before and after, both checked", "")
    say_table([["player", "before", "after", "change"], *rows])


def _figure(amount: Fraction | None) -> str:
    return "unlimited" if amount is None else plain(amount)


def _say_changes(changes: tuple[Change, ...]) -> None:
    say("")
    if not changes:
        say("No input that the two games have in common differs.")
        return
    rows = (
        [change.input, ", ".join(change.of), _figure(change.before), _figure(change.after)]
        for change in changes[:SHOWN_CHANGES]
    )
    say_table([["input", "of", "before", "after"], *rows], left=2)
    if len(changes) > SHOWN_CHANGES:
        say(f"{len(changes) - SHOWN_CHANGES:,} more differ; --format json lists them.")
