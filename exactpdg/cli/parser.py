"""The commands and their flags."""

import re
from argparse import ArgumentParser, Namespace, RawDescriptionHelpFormatter, _SubParsersAction
from collections.abc import Callable, Sequence
from typing import NoReturn, TypeAlias

from .._version import __version__
from ..door import CHECKERS
from ..errors import InputError
from ..games.orders import ORDERS
from ..games.weights import WEIGHT_NAMES
from ..research.figure import INPUTS
from ..solvers.methods import METHODS
from ..statements.figures import SPLIT_RULES
from ..validation.families import FAMILIES, GROUPS
from . import (
    analyze,
    check,
    compare,
    conform,
    example,
    explain,
    export,
    meters,
    research,
    solve,
    verify,
)
from .reading import add_reading_flags, add_twin_flags, show_game

_EXAMPLES = {
    "solve": [
        "solve parcels.csv",
        "solve parcels.csv --round 0.01 --report report.html",
        "solve parcels.xlsx --totals skip --certificate proof.json",
    ],
    "check": [
        "check proof.json --game parcels.csv",
        "check proof.json --checker both",
        "check report.html --draw to-sign.html",
    ],
    "meters": [
        "meters export.csv",
        "meters export.csv --use '{member} import' --generation '{member} export' --output net.csv",
    ],
    "analyze": ["analyze parcels.csv"],
    "explain": ["explain parcels.csv --player CargoVelo"],
    "compare": [
        "compare parcels.csv parcels-april.csv",
        "compare parcels.csv --without CargoVelo",
        "compare example2.json --input profit --player 1 --market 2 --by 5%",
    ],
    "core": ["core parcels.csv"],
    "excesses": ["excesses parcels.csv", "excesses game.json answer.txt"],
    "vary": ["vary game.json --input value --coalition 1+2 --from 0 --to 12 --plot curve.svg"],
    "verify": ["verify game.json answer.txt --tolerance 1e-6"],
    "conform": [
        "conform --batch --save failing.json -- python my_solver.py",
        "conform --batch -- Rscript adapter.R CoopGame::nucleolus",
    ],
    "grade": [
        "vectors --output vectors.jsonl",
        "vectors | python my_solver.py > answers.txt",
        "grade vectors.jsonl answers.txt --digits 7",
    ],
    "export": ["export parcels.csv --order lexicographic > values.txt"],
    "vectors": ["vectors --seed 0 --output vectors.jsonl"],
    "example": ["example", "example parcels.csv"],
}
_CLOSING = """
`exactpdg example NAME` writes a sample file, such as parcels.csv.
exit codes: 0 done; 1 rejected, refuted or failed; 2 bad input; 3 our bug"""


class _Parser(ArgumentParser):
    """No abbreviations: a later flag must not break a script that shortened an earlier one."""

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see `{self.prog} --help`)")


Commands: TypeAlias = "_SubParsersAction[_Parser]"


def _epilog(examples: list[str]) -> str:
    return "examples:\n" + "".join(f"  exactpdg {line}\n" for line in examples) + _CLOSING


