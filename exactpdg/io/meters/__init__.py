"""Meter exports. `series` knows only their layout, and `members` only their meaning."""
