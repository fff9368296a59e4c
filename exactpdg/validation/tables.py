"""The suite's games as tables that can take weights."""

from ..games.weights import Weighting
from ..io.to_game.documents import game_from_dict
from .export import export_values
from .families import Document


def as_sent(document: Document, weighting: Weighting | None) -> Document:
    """With weights, the game's table. Without, the game itself.

    Proportional weights need positive values, and a suite's are never negative. So a table with a
    0 gets 1 more for each member. That only moves the imputations and the core, and keeps the ties
    among plain excesses that its family is about.
    """
    if weighting is None:
        return document
    values = [int(value) for value in export_values(game_from_dict(document), "binary")]
    if weighting == "proportional" and 0 in values:
        values = [value + mask.bit_count() for mask, value in enumerate(values, 1)]
    return {"kind": "explicit", "order": "binary", "values": values}
