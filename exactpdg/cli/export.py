"""`exactpdg export`."""

from argparse import Namespace

from ..arithmetic.exact import decimal, plain
from ..errors import InputError
from ..validation.export import export_values
from .reading import load_game
from .terminal import progress_line, say_json, say_notes


def run(arguments: Namespace) -> int:
    places = arguments.decimals
    if places is not None and (arguments.format == "json" or not 0 <= places <= 1000):
        raise InputError("--decimals: must be from 0 to 1,000, and JSON output is always exact")
    game = load_game(arguments)
    with progress_line():
        values = export_values(game, arguments.output_order)
    sense = game._sense
    notes = list(game.notes)
    if arguments.format == "json":
        described = {"kind": "explicit", "players": game.players, "sense": sense}
        say_json(described | {"order": arguments.output_order, "values": values})
    else:
        lines = "\n".join(plain(v) if places is None else decimal(v, places) for v in values)
        print(lines)
        if sense == "cost":
            notes.append("The values are costs: read them with --sense cost.")
        if "/" in lines:
            notes.append("Some values are fractions; --decimals K rounds them.")
    say_notes(notes, beside_data=True)
    return 0
