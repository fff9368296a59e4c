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


def _listed(answer: str) -> tuple[object, bool]:
    """The entries of a printed answer, and whether they were all printed as decimals."""
    if printed := printed_list(answer):
        return printed.numbers, "/" not in answer  # a common factor turns decimals into fractions
    is_json = re.match(r"\s*\[(?!\d+\] )", answer)  # R starts a line with "[1] "
    if is_json:
        return parse_json(answer), False
    return _words(answer), False


def read_answer(answer: object, n: int) -> Answer:
    is_decimal = False
    if isinstance(answer, Solution):
        answer = answer.allocation
    elif isinstance(answer, str):
        answer, is_decimal = _listed(answer)
    given = fields.entries(answer, "its answer")
    shares = tuple(any_number(x, f"its answer, entry {k}") for k, x in enumerate(given, 1))
    fields.entries(shares, "its answer", n, "player")
    return Answer(shares, not is_decimal and is_in_fractions(given, shares))


def _words(answer: str) -> list[str]:
    """For the message about an answer that is no list of numbers."""
    words = re.sub(r"\[\d+\]|^\s*\w+ =", " ", answer).split()
    if not words:
        raise InputError("its answer is empty")
    return words


def is_unfinished(lines: str, n: int) -> bool:
    """Whether these whole lines are the start of an answer that runs over several.

    Bare numbers, or a closed bracket, end an answer even if it is too short.
    """
    printed = printed_list(lines)
    if printed is None:
        return heads_a_list(lines)
    count = len(printed.numbers)
    if count >= n:
        return count == n and lines.count("[") > lines.count("]")
    is_bare = not re.search(r"[^\d\s,;./eE+-]", lines)
    is_closed = re.search(r"[\])}]\s*\Z", lines)
    return not is_bare and not is_closed
