"""The whole game: its core, every excess, and the nucleolus as one figure moves."""
