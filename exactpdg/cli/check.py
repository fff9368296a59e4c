"""`exactpdg check`."""

import sys
from argparse import Namespace

from .. import door
from ..certifying.rechecking import CheckedReport, Games, check_source
from ..errors import CertificateError, InputError
from ..io.files import check_outputs, read_source, require_html_name
from ..quoting import printable
from .reading import load_game, load_games
from .terminal import (
    both_ways,
    progress_line,
    say,
    say_checks,
    say_json,
    say_table,
    say_warnings,
)


def _load(arguments: Namespace, path: str | None, each: str | None) -> Games:
    if path is None:
        return None
    given = Namespace(**vars(arguments) | {"game": path})
    return load_games(given, each) if each else load_game(given)


def run(arguments: Namespace) -> int:
    """The games are loaded only once the report has said which column, if any, tells them apart."""
    inputs = [path for path in (arguments.certificate, arguments.game, arguments.mine) if path]
    if inputs.count("-") > 1:
        raise InputError("only one of the files can be standard input")
    require_html_name(arguments.draw, "--draw")
    check_outputs([arguments.draw], [*inputs, *(arguments.with_ or ())])

    def games(each: str | None) -> tuple[Games, Games]:
        return _load(arguments, arguments.game, each), _load(arguments, arguments.mine, each)

    source = read_source(arguments.certificate)
    try:
        with progress_line() as update:
            update("checking")
            checked = check_source(source, games, arguments.checker, arguments.draw)
    except CertificateError as error:
        _say_rejection(error, arguments.format)
        return 1
    is_page = door.is_report(source.data)
    if arguments.format != "json":
        _say_checked(arguments, checked, is_page)
    elif is_page:
        accepted = list(checked.accepted)
        labels = list(checked.labels)
        say_json(door.report_document(accepted, labels, checked.page_compared, checked.warnings))
    else:
        say_json(door.outcome_document(checked.accepted[0]))
    if arguments.draw:
        print(printable(f"Wrote {arguments.draw}"), file=sys.stderr)
    return 0


def _say_rejection(error: CertificateError, form: str) -> None:
    if form == "json":
        document = door.outcome_document(error)
        if error.differences:
            document["differences"] = error.differences
        say_json(document)
    elif len(error.differences) > 1:
        say(*(f"- {difference}" for difference in error.differences))
        say(f"REJECTED: {error.claim}: there are {len(error.differences):,} differences")
    else:
        say(f"REJECTED: {error}")


def _say_checked(arguments: Namespace, checked: CheckedReport, is_page: bool) -> None:
    first = checked.accepted[0]
    say_warnings(checked.warnings)
    if checked.labels:
        rows = ([label, "accepted"] for label in door.spelt(checked.labels))
        say_table([["game", "certificate"], *rows], left=2)
    else:
        shares = zip(door.spelt(first.players), first.allocation)
        say_table([["player", "exact", "decimal"], *([name, *both_ways(x)] for name, x in shares)])
        say("")
        say_checks(first.checks, first.core_is_singleton)
    say("")
    if checked.lead:
        say(checked.lead)
    if is_page:
        say(*door.report_sentences(checked.page_compared, checked.is_drawn))
    if arguments.mine:
        say(f"The players in {arguments.mine} have the same figures in the certificate.")
    about = arguments.game or "the certificate"
    which = "each game" if checked.labels else "the game"
    say(door.acceptance(first.concept, f"{which} in {about}"))
