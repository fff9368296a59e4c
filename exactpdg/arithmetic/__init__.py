"""Exact numbers, and integer arrays that cannot overflow."""
