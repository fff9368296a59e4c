"""Patterns, by which the user says what series mean."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ...display.quoting import quoted, some
from ...errors import InputError, Remedy, unsettled
from ..to_cells.cell import tidy
from .remarks import Remarks
from .series import Series

MEMBER = "{member}"
DIRECTIONS = ("use", "generation", "net")
PRICES = ("profit", "feed-in")
_MOST_STARS = 8  # each one multiplies the ways to match


class Meaning(NamedTuple):
    """`role` is the flag without its dashes. A price has no `member`."""

    role: str
    member: str


def _expression(pattern: str, member: str) -> re.Pattern[str]:
    """A second `{member}` must be the same name as the first."""
    pieces = []
    for piece in re.split(r"(\*+|\{member\})", tidy(pattern)):
        if piece == MEMBER:
            pieces.append(member)
            member = "(?P=member)"
        elif piece.startswith("*"):
            pieces.append(".*?")
        else:
            pieces.append(re.escape(piece))
    return re.compile("".join(pieces))


def _require_form(role: str, pattern: str) -> None:
    if role in DIRECTIONS and MEMBER not in pattern:
        raise InputError(f"--{role} {quoted(pattern)}: needs {MEMBER} where the member's name is")
    if role in PRICES and MEMBER in pattern:
        raise InputError(f"--{role} {quoted(pattern)}: a price is for all, and has no {MEMBER}")
    if pattern.count("*") > _MOST_STARS:
        raise InputError(f"--{role} {quoted(pattern)}: has more than {_MOST_STARS} stars")


def _unmatched(role: str, pattern: str, found: Sequence[Series]) -> InputError:
    names = some((repr(series.name) for series in found), 8)
    loose = dict.fromkeys(column for series in found for column in series.loose)
    return unsettled(
        f"--{role} {pattern!r}",
        f"matches no series. A pattern must match a whole name, and the names are {names}",
        *(Remedy(f"To make {quoted(column)} part of them", ("--key", column)) for column in loose),
    )


def _members(
    role: str, pattern: str, found: Sequence[Series], remarks: Remarks
) -> dict[Series, str]:
    """Where a name fits in several ways, the member's name is the shortest, with a warning."""
    _require_form(role, pattern)
    shortest = _expression(pattern, "(?P<member>[^/]+?)")
    longest = _expression(pattern, "(?P<member>[^/]+)")
    members = {}
    unclear = []
    for series in found:
        short, long = shortest.fullmatch(series.name), longest.fullmatch(series.name)
        if short and long:
            members[series] = short.groupdict().get("member", "").strip()
            if short.groups() != long.groups():
                unclear.append(f"{quoted(short[1])} in {quoted(series.name)}")
    if not members:
        raise _unmatched(role, pattern, found)
    if unclear:
        cause = f"--{role} {quoted(pattern)} fits in several ways, and the shortest names were "
        remarks.doubt("names", f"{cause}taken: {some(unclear, 4)}")
    return members


def _folded(text: str) -> str:
    return unicodedata.normalize("NFKC", text).casefold().rstrip(".")


def _warn_of_near_misses(role: str, pattern: str, left_out: list[str], remarks: Remarks) -> None:
    loose = _expression(_folded(pattern), "(?P<member>[^/]+)")
    if near := [repr(name) for name in left_out if loose.fullmatch(_folded(name))]:
        cause = f"Series were left out that fit --{role} {pattern!r} but for case or spelling"
        remarks.doubt("names", f"{cause}: {some(near, 4)}. A further pattern takes them in")


def meanings(
    found: Sequence[Series], patterns: Mapping[str, Sequence[str]], remarks: Remarks
) -> dict[Series, Meaning]:
    """The series that a pattern matches, in the files' order. Each has one meaning."""
    chosen: dict[Series, Meaning] = {}
    for role, given in patterns.items():
        for pattern in given:
            for series, member in _members(role, pattern, found, remarks).items():
                meaning = Meaning(role, member)
                earlier = chosen.setdefault(series, meaning)
                if earlier != meaning:
                    raise InputError(
                        f"the series {series.name!r} is matched both as {_said(earlier)} and as "
                        f"{_said(meaning)}; narrow the pattern {pattern!r}"
                    )
    left_out = [series.name for series in found if series not in chosen]
    for role, given in patterns.items():
        for pattern in given:
            _warn_of_near_misses(role, pattern, left_out, remarks)
    return {series: chosen[series] for series in found if series in chosen}


def _said(meaning: Meaning) -> str:
    return (
        f"--{meaning.role} of {quoted(meaning.member)}" if meaning.member else f"--{meaning.role}"
    )
