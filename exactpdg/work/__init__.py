"""Limits, the budget of work, and progress."""
