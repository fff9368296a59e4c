"""The budget of work, and progress."""
