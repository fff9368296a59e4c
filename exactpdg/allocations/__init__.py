"""Allocations other than the nucleolus, and what can be said of any allocation."""
