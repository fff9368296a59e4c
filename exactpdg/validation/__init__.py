"""Judging other people's answers and programs."""
