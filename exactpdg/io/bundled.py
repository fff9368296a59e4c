"""The example files that ship with the package."""

from pathlib import Path

from ..errors import InputError
from ..quoting import quoted

EXAMPLES = {
    "parcels.csv": "three carriers pool four districts",
    "parcels.xlsx": "the same as a workbook, with a totals row",
    "parcels-april.csv": "the same a month later, for compare",
    "parcels-year.csv": "the same over a year, for --each month",
    "verifier.html": "the page on which a recipient checks a report",
    "dairies.csv": "four dairies with capacities",
    "export.csv": "a day of five members' imports and exports, for meters",
    "community.csv": "the same day as surplus less need, for solve --meters",
    "water.csv": "four towns share a cost: a table of coalitions",
    "example2.json": "the paper's Example 2",
    "game.json": "a table of three players, for verify",
    "answer.txt": "a wrong answer to game.json",
    "my_solver.py": "a program for conform, to put your solver in",
    "adapter.R": "runs an R function for conform",
    "coopgame_adapter.py": "runs coopgame-py for conform",
    "tucoopy_adapter.py": "runs tucoopy for conform",
}


def example(name: str) -> Path:
    """The path of a bundled example, for reading. `exactpdg example` lists them.

    >>> read_game(example("parcels.csv")).players
    ('Swift Express', 'CargoVelo', 'HomeParcel')
    """
    if name not in EXAMPLES:
        raise InputError(f"example: {quoted(name)} is not one of {', '.join(EXAMPLES)}")
    in_wheel = Path(__file__).parent.with_name("examples")
    in_checkout = in_wheel.parent.with_name("examples")
    folder = in_wheel if in_wheel.is_dir() else in_checkout
    return folder / name
