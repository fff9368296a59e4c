"""The fingerprint of a game, and of several (docs/statement.md#the-fingerprint)."""

import hashlib
import re
from collections.abc import Sequence

from ..document import parse_json
from ..errors import Malformed

_GAME_LINE = re.compile(r'\n( "game": ([^\n]*),\n)')


def _sha256(source: str) -> str:
    return hashlib.sha256(source.encode(errors="replace")).hexdigest()


def of_own_certificate(written: str) -> str:
    """For a certificate that was written and checked in one go, so need not be read twice."""
    line = _GAME_LINE.search(written)
    return _sha256(line[1] if line else written)


def of_certificate(written: str, game: object, concept: str) -> str:
    """From the game's line if that holds the very game that was checked, else from all the text.

    Listed weights stand outside that line, and the split depends on them too.
    """
    if concept.startswith("weighted"):
        return _sha256(written)
    line = _GAME_LINE.search(written)
    try:
        if line and parse_json(line[2]) == game:
            return _sha256(line[1])
    except Malformed:
        pass
    return _sha256(written)


def of_games(fingerprints: Sequence[str], labels: Sequence[str]) -> str:
    if not labels:
        return fingerprints[0]
    return _sha256("".join(f"{own} {label}\n" for own, label in zip(fingerprints, labels)))
