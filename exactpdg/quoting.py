"""Users' text in messages."""

from collections.abc import Iterable

QUOTED_CHARACTERS = 40


def printable(text: str) -> str:
    """Spell out control characters, so that a name cannot steer a terminal."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def quoted(value: object) -> str:
    """A short, safe mention of an input value."""
    match value:
        case str() if len(value) > QUOTED_CHARACTERS:
            return f"'{printable(value[:QUOTED_CHARACTERS])}...'"
        case str():
            return f"'{printable(value)}'"
        case None:
            return "null"
        case bool() | float():
            return str(value).lower()
    return f"a value of type {type(value).__name__}"


def some(entries: Iterable[object], most: int = 20) -> str:
    """The entries with commas between. A list that is cut says so."""
    listed = list(entries)
    shown = ", ".join(map(str, listed[:most]))
    if len(listed) > most:
        return f"{shown} and {len(listed) - most:,} more"
    return shown
