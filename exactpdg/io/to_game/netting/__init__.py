"""Netting games from the table that `--meters` reads: periods down, and members across."""
