"""Stage 2: from a grid to its tables, with a meaning for every column."""
