"""The conformance games with their checked answers, for a test suite in any language."""

from collections.abc import Iterator
from typing import Any

from ..arithmetic.exact import text
from ..certifying.solution import solve
from ..games import Game
from ..io.to_game.documents import game_from_dict
from ..work.progress import report
from .export import export_values
from .families import Document, Suite


def request_for(game: Game, document: Document) -> dict[str, Any]:
    """What a solver is given. Integer data make integer values, capacities or not."""
    values = [v.numerator if v.denominator == 1 else text(v) for v in export_values(game, "binary")]
    return {"players": len(game.players), "values": values, "game": document}


def vectors(suite: Suite, count: int, pre: bool) -> Iterator[dict[str, Any]]:
    for done, (family, document) in enumerate(suite.games(count)):
        game = game_from_dict(document)
        solution = solve(game, pre=pre)
        report(f"game {done + 1} of {count}")
        yield {
            "family": family,
            **request_for(game, document),
            solution.concept: [text(share) for share in solution.allocation],
            "certificate": solution.certificate,
        }
