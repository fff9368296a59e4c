"""`exactpdg core`, `excesses` and `vary`."""

from argparse import Namespace
from fractions import Fraction

from ..arithmetic.exact import decimal, plain, readable
from ..display.preview import counted
from ..errors import InputError
from ..games import Coalition, Game
from ..games.coalitions import everyone
from ..io.files import check_outputs, write_files
from ..research.core import Core, core
from ..research.curve import Curve, vary
from ..research.excesses import Excesses, excesses
from .reading import load_allocation, load_game
from .terminal import both_ways, progress_line, say, say_json, say_notes, say_table

SHOWN_VERTICES = 30
LONGEST = 12  # characters of an exact amount in a wide table


def _short(amount: Fraction) -> str:
    exact = plain(amount)
    return exact if len(exact) <= LONGEST else f"~{decimal(amount)}"


def _remarks(game: Game) -> dict[str, object]:
    return {"notes": game.notes, "warnings": game.warnings}


def _shape_sentence(game: Game, word: str, witness: tuple[Coalition, Coalition] | None) -> str:
    is_cost = game._sense == "cost"
    subject = "The game of savings is" if is_cost else "The game is"
    if witness is None:
        return f"{subject} {word}."
    first, second = (coalition.mask for coalition in witness)
    apart = game._value(first) + game._value(second)
    joined = game._value(first | second) + game._value(first & second)
    others = "Their union and their common members" if first & second else "Together they"
    verb = "pay" if is_cost else "earn"
    return (
        f"{subject} not {word}. The coalitions ({witness[0]}) and ({witness[1]}) {verb} "
        f"{readable(apart)} in all. {others} {verb} {readable(joined)}."
    )


def _say_core(game: Game, found: Core) -> None:
    say(f"The core: {game._summary()}", "")
    if found.is_empty:
        say("The core is empty: under any split, some coalition does better on its own.", "")
    if found.ranges:
        rows = ([name, *map(_short, ends)] for name, ends in zip(game.players, found.ranges))
        say_table([["player", "least", "greatest"], *rows])
        say("")
    if corners := found.vertices:
        listed = enumerate(corners[:SHOWN_VERTICES], 1)
        say_table([["vertex", *game.players], *([str(k), *map(_short, x)] for k, x in listed)])
        more = len(corners) - SHOWN_VERTICES
        if more > 0:
            say(f"There are {more:,} more; --format json lists them.")
        say("")
    for word in ("superadditive", "convex"):
        if getattr(found, word) is not None:
            say(_shape_sentence(game, word, getattr(found, f"{word}_witness")))
    say(*(f"Not shown, {name}: {reason}." for name, reason in found.omitted))
    say_notes(game.notes)


def run_core(arguments: Namespace) -> int:
    game = load_game(arguments)
    with progress_line():
        found = core(game)
    if arguments.format == "json":
        document = vars(found) | {"omitted": dict(found.omitted)} | _remarks(game)
        for key in ("superadditive_witness", "convex_witness"):
            if pair := getattr(found, key):
                document[key] = [list(coalition) for coalition in pair]
        say_json(document)
    else:
        _say_core(game, found)
    return 0


def _say_excesses(found: Excesses) -> None:
    """An excess is printed once, beside the first coalition that has it."""
    rows = [["coalition", "excess", "decimal"]]
    for excess, (first, *others) in found.levels.items():
        rows.append([str(first), *both_ways(excess)])
        rows += [[str(coalition), "", ""] for coalition in others]
    say_table(rows)
    if not found.complete:
        say("", f"These are the lowest {len(found.excesses):,}; --lowest K lists more.")
    if found.tie_is_cut:
        say("More coalitions share the last excess than can be listed.")


def run_excesses(arguments: Namespace) -> int:
    """At the allocation in a file, which need not add up, or else at the nucleolus."""
    if arguments.game == arguments.allocation == "-":
        raise InputError("only one of the two files can be standard input")
    game = load_game(arguments)
    notes = list(game.notes)
    shares = None
    subject = "prenucleolus" if arguments.prenucleolus else "nucleolus"
    if arguments.allocation is not None:
        subject = "allocation"
        _, shares = load_allocation(arguments, game, notes)
        given = sum(shares, Fraction(0))
        total = game._value(everyone(len(game.players)))
        if given != total:
            notes.append(f"The allocation adds up to {plain(given)}, not {plain(total)}.")
    with progress_line():
        found = excesses(game, shares, lowest=arguments.lowest, prenucleolus=arguments.prenucleolus)
    if arguments.format == "json":
        listed = [{"members": list(e.members), "excess": e.excess} for e in found.excesses]
        say_json(vars(found) | {"excesses": listed} | _remarks(game) | {"notes": notes})
    else:
        say(f"Excesses at the {subject}: {game._summary()}", "")
        _say_excesses(found)
        say_notes(notes)
    return 0


def run_vary(arguments: Namespace) -> int:
    check_outputs([arguments.plot], [arguments.game, *(arguments.with_ or ())])
    if arguments.plot and not arguments.plot.lower().endswith(".svg"):
        raise InputError(f"--plot {arguments.plot}: the name must end in .svg")
    game = load_game(arguments)
    keys = ("player", "market", "coalition", "start", "stop", "prenucleolus")
    with progress_line():
        curve = vary(game, arguments.input, **{key: getattr(arguments, key) for key in keys})
    if arguments.plot:
        write_files({arguments.plot: curve.svg})
        say(f"Wrote {arguments.plot}", aside=True)
    if arguments.format == "json":
        say_json(vars(curve) | {"points": [p._asdict() for p in curve.points]} | _remarks(game))
    else:
        _say_curve(game, curve)
    return 0


def _say_curve(game: Game, curve: Curve) -> None:
    say(f"The {curve.concept} as {curve.figure} moves. It is {plain(curve.current)} now.", "")
    rows = [list(map(_short, (point.at, *point.allocation))) for point in curve.points]
    say_table([["at", *game.players], *rows], left=0)
    pieces = counted(len(rows) - 1, "linear piece")
    say("", f"The curve has {pieces}, between these rows. The checker accepted each.")
    if any(cell.startswith("~") for row in rows for cell in row):
        say("Amounts after ~ are rounded; --format json has them exactly.")
    say_notes(game.notes)
