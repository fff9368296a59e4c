"""The certificate's game, read and valued without the solver's code. Each kind has one file."""

from collections.abc import Mapping

from .. import work
from ..errors import Malformed, quoted
from .game import Game
from .markets import Markets, read_markets
from .netting import Netting, read_netting
from .table import Table, read_table
from .technology import Technology, read_technology

__all__ = [
    "Game",
    "Markets",
    "Netting",
    "Table",
    "Technology",
    "read_game",
    "read_markets",
    "technology_of",
]
_READERS = {
    "production-distribution": read_markets,
    "explicit": read_table,
    "linear-production": read_technology,
    "netting": read_netting,
}


def technology_of(game: Game) -> Technology | None:
    """The game in Owen's form, if it has plans and prices."""
    if isinstance(game, Markets):
        return game.technology
    if isinstance(game, Technology):
        return game
    return None


def read_game(value: object) -> Game:
    kind = value.get("kind") if isinstance(value, Mapping) else None
    if not isinstance(kind, str) or kind not in _READERS:
        raise Malformed(f"game.kind: {quoted(kind)} is not a kind of game")
    work.reading(value)
    return _READERS[kind](value)
