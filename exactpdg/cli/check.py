"""`exactpdg check`."""

from argparse import Namespace

from ..certifying.rechecking import CheckedReport, Games, check_source
from ..door import is_report, outcome_document, report_document, report_sentence
from ..errors import CertificateError, InputError
from ..io.files import read_source
from .reading import load_game, load_games
from .terminal import both_ways, progress_line, say, say_checks, say_json, say_table


def run(arguments: Namespace) -> int:
    if [arguments.certificate, arguments.game, arguments.mine].count("-") > 1:
        raise InputError("only one of the files can be standard input")

    def load(path: str | None, each: str | None) -> Games:
        given = Namespace(**vars(arguments) | {"game": path})
        return None if path is None else load_games(given, each) if each else load_game(given)

    source = read_source(arguments.certificate)
    try:
        with progress_line() as update:
            update("checking")
            checked = check_source(
                source,
                lambda each: (load(arguments.game, each), load(arguments.mine, each)),
                arguments.checker,
            )
    except CertificateError as error:
        if arguments.format == "json":
            say_json(outcome_document(error))
        else:
            say(f"REJECTED: {error}")
        return 1
    if arguments.format != "json":
        _say_checked(arguments, checked, is_report(source.data))
    elif is_report(source.data):
        say_json(report_document([*checked.accepted], [*checked.labels], checked.page_compared))
    else:
        say_json(outcome_document(checked.accepted[0]))
    return 0


def _say_checked(arguments: Namespace, checked: CheckedReport, is_page: bool) -> None:
    first = checked.accepted[0]
    if checked.labels:
        games = zip(checked.labels, checked.accepted)
        say_table([["game", "certificate"], *([label, "accepted"] for label, _ in games)], left=2)
    else:
        rows = ([name, *both_ways(x)] for name, x in zip(first.players, first.allocation))
        say_table([["player", "exact", "decimal"], *rows])
        say("")
        say_checks(first.checks, first.core_is_singleton)
    say("", *[report_sentence(checked.page_compared)] * is_page)
    if arguments.mine:
        say(f"The players in {arguments.mine} have the same figures in the certificate.")
    about = arguments.game or "the certificate"
    which = "each game" if checked.labels else "the game"
    say(f"ACCEPTED: this is the {first.concept} of {which} in {about}.")
