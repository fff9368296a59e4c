"""The independent checker of exactpdg's certificates.

It uses the standard library alone, values coalitions itself and solves no linear program.
Read `claims.check` first; docs/certificate.md is the specification it follows.
"""

from .claims import Accepted, Check, check
from .document import parse_json
from .errors import Malformed, Rejected

__all__ = ["Accepted", "Check", "Malformed", "Rejected", "check", "parse_json"]
