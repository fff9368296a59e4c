"""Version 5: each excess of a table is divided by a weight w(S)."""

from collections.abc import Mapping

from . import work
from .coalitions import show
from .document import items
from .errors import Malformed, Rejected
from .games import Table
from .rationals import Rational, numbers

NAMES = ("per-capita", "proportional", "weighted")


def read_weights(name: str, given: Mapping[str, object], game: Table) -> list[Rational]:
    """By mask, with 0 for nobody and for everyone."""
    count = len(game.values) - 2
    work.spend(2 * count)
    if ("weights" in given) != (name == "weighted"):
        raise Malformed("weights: this key is for the concept 'weighted', which needs it")
    proper: list[Rational]
    if name == "per-capita":
        proper = [mask.bit_count() for mask in range(1, count + 1)]
    elif name == "proportional":
        proper = game.values[1:-1]
    else:
        proper = numbers(items(given["weights"], "weights", count), "weights")
    return [0, *proper, 0]


def check_weights(weights: list[Rational], is_rational: bool) -> None:
    """In a nucleolus, a single player of weight 0 keeps only its bound."""
    work.spend(work.FRACTION * len(weights))
    for mask in range(1, len(weights) - 1):
        weight = weights[mask]
        is_only_bound = weight == 0 and is_rational and mask.bit_count() == 1
        if weight <= 0 and not is_only_bound:
            raise Rejected("optimality", f"weights: that of {show(mask)} is not positive")
