"""The flags that say how to read a file, and `--show-game`."""

import re
from argparse import SUPPRESS, ArgumentParser, Namespace
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, nullcontext
from fractions import Fraction
from typing import Any

from ..errors import InputError
from ..games import Game
from ..games.coalitions import everyone
from ..io.answer_files import parse_allocation
from ..io.files import Source, read_source
from ..io.game_files import game_reader, parse_game
from ..io.options import CHOICES, DOUBTS, SINGLE_VALUED, ReadOptions
from ..quoting import quoted
from .describe import game_rows
from .terminal import progress_line, say, say_json, say_notes, say_table, say_warnings

_FLAGS: dict[str, dict[str, Any]] = {
    "sheet": {"metavar": "NAME", "help": "the workbook's sheet"},
    "encoding": {"metavar": "NAME", "help": "the text encoding, such as cp1250"},
    "decimal": {"choices": CHOICES["decimal"], "help": "the decimal mark, where 1,200 is unclear"},
    "column": {
        "metavar": "ROLE=HEADER",
        "action": "append",
        "help": "use this header, or column letter, for a role such as player or demand",
    },
    "ignore-column": {"metavar": "HEADER", "action": "append", "help": "leave a column out"},
    "ignore-sheet": {"metavar": "NAME", "action": "append", "help": "leave a sheet out"},
    "skip-row": {"metavar": "N", "type": int, "action": "append", "help": "leave a row out"},
    "totals": {"choices": CHOICES["totals"], "help": "what to do with rows named like totals"},
    "name-case": {"choices": CHOICES["name_case"], "help": "for names that differ only in case"},
    "where": {"metavar": "COLUMN=VALUE", "action": "append", "help": "take one of several games"},
    "accept": {
        "choices": DOUBTS,
        "metavar": "DOUBT",
        "action": "append",
        "help": f"overrule a doubt that a message names: {', '.join(DOUBTS)}",
    },
}


def add_reading_flags(parser: ArgumentParser, show: bool = True, order_flag: str = "order") -> None:
    """`show` adds --show-game. `order_flag` renames --order, for a command that has its own."""
    group = parser.add_argument_group("reading the game")
    for flag, settings in _FLAGS.items():
        group.add_argument(f"--{flag}", **settings)
    group.add_argument("--sense", choices=CHOICES["sense"], help="of a table of coalitions")
    said = f"of a bare list, or of a mask's bits: {', '.join(CHOICES['order'])}"
    group.add_argument(
        f"--{order_flag}", dest="order", choices=CHOICES["order"], metavar="O", help=said
    )
    add = group.add_argument
    add("--missing", choices=CHOICES["missing"], help="the value of an absent coalition")
    said = "join another sheet or file, by player and market"
    add("--with", dest="with_", action="append", metavar="NAME", help=said)
    add("--repeats", choices=CHOICES["repeats"], help="add up the rows of one player and market")
    add("--fill", action="append", metavar="ROLE=NUMBER", help="a column that the file lacks")
    add("--meters", action="store_true", help="a netting game: periods down, members across")
    said = "for a date such as 03/06/2026, with --meters"
    add("--date-order", choices=CHOICES["date_order"], metavar="O", help=said)
    add("--strict", action="store_true", help="make a warning about the reading an error")
    group.add_argument("--significant", type=int, metavar="K", help="round each number to K digits")
    if show:
        group.add_argument("--show-game", action="store_true", help="print it as read, and stop")


def add_twin_flags(parser: ArgumentParser, prefix: str, example: str, what: str) -> None:
    """The flags for a second file, such as --other-sheet. The help mentions them in one line."""
    said = f"each flag above from --sheet to --accept has a twin, such as --{prefix}-{example}"
    group = parser.add_argument_group(f"reading {what}", said)
    for flag, settings in _FLAGS.items():
        group.add_argument(f"--{prefix}-{flag}", **{**settings, "help": SUPPRESS})


