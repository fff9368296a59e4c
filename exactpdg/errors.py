"""Every error the package raises on purpose."""

from collections.abc import Iterator
from contextlib import contextmanager

from proofs_checks.errors import Malformed, OverLimit, Rejected


class ExactPDGError(Exception):
    """The base of the package's errors."""


class InputError(ExactPDGError, ValueError):
    """Bad input. The message names the place and the cause."""


class LimitError(InputError):
    """The input is past a limit in docs/limits.md."""


class NoImputationError(InputError):
    """No split gives every player its own value, so the game has no nucleolus."""


class CertificateError(ExactPDGError, Rejected):
    """A certificate is well formed and does not prove `claim`, for the given `reason`."""


class CheckError(ExactPDGError):
    """The package's own result failed a check and was withheld. This is a bug in exactpdg."""


@contextmanager
def reading(source: str = "") -> Iterator[None]:
    """Put the source's name before an input error, and make the checker's errors ours."""
    prefix = f"{source}: " if source else ""
    try:
        yield
    except (OverLimit, LimitError) as error:
        raise LimitError(f"{prefix}{error}") from None
    except (Malformed, InputError) as error:
        raise InputError(f"{prefix}{error}") from None


@contextmanager
def own_result() -> Iterator[None]:
    """Around the checker, when it looks at something this package computed."""
    try:
        yield
    except OverLimit as error:
        raise LimitError(f"the result is too large to check: {error}") from None
    except (Malformed, Rejected) as error:
        raise CheckError(f"the result failed a check and is withheld: {error}") from error
