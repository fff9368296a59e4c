"""Re-checking a certificate that came from elsewhere."""

import os
from collections.abc import Mapping
from dataclasses import fields
from typing import Any

from proofs_checks import Accepted, Rejected, check, parse_json
from proofs_checks import games as checker_games

from .errors import CertificateError, reading
from .games import Game
from .games.views import require_game
from .io.files import read_source


def check_certificate(
    certificate: Mapping[str, Any] | str | os.PathLike[str], game: Game | None = None
) -> Accepted:
    """Run the independent checker on a certificate, given parsed or as the path of its file.

    With `game`, the certificate must also be about that game, names and order included.
    Raises `CertificateError` if it proves nothing, and `InputError` if it cannot be read.
    """
    source = read_source(certificate) if isinstance(certificate, str | os.PathLike) else None
    with reading(source.name if source else ""):
        document: Any = parse_json(source.data) if source else certificate
        try:
            accepted = check(document)
        except Rejected as error:
            raise CertificateError(error.claim, error.reason) from None
        if game is not None:
            require_game(game)
            _compare(document["game"], game.to_dict())
    return accepted


def _compare(certified: Mapping[str, Any], given: Mapping[str, Any]) -> None:
    """Both games go through the checker's reader, so this is the game it really checked."""
    if certified["kind"] != given["kind"]:
        raise CertificateError("same-game", "the certificate is about another kind of game")
    first, second = (checker_games.read_game(game) for game in (certified, given))
    keys = (field.name for field in fields(first))
    different = [key for key in keys if getattr(first, key) != getattr(second, key)]
    if "markets" in certified and certified["markets"] != given["markets"]:
        different.append("markets")
    if different:
        part = {"recipes": "technology", "sign": "sense"}.get(different[0], different[0])
        raise CertificateError("same-game", f"the certificate's game differs in its {part}")
