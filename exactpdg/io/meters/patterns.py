"""Patterns, by which the user says what series mean."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ...errors import InputError, Remedy, unsettled
from ...quoting import quoted, some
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
    pattern: str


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


def _require_form(role: str, pattern: str, owner: str | None) -> None:
    if role in DIRECTIONS and MEMBER not in pattern and owner is None:
        cause = f"needs {MEMBER} where the member's name is"
        own = Remedy("If the series are all one member's", ("--member", "NAME"))
        raise unsettled(f"--{role} {quoted(pattern)}", cause, own)
    if role in PRICES and MEMBER in pattern:
        raise InputError(f"--{role} {quoted(pattern)}: a price is for all, and has no {MEMBER}")
    if pattern.count("*") > _MOST_STARS:
        raise InputError(f"--{role} {quoted(pattern)}: has more than {_MOST_STARS} stars")


def _unmatched(role: str, pattern: str, found: Sequence[Series]) -> InputError:
    names = some((repr(series.name) for series in found), 8)
    loose = dict.fromkeys(column for series in found for column in series.loose)
    cause = f"matches no series. A pattern must match a whole name, and the names are {names}"
    stem, _, rest = pattern.partition("/")
    if MEMBER in stem and matches(rest, found):
        cause += f". A lone file's stem is in no name, so give {rest!r} and --member NAME"
    return unsettled(
        f"--{role} {pattern!r}",
        cause,
        *(Remedy(f"To make {quoted(column)} part of them", ("--key", column)) for column in loose),
    )


def matches(pattern: str, found: Sequence[Series], longest: bool = False) -> dict[Series, str]:
    """The series that fit, each with its member's name, which is empty without `{member}`."""
    expression = _expression(pattern, "(?P<member>[^/]+)" if longest else "(?P<member>[^/]+?)")
    members = {}
    for series in found:
        if match := expression.fullmatch(series.name):
            members[series] = match.groupdict().get("member", "").strip()
    return members


def _members(
    role: str, pattern: str, found: Sequence[Series], owner: str | None, remarks: Remarks
) -> dict[Series, str]:
    """Where a name fits in several ways, the member's name is the shortest, with a warning."""
    _require_form(role, pattern, owner)
    members = matches(pattern, found)
    longest = matches(pattern, found, longest=True)
    unclear = [f"{quoted(m)} in {quoted(s.name)}" for s, m in members.items() if m != longest[s]]
    if not members:
        raise _unmatched(role, pattern, found)
    if unclear:
        cause = f"--{role} {quoted(pattern)} fits in several ways, and the shortest names were "
        remarks.doubt("names", f"{cause}taken: {some(unclear, 4)}")
    if role in DIRECTIONS and MEMBER not in pattern and owner is not None:
        return dict.fromkeys(members, tidy(owner))
    return members


def _folded(text: str) -> str:
    return unicodedata.normalize("NFKC", text).casefold().rstrip(".")


def _warn_of_near_misses(role: str, pattern: str, left_out: list[str], remarks: Remarks) -> None:
    loose = _expression(_folded(pattern), "(?P<member>[^/]+)")
    if near := [repr(name) for name in left_out if loose.fullmatch(_folded(name))]:
        cause = f"Series were left out that fit --{role} {pattern!r} but for case or spelling"
        remarks.doubt("names", f"{cause}: {some(near, 4)}. A further pattern takes them in")


def meanings(
    found: Sequence[Series],
    patterns: Mapping[str, Sequence[str]],
    owner: str | None,
    remarks: Remarks,
) -> dict[Series, Meaning]:
    """The series that a pattern matches, in the files' order. Each has one meaning.

    `owner` is the member of the patterns that have no `{member}`.
    """
    energies = [pattern for role in DIRECTIONS for pattern in patterns[role]]
    if owner is not None and all(MEMBER in pattern for pattern in energies):
        raise InputError(f"--member: names the member of patterns without {MEMBER}; give one")
    chosen: dict[Series, Meaning] = {}
    for role, given in patterns.items():
        for pattern in given:
            for series, member in _members(role, pattern, found, owner, remarks).items():
                meaning = Meaning(role, member, pattern)
                earlier = chosen.setdefault(series, meaning)
                if (earlier.role, earlier.member) != (role, member):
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
