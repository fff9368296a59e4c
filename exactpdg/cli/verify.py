"""`exactpdg verify`."""

import re
from argparse import Namespace
from dataclasses import asdict
from fractions import Fraction

from ..arithmetic.exact import decimal, plain, text
from ..errors import InputError
from ..games.coalitions import everyone
from ..io.answer_files import parse_allocation
from ..io.files import read_source
from ..validation.answers import Answer, is_in_fractions
from ..validation.concept import Concept, expect
from ..validation.precision import Precision
from ..validation.verify import Verification, judge
from .reading import about_allocation, load_game, read_options
from .terminal import progress_line, say, say_json, say_notes, say_table


def _has_fractions(written: bytes, shares: list[Fraction]) -> bool:
    """Whether the file gives some share as p/q. Decimals are fractions too, once they are read."""
    found = re.findall(
        rb"(?<![\d.])(\d{1,600}) ?//? ?([1-9]\d{0,599})", written.replace(b"\0", b"")
    )
    sizes = {abs(share) for share in shares}
    return any(Fraction(int(p), int(q)) in sizes for p, q in found) or is_in_fractions(
        [], (*shares,)
    )


def run(arguments: Namespace) -> int:
    if arguments.game == arguments.allocation == "-":
        raise InputError("only one of the two files can be standard input")
    game = load_game(arguments)
    notes, total = list(game.notes), game._value(everyone(len(game.players)))
    with about_allocation():
        source, options = read_source(arguments.allocation), read_options(arguments, "allocation_")
        shares = parse_allocation(source, game.players, options, notes, total)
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
    return int(result.verdict == "refuted")


def verification_document(result: Verification) -> dict[str, object]:
    witness = result.witness
    return vars(result) | {
        "witness": vars(witness) | {"coalition": list(witness.coalition)} if witness else None,
        "causes": [asdict(cause) for cause in result.causes],
    }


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
