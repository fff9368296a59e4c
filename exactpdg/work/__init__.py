"""Limits, the budget of work, and progress."""
from .. import limits as limits
