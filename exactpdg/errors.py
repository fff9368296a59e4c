"""Every error the package raises on purpose."""

import shlex
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from proofs_checks import Rejected

SHOWN_REMEDIES = 6


class Remedy(NamedTuple):
    """The flags that settle a reading, and `when` they are the right ones."""

    when: str
    flags: tuple[str, ...]

    def __str__(self) -> str:
        return f"{self.when}, use {shlex.join(self.flags)}."


class ExactPDGError(Exception):
    """The base of the package's errors."""


class InputError(ExactPDGError, ValueError):
    """Bad input. The message names the place and the cause."""

    remedies: tuple[Remedy, ...] = ()


class LimitError(InputError):
    """The input is past a limit in docs/limits.md."""


class NoImputationError(InputError):
    """No split gives every player its own value, so the game has no nucleolus."""


class CertificateError(ExactPDGError, Rejected):
    """A certificate is well formed and does not prove `claim`, for the given `reason`.

    If it is about another game than the one given, `differences` has each difference in words.
    """

    differences: tuple[str, ...] = ()


class CheckError(ExactPDGError):
    """The package's own result failed a check and was withheld. This is a bug in exactpdg."""


class ReadingWarning(UserWarning):
    """Some numbers in a file were not used, or the file can be read in a second way."""


def advice(remedies: Sequence[Remedy]) -> str:
    sentences = [str(remedy) for remedy in remedies[:SHOWN_REMEDIES]]
    hidden = len(remedies) - SHOWN_REMEDIES
    if hidden > 0:
        sentences.append(f"There are {hidden:,} more such choices.")
    return " ".join(sentences)


class Doubt(str):
    """A remark about a reading that is a warning, until one of its `remedies` settles it."""

    remedies: tuple[Remedy, ...] = ()


def doubt(cause: str, *remedies: Remedy) -> Doubt:
    said = Doubt(f"{cause}. {advice(remedies)}".strip())
    said.remedies = remedies
    return said


def refusal(doubts: Iterable[Doubt]) -> InputError:
    """What `--strict` makes of warnings."""
    listed = list(doubts)
    error = InputError(f"--strict: {' '.join(listed)}")
    error.remedies = tuple(remedy for said in listed for remedy in said.remedies)
    return error


def unsettled(place: str, cause: str, *remedies: Remedy) -> InputError:
    """The error for an input that can be read in more than one way."""
    error = InputError(f"{place}: {cause}. {advice(remedies)}".strip())
    error.remedies = remedies
    return error


@contextmanager
def reading(source: str) -> Iterator[None]:
    """Put the source's name before an input error, which keeps its class and its remedies."""
    try:
        yield
    except InputError as error:
        if not source:
            raise
        placed = type(error)(f"{source}: {error}")
        vars(placed).update(vars(error))
        raise placed from error
