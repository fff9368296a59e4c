"""Writing certificates (docs/certificate.md)."""

import json
from collections.abc import Mapping
from typing import Any

from flint import fmpq

from ..arithmetic.exact import text
from ..door import FORMAT
from ..games import Game
from ..games.coalitions import ranges
from ..games.kind import GrandCoalition
from ..games.weights import Weights
from ..solvers.grand_coalition import find_transfer, owen_document, plan_texts
from ..solvers.proof import Proof
from ..solvers.scheme.maschler import Level

VALUES_A_PIECE = 2**16  # more saves a few calls, and takes more memory


def _level(level: Level) -> dict[str, Any]:
    entry: dict[str, Any] = {
        "excess": text(level.excess),
        "coalitions": [
            {"members": ranges(mask), "weight": text(weight)}
            for mask, weight in level.coalitions.items()
        ],
    }
    if level.bounds:
        entry["bounds"] = [
            {"player": player + 1, "weight": text(weight)}
            for player, weight in level.bounds.items()
        ]
    return entry


def _version(proof: Proof, weights: Weights | None) -> int:
    """The earliest version of the format that can hold this proof."""
    if weights:
        return 5
    if proof.tree is None:
        return 1
    return 2 if "step" in proof.tree else 3


def certificate_of(
    game: Game, concept: str, proof: Proof, weights: Weights | None = None
) -> dict[str, Any]:
    """The certificate as a document. Shares go back to the game's own sense, costs included."""
    sign = game._sign

    def amounts(shares: list[fmpq]) -> list[str]:
        return [text(sign * share) for share in shares]

    document: dict[str, Any] = {
        "format": FORMAT,
        "version": _version(proof, weights),
        "concept": concept,
        "allocation": amounts(proof.shares),
        "game": game._as_given(),
        "levels": [_level(level) for level in proof.levels],
    }
    if weights and weights.name == "weighted":
        document["weights"] = list(map(text, weights.by_mask[1:-1]))
    if proof.least_core:
        point, level = proof.least_core
        document["least_core"] = {"allocation": amounts(point), "level": _level(level)}
    if best := game._grand_coalition():
        document["owen"] = owen_document(game, best)
    if move := find_transfer(game):
        document["transfer"] = move.to_dict()
    if game._planner:
        document["plans"] = [
            {"members": ranges(mask), "plan": plan_texts(y)} for mask, y in proof.plans.items()
        ]
        if not proof.tree:
            document["prices"] = [[text(price) for price in prices] for prices in proof.prices]
    if proof.tree:
        document["tree"] = proof.tree
    return document


def owen_certificate_of(game: Game, best: GrandCoalition) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "version": 4,
        "concept": "owen",
        "allocation": [text(share) for share in game._worth_at(best.prices)],
        "game": game._as_given(),
        "owen": owen_document(game, best),
    }


def _game_json(game: dict[str, Any]) -> str:
    """Every number as a string. A table of integers is written in pieces, to save memory."""
    values = game.get("values")
    if not values or isinstance(values[0], str):
        return json.dumps(game)
    without_values = json.dumps({key: value for key, value in game.items() if key != "values"})
    pieces = []
    for start in range(0, len(values), VALUES_A_PIECE):
        piece = tuple(values[start : start + VALUES_A_PIECE])
        template = '%d", "' * len(piece)  # one formatting is quicker than one for each value
        pieces.append((template % piece).removesuffix('", "'))
    listed = '", "'.join(pieces)
    return f'{without_values.removesuffix("}")}, "values": ["{listed}"]}}'


def to_json(document: Mapping[str, Any]) -> str:
    """One key a line, and one level, plan, price vector or node a line, in ASCII."""

    def entry(key: str, value: Any) -> str:
        if key == "tree":
            nodes = ",\n  ".join(map(json.dumps, value["nodes"]))
            step = f'"step": "{value["step"]}", ' if "step" in value else ""
            return f' "tree": {{{step}"nodes": [\n  {nodes}\n ]}}'
        if key in ("levels", "plans", "prices") and value:
            rows = ",\n  ".join(map(json.dumps, value))
            return f' "{key}": [\n  {rows}\n ]'
        if key == "game":
            return f' "game": {_game_json(value)}'
        return f' "{key}": {json.dumps(value)}'

    return "{\n" + ",\n".join(entry(key, value) for key, value in document.items()) + "\n}\n"