def _pairs(given: list[str] | None, flag: str, form: str) -> dict[str, str]:
    pairs: dict[str, str] = {}
    for pair in given or ():
        key, equals, value = pair.partition("=")
        if flag != "where":  # a role is one of our words, and a column is the user's
            key = key.strip().lower()
        is_contradicted = key in pairs and pairs[key] != value
        if not equals or is_contradicted:
            raise InputError(f"--{flag}: expected {form}, once for each; found {quoted(pair)}")
        pairs[key] = value
    return pairs


def read_options(arguments: Namespace, prefix: str = "") -> ReadOptions:
    """From the flags with this prefix. Not every flag has a twin, so some may be absent."""
    given = {
        key.removeprefix(prefix): v for key, v in vars(arguments).items() if key.startswith(prefix)
    }
    return ReadOptions(
        **{key: given.get(key) for key in SINGLE_VALUED},
        columns=_pairs(given["column"], "column", "ROLE=HEADER"),
        where=_pairs(given["where"], "where", "COLUMN=VALUE"),
        ignore_columns=given["ignore_column"] or (),
        skip_rows=given["skip_row"] or (),
        accept=given["accept"] or (),
        ignore_sheets=given["ignore_sheet"] or (),
        with_=given.get("with_") or (),
        fill=_pairs(given.get("fill"), "fill", "ROLE=NUMBER"),
        strict=given.get("strict", False),
        meters=given.get("meters", False),
    )


@contextmanager
def renaming_flags(flags: Iterable[str], prefix: str) -> Iterator[None]:
    """Point a reader's advice at the flags as this command spells them."""
    try:
        yield
    except InputError as error:
        message = re.sub(f"--({'|'.join(flags)})", rf"--{prefix}-\1", str(error))
        renamed = type(error)(message)
        vars(renamed).update(vars(error))
        raise renamed from error


def load_allocation(
    arguments: Namespace, game: Game, notes: list[str]
) -> tuple[Source, list[Fraction]]:
    """The file, and its shares in the game's order. Remarks on the reading are added to `notes`."""
    total = game._value(everyone(len(game.players)))
    with renaming_flags(_FLAGS, "allocation"):
        source = read_source(arguments.allocation)
        options = read_options(arguments, "allocation_")
        return source, parse_allocation(source, game.players, options, notes, total)


def load_game(arguments: Namespace) -> Game:
    """Its warnings come first: above a table, and on standard error beside anything else."""
    is_export = hasattr(arguments, "output_order")
    renaming = renaming_flags(["order"], "input") if is_export else nullcontext()
    with progress_line(), renaming:
        game = parse_game(read_source(arguments.game), read_options(arguments))
    say_warnings(game.warnings, beside_data=arguments.format != "table")
    return game


def load_games(arguments: Namespace, each: str) -> dict[str, Game]:
    options = read_options(arguments)
    with progress_line():
        games = game_reader(read_source(arguments.game), options).each(each, options)
    warnings = dict.fromkeys(said for game in games.values() for said in game.warnings)
    say_warnings(list(warnings), beside_data=arguments.format != "table")
    return games


def load_other_game(arguments: Namespace) -> Game | None:
    """Read like the first, except where a twin flag is given. Then the file may be the same."""
    twins = {
        key.removeprefix("other_"): value
        for key, value in vars(arguments).items()
        if key.startswith("other_") and value is not None
    }
    if arguments.other is None and not twins:
        return None
    if arguments.other is None and arguments.game == "-":
        raise InputError("standard input can be read only once; name the file")
    path = arguments.game if arguments.other is None else arguments.other
    with renaming_flags(_FLAGS, "other"):
        return load_game(Namespace(**vars(arguments) | twins | {"game": path}))


def show_game(arguments: Namespace) -> int:
    each = getattr(arguments, "each", None)
    as_json = arguments.format == "json"
    games = load_games(arguments, each) if each else {"": load_game(arguments)}
    if as_json:
        say_json([game.to_dict() for game in games.values()] if each else games[""].to_dict())
    for game in games.values():
        if not as_json:
            say(f"As read: {game._summary()}", "")
            say_table(game_rows(game), game._name_columns)
        say_notes(game.notes, beside_data=as_json)
    return 0
