"""`exactpdg compare`."""

from argparse import Namespace
from dataclasses import asdict
from fractions import Fraction

from ..arithmetic.exact import plain
from ..errors import InputError
from ..statements.comparison import Change, Comparison, compare
from ..statements.money import Money
from .reading import load_game, load_other_game
from .terminal import progress_line, say, say_json, say_notes, say_table

SHOWN_CHANGES = 40


def run(arguments: Namespace) -> int:
    if arguments.game == arguments.other == "-":
        raise InputError("only one of the two files can be standard input")
    game, other = load_game(arguments), load_other_game(arguments)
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
    notes = [f"Before: {note}" for note in game.notes] if other else list(game.notes)
    notes += [f"After: {note}" for note in (other.notes if other else ())]
    notes += comparison.notes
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


def _say_shares(comparison: Comparison) -> None:
    present = [[x for x in side if x is not None] for side in (comparison.before, comparison.after)]
    money = Money.fitting(present[0] + present[1], comparison.unit)

    def row(name: str, before: Fraction | None, after: Fraction | None) -> list[str]:
        if before is None or after is None:
            return [name, *("absent" if x is None else money(x) for x in (before, after)), ""]
        return [name, money(before), money(after), "+" * (after > before) + money(after - before)]

    rows = list(map(row, comparison.players, comparison.before, comparison.after))
    rows.append(row("(total)", *(sum(side, Fraction(0)) for side in present)))
    say(f"The {comparison.concept} before and after, both checked", "")
    say_table([["player", "before", "after", "change"], *rows])


def _say_changes(changes: tuple[Change, ...]) -> None:
    say("")
    if not changes:
        say("No input that the two games have in common differs.")
        return
    rows = (
        [
            c.input,
            ", ".join(c.of),
            *("unlimited" if x is None else plain(x) for x in (c.before, c.after)),
        ]
        for c in changes[:SHOWN_CHANGES]
    )
    say_table([["input", "of", "before", "after"], *rows], left=2)
    if len(changes) > SHOWN_CHANGES:
        say(f"{len(changes) - SHOWN_CHANGES:,} more differ; --format json lists them.")
