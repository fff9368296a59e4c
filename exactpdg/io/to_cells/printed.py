"""A list of numbers as people type it, or as R, MATLAB, Julia, Mathematica or numpy print it."""

import re
from typing import NamedTuple

from ...arithmetic.exact import parse, text

_NUMBER = re.compile(r"[+-]?(?:\d+/\d+|(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?|[iI]nf)", re.ASCII)
_DECORATION = re.compile(
    r"^[ \t]*(?:"
    r"[#%].*"  # a line of comment
    r"|\[\d+\](?=[ \t]+\S)|\[\d+,\]|(?:\[,\d+\][ \t]*)+"  # R's indices
    r"|Columns? \d+(?: (?:through|and|to) \d+)?:?"  # MATLAB's indices
    r"|\$[\w.]+[ \t]*$|Big (?:Rational|Integer) \(.*:"  # R's headings
    r"|\d+(?:-element|×\d+) \w+\{.*:"  # Julia's heading
    r")|[ \t][#%] .*"  # a comment after the numbers
    r"|\.\.\.",  # MATLAB's continued line
    re.MULTILINE,
)
# A text with none of these is spared the search for decoration.
_SIGNS_OF_DECORATION = ("[", "$", "#", "%", "Column", "{", "...")
_RESPELLINGS = {"//": "/", "*^": "e", "−": "-", ",": " ", ";": " ", '"': " "}
_COUNT = re.compile(r"\s*(?:n|players)\s*(?:=|<-|:)\s*(\d{1,4})\s*[;,]?", re.IGNORECASE)
_NAME = re.compile(r'\s*"?([^\W\d][\w .()]{0,40}?)"?[ \t]*(?::=|=|<-|:|(?=\r|\n))')
_OPENING = re.compile(r"\s*(?:(?:c|(?:np\.)?array|\w+(?:\{\w+\})?(?=\[))?[(\[{]\s*)*")
_FACTOR = re.compile(r"\s*(\d\.\d+e[+-]\d+) \*\s")
_HEADING = re.compile(r"\s*+(?:[\w.]+ *= *\s*+)?(?:\d\.\d+e[+-]\d+ \*)?\s*+\[?\s*+")


class Printed(NamedTuple):
    """The numbers, the variable or heading they stand under, and the n of a leading `n = 4`."""

    numbers: list[str]
    name: str
    players: int | None


def heads_a_list(source: str) -> bool:
    """Whether the text is only what those languages print above the numbers, such as `ans =`."""
    return bool(_HEADING.fullmatch(_DECORATION.sub(" ", source)))


def printed_list(source: str) -> Printed | None:
    """None if the text is anything but such a list.

    It peels off in turn `n = 4`, a name, MATLAB's common factor, and the brackets.
    """
    if any(sign in source for sign in _SIGNS_OF_DECORATION):
        source = _DECORATION.sub(" ", source)
    players = None
    if match := _COUNT.match(source):
        players = int(match[1])
        source = source[match.end() :]
    name = ""
    if match := _NAME.match(source):
        name = match[1]
        source = source[match.end() :]
    if factor := _FACTOR.match(source):
        source = source[factor.end() :]
    if opening := _OPENING.match(source):
        source = source[opening.end() :].rstrip(")]};' \t\r\n")
    if not _NUMBER.match(source.lstrip('"')):
        return None
    for old, new in _RESPELLINGS.items():
        source = source.replace(old, new)
    numbers = source.split()
    if not all(map(_NUMBER.fullmatch, numbers)):
        return None
    if factor:
        scale = parse(factor[1], "the common factor")
        numbers = [text(scale * parse(number, "the list")) for number in numbers]
    return Printed(numbers, name, players)
