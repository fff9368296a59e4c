"""The conformance games with their checked answers, for a test suite in any language."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from ..arithmetic.exact import text
from ..games import Game
from ..io.to_game.documents import game_from_dict
from ..work.progress import report
from .concept import Concept, Expected, expect
from .export import export_values
from .families import Document, Suite
from .tables import as_sent


def _in_json(amount: Fraction) -> int | str:
    return amount.numerator if amount.denominator == 1 else text(amount)


def request_for(game: Game, document: Document, expected: Expected) -> dict[str, Any]:
    """What a solver is given. Integer data make integer values, capacities or not.

    Weights go by name. Those of a function are listed, for the proper coalitions in binary order.
    """
    values = [_in_json(value) for value in export_values(game, "binary")]
    request = {"players": len(game.players), "values": values, "game": document}
    if expected.weights is None:
        return request
    if callable(expected.concept.weighting):
        proper = expected.weights.by_mask[1:-1]
        return request | {"weights": [_in_json(weight) for weight in proper]}
    return request | {"weights": expected.weights.name}


def vectors(suite: Suite, count: int, concept: Concept) -> Iterator[dict[str, Any]]:
    for done, (family, drawn) in enumerate(suite.games(count)):
        document = as_sent(drawn, concept.weighting)
        game = game_from_dict(document)
        expected = expect(game, concept)
        solution = expected.solution
        report(f"game {done + 1} of {count}")
        yield {
            "family": family,
            **request_for(game, document, expected),
            solution.concept: [text(share) for share in solution.allocation],
            "certificate": solution.certificate,
        }
