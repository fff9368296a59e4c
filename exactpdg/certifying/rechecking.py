"""Re-checking a certificate or a report that came from elsewhere."""

import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from .. import door
from ..display.quoting import quoted
from ..door import Accepted
from ..errors import CertificateError, InputError, reading
from ..games import Game
from ..games.views import as_given, require_game
from ..io.files import Source, read_source

Games = Game | Mapping[str, Game] | None


@dataclass(frozen=True)
class CheckedReport:
    """One entry of `accepted` for each game, and its label if the report has several.

    `page_compared` is False for a bare certificate, and for a report from an earlier release.
    """

    accepted: tuple[Accepted, ...]
    labels: tuple[str, ...]
    page_compared: bool


def _compare(certificate: Mapping[str, Any] | bytes, game: Game | None, is_whole: bool) -> None:
    if game is not None:
        require_game(game)
        door.accept_same_game(certificate, as_given(game), is_whole)


def _compare_each(
    certificates: dict[str, tuple[bytes, Accepted]], given: Mapping[str, Game], is_whole: bool
) -> None:
    """The file's players must also be absent from the games that it lacks."""
    claim = "same-game" if is_whole else "my-figures"
    names = {name for game in given.values() for name in game.players}
    for label in given.keys() - certificates.keys():
        raise CertificateError(claim, f"the report has no game {quoted(label)}")
    for label, (certificate, accepted) in certificates.items():
        players = set(accepted.players)
        own = set(given[label].players) if label in given else set()
        if stray := sorted((players if is_whole else players & names) - own):
            said = f"{quoted(label)}: the report has {quoted(stray[0])}, and the file does not"
            raise CertificateError(claim, said)
        try:
            _compare(certificate, given.get(label), is_whole)
        except CertificateError as error:
            raise CertificateError(claim, f"{quoted(label)}: {error.reason}") from None


def check_source(
    source: Source, games: Callable[[str | None], tuple[Games, Games]], checker: str
) -> CheckedReport:
    """`games` gives the whole game and the user's own rows, for the report's `--each` column."""
    door.require_checker(checker)
    with reading(source.name):
        report = door.open_report(source.data) if door.is_report(source.data) else None
    terms, labels = (report.terms, report.labels) if report else (None, [])
    game, mine = games(terms and terms.get("each"))
    written = [text.encode() for text in report.certificates] if report else [source.data]
    with reading(source.name):
        accepted = door.accept_report(report) if report else []
        if checker != "python" or not report:
            accepted = [door.accept_foreign(data, checker) for data in written]
        for given, is_whole in ((game, True), (mine, False)):
            if isinstance(given, Mapping):
                _compare_each(dict(zip(labels, zip(written, accepted))), given, is_whole)
            elif labels and given is not None:
                raise InputError("holds several games, so give a mapping from its labels to games")
            else:
                _compare(written[0], given, is_whole)
    return CheckedReport(tuple(accepted), tuple(labels), terms is not None)


def check_report(
    report: str | os.PathLike[str],
    game: Games = None,
    *,
    mine: Games = None,
    checker: str = "python",
) -> CheckedReport:
    """Check a report's certificates, and then page one, the inputs and the fingerprint.

    The arguments are those of `check_certificate`. For a report of several games, `game` and
    `mine` map its labels to games.

    >>> check_report(example("verifier.html"))
    Traceback (most recent call last):
    exactpdg.errors.InputError: ... is a page with no certificate in it
    """
    return check_source(read_source(report), lambda _: (game, mine), checker)


def check_certificate(
    certificate: Mapping[str, Any] | str | os.PathLike[str],
    game: Game | None = None,
    *,
    checker: str = "python",
    mine: Game | None = None,
) -> Accepted:
    """Run the independent checker on a certificate, given parsed or as the path of its file.

    With `game`, the certificate must also be about that game, in any order of names. With `mine`,
    that game's players must have the same figures in it.

    Raises `CertificateError` if it proves nothing, and `InputError` if it cannot be read.
    `checker` is "python", "formal" or "both". The formal one proves `optimality` alone, and
    leaves `least_core_value` and `fixed_at` empty.

    >>> proof = nucleolus(ExplicitGame([0, 0, 1], order="binary")).certificate
    >>> check_certificate(proof).allocation
    (Fraction(1, 2), Fraction(1, 2))
    """
    if isinstance(certificate, str | os.PathLike):
        if (checked := check_report(certificate, game, mine=mine, checker=checker)).labels:
            raise InputError("the report holds several games; check_report() takes it")
        return checked.accepted[0]
    door.require_checker(checker)
    accepted = door.accept_foreign(certificate, checker)
    _compare(certificate, game, is_whole=True)
    _compare(certificate, mine, is_whole=False)
    return accepted
