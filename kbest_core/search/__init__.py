"""The solutions graph and the searches over it."""
