"""`exactpdg verify`."""

import re
from argparse import Namespace
from dataclasses import asdict
from fractions import Fraction

from ..arithmetic.exact import decimal, plain, text
from ..errors import InputError
from ..validation.answers import Answer, is_in_fractions
from ..validation.concept import Concept, expect
from ..validation.precision import Precision
from ..validation.verify import Verification, judge
from .reading import load_allocation, load_game
from .terminal import progress_line, say, say_json, say_notes, say_table

# p/q, or Julia's p//q. Python's limit on the digits that `int` reads can be as low as 640.
_FRACTION = re.compile(rb"(?<![\d.])(\d{1,600}) ?//? ?([1-9]\d{0,599})")


def _has_fractions(written: bytes, shares: list[Fraction]) -> bool:
    """Whether the file gives some share as p/q. Decimals are fractions too, once they are read."""
    narrow = written.replace(b"\0", b"")  # in UTF-16, every digit has a zero byte
    sizes = {abs(share) for share in shares}
    if any(Fraction(int(p), int(q)) in sizes for p, q in _FRACTION.findall(narrow)):
        return True
    return is_in_fractions([], tuple(shares))


def run(arguments: Namespace) -> int:
    if arguments.game == arguments.allocation == "-":
        raise InputError("only one of the two files can be standard input")
    game = load_game(arguments)
    notes = list(game.notes)
    source, shares = load_allocation(arguments, game, notes)
    precision = Precision.read(arguments.tolerance, arguments.digits)
    answer = Answer(tuple(shares), _has_fractions(source.data, shares))
    with progress_line():
        expected = expect(game, Concept(arguments.prenucleolus, arguments.weights))
        result = judge(game, expected, answer, precision)
    if arguments.format == "json":
        say_json(verification_document(result) | {"notes": notes, "warnings": game.warnings})
    else:
        say_verification(result)
        say_notes(notes)
    return 1 if result.verdict == "refuted" else 0


def verification_document(result: Verification) -> dict[str, object]:
    document = vars(result) | {"causes": [asdict(cause) for cause in result.causes]}
    if witness := result.witness:
        document["witness"] = vars(witness) | {"coalition": list(witness.coalition)}
    return document


def say_verification(result: Verification) -> None:
    rows = (
        [name, plain(given), text(exact), decimal(exact), decimal(given - exact)]
        for name, given, exact in zip(result.players, result.allocation, result.nucleolus)
    )
    say_table([["player", "given", result.concept, "decimal", "gap"], *rows])
    gap = f"the largest gap is {decimal(result.largest_gap)}"
    allowed = f"the tolerance {decimal(result.tolerance)}"
    if result.verdict == "exact":
        say("", f"EXACT: this is the {result.concept}.")
    elif result.witness is None:
        say("", f"WITHIN TOLERANCE: {gap}, and {allowed}.")
    else:
        say("", f"REFUTED: {gap}, and {allowed}.", result.witness.message)
        if result.witness.coalition._abridged:
            say(f"Its members: {', '.join(result.witness.coalition)}.")
    for cause in result.causes:
        say(f"Likely cause: {cause.message}")
    say(*result.hints)
