"""The ways a check ends without accepting."""


class Malformed(ValueError):
    """The input is not a certificate."""


class OverLimit(Malformed):
    """The input is larger than a limit in `limits` allows."""


class Rejected(Exception):
    """The certificate is well formed and does not prove `claim`."""

    def __init__(self, claim: str, reason: str) -> None:
        super().__init__(claim, reason)
        self.claim = claim
        self.reason = reason

    def __str__(self) -> str:
        return f"{self.claim}: {self.reason}"


def printable(text: str) -> str:
    """Spell out control characters, so that a name cannot steer a terminal."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def quoted(value: object) -> str:
    """A short, safe mention of an input value."""
    if isinstance(value, str):
        ellipsis = "..." if len(value) > 40 else ""
        return f"'{printable(value[:40])}{ellipsis}'"
    if value is None:
        return "null"
    if isinstance(value, bool | float):
        return str(value).lower()
    return f"a value of type {type(value).__name__}"