def _add_suite_flags(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--games", type=int, default=80, metavar="N", help="how many games (80)")
    add("--seed", type=int, default=0, metavar="S", help="the same seed gives the same games (0)")
    add(
        "--families",
        type=lambda names: names.split(","),
        action="extend",
        metavar="A,B",
        help=f"from {', '.join(FAMILIES)}; or the groups {', '.join(GROUPS)}",
    )
    add("--min-players", type=int, default=2, metavar="N", help="(2)")
    add("--max-players", type=int, default=7, metavar="N", help="(7)")
    add("--max-markets", type=int, default=3, metavar="M", help="(3)")


def _add_outcome_flags(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--save", metavar="FILE", help="write the smallest failing game")
    add("--save-request", metavar="FILE", help="write its request, to pipe into the program")
    add("--junit", metavar="FILE", help="write JUnit XML")


def _add_figure_flags(parser: ArgumentParser, required: bool) -> None:
    add = parser.add_argument
    add("--input", choices=INPUTS, required=required, help="the figure that changes")
    add("--player", metavar="NAME", help="whose profit or demand it is")
    add("--market", metavar="NAME", help="where, if there are several markets")
    add("--coalition", metavar="A+B", help="whose value it is, in a table")


def _add_game(parser: ArgumentParser, order_flag: str = "order") -> None:
    parser.add_argument("game", metavar="GAME", help="JSON, a table or a list; - for stdin")
    add_reading_flags(parser, order_flag=order_flag)


def _add_prenucleolus(parser: ArgumentParser) -> None:
    parser.add_argument("--prenucleolus", action="store_true", help="in place of the nucleolus")


def _add_weights(parser: ArgumentParser) -> None:
    said = "for a table: divide each excess by the coalition's size, or by its value"
    parser.add_argument("--weights", choices=WEIGHT_NAMES, help=said)


def _add_round(parser: ArgumentParser) -> None:
    parser.add_argument("--round", metavar="UNIT", help="payable amounts, in units such as 0.01")


def _add_precision_flags(parser: ArgumentParser) -> None:
    said = "the answers are printed to K significant digits"
    parser.add_argument("--digits", type=int, metavar="K", help=said)
    said = "absolute; by default 1e-9 x max(1, largest |payoff|)"
    parser.add_argument("--tolerance", metavar="T", help=said)


def _add_budget(parser: ArgumentParser) -> None:
    parser.add_argument("--budget", metavar="K", help="allow K times the usual work (1)")


def _add_format(parser: ArgumentParser, formats: Sequence[str] = ("table", "json")) -> None:
    parser.add_argument("--format", choices=list(formats), default=formats[0])


def _command(
    commands: Commands, name: str, run: Callable[[Namespace], int], job: str
) -> ArgumentParser:
    sub = commands.add_parser(
        name,
        help=job,
        description=f"{job[0].upper()}{job[1:]}.",
        epilog=_epilog(_EXAMPLES[name]),
        formatter_class=RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    sub.set_defaults(run=run)
    return sub


def _solve_command(commands: Commands) -> None:
    sub = _command(commands, "solve", solve.run, "compute the nucleolus, checked")
    _add_game(sub)
    _add_prenucleolus(sub)
    _add_weights(sub)
    _add_round(sub)
    _add_budget(sub)
    _add_format(sub, ("table", "json", "csv"))
    sub.add_argument(
        "--method", choices=METHODS, default="auto", metavar="M", help=", ".join(METHODS)
    )
    said = "owen is a stable split that needs no search, and not the nucleolus (nucleolus)"
    sub.add_argument("--rule", choices=SPLIT_RULES, default="nucleolus", help=said)
    sub.add_argument("--certificate", metavar="FILE", help="write the proof")
    sub.add_argument("--report", metavar="FILE.html", help="write a report to print and sign")
    sub.add_argument("--workbook", metavar="FILE.xlsx", help="write the statement for Excel")
    sub.add_argument("--title", metavar="T", help="for the report and the workbook")
    sub.add_argument("--currency", metavar="C", help="for the same; by default the file's")
    sub.add_argument("--each", metavar="COLUMN", help="one game for each value, in one statement")


def _check_command(commands: Commands) -> None:
    sub = _command(commands, "check", check.run, "re-check a certificate or a report")
    _add_budget(sub)
    _add_format(sub)
    sub.add_argument("certificate", metavar="FILE", help="a certificate or a report; - for stdin")
    sub.add_argument("--mine", metavar="FILE", help="also check that it has these players' figures")
    sub.add_argument("--draw", metavar="FILE.html", help="once accepted, write the pages to sign")
    sub.add_argument("--game", metavar="GAME", help="also check that it is about this game")
    said = "formal is the one proved in Coq, and needs the extra `formal` (python)"
    sub.add_argument("--checker", choices=CHECKERS, default="python", help=said)
    add_reading_flags(sub, show=False)


def _meters_command(commands: Commands) -> None:
    sub = _command(commands, "meters", meters.run, "turn meter exports into a table of members")
    _add_format(sub)
    meters.add_flags(sub)


def _analyze_command(commands: Commands) -> None:
    sub = _command(commands, "analyze", analyze.run, "show other rules beside the nucleolus")
    _add_game(sub)
    _add_budget(sub)
    _add_format(sub)


def _explain_command(commands: Commands) -> None:
    sub = _command(commands, "explain", explain.run, "show the arithmetic behind each share")
    _add_game(sub)
    _add_prenucleolus(sub)
    _add_round(sub)
    _add_budget(sub)
    _add_format(sub)
    sub.add_argument("--player", metavar="NAME", help="for this player only")
    sub.add_argument("--each", metavar="COLUMN", help="add up one member's games, as solve does")


def _compare_command(commands: Commands) -> None:
    sub = _command(commands, "compare", compare.run, "show two solutions side by side")
    _add_game(sub)
    _add_prenucleolus(sub)
    _add_round(sub)
    _add_budget(sub)
    _add_format(sub)
    sub.add_argument("other", nargs="?", metavar="OTHER", help="the game after; by default GAME")
    sub.add_argument("--without", action="append", metavar="NAME", help="a player who leaves it")
    _add_figure_flags(sub, required=False)
    sub.add_argument("--to", metavar="X", help="its new amount")
    sub.add_argument("--by", metavar="X", help="or its change, such as 2 or 5%%")
    add_twin_flags(sub, "other", "where", "the other game differently")


def _core_command(commands: Commands) -> None:
    sub = _command(
        commands, "core", research.run_core, "show the least and the most that each can get"
    )
    _add_game(sub)
    _add_budget(sub)
    _add_format(sub)


def _excesses_command(commands: Commands) -> None:
    sub = _command(
        commands, "excesses", research.run_excesses, "list the coalitions, worst off first"
    )
    _add_game(sub)
    _add_prenucleolus(sub)
    _add_budget(sub)
    _add_format(sub)
    sub.add_argument("allocation", nargs="?", metavar="ALLOCATION", help="by default the nucleolus")
    sub.add_argument("--lowest", type=int, metavar="K", help="only the lowest K, and their ties")
    add_twin_flags(sub, "allocation", "decimal", "the allocation")


def _vary_command(commands: Commands) -> None:
    sub = _command(commands, "vary", research.run_vary, "trace the nucleolus as one figure moves")
    _add_game(sub)
    _add_prenucleolus(sub)
    _add_budget(sub)
    _add_format(sub)
    _add_figure_flags(sub, required=True)
    sub.add_argument("--from", dest="start", required=True, metavar="A", help="its first amount")
    sub.add_argument("--to", dest="stop", required=True, metavar="B", help="its last amount")
    sub.add_argument("--plot", metavar="FILE.svg", help="write a plot")


def _verify_command(commands: Commands) -> None:
    sub = _command(commands, "verify", verify.run, "judge someone else's answer")
    _add_game(sub)
    _add_prenucleolus(sub)
    _add_weights(sub)
    _add_precision_flags(sub)
    _add_budget(sub)
    _add_format(sub)
    sub.add_argument(
        "allocation", metavar="ALLOCATION", help="a JSON list, one number a line, or player,amount"
    )
    add_twin_flags(sub, "allocation", "decimal", "the allocation")


def _conform_command(commands: Commands) -> None:
    sub = _command(commands, "conform", conform.run, "test someone else's program")
    _add_prenucleolus(sub)
    _add_weights(sub)
    _add_outcome_flags(sub)
    _add_precision_flags(sub)
    _add_format(sub)
    _add_suite_flags(sub)
    sub.add_argument("--timeout", type=float, default=10, metavar="S", help="seconds a game (10)")
    sub.add_argument("--batch", action="store_true", help="one process, answering line by line")
    said = "more seconds for a new process (60 with --batch, else 0)"
    sub.add_argument("--startup", type=float, metavar="S", help=said)
    sub.add_argument(
        "command",
        nargs="+",
        metavar="COMMAND",
        help='after --; it reads {"players", "values", "game"} as JSON and prints n numbers',
    )


def _grade_command(commands: Commands) -> None:
    sub = _command(
        commands, "grade", conform.run_grade, "judge a file of answers to the test vectors"
    )
    _add_weights(sub)
    _add_outcome_flags(sub)
    _add_precision_flags(sub)
    _add_format(sub)
    sub.add_argument("vectors", metavar="VECTORS", help="the output of `exactpdg vectors`")
    sub.add_argument("answers", metavar="ANSWERS", help="one answer a line; - for stdin")


def _export_command(commands: Commands) -> None:
    sub = _command(commands, "export", export.run, "print every coalition's value")
    _add_game(sub, order_flag="input-order")
    _add_format(sub, ("lines", "json"))
    sub.add_argument(
        "--order",
        dest="output_order",
        choices=ORDERS,
        required=True,
        help="binary for MatTuGames, lexicographic for R's CoopGame",
    )
    sub.add_argument("--decimals", type=int, metavar="K", help="round, for tools without fractions")


def _vectors_command(commands: Commands) -> None:
    sub = _command(commands, "vectors", conform.write_vectors, "write test games with answers")
    _add_prenucleolus(sub)
    _add_weights(sub)
    _add_format(sub, ("json",))
    _add_suite_flags(sub)
    sub.add_argument("--output", metavar="FILE", help="JSON Lines; by default standard output")


def _example_command(commands: Commands) -> None:
    sub = _command(commands, "example", example.run, "list the sample files, or write some")
    _add_format(sub)
    sub.add_argument("names", nargs="*", metavar="NAME", help="written into the current folder")


_COMMANDS = (
    _solve_command,
    _check_command,
    _meters_command,
    _analyze_command,
    _explain_command,
    _compare_command,
    _core_command,
    _excesses_command,
    _vary_command,
    _verify_command,
    _conform_command,
    _grade_command,
    _export_command,
    _vectors_command,
    _example_command,
)


def _first_example(name: str) -> str:
    """An example may begin with other commands, which prepare its files."""
    return next(line for line in _EXAMPLES[name] if line.startswith(name))


def build_parser() -> ArgumentParser:
    parser = _Parser(
        prog="exactpdg",
        description="The exact nucleolus of a cooperative game, with a checked proof.",
        epilog=_epilog([_first_example(name) for name in _EXAMPLES]),
        formatter_class=RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"exactpdg {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND", title="commands")
    for add_command in _COMMANDS:
        add_command(commands)
    return parser


def _with_negatives_joined(argv: Sequence[str]) -> list[str]:
    """argparse takes -5% for a flag, unless it is written --by=-5%."""
    words = list(argv)
    if "--" in words:  # what follows belongs to someone else's program
        return words
    for k in reversed(range(1, len(words))):
        if words[k - 1] in ("--by", "--from", "--to") and re.match(r"-[\d.]", words[k]):
            words[k - 1 : k + 1] = [f"{words[k - 1]}={words[k]}"]
    return words


def parse_arguments(argv: Sequence[str]) -> Namespace:
    arguments = build_parser().parse_args(_with_negatives_joined(argv))
    if arguments.run is conform.run and "--" in argv:
        arguments.command = list(argv[argv.index("--") + 1 :])  # argparse drops a second "--"
    if getattr(arguments, "show_game", False):
        arguments.run = show_game
    return arguments
