"""Reading games and allocations as people save them, and writing files safely.

A game passes three stages: `to_cells`, `to_table` and `to_game`. `game_files` opens the file, and
`attempt` takes it through them.
"""
