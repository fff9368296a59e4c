"""A program's answer: n numbers as JSON, or as R, MATLAB, Julia or numpy print them."""

import re
from collections.abc import Sequence
from fractions import Fraction
from numbers import Rational
from typing import NamedTuple

from flint import fmpq

from ..arithmetic.exact import any_number, places_of
from ..certifying.solution import Solution
from ..errors import InputError
from ..games import fields
from ..games.fields import Vector
from ..io.strict_json import parse_json
from ..io.to_cells.printed import heads_a_list, printed_list


class Answer(NamedTuple):
    shares: Vector
    in_fractions: bool


def is_in_fractions(given: Sequence[object], shares: Vector) -> bool:
    """Whether the answer claims to be exact: it has a fraction that no float prints as."""

    def is_fraction(entry: object) -> bool:
        if isinstance(entry, str):
            return "/" in entry
        return isinstance(entry, Rational | fmpq) and entry.denominator != 1

    return any(map(is_fraction, given)) or any(places_of(Fraction(x)) is None for x in shares)


def read_answer(answer: object, n: int) -> Answer:
    is_decimal = False  # a common factor turns decimals into fractions
    if isinstance(answer, Solution):
        answer = answer.allocation
    elif isinstance(answer, str) and (printed := printed_list(answer)):
        is_decimal, answer = "/" not in answer, printed.numbers
    elif isinstance(answer, str):
        answer = parse_json(answer) if re.match(r"\s*\[(?!\d+\] )", answer) else _words(answer)
    given = fields.entries(answer, "its answer")
    shares = tuple(any_number(x, f"its answer, entry {k}") for k, x in enumerate(given, 1))
    fields.entries(shares, "its answer", n, "player")
    return Answer(shares, not is_decimal and is_in_fractions(given, shares))


def _words(answer: str) -> list[str]:
    """For the message about an answer that is no list of numbers."""
    if not (words := re.sub(r"\[\d+\]|^\s*\w+ =", " ", answer).split()):
        raise InputError("its answer is empty")
    return words


def is_unfinished(lines: str, n: int) -> bool:
    """Whether these whole lines are the start of an answer that runs over several."""
    if (printed := printed_list(lines)) is None:
        return heads_a_list(lines)
    is_bare = not re.search(r"[^\d\s,;./eE+-]", lines) or re.search(r"[\])}]\s*\Z", lines)
    is_open = lines.count("[") > lines.count("]") and len(printed.numbers) == n
    return is_open or (len(printed.numbers) < n and not is_bare)
