"""Re-checking a certificate or a report that came from elsewhere."""

import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from .. import door
from ..door import Accepted
from ..errors import CertificateError, InputError, reading
from ..games import Game, require_game
from ..io.files import Source, check_outputs, read_source, require_html_name, write_files
from ..io.to_table.currencies import are_different_currencies
from ..quoting import quoted

Games = Game | Mapping[str, Game] | None


@dataclass(frozen=True)
class CheckedReport:
    """A report or a certificate that the checker has accepted.

    - `accepted`: the verdict on each game.
    - `labels`: each game's label, if the report has several. Otherwise it is empty.
    - `page_compared`: False for a bare certificate, and for a report from an earlier release.
    - `warnings`: those of page one, as the checker words them from the certificates.
    - `lead`: page one's opening sentences, also in the checker's words.
    - `is_drawn`: whether the file came from the checker, so that all of it was compared.
    """

    accepted: tuple[Accepted, ...]
    labels: tuple[str, ...]
    page_compared: bool
    warnings: tuple[str, ...] = ()
    lead: str = ""
    is_drawn: bool = False


class _Sent(NamedTuple):
    """One game as it was received."""

    certificate: Mapping[str, Any] | bytes
    terms: Mapping[str, Any]
    players: tuple[str, ...]


def _differences(sent: _Sent, game: Game, is_whole: bool) -> list[str]:
    require_game(game)
    return door.differences(sent.certificate, sent.terms, game._as_given(), game._terms(), is_whole)


def _differences_of_each(
    sent: Mapping[str, _Sent], given: Mapping[str, Game], is_whole: bool
) -> list[str]:
    """The file's players must also be absent from the games that it lacks."""
    names = {name for game in given.values() for name in game.players}
    found = [f"the report has no game {quoted(label)}" for label in given if label not in sent]
    for label, one in sent.items():
        own = set(given[label].players) if label in given else set()
        strays = [name for name in one.players if name not in own]
        if not is_whole:
            strays = [name for name in strays if name in names]
        idle = door.idle_members(one.certificate) if strays else set()
        for name in strays:
            if name not in idle:
                said = f"the report has {quoted(name)}, and the file does not"
                found.append(f"{quoted(label)}: {said}")
        if label in given:
            differences = _differences(one, given[label], is_whole=False)
            found += [f"{quoted(label)}: {said}" for said in differences]
    return found


def _require_same(sent: Mapping[str, _Sent], given: Games, is_whole: bool) -> None:
    """A lone game has the empty label."""
    if given is None:
        return
    if isinstance(given, Mapping):
        found = _differences_of_each(sent, given, is_whole)
    elif "" in sent:
        found = _differences(sent[""], given, is_whole)
    else:
        raise InputError("holds several games, so give a mapping from its labels to games")
    if not found:
        return
    reason = found[0]
    if len(found) > 1:
        reason += f" (the first of {len(found):,} differences)"
    error = CertificateError("same-game" if is_whole else "my-figures", reason)
    error.differences = tuple(found)
    raise error


def _currency_warnings(stated: str | None, *files: Games) -> list[str]:
    warnings = {}
    for given in filter(None, files):
        games = given.values() if isinstance(given, Mapping) else [given]
        for game in games:
            own = game._reading.currency
            if are_different_currencies(stated, own):
                warnings[own] = f"The report says {quoted(stated)}, and the file {quoted(own)}."
    return list(warnings.values())


def check_source(
    source: Source,
    games: Callable[[str | None], tuple[Games, Games]],
    checker: str,
    draw: str | None = None,
) -> CheckedReport:
    """`games` gives the whole game and the user's own rows, for the report's `--each` column."""
    door.require_checker(checker)
    with reading(source.name):
        report = door.open_report(source.data)
    terms = report.terms or {"games": [{}]}
    game, mine = games(terms.get("each"))
    has_page = door.is_report(source.data)
    written = [text.encode() for text in report.certificates] if has_page else [source.data]
    with reading(source.name):
        checked = None
        if has_page or draw is not None:
            checked = door.accept_report(report, redraw=draw is not None)
        if checked and checker == "python":
            accepted = checked.accepted
        else:
            accepted = door.accept_foreign(written, checker)
        labelled = zip(report.labels or [""], written, terms["games"], accepted)
        sent = {label: _Sent(data, own, one.players) for label, data, own, one in labelled}
        _require_same(sent, game, is_whole=True)
        _require_same(sent, mine, is_whole=False)
    if checked is None:
        return CheckedReport(tuple(accepted), (), False)
    if draw is not None and checked.redrawn:
        write_files({draw: checked.redrawn})
    return CheckedReport(
        tuple(accepted),
        tuple(report.labels),
        report.is_compared,
        (*checked.warnings, *_currency_warnings(terms.get("currency"), game, mine)),
        checked.lead,
        report.is_drawn,
    )


def check_report(
    report: str | os.PathLike[str],
    game: Games = None,
    *,
    mine: Games = None,
    checker: str = "python",
    draw: str | os.PathLike[str] | None = None,
) -> CheckedReport:
    """Check a report's certificates, and then page one, the inputs and the fingerprint.

    The arguments are those of `check_certificate`. For a report of several games, `game` and
    `mine` map its labels to games. Once all is accepted, the pages as the checker draws them
    are written to the file `draw`, ready to sign.

    >>> check_report(example("verifier.html"))
    Traceback (most recent call last):
    exactpdg.errors.InputError: ... is a page with no certificate in it
    """
    target = None if draw is None else os.fspath(draw)
    require_html_name(target, "draw")
    check_outputs([target], [os.fspath(report)])
    return check_source(read_source(report), lambda _: (game, mine), checker, target)


def _is_certificate_text(given: str) -> bool:
    return given.lstrip().startswith("{") and not os.path.exists(given)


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
    `checker` is "python", "formal" or "both". Of a nucleolus, the formal one proves `optimality`
    alone, and leaves `least_core_value` and `fixed_at` empty. Look at the result's `concept`:
    Owen's point is accepted too.

    >>> proof = nucleolus(ExplicitGame([0, 0, 1], order="binary")).certificate
    >>> check_certificate(proof).allocation
    (Fraction(1, 2), Fraction(1, 2))
    """
    if isinstance(certificate, str) and _is_certificate_text(certificate):
        raise InputError("certificate: expected a path or a parsed certificate, found JSON text")
    if isinstance(certificate, str | os.PathLike):
        checked = check_report(certificate, game, mine=mine, checker=checker)
        if checked.labels:
            raise InputError("the report holds several games; check_report() takes it")
        return checked.accepted[0]
    door.require_checker(checker)
    (accepted,) = door.accept_foreign([certificate], checker)
    sent = {"": _Sent(certificate, {}, accepted.players)}
    _require_same(sent, game, is_whole=True)
    _require_same(sent, mine, is_whole=False)
    return accepted
