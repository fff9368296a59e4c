"""Reading games and allocations as people save them, and writing files safely."""
