"""What a reading of exports has to tell its user."""

from collections.abc import Collection

from ...errors import Doubt, Remedy, doubt


class Remarks:
    """Notes and warnings, each said once, in the order in which they arose."""

    def __init__(self, accepted: Collection[str]) -> None:
        self._accepted = accepted
        self._said: dict[str, None] = {}

    def note(self, sentence: str) -> None:
        self._said.setdefault(sentence)

    def warn(self, cause: str, *remedies: Remedy) -> None:
        self._said.setdefault(doubt(cause, *remedies))

    def doubt(self, kind: str, cause: str, *remedies: Remedy) -> None:
        """A warning, or a note once `--accept` names its kind."""
        if kind in self._accepted:
            self.note(f"{cause}.")
        else:
            self.warn(cause, *remedies, Remedy("If that is meant", ("--accept", kind)))

    @property
    def notes(self) -> tuple[str, ...]:
        return tuple(said for said in self._said if not isinstance(said, Doubt))

    @property
    def warnings(self) -> tuple[Doubt, ...]:
        return tuple(said for said in self._said if isinstance(said, Doubt))
